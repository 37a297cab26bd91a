/* The camera's geometry: where it looks, and that drags and zooms hold on to their point. */
#include <math.h>

#include "support/check.h"
#include "viewer/render/camera.h"

static camera camera_in(view_mode mode) {
    camera cam = {.mode = mode, .width = 800, .height = 600};
    camera_reset(&cam);
    return cam;
}

static void assert_looks_at(const camera *cam, point2 pixel, double lon, double lat) {
    double dir[3], expected[3];
    assert_true(camera_direction(cam, pixel, dir));
    qx_lon_lat_to_dir(lon, lat, expected);
    assert_at_most(distance3(dir, expected), 1e-9);
}

TEST(each_mode_puts_known_places_where_they_belong) {
    camera cam = camera_in(MODE_RECTILINEAR);
    assert_looks_at(&cam, (point2){800, 300}, 45, 0);
    *camera_pose_of(&cam) = (camera_pose){.yaw = 30, .pitch = 20, .zoom = 1};
    assert_looks_at(&cam, (point2){400, 300}, 30, 20);

    cam = camera_in(MODE_PLANET);
    assert_looks_at(&cam, (point2){400, 300}, 0, -90);
    assert_looks_at(&cam, (point2){800, 300}, 90, 45);

    cam = camera_in(MODE_SQUARE);
    assert_looks_at(&cam, (point2){400, 600}, 0, 0);
    assert_looks_at(&cam, (point2){700, 300}, 90, 0);
    assert_false(camera_direction(&cam, (point2){99, 300}, (double[3]){0}));

    cam = camera_in(MODE_TILED);
    assert_looks_at(&cam, (point2){600, 300}, 0, 90);

    cam = camera_in(MODE_EQUIRECT);
    assert_looks_at(&cam, (point2){600, 200}, 90, 45);

    /* From outside, east is still to the right. */
    cam = camera_in(MODE_GLOBE);
    assert_looks_at(&cam, (point2){400 + 0.5 * 300 / 1.1, 300}, 30, 0);
    assert_false(camera_direction(&cam, (point2){0, 0}, (double[3]){0}));
}

static camera random_camera(view_mode mode, uint64_t *seed) {
    camera cam = camera_in(mode);
    camera_pose *pose = camera_pose_of(&cam);
    pose->yaw = 360 * random_unit(seed) - 180;
    pose->pitch += 40 * random_unit(seed) - 20;
    pose->roll = 20 * random_unit(seed) - 10;
    pose->zoom *= 1 + 3 * random_unit(seed);
    return cam;
}

static point2 random_pixel(uint64_t *seed) {
    return (point2){300 + 200 * random_unit(seed), 220 + 160 * random_unit(seed)};
}

/* Within a hundredth of a pixel. */
static void assert_shows(const camera *cam, point2 pixel, const double expected[3]) {
    double dir[3];
    assert_true(camera_direction(cam, pixel, dir));
    assert_at_most(distance3(dir, expected) / camera_pixel_size(cam), 0.01);
}

TEST(a_drag_keeps_its_point_under_the_pointer) {
    uint64_t seed = 1;
    for (int trial = 0; trial < 600; trial++) {
        camera cam = random_camera((view_mode)(trial % MODE_COUNT), &seed);
        point2 at = random_pixel(&seed);
        double held[3];
        camera_direction(&cam, at, held);
        for (int step = 0; step < 5; step++) {
            const point2 next = random_pixel(&seed);
            camera_apply(&cam, camera_drag(&cam, at, next), 1);
            at = next;
            assert_shows(&cam, at, held);
        }
    }
}

TEST(a_drag_beyond_the_nadir_keeps_its_point_too) {
    camera cam = camera_in(MODE_RECTILINEAR);
    camera_pose_of(&cam)->pitch = -85;
    const point2 from = {420, 500}, to = {380, 540};
    double held[3];
    camera_direction(&cam, from, held);
    camera_apply(&cam, camera_drag(&cam, from, to), 1);
    assert_shows(&cam, to, held);
}

TEST(no_drag_or_zoom_breaks_the_pose) {
    uint64_t seed = 2;
    for (int mode = 0; mode < MODE_COUNT; mode++) {
        camera cam = camera_in((view_mode)mode);
        for (int step = 0; step < 2000; step++) {
            /* A coarse grid, so that poles, rims and unmoved points come up exactly. */
            point2 points[2];
            for (int i = 0; i < 2; i++)
                points[i] = (point2){400 * floor(5 * random_unit(&seed)) - 400,
                                     300 * floor(5 * random_unit(&seed)) - 300};
            camera_apply(&cam, camera_drag(&cam, points[0], points[1]), 1);
            camera_zoom(&cam, exp(4 * random_unit(&seed) - 2), points[1]);
            const camera_pose *pose = camera_pose_of(&cam);
            assert_at_most(fabs(pose->yaw), 180);
            assert_at_most(fabs(pose->pitch), 90);
            assert_at_most(fabs(pose->centre.x) + fabs(pose->centre.y), 4);
            assert_true(mode == MODE_PLANET || pose->roll == 0);
        }
    }
}

TEST(a_zoom_keeps_its_point_under_the_pointer) {
    uint64_t seed = 3;
    for (int trial = 0; trial < 600; trial++) {
        camera cam = random_camera((view_mode)(trial % MODE_COUNT), &seed);
        const point2 at = random_pixel(&seed);
        const double size = camera_pixel_size(&cam), factor = 0.7 + 2 * random_unit(&seed);
        double held[3];
        camera_direction(&cam, at, held);
        camera_zoom(&cam, factor, at);
        assert_near(camera_pixel_size(&cam) * factor / size, 1, 1e-12);
        assert_shows(&cam, at, held);
    }
}

TEST(the_field_has_limits_that_a_flag_may_pass) {
    camera cam = camera_in(MODE_RECTILINEAR);
    assert_near(camera_fov(&cam), 90, 1e-12);
    camera_zoom(&cam, 1e-9, camera_middle(&cam));
    assert_near(camera_fov(&cam), 150, 0.01);
    camera_zoom(&cam, 1e9, camera_middle(&cam));
    assert_near(camera_fov(&cam), 0.45, 0.01);
    camera_set_fov(&cam, 170);
    camera_zoom(&cam, 0.5, camera_middle(&cam));
    assert_near(camera_fov(&cam), 170, 1e-9);
    cam.mode = MODE_PLANET;
    assert_near(camera_fov(&cam), 270, 1e-9);
}

TEST(the_flat_equirect_wraps) {
    camera cam = camera_in(MODE_EQUIRECT);
    for (int i = 0; i < 7; i++)
        camera_apply(&cam, camera_drag(&cam, (point2){600, 300}, (point2){400, 300}), 1);
    assert_looks_at(&cam, (point2){400, 300}, -90, 0);
    assert_looks_at(&cam, (point2){0, 300}, 90, 0);
}

static bool shows_part(const camera *cam, point2 pixel, double slack) {
    double dir[3], lon, lat;
    const bool shown = camera_direction(cam, pixel, dir);
    qx_dir_to_lon_lat(dir, &lon, &lat);
    return shown && fabs(remainder(lon - 150, 360)) <= 60 + slack && fabs(lat - 10) <= 40 + slack;
}

/* It lies across the 180 degree meridian. */
TEST(no_drag_or_zoom_loses_a_partial_panorama) {
    uint64_t seed = 5;
    for (int mode = 0; mode < MODE_COUNT; mode++) {
        camera cam = camera_in((view_mode)mode);
        cam.subject = (camera_subject){{QX_LAYOUT_EQUIRECT, 120, 80, .span = {90, 50, 120, 80}},
                                       QX_NO_ROTATION};
        for (int step = 0; step < 300; step++) {
            const point2 to = {2000 * random_unit(&seed) - 600, 2000 * random_unit(&seed) - 700};
            camera_apply(&cam, camera_drag(&cam, camera_middle(&cam), to), 1);
            camera_zoom(&cam, exp(random_unit(&seed) - 0.45), to);
            int seen = 0;
            for (int x = 0; x <= 800; x += 20)
                for (int y = 0; y <= 600; y += 15)
                    seen += shows_part(&cam, (point2){x, y}, 0);
            assert_true(seen > 0);
            if (mode_is_rectilinear(cam.mode) && camera_fov(&cam) < 90)
                assert_true(shows_part(&cam, (point2){400, 0}, 1e-3) &&
                            shows_part(&cam, (point2){400, 600}, 1e-3));
        }
    }
}

TEST(a_photo_stays_in_the_window_and_has_a_true_size) {
    camera cam = camera_in(MODE_PHOTO);
    cam.subject.geometry = (qx_geometry){QX_LAYOUT_RECTILINEAR, .width = 2001, .height = 301};
    camera_set_actual_size(&cam);
    assert_near(camera_magnification(&cam), 1, 1e-12);
    camera_apply(&cam, camera_drag(&cam, (point2){0, 0}, (point2){100.3, 5000}), 1);
    point2 at = camera_photo_point(&cam, (point2){0.5, 300.5});
    assert_near(fmod(at.x * 2001, 1), 0.5, 1e-9); /* the centre of a pixel */
    assert_near(at.y * 301, 150.5, 1e-9);
    camera_apply(&cam, camera_drag(&cam, (point2){0, 0}, (point2){-5000, 0}), 1);
    at = camera_photo_point(&cam, (point2){800, 0});
    assert_near(at.x, 1, 1e-9);
}

TEST(at_actual_size_a_pixel_turns_as_far_as_the_files_does) {
    camera cam = camera_in(MODE_RECTILINEAR);
    cam.subject.geometry = (qx_geometry){QX_LAYOUT_EQUIRECT, .width = 36000, .height = 18000};
    camera_set_actual_size(&cam);
    assert_looks_at(&cam, (point2){401, 300}, 0.01, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_mode_puts_known_places_where_they_belong),
        cmocka_unit_test(a_drag_keeps_its_point_under_the_pointer),
        cmocka_unit_test(a_drag_beyond_the_nadir_keeps_its_point_too),
        cmocka_unit_test(no_drag_or_zoom_breaks_the_pose),
        cmocka_unit_test(a_zoom_keeps_its_point_under_the_pointer),
        cmocka_unit_test(the_field_has_limits_that_a_flag_may_pass),
        cmocka_unit_test(the_flat_equirect_wraps),
        cmocka_unit_test(no_drag_or_zoom_loses_a_partial_panorama),
        cmocka_unit_test(a_photo_stays_in_the_window_and_has_a_true_size),
        cmocka_unit_test(at_actual_size_a_pixel_turns_as_far_as_the_files_does),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
