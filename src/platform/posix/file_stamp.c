#include "platform/file_stamp.h"

#include <sys/stat.h>

file_stamp file_stamp_of(const char *path) {
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode))
        return (file_stamp){0};
    return (file_stamp){(int64_t)status.st_ino, status.st_size, status.st_ctim.tv_sec,
                        status.st_ctim.tv_nsec};
}
