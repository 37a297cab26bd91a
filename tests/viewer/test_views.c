/* The viewer's real shaders against the C library, aimed at every cut, the meridian and the poles.
 * A failure saves the difference. */
#include "gpu/target.h"
#include "pixels/samples.h"
#include "platform/headless_gl.h"
#include "support/check.h"
#include "support/compare.h"
#include "viewer/render/atlas.h"
#include "viewer/render/renderer.h"

static const double step = 1 / 255.0;

static const struct aim {
    const char *name;
    double yaw, pitch, roll;
} aims[] = {
    {"front-cut", 0, -45, 0},     {"right-cut", 90, -45, 0},  {"back-cut", 180, -45, 0},
    {"left-cut", -90, -45, 0},    {"cut-end", 90.3, 0.2, 31}, {"meridian", 180, 10, 0},
    {"zenith", 0, 90, 0},         {"nadir", 0, -90, 0},       {"near-zenith", 37, 80, 12},
    {"near-nadir", -151, -83, 7},
};

static renderer shaders;
static app_error error;

/* What a picture holds in one channel, from 0 to 1. */
typedef double (*pattern)(const double dir[3], int x, int y, int channel);

static double noise(const double dir[3], int x, int y, int channel) {
    (void)dir;
    uint64_t seed = (uint64_t)x * 7919 + (uint64_t)y * 104729 + (uint64_t)channel * 15485863;
    return 0.2 + 0.6 * random_unit(&seed);
}

static double smooth(const double dir[3], int x, int y, int channel) {
    (void)x, (void)y;
    return 0.5 + 0.25 * sin(3 * dir[channel] + 2 * dir[(channel + 1) % 3]);
}

static double chequered(const double dir[3], int x, int y, int channel) {
    return smooth(dir, x, y, channel) + ((x + y) % 2 ? 0.2 : -0.2);
}

static frame blank(qx_layout layout, int width, int height, qx_sample_type type) {
    frame pic;
    assert_true(frame_allocate(&pic, (qx_image){NULL, 0, width, height, 3, type, layout}, &error));
    return pic;
}

static frame paint(qx_layout layout, int width, qx_sample_type type, pattern value) {
    const int height = layout == QX_LAYOUT_QUINCUNX ? width : (width + 1) / 2;
    frame pic = blank(layout, width, height, type);
    for (int y = 0; y < height; y++) {
        for (int x = 0; x < width; x++) {
            const double uv[2] = {(x + 0.5) / width, (y + 0.5) / height};
            double dir[3];
            if (layout == QX_LAYOUT_QUINCUNX)
                qx_uv_to_dir(uv, dir);
            else
                qx_lon_lat_to_dir(360 * uv[0] - 180, 90 - 180 * uv[1], dir);
            for (int c = 0; c < 3; c++)
                qx_write_sample(qx_pixel_at(pic.planes, x, y), c, type,
                                (float)value(dir, x, y, c) * qx_white(type));
        }
    }
    return pic;
}

/* Takes over the picture. */
static atlas upload(frame pic, int texture_limit) {
    scene source = {.facts = {.place.stored = QX_NO_ROTATION,
                              .is_float = pic.planes->type == QX_SAMPLE_F32,
                              .is_deep = pic.planes->type != QX_SAMPLE_U8}};
    atlas pages;
    assert_true(pyramid_build(&source.pyramid, &pic, 1, &error));
    assert_true(atlas_create(&pages, &source, texture_limit, (notice_sink){0}, &error));
    assert_int_equal(pages.skipped, 0);
    assert_true(atlas_upload(&pages, INT64_MAX, &error));
    return pages;
}

/* Odd sides put a pixel exactly on each pole and a column exactly on each cut. */
static view_settings view_at(const struct aim *aim, double fov) {
    view_settings view = {.camera = {.width = 97, .height = 65}};
    camera_reset(&view.camera);
    view.camera.poses[0] = (camera_pose){.yaw = aim->yaw, .pitch = aim->pitch, .roll = aim->roll};
    camera_set_fov(&view.camera, fov);
    return view;
}

/* Draws as the window does, with the bottom row first. */
static frame draw(const atlas *pages, const view_settings *view, draw_quality quality) {
    const int width = view->camera.width, height = view->camera.height;
    frame pic = blank(QX_LAYOUT_RECTILINEAR, width, height, QX_SAMPLE_U8);
    gpu_target target;
    assert_true(gpu_target_create(&target, width, height, GL_RGBA8, &error));
    if (!renderer_draw(&shaders, &pages->surface, view, quality, &error))
        fail_msg("%s", error.message);
    glPixelStorei(GL_PACK_ALIGNMENT, 1);
    glReadPixels(0, 0, width, height, GL_RGB, GL_UNSIGNED_BYTE, pic.memory);
    gpu_target_destroy(&target);
    pic.planes->pixels = qx_pixel_at(pic.planes, 0, height - 1);
    pic.planes->stride *= -1;
    return pic;
}

static frame library_view(const frame *source, const view_settings *view, qx_filter filter) {
    const camera *cam = &view->camera;
    frame pic = blank(QX_LAYOUT_RECTILINEAR, cam->width, cam->height, source->planes->type);
    const qx_resample_options options = {sizeof options,     cam->poses[0].yaw, cam->poses[0].pitch,
                                         cam->poses[0].roll, camera_fov(cam),   .filter = filter};
    assert_int_equal(qx_resample(source->planes, pic.planes, &options), QX_OK);
    return pic;
}

/* What a smooth pattern is at each pixel of any mode, with black beside the map. Pixels that the
 * outline crosses are copied from `drawn`. */
static frame exact_view(const camera *cam, const frame *drawn, double rim) {
    frame pic = blank(QX_LAYOUT_RECTILINEAR, cam->width, cam->height, QX_SAMPLE_U8);
    for (int y = 0; y < cam->height; y++) {
        for (int x = 0; x < cam->width; x++) {
            double dir[3];
            int inside = 0;
            for (int corner = 0; corner < 4; corner++)
                inside += camera_direction(cam,
                                           (point2){x + 0.5 + (corner % 2 ? rim : -rim),
                                                    y + 0.5 + (corner < 2 ? rim : -rim)},
                                           dir);
            camera_direction(cam, (point2){x + 0.5, y + 0.5}, dir);
            uint8_t *pixel = qx_pixel_at(pic.planes, x, y);
            for (int c = 0; c < 3 && inside > 0; c++)
                pixel[c] = inside == 4 ? (uint8_t)lround(255 * smooth(dir, x, y, c))
                                       : qx_pixel_at(drawn->planes, x, y)[c];
        }
    }
    return pic;
}

static const char *name_of(qx_layout layout) {
    return qx_layout_info(layout)->name;
}

/* Noise makes any wrong neighbour, or a shift of a fiftieth of a texel, show. */
static void check_magnified(qx_layout layout, int width, qx_sample_type type, int texture_limit) {
    frame source = paint(layout, width, type, noise);
    atlas pages = upload(paint(layout, width, type, noise), texture_limit);
    for (size_t i = 0; i < 2 * COUNT_OF(aims); i++) {
        const bool fine = i % 2;
        view_settings view = view_at(&aims[i / 2], 60);
        /* Noise has no one value at an equirect's pole, where any column may be chosen. */
        if (layout == QX_LAYOUT_EQUIRECT && fabs(aims[i / 2].pitch) == 90)
            view.camera.width++, view.camera.height++;
        frame drawn = draw(&pages, &view, fine ? QUALITY_FINE : QUALITY_QUICK);
        frame expected = library_view(&source, &view, fine ? QX_FILTER_CUBIC : QX_FILTER_LINEAR);
        /* One step is rounding. A sampler's 8-bit weights add up to two more. */
        assert_pictures_match(drawn.planes, expected.planes, (fine ? 1.01 : 3.01) * step,
                              "view-%s-%d-%s-%s", name_of(layout), width, aims[i / 2].name,
                              fine ? "fine" : "quick");
        frame_free(&drawn);
        frame_free(&expected);
    }
    atlas_destroy(&pages);
    frame_free(&source);
}

TEST(magnified_views_match_the_library) {
    check_magnified(QX_LAYOUT_QUINCUNX, 64, QX_SAMPLE_U8, 4096);
    check_magnified(QX_LAYOUT_QUINCUNX, 77, QX_SAMPLE_U16, 4096);
    check_magnified(QX_LAYOUT_EQUIRECT, 128, QX_SAMPLE_U8, 4096);
    check_magnified(QX_LAYOUT_EQUIRECT, 122, QX_SAMPLE_U16, 4096);
}

TEST(pictures_above_the_texture_limit_have_no_seams) {
    check_magnified(QX_LAYOUT_QUINCUNX, 96, QX_SAMPLE_U8, 16); /* exactly eight pages across */
    check_magnified(QX_LAYOUT_EQUIRECT, 170, QX_SAMPLE_U8, 17);
}

/* The chequers must vanish, or the view would shimmer as it moves. What lies under them must stay:
 * a level that is too coarse at a cut or a pole would show as a line or a spot. */
static void check_minified(qx_layout layout, int width, int texture_limit) {
    atlas pages = upload(paint(layout, width, QX_SAMPLE_U8, chequered), texture_limit);
    for (size_t i = 0; i < 2 * COUNT_OF(aims); i++) {
        const view_settings view = view_at(&aims[i / 2], 90);
        frame drawn = draw(&pages, &view, i % 2 ? QUALITY_FINE : QUALITY_QUICK);
        frame expected = exact_view(&view.camera, &drawn, 0);
        assert_pictures_match(drawn.planes, expected.planes, 3.01 * step, "small-%s-%d-%s-%s",
                              name_of(layout), width, aims[i / 2].name, i % 2 ? "fine" : "quick");
        frame_free(&drawn);
        frame_free(&expected);
    }
    atlas_destroy(&pages);
}

TEST(minified_views_neither_alias_nor_pinch) {
    check_minified(QX_LAYOUT_QUINCUNX, 1024, 4096);
    check_minified(QX_LAYOUT_EQUIRECT, 2048, 100);
}

TEST(every_mode_shows_what_its_camera_says_at_odd_sizes) {
    static const int widths[2] = {[QX_LAYOUT_QUINCUNX] = 777, [QX_LAYOUT_EQUIRECT] = 1333};
    for (qx_layout layout = 0; layout < 2; layout++) {
        atlas pages = upload(paint(layout, widths[layout], QX_SAMPLE_U8, smooth), 4096);
        for (int i = 0; i < 2 * MODE_SPHERES; i++) {
            view_settings view = view_at(&aims[COUNT_OF(aims) - 1], 120);
            view.camera.mode = (view_mode)(i / 2);
            view.camera.width = 401, view.camera.height = 301;
            camera_apply(&view.camera, camera_step(&view.camera, (point2){20, -7}), 1);
            frame drawn = draw(&pages, &view, i % 2 ? QUALITY_FINE : QUALITY_QUICK);
            frame expected = exact_view(&view.camera, &drawn, 2);
            assert_pictures_match(drawn.planes, expected.planes, 3.01 * step, "mode-%d-%s-%s",
                                  i / 2, name_of(layout), i % 2 ? "fine" : "quick");
            frame_free(&drawn);
            frame_free(&expected);
        }
        atlas_destroy(&pages);
    }
}

/* Colours from far below white to far above what a half float holds. */
static double wide_range(const double dir[3], int x, int y, int channel) {
    return exp2(24 * (dir[0] + 0.3)) * smooth(dir, x, y, channel);
}

TEST(the_shader_has_the_converters_tone_curves) {
    static const double exposures[] = {0, 3.5, -20};
    frame source = paint(QX_LAYOUT_EQUIRECT, 256, QX_SAMPLE_F32, wide_range);
    atlas pages = upload(paint(QX_LAYOUT_EQUIRECT, 256, QX_SAMPLE_F32, wide_range), 4096);
    for (int i = 0; i < 3 * TONEMAP_COUNT; i++) {
        view_settings view = view_at(&(struct aim){"", 10, 5, 0}, 100);
        view.camera.width = 301;
        view.tones = (tonemap){(tonemap_curve)(i / 3), exposures[i % 3]};
        frame drawn = draw(&pages, &view, QUALITY_FINE);
        frame expected = library_view(&source, &view, QX_FILTER_CUBIC);
        assert_true(frame_change_type(&expected, QX_SAMPLE_U8, view.tones, 1, &error));
        assert_pictures_match(drawn.planes, expected.planes, 1.01 * step, "tones-%d", i);
        frame_free(&drawn);
        frame_free(&expected);
    }
    atlas_destroy(&pages);
    frame_free(&source);
}

static double between_two_steps(const double dir[3], int x, int y, int channel) {
    (void)dir, (void)x, (void)y;
    return (100 + 0.3 * channel) * step;
}

TEST(dither_shows_what_lies_between_two_steps) {
    atlas pages = upload(paint(QX_LAYOUT_EQUIRECT, 64, QX_SAMPLE_U16, between_two_steps), 4096);
    view_settings view = view_at(aims, 60);
    view.dither = true;
    for (draw_quality quality = QUALITY_QUICK; quality <= QUALITY_FINE; quality++) {
        frame drawn = draw(&pages, &view, quality);
        const int count = view.camera.width * view.camera.height;
        double means[3] = {0};
        for (int i = 0; i < 3 * count; i++) {
            const int value = ((const uint8_t *)drawn.memory)[i];
            assert_in_range(value, 100, i % 3 ? 101 : 100);
            means[i % 3] += (double)value / count;
        }
        assert_near(means[1], 100.3, 0.02);
        assert_near(means[2], 100.6, 0.02);
        frame_free(&drawn);
    }
    atlas_destroy(&pages);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(magnified_views_match_the_library),
        cmocka_unit_test(pictures_above_the_texture_limit_have_no_seams),
        cmocka_unit_test(minified_views_neither_alias_nor_pinch),
        cmocka_unit_test(every_mode_shows_what_its_camera_says_at_odd_sizes),
        cmocka_unit_test(dither_shows_what_lies_between_two_steps),
        cmocka_unit_test(the_shader_has_the_converters_tone_curves),
    };
    headless_gl gl;
    if (!headless_gl_open(&gl, &error)) {
        fprintf(stderr, "%s\n", error.message);
        return 1;
    }
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    renderer_destroy(&shaders);
    headless_gl_close(&gl);
    return failures;
}
