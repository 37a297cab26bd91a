/* The ASTC encoder weighs errors in the logarithm, so a block with a sun in it can lose a tenth of
 * the sky's light. Such blocks are encoded again, made brighter or dimmer by what they missed. */
#pragma once

#include "media/texture/texels.h"

/* `blocks` are what `coder` has made of `rgba`, which is float, and whose mean is `typical`. */
bool astc_keep_energy(texel_coder *coder, const qx_image *rgba, float typical, uint8_t *blocks,
                      app_error *error);
