/* ICC profiles, through Little CMS, and what a description comes to whether or not it has one. */
#pragma once

#include "pixels/frame.h"

/* Makes `icc` the description, or else the PQ or HLG that its `cicp` tag names. Returns false
 * unless it is a whole profile for grey or RGB that can be used. */
bool colour_take_profile(colour_description *colour, byte_block icc);

/* The description's primaries. A profile that is all tables has none, and gives sRGB's. */
void colour_primaries(const colour_description *colour, float primaries[8]);

/* Whether whole numbers so described have sRGB's curve; and its primaries too. */
bool colour_has_srgb_curve(const colour_description *colour);
bool colour_is_srgb(const colour_description *colour);

/* Whether the curve is so near to linear that 8 bits of it would band in the shadows. */
bool colour_needs_deep_samples(const colour_description *colour);

/* Makes a profile for the frame's samples, or none if they are sRGB without one. */
bool frame_profile(const frame *pic, byte_block *icc, app_error *error);

/* Writes the light of a frame of whole numbers to `to`, which is float and of the same shape. It
 * has the primaries that colour_primaries gives. */
bool frame_linearise(const frame *pic, const qx_image *to, int threads, app_error *error);

/* Converts an interleaved frame to sRGB's primaries and curve, in place; float samples stay linear.
 * Returns false, with the frame unchanged, if there is no memory. */
bool frame_to_srgb(frame *pic, int threads);
