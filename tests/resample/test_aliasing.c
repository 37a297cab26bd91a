/* Detail that the target cannot hold must become grey, and detail that it can hold must stay. */
#include <stdlib.h>

#include "resample/scenes.h"

static qx_image checkerboard(qx_layout layout, int width, int cell) {
    const qx_image image = new_image(layout, width, 0, 1, QX_SAMPLE_U8);
    for (int y = 0; y < image.height; y++)
        for (int x = 0; x < image.width; x++)
            set_sample(&image, x, y, 0, (x / cell + y / cell) % 2);
    return image;
}

/* The largest and the root-mean-square distance from a grey, in 8-bit steps. Frees the target. */
typedef struct spread {
    double worst, rms;
} spread;

static spread spread_about(double grey, qx_job job, const qx_image *source, qx_image target) {
    run_job(&job, source, &target);
    spread found = {0, 0};
    for (int y = 0; y < target.height; y++) {
        for (int x = 0; x < target.width; x++) {
            const double off = 255 * sample_at(&target, x, y, 0) - grey;
            found.worst = fmax(found.worst, fabs(off));
            found.rms += off * off / target.width / target.height;
        }
    }
    free(target.pixels);
    return (spread){found.worst, sqrt(found.rms)};
}

TEST(a_one_pixel_checkerboard_becomes_flat_grey) {
    const struct {
        qx_layout from;
        int width;
        qx_layout to;
        int size;
    } cases[] = {{QX_LAYOUT_EQUIRECT, 512, QX_LAYOUT_QUINCUNX, 152},
                 {QX_LAYOUT_EQUIRECT, 512, QX_LAYOUT_QUINCUNX, 97},
                 {QX_LAYOUT_EQUIRECT, 512, QX_LAYOUT_QUINCUNX, 32},
                 {QX_LAYOUT_EQUIRECT, 512, QX_LAYOUT_EQUIRECT, 256},
                 {QX_LAYOUT_EQUIRECT, 512, QX_LAYOUT_EQUIRECT, 170},
                 {QX_LAYOUT_QUINCUNX, 288, QX_LAYOUT_EQUIRECT, 240},
                 {QX_LAYOUT_QUINCUNX, 288, QX_LAYOUT_QUINCUNX, 100},
                 {QX_LAYOUT_EQUIRECT, 512, QX_LAYOUT_RECTILINEAR, 64},
                 {QX_LAYOUT_EQUIRECT, 512, QX_LAYOUT_STEREOGRAPHIC, 100},
                 {QX_LAYOUT_EQUIRECT, 512, QX_LAYOUT_CUBE_3X2, 192}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const qx_image source = checkerboard(cases[i].from, cases[i].width, 1);
        for (size_t f = 1; f < COUNT_OF(all_filters); f++) {
            const qx_image target = new_image(cases[i].to, cases[i].size, 0, 1, QX_SAMPLE_U8);
            qx_job job = job_between(&source, &target, all_filters[f]);
            job.rotation = qx_rotation_from_angles(0, i % 2 ? 50 : 0, 0);
            assert_at_most(spread_about(127.5, job, &source, target).worst, 1);
        }
        free(source.pixels);
    }
}

TEST(nearest_does_alias) {
    const qx_image source = checkerboard(QX_LAYOUT_EQUIRECT, 512, 1);
    const qx_image target = new_image(QX_LAYOUT_QUINCUNX, 97, 0, 1, QX_SAMPLE_U8);
    assert_near(
        spread_about(127.5, job_between(&source, &target, QX_FILTER_NEAREST), &source, target).rms,
        127.5, 1e-6);
    free(source.pixels);
}

/* These are not at the source's limit, so cancelling that one frequency cannot pass. */
TEST(coarser_patterns_beyond_the_targets_limit_fade) {
    for (int cell = 2; cell <= 3; cell++) {
        const qx_image source = checkerboard(QX_LAYOUT_EQUIRECT, 768, cell);
        const qx_image target = new_image(QX_LAYOUT_QUINCUNX, 144 / cell, 0, 1, QX_SAMPLE_U8);
        assert_at_most(
            spread_about(127.5, job_between(&source, &target, QX_FILTER_LANCZOS), &source, target)
                .rms,
            1);
        free(source.pixels);
    }
}

/* Columns that the horizon can hold crowd past the target's limit toward the poles. */
TEST(stripes_stay_at_the_horizon_and_fade_at_the_poles) {
    const qx_image source = new_image(QX_LAYOUT_EQUIRECT, 1024, 0, 1, QX_SAMPLE_F32);
    const qx_image target = new_image(QX_LAYOUT_QUINCUNX, 144, 0, 1, QX_SAMPLE_F32);
    for (int y = 0; y < source.height; y++)
        for (int x = 0; x < source.width; x++)
            set_sample(&source, x, y, 0, sin(2 * QX_PI * (x + 0.5) * 48 / 1024));
    const qx_job job = job_between(&source, &target, QX_FILTER_LANCZOS);
    run_job(&job, &source, &target);
    for (int y = 0; y < target.height; y++) {
        for (int x = 0; x < target.width; x++) {
            double dir[3], lon, lat;
            direction_at(&job.to, x + 0.5, y + 0.5, dir);
            qx_dir_to_lon_lat(dir, &lon, &lat);
            if (fabs(lat) > 5 && fabs(lat) < 20)
                assert_near(sample_at(&target, x, y, 0),
                            sin(48 * (lon + 180) * QX_RADIANS_PER_DEGREE), 0.15);
            if (fabs(lat) > 78)
                assert_near(sample_at(&target, x, y, 0), 0, 0.1);
        }
    }
    free(source.pixels), free(target.pixels);
}

TEST(a_size_just_below_the_default_is_filtered_too) {
    const qx_image source = checkerboard(QX_LAYOUT_EQUIRECT, 512, 1);
    double rms[2];
    for (int i = 0; i < 2; i++) {
        const qx_image target = new_image(QX_LAYOUT_QUINCUNX, i ? 224 : 304, 0, 1, QX_SAMPLE_U8);
        rms[i] =
            spread_about(127.5, job_between(&source, &target, QX_FILTER_LANCZOS), &source, target)
                .rms;
    }
    assert_at_most(rms[1], rms[0] / 2);
    free(source.pixels);
}

/* There the grid has only three samples to two pixels. A wave shows whether the
 * odd and the even pixels both lie where they should. */
TEST(a_slight_shrink_keeps_a_wave_in_its_place) {
    const qx_image source = new_image(QX_LAYOUT_EQUIRECT, 220, 0, 1, QX_SAMPLE_F32);
    const qx_image target = new_image(QX_LAYOUT_EQUIRECT, 201, 101, 1, QX_SAMPLE_F32);
    for (int y = 0; y < source.height; y++)
        for (int x = 0; x < source.width; x++)
            set_sample(&source, x, y, 0,
                       sin(2 * QX_PI * (30 * (x + 0.5) / 220 + 11 * (y + 0.5) / 110)));
    const qx_job job = job_between(&source, &target, QX_FILTER_LANCZOS);
    run_job(&job, &source, &target);
    for (int y = 7; y < target.height - 7; y++)
        for (int x = 0; x < target.width; x++)
            assert_near(sample_at(&target, x, y, 0),
                        sin(2 * QX_PI * (30 * (x + 0.5) / 201 + 11 * (y + 0.5) / 101)), 0.03);
    free(source.pixels), free(target.pixels);
}

/* Half white in linear light is 187.5 in sRGB. */
TEST(linear_light_averages_the_light) {
    const qx_image source = checkerboard(QX_LAYOUT_EQUIRECT, 256, 1);
    for (size_t f = 1; f < COUNT_OF(all_filters); f++) {
        const qx_image target = new_image(QX_LAYOUT_QUINCUNX, 48, 0, 1, QX_SAMPLE_U16);
        qx_job job = job_between(&source, &target, all_filters[f]);
        job.linear_light = true;
        assert_at_most(
            spread_about(255 * (1.055 * pow(0.5, 1 / 2.4) - 0.055), job, &source, target).worst,
            0.05);
    }
    free(source.pixels);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_one_pixel_checkerboard_becomes_flat_grey),
        cmocka_unit_test(nearest_does_alias),
        cmocka_unit_test(coarser_patterns_beyond_the_targets_limit_fade),
        cmocka_unit_test(stripes_stay_at_the_horizon_and_fade_at_the_poles),
        cmocka_unit_test(a_size_just_below_the_default_is_filtered_too),
        cmocka_unit_test(a_slight_shrink_keeps_a_wave_in_its_place),
        cmocka_unit_test(linear_light_averages_the_light),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
