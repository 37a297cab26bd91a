/* The part of the sphere that Photo Sphere's or Spherical Video's sizes give. */
#pragma once

#include "recognise/recognise.h"

/* The picture may have been resized since it was tagged. Returns false, with the reason in `why`,
 * if the tags cannot be about a picture of this shape. */
bool gpano_span(const tag_set *tags, int width, int height, qx_span *span, app_error *why);
