/* qx_bake's contract with its caller. */
#include <stdlib.h>

#include "lighting/skies.h"

TEST(the_levels_follow_the_stated_rules) {
    float roughness[QX_MAX_LEVELS];
    assert_int_equal(qx_bake_levels(QX_LAYOUT_QUINCUNX, 512, roughness), 6);
    for (int i = 0; i < 6; i++)
        assert_near(5 * 2 * roughness[i] / (1 + roughness[i]), i, 1e-6);
    assert_int_equal(qx_bake_levels(QX_LAYOUT_CUBE_FACES, 256, roughness), 6);
    for (int i = 0; i < 6; i++)
        assert_near(5 * roughness[i], i, 1e-6);
    assert_int_equal(qx_bake_levels(QX_LAYOUT_OCTAHEDRAL, 32, NULL), 2);
    const int widths[] = {-512, 0, 16, 500, 32768};
    for (size_t i = 0; i < COUNT_OF(widths); i++)
        assert_int_equal(qx_bake_levels(QX_LAYOUT_QUINCUNX, widths[i], roughness), 0);
    assert_int_equal(qx_bake_levels(QX_LAYOUT_EQUIRECT, 512, NULL), 0);
    assert_int_equal(qx_bake_levels((qx_layout)99, 512, NULL), 0);
}

TEST(wrong_calls_are_refused_and_touch_nothing) {
    qx_image sky = plain_sky(32);
    baked_sky chain = empty_chain(QX_LAYOUT_QUINCUNX, 32);
    qx_image *levels = chain.levels;
    assert_int_equal(qx_bake(NULL, levels, 2, NULL, NULL), QX_ERROR_ARGUMENT);
    assert_int_equal(qx_bake(&sky, NULL, 2, NULL, NULL), QX_ERROR_ARGUMENT);
    assert_int_equal(qx_bake(&sky, levels, 1, NULL, NULL), QX_ERROR_ARGUMENT);
    assert_int_equal(qx_bake(&sky, levels, 7, NULL, NULL), QX_ERROR_ARGUMENT);
    assert_int_equal(qx_bake(&sky, levels + 1, 2, NULL, NULL), QX_ERROR_SHAPE);
    assert_int_equal(qx_bake(&sky, (qx_image[]){levels[0], levels[2]}, 2, NULL, NULL),
                     QX_ERROR_SHAPE);
    qx_image bytes[2] = {levels[0], levels[1]};
    bytes[1].type = QX_SAMPLE_U8;
    assert_int_equal(qx_bake(&sky, bytes, 2, NULL, NULL), QX_ERROR_ARGUMENT);

    const qx_bake_options wrong[] = {
        {.size = 8}, {.size = sizeof *wrong, .yaw = NAN}, {.size = sizeof *wrong, .threads = -1}};
    for (size_t i = 0; i < COUNT_OF(wrong); i++)
        assert_int_equal(qx_bake(&sky, levels, 2, &wrong[i], NULL), QX_ERROR_ARGUMENT);
    struct {
        qx_bake_options known;
        int later;
    } newer = {{.size = offsetof(qx_bake_options, threads) + 2 * sizeof(int)}, 1};
    assert_int_equal(qx_bake(&sky, levels, 2, &newer.known, NULL), QX_ERROR_ARGUMENT);

    sky.layout = QX_LAYOUT_RECTILINEAR;
    assert_int_equal(qx_bake(&sky, levels, 2, NULL, NULL), QX_ERROR_LAYOUT);
    sky.layout = QX_LAYOUT_EQUIRECT;
    for (int i = 0; i < 2; i++) {
        set_sample(&sky, 5, 5, 1, i ? NAN : INFINITY);
        assert_int_equal(qx_bake(&sky, levels, 2, NULL, NULL), QX_ERROR_ARGUMENT);
    }
    assert_true(sphere_mean(&levels[0], 3) == 0 && sphere_mean(&levels[1], 3) == 0);

    set_sample(&sky, 5, 5, 1, 1e29);
    newer.later = 0;
    assert_int_equal(qx_bake(&sky, levels, 2, &newer.known, NULL), QX_OK);
    assert_near(sphere_mean(&levels[1], 1) / sphere_mean(&sky, 1), 1, 0.01);
    free_chain(&chain);
    free(sky.pixels);
}

TEST(levels_may_be_rgb_and_upside_down) {
    const qx_image sky = plain_sky(64);
    baked_sky usual = bake(&sky, QX_LAYOUT_QUINCUNX, 32, (qx_bake_options){0});
    static float memory[2][32][33][3];
    qx_image levels[2];
    for (int i = 0; i < 2; i++)
        levels[i] = (qx_image){
            memory[i][31],     -(ptrdiff_t)sizeof memory[i][0], 32 >> i, 32 >> i, 3, QX_SAMPLE_F32,
            QX_LAYOUT_QUINCUNX};
    assert_int_equal(qx_bake(&sky, levels, 2, NULL, NULL), QX_OK);
    for (int i = 0; i < 2; i++) {
        for (int y = 0; y < 32 >> i; y++) {
            for (int x = 0; x < 32 >> i; x++)
                assert_memory_equal(memory[i][31 - y][x], qx_pixel_at(&usual.levels[i], x, y), 12);
            assert_true(memory[i][31 - y][32 >> i][0] == 0);
        }
    }
    free_chain(&usual);
    free(sky.pixels);
}

TEST(transparent_and_negative_light_are_none) {
    float pixels[2][4] = {{4, -3, 2, 0.5f}, {4, -3, 2, 0.5f}};
    const qx_image sky = {pixels, 0, 2, 1, 4, QX_SAMPLE_F32, QX_LAYOUT_EQUIRECT};
    baked_sky chain = bake(&sky, QX_LAYOUT_QUINCUNX, 32, (qx_bake_options){0});
    for (int c = 0; c < 4; c++)
        assert_near(sphere_mean(&chain.levels[1], c), ((double[]){2, 0, 1, 1})[c], 1e-4);
    free_chain(&chain);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_levels_follow_the_stated_rules),
        cmocka_unit_test(wrong_calls_are_refused_and_touch_nothing),
        cmocka_unit_test(levels_may_be_rgb_and_upside_down),
        cmocka_unit_test(transparent_and_negative_light_are_none),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
