/* Telling whether a file is still what it was when it was read. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef struct file_stamp {
    int64_t inode, size, seconds, nanoseconds;
} file_stamp;

/* All zeros unless the path is a regular file. */
file_stamp file_stamp_of(const char *path);

static inline bool file_stamps_match(file_stamp a, file_stamp b) {
    return a.inode == b.inode && a.size == b.size && a.seconds == b.seconds &&
           a.nanoseconds == b.nanoseconds;
}
