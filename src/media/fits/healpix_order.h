/* HEALPix's two numberings of the pixel (x, y) of a base face. */
#pragma once

#include <stdint.h>

/* The bits of x and y, interleaved, after the face's. */
static inline int64_t nested_index(int64_t nside, int face, int64_t x, int64_t y) {
    int64_t index = face * nside * nside;
    for (int bit = 0; (x | y) >> bit; bit++)
        index |= ((x >> bit & 1) | (y >> bit & 1) << 1) << 2 * bit;
    return index;
}

/* Ring after ring from the north pole, each eastward from phi = 0. */
static inline int64_t ring_index(int64_t nside, int face, int64_t x, int64_t y) {
    const int row = face / 4;
    const int64_t ring = (2 + row) * nside - x - y - 1; /* from 1 */
    const int64_t from_pole = ring < 2 * nside ? ring : 4 * nside - ring;
    const int64_t quarter = from_pole < nside ? from_pole : nside; /* pixels in a quarter of it */
    const int64_t before = ring < nside ? 2 * ring * (ring - 1)
                           : ring > 3 * nside
                               ? 12 * nside * nside - 2 * quarter * (quarter + 1)
                               : 2 * nside * (nside - 1) + 4 * nside * (ring - nside);
    /* Phi in half pixels, made positive. It is odd or even as the ring is staggered or not. */
    const int64_t halves = (2 * (face % 4) + (row != 1) + 8) * quarter + x - y;
    return before + halves / 2 % (4 * quarter);
}
