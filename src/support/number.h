/* Numbers as people write them. */
#pragma once

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Reads a finite decimal number from the start of `text`. Returns what follows it, or null. */
static inline const char *read_number(const char *text, double *number) {
    char *rest = NULL;
    *number = strtod(text, &rest);
    /* strtod also takes hexadecimal, which would misread a size such as 0x100. */
    const size_t length = (size_t)(rest - text);
    return length > 0 && strspn(text, "+-.0123456789eE") >= length && isfinite(*number) ? rest
                                                                                        : NULL;
}
