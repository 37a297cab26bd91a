/* Any bytes, as a whole file: every codec's header and pixels, and the placing of the picture. */
#include <math.h>
#include <string.h>

#include "fuzz.h"
#include "media/carry.h"
#include "pipeline/panorama.h"
#include "pixels/samples.h"

static void check_error(const app_error *error) {
    require(error->kind != ERROR_NONE && error->kind != ERROR_USAGE);
    require(strncmp(error->message, "input: ", 7) == 0);
}

static void check_placement(const panorama *pano) {
    const qx_span span = qx_extent(&pano->place.geometry);
    require(qx_shape_fits(&pano->place.geometry));
    require(span.width > 0 && span.width <= 360 && fabs(span.west) <= 360);
    require(span.height > 0 && span.north <= 90 && span.north - span.height >= -90 - 1e-9);
    require(isfinite(pano->place.stored.m[0][0]) && pano->place.heading >= 0 &&
            pano->place.heading <= 360);
}

static void check_pixels(panorama *pano, decode_options options) {
    frame pic = {0};
    app_error error;
    if (!panorama_read(pano, &options, &pic, &error)) {
        check_error(&error);
        frame_free(&pic);
        return;
    }
    const qx_image *image = &pic.planes[0];
    require(image->width * options.shrink == pano->place.geometry.width);
    require(image->height * options.shrink == pano->place.geometry.height);
    for (int y = 0; image->type == QX_SAMPLE_F32 && y < image->height; y++)
        for (int i = 0; i < image->width * image->channels; i++)
            require(isfinite(qx_read_sample(qx_pixel_at(image, 0, y), i, QX_SAMPLE_F32)));
    frame_free(&pic);
}

/* Float samples make the ICC profile be taken apart, where others would only copy it. */
static void check_metadata(const panorama *pano) {
    app_error error;
    encode_options encoding = {0};
    require(metadata_spread(&pano->file.carried, format_for_output("a.png", NULL, &error),
                            &(frame){.planes = {{.channels = 3, .type = QX_SAMPLE_F32}},
                                     .plane_count = 1,
                                     .colour = pano->file.colour},
                            &encoding, &error));
    metadata_release(&encoding);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    FILE *stream = open_bytes(bytes, size);
    panorama pano;
    app_error error;
    const bool opened = panorama_open(
        &pano, "input",
        &(open_options){
            .file = {.max_pixels = 1 << 14, .as_planes = true, .threads = 1, .stream = stream},
            .threads = 1},
        &error);
    if (!opened) {
        fclose(stream);
        check_error(&error);
        return 0;
    }
    check_placement(&pano);
    check_metadata(&pano);
    check_pixels(&pano, (decode_options){.planes = pano.has_planes, .shrink = 1, .threads = 1});
    const media_header *header = reader_layered(&pano.file);
    for (int i = 0; header && i < header->layer_count && i < 4; i++)
        check_pixels(&pano,
                     (decode_options){.layer = &header->layers[i], .shrink = 1, .threads = 1});
    reader_name_losses(&pano.file, NULL, 0, STRIP_NOTHING, (notice_sink){0});
    if (pano.max_shrink > 1)
        check_pixels(&pano, (decode_options){.shrink = pano.max_shrink, .threads = 1});
    panorama_close(&pano);
    fclose(stream);
    return 0;
}
