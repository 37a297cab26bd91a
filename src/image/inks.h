/* CMYK to sRGB. */
#pragma once

#include "image/terms.h"

typedef struct ink_converter {
    void *transform; /* through the file's profile; without one, the inks are taken as ideal */
    qx_sample_type type;
    bool inverted; /* the largest value means no ink */
} ink_converter;

/* `icc` may be empty or unusable. `type` is 8 or 16 bits. */
ink_converter inks_start(byte_block icc, qx_sample_type type, bool inverted);
void inks_to_rgb(const ink_converter *inks, const uint8_t *cmyk, uint8_t *rgb, int count);
/* A zeroed converter may be finished too. */
void inks_finish(ink_converter *inks);
