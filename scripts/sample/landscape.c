/* A ring of mountains round a lake, under an afternoon sky. */
#include <stdlib.h>

#include "world.h"

static const float steepest = 0.42f; /* the rise of the highest row of the table, over its run */

static struct summit_table {
    int columns, rows;
    vec *light; /* a negative red is sky */
} table;

float noise(float x, float y) {
    const float left = floorf(x), top = floorf(y), u = ramp(0, 1, x - left),
                v = ramp(0, 1, y - top);
    const int i = (int)left, j = (int)top;
    return (hash(i, j) * (1 - u) + hash(i + 1, j) * u) * (1 - v) +
           (hash(i, j + 1) * (1 - u) + hash(i + 1, j + 1) * u) * v;
}

/* Each octave is turned against the last, which hides the grid. */
static void next_octave(float *x, float *y) {
    const float turned = 1.6f * *x - 1.2f * *y + 7.3f;
    *y = 1.2f * *x + 1.6f * *y + 1.9f;
    *x = turned;
}

float fractal(float x, float y, int octaves) {
    float sum = 0, total = 0, weight = 1;
    for (int i = 0; i < octaves; i++, weight *= 0.55f, next_octave(&x, &y)) {
        sum += weight * noise(x, y);
        total += weight;
    }
    return sum / total;
}

/* Ridges, which are rougher the higher they are. */
static float ground(float x, float z, int octaves) {
    const float distance = hypotf(x, z);
    float sum = 0, weight = 1, rough = 1;
    x = x / 2300 + 11.4f, z = z / 2300 + 3.2f;
    for (int i = 0; i < octaves; i++, weight *= 0.5f, next_octave(&x, &z)) {
        const float ridge = 1 - fabsf(2 * noise(x, z) - 1);
        sum += weight * rough * ridge * ridge;
        rough = 0.45f + 0.55f * ridge * ridge;
    }
    return sum * (90 * ramp(500, 1500, distance) + 900 * ramp(1200, 5200, distance)) - 35;
}

static vec clear_sky(vec dir) {
    const float height = fabsf(dir.y), toward = 0.5f + 0.5f * dot(dir, sun);
    const vec blue =
        mix((vec){0.17f, 0.38f, 0.78f}, (vec){0.035f, 0.14f, 0.5f}, ramp(0, 0.9f, height));
    const vec hazy = mix(blue, (vec){0.78f, 0.78f, 0.8f}, expf(-6.5f * height));
    return add(hazy,
               scale((vec){1, 0.78f, 0.48f}, 0.22f * powf(toward, 14) + 0.9f * powf(toward, 400)));
}

static vec slope_light(vec at) {
    const float distance = hypotf(at.x, at.z), step = distance / 1500;
    const vec normal = unit(
        (vec){at.y - ground(at.x + step, at.z, 11), step, at.y - ground(at.x, at.z + step, 11)});
    const float patches = fractal(at.x / 90, at.z / 90, 4), trees = noise(at.x / 5, at.z / 5);
    const float bands = fractal(at.x / 300, at.y / 14, 3);
    vec paint = mix((vec){0.1f, 0.09f, 0.085f}, (vec){0.3f, 0.25f, 0.2f}, bands);
    const vec green = mix(scale((vec){0.02f, 0.055f, 0.02f}, 0.3f + 1.5f * trees),
                          (vec){0.14f, 0.19f, 0.04f}, ramp(0.5f, 0.6f, patches));
    paint = mix(paint, green,
                ramp(520, 330, at.y + 300 * (patches - 0.5f)) * ramp(0.5f, 0.68f, normal.y));
    paint = mix(paint, (vec){0.72f, 0.74f, 0.78f},
                ramp(640, 720, at.y + 500 * (patches - 0.5f)) * ramp(0.56f, 0.66f, normal.y));
    float lit = fmaxf(dot(normal, sun), 0), reach = 40;
    for (int i = 0; i < 13 && lit > 0; i++, reach *= 1.4f) {
        const vec ahead = add(at, scale(sun, reach));
        lit *= ramp(-0.03f, 0.03f, (ahead.y + 12 - ground(ahead.x, ahead.z, 5)) / reach);
    }
    const vec light =
        add(scale(sunlight, lit), scale((vec){0.2f, 0.3f, 0.5f}, 0.6f + 0.4f * normal.y));
    return mix((vec){0.3f, 0.43f, 0.66f}, times(paint, light), expf(-distance / 15000));
}

/* Going outward, each step shows in the rows that nearer ground has not filled. */
static void raise_column(int column) {
    const float lon = 2 * PI * (((float)column + 0.5f) / (float)table.columns - 0.5f);
    vec *cells = table.light + (size_t)column * (size_t)table.rows;
    float near = 500, near_top = -1;
    int row = 0;
    for (int step = 0; step < 1900; step++) {
        const float far = near * 1.0016f;
        const float top =
            ground(far * sinf(lon), -far * cosf(lon), 9) / far / steepest * (float)table.rows;
        for (; row < table.rows && (float)row < top; row++) {
            const float distance = near + (far - near) * ((float)row - near_top) / (top - near_top);
            const float x = distance * sinf(lon), z = -distance * cosf(lon);
            cells[row] = slope_light((vec){x, ground(x, z, 11), z});
        }
        near = far, near_top = top;
    }
    for (; row < table.rows; row++)
        cells[row].x = -1;
}

int raise_mountains(int width) {
    table.columns = 2 * width;
    table.rows = (int)(steepest * (float)width / PI);
    table.light = calloc((size_t)table.columns * (size_t)table.rows, sizeof *table.light);
    if (!table.light)
        return 0;
#pragma omp parallel for schedule(dynamic, 16)
    for (int column = 0; column < table.columns; column++)
        raise_column(column);
    return 1;
}

vec far_light(vec dir) {
    const float rise = fabsf(dir.y) / hypotf(dir.x, dir.z);
    if (rise < 0.999f * steepest) {
        const int column = (int)((atan2f(dir.x, -dir.z) / (2 * PI) + 0.5f) * (float)table.columns);
        const vec seen = table.light[(size_t)(column % table.columns) * (size_t)table.rows +
                                     (size_t)(rise / steepest * (float)table.rows)];
        if (seen.x >= 0)
            return seen;
    }
    /* A cloud is brighter where it thins toward the sun. */
    const float reach = 1.9f / (fabsf(dir.y) + 0.12f), x = dir.x * reach + 5, z = dir.z * reach + 2;
    const float depth = fractal(x, z, 9),
                cover = ramp(0.53f, 0.66f, depth) * ramp(0.03f, 0.2f, rise);
    const vec sky =
        add(clear_sky(dir), scale(sunlight, 20 * ramp(0.99988f, 0.99994f, dot(dir, sun))));
    if (cover == 0)
        return sky;
    const float lit = ramp(-0.1f, 0.07f, depth - fractal(x + 0.14f * sun.x, z + 0.14f * sun.z, 5));
    return mix(sky, mix((vec){0.52f, 0.56f, 0.68f}, (vec){1.08f, 1, 0.9f}, lit), cover);
}
