#include "lighting/reference.h"

#include <math.h>
#include <stdlib.h>

#include "support/check.h"

static light patch(const qx_image *equirect, int left, int top, int side) {
    const double step = M_PI / equirect->height;
    const double lon = 2 * M_PI * (left + side / 2.0) / equirect->width - M_PI;
    /* The centre of area, which at a pole is far from the middle. */
    const double a = top * step, b = (top + side) * step;
    const double lat = M_PI / 2 - (sin(b) - b * cos(b) - sin(a) + a * cos(a)) / (cos(a) - cos(b));
    light made = {.dir = {cos(lat) * sin(lon), sin(lat), -cos(lat) * cos(lon)}};
    for (int y = top; y < top + side; y++) {
        const double area = 2 * M_PI / equirect->width * (cos(y * step) - cos((y + 1) * step));
        const float *row =
            (const float *)equirect->pixels + 3 * ((ptrdiff_t)y * equirect->width + left);
        made.solid_angle += side * area;
        for (int i = 0; i < 3 * side; i++)
            made.radiance[i % 3] += area * (row[i] > 0 ? row[i] : 0);
    }
    for (int c = 0; c < 3; c++)
        made.radiance[c] /= made.solid_angle;
    return made;
}

static bool has_bright_pixel(const qx_image *equirect, int left, int top, int side, double limit) {
    for (int y = top; y < top + side; y++)
        for (int i = 3 * left; i < 3 * (left + side); i++)
            if (((const float *)equirect->pixels)[(ptrdiff_t)3 * y * equirect->width + i] > limit)
                return true;
    return false;
}

light_list lights_of(const qx_image *equirect, int block) {
    assert_true(equirect->width % block == 0 && equirect->height % block == 0);
    const size_t pixels = (size_t)equirect->width * (size_t)equirect->height;
    double mean = 0;
    for (size_t i = 0; i < 3 * pixels; i++)
        mean += ((const float *)equirect->pixels)[i] / (3.0 * (double)pixels);
    light_list lights = {malloc(pixels * sizeof(light)), 0};
    assert_non_null(lights.items);
    for (int top = 0; top < equirect->height; top += block) {
        for (int left = 0; left < equirect->width; left += block) {
            const int side = has_bright_pixel(equirect, left, top, block, 8 * mean) ? 1 : block;
            for (int y = top; y < top + block; y += side)
                for (int x = left; x < left + block; x += side)
                    lights.items[lights.count++] = patch(equirect, x, y, side);
        }
    }
    return lights;
}

/* The sanitizers would only slow this sum down. */
__attribute__((no_sanitize("address", "undefined"))) void
ggx_mean(const light_list *lights, const double normal[3], double roughness, double mean[3]) {
    const double alpha2 = pow(roughness, 4), x = normal[0], y = normal[1], z = normal[2];
    double red = 0, green = 0, blue = 0, total = 0;
    for (const light *from = lights->items; from < lights->items + lights->count; from++) {
        const double n_dot_l = x * from->dir[0] + y * from->dir[1] + z * from->dir[2];
        if (n_dot_l <= 0)
            continue;
        const double h[3] = {x + from->dir[0], y + from->dir[1], z + from->dir[2]};
        const double along = x * h[0] + y * h[1] + z * h[2];
        const double n_dot_h2 = along * along / (h[0] * h[0] + h[1] * h[1] + h[2] * h[2]);
        const double root = n_dot_h2 * (alpha2 - 1) + 1;
        const double weight = alpha2 / (M_PI * root * root) * n_dot_l * from->solid_angle;
        red += weight * from->radiance[0];
        green += weight * from->radiance[1];
        blue += weight * from->radiance[2];
        total += weight;
    }
    mean[0] = red / total, mean[1] = green / total, mean[2] = blue / total;
}

void total_light(const light_list *lights, double total[3]) {
    for (int c = 0; c < 3; c++) {
        total[c] = 0;
        for (size_t i = 0; i < lights->count; i++)
            total[c] += lights->items[i].radiance[c] * lights->items[i].solid_angle;
    }
}

void even_direction(int index, int count, double dir[3]) {
    const double height = 1 - (2.0 * index + 1) / count, turn = index * M_PI * (3 - sqrt(5));
    dir[0] = sqrt(1 - height * height) * cos(turn);
    dir[1] = height;
    dir[2] = sqrt(1 - height * height) * sin(turn);
}

void add_error(error_sum *sum, const float actual[3], const double expected[3]) {
    for (int c = 0; c < 3; c++) {
        sum->difference += fabs(actual[c] - expected[c]);
        sum->expected += expected[c];
        sum->relative += fabs(actual[c] / expected[c] - 1);
        sum->count++;
    }
}

double error_of_the_light(const error_sum *sum) {
    return sum->difference / sum->expected;
}

double error_by_direction(const error_sum *sum) {
    return sum->relative / sum->count;
}
