/* The texels of a baked chain, against the brute-force sum. */
#include <stdlib.h>

#include "lighting/skies.h"

static const qx_layout layouts[] = {QX_LAYOUT_QUINCUNX, QX_LAYOUT_OCTAHEDRAL, QX_LAYOUT_CUBE_FACES};

static const float *texel_at(const qx_image *level, int x, int y) {
    return (const float *)qx_pixel_at(level, x, y);
}

/* Half of the texels are on the edges, where a seam would be. */
static void check_texels(const light_list *lights, const qx_image *level, double roughness) {
    const qx_geometry geometry = geometry_of(level);
    uint64_t seed = 3;
    error_sum error = {0};
    for (int i = 0; i < 96; i++) {
        int x = (int)(random_unit(&seed) * level->width),
            y = (int)(random_unit(&seed) * level->height);
        x = i % 4 == 0 || i < 4 ? i / 4 % 2 * (level->width - 1) : x;
        y = i % 4 == 1 || i < 4 ? i % 8 / 3 % 2 * (level->height - 1) : y;
        double dir[3], expected[3];
        direction_at(&geometry, x + 0.5, y + 0.5, dir);
        ggx_mean(lights, dir, roughness, expected);
        add_error(&error, texel_at(level, x, y), expected);
        for (int c = 0; c < 3; c++)
            assert_near(texel_at(level, x, y)[c] / expected[c], 1, 0.03);
    }
    assert_at_most(error_by_direction(&error), 0.01);
}

static void check_energy(const light_list *lights, const qx_image *level) {
    double total[3];
    total_light(lights, total);
    for (int c = 0; c < 3; c++)
        assert_near(4 * QX_PI * sphere_mean(level, c) / total[c], 1, 0.01);
    for (int i = 0; i < level->width * level->height; i++) {
        const float *texel = texel_at(level, i, 0);
        assert_true(texel[0] >= 0 && texel[1] >= 0 && texel[2] >= 0);
        assert_near(texel[3], 1, 1e-6);
    }
}

static void check_chain(const qx_image *sky, qx_layout layout, int width, bool texels) {
    const light_list lights = lights_of(sky, 2);
    baked_sky chain = bake(sky, layout, width, (qx_bake_options){0});
    for (int i = 0; i < chain.count; i++)
        if (i < chain.used || layout == QX_LAYOUT_QUINCUNX)
            check_energy(&lights, &chain.levels[i]);
    for (int i = 1; texels && i < chain.used; i++)
        check_texels(&lights, &chain.levels[i], chain.roughness[i]);
    free_chain(&chain);
    free(lights.items);
}

TEST(every_layout_matches_the_sum) {
    const qx_image sky = plain_sky(512);
    add_sun(&sky, 33, 21, 0, 20);
    for (size_t i = 0; i < COUNT_OF(layouts); i++)
        check_chain(&sky, layouts[i], layouts[i] == QX_LAYOUT_CUBE_FACES ? 64 : 256, true);
    free(sky.pixels);
}

/* The zenith, the nadir at the corners, two cuts, and the end of a cut. A sun smaller than a texel
 * moves to that texel's centre, so only its energy is checked. */
TEST(a_sun_on_a_pole_a_cut_or_a_corner) {
    const double places[][2] = {{10, 89.9}, {-80, -89.9}, {0, -40}, {90, -70}, {180, 0}};
    for (size_t i = 0; i < 2 * COUNT_OF(places); i++) {
        const qx_image sky = plain_sky(512);
        add_sun(&sky, places[i / 2][0], places[i / 2][1], i % 2 ? 1.5 : 0, 30);
        check_chain(&sky, QX_LAYOUT_QUINCUNX, 128, i % 2);
        free(sky.pixels);
    }
}

TEST(an_even_sky_stays_even) {
    uint8_t grey[2] = {188, 188};
    const qx_image sky = {grey, 0, 2, 1, 1, QX_SAMPLE_U8, QX_LAYOUT_EQUIRECT};
    for (size_t i = 0; i < COUNT_OF(layouts); i++) {
        baked_sky chain = bake(&sky, layouts[i], 64, (qx_bake_options){0});
        for (const qx_image *level = chain.levels; level < chain.levels + chain.count; level++)
            for (int j = 0; j < 3 * level->width * level->height; j++)
                assert_near(texel_at(level, j / 3, 0)[j % 3], 0.5029, 2e-4); /* sRGB's 188 */
        free_chain(&chain);
    }
}

static double lobe(double cosine, double alpha2) {
    return fmax(cosine, 0) / pow((1 + cosine) / 2 * (alpha2 - 1) + 1, 2);
}

/* Every texel is checked, so there is no room for noise, a firefly or a step between tiles. */
TEST(a_lone_sun_gives_the_lobe_itself) {
    const qx_image sky = new_image(QX_LAYOUT_QUINCUNX, 256, 0, 3, QX_SAMPLE_F32);
    set_sample(&sky, 255, 200, 1, 1e6);
    const qx_geometry top = geometry_of(&sky);
    double sun[3];
    direction_at(&top, 255.5, 200.5, sun);
    baked_sky chain = bake(&sky, QX_LAYOUT_QUINCUNX, 256, (qx_bake_options){0});
    for (const qx_image *level = chain.levels + 1; level < chain.levels + chain.used; level++) {
        const qx_geometry geometry = geometry_of(level);
        const double alpha2 = pow(chain.roughness[level - chain.levels], 4);
        double unit = 0; /* the lobe's integral */
        for (int step = 0; step < 100000; step++)
            unit += 2 * QX_PI * lobe((step + 0.5) / 100000, alpha2) / 100000;
        int rough_texels = 0;
        for (int i = 0; i < level->width * level->height; i++) {
            const int x = i % level->width, y = i / level->width;
            double dir[3];
            direction_at(&geometry, x + 0.5, y + 0.5, dir);
            const double cosine = 1 - pow(distance3(dir, sun), 2) / 2;
            const double expected = 1e6 * 4 * QX_PI / (256 * 256) * lobe(cosine, alpha2) / unit;
            assert_near(texel_at(level, x, y)[1], expected, 0.04 * expected + 1e-4);
            rough_texels += fabs(texel_at(level, x, y)[1] - expected) > 0.01 * expected + 1e-4;
        }
        assert_at_most(rough_texels, 8); /* beside the ends of the cuts, where texels are longest */
    }
    free_chain(&chain);
    free(sky.pixels);
}

TEST(threads_change_nothing_and_instruction_sets_only_the_rounding) {
    const qx_image sky = plain_sky(256);
    add_sun(&sky, 50, 30, 2, 3);
    baked_sky one =
        bake(&sky, QX_LAYOUT_QUINCUNX, 128, (qx_bake_options){.threads = 1, .extract_sun = 1});
    baked_sky many =
        bake(&sky, QX_LAYOUT_QUINCUNX, 128, (qx_bake_options){.threads = 7, .extract_sun = 1});
    setenv("QUINCUNX_ISA", "portable", 1);
    baked_sky portable = bake(&sky, QX_LAYOUT_QUINCUNX, 128, (qx_bake_options){.extract_sun = 1});
    unsetenv("QUINCUNX_ISA");
    assert_memory_equal(&one.lighting, &many.lighting, sizeof one.lighting);
    for (int i = 0; i < one.count; i++) {
        assert_pictures_match(&many.levels[i], &one.levels[i], 0, "bake-threads-%d", i);
        assert_pictures_match(&portable.levels[i], &one.levels[i], 1e-4, "bake-portable-%d", i);
    }
    free_chain(&one), free_chain(&many), free_chain(&portable);
    free(sky.pixels);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_layout_matches_the_sum),
        cmocka_unit_test(a_sun_on_a_pole_a_cut_or_a_corner),
        cmocka_unit_test(an_even_sky_stays_even),
        cmocka_unit_test(a_lone_sun_gives_the_lobe_itself),
        cmocka_unit_test(threads_change_nothing_and_instruction_sets_only_the_rounding),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
