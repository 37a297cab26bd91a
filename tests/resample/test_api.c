/* The public call's contract: strides, errors, options that grow, and default sizes. */
#include <stdlib.h>

#include "resample/scenes.h"

/* A copy with `gap` bytes between rows, starting at an odd address, and bottom-up if asked. */
static qx_image restride(const qx_image *packed, ptrdiff_t gap, bool upward, uint8_t **memory) {
    const ptrdiff_t row = qx_stride(packed), last = (row + gap) * (packed->height - 1);
    *memory = malloc((size_t)(1 + last + row));
    memset(*memory, 0xff, (size_t)(1 + last + row)); /* NaN, as float */
    qx_image image = *packed;
    image.pixels = *memory + 1 + (upward ? last : 0);
    image.stride = upward ? -(row + gap) : row + gap;
    for (int y = 0; y < image.height; y++)
        memcpy(qx_pixel_at(&image, 0, y), qx_pixel_at(packed, 0, y), (size_t)row);
    return image;
}

TEST(any_stride_gives_the_same_picture_and_gaps_are_untouched) {
    for (int i = 0; i < 60; i++) {
        const qx_sample_type type = (qx_sample_type)(i % 3);
        const qx_image source = new_image(QX_LAYOUT_EQUIRECT, 100, 0, 1 + i % 4, type);
        const qx_image expected =
            new_image(QX_LAYOUT_QUINCUNX, i < 30 ? 67 : 25, 0, source.channels, type);
        paint_noise(&source, (uint64_t)i);
        uint8_t *source_memory, *target_memory;
        const qx_image from = restride(&source, i % 7, i / 5 % 2, &source_memory);
        const qx_image to = restride(&expected, 3, i / 10 % 2, &target_memory);
        const qx_resample_options options = {
            .size = sizeof options, .yaw = 20, .pitch = 50, .filter = all_filters[i % 5]};
        assert_int_equal(qx_resample(&source, &expected, &options), QX_OK);
        assert_int_equal(qx_resample(&from, &to, &options), QX_OK);
        assert_pictures_match(&to, &expected, type == QX_SAMPLE_F32 ? 2e-6 : 1.01 / qx_white(type),
                              "stride-%d", i);
        for (int y = 1; y < to.height - 1; y++)
            assert_memory_equal(qx_pixel_at(&to, to.width, y), "\xff\xff\xff", 3);
        free(source.pixels), free(expected.pixels), free(source_memory), free(target_memory);
    }
}

TEST(a_mapping_gives_the_same_bits_frame_after_frame) {
    for (int i = 0; i < 10; i++) {
        qx_image from = {.width = 96, .height = 64, .channels = 1, .layout = QX_LAYOUT_CUBE_3X2};
        qx_image to = {.width = i < 5 ? 80 : 30, .height = i < 5 ? 80 : 30, .channels = 1};
        const qx_resample_options options = {
            .size = sizeof options, .roll = 10, .filter = all_filters[i % 5]};
        qx_mapping *mapping = NULL;
        assert_int_equal(qx_mapping_create(&from, &to, &options, &mapping), QX_OK);
        for (int channels = 1; channels <= 4; channels++) {
            from = new_image(from.layout, from.width, 0, channels, QX_SAMPLE_U8);
            to = new_image(to.layout, to.width, 0, channels, QX_SAMPLE_F32);
            const qx_image expected = new_image(to.layout, to.width, 0, channels, to.type);
            paint_noise(&from, (uint64_t)channels);
            assert_int_equal(qx_resample(&from, &expected, &options), QX_OK);
            assert_int_equal(qx_mapping_apply(mapping, &from, &to), QX_OK);
            assert_pictures_match(&to, &expected, 0, "mapping-%d", i);
            free(from.pixels), free(to.pixels), free(expected.pixels);
        }
        qx_mapping_destroy(mapping);
    }
}

TEST(a_mapping_refuses_images_that_it_was_not_made_for) {
    uint8_t in[8 * 4 * 2] = {0}, out[8 * 8];
    const qx_image source = {in, 0, 8, 4, 1, QX_SAMPLE_U8, QX_LAYOUT_EQUIRECT};
    const qx_image target = {out, 0, 8, 8, 1, QX_SAMPLE_U8, QX_LAYOUT_QUINCUNX};
    qx_mapping *mapping = NULL;
    assert_int_equal(qx_mapping_create(&source, &target, NULL, NULL), QX_ERROR_ARGUMENT);
    assert_int_equal(qx_mapping_create(&source, &target, NULL, &mapping), QX_OK);
    qx_image wrong[4] = {source, source, target, target};
    wrong[0].width = 6;
    wrong[1].type = QX_SAMPLE_U16;
    wrong[2].layout = QX_LAYOUT_COLLIGNON;
    wrong[3].pixels = NULL;
    for (int i = 0; i < 4; i++)
        assert_int_equal(
            qx_mapping_apply(mapping, i < 2 ? &wrong[i] : &source, i < 2 ? &target : &wrong[i]),
            QX_ERROR_ARGUMENT);
    assert_int_equal(qx_mapping_apply(NULL, &source, &target), QX_ERROR_ARGUMENT);
    qx_mapping_destroy(mapping);
    wrong[0].layout = QX_LAYOUT_QUINCUNX;
    assert_int_equal(qx_mapping_create(&wrong[0], &target, NULL, &mapping), QX_ERROR_SHAPE);
    assert_null(mapping);
}

TEST(the_library_gives_its_version) {
    assert_int_equal(qx_version() / 1000000, QX_VERSION_MAJOR);
    assert_int_equal(qx_version() / 1000 % 1000, QX_VERSION_MINOR);
    assert_int_equal(qx_version() % 1000, QX_VERSION_PATCH);
}

TEST(each_wrong_call_gets_its_own_status) {
    uint8_t in[8 * 4] = {0}, out[8 * 8];
    memset(out, 7, sizeof out);
    const qx_image source = {in, 0, 8, 4, 1, QX_SAMPLE_U8, QX_LAYOUT_EQUIRECT};
    const qx_image target = {out, 0, 8, 8, 1, QX_SAMPLE_U8, QX_LAYOUT_RECTILINEAR};
    const struct {
        qx_image source;
        qx_status status;
    } sources[] = {
        {{NULL, 0, 8, 4, 1, QX_SAMPLE_U8, QX_LAYOUT_EQUIRECT}, QX_ERROR_ARGUMENT},
        {{in, 7, 8, 4, 1, QX_SAMPLE_U8, QX_LAYOUT_EQUIRECT}, QX_ERROR_ARGUMENT},
        {{in, 0, 0, 4, 1, QX_SAMPLE_U8, QX_LAYOUT_EQUIRECT}, QX_ERROR_ARGUMENT},
        {{in, 0, QX_MAX_SIDE + 1, 4, 1, QX_SAMPLE_U8, QX_LAYOUT_EQUIRECT}, QX_ERROR_ARGUMENT},
        {{in, 0, 4, 2, 3, QX_SAMPLE_U8, QX_LAYOUT_EQUIRECT}, QX_ERROR_ARGUMENT},
        {{in, 0, 8, 4, 1, (qx_sample_type)3, QX_LAYOUT_EQUIRECT}, QX_ERROR_ARGUMENT},
        {{in, 0, 8, 4, 1, QX_SAMPLE_U8, (qx_layout)99}, QX_ERROR_ARGUMENT},
        {{in, 0, 8, 4, 1, QX_SAMPLE_U8, QX_LAYOUT_QUINCUNX}, QX_ERROR_SHAPE},
        {{in, 0, 8, 4, 1, QX_SAMPLE_U8, QX_LAYOUT_CUBE_3X2}, QX_ERROR_SHAPE},
        {{in, 0, 8, 4, 1, QX_SAMPLE_U8, QX_LAYOUT_RECTILINEAR}, QX_ERROR_LAYOUT},
    };
    for (size_t i = 0; i < COUNT_OF(sources); i++)
        assert_int_equal(qx_resample(&sources[i].source, &target, NULL), sources[i].status);
    const size_t size = sizeof(qx_resample_options);
    const qx_resample_options options[] = {{.size = 0},
                                           {.size = size, .yaw = NAN},
                                           {.size = size, .fov = 180},
                                           {.size = size, .fov = -1},
                                           {.size = size, .fov = NAN},
                                           {.size = size, .threads = -1},
                                           {.size = size, .filter = (qx_filter)6},
                                           {.size = size, .reserved = 1}};
    for (size_t i = 0; i < COUNT_OF(options); i++)
        assert_int_equal(qx_resample(&source, &target, &options[i]), QX_ERROR_ARGUMENT);
    assert_int_equal(qx_resample(NULL, &target, NULL), QX_ERROR_ARGUMENT);
    assert_int_equal(qx_resample(&source, NULL, NULL), QX_ERROR_ARGUMENT);
    for (size_t i = 0; i < sizeof out; i++)
        assert_int_equal(out[i], 7);
    assert_string_equal(qx_status_message(QX_ERROR_MEMORY), "out of memory");
    assert_non_null(qx_status_message((qx_status)99));

    /* A caller built against a later header works until it uses something new. */
    struct {
        qx_resample_options known;
        double later;
    } grown = {{.size = sizeof grown}, 0};
    assert_int_equal(qx_resample(&source, &target, &grown.known), QX_OK);
    grown.later = 1;
    assert_int_equal(qx_resample(&source, &target, &grown.known), QX_ERROR_ARGUMENT);
}

TEST(default_sizes_are_as_documented) {
    const int cases[][6] = {
        {QX_LAYOUT_EQUIRECT, 8192, 4096, QX_LAYOUT_QUINCUNX, 4624, 4624},
        {QX_LAYOUT_QUINCUNX, 4624, 4624, QX_LAYOUT_EQUIRECT, 8192, 4096},
        {QX_LAYOUT_EQUIRECT, 4096, 2048, QX_LAYOUT_QUINCUNX, 2320, 2320},
        {QX_LAYOUT_QUINCUNX, 2320, 2320, QX_LAYOUT_EQUIRECT, 4096, 2048},
        {QX_LAYOUT_EQUIRECT, 8, 4, QX_LAYOUT_QUINCUNX, 32, 32},
        {QX_LAYOUT_QUINCUNX, 4, 4, QX_LAYOUT_EQUIRECT, 32, 16},
        {QX_LAYOUT_QUINCUNX, 333, 333, QX_LAYOUT_QUINCUNX, 333, 333},
        {QX_LAYOUT_EQUIRECT, 4096, 2048, QX_LAYOUT_CUBE_3X2, 3072, 2048},
        {QX_LAYOUT_CUBE_1X6, 512, 3072, QX_LAYOUT_EQUIRECT, 2048, 1024},
        {QX_LAYOUT_EQUIRECT, 4096, 2048, QX_LAYOUT_RECTILINEAR, 1920, 1080},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const qx_geometry source = {
            .layout = (qx_layout)cases[i][0], .width = cases[i][1], .height = cases[i][2]};
        const qx_geometry target = qx_default_geometry(&source, (qx_layout)cases[i][3]);
        assert_int_equal(target.width, cases[i][4]);
        assert_int_equal(target.height, cases[i][5]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_stride_gives_the_same_picture_and_gaps_are_untouched),
        cmocka_unit_test(a_mapping_gives_the_same_bits_frame_after_frame),
        cmocka_unit_test(a_mapping_refuses_images_that_it_was_not_made_for),
        cmocka_unit_test(the_library_gives_its_version),
        cmocka_unit_test(each_wrong_call_gets_its_own_status),
        cmocka_unit_test(default_sizes_are_as_documented),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
