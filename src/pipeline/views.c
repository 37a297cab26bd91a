#include "pipeline/views.h"

#include <assert.h>
#include <ctype.h>
#include <string.h>

#include "platform/paths.h"

typedef struct number_place {
    const char *start, *end; /* null if there is none */
    int digits;
} number_place;

static number_place find_place(const char *path) {
    number_place found = {0};
    for (const char *at = file_name_of(path); (at = strchr(at, '%')); at++) {
        const bool pads = at[1] == '0' && isdigit((unsigned char)at[2]);
        const char *letter = at + (pads ? 3 : 1);
        if (*letter == 'd')
            found = (number_place){at, letter + 1, pads ? at[2] - '0' : 1};
    }
    return found;
}

bool is_view_pattern(const char *path) {
    return find_place(path).start != NULL;
}

char *view_path(const char *pattern, int index) {
    const number_place place = find_place(pattern);
    char *path;
    return asprintf(&path, "%.*s%0*d%s", (int)(place.start - pattern), pattern, place.digits, index,
                    place.end) < 0
               ? NULL
               : path;
}

char *view_list_path(const char *pattern) {
    number_place place = find_place(pattern);
    assert(place.start);
    const char *name = file_name_of(pattern), *dot = strrchr(place.end, '.');
    const char *end = dot ? dot : place.end + strlen(place.end);
    if (place.start > name && strchr("_-. ", place.start[-1]))
        place.start--;
    else if (place.start == name && place.end < end && strchr("_-. ", *place.end))
        place.end++;
    char *path;
    return asprintf(&path, "%.*s%.*s%s.json", (int)(place.start - pattern), pattern,
                    (int)(end - place.end), place.end,
                    place.start == name && place.end == end ? "views" : "") < 0
               ? NULL
               : path;
}
