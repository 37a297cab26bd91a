/* Ray-traces a round colonnade on a lake, as an equirect in Radiance's format on standard output.
 * Usage: render WIDTH */
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

#include "world.h"

enum {
    COLUMNS = 12,
    BALLS = 5,
    BOUNCES = 3
};

static const float ring = 7.5f, ball_ring = 4.7f, ball_radius = 0.48f, ball_height = 1.08f;
static const vec marble = {0.66f, 0.61f, 0.52f};
static vec columns[COLUMNS], balls[BALLS];

typedef enum material {
    NOTHING,
    WATER,
    FLOOR,
    STONE,
    SHAFT,
    FRIEZE,
    METAL
} material;

typedef struct ray {
    vec from, dir;
    float reach; /* to the nearest thing so far */
    vec normal;
    material what;
} ray;

static vec point_at(const ray *r, float t) {
    return add(r->from, scale(r->dir, t));
}

static void meet(ray *r, float t, vec normal, material what) {
    if (t > 1e-3f && t < r->reach)
        r->reach = t, r->normal = normal, r->what = what;
}

/* How far along the ray it enters an upright cylinder, or with a `side` of 1, leaves it; or -1. */
static float cross_cylinder(const ray *r, vec axis, float radius, float side) {
    const float x = r->from.x - axis.x, z = r->from.z - axis.z;
    const float a = r->dir.x * r->dir.x + r->dir.z * r->dir.z, b = x * r->dir.x + z * r->dir.z;
    const float square = b * b - a * (x * x + z * z - radius * radius);
    return square > 0 ? (side * sqrtf(square) - b) / a : -1;
}

/* An upright tube, which is solid if `inner` is 0. */
static void tube(ray *r, vec axis, float inner, float outer, float low, float high, material what) {
    for (int wall = 0; wall < (inner > 0 ? 2 : 1); wall++) {
        const float radius = wall ? -inner : outer,
                    t = cross_cylinder(r, axis, radius, wall ? 1 : -1);
        const vec at = point_at(r, t);
        if (at.y > low && at.y < high)
            meet(r, t, (vec){(at.x - axis.x) / radius, 0, (at.z - axis.z) / radius}, what);
    }
    const float t = ((r->dir.y < 0 ? high : low) - r->from.y) / r->dir.y;
    const vec at = point_at(r, t);
    const float off = (at.x - axis.x) * (at.x - axis.x) + (at.z - axis.z) * (at.z - axis.z);
    if (off >= inner * inner && off < outer * outer)
        meet(r, t, (vec){0, r->dir.y < 0 ? 1 : -1, 0}, what);
}

static void ball(ray *r, vec centre) {
    const vec off = add(r->from, scale(centre, -1));
    const float b = dot(off, r->dir), square = b * b - dot(off, off) + ball_radius * ball_radius;
    if (square > 0)
        meet(r, -b - sqrtf(square), unit(add(off, scale(r->dir, -b - sqrtf(square)))), METAL);
}

static void trace(ray *r) {
    static const float mouldings[][3] = {{0.52f, 0, 0.16f},     {0.45f, 0.16f, 0.27f},
                                         {0.39f, 0.27f, 0.35f}, {0.36f, 4.22f, 4.27f},
                                         {0.41f, 4.36f, 4.48f}, {0.5f, 4.48f, 4.6f}};
    const vec middle = {0, 0, 0};
    meet(r, (-0.55f - r->from.y) / r->dir.y, (vec){0, 1, 0}, WATER);
    tube(r, middle, 0, 8.5f, -1, 0, FLOOR);
    if (r->dir.y > 0) {
        tube(r, middle, ring - 0.42f, ring + 0.42f, 4.6f, 4.86f, STONE);
        tube(r, middle, ring - 0.36f, ring + 0.36f, 4.86f, 5.34f, FRIEZE);
        tube(r, middle, ring - 0.56f, ring + 0.56f, 5.34f, 5.5f, STONE);
    }
    for (int i = 0; i < COLUMNS; i++) {
        if (cross_cylinder(r, columns[i], 0.53f, 1) < 0)
            continue;
        tube(r, columns[i], 0, 0.32f, 0, 4.6f, SHAFT);
        for (int m = 0; m < 6; m++)
            tube(r, columns[i], 0, mouldings[m][0], mouldings[m][1], mouldings[m][2], STONE);
    }
    for (int i = 0; i < BALLS; i++) {
        if (cross_cylinder(r, balls[i], 0.49f, 1) < 0)
            continue;
        ball(r, balls[i]);
        tube(r, balls[i], 0, 0.42f, 0, 0.1f, STONE);
        tube(r, balls[i], 0, 0.25f, 0.1f, 0.52f, SHAFT);
        tube(r, balls[i], 0, 0.33f, 0.52f, 0.61f, STONE);
    }
}

static vec veined(vec paint, float x, float y) {
    const float vein = fabsf(fractal(1.7f * x, 1.7f * y, 7) - 0.5f);
    return scale(paint,
                 (0.74f + 0.26f * ramp(0, 0.03f, vein)) * (0.8f + 0.4f * fractal(7 * x, 7 * y, 4)));
}

/* 1 in the tile at these coordinates, and less in a joint of this half width. */
static float joints(float u, float v, float width) {
    return 0.3f +
           0.7f * ramp(0.5f * width, width, fminf(fabsf(u - roundf(u)), fabsf(v - roundf(v))));
}

/* A compass rose, a rosette of spiralling tiles, a band of mosaic, and then plain slabs. */
static vec floor_paint(float x, float z) {
    const vec red = {0.36f, 0.09f, 0.05f}, green = {0.025f, 0.1f, 0.1f},
              gold = {0.62f, 0.36f, 0.08f};
    const float radius = hypotf(x, z), turns = atan2f(x, -z) / (2 * PI) + 1;
    if (radius < 1.15f) {
        const float eighths = 8 * turns, off = (eighths - roundf(eighths)) * PI / 4;
        const float tip = (int)roundf(eighths) % 2 ? 0.75f : 1.12f;
        const bool on_point = radius * fabsf(sinf(off)) < 0.2f * (1 - radius * cosf(off) / tip);
        return veined(on_point ? off > 0 ? gold : red : green, x, z);
    }
    float u = 24 * turns, v = radius / 0.95f + 0.06f, width = 0.006f;
    vec paint = marble;
    if (radius < 1.27f || (radius > 5.5f && radius < 5.62f) || (radius > 6.42f && radius < 6.54f)) {
        paint = gold, v = 0.5f;
    } else if (radius < 5.5f) {
        v = u - 4.5f * logf(radius), u += 4.5f * logf(radius) + 0.001f, width = 0.02f / radius;
        const int i = (int)floorf(u), j = (int)floorf(v);
        const bool is_outer = u - (float)i > v - (float)j;
        paint = is_outer ? marble : (i - j) % 3 ? (vec){0.4f, 0.27f, 0.17f} : red;
    } else if (radius < 6.42f) {
        u = 720 * turns, v = (radius - 5.62f) * 20, width = 0.1f;
        const float wave = fabsf(floorf(v) - 7.5f) - 5.5f * fabsf(sinf(floorf(u) * PI / 20));
        paint = fabsf(wave) < 1.1f ? marble : wave < 0 ? (vec){0.04f, 0.2f, 0.36f} : green;
    }
    const float own = hash((int)floorf(u) % 24, (int)floorf(v));
    return scale(veined(paint, x + 40 * own, z), joints(u, v, width) * (0.84f + 0.24f * own));
}

/* Cuts flutes or triglyphs into a wall, by turning its normal. */
static vec stone_paint(ray *r, vec at) {
    const float turns = atan2f(r->normal.x, r->normal.z) / (2 * PI) + 1;
    const vec along = {r->normal.z, 0, -r->normal.x};
    vec paint = veined(marble, at.x + 0.8f * at.z + 0.3f * at.y, 0.5f * at.y + 0.6f * at.z);
    if (r->what == SHAFT) {
        const float across = 2 * fmodf(20 * turns, 1) - 1, depth = fabsf(across) < 0.84f ? 1 : 0;
        r->normal = unit(add(r->normal, scale(along, -0.9f * across * depth)));
        paint = scale(paint, (1 - 0.22f * depth * (1 - across * across)) *
                                 joints(0.5f, at.y / 1.15f, 0.004f));
    } else if (r->what == FRIEZE) {
        const float place = fmodf(48 * turns, 1), off = hypotf(place - 0.7f, at.y - 5.1f);
        if (place < 0.4f)
            paint = scale(paint, fmodf(place * 10 + 0.65f, 1) < 0.3f ? 0.4f : 1);
        else
            paint = off < 0.13f ? (vec){0.7f, 0.42f, 0.09f} : (vec){0.03f, 0.13f, 0.3f};
    }
    return paint;
}

/* The share of the sky that the feet of columns and pedestals leave to the floor. */
static float openness(vec at) {
    float open = 1;
    for (int i = 0; i < COLUMNS + BALLS; i++) {
        const vec foot = i < COLUMNS ? columns[i] : balls[i - COLUMNS];
        const float square = (at.x - foot.x) * (at.x - foot.x) + (at.z - foot.z) * (at.z - foot.z);
        open *= 1 - fminf(0.12f / square, 0.6f);
    }
    return open;
}

/* `spot` picks a point on the sun. */
static vec matte_light(const ray *r, vec at, vec facing, vec spot) {
    ray shadow = {add(at, scale(facing, 0.002f)), unit(add(sun, spot)), 100, .what = NOTHING};
    const float lit = dot(r->normal, sun);
    if (lit > 0)
        trace(&shadow);
    const vec around =
        mix((vec){0.42f, 0.33f, 0.25f}, (vec){0.26f, 0.34f, 0.5f}, 0.5f + 0.5f * r->normal.y);
    return add(scale(around, r->what == FLOOR
                                 ? openness(at)
                                 : 0.95f - 0.3f * dot(r->normal, sun) * (lit < 0 ? 1.0f : 0)),
               scale(sunlight, lit > 0 && shadow.what == NOTHING ? lit : 0));
}

static float ripples(float x, float z) {
    return fractal(0.9f * x, 1.6f * z, 3);
}

static vec radiance(vec from, vec dir, vec spot) {
    vec sum = {0, 0, 0}, share = {1, 1, 1};
    for (int bounce = 0; bounce <= BOUNCES && share.x > 0.01f; bounce++) {
        ray r = {from, dir, 1e5f, .what = NOTHING};
        trace(&r);
        if (r.what == NOTHING)
            return add(sum, times(share, far_light(dir)));
        const vec at = point_at(&r, r.reach), facing = r.normal;
        const float grazing = powf(1 - fabsf(dot(dir, facing)), 5);
        vec own = {0, 0, 0}, mirror = {0, 0, 0};
        if (r.what == WATER) {
            const float here = ripples(at.x, at.z), gain = 1.1f / (1 + r.reach / 25);
            r.normal = unit((vec){gain * (here - ripples(at.x + 0.05f, at.z)), 1,
                                  gain * (here - ripples(at.x, at.z + 0.05f))});
            own = scale((vec){0.01f, 0.1f, 0.12f}, 1 - grazing);
            mirror = scale((vec){0.85f, 0.95f, 1}, 0.15f + 0.75f * grazing);
        } else if (r.what == METAL) {
            mirror = mix(at.x * at.z > 0 ? (vec){0.9f, 0.62f, 0.25f} : (vec){0.8f, 0.8f, 0.8f},
                         (vec){1, 1, 1}, grazing);
        } else {
            const vec paint = r.what == FLOOR ? floor_paint(at.x, at.z) : stone_paint(&r, at);
            const float gloss = r.what == FLOOR ? 0.025f + 0.45f * grazing : 0;
            own = scale(times(paint, matte_light(&r, at, facing, spot)), 1 - gloss);
            mirror = (vec){gloss, gloss, gloss};
        }
        sum = add(sum, times(share, own));
        share = times(share, mirror);
        from = at;
        dir = add(dir, scale(r.normal, -2 * dot(dir, r.normal)));
    }
    return sum;
}

/* Four samples, on a turned grid. */
static void draw_pixel(int x, int y, int width, unsigned char coded[4]) {
    static const float grid[4][2] = {
        {0.375f, 0.125f}, {0.875f, 0.375f}, {0.625f, 0.875f}, {0.125f, 0.625f}};
    vec sum = {0, 0, 0};
    for (int i = 0; i < 4; i++) {
        const float lon = 2 * PI * (((float)x + grid[i][0]) / (float)width - 0.5f);
        const float lat = PI / 2 - 2 * PI * ((float)y + grid[i][1]) / (float)width;
        const float across = 0.014f * (grid[i][0] + 0.25f * hash(x, y) - 0.625f);
        const vec dir = {cosf(lat) * sinf(lon), sinf(lat), -cosf(lat) * cosf(lon)};
        const vec spot = {-0.52f * across, 0.01f * (grid[i][1] - 0.5f), 0.85f * across};
        sum = add(sum, scale(radiance((vec){0, 1.7f, 0}, dir, spot), 0.25f));
    }
    int exponent = 0;
    frexpf(fmaxf(fmaxf(sum.x, sum.y), fmaxf(sum.z, 1e-6f)), &exponent);
    sum = scale(sum, ldexpf(255.99f, -exponent));
    coded[0] = (unsigned char)sum.x, coded[1] = (unsigned char)sum.y,
    coded[2] = (unsigned char)sum.z;
    coded[3] = (unsigned char)(exponent + 128);
}

int main(int count, char **arguments) {
    const int width = count == 2 ? atoi(arguments[1]) / 2 * 2 : 0, height = width / 2;
    const size_t pixels = (size_t)width * (size_t)height;
    unsigned char *picture =
        width >= 64 && width <= 32768 && raise_mountains(width) ? malloc(4 * pixels) : NULL;
    if (!picture) {
        fputs("usage: render WIDTH, from 64 to as much as memory holds\n", stderr);
        return 2;
    }
    for (int i = 0; i < COLUMNS; i++) {
        const float lon = 2 * PI * ((float)i + 0.5f) / COLUMNS;
        columns[i] = (vec){ring * sinf(lon), 0, -ring * cosf(lon)};
    }
    for (int i = 0; i < BALLS; i++) {
        const float lon = 2 * PI * ((float)i + 0.4f) / BALLS;
        balls[i] = (vec){ball_ring * sinf(lon), ball_height, -ball_ring * cosf(lon)};
    }
#pragma omp parallel for schedule(dynamic, 4)
    for (int y = 0; y < height; y++)
        for (int x = 0; x < width; x++)
            draw_pixel(x, y, width, picture + 4 * ((size_t)y * (size_t)width + (size_t)x));
    printf("#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y %d +X %d\n", height, width);
    const bool written = fwrite(picture, 4, pixels, stdout) == pixels && fflush(stdout) == 0;
    free(picture);
    return !written;
}
