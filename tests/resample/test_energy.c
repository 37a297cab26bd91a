/* The area filter keeps the energy of linear values, even when one pixel holds all of it. */
#include <stdlib.h>

#include "resample/scenes.h"

static void check_energy(const qx_image *source, qx_layout layout, int width,
                         qx_rotation rotation) {
    const qx_image target = new_image(layout, width, 0, 1, QX_SAMPLE_F32);
    qx_job job = job_between(source, &target, QX_FILTER_DEFAULT);
    job.rotation = rotation;
    run_job(&job, source, &target);
    const double ratio = sphere_mean(&target, 0) / sphere_mean(source, 0);
    if (!(fabs(ratio - 1) <= 0.01))
        fail_msg("%s to %s %d keeps %.4f of the energy", qx_layout_info(source->layout)->name,
                 qx_layout_info(layout)->name, width, ratio);
    for (int i = 0; i < target.width * target.height; i++)
        assert_true(((const float *)target.pixels)[i] >= 0);
    free(target.pixels);
}

static void check_every_target(const qx_image *source, qx_rotation rotation) {
    const int squares[] = {32, 57, 100, 144, 160, 230};
    for (size_t i = 0; i < COUNT_OF(squares); i++)
        check_energy(source, QX_LAYOUT_QUINCUNX, squares[i], rotation);
    check_energy(source, QX_LAYOUT_EQUIRECT, 32, rotation);
    check_energy(source, QX_LAYOUT_EQUIRECT, 224, rotation);
    check_energy(source, QX_LAYOUT_CUBE_6X1, 6 * 20, rotation);
}

/* The sky is dim, so that the sun is nearly all of the energy. */
static qx_image sky_with_sun(qx_layout layout, int width, qx_rect sun) {
    const qx_image sky = new_image(layout, width, 0, 1, QX_SAMPLE_F32);
    for (int y = 0; y < sky.height; y++)
        for (int x = 0; x < sky.width; x++)
            set_sample(&sky, x, y, 0,
                       x >= sun.x && x < sun.x + sun.width && y >= sun.y && y < sun.y + sun.height
                           ? 2e5
                           : 0.1);
    return sky;
}

TEST(a_one_pixel_sun_anywhere) {
    uint64_t seed = 20;
    for (int i = 0; i < 12; i++) {
        const bool square = i % 2;
        const qx_rect sun = {(int)(random_unit(&seed) * (square ? 144 : 256)),
                             4 + (int)(random_unit(&seed) * 120), 1, 1};
        const qx_image sky =
            sky_with_sun(square ? QX_LAYOUT_QUINCUNX : QX_LAYOUT_EQUIRECT, square ? 144 : 256, sun);
        const int turns = i / 4;
        check_every_target(&sky, qx_rotation_from_angles(turns * 33, turns * 41, 0));
        free(sky.pixels);
    }
}

TEST(a_sun_on_a_seam_or_over_a_pole) {
    const qx_rect on_equirect[] = {
        {0, 40, 1, 1}, {255, 90, 1, 1}, {128, 64, 1, 1}, {0, 0, 256, 2}, {0, 126, 256, 2}};
    for (size_t i = 0; i < COUNT_OF(on_equirect); i++) {
        const qx_image sky = sky_with_sun(QX_LAYOUT_EQUIRECT, 256, on_equirect[i]);
        check_every_target(&sky, QX_NO_ROTATION);
        free(sky.pixels);
    }
    const qx_rect on_square[] = {{0, 30, 1, 1}, {100, 143, 1, 1}, {0, 0, 2, 2}, {71, 71, 2, 2}};
    for (size_t i = 0; i < COUNT_OF(on_square); i++) {
        const qx_image sky = sky_with_sun(QX_LAYOUT_QUINCUNX, 144, on_square[i]);
        check_every_target(&sky, QX_NO_ROTATION);
        free(sky.pixels);
    }
}

TEST(a_one_pixel_sun_in_the_rows_at_a_pole) {
    const qx_rect suns[] = {
        {0, 0, 1, 1}, {37, 0, 1, 1}, {96, 127, 1, 1}, {128, 1, 1, 1}, {64, 2, 1, 1}};
    for (size_t i = 0; i < COUNT_OF(suns); i++) {
        const qx_image sky = sky_with_sun(QX_LAYOUT_EQUIRECT, 256, suns[i]);
        set_sample(&sky, suns[i].x, suns[i].y, 0, 1e8);
        check_every_target(&sky, QX_NO_ROTATION);
        check_every_target(&sky, qx_rotation_from_angles(20, 33, 5));
        free(sky.pixels);
    }
}

TEST(noise_and_cubes) {
    const qx_image noise = new_image(QX_LAYOUT_EQUIRECT, 256, 0, 1, QX_SAMPLE_F32);
    paint_noise(&noise, 21);
    check_every_target(&noise, qx_rotation_from_angles(10, 20, 30));
    const qx_image cube = sky_with_sun(QX_LAYOUT_CUBE_6X1, 6 * 64, (qx_rect){140, 20, 2, 2});
    check_every_target(&cube, QX_NO_ROTATION);
    free(noise.pixels), free(cube.pixels);
}

/* At the source's own density this would be 10^9 cells and more. */
TEST(a_dense_picture_of_a_small_span_ends_and_covers_its_share) {
    const qx_image source = new_image(QX_LAYOUT_EQUIRECT, 400, 400, 1, QX_SAMPLE_F32);
    const qx_image target = new_image(QX_LAYOUT_QUINCUNX, 32, 0, 2, QX_SAMPLE_F32);
    const double sides[] = {4, 0.01, 1e-9};
    for (size_t i = 0; i < COUNT_OF(sides); i++) {
        qx_job job = job_between(&source, &target, QX_FILTER_AREA);
        job.from.span = (qx_span){20, sides[i] / 2, sides[i], sides[i]};
        run_job(&job, &source, &target);
        assert_near(sphere_mean(&target, 1), pow(sides[i] * QX_RADIANS_PER_DEGREE, 2) / (4 * QX_PI),
                    1e-5);
    }
    free(source.pixels), free(target.pixels);
}

TEST(halving_a_square_is_the_plain_mip_filter) {
    const qx_image large = new_image(QX_LAYOUT_QUINCUNX, 64, 0, 1, QX_SAMPLE_F32);
    const qx_image small = new_image(QX_LAYOUT_QUINCUNX, 32, 0, 1, QX_SAMPLE_F32);
    paint_noise(&large, 22);
    assert_int_equal(qx_resample(&large, &small, NULL), QX_OK);
    for (int y = 0; y < 32; y++) {
        for (int x = 0; x < 32; x++) {
            double sum = 0;
            for (int i = 0; i < 4; i++)
                sum += sample_at(&large, 2 * x + i % 2, 2 * y + i / 2, 0);
            assert_near(sample_at(&small, x, y, 0), sum / 4, 1e-6);
        }
    }
    free(large.pixels), free(small.pixels);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_one_pixel_sun_anywhere),
        cmocka_unit_test(a_sun_on_a_seam_or_over_a_pole),
        cmocka_unit_test(a_one_pixel_sun_in_the_rows_at_a_pole),
        cmocka_unit_test(noise_and_cubes),
        cmocka_unit_test(a_dense_picture_of_a_small_span_ends_and_covers_its_share),
        cmocka_unit_test(halving_a_square_is_the_plain_mip_filter),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
