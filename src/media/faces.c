#include "media/faces.h"

#include <stdlib.h>
#include <string.h>

#include "platform/input_file.h"

/* Output takes the first set. */
static const char *const name_sets[][FACE_COUNT] = {
    {"px", "nx", "py", "ny", "pz", "nz"},
    {"posx", "negx", "posy", "negy", "posz", "negz"},
    {"right", "left", "up", "down", "front", "back"},
    {"right", "left", "top", "bottom", "front", "back"},
    {"Right", "Left", "Up", "Down", "Front", "Back"},
    {"Right", "Left", "Top", "Bottom", "Front", "Back"},
    {"r", "l", "u", "d", "f", "b"},
};

/* Only the last %s is replaced, so a folder may have one in its name. */
static char *substitute(const char *pattern, const char *name) {
    const char *mark = NULL;
    for (const char *next = pattern; (next = strstr(next, "%s")); next++)
        mark = next;
    if (!mark)
        return strdup(pattern);
    const size_t size = strlen(pattern) + strlen(name);
    char *path = malloc(size);
    if (path)
        snprintf(path, size, "%.*s%s%s", (int)(mark - pattern), pattern, name, mark + 2);
    return path;
}

char *face_output_path(const char *pattern, int face) {
    return substitute(pattern, name_sets[0][face]);
}

bool is_face_pattern(const char *path) {
    return strstr(path, "%s") && !path_exists(path);
}

static int count_present(const char *pattern, const char *const *names) {
    int count = 0;
    for (int face = 0; face < FACE_COUNT; face++) {
        char *path = substitute(pattern, names[face]);
        count += path && path_exists(path);
        free(path);
    }
    return count;
}

/* The fullest set wins, so that the error for an incomplete one names the missing file. */
bool find_face_paths(const char *pattern, char *paths[FACE_COUNT], app_error *error) {
    const char *const *names = NULL;
    int most = 0;
    for (size_t i = 0; i < sizeof name_sets / sizeof *name_sets; i++) {
        const int count = count_present(pattern, name_sets[i]);
        if (count > most) {
            most = count;
            names = name_sets[i];
        }
    }
    if (!names)
        return fail(error, ERROR_READ,
                    "no such file, and no cube faces with px, posx or right in place of %%s; check "
                    "the path") ||
               fail_in(error, pattern);
    for (int face = 0; face < FACE_COUNT; face++)
        if (!(paths[face] = substitute(pattern, names[face])))
            return fail_memory(error) || fail_in(error, pattern);
    return true;
}
