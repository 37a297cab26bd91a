/* Questions about files and folders by name. */
#pragma once

#include <stdint.h>
#include <stdio.h>

#include "support/error.h"

/* The same for every name and link of one file. */
typedef struct file_identity {
    uint64_t device, inode;
} file_identity;

/* Each fails unless the path, or the standard stream that "-" stands for, is a regular file. */
bool identify_input(const char *path, file_identity *identity);
bool identify_output(const char *path, file_identity *identity);

/* An order for qsort and bsearch. */
int compare_identities(const void *a, const void *b);

bool paths_are_one_file(const char *input, const char *output);

/* Fails, as a wrong call, if `output` names the same file as `input`. */
bool check_distinct(const char *input, const char *output, app_error *error);

/* A path as messages name it, where "-" is a standard stream. */
const char *input_name(const char *path);
const char *output_name(const char *path);

/* A file, or standard input for "-". Null on failure; the error does not name the file. */
FILE *open_input(const char *path, app_error *error);
/* Leaves standard input open. Null is ignored. */
void close_input(FILE *stream);

/* A file with no name, to write and read back, in TMPDIR or else /tmp. Null on failure. */
FILE *open_temporary_file(void);

/* Asks for a pipe to hold more, so that large writes switch between processes less often. */
void widen_pipe(FILE *stream);

/* Makes a folder and any that lead to it, unless they exist. The error names it. */
bool make_folders(const char *path, app_error *error);

bool is_terminal(FILE *stream);

/* What follows the last slash, and what follows the last dot in that: "" if there is none. */
const char *file_name_of(const char *path);
const char *extension_of(const char *path);
