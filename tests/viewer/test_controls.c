/* Keys, inertia and the window's words, with a clock that the test turns. */
#include <math.h>
#include <string.h>

#include "support/check.h"
#include "viewer/scene/first_view.h"
#include "viewer/ui/advice.h"
#include "viewer/ui/controls.h"
#include "viewer/ui/details.h"

static controls new_controls(view_mode mode) {
    const view_settings view = first_view(&(viewer_options){.mode = mode}, &(scene_facts){0}, 800);
    return (controls){.view = view, .home = view, .mode = mode};
}

static camera_pose pose_of(controls *c) {
    return *camera_pose_of(&c->view.camera);
}

static void type(controls *c, int key) {
    assert_true(controls_act(c, action_for_key(key)));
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
        assert_int_equal(action_for_key(keys[i][0]), ACTION_NONE);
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
        type(&c, *key);
    pass_time(&c, 2, 50);
    assert_near(pose_of(&c).zoom, 1.2, 1e-9);
    assert_near(pose_of(&c).yaw, 2 * 6 * camera_fov(&c.view.camera) / 90, 0.1);
    assert_near(c.view.tones.exposure, 1, 0);
    assert_int_equal(c.view.tones.curve, TONEMAP_CLIP);

    controls_hold(&c, KEY_RIGHT, true); /* a tap, whose turn is still to come */
    controls_hold(&c, KEY_RIGHT, false);
    type(&c, '0');
    assert_false(motion_is_active(&c.motion));
    assert_true(pose_of(&c).zoom == 1 && pose_of(&c).yaw == 0 && c.view.tones.exposure == 0);
}

TEST(modes_cycle_both_ways_and_keep_their_poses) {
    controls c = new_controls(MODE_RECTILINEAR);
    camera_pose_of(&c.view.camera)->yaw = 25;
    for (int step = 1; step <= MODE_COUNT; step++) {
        type(&c, 'm');
        assert_int_equal(c.view.camera.mode, step % MODE_COUNT);
    }
    assert_near(pose_of(&c).yaw, 25, 0);
    type(&c, 'M');
    assert_int_equal(c.view.camera.mode, MODE_SPHERES);
}

TEST(the_first_releases_keys_do_what_they_did) {
    static const struct {
        action_id id;
        int keys[4];
    } released[] = {{ACTION_ZOOM_IN, {'+', '='}},
                    {ACTION_ZOOM_OUT, {'-', '_'}},
                    {ACTION_RESET, {'0', KEY_HOME}},
                    {ACTION_ROTATE, {'r', 'R'}},
                    {ACTION_GRATICULE, {'g', 'G'}},
                    {ACTION_CURVE, {'t', 'T'}},
                    {ACTION_NEXT, {'n', 'N', KEY_PAGE_DOWN}},
                    {ACTION_PREVIOUS, {'p', 'P', KEY_PAGE_UP}},
                    {ACTION_RELOAD, {KEY_F5}},
                    {ACTION_SAVE_VIEW, {'v', 'V'}},
                    {ACTION_SAVE_SQUARE, {'x', 'X'}},
                    {ACTION_PAUSE, {' '}},
                    {ACTION_SEEK_BACK, {'j', 'J'}},
                    {ACTION_SEEK_AHEAD, {'l', 'L'}},
                    {ACTION_MUTE, {'u', 'U'}},
                    {ACTION_FULLSCREEN, {'f', 'F', KEY_F11}},
                    {ACTION_DETAILS, {'i', 'I'}},
                    {ACTION_HELP, {'?', KEY_F1}},
                    {ACTION_BACK, {KEY_ESCAPE}},
                    {ACTION_QUIT, {'q', 'Q'}}};
    for (size_t i = 0; i < COUNT_OF(released); i++)
        for (const int *key = released[i].keys; *key; key++)
            assert_int_equal(action_for_key(*key), released[i].id);
    assert_true(actions[ACTION_ZOOM_IN].repeats && !actions[ACTION_SAVE_VIEW].repeats);
    assert_string_equal(action_key_names(ACTION_NEXT, true).text, "N, Page Down, forward button");
    assert_string_equal(action_key_names(ACTION_DARKER, false).text, "Shift+E");
}

TEST(every_action_has_its_own_keys_and_a_way_for_the_mouse) {
    for (action_id id = ACTION_NONE + 1; id < ACTION_COUNT; id++) {
        const action *each = &actions[id];
        for (size_t i = 0; i < COUNT_OF(each->keys); i++)
            assert_true(!each->keys[i] || action_for_key(each->keys[i]) == id);
        assert_true(each->menu || each->rank || each->gesture || id == ACTION_BACK);
        assert_true(each->label && (each->icon || !each->rank));
    }
}

TEST(rotation_turns_round_at_the_ends_of_a_partial_panorama) {
    controls c = new_controls(MODE_RECTILINEAR);
    const placement part = {.geometry = {QX_LAYOUT_EQUIRECT, 150, 80, .span = {-75, 40, 150, 80}},
                            .stored = QX_NO_ROTATION};
    view_aim_at(&c.view, &part, MODE_RECTILINEAR);
    type(&c, 'r');
    pass_time(&c, 5.05, 101); /* 30 degrees, at 6 a second */
    assert_near(pose_of(&c).yaw, 30, 0.31);
    pass_time(&c, 8, 160);
    assert_near(pose_of(&c).yaw, -18, 0.31);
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
    view_aim_at(&c.view, &facts.place, MODE_RECTILINEAR);
    describe_scene(&list, &facts, &c.view, &(player_status){65, 3700, true, false}, text,
                   sizeof text);
    assert_string_equal(
        text, "café?%d.jpg (2 of 2)\nLayout\tequirect, 4096 × 2048\n"
              "Mode\trectilinear\nDirection\tyaw 30.0°, pitch 0.0°\n"
              "Heading\t40° NE\nField of view\t90.0°\nZoom\t61%\nExposure\t+0.0, neutral\n"
              "Paused\t1:05 of 1:01:40");
}

static void assert_advice(const char *message, const char *path, const char *expected) {
    char text[400];
    advice_for_window(message, path, text, sizeof text);
    assert_string_equal(text, expected);
}

TEST(advice_names_controls_and_not_flags) {
#define LAYOUT ". Choose “Layout…” in the menu to change how it is read."
    assert_advice("trip/a.jpg: guessing fisheye, as it is one circle (see --from); its circle is "
                  "taken as 180 degrees across (see --in-fov)",
                  "trip/a.jpg",
                  "a.jpg: guessing fisheye, as it is one circle; its circle is taken as 180 "
                  "degrees across" LAYOUT);
    assert_advice("it is stereo; using the left eye (see --stereo and --eye)", NULL,
                  "it is stereo; using the left eye" LAYOUT);
    assert_advice("3 x 5 does not suit eac; check --from", NULL, "3 x 5 does not suit eac" LAYOUT);
    assert_advice("--in-fov for fisheye is too wide", NULL,
                  "the lens for fisheye is too wide" LAYOUT);
    assert_advice("x; --from .jpg: it is cut short; copy it again", "x; --from .jpg",
                  "x; --from .jpg: it is cut short; copy it again");
    char tiny[8];
    advice_for_window("a long message; see --from", NULL, tiny, sizeof tiny);
    assert_string_equal(tiny, "a long ");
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
        cmocka_unit_test(the_first_releases_keys_do_what_they_did),
        cmocka_unit_test(every_action_has_its_own_keys_and_a_way_for_the_mouse),
        cmocka_unit_test(rotation_turns_round_at_the_ends_of_a_partial_panorama),
        cmocka_unit_test(the_details_name_the_file_and_the_view),
        cmocka_unit_test(advice_names_controls_and_not_flags),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
