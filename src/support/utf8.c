#include "support/utf8.h"

#include <string.h>

int utf8_read(const char *text, size_t size, uint32_t *character) {
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    const uint8_t first = (uint8_t)text[0];
    const int length = first < 0x80   ? 1
                       : first < 0xc0 ? 0
                       : first < 0xe0 ? 2
                       : first < 0xf0 ? 3
                                      : 4;
    if (length == 0 || first > 0xf4 || (size_t)length > size)
        return 0;
    uint32_t value = length == 1 ? first : first & (0x7fu >> length);
    for (int i = 1; i < length; i++) {
        if (((uint8_t)text[i] & 0xc0) != 0x80)
            return 0;
        value = value << 6 | ((uint8_t)text[i] & 0x3f);
    }
    if (value < smallest[length] || value > 0x10ffff || (value >= 0xd800 && value <= 0xdfff))
        return 0;
    *character = value;
    return length;
}

bool is_control_character(uint32_t character) {
    const bool reorders = (character >= 0x202a && character <= 0x202e) ||
                          (character >= 0x2066 && character <= 0x2069);
    return character < 0x20 || (character >= 0x7f && character < 0xa0) || reorders;
}

void make_harmless(char *text) {
    char *out = text;
    for (const char *in = text, *end = text + strlen(text); in < end;) {
        uint32_t character = 0;
        const int length = utf8_read(in, (size_t)(end - in), &character);
        if (length == 0 || is_control_character(character)) {
            *out++ = '?';
        } else {
            memmove(out, in, (size_t)length);
            out += length;
        }
        in += length ? length : 1;
    }
    *out = '\0';
}
