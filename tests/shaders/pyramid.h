/* A square's mip chain, and the filters that the shaders must match. They fold texel indices, which
 * shares nothing with how the shaders cross an edge. */
#pragma once

#include <stdbool.h>

#include "shaders/probe.h"

typedef struct pyramid {
    int levels;
    int sizes[16];
    float (*texels[16])[4];
} pyramid;

/* Black, with every level down to 1 x 1. */
pyramid pyramid_create(int size);

/* Every texel of every level is independent noise in 0..1, so a wrong texel or level shows. */
pyramid pyramid_of_noise(int size);
void pyramid_free(pyramid *chain);

/* Uploads the chain, with the sampler state that the library asks for, and leaves it bound. */
void pyramid_bind(const pyramid *chain);

/* The texel at any column and row of the tiled plane. */
const float *folded_texel(const pyramid *chain, int level, int column, int row);

void reference_trilinear(const pyramid *chain, const double uv[2], double lod, float out[4]);
void reference_bicubic(const pyramid *chain, const double uv[2], float out[4]);

/* Queries that cover the square, crowded toward its edges and corners and reaching them. */
void queries_toward_the_edges(query queries[QUERIES], probe_call call);

/* The texture point of a query's direction, in double precision. */
void query_uv(const query *asked, double uv[2]);
