#include "support/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "support/utf8.h"

static void format_line(char *line, size_t size, const char *format, va_list arguments) {
    vsnprintf(line, size, format, arguments);
    make_harmless(line);
}

void error_set(app_error *error, error_kind kind, const char *format, ...) {
    app_error next = {.kind = kind}; /* the arguments may point into `error` */
    va_list arguments;
    va_start(arguments, format);
    format_line(next.message, sizeof next.message, format, arguments);
    va_end(arguments);
    *error = next;
}

void error_name_file(app_error *error, const char *name) {
    /* A very long path gives up its start, so that the cause still fits. */
    const size_t length = strlen(name), room = sizeof error->message / 2;
    error_set(error, error->kind, "%s%s: %s", length > room ? "..." : "",
              name + (length > room ? length - room : 0), error->message);
}

void notify(notice_sink sink, const char *format, ...) {
    if (!sink.show)
        return;
    char line[1024];
    va_list arguments;
    va_start(arguments, format);
    format_line(line, sizeof line, format, arguments);
    va_end(arguments);
    sink.show(sink.context, line);
}
