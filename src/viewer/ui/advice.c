#include "viewer/ui/advice.h"

#include <stdio.h>
#include <string.h>

#include "platform/paths.h"

static const char layout[] = ". Choose “Layout…” in the menu to change how it is read.",
                  exporting[] = ". Choose “Export…” in the menu for another size or format.",
                  level[] = ". Choose “Level the horizon…” in the menu to turn it.",
                  terminal[] = ". Open it from a terminal for more choices.";

static const struct known_flag {
    const char *name, *noun, *advice;
} flags[] = {
    {"--from", "the layout", layout},
    {"--span", "the span", layout},
    {"--in-fov", "the lens", layout},
    {"--stereo", "the stereo packing", layout},
    {"--eye", "the eye", layout},
    {"--roll", "the roll", level},
    {"--size", "the width", exporting},
    {"--to", "the layout", exporting},
    {"--format", "the format", exporting},
    {"--background", "the background", exporting},
    {"--depth", "the depth", exporting},
    {"--encoding", "the encoding", exporting},
    {"--quality", "the quality", exporting},
    {"--codec", "the codec", ""},
    {"--faces", "the order of the faces", terminal},
    {"--max-pixels", "the limit", terminal},
    {"--level", "the level", terminal},
    {"--column", "the column", terminal},
    {"--scale", "the scale", terminal},
    {"--range", "the range", terminal},
};

static const struct known_flag *flag_at(const char *text) {
    for (size_t i = 0; i < sizeof flags / sizeof *flags; i++) {
        const size_t length = strlen(flags[i].name);
        if (strncmp(text, flags[i].name, length) == 0 && strchr(" ,;)", text[length]))
            return &flags[i];
    }
    return NULL;
}

static const struct known_flag *first_flag(const char *from, const char *end) {
    for (; from < end; from++)
        if (from[0] == ' ' && flag_at(from + 1))
            return flag_at(from + 1);
    return NULL;
}

/* If a remedy or an aside starts here, returns its end. */
static const char *end_of_aside(const char *text) {
    if (strncmp(text, " (see ", 6) == 0 && strchr(text, ')'))
        return strchr(text, ')') + 1;
    if (strncmp(text, "; ", 2) != 0 && strncmp(text, ", which --", 10) != 0)
        return NULL;
    const char *next = strstr(text + 2, "; "), *aside = strstr(text + 2, " (see ");
    next = next ? next : text + strlen(text);
    return aside && aside < next ? aside : next;
}

static void add(char *text, size_t size, const char *words, size_t length) {
    const size_t used = strlen(text);
    snprintf(text + used, size - used, "%.*s", (int)length, words);
}

/* Remedies that name a flag are left out, and a flag within the cause becomes a noun. */
void advice_for_window(const char *message, const char *path, char *text, size_t size) {
    const size_t length = path ? strlen(path) : 0;
    const bool names_file = path && strncmp(message, path, length) == 0 && message[length] == ':';
    snprintf(text, size, "%s", names_file ? file_name_of(path) : "");
    const struct known_flag *chief = NULL;
    for (const char *at = message + (names_file ? length : 0); *at;) {
        const char *end = end_of_aside(at);
        const struct known_flag *flag = end ? first_flag(at, end) : flag_at(at);
        chief = chief ? chief : flag;
        if (!flag) {
            add(text, size, at++, 1);
        } else if (end) {
            at = end;
        } else {
            add(text, size, flag->noun, strlen(flag->noun));
            at += strlen(flag->name);
        }
    }
    if (chief)
        add(text, size, chief->advice, strlen(chief->advice));
}
