/* What the files of the Radiance HDR codec share. A pixel is three mantissas and one exponent. */
#pragma once

#include "media/codec.h"

enum {
    RADIANCE_MAX_LINE = 4096
};

/* Only rows of these widths have the run-length form that keeps each component apart. */
static inline bool radiance_packs_rows(int width) {
    return width >= 8 && width <= 0x7fff;
}

bool radiance_encode(const frame *pic, const encode_options *options, FILE *stream,
                     app_error *error);
