/* CMYK to sRGB. */
#pragma once

#include "pixels/frame.h"

typedef struct cmyk_converter {
    void *transform; /* through the file's profile; without one, the inks are taken as ideal */
    qx_sample_type type;
    bool inverted; /* the largest value means no ink */
} cmyk_converter;

/* `icc` may be empty or unusable. `type` is 8 or 16 bits. */
cmyk_converter cmyk_start(byte_block icc, qx_sample_type type, bool inverted);
void cmyk_to_rgb(const cmyk_converter *inks, const uint8_t *cmyk, uint8_t *rgb, int count);
/* A zeroed converter may be finished too. */
void cmyk_finish(cmyk_converter *inks);
