/* Weighing and measuring a scene's light. */
#pragma once

#include "projection/layout.h"

/* Multiplies colour by alpha, if there is any. */
void light_premultiply(const qx_image *image, int threads);

/* The largest magnitude among a float picture's samples. */
float light_peak(const qx_image *image);

/* The stops, in halves, that bring a small premultiplied float picture's typical luminance to
 * middle grey. `span` matters for an equirect only. */
double light_auto_exposure(const qx_image *image, qx_span span);
