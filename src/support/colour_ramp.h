/* The colours in which values are drawn. */
#pragma once

#include <math.h>
#include <stdint.h>

/* sRGB for a value from 0 to 1: dark violet, blue, teal, green and yellow, each lighter than the
 * one before, so that the order survives grey print and colour blindness. */
static inline void ramp_colour(double value, uint8_t rgb[3]) {
    static const uint8_t stops[][3] = {{36, 12, 76},   {56, 72, 152},  {36, 128, 156},
                                       {52, 176, 128}, {156, 212, 72}, {252, 240, 96}};
    const double at = fmin(fmax(value, 0), 1) * 5;
    const int below = (int)fmin(at, 4);
    for (int c = 0; c < 3; c++)
        rgb[c] = (uint8_t)lround(stops[below][c] +
                                 (at - below) * (stops[below + 1][c] - stops[below][c]));
}
