/* The part of the sphere that Photo Sphere's or Spherical Video's sizes give. */
#pragma once

#include "recognise/recognise.h"

/* The picture may have been resized since it was tagged. Returns false, with the reason in `why`,
 * if the tags cannot be about a picture of this shape. */
bool gpano_span(const tag_set *tags, int width, int height, qx_span *span, app_error *why);

/* The span of a cylinder with square pixels, whose middle row is `middle` radii above the horizon.
 */
qx_span cylinder_span(double west, double width, double middle, const qx_geometry *geometry);

/* Sets a cylinder's span. Returns false if the tags do not say how far round it goes. */
bool gpano_cylinder(const tag_set *tags, qx_geometry *geometry);
