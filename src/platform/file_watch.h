/* Learning that a file has changed, without polling. On Linux, through inotify. */
#pragma once

typedef struct file_watch file_watch;

/* Calls `changed`, from another thread, each time that a writer finishes with the file or another
 * file takes its name. A %s in the name also stands for any text. Returns null if the file cannot
 * be watched. */
file_watch *file_watch_start(const char *path, void (*changed)(void *context), void *context);

/* No call follows its return. Null is ignored. */
void file_watch_stop(file_watch *watch);
