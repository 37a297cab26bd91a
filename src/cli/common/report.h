/* What the program says on standard error, and the exit status that goes with it. */
#pragma once

#include "support/error.h"

enum {
    STATUS_OK = 0,
    STATUS_FAILED = 1,
    STATUS_USAGE = 2
};

/* Prints the error as one line. Returns its exit status. */
int report_error(const app_error *error);

/* The same, for a wrong call. */
int report_usage(const char *format, ...) PRINTF_LIKE(1);

/* Prints each notice as one line. */
notice_sink standard_error_notices(void);

/* Flushes standard output and reports any failure to write it. Returns the exit status. */
int finish_standard_output(void);
