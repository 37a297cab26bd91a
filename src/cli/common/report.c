#include "cli/common/report.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "platform/hush.h"

int report_error(const app_error *error) {
    fprintf(message_stream(), "quincunx: %s\n", error->message);
    return error->kind == ERROR_USAGE ? STATUS_USAGE : STATUS_FAILED;
}

int report_usage(const char *format, ...) {
    app_error error;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error.message, sizeof error.message, format, arguments);
    va_end(arguments);
    error_set(&error, ERROR_USAGE, "%s", error.message);
    return report_error(&error);
}

static void print_notice(void *context, const char *message) {
    (void)context;
    fprintf(message_stream(), "quincunx: note: %s\n", message);
}

notice_sink standard_error_notices(void) {
    return (notice_sink){.show = print_notice};
}

int finish_standard_output(void) {
    if (fflush(stdout) == 0 && !ferror(stdout))
        return STATUS_OK;
    app_error error;
    error_set(&error, ERROR_WRITE, "standard output: cannot write: %s", strerror(errno));
    return report_error(&error);
}
