/* Times the batch maps and the paper's equations, on one thread. Prints the instruction set, and
 * then a line of "NAME NANOSECONDS" a point for each. */
#include <stdio.h>

#include "projection/isa.h"
#include "projection/paper.h"
#include "projection/sphere.h"
#include "quincunx.h"
#include "stopwatch.h"
#include "support/check.h"

enum {
    POINTS = 4096,
    ROUNDS = 201
};

/* The same points in each form. The paper gets its own, angles and map units, at no charge. */
static struct {
    double angles[POINTS][2], maps[POINTS][2], dirs[3 * POINTS], uvs[2 * POINTS], out[3 * POINTS];
    float float_dirs[3 * POINTS], float_uvs[2 * POINTS], float_out[3 * POINTS];
} points;

static void make_points(void) {
    uint64_t seed = 1;
    for (size_t i = 0; i < POINTS; i++) {
        double *dir = points.dirs + 3 * i, *uv = points.uvs + 2 * i, lon, lat;
        random_direction(&seed, dir);
        qx_dir_to_uv(dir, uv);
        qx_dir_to_lon_lat(dir, &lon, &lat);
        points.angles[i][0] = lon * QX_RADIANS_PER_DEGREE;
        points.angles[i][1] = lat * QX_RADIANS_PER_DEGREE;
        points.maps[i][0] = 2 * uv[0] - 1;
        points.maps[i][1] = 1 - 2 * uv[1];
    }
    for (size_t i = 0; i < COUNT_OF(points.dirs); i++)
        points.float_dirs[i] = (float)points.dirs[i];
    for (size_t i = 0; i < COUNT_OF(points.uvs); i++)
        points.float_uvs[i] = (float)points.uvs[i];
}

static void forward_paper(void) {
    for (size_t i = 0; i < POINTS; i++)
        paper_forward(points.angles[i][0], points.angles[i][1], points.out, points.out + 1);
}

static void inverse_paper(void) {
    for (size_t i = 0; i < POINTS; i++)
        paper_inverse(points.maps[i][0], points.maps[i][1], points.out, points.out + 1);
}

static void forward_double(void) {
    qx_dir_to_uv_batch(points.dirs, points.out, POINTS);
}

static void inverse_double(void) {
    qx_uv_to_dir_batch(points.uvs, points.out, POINTS);
}

static void forward_float(void) {
    qx_dir_to_uv_batchf(points.float_dirs, points.float_out, POINTS);
}

static void inverse_float(void) {
    qx_uv_to_dir_batchf(points.float_uvs, points.float_out, POINTS);
}

int main(void) {
    static const struct {
        const char *name;
        void (*run)(void);
    } all[] = {{"forward_paper", forward_paper},   {"inverse_paper", inverse_paper},
               {"forward_double", forward_double}, {"inverse_double", inverse_double},
               {"forward_float", forward_float},   {"inverse_float", inverse_float}};
    double seconds[COUNT_OF(all)][ROUNDS];
    make_points();
    for (int round = 0; round < ROUNDS; round++) {
        for (size_t i = 0; i < COUNT_OF(all); i++) {
            const double start = seconds_now();
            all[i].run();
            seconds[i][round] = seconds_now() - start;
        }
    }
    printf("%s\n", qx_isa_name(qx_best_isa()));
    for (size_t i = 0; i < COUNT_OF(all); i++)
        printf("%s %g\n", all[i].name, 1e9 * median(seconds[i], ROUNDS) / POINTS);
    return 0;
}
