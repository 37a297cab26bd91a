/* What kind of pixels a TIFF has. */
#include "media/tiff/tiff_shared.h"
#include "pixels/alpha.h"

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
    shape.is_data = shape.as_stored && shape.colours < 4 && !white_is_zero &&
                    (shape.format == SAMPLEFORMAT_INT || (shape.bits == 32 && !is_float));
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
    char why[1024] = "such signed or complex samples";
    const bool plain = shape->format == SAMPLEFORMAT_UINT || shape->format == SAMPLEFORMAT_VOID ||
                       (shape->format == SAMPLEFORMAT_INT && shape->is_data);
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
    header->depth = shape->is_data ? (options->keep_values ? DEPTH_FLOAT : DEPTH_16)
                    : !shape->as_stored || shape->bits == 8 ? DEPTH_8
                    : !is_float                             ? DEPTH_16
                    : shape->bits == 16                     ? DEPTH_HALF
                                                            : DEPTH_FLOAT;
    header->is_cmyk = shape->colours == 4;
    header->orientation =
        shape->orientation >= 1 && shape->orientation <= 8 ? shape->orientation : 1;
    if (shape->samples > shape->colours + (shape->alpha_sample > 0))
        extras_add(&header->extras, EXTRA_CONTENT, "extra channels that are not marked as alpha");
    if (shape->bits == 32 && shape->format != SAMPLEFORMAT_INT && header->depth == DEPTH_16)
        notify(options->notices, "its 32-bit whole numbers are rounded to 16 bits; TIFF and "
                                 "OpenEXR output keep their values");
    return check_supported(tiff, shape, error);
}

/* Some old writers' colours run only to 255. */
static bool keep_palette(TIFF *tiff, const tiff_shape *shape, media_header *header,
                         app_error *error) {
    const uint16_t *colours[3];
    if (shape->photometric != PHOTOMETRIC_PALETTE || shape->bits > 8 || shape->samples > 1 ||
        !TIFFGetField(tiff, TIFFTAG_COLORMAP, colours, colours + 1, colours + 2))
        return true;
    picture_layer layer = {.kind = LAYER_INDICES,
                           .width = header->width,
                           .height = header->height,
                           .channels = 1,
                           .depth = DEPTH_8,
                           .palette_size = 1 << shape->bits};
    int shift = 0;
    for (int i = 0; i < 3 * layer.palette_size; i++)
        shift = colours[i % 3][i / 3] > 255 ? 8 : shift;
    for (int i = 0; i < 4 * layer.palette_size; i++)
        layer.palette[i / 4][i % 4] = (uint8_t)(i % 4 < 3 ? colours[i % 4][i / 4] >> shift : 255);
    return header_add_layer(header, &layer, error);
}

static bool read_header(input_file *input, const header_options *options, media_header *header,
                        app_error *error) {
    tiff_file file = {.input = input, .budget = MAX_METADATA_SIZE};
    tiff_shape shape;
    /* "O" leaves the table of strips, which may be huge, until it is needed. */
    bool ok = tiff_open(&file, "rmO", error) && describe(file.tiff, options, header, &shape, error);
    ok = ok && tiff_check(&file, error) && keep_palette(file.tiff, &shape, header, error) &&
         tiff_read_metadata(&file, options->notices, header, error);
    tiff_close(&file);
    return ok;
}

static bool decode(input_file *input, const media_header *header, const decode_options *options,
                   const frame *pic, app_error *error) {
    tiff_file file = {.input = input};
    media_header now = {0};
    tiff_shape shape;
    const bool ok = tiff_open(&file, "rm", error) &&
                    describe(file.tiff,
                             &(header_options){.max_pixels = INT64_MAX,
                                               .keep_values = header->depth == DEPTH_FLOAT},
                             &now, &shape, error) &&
                    header_check_same(header, &now, error) &&
                    tiff_read_pixels(&file, &shape, header, options, &pic->planes[0], error) &&
                    tiff_check(&file, error);
    if (ok && shape.premultiplied)
        divide_by_alpha(&pic->planes[0], options->notices);
    tiff_close(&file);
    return ok;
}

const codec_module quincunx_codec_module = {
    QX_VERSION, {.read_header = read_header, .decode = decode, .encode = tiff_encode}};
