/* What must hold at every point, tried at seeded random ones. */
#include <math.h>

#include "projection/sphere.h"
#include "quincunx.h"
#include "support/check.h"

enum {
    TRIALS = 50000
};

TEST(both_round_trips_return) {
    uint64_t seed = 10;
    for (int i = 0; i < TRIALS; i++) {
        double dir[3], uv[2], back[3];
        random_direction(&seed, dir);
        qx_dir_to_uv(dir, uv);
        qx_uv_to_dir(uv, back);
        assert_at_most(distance3(dir, back), 1e-14);

        const double start[2] = {random_unit(&seed), random_unit(&seed)};
        qx_uv_to_dir(start, dir);
        assert_near(distance3(dir, (double[]){0, 0, 0}), 1, 1e-15);
        qx_dir_to_uv(dir, uv);
        assert_at_most(hypot(uv[0] - start[0], uv[1] - start[1]), 1e-14);
    }
}

/* The triple product is signed, so this also shows that no part of the map is mirrored. */
TEST(every_patch_covers_the_same_solid_angle) {
    uint64_t seed = 11;
    const double h = 1e-8;
    for (int i = 0; i < TRIALS; i++) {
        const double u = random_unit(&seed), v = random_unit(&seed);
        double at[3], left[3], right[3], top[3], bottom[3], triple = 0;
        qx_uv_to_dir((double[]){u, v}, at);
        qx_uv_to_dir((double[]){u - h / 2, v}, left);
        qx_uv_to_dir((double[]){u + h / 2, v}, right);
        qx_uv_to_dir((double[]){u, v - h / 2}, top);
        qx_uv_to_dir((double[]){u, v + h / 2}, bottom);
        for (int k = 0; k < 3; k++) {
            const int m = (k + 1) % 3, n = (k + 2) % 3;
            triple += at[k] * ((right[m] - left[m]) * (bottom[n] - top[n]) -
                               (right[n] - left[n]) * (bottom[m] - top[m]));
        }
        assert_near(triple / (h * h) / (4 * QX_PI), 1, 1e-5);
    }
}

TEST(the_spheres_mirrors_are_the_squares) {
    uint64_t seed = 12;
    for (int i = 0; i < TRIALS; i++) {
        double d[3], uv[2], other[2];
        random_direction(&seed, d);
        d[0] = fabs(d[0]), d[2] = -fabs(d[2]); /* the front right quarter: u, v >= 1/2 */
        qx_dir_to_uv(d, uv);
        const double cases[4][5] = {{-d[0], d[1], d[2], 1 - uv[0], uv[1]},
                                    {d[0], d[1], -d[2], uv[0], 1 - uv[1]},
                                    {-d[2], d[1], -d[0], uv[1], uv[0]},
                                    {d[0], -d[1], d[2], 1.5 - uv[1], 1.5 - uv[0]}};
        for (int k = 0; k < 4; k++) {
            qx_dir_to_uv(cases[k], other);
            assert_at_most(hypot(other[0] - cases[k][3], other[1] - cases[k][4]), 1e-15);
        }
    }
}

TEST(the_tiled_plane_is_continuous_across_every_edge) {
    uint64_t seed = 13;
    const double h = 1e-9;
    for (int i = 0; i < TRIALS; i++) {
        const double edge = floor(7 * random_unit(&seed)) - 3, along = 6 * random_unit(&seed) - 3;
        double before[2] = {along, along}, after[2] = {along, along}, a[3], b[3];
        before[i % 2] = edge - h;
        after[i % 2] = edge + h;
        qx_uv_to_dir(before, a);
        qx_uv_to_dir(after, b);
        assert_at_most(distance3(a, b), 2 * h * 6); /* no step stretches by 6 radians a unit */
    }
}

TEST(the_slip_along_de_is_as_documented) {
    const double m = 1 - sqrt(0.5);
    double largest = 0;
    for (int i = 0; i <= 1000; i++) {
        double a[2], b[2];
        qx_dir_to_uv((double[]){m * i / 1000 * (1 - 1e-9), 1, -m - 1e-13}, a);
        qx_dir_to_uv((double[]){m * i / 1000 * (1 - 1e-9), 1, -m + 1e-13}, b);
        largest = fmax(largest, 2 * hypot(a[0] - b[0], a[1] - b[1]));
    }
    assert_near(largest, 2.05e-4, 1e-6);
}

TEST(wrapping_folds_each_edge_about_its_midpoint) {
    const double cases[][4] = {{-0.125, 0.25, 0.125, 0.75},
                               {1.125, 0.25, 0.875, 0.75},
                               {0.25, -0.125, 0.75, 0.125},
                               {0.25, 1.125, 0.75, 0.875},
                               {-0.125, -0.25, 0.875, 0.75},
                               {2.25, -3.625, 0.25, 0.375},
                               {0, 0, 0, 0},
                               {1, 1, 1, 1},
                               {1, 0.25, 1, 0.25},
                               {0.5, 0, 0.5, 0},
                               {1e30, 0.25, 0, 0.25}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        double uv[2];
        float rough[2] = {(float)cases[i][0], (float)cases[i][1]};
        qx_wrap_uv(cases[i], uv);
        qx_wrap_uvf(rough, rough);
        for (int axis = 0; axis < 2; axis++) {
            assert_near(uv[axis], cases[i][2 + axis], 0);
            assert_near(rough[axis], cases[i][2 + axis], 0);
        }
    }
}

TEST(rotations_have_the_documented_signs) {
    double dir[3];
    qx_rotate(qx_rotation_from_angles(90, 0, 0), (double[]){0, 0, -1}, dir);
    assert_near(distance3(dir, (double[]){1, 0, 0}), 0, 0); /* yaw looks right */
    qx_rotate(qx_rotation_from_angles(0, 90, 0), (double[]){0, 0, -1}, dir);
    assert_near(distance3(dir, (double[]){0, 1, 0}), 0, 0); /* pitch looks up */
    qx_rotate(qx_rotation_from_angles(0, 0, 90), (double[]){1, 0, 0}, dir);
    assert_near(distance3(dir, (double[]){0, -1, 0}), 0, 0); /* roll lowers the right side */

    const double cases[][3] = {{30, 20, 10}, {-170, -80, 135}, {40, 90, 0}, {-100, -90, 0}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const qx_rotation turn = qx_rotation_from_angles(cases[i][0], cases[i][1], cases[i][2]);
        double found[3], ahead[3];
        qx_rotation_to_angles(turn, &found[0], &found[1], &found[2]);
        assert_at_most(distance3(found, cases[i]), 1e-12);
        qx_rotate(turn, (double[]){0, 0, -1}, dir);
        qx_lon_lat_to_dir(cases[i][0], cases[i][1], ahead);
        assert_at_most(distance3(dir, ahead), 1e-15);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(both_round_trips_return),
        cmocka_unit_test(every_patch_covers_the_same_solid_angle),
        cmocka_unit_test(the_spheres_mirrors_are_the_squares),
        cmocka_unit_test(the_tiled_plane_is_continuous_across_every_edge),
        cmocka_unit_test(the_slip_along_de_is_as_documented),
        cmocka_unit_test(wrapping_folds_each_edge_about_its_midpoint),
        cmocka_unit_test(rotations_have_the_documented_signs),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
