/* The picture comparison must notice a fault, and leave a picture of it. */
#include <math.h>
#include <png.h>
#include <stdio.h>
#include <string.h>

#include "support/check.h"
#include "support/compare.h"

static qx_image grey_row(void *pixels, qx_sample_type type) {
    return (qx_image){.pixels = pixels, .width = 3, .height = 1, .channels = 1, .type = type};
}

TEST(sample_types_share_one_scale) {
    const qx_image bytes = grey_row((uint8_t[]){0, 51, 255}, QX_SAMPLE_U8);
    const qx_image words = grey_row((uint16_t[]){0, 52 * 257, 65535}, QX_SAMPLE_U16);
    assert_near(largest_difference(&bytes, &words), 1 / 255.0, 1e-15);
    assert_pictures_match(&bytes, &words, 1 / 255.0, "one-step");
}

TEST(a_mismatch_is_saved_and_named) {
    const qx_image actual = grey_row((float[]){0, NAN, 1}, QX_SAMPLE_F32);
    const qx_image expected = grey_row((uint8_t[]){0, 0, 255}, QX_SAMPLE_U8);
    char message[4800];
    assert_false(pictures_match(&actual, &expected, 0.5, "on-purpose", message, sizeof message));
    assert_non_null(strstr(message, "pixel (1, 0)"));

    const char *path = strstr(message, "; see ") + strlen("; see ");
    png_image png = {.version = PNG_IMAGE_VERSION};
    uint8_t pixels[9];
    assert_true(png_image_begin_read_from_file(&png, path));
    assert_int_equal(PNG_IMAGE_SIZE(png), sizeof pixels);
    assert_true(png_image_finish_read(&png, NULL, pixels, 0, NULL));
    assert_memory_equal(pixels, ((uint8_t[]){0, 0, 0, 255, 0, 0, 0, 0, 0}), sizeof pixels);
    remove(path);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sample_types_share_one_scale),
        cmocka_unit_test(a_mismatch_is_saved_and_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
