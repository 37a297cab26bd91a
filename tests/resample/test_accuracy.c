/* Each direction of each conversion against the scene itself, so that no round trip can hide a
 * mirror, a shift or a seam. The scene changes by about 0.02 in a source pixel. */
#include <stdlib.h>

#include "resample/scenes.h"

static qx_image image_of_density(qx_layout layout, double density, int channels) {
    const qx_geometry equirect = {
        .layout = QX_LAYOUT_EQUIRECT, .width = (int)density, .height = (int)density / 2};
    const qx_geometry size = qx_default_geometry(&equirect, layout);
    const bool flat = !qx_is_whole_layout(layout);
    return new_image(layout, flat ? (int)density / 2 : size.width, 0, channels, QX_SAMPLE_F32);
}

/* The worst error that is each filter's own. Bilinear cuts the corner at a crease of the map.
 * Nearest and area see the source as flat squares, which shows where the target's pixels are
 * slivers. */
static double tolerance_for(qx_filter filter) {
    static const double tolerances[] = {[QX_FILTER_NEAREST] = 0.025,
                                        [QX_FILTER_LINEAR] = 0.004,
                                        [QX_FILTER_CUBIC] = 0.003,
                                        [QX_FILTER_LANCZOS] = 0.003,
                                        [QX_FILTER_AREA] = 0.0125};
    return tolerances[filter];
}

static double mean_difference(const qx_image *a, const qx_image *b) {
    double sum = 0;
    for (int y = 0; y < a->height; y++)
        for (int x = 0; x < a->width; x++)
            sum += fabs(sample_at(a, x, y, 0) - sample_at(b, x, y, 0));
    return sum / a->width / a->height;
}

/* Half a pixel's shift would be 0.01 at worst and 0.003 on average. Frees both pictures. */
static void check_job(qx_job job, qx_image source, qx_image target, double tolerance) {
    const qx_image expected =
        new_image(target.layout, target.width, target.height, target.channels, QX_SAMPLE_F32);
    paint_scene(&source, &job.from, QX_NO_ROTATION);
    paint_scene(&expected, &job.to, job.rotation);
    run_job(&job, &source, &target);
    assert_pictures_match(&target, &expected, tolerance, "%s-to-%s-%d-filter-%d",
                          qx_layout_info(source.layout)->name, qx_layout_info(target.layout)->name,
                          target.width, job.filter);
    if (job.filter != QX_FILTER_NEAREST)
        assert_at_most(mean_difference(&target, &expected), 0.001);
    free(source.pixels), free(target.pixels), free(expected.pixels);
}

TEST(every_layout_reads_and_writes_in_its_true_place) {
    for (size_t f = 0; f < COUNT_OF(all_filters); f++) {
        for (int layout = 0; layout < QX_PUBLIC_LAYOUTS; layout++) {
            for (int reading = 0; reading < 2; reading++) {
                if (reading && !qx_is_whole_layout((qx_layout)layout))
                    continue;
                const qx_image source =
                    image_of_density(reading ? (qx_layout)layout : QX_LAYOUT_EQUIRECT, 256, 3);
                const qx_image target =
                    image_of_density(reading ? QX_LAYOUT_EQUIRECT : (qx_layout)layout, 256, 3);
                qx_job job = job_between(&source, &target, all_filters[f]);
                if (f % 2)
                    job.rotation = qx_rotation_from_angles(-130, 70, 25);
                /* The rival squares and HEALPix have creases over twice as sharp as ours. */
                const double creases = source.layout >= QX_LAYOUT_COLLIGNON ? 2.5 : 1;
                check_job(job, source, target, creases * tolerance_for(job.filter));
            }
        }
    }
}

TEST(a_tall_cross_has_its_back_upside_down) {
    for (int reading = 0; reading < 2; reading++) {
        const qx_image cross = new_image(QX_LAYOUT_CUBE_CROSS, 192, 256, 1, QX_SAMPLE_F32);
        const qx_image square = new_image(QX_LAYOUT_QUINCUNX, 160, 0, 1, QX_SAMPLE_F32);
        const qx_image source = reading ? cross : square, target = reading ? square : cross;
        check_job(job_between(&source, &target, QX_FILTER_CUBIC), source, target, 0.003);
    }
}

/* Each view is a few source pixels wide, and aimed at a place where taps must cross an edge. */
TEST(close_views_of_every_edge_and_pole_are_smooth) {
    const double aims[][2] = {{0, 90},     {0, -90},       {180, 0},   {180, 60}, {0, -40},
                              {90, -40},   {-90, -70},     {180, -20}, {90, 0},   {45, 0},
                              {45, 35.26}, {-135, -35.26}, {0, 45}};
    for (size_t l = 0; l < COUNT_OF(source_layouts); l++) {
        for (size_t a = 0; a < COUNT_OF(aims); a++) {
            const qx_image source = image_of_density(source_layouts[l], 256, 1);
            const qx_image target = new_image(QX_LAYOUT_RECTILINEAR, 40, 40, 1, QX_SAMPLE_F32);
            qx_job job = job_between(&source, &target, all_filters[1 + (a + l) % 4]);
            job.to.fov = 10;
            job.rotation = qx_rotation_from_angles(aims[a][0], aims[a][1], 0);
            check_job(job, source, target, 0.003);
        }
    }
}

TEST(shrinking_shifts_nothing) {
    for (size_t l = 0; l < COUNT_OF(source_layouts); l++) {
        for (size_t f = 1; f < COUNT_OF(all_filters); f++) {
            const qx_image source =
                image_of_density(source_layouts[l], 352 + 192 * (double)((f + l) % 3), 1);
            const qx_image target = image_of_density(source_layouts[(l + f) % 8], 256, 1);
            check_job(job_between(&source, &target, all_filters[f]), source, target,
                      tolerance_for(all_filters[f]));
        }
    }
}

TEST(odd_sizes_and_resizing_within_a_layout) {
    const int sizes[][2] = {{145, 211}, {301, 145}, {580, 145}};
    for (int layout = QX_LAYOUT_QUINCUNX; layout <= QX_LAYOUT_EQUIRECT; layout++) {
        for (size_t s = 0; s < COUNT_OF(sizes); s++) {
            for (size_t f = 1; f < COUNT_OF(all_filters); f++) {
                const qx_image source =
                    new_image((qx_layout)layout, sizes[s][0] * (layout + 1), 0, 1, QX_SAMPLE_F32);
                const qx_image target =
                    new_image((qx_layout)layout, sizes[s][1] * (layout + 1), 0, 1, QX_SAMPLE_F32);
                check_job(job_between(&source, &target, all_filters[f]), source, target,
                          tolerance_for(all_filters[f]));
            }
        }
    }
}

/* Without the shift the error is a quarter of a pixel, or 0.005. */
TEST(video_chroma_is_sampled_where_it_is_sited) {
    for (int width = 256; width <= 768; width += 512) {
        const qx_image source = new_image(QX_LAYOUT_EQUIRECT, width, 0, 1, QX_SAMPLE_F32);
        const qx_image target = new_image(QX_LAYOUT_EQUIRECT, 256, 0, 1, QX_SAMPLE_F32);
        qx_job job = job_between(&source, &target, QX_FILTER_CUBIC);
        job.from.shift_x = job.to.shift_x = -0.25f;
        job.rotation = qx_rotation_from_angles(40, 0, 180);
        check_job(job, source, target, 0.0005);
    }
}

TEST(a_partial_picture_lands_in_its_place_and_the_rest_is_clear) {
    const qx_span spans[] = {{-75, 30, 150, 55}, {120, 90, 100, 70}, {-180, 20, 360, 110}};
    for (size_t i = 0; i < COUNT_OF(spans) * 8; i++) {
        const qx_span span = spans[i / 8];
        const int scale = 1 + 2 * (int)(i % 2);
        const qx_image source = new_image(QX_LAYOUT_EQUIRECT, (int)span.width * scale,
                                          (int)span.height * scale, 1, QX_SAMPLE_F32);
        const qx_image target = new_image(QX_LAYOUT_QUINCUNX, 208, 0, 2, QX_SAMPLE_F32);
        qx_job job = job_between(&source, &target, all_filters[1 + i / 2 % 4]);
        job.from.span = span;
        paint_scene(&source, &job.from, QX_NO_ROTATION);
        run_job(&job, &source, &target);
        for (int p = 0; p < 208 * 208; p++) {
            const int x = p % 208, y = p / 208;
            double dir[3], lon, lat;
            direction_at(&job.to, x + 0.5, y + 0.5, dir);
            qx_dir_to_lon_lat(dir, &lon, &lat);
            const double east =
                span.width / 2 - fabs(remainder(lon - span.west - span.width / 2, 360));
            const double inside =
                fmin(span.width == 360 ? 90 : east * cos(lat * QX_RADIANS_PER_DEGREE),
                     fmin(span.north - lat, lat - span.north + span.height));
            if (fabs(inside) > 6)
                assert_near(sample_at(&target, x, y, 1), inside > 0, 1e-4);
            if (inside > 6)
                assert_near(sample_at(&target, x, y, 0), smooth_scene(dir, 0), 0.003);
            if (sample_at(&target, x, y, 1) > 0.25) /* no dark rim */
                assert_near(sample_at(&target, x, y, 0), smooth_scene(dir, 0), 0.03);
        }
        const double share = span.width / 720 *
                             (sin(span.north * QX_RADIANS_PER_DEGREE) -
                              sin((span.north - span.height) * QX_RADIANS_PER_DEGREE));
        assert_near(sphere_mean(&target, 1) / share, 1, 0.005);
        free(source.pixels), free(target.pixels);
    }
}

/* A yaw of half a pixel leaves each filter's own weights in the row of a single lit pixel. */
TEST(the_filters_are_the_ones_that_they_are_named) {
    const double weights[][3] = {
        {0.5, 0, 0}, {0.5625, -0.0625, 0}, {450.0 / 736, -100.0 / 736, 18.0 / 736}};
    const qx_image source = new_image(QX_LAYOUT_EQUIRECT, 64, 0, 1, QX_SAMPLE_F32);
    const qx_image target = new_image(QX_LAYOUT_EQUIRECT, 64, 0, 1, QX_SAMPLE_F32);
    set_sample(&source, 0, 10, 0, 1);
    for (int f = 0; f < 3; f++) {
        qx_job job = job_between(&source, &target, all_filters[1 + f]);
        job.rotation = qx_rotation_from_angles(180.0 / 64, 0, 0);
        run_job(&job, &source, &target);
        for (int i = 0; i < 3; i++) {
            assert_near(sample_at(&target, i, 10, 0), weights[f][i], 2e-5);
            assert_near(sample_at(&target, 63 - i, 10, 0), weights[f][i], 2e-5);
        }
    }
    free(source.pixels), free(target.pixels);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_layout_reads_and_writes_in_its_true_place),
        cmocka_unit_test(a_tall_cross_has_its_back_upside_down),
        cmocka_unit_test(close_views_of_every_edge_and_pole_are_smooth),
        cmocka_unit_test(shrinking_shifts_nothing),
        cmocka_unit_test(odd_sizes_and_resizing_within_a_layout),
        cmocka_unit_test(video_chroma_is_sampled_where_it_is_sited),
        cmocka_unit_test(a_partial_picture_lands_in_its_place_and_the_rest_is_clear),
        cmocka_unit_test(the_filters_are_the_ones_that_they_are_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
