/* Any bytes, as a whole file: every codec's header and pixels, and the placing of the picture. */
#include <math.h>
#include <string.h>

#include "fuzz.h"
#include "image/metadata.h"
#include "resample/pixels.h"

static void check_error(const app_error *error) {
    require(error->kind != ERROR_NONE && error->kind != ERROR_USAGE);
    require(strncmp(error->message, "input: ", 7) == 0);
}

static void check_placement(const panorama *pano) {
    const qx_span span = qx_effective_span(&pano->geometry);
    require(
        qx_layout_info(pano->geometry.layout)->fits(pano->geometry.width, pano->geometry.height));
    require(span.width > 0 && span.width <= 360 && fabs(span.west) <= 360);
    require(span.height > 0 && span.north <= 90 && span.north - span.height >= -90 - 1e-9);
    require(isfinite(pano->stored.m[0][0]) && pano->heading >= 0 && pano->heading <= 360);
}

static void check_pixels(const panorama *pano, decode_options options) {
    picture pic;
    app_error error;
    if (!panorama_decode(pano, &options, &pic, &error)) {
        check_error(&error);
        return;
    }
    const qx_image *image = &pic.planes[0];
    require(image->width * options.shrink == pano->geometry.width);
    require(image->height * options.shrink == pano->geometry.height);
    for (int i = 0;
         image->type == QX_SAMPLE_F32 && i < image->width * image->height * image->channels; i++)
        require(isfinite(qx_read_sample(image->pixels, i, QX_SAMPLE_F32)));
    picture_free(&pic);
}

/* Float samples make the ICC profile be taken apart, where others would only copy it. */
static void check_metadata(const panorama *pano) {
    app_error error;
    encode_options encoding = {0};
    require(metadata_spread(&pano->carried, format_for_output("a.png", NULL, &error),
                            &(qx_image){.channels = 3, .type = QX_SAMPLE_F32}, &encoding, &error));
    metadata_release(&encoding);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    FILE *stream = open_bytes(bytes, size);
    panorama pano;
    app_error error;
    const bool opened = panorama_open(
        &pano, "input", &(open_options){.max_pixels = 1 << 14, .stream = stream}, &error);
    fclose(stream);
    if (!opened) {
        check_error(&error);
        return 0;
    }
    check_placement(&pano);
    check_metadata(&pano);
    check_pixels(&pano, (decode_options){.planes = pano.has_planes, .shrink = 1, .threads = 1});
    if (pano.max_shrink > 1)
        check_pixels(&pano, (decode_options){.shrink = pano.max_shrink, .threads = 1});
    panorama_close(&pano);
    return 0;
}
