#include "platform/folder.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

bool path_is_folder(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

bool path_is_regular_file(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

char *path_resolve(const char *path) {
    return realpath(path, NULL);
}

static int is_visible(const struct dirent *entry) {
    return entry->d_name[0] != '.';
}

bool folder_visit(const char *folder, bool (*visit)(void *context, const char *name), void *context,
                  app_error *error) {
    struct dirent **entries = NULL;
    const int count = scandir(folder, &entries, is_visible, versionsort);
    if (count < 0)
        return fail(error, ERROR_READ, "%s: cannot list this folder: %s", folder, strerror(errno));
    bool going = true;
    for (int i = 0; i < count; i++) {
        going = going && visit(context, entries[i]->d_name);
        free(entries[i]);
    }
    free(entries);
    return going || fail(error, ERROR_MEMORY, "%s: out of memory for this folder's list", folder);
}

rename_result rename_without_replacing(const char *from, const char *to) {
    if (renameat2(AT_FDCWD, from, AT_FDCWD, to, RENAME_NOREPLACE) == 0)
        return RENAME_DONE;
    if (errno == EINVAL || errno == ENOSYS) {
        /* Some network file systems lack that call. An empty file then claims the name. */
        const int claim = open(to, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
        if (claim >= 0 && close(claim) == 0 && rename(from, to) == 0)
            return RENAME_DONE;
    }
    return errno == EEXIST ? RENAME_TAKEN : RENAME_FAILED;
}

long process_number(void) {
    return (long)getpid();
}
