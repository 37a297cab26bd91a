#include <stdlib.h>

#include "media/tiff/tiff_shared.h"
#include "pixels/half.h"
#include "pixels/samples.h"

enum {
    STRIP_BYTES = 256 << 10
};

static bool describe(TIFF *tiff, const qx_image *image, int sample_size, int strip_height) {
    const bool is_float = image->type == QX_SAMPLE_F32;
    return TIFFSetField(tiff, TIFFTAG_IMAGEWIDTH, (uint32_t)image->width) &&
           TIFFSetField(tiff, TIFFTAG_IMAGELENGTH, (uint32_t)image->height) &&
           TIFFSetField(tiff, TIFFTAG_SAMPLESPERPIXEL, image->channels) &&
           TIFFSetField(tiff, TIFFTAG_BITSPERSAMPLE, 8 * sample_size) &&
           TIFFSetField(tiff, TIFFTAG_SAMPLEFORMAT,
                        is_float ? SAMPLEFORMAT_IEEEFP : SAMPLEFORMAT_UINT) &&
           TIFFSetField(tiff, TIFFTAG_PHOTOMETRIC,
                        image->channels < 3 ? PHOTOMETRIC_MINISBLACK : PHOTOMETRIC_RGB) &&
           (!qx_has_alpha(image->channels) ||
            TIFFSetField(tiff, TIFFTAG_EXTRASAMPLES, 1, (uint16_t[]){EXTRASAMPLE_UNASSALPHA})) &&
           TIFFSetField(tiff, TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG) &&
           TIFFSetField(tiff, TIFFTAG_ROWSPERSTRIP, (uint32_t)strip_height) &&
           TIFFSetField(tiff, TIFFTAG_COMPRESSION, COMPRESSION_ADOBE_DEFLATE) &&
           TIFFSetField(tiff, TIFFTAG_ZIPQUALITY, 1) &&
           TIFFSetField(tiff, TIFFTAG_PREDICTOR,
                        is_float ? PREDICTOR_FLOATINGPOINT : PREDICTOR_HORIZONTAL);
}

static bool set_palette(TIFF *tiff, const picture_layer *layer) {
    uint16_t colours[3][256];
    for (int i = 0; i < 3 * 256; i++)
        colours[i % 3][i / 3] = (uint16_t)(257 * layer->palette[i / 3][i % 3]);
    return TIFFSetField(tiff, TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_PALETTE) &&
           TIFFSetField(tiff, TIFFTAG_PREDICTOR, PREDICTOR_NONE) &&
           TIFFSetField(tiff, TIFFTAG_COLORMAP, colours[0], colours[1], colours[2]);
}

/* libtiff may change the strip that it is given, so it gets a copy. */
static bool write_strips(tiff_file *file, const qx_image *image, const encode_options *options,
                         int sample_size, app_error *error) {
    const size_t samples = (size_t)image->width * (size_t)image->channels;
    const size_t row_size = samples * (size_t)sample_size;
    const int strip_height = (int)(STRIP_BYTES / row_size) + 1;
    uint8_t *strip = malloc(row_size * (size_t)strip_height);
    if (!strip)
        return fail_memory(error);
    uint64_t clipped = 0;
    bool ok = describe(file->tiff, image, sample_size, strip_height) &&
              (!options->own || options->own->kind != LAYER_INDICES ||
               set_palette(file->tiff, options->own));
    for (int top = 0; ok && top < image->height; top += strip_height) {
        uint8_t *to = strip;
        for (int y = top; y < top + strip_height && y < image->height; y++, to += row_size) {
            const void *row = qx_pixel_at(image, 0, y);
            if (options->depth != DEPTH_HALF)
                memcpy(to, row, row_size);
            else
                for (size_t i = 0; i < samples; i++)
                    ((uint16_t *)to)[i] = float_to_half(((const float *)row)[i], &clipped);
        }
        ok = TIFFWriteEncodedStrip(file->tiff, (uint32_t)(top / strip_height), strip, to - strip) >
             0;
    }
    free(strip);
    note_half_clipping(options->notices, clipped);
    return (ok && TIFFWriteDirectory(file->tiff)) || tiff_fail(file, error);
}

bool tiff_encode(const frame *pic, const encode_options *options, FILE *stream, app_error *error) {
    const qx_image *image = &pic->planes[0];
    const int sample_size = options->depth == DEPTH_HALF ? 2 : qx_sample_size(image->type);
    /* Classic TIFF ends at 4 GiB, and noise does not shrink. */
    const bool big = (double)image->width * image->height * image->channels * sample_size > 4e9;
    tiff_file file = {.output = stream};
    const bool ok = tiff_open(&file, big ? "wl8" : "wl", error) &&
                    tiff_write_metadata(&file, options, error) &&
                    write_strips(&file, image, options, sample_size, error);
    tiff_close(&file);
    return ok;
}
