/* Mip levels. */
#include "pixels/pyramid.h"
#include "pixels/samples.h"
#include "support/check.h"

static frame float_picture(int width, int height, int channels) {
    frame pic;
    app_error error;
    const qx_image shape = {NULL, 0, width, height, channels, QX_SAMPLE_F32, QX_LAYOUT_EQUIRECT};
    assert_true(frame_allocate(&pic, shape, &error));
    return pic;
}

/* The mean of the full picture over the place of one pixel of the level above it. */
static double area_mean(const qx_image *full, const qx_image *half, int x, int y, int channel) {
    const double wide = (double)full->width / half->width,
                 high = (double)full->height / half->height;
    double sum = 0;
    for (int row = (int)(y * high); row < full->height && row < (y + 1) * high; row++)
        for (int column = (int)(x * wide); column < full->width && column < (x + 1) * wide;
             column++)
            sum += (fmin(column + 1, (x + 1) * wide) - fmax(column, x * wide)) *
                   (fmin(row + 1, (y + 1) * high) - fmax(row, y * high)) *
                   qx_read_sample(qx_pixel_at(full, column, row), channel, full->type);
    return sum / (wide * high);
}

TEST(each_level_is_the_area_mean_of_the_one_before) {
    static const int sizes[][2] = {{1, 1}, {2, 1}, {37, 37}, {64, 32}, {2051, 7}, {1030, 131}};
    uint64_t seed = 1;
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        const int channels = 1 + (int)i % 4;
        frame pic = float_picture(sizes[i][0], sizes[i][1], channels);
        for (int at = 0; at < sizes[i][0] * sizes[i][1] * channels; at++)
            ((float *)pic.memory)[at] = (float)random_unit(&seed);
        pyramid pyr;
        app_error error;
        assert_true(pyramid_build(&pyr, &pic, 3, &error));
        assert_true(pyr.count >= 2 && pyr.levels[pyr.count - 1].planes->width <= 2);
        for (int level = 1; level < pyr.count; level++) {
            const qx_image *full = pyr.levels[level - 1].planes, *half = pyr.levels[level].planes;
            assert_int_equal(half->width, (full->width + 1) / 2);
            for (int at = 0; at < half->width * half->height * channels; at++)
                assert_near(((float *)half->pixels)[at],
                            area_mean(full, half, at / channels % half->width,
                                      at / channels / half->width, at % channels),
                            1e-6);
        }
        pyramid_free(&pyr);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_level_is_the_area_mean_of_the_one_before),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
