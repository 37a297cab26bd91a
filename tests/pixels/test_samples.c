/* Arithmetic on samples, and the forms of dates. */
#include "support/scratch.h"

#include "metadata/credits.h"
#include "pixels/half.h"
#include "pixels/samples.h"
#include "pixels/tonemap.h"

static frame make_row(int width, int channels, qx_sample_type type) {
    frame pic;
    app_error error;
    const qx_image shape = {.width = width, .height = 1, .channels = channels, .type = type};
    assert_ok(frame_allocate(&pic, shape, &error));
    return pic;
}

static void change(frame *pic, qx_sample_type type, tonemap tones) {
    app_error error;
    assert_ok(frame_change_type(pic, type, tones, 2, &error));
}

TEST(every_sixteen_bit_value_survives_linear_float) {
    frame pic = make_row(65536, 2, QX_SAMPLE_U16);
    for (int i = 0; i < 2 * 65536; i++)
        ((uint16_t *)pic.memory)[i] = (uint16_t)(i / 2);
    change(&pic, QX_SAMPLE_F32, (tonemap){0});
    assert_near(((float *)pic.memory)[65536], 0.21405, 1e-5);
    assert_near(((float *)pic.memory)[65537], 0.5, 1e-5);
    change(&pic, QX_SAMPLE_U16, (tonemap){.curve = TONEMAP_CLIP});
    for (int i = 0; i < 2 * 65536; i++)
        assert_int_equal(((uint16_t *)pic.memory)[i], i / 2);
    change(&pic, QX_SAMPLE_U8, (tonemap){0});
    for (int i = 0; i < 2 * 65536; i++)
        assert_int_equal(((uint8_t *)pic.memory)[i], (i / 2 + 128) / 257);
    frame_free(&pic);
}

TEST(the_curves_are_as_documented) {
    /* For a peak of 2, the neutral curve's top is 23/24, and it keeps 1 / 1.15625 of the colour. */
    static const struct {
        tonemap tones;
        float from[3], to[3];
    } cases[] = {{{TONEMAP_NEUTRAL, 0}, {0.75f, 0.2f, -3}, {0.75f, 0.2f, 0}},
                 {{TONEMAP_NEUTRAL, 1}, {1, 0.5f, 0}, {0.958333f, 0.543919f, 0.129505f}},
                 {{TONEMAP_NEUTRAL, 64}, {3e38f, 0, 0}, {1, 1, 1}},
                 {{TONEMAP_CLIP, -2}, {8, 2, 0}, {1, 0.5f, 0}},
                 {{TONEMAP_REINHARD, 0}, {3, 1, 0}, {0.75f, 0.5f, 0}}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        frame pic = make_row(1, 3, QX_SAMPLE_F32);
        memcpy(pic.memory, cases[i].from, sizeof cases[i].from);
        change(&pic, QX_SAMPLE_U16, cases[i].tones);
        for (int c = 0; c < 3; c++)
            assert_near(((uint16_t *)pic.memory)[c], 65535 * qx_linear_to_srgb(cases[i].to[c]),
                        0.7);
        frame_free(&pic);
    }
}

TEST(half_floats_round_to_nearest_even) {
    uint64_t clipped = 0;
    assert_true(half_to_float(1) == 0x1p-24f && half_to_float(0xc000) == -2);
    assert_true(isinf(half_to_float(0x7c00)) && isnan(half_to_float(0x7e00)));
    for (uint16_t bits = 0; bits < 0x7bff; bits++) {
        const float low = half_to_float(bits), middle = (low + half_to_float(bits + 1)) / 2;
        assert_int_equal(float_to_half(low, &clipped), bits);
        assert_int_equal(float_to_half(nextafterf(middle, 0), &clipped), bits);
        assert_int_equal(float_to_half(-middle, &clipped), 0x8000 + bits + bits % 2);
    }
    assert_int_equal(clipped, 0);
    assert_int_equal(float_to_half(65520, &clipped), 0x7bff);
    assert_int_equal(clipped, 1);
}

TEST(dates_keep_the_precision_that_they_have) {
    static const char *const cases[][4] = {
        {"2015:12:05 17:27:47", "2015-12-05T17:27:47", "2015:12:05 17:27:47", ""},
        {"2015-12-05T17:27:47.25Z", "2015-12-05T17:27:47+00:00", "2015:12:05 17:27:47", "+00:00"},
        {"2015-12-05T17:27-03:30", "2015-12-05T17:27-03:30", "2015:12:05 17:27:00", "-03:30"},
        {"2015:12:05   :  :  ", "2015-12-05", "2015:12:05 00:00:00", ""},
        {"2015", "2015", "2015:01:01 00:00:00", ""},
        {"0000:00:00 00:00:00", ""},
        {"20151205", ""},
        {"yesterday", ""}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        picture_credits credits = {0};
        credits_set_date(&credits, cases[i][0]);
        assert_string_equal(credits.date, cases[i][1]);
        if (!cases[i][2])
            continue;
        char date[20];
        assert_string_equal(credits_exif_date(&credits, date), cases[i][3]);
        assert_string_equal(date, cases[i][2]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_sixteen_bit_value_survives_linear_float),
        cmocka_unit_test(the_curves_are_as_documented),
        cmocka_unit_test(half_floats_round_to_nearest_even),
        cmocka_unit_test(dates_keep_the_precision_that_they_have),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
