/* The maps against answers from outside, and at the points where other implementations fail. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "projection/isa.h"
#include "projection/paper.h"
#include "projection/sphere.h"
#include "quincunx.h"
#include "support/check.h"
#include "support/reference.h"

static void float_forward(const double dir[3], double uv[2]) {
    float out[2];
    qx_dir_to_uvf((float[]){(float)dir[0], (float)dir[1], (float)dir[2]}, out);
    uv[0] = out[0], uv[1] = out[1];
}

static void float_inverse(const double uv[2], double dir[3]) {
    float out[3];
    qx_uv_to_dirf((float[]){(float)uv[0], (float)uv[1]}, out);
    dir[0] = out[0], dir[1] = out[1], dir[2] = out[2];
}

static const struct precision {
    void (*forward)(const double dir[3], double uv[2]);
    void (*inverse)(const double uv[2], double dir[3]);
    double tolerance;
} precisions[] = {{qx_dir_to_uv, qx_uv_to_dir, 1e-12}, {float_forward, float_inverse, 1e-6}};

/* The map slips by up to 2.05e-4 along DE, where x = m z, and float cannot tell the sides apart. */
static bool is_on_slip(const double dir[3]) {
    return fabs(fmax(fabs(dir[0]), fabs(dir[2])) - (1 - sqrt(0.5)) * fabs(dir[1])) < 1e-7;
}

TEST(reference_points_match) {
    reference_point points[MAX_REFERENCE_POINTS];
    const size_t count = read_reference_points("quincunx", points);
    for (const struct precision *p = precisions; p < precisions + 2; p++) {
        for (const reference_point *point = points; point < points + count; point++) {
            double uv[2], dir[3];
            p->forward(point->dir, uv);
            assert_near(2 * uv[0] - 1, point->x, p->tolerance);
            assert_near(1 - 2 * uv[1], point->y, p->tolerance);
            p->inverse(point->uv, dir);
            assert_at_most(distance3(dir, point->dir), p->tolerance);
        }
    }
}

TEST(the_papers_equations_agree) {
    uint64_t seed = 1;
    int close = 0;
    for (int i = 0; i < 20000; i++) {
        double dir[3], uv[2], lon, lat, x, y, back[3];
        random_direction(&seed, dir);
        qx_dir_to_lon_lat(dir, &lon, &lat);
        qx_dir_to_uv(dir, uv);
        paper_forward(lon * QX_RADIANS_PER_DEGREE, lat * QX_RADIANS_PER_DEGREE, &x, &y);
        const double forward_error = hypot(2 * uv[0] - 1 - x, 1 - 2 * uv[1] - y);

        paper_inverse(2 * uv[0] - 1, 1 - 2 * uv[1], &lon, &lat);
        qx_lon_lat_to_dir(lon / QX_RADIANS_PER_DEGREE, lat / QX_RADIANS_PER_DEGREE, back);
        qx_uv_to_dir(uv, dir);
        /* The paper's arccosines keep only half their digits beside a triangle's edge. */
        assert_at_most(forward_error, 1e-8);
        assert_at_most(distance3(dir, back), 1e-8);
        close += forward_error < 1e-12 && distance3(dir, back) < 1e-12;
    }
    assert_true(close > 19000);
}

TEST(landmarks_are_exact) {
    const double d = 0.15621288375327832, k = cos(3 * QX_PI / 8) / sqrt(2), z = sin(3 * QX_PI / 8);
    const double landmarks[][5] = {{0, 1, 0, 0.5, 0.5},      {0, 0, -1, 0.5, 1},
                                   {1, 0, 0, 1, 0.5},        {0, 0, 1, 0.5, 0},
                                   {-1, 0, 0, 0, 0.5},       {1, 0, -1, 0.75, 0.75},
                                   {-1, 0, 1, 0.25, 0.25},   {1, 0, 1, 0.75, 0.25},
                                   {-1, 0, -1, 0.25, 0.75},  {k, z, -k, 0.5 + d / 2, 0.5 + d / 2},
                                   {-k, -z, k, d / 2, d / 2}};
    for (const struct precision *p = precisions; p < precisions + 2; p++) {
        for (size_t i = 0; i < COUNT_OF(landmarks); i++) {
            for (int signs = 0; signs < 8; signs++) { /* of the zeros */
                double dir[3], uv[2];
                for (int axis = 0; axis < 3; axis++)
                    dir[axis] = landmarks[i][axis] != 0 ? landmarks[i][axis]
                                : signs >> axis & 1     ? -0.0
                                                        : 0.0;
                p->forward(dir, uv);
                assert_near(uv[0], landmarks[i][3], p->tolerance);
                assert_near(uv[1], landmarks[i][4], p->tolerance);
            }
        }
    }
}

TEST(the_nadir_is_at_the_corners) {
    for (const struct precision *p = precisions; p < precisions + 2; p++) {
        for (int i = 0; i < 4; i++) {
            double uv[2], dir[3];
            p->forward((double[]){i & 1 ? -0.0 : 0.0, -1, i & 2 ? -0.0 : 0.0}, uv);
            assert_near(fabs(uv[0] - 0.5), 0.5, 0);
            assert_near(fabs(uv[1] - 0.5), 0.5, 0);
            p->inverse((double[]){i & 1, i >> 1}, dir);
            assert_near(distance3(dir, (double[]){0, -1, 0}), 0, 0);
        }
    }
}

/* Every mix of zeros, ties, tiny values and the dividing point's slope must come back to itself. */
TEST(awkward_directions_survive_the_round_trip) {
    const double sizes[] = {0, 1e-40, 1e-25, 1e-9, 1 - sqrt(0.5), 0.5, 1 - 1e-7, 1};
    const size_t n = 2 * COUNT_OF(sizes);
    for (const struct precision *p = precisions; p < precisions + 2; p++) {
        for (size_t i = 0; i < n * n * n; i++) {
            const size_t picks[3] = {i % n, i / n % n, i / n / n};
            double dir[3], uv[2], back[3];
            for (int axis = 0; axis < 3; axis++)
                dir[axis] = sizes[picks[axis] / 2] * (picks[axis] % 2 ? -1 : 1);
            p->forward(dir, uv);
            assert_true(uv[0] >= 0 && uv[0] <= 1 && uv[1] >= 0 && uv[1] <= 1);
            const double length = distance3(dir, (double[]){0, 0, 0});
            if (length < 1e-30)
                continue;
            for (int axis = 0; axis < 3; axis++)
                dir[axis] /= length;
            p->inverse(uv, back);
            assert_at_most(distance3(dir, back), is_on_slip(dir) ? 4e-4 : p->tolerance);
        }
    }
}

TEST(length_does_not_matter) {
    const double dir[3] = {0.3, -0.5, 0.8}, scales[] = {1e-300, 1e-35, 7, 1e35, 1e300};
    double expected[2], uv[2];
    qx_dir_to_uv(dir, expected);
    for (size_t i = 0; i < COUNT_OF(scales); i++) {
        const double s = scales[i];
        for (int p = 0; p < (s > 1e-36 && s < 1e36 ? 2 : 1); p++) {
            precisions[p].forward((double[]){dir[0] * s, dir[1] * s, dir[2] * s}, uv);
            assert_near(uv[0], expected[0], precisions[p].tolerance);
            assert_near(uv[1], expected[1], precisions[p].tolerance);
        }
    }
}

TEST(float_follows_double_everywhere) {
    uint64_t seed = 2;
    for (int i = 0; i < 200000; i++) {
        double dir[3], uv[2], rough_uv[2], rough_dir[3];
        random_direction(&seed, dir);
        if (is_on_slip(dir))
            continue;
        qx_dir_to_uv(dir, uv);
        float_forward(dir, rough_uv);
        assert_at_most(2 * hypot(rough_uv[0] - uv[0], rough_uv[1] - uv[1]), 1e-6);
        float_inverse(uv, rough_dir);
        assert_at_most(distance3(rough_dir, dir), 1e-6);
    }
}

/* Every count up to a few vectors, in buffers of the exact size so that a stray access shows. */
#define CHECK_BATCH(type, single, batch, in_size, out_size)                                        \
    for (size_t count = 1; count < 70; count++) {                                                  \
        typedef type number;                                                                       \
        number *in = calloc(count, (in_size) * sizeof *in);                                        \
        number *out = calloc(count, (out_size) * sizeof *out);                                     \
        for (size_t i = 0; i < count * (in_size); i++)                                             \
            in[i] = (number)(6 * random_unit(&seed) - 3);                                          \
        batch(in, out, count);                                                                     \
        for (size_t i = 0; i < count; i++) {                                                       \
            number expected[3];                                                                    \
            single(in + i * (in_size), expected);                                                  \
            assert_memory_equal(out + i * (out_size), expected, (out_size) * sizeof *out);         \
        }                                                                                          \
        free(in);                                                                                  \
        free(out);                                                                                 \
    }

TEST(batches_equal_single_points_on_every_instruction_set) {
    uint64_t seed = 3;
    const qx_isa best = qx_best_isa();
    for (qx_isa isa = QX_ISA_PORTABLE; isa <= best; isa++) {
        setenv("QUINCUNX_ISA", qx_isa_name(isa), 1);
        assert_int_equal(qx_best_isa(), isa);
        CHECK_BATCH(double, qx_dir_to_uv, qx_dir_to_uv_batch, 3, 2)
        CHECK_BATCH(double, qx_uv_to_dir, qx_uv_to_dir_batch, 2, 3)
        CHECK_BATCH(double, qx_wrap_uv, qx_wrap_uv_batch, 2, 2)
        CHECK_BATCH(float, qx_dir_to_uvf, qx_dir_to_uv_batchf, 3, 2)
        CHECK_BATCH(float, qx_uv_to_dirf, qx_uv_to_dir_batchf, 2, 3)
        CHECK_BATCH(float, qx_wrap_uvf, qx_wrap_uv_batchf, 2, 2)
        qx_dir_to_uv_batch(NULL, NULL, 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reference_points_match),
        cmocka_unit_test(the_papers_equations_agree),
        cmocka_unit_test(landmarks_are_exact),
        cmocka_unit_test(the_nadir_is_at_the_corners),
        cmocka_unit_test(awkward_directions_survive_the_round_trip),
        cmocka_unit_test(length_does_not_matter),
        cmocka_unit_test(float_follows_double_everywhere),
        cmocka_unit_test(batches_equal_single_points_on_every_instruction_set),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
