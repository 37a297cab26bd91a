/* Looking through folders, and adding to them without replacing anything. */
#pragma once

#include "support/error.h"

bool path_is_folder(const char *path);
bool path_is_regular_file(const char *path);

/* The path from the root, with links followed. Returns memory to free, or null. */
char *path_resolve(const char *path);

/* Calls `visit` with each name in the folder that is not hidden, in the order that people sort
 * them, where 2 comes before 10. Stops, and fails, if `visit` returns false for lack of memory. */
bool folder_visit(const char *folder, bool (*visit)(void *context, const char *name), void *context,
                  app_error *error);

typedef enum rename_result {
    RENAME_DONE,
    RENAME_TAKEN,
    RENAME_FAILED /* errno says why */
} rename_result;

/* Renames a file unless the new name is taken, in one step where the file system can. */
rename_result rename_without_replacing(const char *from, const char *to);

/* A number that no other running process has, for the names of temporary files. */
long process_number(void);
