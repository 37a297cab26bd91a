/* How the program's modules report a failure, or something that the user should know. Only the
 * command line and the viewer show them; no other module prints or exits. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#define PRINTF_LIKE(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

typedef enum error_kind {
    ERROR_NONE,
    ERROR_USAGE,       /* a wrong call: exit status 2, where all the others give 1 */
    ERROR_READ,        /* a file could not be opened or read */
    ERROR_WRITE,       /* a file could not be written */
    ERROR_FORMAT,      /* not a kind of file that we know */
    ERROR_DAMAGED,     /* truncated or corrupt */
    ERROR_UNSUPPORTED, /* known, but not something that this build does */
    ERROR_LIMIT,       /* too large */
    ERROR_SHAPE,       /* the picture does not suit its layout, or has none */
    ERROR_MEMORY,
    ERROR_GPU
} error_kind;

typedef struct app_error {
    error_kind kind;
    char message[1024]; /* one line: the cause, then what to do next */
} app_error;

/* Records a failure and returns false, for `return fail(...)`. Control characters become '?', so
 * that text from a file or its name cannot break the line or drive the terminal. */
#define fail(error, ...) (error_set(error, __VA_ARGS__), false)
void error_set(app_error *error, error_kind kind, const char *format, ...) PRINTF_LIKE(3);

#define fail_memory(error)                                                                         \
    fail(error, ERROR_MEMORY, "out of memory; free some, or use a smaller picture")

/* Puts "NAME: " before the message and returns false. The function that was given the path calls
 * this, so that the code below it need not know the name. */
#define fail_in(error, name) (error_name_file(error, name), false)
void error_name_file(app_error *error, const char *name);

/* Where notices go. A zeroed sink drops them. */
typedef struct notice_sink {
    void (*show)(void *context, const char *message);
    void *context;
} notice_sink;

void notify(notice_sink sink, const char *format, ...) PRINTF_LIKE(2);
