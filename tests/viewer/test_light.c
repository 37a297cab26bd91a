/* The exposure meter. */
#include "pixels/frame.h"
#include "pixels/samples.h"
#include "support/check.h"
#include "viewer/scene/light.h"

TEST(the_first_exposure_finds_middle_grey_despite_a_sun_and_a_hole) {
    frame pic;
    app_error error;
    const qx_image shape = {.width = 128,
                            .height = 64,
                            .channels = 1,
                            .type = QX_SAMPLE_F32,
                            .layout = QX_LAYOUT_EQUIRECT};
    assert_true(frame_allocate(&pic, shape, &error));
    float *samples = pic.memory;
    const qx_span sphere = {-180, 90, 360, 180};
    assert_near(light_auto_exposure(pic.planes, sphere), 0, 0);
    for (int i = 0; i < 128 * 48; i++)
        samples[i] = 0.18f * 32;
    samples[2560] = 2e5f;
    assert_near(light_auto_exposure(pic.planes, sphere), -5, 0);
    assert_near(light_peak(pic.planes), 2e5, 0);
    frame_free(&pic);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_first_exposure_finds_middle_grey_despite_a_sun_and_a_hole)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
