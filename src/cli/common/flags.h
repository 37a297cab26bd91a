/* Command-line flags, parsed and described from one table. */
#pragma once

#include "support/error.h"

struct command;

typedef struct flag {
    const char *name;        /* without the dashes; null ends a table */
    const char *placeholder; /* the value's name in --help; null for a switch */
    const char *help;
    /* Stores `text` in `value`, or fails with a message that says what the flag takes. */
    bool (*parse)(const struct flag *self, const char *text, app_error *error);
    void *value;
    double low, high;           /* the range of a number */
    const char *const *choices; /* null-terminated */
    bool *given;                /* if not null, set when the flag appears */
} flag;

/* Parsers, each with the type that `value` points to. A switch has none, and sets a bool. */
bool parse_text(const flag *self, const char *text, app_error *error);   /* const char * */
bool parse_number(const flag *self, const char *text, app_error *error); /* double */
bool parse_int(const flag *self, const char *text, app_error *error);    /* int */
bool parse_int64(const flag *self, const char *text, app_error *error);  /* int64_t */
bool parse_choice(const flag *self, const char *text, app_error *error); /* an enum, or int */

/* Applies the flags among `arguments`, moves the others to the front and sets `count` to their
 * number. "--" ends the flags. Returns false if the command should stop with `status`: after
 * --help, or a wrong call, which it has reported. */
bool parse_flags(const struct command *owner, const flag *flags, int *count, char **arguments,
                 int *status);
