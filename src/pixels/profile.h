/* ICC profiles, through Little CMS. Resampling leaves a picture's primaries alone, and moves
 * between linear and encoded samples by the sRGB curve; these keep its description true through
 * that. */
#pragma once

#include "pixels/frame.h"

/* Whether the block is a whole ICC profile, for grey or RGB samples. */
bool icc_is_usable(byte_block icc);

/* A frame's colours as a file states them. At most one of the two is set. */
typedef struct stated_colours {
    byte_block icc; /* to free */
    bool has_primaries;
    float primaries[8];
} stated_colours;

/* `as_icc` is for a format that holds a profile, and not primaries. */
bool state_colours(const frame *pic, bool as_icc, notice_sink notices, stated_colours *stated,
                   app_error *error);

/* Converts an interleaved frame to sRGB's primaries and curve, in place; float samples come out
 * linear. Returns false, with the frame unchanged, if its profile is damaged or is not for this
 * kind of picture. */
bool frame_to_srgb(frame *pic, int threads);
