/* The few characters that label a colour bar, drawn as strokes so that no font is needed. */
#pragma once

#include "quincunx.h"

/* Darkens an 8-bit picture. `text` has digits, points and the letters of "rad". (x, y) is the
 * middle of its left edge, and `height` is a digit's. */
void draw_label(const qx_image *image, const char *text, double x, double y, double height);
