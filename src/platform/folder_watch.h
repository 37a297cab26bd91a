/* Learning that files have come to some folders, or left them, without polling. */
#pragma once

typedef struct folder_watch folder_watch;

/* Calls `changed`, from another thread, when a file that is not hidden has been written, moved or
 * removed. Paths that are no folders are left out. Returns null if nothing can be watched. */
folder_watch *folder_watch_start(const char *const *paths, int count,
                                 void (*changed)(void *context), void *context);

/* No call follows its return. Null is ignored. */
void folder_watch_stop(folder_watch *watch);
