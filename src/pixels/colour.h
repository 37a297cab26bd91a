/* What a frame's samples mean. Zero is sRGB.
 *
 * Whole numbers are described by the profile if there is one, and else by the primaries and the
 * curve. Float samples are always linear light, so of a profile only its primaries count. */
#pragma once

#include "support/bytes.h"

/* Code points of ITU-T H.273, as video, AVIF, HEIC and PNG files have them. */
enum {
    CODE_UNSTATED = 0,
    PRIMARIES_BT709 = 1,
    PRIMARIES_BT2020 = 9,
    TRANSFER_BT709 = 1,
    TRANSFER_LINEAR = 8,
    TRANSFER_SRGB = 13,
    TRANSFER_PQ = 16,
    TRANSFER_HLG = 18,
    MATRIX_BT709 = 1,
    MATRIX_FCC = 4,
    MATRIX_BT470 = 5,
    MATRIX_BT601 = 6,
    MATRIX_SMPTE240 = 7,
    MATRIX_BT2020 = 9
};

typedef enum colour_range {
    RANGE_UNSTATED, /* planes are then taken as limited */
    RANGE_LIMITED,
    RANGE_FULL
} colour_range;

/* HDR10's static metadata. Luminances are in cd/m2, and 0 where they are not stated. */
typedef struct hdr_levels {
    double display_primaries[8], display_black, display_white;
    int brightest_pixel, brightest_frame;
} hdr_levels;

typedef struct colour_description {
    byte_block icc;     /* for grey or RGB samples; it belongs to the reader that found it */
    float primaries[8]; /* the x and y of red, green, blue and white; all zero means sRGB's */
    int primaries_code;
    int transfer;  /* float samples keep PQ or HLG here, so that they can be stored so again */
    float gamma;   /* if not 0, the curve is this power, and `transfer` is not used */
    bool is_video; /* so BT.709's curve is shown as sRGB's, as players show it */
    int matrix;    /* of planes, as is the range */
    colour_range range;
    hdr_levels hdr;
} colour_description;

extern const float srgb_primaries[8], adobe_rgb_primaries[8];

/* Takes a file's code points. One that H.273 does not define is a notice. */
void colour_set_codes(colour_description *colour, int primaries, int transfer, notice_sink notices);

/* Whether these x and y describe a colour space, and one other than sRGB's. */
bool primaries_are_special(const float primaries[8]);

/* H.273's number for them, or CODE_UNSTATED. */
int code_of_primaries(const float primaries[8]);

/* Whether samples with this curve hold light beyond white, and so become float when read. */
static inline bool transfer_is_hdr(int transfer) {
    return transfer == TRANSFER_PQ || transfer == TRANSFER_HLG;
}

/* Whether the curve, apart from any profile, is sRGB's. */
bool curve_is_srgb(const colour_description *colour);

/* From a signal between 0 and 1 to light in which diffuse white is 1. */
float curve_to_linear(const colour_description *colour, float signal);

/* The way back, for PQ and HLG. */
float hdr_from_linear(int transfer, float light);

/* The matrix, row by row, from one set of primaries to another. White stays white, by Bradford's
 * adaptation. */
void primaries_matrix(const float from[8], const float to[8], float matrix[9]);

static inline void apply_matrix(const float matrix[9], float pixel[3]) {
    const float r = pixel[0], g = pixel[1], b = pixel[2];
    for (int c = 0; c < 3; c++, matrix += 3)
        pixel[c] = matrix[0] * r + matrix[1] * g + matrix[2] * b;
}
