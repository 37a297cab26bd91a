/* Circles of picture on a blank ground, as fisheye lenses and light probes leave them. */
#pragma once

#include "projection/layout.h"
#include "recognise/sketch.h"

/* A quick test that a part of the sketch must pass to hold a disc. */
bool has_blank_corners(const sketch *small, qx_rect part);

/* Sets a lens's centre and radii to those of the disc in a part of the sketch, whose pixels are
 * square. Returns false, and leaves it alone, if there is none. */
bool find_disc(const sketch *small, qx_rect part, qx_lens *lens);

/* Whether a disc is most likely a fisheye's, a mirror ball or an angular map. */
qx_layout kind_of_disc(const sketch *small, const qx_lens *lens);
