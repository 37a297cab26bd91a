/* A folded border round a square, for engines that sample it with a single fetch. */
#pragma once

#include "quincunx.h"

/* The square inside the border, as a view of the same pixels. */
qx_image inside_border(const qx_image *bordered, int border);

/* Fills the border with the pixels that lie beyond each edge on the sphere. */
void fill_border(const qx_image *bordered, int border);
