/* The names of six cube faces, from a path with %s in it. */
#pragma once

#include "support/error.h"

enum {
    FACE_COUNT = 6
};

/* Whether a path stands for six faces: it has a %s, and is not itself the name of a file. */
bool is_face_pattern(const char *path);

/* Finds the set of names that the files have. The paths are in the order of cube-faces; the caller
 * frees them, even after a failure. Error messages name the file. */
bool find_face_paths(const char *pattern, char *paths[FACE_COUNT], app_error *error);

/* The path to write one of the six to. Returns memory to free, or null if there is no memory. */
char *face_output_path(const char *pattern, int face);
