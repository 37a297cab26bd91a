/* Skies to bake, and chains to bake them into. */
#pragma once

#include "lighting/reference.h"
#include "resample/scenes.h"

/* An RGB float equirect: a smooth scene above a darker ground, with a red and a blue lamp side by
 * side. Free its pixels. */
qx_image plain_sky(int width);

/* Adds an even disc, at least one pixel large, that gives this irradiance in red. It is orange:
 * green gets 0.8 of that, and blue 0.5. Angles are in degrees. */
void add_sun(const qx_image *sky, double lon, double lat, double radius, double irradiance);

typedef struct baked_sky {
    qx_image levels[QX_MAX_LEVELS];
    int count, used;
    float roughness[QX_MAX_LEVELS];
    qx_lighting lighting;
} baked_sky;

/* RGBA levels down to a width of 1, all zero. */
baked_sky empty_chain(qx_layout layout, int width);
baked_sky bake(const qx_image *sky, qx_layout layout, int width, qx_bake_options options);
void free_chain(baked_sky *chain);
