/* What a frame's samples mean. Zero is sRGB, or for float samples, linear light with its
 * primaries. */
#pragma once

#include "support/bytes.h"

/* Code points of ITU-T H.273, as video and AVIF files have them. Others are carried untouched. */
enum {
    CODE_UNSTATED = 0,
    TRANSFER_LINEAR = 8,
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
    bool icc_is_linear; /* it came with float samples */
    /* Without a profile, the x and y of red, green, blue and white; all zero means sRGB's. */
    float primaries[8];
    int primaries_code;
    int transfer; /* of integer samples */
    int matrix;   /* of planes, as is the range */
    colour_range range;
    hdr_levels hdr;
} colour_description;

extern const float srgb_primaries[8];

/* Whether these x and y describe a colour space, and one other than sRGB's. */
bool primaries_are_special(const float primaries[8]);

/* Whether samples with this curve become float when they are read as RGB. The other curves are
 * near enough to sRGB's to be shown as that. */
bool transfer_is_hdr(int transfer);

/* Between signals from 0 to 1 and light in which diffuse white is 1. */
float transfer_to_linear(int transfer, float signal);
float transfer_from_linear(int transfer, float light);
