/* What the two halves of the sample's renderer share. Lengths are in metres, with y up and the
 * front along -z. Colours are linear. */
#pragma once

#include <math.h>
#include <stdint.h>

#define PI 3.14159265f

typedef struct vec {
    float x, y, z;
} vec;

static const vec sun = {0.7912f, 0.3746f, 0.4834f}, sunlight = {2.1f, 1.68f, 1.15f};

static inline vec add(vec a, vec b) {
    return (vec){a.x + b.x, a.y + b.y, a.z + b.z};
}
static inline vec times(vec a, vec b) {
    return (vec){a.x * b.x, a.y * b.y, a.z * b.z};
}
static inline vec scale(vec a, float by) {
    return (vec){a.x * by, a.y * by, a.z * by};
}
static inline vec mix(vec a, vec b, float share) {
    return add(scale(a, 1 - share), scale(b, share));
}
static inline float dot(vec a, vec b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}
static inline vec unit(vec a) {
    return scale(a, 1 / sqrtf(dot(a, a)));
}

/* From 0 at `low` to 1 at `high`, smoothly. */
static inline float ramp(float low, float high, float value) {
    const float raw = (value - low) / (high - low), t = raw < 0 ? 0 : raw > 1 ? 1 : raw;
    return t * t * (3 - 2 * t);
}

static inline float hash(int x, int y) {
    uint32_t bits = (uint32_t)x * 0x9e3779b1u ^ (uint32_t)y * 0x85ebca77u;
    bits = (bits ^ bits >> 15) * 0x2c1b3c6du;
    bits = (bits ^ bits >> 13) * 0x297a2d39u;
    return (float)(bits >> 8) / (1 << 24);
}

/* Both run from 0 to 1. */
float noise(float x, float y);
float fractal(float x, float y, int octaves);

/* Draws the mountains once, for a picture of this width. Returns 0 if there is no memory. */
int raise_mountains(int width);

/* The sky and the mountains, which are too far for the viewpoint to matter. */
vec far_light(vec dir);
