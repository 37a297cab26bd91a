/* Fitted texels, against the equations that define a least-squares fit. */
#include <stdlib.h>

#include "resample/scenes.h"

enum {
    SIDE = 24,
    FINE = 6 /* points to a texel, along each axis of the integrals */
};

/* Waves that are from two to five of the square's texels long. */
static double waves(const double dir[3]) {
    return 0.5 + 0.1 * sin(9 * dir[0] + 5 * dir[1] - 4 * dir[2]) +
           0.1 * sin(-3 * dir[0] + 12 * dir[1] + 6 * dir[2] + 1);
}

static qx_image painted_waves(int width) {
    const qx_image image = new_image(QX_LAYOUT_EQUIRECT, width, 0, 1, QX_SAMPLE_U16);
    const qx_geometry geometry = geometry_of(&image);
    for (int i = 0; i < image.width * image.height; i++) {
        const int x = i % width, y = i / width;
        double dir[3];
        direction_at(&geometry, x + 0.5, y + 0.5, dir);
        set_sample(&image, x, y, 0, waves(dir));
    }
    return image;
}

static double kernel(qx_filter reader, double distance) {
    const double d = fabs(distance);
    if (reader == QX_FILTER_LINEAR)
        return fmax(1 - d, 0);
    if (reader == QX_FILTER_CUBIC)
        return d < 1 ? 1 - 2.5 * d * d + 1.5 * d * d * d
                     : (d < 2) * (2 - 4 * d + 2.5 * d * d - 0.5 * d * d * d);
    return (d < 3) * 3 * sin(QX_PI * d) * sin(QX_PI * d / 3) / (QX_PI * QX_PI * d * d);
}

/* The six texels round a position, along one axis. Returns the first. */
static int find_taps(qx_filter reader, double position, double weights[6]) {
    const int first = (int)floor(position - 0.5) - 2;
    double total = 0;
    for (int i = 0; i < 6; i++)
        total += weights[i] = kernel(reader, first + i + 0.5 - position);
    for (int i = 0; i < 6; i++)
        weights[i] /= total;
    return first;
}

static int texel_at(int x, int y) {
    double uv[2];
    qx_wrap_uv((double[]){(x + 0.5) / SIDE, (y + 0.5) / SIDE}, uv);
    return (int)(uv[1] * SIDE) * SIDE + (int)(uv[0] * SIDE);
}

/* The steepest slope of the squared error over the sphere, against any one texel. The best texels
 * leave none, at the edges and corners too. */
static double steepest_slope(const qx_image *square, qx_filter reader) {
    const float *texels = square->pixels;
    double slopes[SIDE * SIDE] = {0}, steepest = 0;
    for (int point = 0; point < SIDE * FINE * SIDE * FINE; point++) {
        const int column = point % (SIDE * FINE), row = point / (SIDE * FINE);
        const double x = (column + 0.5) / FINE, y = (row + 0.5) / FINE;
        double dir[3], across[6], down[6];
        qx_uv_to_dir((double[]){x / SIDE, y / SIDE}, dir);
        const int left = find_taps(reader, x, across), top = find_taps(reader, y, down);
        double error = -waves(dir);
        int taps[36];
        for (int i = 0; i < 36; i++) {
            taps[i] = texel_at(left + i % 6, top + i / 6);
            error += across[i % 6] * down[i / 6] * texels[taps[i]];
        }
        for (int i = 0; i < 36; i++)
            slopes[taps[i]] += across[i % 6] * down[i / 6] * error / (FINE * FINE);
    }
    for (int i = 0; i < SIDE * SIDE; i++)
        steepest = fmax(steepest, fabs(slopes[i]));
    return steepest;
}

TEST(no_texel_can_be_changed_for_the_better) {
    const qx_image source = painted_waves(72);
    const qx_image square = new_image(QX_LAYOUT_QUINCUNX, SIDE, 0, 1, QX_SAMPLE_F32);
    for (qx_filter reader = QX_FILTER_LINEAR; reader <= QX_FILTER_LANCZOS; reader++) {
        qx_resample_options options = {.size = sizeof options};
        assert_int_equal(qx_resample(&source, &square, &options), QX_OK);
        const double plain = steepest_slope(&square, reader);
        options.fit = reader;
        assert_int_equal(qx_resample(&source, &square, &options), QX_OK);
        assert_at_most(steepest_slope(&square, reader), plain / 8);
    }
    free(source.pixels), free(square.pixels);
}

TEST(the_mean_is_kept_at_any_size) {
    const qx_image source = painted_waves(128);
    for (int side = 16; side < 200; side += 45) {
        const qx_image square = new_image(QX_LAYOUT_QUINCUNX, side, 0, 1, QX_SAMPLE_U16);
        const qx_resample_options options = {.size = sizeof options, .fit = QX_FILTER_LINEAR};
        assert_int_equal(qx_resample(&source, &square, &options), QX_OK);
        assert_near(sphere_mean(&square, 0), sphere_mean(&source, 0), 1e-4);
        free(square.pixels);
    }
    free(source.pixels);
}

TEST(threads_and_a_mapping_change_no_bit) {
    const qx_image source = new_image(QX_LAYOUT_EQUIRECT, 256, 0, 4, QX_SAMPLE_U8);
    const qx_image expected = new_image(QX_LAYOUT_QUINCUNX, 150, 0, 4, QX_SAMPLE_U8);
    const qx_image actual = new_image(QX_LAYOUT_QUINCUNX, 150, 0, 4, QX_SAMPLE_U8);
    paint_noise(&source, 1);
    qx_resample_options options = {.size = sizeof options, .fit = QX_FILTER_CUBIC, .threads = 1};
    assert_int_equal(qx_resample(&source, &expected, &options), QX_OK);
    options.threads = 3;
    qx_mapping *mapping;
    assert_int_equal(qx_mapping_create(&source, &actual, &options, &mapping), QX_OK);
    assert_int_equal(qx_mapping_apply(mapping, &source, &actual), QX_OK);
    assert_pictures_match(&actual, &expected, 0, "fit-%d", 0);
    qx_mapping_destroy(mapping);
    free(source.pixels), free(expected.pixels), free(actual.pixels);
}

TEST(what_cannot_be_fitted_is_refused) {
    float in[8 * 4] = {0}, out[4 * 4];
    qx_image source = {in, 0, 8, 4, 1, QX_SAMPLE_U8, QX_LAYOUT_EQUIRECT};
    const qx_image target = {out, 0, 4, 4, 1, QX_SAMPLE_F32, QX_LAYOUT_QUINCUNX};
    const size_t size = sizeof(qx_resample_options);
    const qx_resample_options wrong[] = {
        {.size = size, .fit = QX_FILTER_NEAREST},
        {.size = size, .fit = QX_FILTER_AREA},
        {.size = size, .fit = QX_FILTER_LINEAR, .filter = QX_FILTER_AREA},
        {.size = size, .reserved_2 = 1}};
    for (size_t i = 0; i < COUNT_OF(wrong); i++)
        assert_int_equal(qx_resample(&source, &target, &wrong[i]), QX_ERROR_ARGUMENT);
    source.type = QX_SAMPLE_F32;
    qx_resample_options options = {.size = size, .fit = QX_FILTER_LINEAR};
    assert_int_equal(qx_resample(&source, &target, &options), QX_ERROR_ARGUMENT);
    options.size = offsetof(qx_resample_options, fit); /* a caller that was built against 0.1 */
    assert_int_equal(qx_resample(&source, &target, &options), QX_OK);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_texel_can_be_changed_for_the_better),
        cmocka_unit_test(the_mean_is_kept_at_any_size),
        cmocka_unit_test(threads_and_a_mapping_change_no_bit),
        cmocka_unit_test(what_cannot_be_fitted_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
