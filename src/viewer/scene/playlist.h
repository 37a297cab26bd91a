/* The files that next and previous walk through. */
#pragma once

#include "platform/folder_watch.h"
#include "support/error.h"

/* Zeroed, it is empty. */
typedef struct playlist {
    char **paths;
    int count, capacity;
    int current;
    char **given; /* what it was made from */
    int given_count;
    bool neighbours; /* it is the folder of the one file that was given */
} playlist;

/* Lists the files, with each folder replaced by the pictures and videos in it. With `neighbours`, a
 * lone file brings the rest of its folder along. Fails, with an empty list, if paths were given and
 * hold nothing to show. */
bool playlist_create(playlist *list, const char *const *paths, int count, bool neighbours,
                     app_error *error);

/* Null if the list is empty. */
const char *playlist_current(const playlist *list);

/* The index so many files on. It goes round at both ends. */
int playlist_index(const playlist *list, int step);

/* Watches the folders that it lists, as folder_watch_start does. */
folder_watch *playlist_watch(const playlist *list, void (*changed)(void *context), void *context);

/* Lists the folders again. The current file stays so, and stays in the list even if it has gone. */
void playlist_refresh(playlist *list);

void playlist_free(playlist *list);
