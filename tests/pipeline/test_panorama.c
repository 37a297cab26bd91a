/* The ways of decoding and saving that only the program's own modules ask for. */
#include "support/scratch.h"

#include <stdatomic.h>

#include "media/codec.h"
#include "pixels/parallel.h"
#include "pixels/samples.h"

static panorama open_path(const char *path) {
    panorama pano;
    app_error error;
    assert_ok(panorama_open(&pano, path, &(open_options){0}, &error));
    return pano;
}

static frame decode(panorama *pano, decode_options options) {
    frame pic = {0};
    app_error error;
    assert_ok(panorama_read(pano, &options, &pic, &error));
    return pic;
}

static void save_gradient(const char *path, int width, int height, qx_layout layout,
                          save_options options) {
    frame pic = make_gradient(width, height, QX_SAMPLE_U8, layout);
    save_as(&pic, path, options);
    frame_free(&pic);
}

/* 70 x 34 ends inside a block both ways, in luma and in chroma. */
TEST(planes_are_the_files_own_ycbcr) {
    save_gradient("in.jpg", 70, 34, QX_LAYOUT_EQUIRECT, (save_options){.quality = 89});
    panorama pano = open_path("in.jpg");
    assert_true(pano.has_planes);
    frame planes = decode(&pano, (decode_options){.planes = true});
    for (int y = 0; y < 17; y++) {
        for (int x = 0; x < 35; x++) {
            const double u = (2 * x + 0.5) / 70, v = (2 * y + 0.5) / 34, blue = (1 - u) * (1 - v);
            const double luma = 0.299 * u + 0.587 * v + 0.114 * blue;
            const uint8_t *top = qx_pixel_at(&planes.planes[0], 2 * x, 2 * y);
            assert_near((top[0] + top[planes.planes[0].stride + 1]) / 2.0, 255 * luma, 2.5);
            assert_near(*qx_pixel_at(&planes.planes[1], x, y), 128 + 255 * (blue - luma) / 1.772,
                        3);
            assert_near(*qx_pixel_at(&planes.planes[2], x, y), 128 + 255 * (u - luma) / 1.402, 3);
        }
    }
    frame_free(&planes);
    panorama_close(&pano);
}

/* A flat colour comes back exactly only if what lies past the edge stays out of its blocks. */
TEST(saved_planes_ignore_their_padding) {
    static const uint8_t values[3] = {200, 96, 160};
    frame pic = {0};
    app_error error;
    const plane_sampling sampling = {
        .planes = 3, .bits = 8, .step_x = 2, .step_y = 2, .padded = true};
    assert_ok(frame_allocate_planes(&pic, 70, 34, sampling, &error));
    frame_set_layout(&pic, QX_LAYOUT_EQUIRECT);
    for (int i = 0; i < 3; i++)
        for (int y = 0; y < pic.planes[i].height; y++)
            memset(qx_pixel_at(&pic.planes[i], 0, y), values[i], (size_t)pic.planes[i].width);
    save_as(&pic, "out.jpg", (save_options){.quality = 76}); /* a DC step of one level */
    frame_free(&pic);
    panorama pano = open_path("out.jpg");
    pic = decode(&pano, (decode_options){.planes = true});
    for (int i = 0; i < 3; i++)
        for (int y = 0; y < pic.planes[i].height; y++)
            for (int x = 0; x < pic.planes[i].width; x++)
                assert_int_equal(*qx_pixel_at(&pic.planes[i], x, y), values[i]);
    frame_free(&pic);
    panorama_close(&pano);
}

TEST(shortcuts_are_offered_only_where_they_are_exact) {
    static const struct {
        int width, height;
        qx_layout layout;
        int quality, border, max_shrink;
        bool has_planes;
    } cases[] = {{64, 32, QX_LAYOUT_EQUIRECT, 80, 0, 8, true},
                 {64, 32, QX_LAYOUT_EQUIRECT, 90, 0, 8, false},
                 {66, 33, QX_LAYOUT_EQUIRECT, 80, 0, 1, false},
                 {40, 40, QX_LAYOUT_QUINCUNX, 80, 4, 4, false},
                 {36, 27, QX_LAYOUT_CUBE_CROSS, 80, 0, 1, false},
                 {54, 36, QX_LAYOUT_CUBE_3X2, 80, 0, 2, true},
                 {96, 64, QX_LAYOUT_EAC, 80, 0, 1, false}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        save_gradient("in.jpg", cases[i].width, cases[i].height, cases[i].layout,
                      (save_options){.quality = cases[i].quality, .border = cases[i].border});
        panorama pano = open_path("in.jpg");
        assert_int_equal(pano.max_shrink, cases[i].max_shrink);
        assert_int_equal(pano.has_planes, cases[i].has_planes);
        panorama_close(&pano);
    }
}

TEST(shrinking_averages_and_the_border_is_left_out) {
    save_gradient("in.jpg", 80, 80, QX_LAYOUT_QUINCUNX,
                  (save_options){.quality = 100, .border = 8});
    panorama pano = open_path("in.jpg");
    assert_int_equal(pano.place.geometry.width, 64);
    for (int shrink = 1; shrink <= 8; shrink *= 2) {
        frame pic = decode(&pano, (decode_options){.shrink = shrink});
        const qx_image *image = &pic.planes[0];
        assert_int_equal(image->height, 64 / shrink);
        assert_int_equal(image->width, 64 / shrink);
        double red = 0, green = 0; /* over the top left quarter; a pixel's shift would add 3.2 */
        const int half = image->width / 2;
        for (int i = 0; i < half * half; i++) {
            const uint8_t *pixel = qx_pixel_at(image, i % half, i / half);
            red += pixel[0];
            green += pixel[1];
        }
        assert_near(red / half / half, 23.5 * 255 / 80, 0.5);
        assert_near(green / half / half, 23.5 * 255 / 80, 0.5);
        frame_free(&pic);
    }
    panorama_close(&pano);
}

TEST(a_stored_rotation_comes_back_from_every_format) {
    static const char *const names[] = {"a.jpg",  "a.png", "a.tif", "a.webp",
                                        "a.avif", "a.hdr", "a.exr"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const qx_rotation stored = qx_rotation_from_angles(-170.25, i % 2 ? 90 : -33.3, 100);
        frame pic = make_gradient(8, 8, i < 5 ? QX_SAMPLE_U8 : QX_SAMPLE_F32, QX_LAYOUT_QUINCUNX);
        save_as(&pic, names[i], (save_options){.stored = stored});
        frame_free(&pic);
        panorama pano = open_path(names[i]);
        for (int row = 0; row < 3; row++)
            assert_at_most(distance3(pano.place.stored.m[row], stored.m[row]), 1e-9);
        panorama_close(&pano);
    }
}

/* The viewer keeps a file open while other programs write it. */
TEST(a_file_that_changes_after_opening_is_an_error) {
    static const char *const names[] = {"a.jpg",  "a.png", "a.tif", "a.webp",
                                        "a.avif", "a.hdr", "a.exr"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const qx_sample_type type = i < 5 ? QX_SAMPLE_U8 : QX_SAMPLE_F32;
        frame pic = make_gradient(16, 8, type, QX_LAYOUT_EQUIRECT);
        save_as(&pic, names[i], (save_options){0});
        frame_free(&pic);
        panorama pano = open_path(names[i]);
        FILE *in_place = fopen(names[i], "w");
        app_error error;
        assert_false(panorama_read(&pano, &(decode_options){0}, &pic, &error));
        frame_free(&pic);
        pic = make_gradient(64, 32, type, QX_LAYOUT_EQUIRECT);
        char descriptor[32];
        snprintf(descriptor, sizeof descriptor, "/dev/fd/%d", fileno(in_place));
        save_as(&pic, descriptor, (save_options){.format = names[i] + 2});
        frame_free(&pic);
        fclose(in_place);
        assert_false(panorama_read(&pano, &(decode_options){0}, &pic, &error));
        frame_free(&pic);
        panorama_close(&pano);
    }
}

typedef struct shared_work {
    panorama pano;
    atomic_int matches;
} shared_work;

static void copy_through_files(void *context, int number, float *scratch) {
    (void)scratch;
    static const char *const extensions[] = {"png", "tif", "webp", "avif"};
    shared_work *work = context;
    char name[16];
    snprintf(name, sizeof name, "%d.%s", number, extensions[number % 4]);
    frame first = decode(&work->pano, (decode_options){0});
    save_as(&first, name, (save_options){.quality = 100});
    panorama pano = open_path(name);
    frame second = decode(&pano, (decode_options){0});
    work->matches += memcmp(first.memory, second.memory, first.memory_size) == 0;
    panorama_close(&pano);
    frame_free(&first);
    frame_free(&second);
}

TEST(threads_share_a_panorama_and_the_codecs) {
    save_gradient("in.jpg", 64, 32, QX_LAYOUT_EQUIRECT, (save_options){0});
    shared_work work = {.pano = open_path("in.jpg")};
    qx_run_tasks(4, 16, 0, copy_through_files, &work);
    assert_int_equal(work.matches, 16);
    panorama_close(&work.pano);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        IN_SCRATCH(threads_share_a_panorama_and_the_codecs),
        IN_SCRATCH(planes_are_the_files_own_ycbcr),
        IN_SCRATCH(saved_planes_ignore_their_padding),
        IN_SCRATCH(shortcuts_are_offered_only_where_they_are_exact),
        IN_SCRATCH(shrinking_averages_and_the_border_is_left_out),
        IN_SCRATCH(a_stored_rotation_comes_back_from_every_format),
        IN_SCRATCH(a_file_that_changes_after_opening_is_an_error),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
