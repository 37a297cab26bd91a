#include "support/text.h"

#include <stdlib.h>
#include <string.h>

char *text_clean(const char *text, size_t size) {
    size = strnlen(text, size);
    char *clean = malloc(2 * size + 1);
    if (!clean)
        return NULL;
    size_t used = 0, visible = 0;
    for (size_t i = 0; i < size;) {
        uint32_t character = (uint8_t)text[i];
        const int length = utf8_read(text + i, size - i, &character);
        if (character <= ' ' || character == 0xfffe || character == 0xffff) {
            if (used > 0)
                clean[used++] = character == '\n' ? '\n' : ' ';
        } else if (length == 0) {
            clean[used++] = (char)(0xc0 | character >> 6);
            clean[used++] = (char)(0x80 | (character & 0x3f));
            visible = used;
        } else {
            memcpy(clean + used, text + i, (size_t)length);
            visible = used += (size_t)length;
        }
        i += length ? (size_t)length : 1;
    }
    clean[visible] = '\0';
    return clean;
}

void text_add_bytes(text_buffer *buffer, const void *bytes, size_t size) {
    if (buffer->failed || size == 0)
        return;
    if (buffer->size + size >= buffer->capacity) {
        const size_t capacity = 2 * buffer->size + size + 256;
        char *larger = realloc(buffer->text, capacity);
        buffer->failed = !larger;
        if (!larger)
            return;
        buffer->text = larger;
        buffer->capacity = capacity;
    }
    memcpy(buffer->text + buffer->size, bytes, size);
    buffer->size += size;
    buffer->text[buffer->size] = '\0';
}

void text_add(text_buffer *buffer, const char *text) {
    text_add_bytes(buffer, text, strlen(text));
}

void text_add_escaped(text_buffer *buffer, const char *text, size_t size) {
    static const char special[] = "&<>\"\r";
    static const char *const entities[] = {"&amp;", "&lt;", "&gt;", "&quot;", "&#13;"};
    size_t start = 0;
    for (size_t i = 0; i < size; i++) {
        const char *found = memchr(special, text[i], sizeof special - 1);
        if (!found)
            continue;
        text_add_bytes(buffer, text + start, i - start);
        text_add(buffer, entities[found - special]);
        start = i + 1;
    }
    text_add_bytes(buffer, text + start, size - start);
}

void text_cut(text_buffer *buffer, size_t size) {
    if (size < buffer->size)
        buffer->text[buffer->size = size] = '\0';
}
