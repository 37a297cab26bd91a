/* Between planes of Y, Cb and Cr and RGB. A matrix that is not stated is taken as BT.601's. */
#pragma once

#include "pixels/frame.h"

/* Whether the matrix is one of those that these functions know. */
bool ycbcr_knows_matrix(int matrix);

/* What players take a video of this height to have, if it does not say. */
static inline int ycbcr_usual_matrix(int height) {
    return height > 576 ? MATRIX_BT709 : MATRIX_BT601;
}

/* The stored values that show an sRGB colour, given from 0 to 1, in planes of this kind. */
void ycbcr_from_srgb(const float srgb[3], const colour_description *colour, int bits,
                     float codes[3]);

/* The depth that planes have as RGB: float for HDR, and otherwise enough to hold their bits. */
sample_depth ycbcr_depth(plane_sampling sampling, const colour_description *colour);

/* Replaces a frame of planes with an interleaved one. On failure the frame is unchanged. */
bool ycbcr_to_rgb(frame *pic, int threads, app_error *error);
