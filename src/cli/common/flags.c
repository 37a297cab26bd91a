#include "cli/common/flags.h"

#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cli/command.h"
#include "cli/common/report.h"
#include "support/number.h"

static bool number_in_range(const flag *self, const char *text, bool whole, double *number,
                            app_error *error) {
    const char *rest = read_number(text, number);
    if (rest && !*rest && *number >= self->low && *number <= self->high &&
        (!whole || *number == floor(*number)))
        return true;
    return fail(error, ERROR_USAGE, "--%s takes a %snumber from %.16g to %.16g, not '%s'",
                self->name, whole ? "whole " : "", self->low, self->high, text);
}

bool parse_text(const flag *self, const char *text, app_error *error) {
    *(const char **)self->value = text;
    return *text || fail(error, ERROR_USAGE, "--%s needs a value that is not empty", self->name);
}

bool parse_number(const flag *self, const char *text, app_error *error) {
    return number_in_range(self, text, false, self->value, error);
}

bool parse_int(const flag *self, const char *text, app_error *error) {
    double number = 0;
    if (!number_in_range(self, text, true, &number, error))
        return false;
    *(int *)self->value = (int)number;
    return true;
}

bool parse_int64(const flag *self, const char *text, app_error *error) {
    double number = 0;
    if (!number_in_range(self, text, true, &number, error))
        return false;
    *(int64_t *)self->value = (int64_t)number;
    return true;
}

/* An empty choice is a default that has no name. */
static void list_choices(const flag *self, char *list, size_t size) {
    size_t length = 0;
    list[0] = '\0';
    for (const char *const *choice = self->choices; *choice && length < size; choice++)
        if (**choice)
            length +=
                (size_t)snprintf(list + length, size - length, "%s%s", length ? ", " : "", *choice);
}

bool parse_choice(const flag *self, const char *text, app_error *error) {
    for (int i = 0; *text && self->choices[i]; i++) {
        if (strcmp(text, self->choices[i]) == 0) {
            *(int *)self->value = i;
            return true;
        }
    }
    char list[512];
    list_choices(self, list, sizeof list);
    return fail(error, ERROR_USAGE, "--%s takes one of %s, not '%s'", self->name, list, text);
}

/* Prints words from column `indent`, breaking lines before column 80. */
static void print_wrapped(const char *text, int indent) {
    for (int column = indent; *text; text += strspn(text, " ")) {
        const int length = (int)strcspn(text, " ");
        if (column > indent && column + 1 + length > 79)
            column = printf("\n%*s", indent, "") - 1;
        column += printf("%s%.*s", column > indent ? " " : "", length, text);
        text += length;
    }
    putchar('\n');
}

static void print_help(const command *owner, const flag *flags) {
    enum {
        INDENT = 26
    };
    printf("%s\nOptions:\n", owner->usage);
    for (const flag *each = flags; each->name; each++) {
        const int used =
            printf("  --%s %s", each->name, each->placeholder ? each->placeholder : "");
        printf("%*s", used < INDENT ? INDENT - used : 1, "");
        print_wrapped(each->help, INDENT);
        if (each->choices) {
            char list[512];
            list_choices(each, list, sizeof list);
            printf("%*s", INDENT, "");
            print_wrapped(list, INDENT);
        }
    }
    printf("%-*sShow this help.\n", INDENT, "  --help");
}

static const flag *find_flag(const flag *flags, const char *name, size_t length) {
    for (const flag *each = flags; each->name; each++)
        if (strlen(each->name) == length && strncmp(each->name, name, length) == 0)
            return each;
    return NULL;
}

/* Applies the flag at arguments[*at], and steps over its value if that is the next argument. */
static bool apply_flag(const command *owner, const flag *flags, int count, char **arguments,
                       int *at, app_error *error) {
    const char *argument = arguments[*at];
    const size_t length = strcspn(argument, "=");
    const flag *found = argument[1] == '-' ? find_flag(flags, argument + 2, length - 2) : NULL;
    if (!found)
        return fail(error, ERROR_USAGE, "unknown option '%.*s'; see 'quincunx %s --help'",
                    (int)length, argument, owner->name);
    if (found->given)
        *found->given = true;

    const char *text = argument[length] ? argument + length + 1 : NULL;
    if (!found->placeholder) {
        *(bool *)found->value = true;
        return !text || fail(error, ERROR_USAGE, "--%s takes no value", found->name);
    }
    if (!text && (*at + 1 == count || strncmp(arguments[*at + 1], "--", 2) == 0))
        return fail(error, ERROR_USAGE, "--%s needs a value: --%s %s", found->name, found->name,
                    found->placeholder);
    return found->parse(found, text ? text : arguments[++*at], error);
}

bool parse_flags(const command *owner, const flag *flags, int *count, char **arguments,
                 int *status) {
    int kept = 0;
    bool flags_ended = false;
    for (int at = 0; at < *count; at++) {
        char *argument = arguments[at];
        app_error error;
        if (flags_ended || argument[0] != '-' || argument[1] == '\0') {
            arguments[kept++] = argument;
        } else if (strcmp(argument, "--") == 0) {
            flags_ended = true;
        } else if (strcmp(argument, "--help") == 0 || strcmp(argument, "-h") == 0) {
            print_help(owner, flags);
            *status = finish_standard_output();
            return false;
        } else if (!apply_flag(owner, flags, *count, arguments, &at, &error)) {
            *status = report_error(&error);
            return false;
        }
    }
    *count = kept;
    return true;
}
