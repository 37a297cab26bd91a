/* The files that next and previous walk through. */
#pragma once

#include "support/error.h"

/* Zeroed, it is empty. */
typedef struct playlist {
    char **paths;
    int count, capacity;
    int current;
} playlist;

/* Lists the files, with each folder replaced by the pictures and videos in it. With `neighbours`, a
 * lone file brings the rest of its folder along. Fails, with an empty list, if paths were given and
 * hold nothing to show. */
bool playlist_create(playlist *list, const char *const *paths, int count, bool neighbours,
                     app_error *error);

/* Null if the list is empty. */
const char *playlist_current(const playlist *list);

/* Goes round at both ends. */
void playlist_step(playlist *list, int step);

void playlist_free(playlist *list);
