/* A file to read at any offset, whether it is on a disk or comes down a pipe. It is not mapped into
 * memory, because another program cutting it short would then crash this one. */
#pragma once

#include <stdint.h>
#include <stdio.h>

#include "support/error.h"

typedef struct input_file input_file;

/* Opens `path` ("-" is standard input), or else the rest of `stream` if that is not null. Returns
 * null on failure. Error messages do not name the file. */
input_file *input_open(const char *path, FILE *stream, app_error *error);

/* Returns the number of bytes read, which is below `size` only at the end or after a fault. A pipe
 * is read no further than needed. */
size_t input_read(input_file *file, uint64_t offset, void *bytes, size_t size);

/* The same for a reader that only goes forward, each call starting where the last one ended. It
 * keeps nothing of a pipe, so none of the other reads may follow. */
size_t input_take(input_file *file, uint64_t offset, void *bytes, size_t size);

bool input_is_pipe(const input_file *file);

/* Copies a pipe to a temporary file, so that it can be read in any order without filling memory. */
bool input_spool(input_file *file, app_error *error);

/* Reads a pipe to its end. From then on the stream is not used, and threads may share the file. */
uint64_t input_size(input_file *file);

/* Fails if a read has met a fault of the system's, as opposed to the end of the file. */
bool input_check(const input_file *file, app_error *error);

/* Null is ignored. */
void input_close(input_file *file);

bool path_exists(const char *path);
