/* Frames have straight alpha, and some files have colour that is multiplied by it. Those can say
 * that a pixel gives light and hides nothing, as a flame or a lens flare does. In float such a
 * glow is kept as a very bright colour with the least alpha, whose product the filters work on. */
#pragma once

#include "pixels/frame.h"

#define GLOW_ALPHA 0x1p-18f

bool is_opaque(const qx_image *image);

/* Turns colour that was multiplied by alpha into straight colour. Whole numbers lose a glow, with a
 * notice. */
void divide_by_alpha(const qx_image *image, notice_sink notices);

bool has_glow(const qx_image *image);

/* For a file with straight alpha: gives each pixel the least alpha that holds its light, so that it
 * looks the same over black. */
void cover_glow(const qx_image *image);
