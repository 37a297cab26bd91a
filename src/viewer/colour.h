/* Getting a picture's colours ready for the screen, which is taken to be sRGB. */
#pragma once

#include "image/panorama.h"

/* Converts from the ICC profile or the primaries to sRGB, in place; float samples come out linear.
 * Returns false, with the pixels unchanged, if the profile is damaged or is not for this kind of
 * picture. */
bool colour_to_srgb(const qx_image *image, const carried_metadata *carried, int threads);

/* Multiplies colour by alpha, if there is any. */
void colour_premultiply(const qx_image *image, int threads);

/* The largest magnitude among a float picture's samples. */
float colour_peak(const qx_image *image);

/* The stops, in halves, that bring a small premultiplied float picture's typical luminance to
 * middle grey. `span` matters for an equirect only. */
double colour_auto_exposure(const qx_image *image, qx_span span);
