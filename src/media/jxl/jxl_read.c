#include <jxl/decode.h>
#include <jxl/version.h>
#include <stdlib.h>

#include "media/jxl/jxl_shared.h"
#include "pixels/alpha.h"
#include "pixels/profile.h"

/* Before 0.9, the questions about colour take a pixel format, which they do not use. */
#if JPEGXL_NUMERIC_VERSION < JPEGXL_COMPUTE_NUMERIC_VERSION(0, 9, 0)
#define ASK(function, decoder, ...) (function(decoder, NULL, __VA_ARGS__) == JXL_DEC_SUCCESS)
#else
#define ASK(function, decoder, ...) (function(decoder, __VA_ARGS__) == JXL_DEC_SUCCESS)
#endif

typedef struct jxl_input {
    byte_block data;
    JxlDecoder *decoder;
    void *threads;
    JxlBasicInfo info;
    media_header *header;
    const header_options *options;
    app_error *error;
    byte_block box; /* that is being read */
    bool box_is_exif;
} jxl_input;

static bool report(JxlDecoderStatus status, app_error *error) {
    return status == JXL_DEC_NEED_MORE_INPUT
               ? fail_truncated(error)
               : fail_damaged(error, "JPEG XL", "libjxl cannot decode it");
}

static bool start(input_file *file, jxl_input *input, int events) {
    if (!block_from_file(&input->data, file, input->error))
        return false;
    if (!(input->decoder = JxlDecoderCreate(NULL)))
        return fail_memory(input->error);
    JxlDecoderSetKeepOrientation(input->decoder, JXL_TRUE);
    JxlDecoderSetDecompressBoxes(input->decoder, JXL_TRUE);
    if (input->threads)
        JxlDecoderSetParallelRunner(input->decoder, JxlThreadParallelRunner, input->threads);
    JxlDecoderSubscribeEvents(input->decoder, JXL_DEC_BASIC_INFO | JXL_DEC_COLOR_ENCODING | events);
    JxlDecoderSetInput(input->decoder, input->data.bytes, input->data.size);
    JxlDecoderCloseInput(input->decoder);
    return true;
}

static void finish(jxl_input *input) {
    if (input->decoder)
        JxlDecoderDestroy(input->decoder);
    if (input->threads)
        JxlThreadParallelRunnerDestroy(input->threads);
    block_free(&input->data);
    block_free(&input->box);
}

static bool describe(jxl_input *input) {
    const JxlBasicInfo *info = &input->info;
    media_header *header = input->header;
    JxlDecoderGetBasicInfo(input->decoder, &input->info);
    header->channels = (int)info->num_color_channels + (info->alpha_bits > 0);
    header->depth = info->exponent_bits_per_sample > 0
                        ? (info->bits_per_sample > 16 ? DEPTH_FLOAT : DEPTH_HALF)
                        : (info->bits_per_sample > 8 ? DEPTH_16 : DEPTH_8);
    header->orientation = (int)info->orientation;
    for (uint32_t i = 0; i < info->num_extra_channels; i++) {
        JxlExtraChannelInfo channel;
        if (JxlDecoderGetExtraChannelInfo(input->decoder, i, &channel) == JXL_DEC_SUCCESS &&
            channel.type == JXL_CHANNEL_BLACK)
            return fail(input->error, ERROR_UNSUPPORTED, "a CMYK JPEG XL; save it as RGB");
    }
    if (info->num_extra_channels > (info->alpha_bits > 0))
        extras_add(&header->extras, EXTRA_CONTENT, "channels other than colour and alpha");
    if (info->have_animation)
        extras_add(&header->extras, EXTRA_CONTENT, "frames after the first");
    return header_set_size(header, info->xsize, info->ysize, input->options, input->error);
}

static void take_encoding(const JxlColorEncoding *encoding, colour_description *colour) {
    const double *const points[4] = {encoding->primaries_red_xy, encoding->primaries_green_xy,
                                     encoding->primaries_blue_xy, encoding->white_point_xy};
    for (int i = 0; encoding->color_space == JXL_COLOR_SPACE_RGB && i < 8; i++)
        colour->primaries[i] = (float)points[i / 2][i % 2];
    if (encoding->transfer_function == JXL_TRANSFER_FUNCTION_GAMMA)
        colour->gamma = (float)(1 / fmax(encoding->gamma, 0.01));
    else if (encoding->transfer_function == JXL_TRANSFER_FUNCTION_DCI)
        colour->gamma = 2.6f;
    else if (encoding->transfer_function != JXL_TRANSFER_FUNCTION_UNKNOWN)
        colour->transfer = (int)encoding->transfer_function;
}

static bool keep_profile(const jxl_input *input, JxlColorProfileTarget target) {
    byte_block *icc = &input->header->icc;
    size_t size = 0;
    if (!ASK(JxlDecoderGetICCProfileSize, input->decoder, target, &size))
        return true;
    if (size > MAX_METADATA_SIZE)
        return fail_metadata_size(input->error);
    if (!(icc->bytes = malloc(size + 1)))
        return fail_memory(input->error);
    icc->size =
        ASK(JxlDecoderGetColorAsICCProfile, input->decoder, target, icc->bytes, size) ? size : 0;
    return true;
}

/* A lossy file is in a space of its own, and libjxl cannot bring it back to a profile. It is asked
 * for that profile's primaries with sRGB's curve. */
static bool describe_colours(const jxl_input *input) {
    media_header *header = input->header;
    JxlColorEncoding encoding;
    if (!ASK(JxlDecoderGetColorAsEncodedProfile, input->decoder, JXL_COLOR_PROFILE_TARGET_ORIGINAL,
             &encoding)) {
        if (!keep_profile(input, JXL_COLOR_PROFILE_TARGET_ORIGINAL))
            return false;
        if (input->info.uses_original_profile)
            return true;
        colour_description original = {0};
        float primaries[8];
        colour_take_profile(&original, header->icc);
        colour_primaries(&original, primaries);
        block_free(&header->icc);
        encoding = jxl_encoding_of(primaries,
                                   original.transfer                      ? original.transfer
                                   : input->info.exponent_bits_per_sample ? TRANSFER_LINEAR
                                                                          : TRANSFER_SRGB,
                                   header->channels < 3);
        JxlDecoderSetPreferredColorProfile(input->decoder, &encoding);
    }
    if (!ASK(JxlDecoderGetColorAsEncodedProfile, input->decoder, JXL_COLOR_PROFILE_TARGET_DATA,
             &encoding))
        return keep_profile(input, JXL_COLOR_PROFILE_TARGET_DATA);
    take_encoding(&encoding, &header->colour);
    return true;
}

/* A box may be compressed, so its size is not known until it ends. */
static bool grow_box(jxl_input *input) {
    const size_t used = input->box.size - JxlDecoderReleaseBoxBuffer(input->decoder),
                 size = 2 * input->box.size + 65536;
    if (used > MAX_METADATA_SIZE)
        return fail_metadata_size(input->error);
    uint8_t *grown = realloc(input->box.bytes, size);
    if (!grown)
        return fail_memory(input->error);
    input->box = (byte_block){grown, size};
    JxlDecoderSetBoxBuffer(input->decoder, grown + used, size - used);
    return true;
}

static bool end_box(jxl_input *input) {
    const size_t size = input->box.size - JxlDecoderReleaseBoxBuffer(input->decoder);
    const bool ok =
        size == 0 ||
        (input->box_is_exif
             ? block_keep_boxed_exif(&input->header->exif, input->box.bytes, size, input->error)
             : block_keep(&input->header->xmp, input->box.bytes, size, input->error));
    block_free(&input->box);
    return ok;
}

static bool start_box(jxl_input *input) {
    char type[5] = "";
    JxlDecoderGetBoxType(input->decoder, type, JXL_TRUE);
    input->box_is_exif = strcmp(type, "Exif") == 0;
    if (input->box_is_exif || strcmp(type, "xml ") == 0)
        return grow_box(input);
    if (strcmp(type, "jhgm") == 0)
        extras_add(&input->header->extras, EXTRA_CONTENT, "gain map");
    else if (!strstr("JXL /ftyp/jxll/jxli/jxlc/jxlp/jbrd", type)) /* those are the picture's */
        extras_add(&input->header->extras, EXTRA_METADATA, "box '%s'", type);
    return true;
}

/* Goes on to the file's end, or with an image to the end of the first frame. */
static bool run(jxl_input *input, const media_header *expected, const qx_image *image) {
    for (bool ok = true; ok;) {
        const JxlDecoderStatus status = JxlDecoderProcessInput(input->decoder);
        if (status == JXL_DEC_BASIC_INFO) {
            ok = describe(input) &&
                 (!image || header_check_same(expected, input->header, input->error));
        } else if (status == JXL_DEC_COLOR_ENCODING) {
            ok = describe_colours(input);
        } else if (status == JXL_DEC_BOX) {
            ok = end_box(input) && start_box(input);
        } else if (status == JXL_DEC_BOX_NEED_MORE_OUTPUT) {
            ok = grow_box(input);
        } else if (image && status == JXL_DEC_NEED_IMAGE_OUT_BUFFER) {
            const JxlPixelFormat format = jxl_format_of(image);
            ok = JxlDecoderSetImageOutBuffer(input->decoder, &format, image->pixels,
                                             (size_t)qx_stride(image) * (size_t)image->height) ==
                     JXL_DEC_SUCCESS ||
                 fail_delivery(input->error, "libjxl");
        } else {
            return status == (image ? JXL_DEC_FULL_IMAGE : JXL_DEC_SUCCESS) &&
                           input->header->width > 0
                       ? end_box(input)
                       : report(status, input->error);
        }
    }
    return false;
}

static bool read_header(input_file *file, const header_options *options, media_header *header,
                        app_error *error) {
    jxl_input input = {.header = header, .options = options, .error = error};
    uint8_t first = 0;
    input_read(file, 0, &first, 1);
    const bool has_boxes = first != 0xff;
    const bool ok = start(file, &input, has_boxes ? JXL_DEC_BOX : 0) && run(&input, NULL, NULL);
    header->extras.is_complete = true;
    finish(&input);
    return ok;
}

/* Here alone float samples may be on a curve. */
static void linearise(const qx_image *image, const colour_description *colour) {
    for (int y = 0; y < image->height; y++)
        for (int x = 0; x < image->width; x++)
            for (int c = 0; c < qx_colour_count(image->channels); c++) {
                float *sample = (float *)qx_pixel_at(image, x, y) + c;
                *sample = copysignf(curve_to_linear(colour, fabsf(*sample)), *sample);
            }
}

static bool decode(input_file *file, const media_header *header, const decode_options *options,
                   const frame *pic, app_error *error) {
    media_header now = {0};
    jxl_input input = {.threads = jxl_start_threads(options->threads),
                       .header = &now,
                       .options = &(header_options){.max_pixels = INT64_MAX},
                       .error = error};
    const bool ok = start(file, &input, JXL_DEC_FULL_IMAGE) && run(&input, header, pic->planes);
    if (ok && input.info.alpha_bits && input.info.alpha_premultiplied)
        divide_by_alpha(pic->planes, options->notices);
    if (ok && pic->planes->type == QX_SAMPLE_F32 && !now.icc.size &&
        now.colour.transfer != TRANSFER_LINEAR)
        linearise(pic->planes, &now.colour);
    finish(&input);
    header_free(&now);
    return ok;
}

const codec_module quincunx_codec_module = {
    QX_VERSION, {.read_header = read_header, .decode = decode, .encode = jxl_encode}};
