/* Collignon's and Gringorten's squares. */
#include <math.h>

#include "projection/sphere.h"
#include "projection/squares.h"
#include "quincunx.h"
#include "support/check.h"
#include "support/reference.h"

static const struct rival {
    const char *name;
    void (*forward)(const double dir[3], double uv[2]);
    void (*inverse)(const double uv[2], double dir[3]);
    double reference_error;
} rivals[] = {{"collignon", qx_collignon_dir_to_uv, qx_collignon_uv_to_dir, 1e-12},
              {"gringorten", qx_gringorten_dir_to_uv, qx_gringorten_uv_to_dir, 1e-5}};

TEST(reference_points_match) {
    for (const struct rival *rival = rivals; rival < rivals + 2; rival++) {
        reference_point points[MAX_REFERENCE_POINTS];
        const size_t count = read_reference_points(rival->name, points);
        for (const reference_point *point = points; point < points + count; point++) {
            double uv[2], dir[3];
            rival->forward(point->dir, uv);
            assert_near(2 * uv[0] - 1, point->x, rival->reference_error);
            assert_near(1 - 2 * uv[1], point->y, rival->reference_error);
            rival->inverse(point->uv, dir);
            /* A map unit is at most 3 radians. */
            assert_at_most(distance3(dir, point->dir), 3 * rival->reference_error);
        }
    }
}

/* Components of every magnitude crowd the points toward the poles, the equator and the cuts, where
 * an iteration is most likely to stall. */
TEST(round_trips_return_even_at_the_edges) {
    uint64_t seed = 30;
    for (int i = 0; i < 60000; i++) {
        const struct rival *rival = &rivals[i % 2];
        double dir[3], uv[2], back[3];
        random_direction(&seed, dir);
        for (int axis = 0; axis < 3; axis++)
            dir[axis] *= i % 7 == axis ? 0 : pow(10, -9 * pow(random_unit(&seed), 3));
        const double length = distance3(dir, (double[]){0, 0, 0});
        for (int axis = 0; axis < 3; axis++)
            dir[axis] /= length;
        rival->forward(dir, uv);
        rival->inverse(uv, back);
        assert_at_most(distance3(dir, back), 1e-12);
    }
    for (int i = 0; i < 2; i++) {
        double uv[2];
        rivals[i].forward((double[]){0, 0, 0}, uv);
        assert_true(isfinite(uv[0]) && isfinite(uv[1]));
        rivals[i].forward((double[]){0, 1, 0}, uv);
        assert_near(hypot(uv[0] - 0.5, uv[1] - 0.5), 0, 0);
        rivals[i].forward((double[]){1, 0, 0}, uv);
        assert_near(hypot(uv[0] - 1, uv[1] - 0.5), 0, 1e-15);
    }
}

TEST(the_published_dividing_point_gives_the_published_map) {
    uint64_t seed = 31;
    for (int i = 0; i < 1000; i++) {
        double dir[3], moved[2], fixed[2];
        random_direction(&seed, dir);
        qx_dirs_to_map_with_phi0(QX_PUBLISHED_PHI0, dir, moved, 1);
        qx_dir_to_map(QX_PROJECTION_QUINCUNX, dir, fixed);
        assert_at_most(hypot(moved[0] - fixed[0], moved[1] - fixed[1]), 1e-14);
        double back[3];
        qx_dirs_to_map_with_phi0(0.6, dir, moved, 1);
        qx_map_to_dir_with_phi0(0.6, moved, back);
        assert_at_most(distance3(dir, back), 1e-12);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reference_points_match),
        cmocka_unit_test(round_trips_return_even_at_the_edges),
        cmocka_unit_test(the_published_dividing_point_gives_the_published_map),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
