/* What is done to pixels between a codec and the rest of the program. */
#pragma once

#include <stdint.h>

#include "pixels/frame.h"

/* Whether an EXIF orientation swaps the width and the height. */
static inline bool orientation_turns(int orientation) {
    return orientation >= 5;
}

/* Copies `from` upright, as its EXIF orientation says. `to` has the upright size and the same
 * sample type, and may add colour, or opaque alpha. */
void copy_upright(const qx_image *from, int orientation, const qx_image *to);

/* A chroma sample's place turns with the picture. */
plane_sampling upright_sampling(plane_sampling stored, int orientation);

/* Replaces a frame with its upright self. On failure it is unchanged. */
bool frame_turn_upright(frame *pic, int orientation, app_error *error);

/* Puts 0 for NaN and minus infinity, and the brightest finite sample for infinity, which is most
 * often a sun that overflowed. Keeps alpha between 0 and 1. Returns how many were not finite. */
uint64_t make_finite(const qx_image *image);
