/* The converter's real shaders against the C kernels, on noise, where any slip of a tap shows. */
#include <stdlib.h>
#include <string.h>

#include <glad/gl.h>

#include "gpu/resample.h"
#include "platform/headless_gl.h"
#include "resample/scenes.h"

/* Noise changes by up to 1 in a pixel, so this allows positions 0.001 of a pixel apart. */
static const double tolerance = 1e-3;

/* Frees both pictures. */
static void check_same(const qx_job *job, qx_image source, qx_image expected, double limit) {
    const qx_image actual = new_image(expected.layout, expected.width, expected.height,
                                      expected.channels, expected.type);
    run_job(job, &source, &expected);
    app_error error;
    if (!gpu_run_job(job, &source, &actual, &error))
        fail_msg("%s", error.message);
    assert_pictures_match(&actual, &expected, limit, "gpu-%s-to-%s-%d-filter-%d",
                          qx_layout_info(source.layout)->name,
                          qx_layout_info(expected.layout)->name, expected.width, job->filter);
    free(source.pixels), free(expected.pixels), free(actual.pixels);
}

static qx_image noise(qx_layout layout, int width, int channels, qx_sample_type type) {
    const qx_image image = new_image(layout, width, 0, channels, type);
    paint_noise(&image, (uint64_t)width);
    return image;
}

TEST(every_filter_both_ways_at_the_default_size_and_below) {
    for (int i = 0; i < 20; i++) {
        const bool back = i / 5 % 2, shrinks = i >= 10;
        const qx_image source = noise(back ? QX_LAYOUT_QUINCUNX : QX_LAYOUT_EQUIRECT,
                                      back ? 80 : 128, 3, QX_SAMPLE_F32);
        const qx_image target = new_image(back ? QX_LAYOUT_EQUIRECT : QX_LAYOUT_QUINCUNX,
                                          shrinks ? 40
                                          : back  ? 128
                                                  : 80,
                                          0, 3, QX_SAMPLE_F32);
        qx_job job = job_between(&source, &target, all_filters[i % 5]);
        job.rotation = qx_rotation_from_angles(31, 17, 5);
        check_same(&job, source, target, tolerance);
    }
}

TEST(every_other_layout_in_and_out) {
    for (int layout = QX_LAYOUT_RECTILINEAR; layout < QX_PUBLIC_LAYOUTS; layout++) {
        for (int reading = 0; reading < 1 + (qx_is_whole_layout((qx_layout)layout)); reading++) {
            const int width = qx_layout_info((qx_layout)layout)->height_for(12) > 12 ? 24 : 96;
            const qx_image other = noise((qx_layout)layout, width, 1, QX_SAMPLE_F32);
            const qx_image equirect = noise(QX_LAYOUT_EQUIRECT, 128, 1, QX_SAMPLE_F32);
            const qx_image source = reading ? other : equirect, target = reading ? equirect : other;
            qx_job job =
                job_between(&source, &target, layout % 2 ? QX_FILTER_LINEAR : QX_FILTER_AREA);
            job.rotation = qx_rotation_from_angles(-100, -37, 11);
            job.background[0] = 0.5f;
            check_same(&job, source, target, tolerance);
        }
    }
}

TEST(every_sample_format_with_alpha_and_linear_light) {
    for (int i = 0; i < 8; i++) {
        const qx_sample_type type = (qx_sample_type)(i / 4);
        const qx_image source = noise(QX_LAYOUT_EQUIRECT, 90, 1 + i % 4, type);
        const qx_image target =
            new_image(QX_LAYOUT_QUINCUNX, 62, 0, i == 7 ? 3 : source.channels, type);
        qx_job job = job_between(&source, &target, QX_FILTER_LINEAR);
        job.linear_light = i % 3 == 0;
        job.background[1] = 1;
        check_same(&job, source, target, type == QX_SAMPLE_U8 ? 1.01 / 255 : tolerance);
    }
}

TEST(a_sun_a_partial_picture_and_a_target_of_several_tiles) {
    qx_image source = noise(QX_LAYOUT_EQUIRECT, 128, 1, QX_SAMPLE_F32);
    qx_image target = new_image(QX_LAYOUT_QUINCUNX, 50, 0, 1, QX_SAMPLE_F32);
    set_sample(&source, 0, 20, 0, 60);
    qx_job job = job_between(&source, &target, QX_FILTER_AREA);
    job.rotation = qx_rotation_from_angles(0, 7, 3); /* noise has no one value at a pole itself */
    check_same(&job, source, target, tolerance);

    source = noise(QX_LAYOUT_EQUIRECT, 64, 3, QX_SAMPLE_U8);
    target = new_image(QX_LAYOUT_EQUIRECT, 1100, 70, 3, QX_SAMPLE_U8);
    job = job_between(&source, &target, QX_FILTER_CUBIC);
    job.from.span = (qx_span){100, 50, 160, 80};
    check_same(&job, source, target, 1.01 / 255);
}

TEST(a_sun_in_the_row_at_a_pole_keeps_its_energy) {
    for (int i = 0; i < 4; i++) {
        const qx_image source =
            new_image(QX_LAYOUT_EQUIRECT, i < 2 ? 256 : 1024, 0, 1, QX_SAMPLE_F32);
        const qx_image target = new_image(QX_LAYOUT_QUINCUNX, 63 + i, 0, 1, QX_SAMPLE_F32);
        set_sample(&source, 32 * i, i % 2 * (source.height - 1), 0, 1e7);
        const qx_job job = job_between(&source, &target, QX_FILTER_AREA);
        app_error error;
        assert_true(gpu_run_job(&job, &source, &target, &error));
        assert_near(sphere_mean(&target, 0) / sphere_mean(&source, 0), 1, 0.01);
        free(source.pixels), free(target.pixels);
    }
}

/* Each face has a ramp of its own. */
TEST(a_cube_whose_stack_is_beyond_the_texture_limit) {
    GLint limit = 0;
    glGetIntegerv(GL_MAX_TEXTURE_SIZE, &limit);
    const int side = limit / 6 + 1;
    const qx_image source = new_image(QX_LAYOUT_CUBE_1X6, side, 0, 1, QX_SAMPLE_U8);
    for (int y = 0; y < source.height; y++)
        memset((uint8_t *)source.pixels + (size_t)y * (size_t)side,
               40 * (y / side) + 40 * y / side % 40 / 2, (size_t)side);
    const qx_image target = new_image(QX_LAYOUT_EQUIRECT, 64, 0, 1, QX_SAMPLE_U8);
    qx_job job = job_between(&source, &target, QX_FILTER_NEAREST);
    job.rotation = qx_rotation_from_angles(31, 17, 5);
    check_same(&job, source, target, 1.01 / 255);
}

int main(void) {
    headless_gl gl;
    app_error error;
    if (!headless_gl_open(&gl, &error)) {
        print_error("%s\n", error.message);
        return 1;
    }
    print_message("renderer: %s\n", (const char *)glGetString(GL_RENDERER));
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_filter_both_ways_at_the_default_size_and_below),
        cmocka_unit_test(every_other_layout_in_and_out),
        cmocka_unit_test(every_sample_format_with_alpha_and_linear_light),
        cmocka_unit_test(a_sun_a_partial_picture_and_a_target_of_several_tiles),
        cmocka_unit_test(a_cube_whose_stack_is_beyond_the_texture_limit),
        cmocka_unit_test(a_sun_in_the_row_at_a_pole_keeps_its_energy),
    };
    const int failed = cmocka_run_group_tests(tests, NULL, NULL);
    headless_gl_close(&gl);
    return failed;
}
