/* Grey, RGB and CMYK in whole bytes are read as they are stored. libtiff turns the rest, such as
 * palettes, single bits and Lab, into 8-bit RGBA. */
#include <float.h>
#include <stdlib.h>

#include "media/tiff/tiff_shared.h"
#include "pixels/cmyk.h"
#include "pixels/half.h"
#include "pixels/rearrange.h"
#include "pixels/samples.h"
#include "projection/layout.h"

typedef struct tiff_shape {
    uint16_t photometric, bits, samples, format, orientation;
    int colours;      /* 1, 3, or 4 inks */
    int alpha_sample; /* 0 for none */
    bool separate, premultiplied, as_stored;
    uint32_t block_width, block_height; /* of a strip or a tile */
} tiff_shape;

/* libtiff's JPEG and LogLuv codecs can deliver plain samples. */
static void ask_for_plain_samples(TIFF *tiff, tiff_shape *shape) {
    uint16_t compression = COMPRESSION_NONE;
    TIFFGetField(tiff, TIFFTAG_COMPRESSION, &compression);
    if (compression == COMPRESSION_JPEG && shape->photometric == PHOTOMETRIC_YCBCR &&
        !shape->separate && TIFFSetField(tiff, TIFFTAG_JPEGCOLORMODE, JPEGCOLORMODE_RGB))
        shape->photometric = PHOTOMETRIC_RGB;
    if (compression == COMPRESSION_SGILOG || compression == COMPRESSION_SGILOG24)
        TIFFSetField(tiff, TIFFTAG_SGILOGDATAFMT, SGILOGDATAFMT_FLOAT);
}

static void find_alpha(TIFF *tiff, tiff_shape *shape) {
    uint16_t count = 0;
    const uint16_t *kinds = NULL;
    TIFFGetFieldDefaulted(tiff, TIFFTAG_EXTRASAMPLES, &count, &kinds);
    for (int i = count - 1; kinds && i >= 0; i--) {
        const int sample = shape->samples - count + i;
        if (kinds[i] != EXTRASAMPLE_UNSPECIFIED && sample >= shape->colours) {
            shape->alpha_sample = sample;
            shape->premultiplied = kinds[i] == EXTRASAMPLE_ASSOCALPHA;
        }
    }
}

static int count_colours(int photometric) {
    switch (photometric) {
    case PHOTOMETRIC_MINISBLACK:
    case PHOTOMETRIC_LOGL:
        return 1;
    case PHOTOMETRIC_RGB:
    case PHOTOMETRIC_LOGLUV:
        return 3;
    case PHOTOMETRIC_SEPARATED:
        return 4;
    default:
        return 0;
    }
}

static tiff_shape read_shape(TIFF *tiff, uint32_t width, uint32_t height) {
    tiff_shape shape = {.block_width = width, .block_height = height};
    uint16_t planar = PLANARCONFIG_CONTIG;
    TIFFGetFieldDefaulted(tiff, TIFFTAG_SAMPLESPERPIXEL, &shape.samples);
    TIFFGetFieldDefaulted(tiff, TIFFTAG_PLANARCONFIG, &planar);
    TIFFGetFieldDefaulted(tiff, TIFFTAG_ORIENTATION, &shape.orientation);
    if (!TIFFGetField(tiff, TIFFTAG_PHOTOMETRIC, &shape.photometric))
        shape.photometric = shape.samples < 3 ? PHOTOMETRIC_MINISBLACK : PHOTOMETRIC_RGB;
    shape.separate = planar == PLANARCONFIG_SEPARATE;
    ask_for_plain_samples(tiff, &shape);
    TIFFGetFieldDefaulted(tiff, TIFFTAG_BITSPERSAMPLE, &shape.bits);
    TIFFGetFieldDefaulted(tiff, TIFFTAG_SAMPLEFORMAT, &shape.format);
    if (TIFFIsTiled(tiff)) {
        TIFFGetField(tiff, TIFFTAG_TILEWIDTH, &shape.block_width);
        TIFFGetField(tiff, TIFFTAG_TILELENGTH, &shape.block_height);
    } else if (TIFFGetField(tiff, TIFFTAG_ROWSPERSTRIP, &shape.block_height) &&
               shape.block_height > height) {
        shape.block_height = height;
    }
    const bool is_float = shape.format == SAMPLEFORMAT_IEEEFP;
    const bool white_is_zero = shape.photometric == PHOTOMETRIC_MINISWHITE && !is_float;
    shape.colours = white_is_zero ? 1 : count_colours(shape.photometric);
    shape.as_stored = shape.colours > 0 && shape.samples >= shape.colours &&
                      (shape.bits == 16 || shape.bits == 32 || shape.bits == (is_float ? 64 : 8)) &&
                      !(is_float && shape.colours == 4);
    shape.colours = shape.colours                              ? shape.colours
                    : shape.photometric == PHOTOMETRIC_PALETTE ? 1
                                                               : 3;
    find_alpha(tiff, &shape);
    return shape;
}

static bool check_supported(TIFF *tiff, const tiff_shape *shape, app_error *error) {
    const uint8_t *dng_version = NULL;
    if (TIFFGetField(tiff, TIFFTAG_DNGVERSION, &dng_version))
        return fail(error, ERROR_UNSUPPORTED, "a raw DNG file; develop it to TIFF or JPEG first");
    uint16_t compression = COMPRESSION_NONE;
    TIFFGetField(tiff, TIFFTAG_COMPRESSION, &compression);
    char why[1024] = "signed or complex samples";
    const bool plain = shape->format == SAMPLEFORMAT_UINT || shape->format == SAMPLEFORMAT_VOID;
    if (!TIFFIsCODECConfigured(compression))
        snprintf(why, sizeof why, "compression %d", compression);
    else if ((plain || shape->format == SAMPLEFORMAT_IEEEFP) &&
             (shape->as_stored || TIFFRGBAImageOK(tiff, why)))
        return true;
    return fail(error, ERROR_UNSUPPORTED,
                "a kind of TIFF that quincunx does not read (%s); save it as 8-bit, 16-bit or "
                "float RGB",
                why);
}

static bool describe(TIFF *tiff, const header_options *options, media_header *header,
                     tiff_shape *shape, app_error *error) {
    uint32_t width = 0, height = 0;
    TIFFGetField(tiff, TIFFTAG_IMAGEWIDTH, &width);
    TIFFGetField(tiff, TIFFTAG_IMAGELENGTH, &height);
    if (!header_set_size(header, width, height, options, error))
        return false;
    *shape = read_shape(tiff, width, height);
    const double block = (double)shape->block_width * shape->block_height * shape->samples;
    if (block < 1 || block > 16.0 * width * height + (1 << 24))
        return fail_damaged(error, "TIFF", "its strips or tiles have an impossible size");
    const bool is_float = shape->format == SAMPLEFORMAT_IEEEFP;
    const bool grey = shape->colours == 1 && shape->photometric != PHOTOMETRIC_PALETTE;
    header->channels = (grey ? 1 : 3) + (shape->alpha_sample > 0);
    header->depth = !shape->as_stored || shape->bits == 8 ? DEPTH_8
                    : !is_float                           ? DEPTH_16
                    : shape->bits == 16                   ? DEPTH_HALF
                                                          : DEPTH_FLOAT;
    header->is_cmyk = shape->colours == 4;
    header->orientation =
        shape->orientation >= 1 && shape->orientation <= 8 ? shape->orientation : 1;
    if (shape->samples > shape->colours + (shape->alpha_sample > 0))
        notify(options->notices, "it has extra channels that are not marked as alpha; ignored");
    if (shape->bits == 32 && !is_float)
        notify(options->notices, "its 32-bit whole numbers are rounded to 16 bits");
    return check_supported(tiff, shape, error);
}

static bool read_header(input_file *input, const header_options *options, media_header *header,
                        app_error *error) {
    tiff_file file = {.input = input, .budget = MAX_METADATA_SIZE};
    tiff_shape shape;
    /* "O" leaves the table of strips, which may be huge, until it is needed. */
    bool ok = tiff_open(&file, "rmO", error) && describe(file.tiff, options, header, &shape, error);
    ok = ok && tiff_check(&file, error) && tiff_read_metadata(&file, header, error);
    /* Editors that copy tags leave such offsets in pictures that are whole. */
    if (ok && file.ran_out)
        notify(options->notices, "its EXIF or GPS data lies past the end of the file, and is lost");
    tiff_close(&file);
    return ok;
}

/* On the scale of the picture's sample type. */
static float read_sample(const tiff_shape *shape, const void *block, size_t index) {
    const bool is_float = shape->format == SAMPLEFORMAT_IEEEFP;
    switch (shape->bits) {
    case 8:
        return ((const uint8_t *)block)[index];
    case 16: {
        const uint16_t value = ((const uint16_t *)block)[index];
        return is_float ? half_to_float(value) : (float)value;
    }
    case 32:
        return is_float ? ((const float *)block)[index]
                        : (float)((const uint32_t *)block)[index] / 65537;
    default: {
        const double value = ((const double *)block)[index];
        return fabs(value) > FLT_MAX ? (value > 0 ? INFINITY : -INFINITY) : (float)value;
    }
    }
}

/* `to` has the file's colours or inks, and then its alpha. */
static void copy_block(const tiff_shape *shape, const uint8_t *block, int plane, qx_rect area,
                       const qx_image *to) {
    const size_t step = shape->separate ? 1 : shape->samples;
    const bool same = step == (size_t)to->channels && shape->bits == 8 * qx_sample_size(to->type);
    for (int y = 0; y < area.height; y++) {
        const size_t start = (size_t)y * shape->block_width * step;
        uint8_t *row = qx_pixel_at(to, area.x, area.y + y);
        if (same)
            memcpy(row, block + start * shape->bits / 8, (size_t)(area.width * qx_pixel_size(to)));
        for (int channel = 0; !same && channel < to->channels; channel++) {
            const int sample = channel < shape->colours ? channel : shape->alpha_sample;
            const size_t first = start + (size_t)(shape->separate ? 0 : sample);
            for (ptrdiff_t x = 0; (!shape->separate || sample == plane) && x < area.width; x++)
                qx_write_sample(row, x * to->channels + channel, to->type,
                                read_sample(shape, block, first + (size_t)x * step));
        }
    }
}

static bool read_block(TIFF *tiff, const tiff_shape *shape, int plane, qx_rect area, void *block) {
    const tmsize_t size = (tmsize_t)shape->block_width * area.height *
                          (shape->separate ? 1 : shape->samples) * (shape->bits / 8);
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
    const size_t step = shape->separate ? 1 : shape->samples;
    const bool in_place = !TIFFIsTiled(file->tiff) && step == (size_t)to->channels &&
                          shape->bits == 8 * qx_sample_size(to->type);
    const size_t samples = (size_t)shape->block_width * shape->block_height * step;
    const uint64_t row_size =
        (TIFFIsTiled(file->tiff) ? TIFFTileRowSize64 : TIFFScanlineSize64)(file->tiff);
    if (row_size != shape->block_width * step * (shape->bits / 8))
        return fail_delivery(error, "libtiff");
    uint8_t *block = in_place ? NULL : calloc(samples, shape->bits / 8);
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

static void finish_colours(const tiff_shape *shape, const qx_image *image) {
    const bool is_xyz = shape->photometric == PHOTOMETRIC_LOGLUV && image->type == QX_SAMPLE_F32;
    const bool invert = shape->photometric == PHOTOMETRIC_MINISWHITE;
    for (int y = 0; (is_xyz || invert) && y < image->height; y++) {
        for (int x = 0; x < image->width; x++) {
            uint8_t *pixel = qx_pixel_at(image, x, y);
            if (is_xyz)
                xyz_to_rgb((float *)pixel);
            else
                qx_write_sample(pixel, 0, image->type,
                                qx_white(image->type) - qx_read_sample(pixel, 0, image->type));
        }
    }
}

static bool read_pixels(tiff_file *file, const tiff_shape *shape, const media_header *header,
                        const qx_image *image, app_error *error) {
    if (!shape->as_stored)
        return read_as_rgba(file, shape, image, error);
    if (header->is_cmyk ? !read_inks(file, shape, header->icc, image, error)
                        : !read_as_stored(file, shape, image, error))
        return false;
    finish_colours(shape, image);
    return true;
}

static bool decode(input_file *input, const media_header *header, const decode_options *options,
                   const frame *pic, app_error *error) {
    tiff_file file = {.input = input};
    media_header now = {0};
    tiff_shape shape;
    const bool ok =
        tiff_open(&file, "rm", error) &&
        describe(file.tiff, &(header_options){.max_pixels = INT64_MAX}, &now, &shape, error) &&
        header_check_same(header, &now, error) &&
        read_pixels(&file, &shape, header, &pic->planes[0], error) && tiff_check(&file, error);
    if (ok && shape.premultiplied)
        divide_by_alpha(&pic->planes[0], options->notices);
    tiff_close(&file);
    return ok;
}

const codec_module quincunx_codec_module = {
    QX_VERSION, {.read_header = read_header, .decode = decode, .encode = tiff_encode}};
