/* Keys, inertia and the overlay's words, with a clock that the test turns. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "support/check.h"
#include "viewer/scene/first_view.h"
#include "viewer/ui/details.h"
#include "viewer/ui/text.h"

static controls new_controls(view_mode mode) {
    const view_settings view = first_view(&(viewer_options){.mode = mode}, &(scene_facts){0}, 800);
    return (controls){.view = view, .home = view};
}

static camera_pose pose_of(controls *c) {
    return *camera_pose_of(&c->view.camera);
}

static void pass_time(controls *c, double seconds, int frames) {
    const double start = c->motion.now;
    for (int step = 1; step <= frames; step++)
        motion_advance(&c->motion, &c->view.camera, start + seconds * step / frames);
}

static void drag_left_and_down(controls *c) {
    motion_point(&c->motion, &c->view.camera, (point2){450, 200});
    motion_press(&c->motion);
    for (int step = 1; step <= 20; step++) {
        pass_time(c, 0.01, 1);
        motion_point(&c->motion, &c->view.camera, (point2){450 - 4.0 * step, 200 + step});
    }
}

TEST(a_glide_is_the_same_at_any_frame_rate) {
    for (int mode = 0; mode < MODE_COUNT; mode++) {
        controls slow = new_controls((view_mode)mode);
        drag_left_and_down(&slow);
        motion_release(&slow.motion);
        controls fast = slow;
        double released[3], a[3], b[3];
        camera_direction(&slow.view.camera, (point2){400, 200}, released);
        for (int leg = 0; leg < 5; leg++) {
            pass_time(&slow, 0.4, 3);
            pass_time(&fast, 0.4, 96);
            camera_direction(&slow.view.camera, (point2){400, 200}, a);
            camera_direction(&fast.view.camera, (point2){400, 200}, b);
            assert_at_most(distance3(a, b), 2e-5);
            assert_true(distance3(a, released) > 0.1);
        }
        assert_false(motion_is_active(&slow.motion) || motion_is_active(&fast.motion));
    }
}

TEST(a_glide_starts_at_the_speed_of_the_drag) {
    controls c = new_controls(MODE_RECTILINEAR);
    drag_left_and_down(&c);
    const double released = pose_of(&c).yaw;
    motion_release(&c.motion);
    pass_time(&c, 0.001, 1);
    /* 400 pixels a second is one radian a second, at the centre of this view. */
    assert_near((pose_of(&c).yaw - released) / 0.001, 57.3, 0.5);
}

TEST(a_pause_before_release_or_a_new_press_leaves_no_glide) {
    controls c = new_controls(MODE_RECTILINEAR);
    drag_left_and_down(&c);
    pass_time(&c, 0.11, 1);
    motion_release(&c.motion);
    assert_false(motion_is_active(&c.motion));

    drag_left_and_down(&c);
    motion_release(&c.motion);
    assert_true(motion_is_active(&c.motion));
    motion_press(&c.motion);
    motion_release(&c.motion);
    assert_false(motion_is_active(&c.motion));
}

TEST(held_keys_turn_the_same_at_any_frame_rate) {
    static const int keys[][3] = {{KEY_LEFT, -1, 0}, {'a', -1, 0}, {KEY_RIGHT, 1, 0}, {'d', 1, 0},
                                  {KEY_UP, 0, 1},    {'w', 0, 1},  {KEY_DOWN, 0, -1}, {'s', 0, -1}};
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        controls c = new_controls(MODE_RECTILINEAR);
        controls_hold(&c, keys[i][0], true);
        pass_time(&c, 0.5, 1 + 9 * (int)i);
        controls_hold(&c, keys[i][0], false);
        pass_time(&c, 1, 1);
        assert_near(pose_of(&c).yaw, 36 * keys[i][1], 1e-9);
        assert_near(pose_of(&c).pitch, 36 * keys[i][2], 1e-9);
        assert_int_equal(controls_type(&c, keys[i][0]), REQUEST_NONE);
    }
}

TEST(a_tap_between_two_frames_still_turns) {
    controls c = new_controls(MODE_RECTILINEAR);
    controls_hold(&c, KEY_RIGHT, true);
    controls_hold(&c, KEY_RIGHT, false);
    pass_time(&c, 1, 7);
    assert_near(pose_of(&c).yaw, 5.76, 1e-9);
    assert_false(motion_is_active(&c.motion));
}

TEST(zoom_rotate_and_exposure_act_and_reset) {
    controls c = new_controls(MODE_RECTILINEAR);
    for (const char *key = "++-reeEet"; *key; key++)
        assert_int_equal(controls_type(&c, *key),
                         strchr("eEt", *key) ? REQUEST_RETONE : REQUEST_REDRAW);
    pass_time(&c, 2, 50);
    assert_near(pose_of(&c).zoom, 1.2, 1e-9);
    assert_near(pose_of(&c).yaw, 2 * 6 * camera_fov(&c.view.camera) / 90, 0.1);
    assert_near(c.view.tones.exposure, 1, 0);
    assert_int_equal(c.view.tones.curve, TONEMAP_CLIP);

    controls_hold(&c, KEY_RIGHT, true); /* a tap, whose turn is still to come */
    controls_hold(&c, KEY_RIGHT, false);
    controls_type(&c, '0');
    assert_false(motion_is_active(&c.motion));
    assert_true(pose_of(&c).zoom == 1 && pose_of(&c).yaw == 0 && c.view.tones.exposure == 0);
}

TEST(modes_cycle_both_ways_and_keep_their_poses) {
    controls c = new_controls(MODE_RECTILINEAR);
    camera_pose_of(&c.view.camera)->yaw = 25;
    for (int step = 1; step <= MODE_COUNT; step++) {
        controls_type(&c, 'm');
        assert_int_equal(c.view.camera.mode, step % MODE_COUNT);
    }
    assert_near(pose_of(&c).yaw, 25, 0);
    controls_type(&c, 'M');
    assert_int_equal(c.view.camera.mode, MODE_SPHERES);
}

TEST(escape_closes_the_help_before_it_leaves_full_screen) {
    controls c = new_controls(MODE_RECTILINEAR);
    controls_type(&c, '?');
    assert_true(c.show_help);
    assert_int_equal(controls_type(&c, KEY_ESCAPE), REQUEST_REDRAW);
    assert_false(c.show_help);
    assert_int_equal(controls_type(&c, KEY_ESCAPE), REQUEST_LEAVE_FULLSCREEN);
    assert_true(controls_key_repeats('+') && !controls_key_repeats('v'));
}

TEST(the_details_name_the_file_and_the_view) {
    controls c = new_controls(MODE_RECTILINEAR);
    *camera_pose_of(&c.view.camera) = (camera_pose){.yaw = 30, .pitch = -0.01, .zoom = 1};
    const playlist list = {.paths = (char *[]){"a.jpg", "trip/caf\xc3\xa9\n%d.jpg"}, 2, 2, 1};
    const scene_facts facts = {
        .place = {.geometry = {.layout = QX_LAYOUT_EQUIRECT, .width = 4096, .height = 2048},
                  .has_heading = true,
                  .heading = 10 + 5 * 360},
        .is_float = true};
    char text[400];
    describe_scene(&list, &facts, &c.view, &(player_status){65, 3700, true, false}, text,
                   sizeof text);
    assert_string_equal(text, "café?%d.jpg (2 of 2)\nLayout\tequirect, 4096 × 2048\n"
                              "Mode\trectilinear\nDirection\tyaw 30.0°, pitch 0.0°\n"
                              "Heading\t40° NE\nField of view\t90.0°\nExposure\t+0.0, neutral\n"
                              "Paused\t1:05 of 1:01:40");
}

TEST(any_bytes_can_be_drawn_and_wrap_to_the_width) {
    uint64_t seed = 4;
    for (int trial = 0; trial < 100; trial++) {
        char text[80] = {0};
        for (size_t i = 0; i < sizeof text - 1; i++)
            text[i] = (char)(10 + (int)(246 * random_unit(&seed)));
        text_bitmap bitmap;
        assert_true(text_draw(text, (text_style){15, 4, 120}, &bitmap));
        assert_at_most(bitmap.width, 120);
        long ink = 0;
        for (int i = 0; i < bitmap.width * bitmap.height; i++)
            ink += bitmap.pixels[i];
        free(bitmap.pixels);
        assert_true(ink > 255L * 500);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_glide_is_the_same_at_any_frame_rate),
        cmocka_unit_test(a_glide_starts_at_the_speed_of_the_drag),
        cmocka_unit_test(a_pause_before_release_or_a_new_press_leaves_no_glide),
        cmocka_unit_test(held_keys_turn_the_same_at_any_frame_rate),
        cmocka_unit_test(a_tap_between_two_frames_still_turns),
        cmocka_unit_test(zoom_rotate_and_exposure_act_and_reset),
        cmocka_unit_test(modes_cycle_both_ways_and_keep_their_poses),
        cmocka_unit_test(escape_closes_the_help_before_it_leaves_full_screen),
        cmocka_unit_test(the_details_name_the_file_and_the_view),
        cmocka_unit_test(any_bytes_can_be_drawn_and_wrap_to_the_width),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
