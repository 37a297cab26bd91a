/* A file that appears whole or not at all, and leaves nothing behind on failure or on a signal. */
#pragma once

#include <stdio.h>

#include "support/error.h"

typedef struct output_file {
    FILE *stream; /* not always seekable */
    struct output_state *state;
} output_file;

/* "-" is standard output, and a device or a named pipe is written directly. Error messages name the
 * file. On failure there is nothing to discard. */
bool output_open(output_file *file, const char *path, app_error *error);

/* Before anything is written, lets the stream seek and be read back: what is meant for a pipe then
 * waits in a temporary file until it is committed. After a failure the caller discards the file. */
bool output_make_seekable(output_file *file, app_error *error);

/* Flushes the file to its disk, and puts it in place of any old one. Either way, `file` is finished
 * with. */
bool output_commit(output_file *file, app_error *error);

/* Puts all of the files in place, or none. Either way, they are finished with. */
bool output_commit_all(output_file *files, int count, app_error *error);

/* Reports a write to the stream that failed with the errno `fault`, in the words that output_commit
 * would use. Returns false. */
bool output_fail(const output_file *file, int fault, app_error *error);

/* Drops what was written. A finished file may be discarded again. */
void output_discard(output_file *file);

/* Fails as output_open would, without making anything, so that a long job can stop early. */
bool output_check(const char *path, app_error *error);
