/* Grey, RGB and CMYK in whole bytes are read as they are stored. libtiff turns the rest, such as
 * palettes, single bits and Lab, into 8-bit RGBA. */
#include <float.h>
#include <stdlib.h>

#include "media/tiff/tiff_shared.h"
#include "pixels/cmyk.h"
#include "pixels/half.h"
#include "pixels/samples.h"
#include "projection/layout.h"

/* The value that is stored. */
static float read_sample(const tiff_shape *shape, const void *block, size_t index) {
    const bool is_float = shape->format == SAMPLEFORMAT_IEEEFP,
               is_signed = shape->format == SAMPLEFORMAT_INT;
    switch (shape->bits) {
    case 1:
    case 2:
    case 4:
        return (float)(((const uint8_t *)block)[index * shape->bits / 8] >>
                           (8 - shape->bits - index * shape->bits % 8) &
                       ((1 << shape->bits) - 1));
    case 8:
        return is_signed ? (float)((const int8_t *)block)[index]
                         : (float)((const uint8_t *)block)[index];
    case 16: {
        const uint16_t value = ((const uint16_t *)block)[index];
        return is_float ? half_to_float(value) : is_signed ? (float)(int16_t)value : (float)value;
    }
    case 32:
        return is_float    ? ((const float *)block)[index]
               : is_signed ? (float)((const int32_t *)block)[index]
                           : (float)((const uint32_t *)block)[index];
    default: {
        const double value = ((const double *)block)[index];
        return fabs(value) > FLT_MAX ? (value > 0 ? INFINITY : -INFINITY) : (float)value;
    }
    }
}

/* A row of small samples is filled up to whole bytes. */
static size_t row_bytes(const tiff_shape *shape) {
    return ((size_t)shape->block_width * (shape->separate ? 1 : shape->samples) * shape->bits + 7) /
           8;
}

static bool needs_no_unpacking(const tiff_shape *shape, const qx_image *to) {
    return (shape->separate ? 1 : shape->samples) == to->channels && !shape->is_data &&
           shape->bits == 8 * qx_sample_size(to->type);
}

/* From a stored value to the picture's scale. Data keeps its values, but for its alpha. */
static float scale_of(const tiff_shape *shape, int channel, const qx_image *to) {
    const bool is_scaled =
        to->type == QX_SAMPLE_F32 ? shape->is_data && channel >= shape->colours : shape->bits == 32;
    return is_scaled ? qx_white(to->type) /
                           (exp2f((float)(shape->bits - (shape->format == SAMPLEFORMAT_INT))) - 1)
                     : 1;
}

/* `to` has the file's colours or inks, and then its alpha. */
static void copy_block(const tiff_shape *shape, const uint8_t *block, int plane, qx_rect area,
                       const qx_image *to) {
    const size_t step = shape->separate ? 1 : shape->samples;
    const bool same = needs_no_unpacking(shape, to);
    for (int y = 0; y < area.height; y++) {
        const uint8_t *from = block + (size_t)y * row_bytes(shape);
        uint8_t *row = qx_pixel_at(to, area.x, area.y + y);
        if (same)
            memcpy(row, from, (size_t)(area.width * qx_pixel_size(to)));
        for (int channel = 0; !same && channel < to->channels; channel++) {
            const int sample = channel < shape->colours ? channel : shape->alpha_sample;
            const size_t first = (size_t)(shape->separate ? 0 : sample);
            const float scale = scale_of(shape, channel, to);
            for (ptrdiff_t x = 0; (!shape->separate || sample == plane) && x < area.width; x++)
                qx_write_sample(row, x * to->channels + channel, to->type,
                                read_sample(shape, from, first + (size_t)x * step) * scale);
        }
    }
}

static bool read_block(TIFF *tiff, const tiff_shape *shape, int plane, qx_rect area, void *block) {
    const tmsize_t size = (tmsize_t)row_bytes(shape) * area.height;
    const uint32_t x = (uint32_t)area.x, y = (uint32_t)area.y;
    if (TIFFIsTiled(tiff))
        return TIFFReadEncodedTile(tiff, TIFFComputeTile(tiff, x, y, 0, (uint16_t)plane), block,
                                   size) == size;
    return TIFFReadEncodedStrip(tiff, TIFFComputeStrip(tiff, y, (uint16_t)plane), block, size) ==
           size;
}

static int smaller(int64_t a, int64_t b) {
    return (int)(a < b ? a : b);
}

static bool read_as_stored(tiff_file *file, const tiff_shape *shape, const qx_image *to,
                           app_error *error) {
    const bool in_place = !TIFFIsTiled(file->tiff) && needs_no_unpacking(shape, to);
    const uint64_t row_size =
        (TIFFIsTiled(file->tiff) ? TIFFTileRowSize64 : TIFFScanlineSize64)(file->tiff);
    if (row_size != row_bytes(shape))
        return fail_delivery(error, "libtiff");
    uint8_t *block = in_place ? NULL : calloc(shape->block_height, row_bytes(shape));
    if (!in_place && !block)
        return fail_memory(error);
    bool ok = true;
    for (int plane = 0; plane < (shape->separate ? shape->samples : 1); plane++) {
        if (plane >= shape->colours && plane != shape->alpha_sample)
            continue;
        for (int64_t y = 0; ok && y < to->height; y += shape->block_height) {
            for (int64_t x = 0; ok && x < to->width; x += shape->block_width) {
                const qx_rect area = {(int)x, (int)y, smaller(shape->block_width, to->width - x),
                                      smaller(shape->block_height, to->height - y)};
                ok = read_block(file->tiff, shape, plane, area,
                                in_place ? qx_pixel_at(to, 0, area.y) : block);
                if (ok && !in_place)
                    copy_block(shape, block, plane, area, to);
            }
        }
    }
    free(block);
    return ok || tiff_fail(file, error);
}

static bool read_inks(tiff_file *file, const tiff_shape *shape, byte_block icc, const qx_image *to,
                      app_error *error) {
    qx_image inks = *to;
    inks.channels++;
    frame stored;
    const bool ok =
        frame_allocate(&stored, inks, error) && read_as_stored(file, shape, stored.planes, error);
    cmyk_converter converter = cmyk_start(icc, to->type, false);
    const int run = to->channels == 3 ? to->width : 1; /* alpha comes between the pixels */
    for (int y = 0; ok && y < to->height; y++) {
        for (int x = 0; x < to->width; x += run) {
            const uint8_t *from = qx_pixel_at(stored.planes, x, y);
            cmyk_to_rgb(&converter, from, qx_pixel_at(to, x, y), run);
            if (to->channels == 4)
                qx_write_sample(qx_pixel_at(to, x, y), 3, to->type,
                                qx_read_sample(from, 4, to->type));
        }
    }
    cmyk_finish(&converter);
    frame_free(&stored);
    return ok;
}

/* Asking for the file's own orientation keeps the rows as they are stored. */
static bool read_as_rgba(tiff_file *file, const tiff_shape *shape, const qx_image *to,
                         app_error *error) {
    const size_t count = (size_t)to->width * (size_t)to->height;
    uint32_t *pixels = calloc(count, sizeof *pixels);
    if (!pixels)
        return fail_memory(error);
    const bool ok = TIFFReadRGBAImageOriented(file->tiff, (uint32_t)to->width, (uint32_t)to->height,
                                              pixels, shape->orientation, 1);
    uint8_t *sample = to->pixels;
    for (size_t i = 0; ok && i < count; i++) {
        for (int channel = 0; channel < qx_colour_count(to->channels); channel++)
            *sample++ = (uint8_t)(pixels[i] >> 8 * channel);
        if (qx_has_alpha(to->channels))
            *sample++ = (uint8_t)TIFFGetA(pixels[i]);
    }
    free(pixels);
    return ok || tiff_fail(file, error);
}

/* Signed numbers have no black or white of their own. */
static bool read_stretched(tiff_file *file, const tiff_shape *shape, const qx_image *to,
                           notice_sink notices, app_error *error) {
    qx_image as_float = *to;
    as_float.type = QX_SAMPLE_F32;
    frame stored;
    const bool ok = frame_allocate(&stored, as_float, error) &&
                    read_as_stored(file, shape, stored.planes, error);
    const float *values = stored.planes->pixels;
    const ptrdiff_t count = ok ? (ptrdiff_t)to->width * to->height * to->channels : 0;
    float least = INFINITY, most = -INFINITY;
    for (ptrdiff_t i = 0; i < count; i++) {
        least = i % to->channels < shape->colours ? fminf(least, values[i]) : least;
        most = i % to->channels < shape->colours ? fmaxf(most, values[i]) : most;
    }
    for (ptrdiff_t i = 0; i < count; i++)
        qx_write_sample(to->pixels, i, to->type,
                        qx_white(to->type) * (i % to->channels < shape->colours
                                                  ? (values[i] - least) / fmaxf(most - least, 1)
                                                  : values[i]));
    if (ok)
        notify(notices,
               "its signed values are shown from black at %.0f to white at %.0f; TIFF and OpenEXR "
               "output keep them",
               least, most);
    frame_free(&stored);
    return ok;
}

/* A float has 24 bits. */
static void note_rounding(const qx_image *image, notice_sink notices) {
    const float *values = image->pixels;
    for (ptrdiff_t i = 0; i < (ptrdiff_t)image->width * image->height * image->channels; i++) {
        if (fabsf(values[i]) > 0x1p24f) {
            notify(notices, "its values beyond 16,777,216 are rounded to the nearest float");
            return;
        }
    }
}

static void finish_colours(const tiff_shape *shape, const qx_image *image) {
    const bool is_xyz = shape->photometric == PHOTOMETRIC_LOGLUV && image->type == QX_SAMPLE_F32;
    static const float xyz[8] = {1, 0, 0, 1, 0, 0, 0.3127f, 0.329f};
    float matrix[9];
    primaries_matrix(xyz, srgb_primaries, matrix);
    for (int i = 0; i < 9; i++) /* in which Y is 1 for white, and X and Z are not */
        matrix[i] /= (float[]){xyz[6], xyz[7], 1 - xyz[6] - xyz[7]}[i % 3] / xyz[7];
    const bool invert = shape->photometric == PHOTOMETRIC_MINISWHITE;
    for (int y = 0; (is_xyz || invert) && y < image->height; y++) {
        for (int x = 0; x < image->width; x++) {
            uint8_t *pixel = qx_pixel_at(image, x, y);
            if (is_xyz)
                apply_matrix(matrix, (float *)pixel);
            else
                qx_write_sample(pixel, 0, image->type,
                                qx_white(image->type) - qx_read_sample(pixel, 0, image->type));
        }
    }
}

bool tiff_read_pixels(tiff_file *file, const tiff_shape *shape, const media_header *header,
                      const decode_options *options, const qx_image *image, app_error *error) {
    if (options->layer)
        return read_as_stored(file, shape, image, error);
    if (shape->format == SAMPLEFORMAT_INT && image->type != QX_SAMPLE_F32)
        return read_stretched(file, shape, image, options->notices, error);
    if (!shape->as_stored)
        return read_as_rgba(file, shape, image, error);
    if (header->is_cmyk ? !read_inks(file, shape, header->icc, image, error)
                        : !read_as_stored(file, shape, image, error))
        return false;
    finish_colours(shape, image);
    if (shape->is_data && image->type == QX_SAMPLE_F32)
        note_rounding(image, options->notices);
    return true;
}
