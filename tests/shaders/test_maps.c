/* The shaders' maps, read back as floats, against the reference points and the C library. */
#include <math.h>
#include <string.h>

#include "projection/sphere.h"
#include "shaders/probe.h"
#include "support/check.h"
#include "support/compare.h"
#include "support/reference.h"

/* Both are 1e-6: a texture's side is 2 map units. */
static const double dir_tolerance = 1e-6, uv_tolerance = 0.5e-6;

static query queries[QUERIES];
static answers actual, expected;

static void assert_answers(double tolerance, const char *name) {
    probe_run(queries, &actual);
    const qx_image got = answers_image(&actual), wanted = answers_image(&expected);
    assert_pictures_match(&got, &wanted, tolerance, "shader-%s", name);
}

static void expect(size_t index, const double *values, int count) {
    for (int c = 0; c < 4; c++)
        expected.at[index][c] = c < count ? (float)values[c] : 0;
}

static void ask_forward(const reference_point *points, size_t count) {
    for (size_t i = 0; i < QUERIES; i++) {
        set_query(&queries[i], CALL_DIR_TO_UV, points[i % count].dir);
        expect(i, points[i % count].uv, 2);
    }
}

static void ask_inverse(const reference_point *points, size_t count) {
    for (size_t i = 0; i < QUERIES; i++) {
        const reference_point *point = &points[i % count];
        set_query(&queries[i], CALL_UV_TO_DIR, (double[]){point->uv[0], point->uv[1], 0});
        expect(i, point->dir, 3);
    }
}

static void expect_the_mirror(void (*mirror)(const float *, float *)) {
    memset(&expected, 0, sizeof expected);
    for (size_t i = 0; i < QUERIES; i++)
        mirror(queries[i].point, expected.at[i]);
}

/* The map slips along DE, where x = m z, and rounding may choose either side. */
static bool is_on_slip(const float dir[3]) {
    const double level = fmaxf(fabsf(dir[0]), fabsf(dir[2]));
    return fabs(level - (1 - sqrt(0.5)) * fabsf(dir[1])) < 1e-6 * level;
}

TEST(reference_points_match) {
    reference_point points[MAX_REFERENCE_POINTS];
    const size_t count = read_reference_points("quincunx", points);
    probe_use(NULL);
    ask_forward(points, count);
    assert_answers(uv_tolerance, "reference-forward");
    ask_inverse(points, count);
    assert_answers(dir_tolerance, "reference-inverse");
}

TEST(collignons_reference_points_match) {
    reference_point points[MAX_REFERENCE_POINTS];
    size_t count = read_reference_points("collignon", points);
    points[count++] = (reference_point){.dir = {0, 1, 0}, .uv = {0.5, 0.5}};
    points[count++] = (reference_point){.dir = {0, -1, 0}, .uv = {1, 0}};
    points[count++] = (reference_point){.dir = {0, 0, -1}, .uv = {0.5, 1}};
    points[count++] = (reference_point){.dir = {sqrt(0.5), 0, sqrt(0.5)}, .uv = {0.75, 0.25}};
    probe_use("call == 1 ? vec4(qx_collignon_dir_to_uv(point.xyz), 0.0, 0.0)"
              "          : vec4(qx_collignon_uv_to_dir(point.xy), 0.0)");
    ask_forward(points, count);
    assert_answers(uv_tolerance, "collignon-forward");
    ask_inverse(points, count);
    assert_answers(dir_tolerance, "collignon-inverse");
}

TEST(landmarks_are_exact_for_either_zero) {
    const double d = 0.15621288375327832, k = cos(3 * QX_PI / 8) / sqrt(2), z = sin(3 * QX_PI / 8);
    const reference_point landmarks[] = {{.dir = {0, 1, 0}, .uv = {0.5, 0.5}},
                                         {.dir = {0, -1, 0}, .uv = {1, 0}},
                                         {.dir = {0, 0, -1}, .uv = {0.5, 1}},
                                         {.dir = {0, 0, 1}, .uv = {0.5, 0}},
                                         {.dir = {1, 0, 0}, .uv = {1, 0.5}},
                                         {.dir = {-1, 0, 0}, .uv = {0, 0.5}},
                                         {.dir = {sqrt(0.5), 0, -sqrt(0.5)}, .uv = {0.75, 0.75}},
                                         {.dir = {-sqrt(0.5), 0, sqrt(0.5)}, .uv = {0.25, 0.25}},
                                         {.dir = {k, z, -k}, .uv = {0.5 + d / 2, 0.5 + d / 2}},
                                         {.dir = {-k, -z, k}, .uv = {d / 2, d / 2}}};
    probe_use(NULL);
    ask_forward(landmarks, COUNT_OF(landmarks));
    for (size_t i = 0; i < QUERIES; i++)
        for (int axis = 0; axis < 3; axis++)
            if (queries[i].point[axis] == 0 && i / COUNT_OF(landmarks) >> axis & 1)
                queries[i].point[axis] = -0.0f;
    assert_answers(uv_tolerance, "landmarks-forward");
    ask_inverse(landmarks, COUNT_OF(landmarks));
    assert_answers(dir_tolerance, "landmarks-inverse");
}

TEST(directions_of_any_length_follow_the_mirror) {
    uint64_t seed = 1;
    probe_use(NULL);
    for (int power = -28; power <= 28; power += 2) {
        for (size_t i = 0; i < QUERIES; i++) {
            do {
                double dir[3];
                random_direction(&seed, dir);
                const double length = pow(10, power);
                set_query(&queries[i], CALL_DIR_TO_UV,
                          (double[]){dir[0] * length, dir[1] * length, dir[2] * length});
            } while (is_on_slip(queries[i].point));
        }
        expect_the_mirror(qx_dir_to_uvf);
        assert_answers(uv_tolerance, "mirror-forward");
    }
}

/* Every mix of signed zeros, ties, tiny values and the dividing point's slope. */
TEST(awkward_directions_follow_the_mirror) {
    const double sizes[] = {0, 1e-25, 1e-9, 1e-4, 1 - sqrt(0.5), 0.5, 1 - 1e-7, 1};
    for (size_t i = 0; i < QUERIES; i++) {
        const size_t picks[3] = {i % 16, i / 16 % 16, i / 256};
        double dir[3];
        for (int axis = 0; axis < 3; axis++)
            dir[axis] = sizes[picks[axis] / 2] * (picks[axis] % 2 ? -1 : 1);
        set_query(&queries[i], CALL_DIR_TO_UV, dir);
    }
    expect_the_mirror(qx_dir_to_uvf);
    probe_use(NULL);
    probe_run(queries, &actual);
    for (size_t i = 0; i < QUERIES; i++) {
        const float *dir = queries[i].point;
        const bool zero = dir[0] == 0 && dir[1] == 0 && dir[2] == 0;
        for (int c = 0; c < 2 && (zero || is_on_slip(dir)); c++) {
            assert_near(actual.at[i][c], zero ? 0.5 : expected.at[i][c], zero ? 0.5 : 2.05e-4 / 2);
            expected.at[i][c] = actual.at[i][c];
        }
    }
    assert_answers(uv_tolerance, "awkward-forward");
}

/* Steps of 1 / 32 hit every corner, axis and diagonal; the others hit none. */
TEST(the_tiled_plane_follows_the_mirror) {
    const double grids[][2] = {{-0.5, 1 / 32.0}, {0.00317, 0.01581}, {-3, 0.125}, {-2.7183, 0.097}};
    probe_use(NULL);
    for (size_t g = 0; g < COUNT_OF(grids); g++) {
        for (int inverse = 0; inverse < 2; inverse++) {
            for (int i = 0; i < QUERIES; i++) {
                const int column = i % GRID, row = i / GRID;
                const double start = grids[g][0], step = grids[g][1];
                set_query(&queries[i], inverse ? CALL_UV_TO_DIR : CALL_WRAP_UV,
                          (double[]){start + step * column, start + step * row, 0});
            }
            expect_the_mirror(inverse ? qx_uv_to_dirf : qx_wrap_uvf);
            assert_answers(inverse ? dir_tolerance : 0, inverse ? "mirror-inverse" : "mirror-wrap");
        }
    }
}

TEST(texels_add_up_to_the_sphere) {
    probe_use(NULL);
    for (int i = 0; i < QUERIES; i++)
        set_query(&queries[i], CALL_SOLID_ANGLE, (double[]){1 + 7 * i, 0, 0});
    probe_run(queries, &actual);
    for (int i = 0; i < QUERIES; i++)
        assert_near(actual.at[i][0] * pow(1 + 7 * i, 2) / (4 * QX_PI), 1, 1e-6);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reference_points_match),
        cmocka_unit_test(collignons_reference_points_match),
        cmocka_unit_test(landmarks_are_exact_for_either_zero),
        cmocka_unit_test(directions_of_any_length_follow_the_mirror),
        cmocka_unit_test(awkward_directions_follow_the_mirror),
        cmocka_unit_test(the_tiled_plane_follows_the_mirror),
        cmocka_unit_test(texels_add_up_to_the_sphere),
    };
    return cmocka_run_group_tests(tests, probe_open, probe_close);
}
