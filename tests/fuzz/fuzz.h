/* What a fuzz target defines, in libFuzzer's form, and how it says that a promise was broken. */
#pragma once

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

#define require(condition)                                                                         \
    ((condition)                                                                                   \
         ? (void)0                                                                                 \
         : (fprintf(stderr, "%s:%d: broken: %s\n", __FILE__, __LINE__, #condition), abort()))

static inline FILE *open_bytes(const uint8_t *bytes, size_t size) {
    FILE *stream = size ? fmemopen((void *)bytes, size, "r") : fopen("/dev/null", "r");
    require(stream);
    return stream;
}
