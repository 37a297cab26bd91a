/* Fitting a dual fisheye's lenses to each other, where both see the same ring of the scene. */
#pragma once

#include "projection/layout.h"
#include "recognise/sketch.h"

typedef struct lens_fit {
    bool matched;            /* if not, the geometry has the usual field and no tilt */
    double yaw, pitch, roll; /* of the back lens, from straight back */
} lens_fit;

/* Given the circles in `geometry`, sets the lenses' aims and brightness, and its field unless it
 * has one. Returns false if there is no memory. */
bool fit_lenses(const frame *pic, region part, qx_geometry *geometry, lens_fit *fit);
