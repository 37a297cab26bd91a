#include <avif/avif.h>
#include <errno.h>
#include <stdlib.h>

#include "media/codec.h"
#include "pixels/samples.h"
#include "platform/threads.h"

enum {
    FULL_CHROMA_QUALITY = 90,
    DEEPEST = 12,
    ENCODER_SPEED = 8 /* of 10; the slower ones take minutes over a panorama */
};

typedef struct avif_input {
    avifIO io;
    input_file *file;
    uint8_t *buffer;
    bool in_header, over_limit;
    avifDecoder *decoder;
} avif_input;

static avifResult read_bytes(avifIO *io, uint32_t flags, uint64_t offset, size_t size,
                             avifROData *out) {
    (void)flags;
    avif_input *input = (avif_input *)io;
    if (offset > io->sizeHint)
        return AVIF_RESULT_TRUNCATED_DATA;
    size = size < io->sizeHint - offset ? size : io->sizeHint - offset;
    input->over_limit = input->in_header && size > MAX_METADATA_SIZE;
    free(input->buffer);
    input->buffer = input->over_limit ? NULL : malloc(size + 1);
    if (!input->buffer)
        return AVIF_RESULT_OUT_OF_MEMORY;
    *out = (avifROData){input->buffer, input_read(input->file, offset, input->buffer, size)};
    return AVIF_RESULT_OK;
}

static bool report(const avif_input *input, avifResult result, app_error *error) {
    const char *detail = input->decoder->diag.error;
    if (input->over_limit)
        return fail_metadata_size(error);
    if (result == AVIF_RESULT_OUT_OF_MEMORY)
        return fail_memory(error);
    if (result == AVIF_RESULT_TRUNCATED_DATA)
        return fail_truncated(error);
    if (strstr(detail, "too large"))
        return fail(error, ERROR_LIMIT, "it is over libavif's limit of %d pixels; use PNG or TIFF",
                    AVIF_DEFAULT_IMAGE_SIZE_LIMIT);
    return fail_damaged(error, "AVIF", *detail ? detail : avifResultToString(result));
}

static bool parse(avif_input *input, media_header *header, app_error *error) {
    input->io = (avifIO){.read = read_bytes, .sizeHint = input_size(input->file)};
    input->decoder = avifDecoderCreate();
    if (!input->decoder)
        return fail_memory(error);
    input->decoder->strictFlags = AVIF_STRICT_DISABLED; /* older encoders' files fail its checks */
    input->decoder->imageDimensionLimit = 0;
    avifDecoderSetIO(input->decoder, &input->io);
    input->in_header = true;
    const avifResult result = avifDecoderParse(input->decoder);
    input->in_header = false;
    if (result != AVIF_RESULT_OK)
        return report(input, result, error);
    const avifImage *image = input->decoder->image;
    header->width = (int)image->width;
    header->height = (int)image->height;
    header->channels = input->decoder->alphaPresent ? 4 : 3;
    header->depth = image->depth > 8 || transfer_is_hdr((int)image->transferCharacteristics)
                        ? DEPTH_16
                        : DEPTH_8;
    return true;
}

static void finish(avif_input *input) {
    if (input->decoder)
        avifDecoderDestroy(input->decoder);
    free(input->buffer);
}

/* AVIF turns anticlockwise and then mirrors. Its EXIF block's orientation does not count. */
static int orientation_of(const avifImage *image) {
    static const int orientations[3][4] = {{1, 8, 3, 6}, {4, 5, 2, 7}, {2, 7, 4, 5}};
#if AVIF_VERSION_MAJOR >= 1
    const int left_right = image->imir.axis;
#else
    const int left_right = image->imir.mode;
#endif
    const int mirror = image->transformFlags & AVIF_TRANSFORM_IMIR ? 1 + (left_right & 1) : 0;
    return orientations[mirror]
                       [image->transformFlags & AVIF_TRANSFORM_IROT ? image->irot.angle & 3 : 0];
}

/* libavif passes over the items that it does not know, so they are looked for by name in the boxes
 * at the file's start. */
static void list_extras(const avif_input *input, extra_list *extras) {
    static const char *const signs[][2] = {{"tmap", "gain map"}, {"auxiliary:depth", "depth map"}};
    uint8_t start[4096] = {0};
    input_read(input->file, 0, start, sizeof start);
    const uint8_t *pixels = memmem(start, sizeof start, "mdat", 4);
    for (size_t i = 0; i < sizeof signs / sizeof *signs; i++)
        if (memmem(start, pixels ? (size_t)(pixels - start) : sizeof start, signs[i][0],
                   strlen(signs[i][0])))
            extras_add(extras, EXTRA_CONTENT, "%s", signs[i][1]);
    if (input->decoder->imageCount > 1)
        extras_add(extras, EXTRA_CONTENT, "frames after the first");
    extras->is_complete = true;
}

static bool keep_metadata(const avif_input *input, const header_options *options,
                          media_header *header, app_error *error) {
    const avifImage *image = input->decoder->image;
    list_extras(input, &header->extras);
    header->orientation = orientation_of(image);
    colour_set_codes(&header->colour, (int)image->colorPrimaries,
                     (int)image->transferCharacteristics, options->notices);
    if (image->transformFlags & AVIF_TRANSFORM_CLAP)
        notify(options->notices, "its crop (the clean aperture) is ignored");
    return block_keep(&header->icc, image->icc.data, image->icc.size, error) &&
           block_keep_exif(&header->exif, image->exif.data, image->exif.size, error) &&
           block_keep(&header->xmp, image->xmp.data, image->xmp.size, error);
}

static bool read_header(input_file *file, const header_options *options, media_header *header,
                        app_error *error) {
    avif_input input = {.file = file};
    const bool ok = parse(&input, header, error) &&
                    header_set_size(header, header->width, header->height, options, error) &&
                    keep_metadata(&input, options, header, error);
    finish(&input);
    return ok;
}

static avifRGBImage view_of(const avifImage *coded, const qx_image *image) {
    avifRGBImage rgb;
    avifRGBImageSetDefaults(&rgb, coded);
    rgb.depth = image->type == QX_SAMPLE_U8 ? 8 : 16;
    rgb.format = image->channels == 4 ? AVIF_RGB_FORMAT_RGBA : AVIF_RGB_FORMAT_RGB;
    rgb.pixels = image->pixels;
    rgb.rowBytes = (uint32_t)qx_stride(image);
    return rgb;
}

static bool read_pixels(avif_input *input, const qx_image *image, int threads, app_error *error) {
    input->decoder->maxThreads = threads > 0 ? threads : qx_cpu_count();
    errno = 0; /* libavif gives one result for every failure of its AV1 decoder */
    avifResult result = avifDecoderNextImage(input->decoder);
    if (result != AVIF_RESULT_OK && errno == ENOMEM)
        return fail_memory(error);
    if (result != AVIF_RESULT_OK)
        return report(input, result, error);
    const avifImage *coded = input->decoder->image;
    if (coded->width != (uint32_t)image->width || coded->height != (uint32_t)image->height)
        return fail_damaged(error, "AVIF", "its picture is not of the size in its header");
    avifRGBImage rgb = view_of(coded, image);
    result = avifImageYUVToRGB(coded, &rgb);
    return result == AVIF_RESULT_OK || report(input, result, error);
}

static bool decode(input_file *file, const media_header *header, const decode_options *options,
                   const frame *pic, app_error *error) {
    avif_input input = {.file = file};
    media_header now = {0};
    const bool ok = parse(&input, &now, error) && header_check_same(header, &now, error) &&
                    read_pixels(&input, &pic->planes[0], options->threads, error);
    finish(&input);
    return ok;
}

/* The setters return a result only from libavif 1.0 on. Before that, they abort without memory. */
static bool set_metadata(avifImage *coded, const encode_options *options) {
#if AVIF_VERSION_MAJOR >= 1
#define SET(setter, block)                                                                         \
    (!(block).size || setter(coded, (block).bytes, (block).size) == AVIF_RESULT_OK)
#else
#define SET(setter, block) (!(block).size || (setter(coded, (block).bytes, (block).size), true))
#endif
    return SET(avifImageSetProfileICC, options->icc) &&
           SET(avifImageSetMetadataExif, options->exif) &&
           SET(avifImageSetMetadataXMP, options->xmp);
}

static avifResult fill_image(avifImage *coded, const qx_image *image,
                             const encode_options *options) {
    coded->yuvRange = AVIF_RANGE_FULL;
    coded->matrixCoefficients = options->quality == 100 ? AVIF_MATRIX_COEFFICIENTS_IDENTITY
                                : options->hdr_transfer ? AVIF_MATRIX_COEFFICIENTS_BT2020_NCL
                                                        : AVIF_MATRIX_COEFFICIENTS_BT601;
    if (!options->icc.size) {
        coded->colorPrimaries =
            (avifColorPrimaries)(options->hdr_transfer ? code_of_primaries(options->primaries)
                                                       : PRIMARIES_BT709);
        coded->transferCharacteristics =
            (avifTransferCharacteristics)(options->hdr_transfer ? options->hdr_transfer
                                                                : TRANSFER_SRGB);
    }
    const avifRGBImage rgb = view_of(coded, image);
    return set_metadata(coded, options) ? avifImageRGBToYUV(coded, &rgb)
                                        : AVIF_RESULT_OUT_OF_MEMORY;
}

static avifResult compress(const avifImage *coded, const encode_options *options,
                           avifRWData *data) {
    avifEncoder *encoder = avifEncoderCreate();
    if (!encoder)
        return AVIF_RESULT_OUT_OF_MEMORY;
    /* libaom makes the same file with any count above 1, but another with 1. */
    const int threads = options->threads > 0 ? options->threads : qx_cpu_count();
    encoder->maxThreads = threads < 2 ? 2 : threads > 64 ? 64 : threads;
    encoder->speed = ENCODER_SPEED;
    encoder->minQuantizer = encoder->maxQuantizer = ((100 - options->quality) * 63 + 99) / 100;
    encoder->minQuantizerAlpha = encoder->maxQuantizerAlpha = AVIF_QUANTIZER_LOSSLESS;
    const avifResult result = avifEncoderWrite(encoder, coded, data);
    avifEncoderDestroy(encoder);
    return result;
}

static bool encode(const frame *pic, const encode_options *options, FILE *stream,
                   app_error *error) {
    const qx_image *image = &pic->planes[0];
    if (image->type == QX_SAMPLE_U16 && !options->hdr_transfer)
        notify(options->notices, "AVIF holds %d bits a sample, not 16; PNG and TIFF keep them all",
               DEEPEST);
    avifImage *coded = avifImageCreate(
        (uint32_t)image->width, (uint32_t)image->height, image->type == QX_SAMPLE_U8 ? 8 : DEEPEST,
        options->quality >= FULL_CHROMA_QUALITY ? AVIF_PIXEL_FORMAT_YUV444
                                                : AVIF_PIXEL_FORMAT_YUV420);
    if (!coded)
        return fail_memory(error);
    avifRWData data = AVIF_DATA_EMPTY;
    avifResult result = fill_image(coded, image, options);
    if (result == AVIF_RESULT_OK)
        result = compress(coded, options, &data);
    avifImageDestroy(coded);
    const bool ok = result == AVIF_RESULT_OK
                        ? write_bytes(stream, data.data, data.size, error)
                        : fail(error, ERROR_WRITE,
                               "cannot encode AVIF (%s); free some memory, or use another format",
                               avifResultToString(result));
    avifRWDataFree(&data);
    return ok;
}

const codec_module quincunx_codec_module = {
    QX_VERSION, {.read_header = read_header, .decode = decode, .encode = encode}};
