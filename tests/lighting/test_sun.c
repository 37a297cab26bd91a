/* What a bake finds beside its levels: the harmonics and the sun. */
#include <stdlib.h>

#include "lighting/skies.h"

static const qx_bake_options extracting = {.extract_sun = 1};

TEST(the_harmonics_are_those_of_the_header) {
    const qx_image sky = plain_sky(256);
    add_sun(&sky, 40, 25, 2, 5);
    const light_list lights = lights_of(&sky, 1);
    double expected[9][3] = {{0}};
    for (const light *from = lights.items; from < lights.items + lights.count; from++) {
        const double x = from->dir[0], y = from->dir[1], z = from->dir[2];
        const double basis[9] = {0.282095,
                                 0.488603 * y,
                                 0.488603 * z,
                                 0.488603 * x,
                                 1.092548 * x * y,
                                 1.092548 * y * z,
                                 0.315392 * (3 * z * z - 1),
                                 1.092548 * x * z,
                                 0.546274 * (x * x - y * y)};
        for (int i = 0; i < 27; i++)
            expected[i / 3][i % 3] += basis[i / 3] * from->radiance[i % 3] * from->solid_angle;
    }
    for (int cube = 0; cube < 2; cube++) {
        baked_sky chain =
            bake(&sky, cube ? QX_LAYOUT_CUBE_FACES : QX_LAYOUT_QUINCUNX, 32, (qx_bake_options){0});
        for (int i = 0; i < 27; i++)
            assert_near(chain.lighting.sh[i / 3][i % 3], expected[i / 3][i % 3],
                        0.003 * expected[0][0]);
        assert_true(chain.lighting.sun_radius == 0);
        free_chain(&chain);
    }
    free(lights.items), free(sky.pixels);
}

static void check_sun(const baked_sky *chain, double lon, double lat, double irradiance) {
    const qx_lighting *found = &chain->lighting;
    double dir[3];
    qx_lon_lat_to_dir(lon, lat, dir);
    const double colour[3] = {1, 0.8, 0.5};
    for (int c = 0; c < 3; c++) {
        assert_near(found->sun_direction[c], dir[c], 0.1 * QX_RADIANS_PER_DEGREE);
        assert_near(found->sun_irradiance[c] / (irradiance * colour[c]), 1, 0.01);
    }
}

TEST(a_sun_is_found_anywhere_and_the_total_is_kept) {
    const double suns[][3] = {{33, 21, 1.5}, {0, -40, 3}, {0, -90, 2}, {0, 90, 6.33}, {180, 0, 2}};
    for (size_t i = 0; i < COUNT_OF(suns); i++) {
        const qx_layout layout = i == 0 ? QX_LAYOUT_CUBE_FACES : QX_LAYOUT_QUINCUNX;
        const qx_image sky = plain_sky(512);
        baked_sky bare = bake(&sky, layout, 32, (qx_bake_options){0});
        add_sun(&sky, suns[i][0], suns[i][1], suns[i][2], 25);
        baked_sky kept = bake(&sky, layout, 32, (qx_bake_options){0});
        baked_sky taken = bake(&sky, layout, 32, extracting);
        check_sun(&taken, suns[i][0], suns[i][1], 25);
        assert_near(taken.lighting.sun_radius, suns[i][2], 0.25);
        for (int c = 0; c < 3; c++) {
            const double left = 4 * QX_PI * sphere_mean(&taken.levels[0], c);
            const double whole = 4 * QX_PI * sphere_mean(&kept.levels[0], c);
            assert_near((left + taken.lighting.sun_irradiance[c]) / whole, 1, 1e-3);
            assert_near(taken.lighting.sh[0][c] / bare.lighting.sh[0][c], 1, 0.01);
        }
        assert_pictures_match(&taken.levels[1], &bare.levels[1], 0.01, "sunless-%zu", i);
        free_chain(&bare), free_chain(&kept), free_chain(&taken);
        free(sky.pixels);
    }
}

TEST(a_turn_moves_the_sun_and_a_hot_pixel_is_not_one) {
    const qx_image sky = plain_sky(1024);
    add_sun(&sky, 70, 30, 2, 25);
    add_sun(&sky, -30, 50, 0, 0.5);
    baked_sky chain =
        bake(&sky, QX_LAYOUT_QUINCUNX, 32, (qx_bake_options){.yaw = 50, .extract_sun = 1});
    check_sun(&chain, 20, 30, 25);
    free_chain(&chain);
    free(sky.pixels);
}

/* Black, lamps that are too dim, a light that is too wide, and one that is too weak. */
TEST(a_sky_without_a_sun_is_left_alone) {
    for (int i = 0; i < 4; i++) {
        const qx_image sky =
            i ? plain_sky(256) : new_image(QX_LAYOUT_EQUIRECT, 256, 0, 3, QX_SAMPLE_F32);
        if (i >= 2)
            add_sun(&sky, 60, 40, i == 2 ? 20 : 0, i == 2 ? 50 : 0.05);
        baked_sky kept = bake(&sky, QX_LAYOUT_QUINCUNX, 32, (qx_bake_options){0});
        baked_sky taken = bake(&sky, QX_LAYOUT_QUINCUNX, 32, extracting);
        assert_memory_equal(&taken.lighting, &kept.lighting, sizeof kept.lighting);
        assert_pictures_match(&taken.levels[1], &kept.levels[1], 0, "no-sun-%d", i);
        free_chain(&kept), free_chain(&taken);
        free(sky.pixels);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_harmonics_are_those_of_the_header),
        cmocka_unit_test(a_sun_is_found_anywhere_and_the_total_is_kept),
        cmocka_unit_test(a_turn_moves_the_sun_and_a_hot_pixel_is_not_one),
        cmocka_unit_test(a_sky_without_a_sun_is_left_alone),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
