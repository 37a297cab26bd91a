/* libjpeg-turbo 3 drops a request for scaling or raw planes when a file is lossless. Here any
 * libjpeg is made to do that, for any file. */
#include "support/scratch.h"

#include <jpeglib.h>

static bool admits_it; /* when it is asked beforehand */

static void drop_request(j_decompress_ptr decoder) {
    decoder->scale_num = decoder->scale_denom = 1;
    decoder->raw_data_out = FALSE;
}

void __real_jpeg_calc_output_dimensions(j_decompress_ptr decoder);
void __wrap_jpeg_calc_output_dimensions(j_decompress_ptr decoder);
void __wrap_jpeg_calc_output_dimensions(j_decompress_ptr decoder) {
    if (admits_it)
        drop_request(decoder);
    __real_jpeg_calc_output_dimensions(decoder);
}

boolean __real_jpeg_start_decompress(j_decompress_ptr decoder);
boolean __wrap_jpeg_start_decompress(j_decompress_ptr decoder);
boolean __wrap_jpeg_start_decompress(j_decompress_ptr decoder) {
    drop_request(decoder);
    return __real_jpeg_start_decompress(decoder);
}

static panorama open_jpeg(void) {
    frame pic = make_gradient(256, 128, QX_SAMPLE_U8, QX_LAYOUT_EQUIRECT);
    save_as(&pic, "in.jpg", (save_options){.quality = 80});
    frame_free(&pic);
    panorama pano;
    app_error error;
    assert_ok(panorama_open(&pano, "in.jpg", &(open_options){0}, &error));
    return pano;
}

TEST(no_shortcut_is_offered_that_the_library_would_ignore) {
    admits_it = true;
    panorama pano = open_jpeg();
    assert_int_equal(pano.max_shrink, 1);
    assert_false(pano.has_planes);
    frame pic = {0};
    app_error error;
    assert_ok(panorama_read(&pano, &(decode_options){0}, &pic, &error));
    frame_free(&pic);
    panorama_close(&pano);
}

TEST(a_library_that_would_overrun_the_buffer_is_stopped) {
    admits_it = false;
    panorama pano = open_jpeg();
    const decode_options requests[] = {{.shrink = 8}, {.planes = true}};
    for (size_t i = 0; i < COUNT_OF(requests); i++) {
        frame pic = {0};
        app_error error;
        assert_false(panorama_read(&pano, &requests[i], &pic, &error));
        assert_int_equal(error.kind, ERROR_UNSUPPORTED);
        frame_free(&pic);
    }
    panorama_close(&pano);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        IN_SCRATCH(no_shortcut_is_offered_that_the_library_would_ignore),
        IN_SCRATCH(a_library_that_would_overrun_the_buffer_is_stopped),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
