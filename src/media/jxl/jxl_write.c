#include <jxl/encode.h>
#include <stdlib.h>

#include "media/jxl/jxl_shared.h"

enum {
    EFFORT = 4 /* of 9; the slower ones take many times as long over a panorama, to save little */
};

JxlColorEncoding jxl_encoding_of(const float primaries[8], int transfer, bool grey) {
    JxlColorEncoding encoding = {.color_space = grey ? JXL_COLOR_SPACE_GRAY : JXL_COLOR_SPACE_RGB,
                                 .white_point = JXL_WHITE_POINT_D65,
                                 .primaries = JXL_PRIMARIES_SRGB,
                                 .transfer_function = (JxlTransferFunction)transfer,
                                 .rendering_intent = JXL_RENDERING_INTENT_RELATIVE};
    if (grey || !primaries_are_special(primaries))
        return encoding;
    if (code_of_primaries(primaries) == PRIMARIES_BT2020) {
        encoding.primaries = JXL_PRIMARIES_2100;
        return encoding;
    }
    encoding.white_point = JXL_WHITE_POINT_CUSTOM;
    encoding.primaries = JXL_PRIMARIES_CUSTOM;
    double *const points[4] = {encoding.primaries_red_xy, encoding.primaries_green_xy,
                               encoding.primaries_blue_xy, encoding.white_point_xy};
    for (int i = 0; i < 8; i++)
        points[i / 2][i % 2] = primaries[i];
    return encoding;
}

/* The lossy mode is made for what eyes see, so it would ruin data below zero. */
static bool must_be_exact(const qx_image *image) {
    for (int y = 0; image->type == QX_SAMPLE_F32 && y < image->height; y++)
        for (ptrdiff_t i = 0; i < (ptrdiff_t)image->width * image->channels; i++)
            if (qx_read_sample(qx_pixel_at(image, 0, y), i, QX_SAMPLE_F32) < -0.01f)
                return true;
    return false;
}

/* A distance of 1 is hard to tell from the original, as is a JPEG at 90. */
static float distance_for(int quality) {
    return 0.1f + 0.09f * (float)(100 - quality);
}

static bool describe(JxlEncoder *encoder, const qx_image *image, const encode_options *options,
                     bool is_exact) {
    const bool is_float = image->type == QX_SAMPLE_F32, has_alpha = qx_has_alpha(image->channels);
    JxlBasicInfo info;
    JxlEncoderInitBasicInfo(&info);
    info.xsize = (uint32_t)image->width;
    info.ysize = (uint32_t)image->height;
    info.num_color_channels = (uint32_t)qx_colour_count(image->channels);
    info.num_extra_channels = has_alpha;
    /* Filtered samples are no halves, and the exact mode would refuse them. */
    const bool is_half = options->depth == DEPTH_HALF && !is_exact && !has_alpha;
    info.bits_per_sample = is_half ? 16 : 8 * (uint32_t)qx_sample_size(image->type);
    info.exponent_bits_per_sample = !is_float ? 0 : is_half ? 5 : 8;
    info.alpha_bits = has_alpha ? info.bits_per_sample : 0;
    info.alpha_exponent_bits = has_alpha ? info.exponent_bits_per_sample : 0;
    info.uses_original_profile = is_exact;
    const JxlColorEncoding encoding =
        jxl_encoding_of(options->primaries,
                        is_float                ? TRANSFER_LINEAR
                        : options->hdr_transfer ? options->hdr_transfer
                                                : TRANSFER_SRGB,
                        image->channels < 3);
    return JxlEncoderSetBasicInfo(encoder, &info) == JXL_ENC_SUCCESS &&
           (options->icc.size && !is_float
                ? JxlEncoderSetICCProfile(encoder, options->icc.bytes, options->icc.size)
                : JxlEncoderSetColorEncoding(encoder, &encoding)) == JXL_ENC_SUCCESS;
}

/* EXIF starts with a count of bytes to skip. */
static bool add_box(JxlEncoder *encoder, const char *type, size_t lead, byte_block block) {
    if (block.size == 0)
        return true;
    uint8_t *bytes = calloc(lead + block.size, 1);
    if (bytes)
        memcpy(bytes + lead, block.bytes, block.size);
    const bool ok = bytes && JxlEncoderAddBox(encoder, type, bytes, lead + block.size, JXL_FALSE) ==
                                 JXL_ENC_SUCCESS;
    free(bytes);
    return ok;
}

/* libjxl 0.7 makes a palette of a float picture with few colours, and cannot read that back. */
static bool make_exact(JxlEncoderFrameSettings *settings, const qx_image *image) {
    return JxlEncoderSetFrameLossless(settings, JXL_TRUE) == JXL_ENC_SUCCESS &&
           (image->type != QX_SAMPLE_F32 ||
            JxlEncoderFrameSettingsSetOption(settings, JXL_ENC_FRAME_SETTING_PALETTE_COLORS, 0) ==
                JXL_ENC_SUCCESS);
}

static bool feed(JxlEncoder *encoder, const qx_image *image, const encode_options *options) {
    const bool is_exact = options->quality == 100 || must_be_exact(image);
    const JxlPixelFormat format = jxl_format_of(image);
    JxlEncoderFrameSettings *settings = JxlEncoderFrameSettingsCreate(encoder, NULL);
    const bool ok =
        settings && JxlEncoderUseBoxes(encoder) == JXL_ENC_SUCCESS &&
        describe(encoder, image, options, is_exact) && add_box(encoder, "Exif", 4, options->exif) &&
        add_box(encoder, "xml ", 0, options->xmp) &&
        JxlEncoderFrameSettingsSetOption(settings, JXL_ENC_FRAME_SETTING_EFFORT, EFFORT) ==
            JXL_ENC_SUCCESS &&
        (is_exact ? make_exact(settings, image)
                  : JxlEncoderSetFrameDistance(settings, distance_for(options->quality)) ==
                        JXL_ENC_SUCCESS) &&
        JxlEncoderAddImageFrame(settings, &format, image->pixels,
                                (size_t)qx_stride(image) * (size_t)image->height) ==
            JXL_ENC_SUCCESS;
    JxlEncoderCloseInput(encoder);
    return ok;
}

bool jxl_encode(const frame *pic, const encode_options *options, FILE *stream, app_error *error) {
    JxlEncoder *encoder = JxlEncoderCreate(NULL);
    if (!encoder)
        return fail_memory(error);
    void *threads = jxl_start_threads(options->threads);
    if (threads)
        JxlEncoderSetParallelRunner(encoder, JxlThreadParallelRunner, threads);
    JxlEncoderStatus status =
        feed(encoder, pic->planes, options) ? JXL_ENC_NEED_MORE_OUTPUT : JXL_ENC_ERROR;
    bool ok = true;
    while (ok && status == JXL_ENC_NEED_MORE_OUTPUT) {
        uint8_t bytes[65536], *next = bytes;
        size_t room = sizeof bytes;
        status = JxlEncoderProcessOutput(encoder, &next, &room);
        ok = write_bytes(stream, bytes, sizeof bytes - room, error);
    }
    JxlEncoderDestroy(encoder);
    if (threads)
        JxlThreadParallelRunnerDestroy(threads);
    return ok && (status == JXL_ENC_SUCCESS ||
                  fail(error, ERROR_WRITE,
                       "libjxl cannot encode it; free some memory, or use another format"));
}
