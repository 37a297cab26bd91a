/* HEIC and other HEIF pictures. libheif turns and crops them as their boxes say. */
#include <libheif/heif.h>
#include <stdlib.h>

#include "media/codec.h"
#include "pixels/alpha.h"
#include "pixels/samples.h"

typedef struct heif_input {
    byte_block data;
    struct heif_context *context;
    struct heif_image_handle *handle;
    struct heif_image *image;
} heif_input;

static bool check(struct heif_error result, app_error *error) {
    switch (result.code) {
    case heif_error_Ok:
        return true;
    case heif_error_Memory_allocation_error:
        return result.subcode == heif_suberror_Security_limit_exceeded
                   ? fail(error, ERROR_LIMIT,
                          "it is over a limit of libheif's (%s); use PNG or TIFF", result.message)
                   : fail_memory(error);
    case heif_error_Unsupported_feature:
        return fail(
            error, ERROR_UNSUPPORTED,
            "libheif cannot read this HEIC (%s); install its HEVC plugin, or save it as JPEG",
            result.message);
    default:
        return fail_damaged(error, "HEIC", result.message);
    }
}

static bool parse(input_file *file, heif_input *input, media_header *header, app_error *error) {
    if (!check(heif_init(NULL), error) || !block_from_file(&input->data, file, error))
        return false;
    if (!(input->context = heif_context_alloc()))
        return fail_memory(error);
    if (!check(heif_context_read_from_memory_without_copy(input->context, input->data.bytes,
                                                          input->data.size, NULL),
               error) ||
        !check(heif_context_get_primary_image_handle(input->context, &input->handle), error))
        return false;
    header->width = heif_image_handle_get_width(input->handle);
    header->height = heif_image_handle_get_height(input->handle);
    header->channels = heif_image_handle_has_alpha_channel(input->handle) ? 4 : 3;
    header->depth =
        heif_image_handle_get_luma_bits_per_pixel(input->handle) > 8 ? DEPTH_16 : DEPTH_8;
    header->orientation = 1;
    return true;
}

static void finish(heif_input *input) {
    if (input->image)
        heif_image_release(input->image);
    if (input->handle)
        heif_image_handle_release(input->handle);
    if (input->context)
        heif_context_free(input->context);
    block_free(&input->data);
    heif_deinit();
}

static bool keep_colours(const struct heif_image_handle *handle, notice_sink notices,
                         media_header *header, app_error *error) {
    struct heif_color_profile_nclx *codes = NULL;
    if (heif_image_handle_get_nclx_color_profile(handle, &codes).code == heif_error_Ok)
        colour_set_codes(&header->colour, (int)codes->color_primaries,
                         (int)codes->transfer_characteristics, notices);
    if (codes)
        heif_nclx_color_profile_free(codes);
    const size_t size = heif_image_handle_get_raw_color_profile_size(handle);
    if (size > MAX_METADATA_SIZE)
        return fail_metadata_size(error);
    if (size == 0)
        return true;
    header->icc = (byte_block){calloc(size, 1), size};
    return (header->icc.bytes || fail_memory(error)) &&
           check(heif_image_handle_get_raw_color_profile(handle, header->icc.bytes), error);
}

static bool keep_block(const struct heif_image_handle *handle, heif_item_id id,
                       media_header *header, app_error *error) {
    const char *type = heif_image_handle_get_metadata_type(handle, id),
               *content = heif_image_handle_get_metadata_content_type(handle, id);
    const size_t size = heif_image_handle_get_metadata_size(handle, id);
    const bool is_exif = type && strcmp(type, "Exif") == 0;
    if (!is_exif && (!content || strcmp(content, "application/rdf+xml") != 0)) {
        extras_add(&header->extras, EXTRA_METADATA, "item '%s'", type ? type : "");
        return true;
    }
    if (size > MAX_METADATA_SIZE)
        return fail_metadata_size(error);
    uint8_t *bytes = malloc(size + 1);
    const bool ok = (bytes || fail_memory(error)) &&
                    check(heif_image_handle_get_metadata(handle, id, bytes), error) &&
                    (is_exif ? block_keep_boxed_exif(&header->exif, bytes, size, error)
                             : block_keep(&header->xmp, bytes, size, error));
    free(bytes);
    return ok;
}

static bool keep_metadata(const heif_input *input, media_header *header, app_error *error) {
    heif_item_id ids[16];
    const int count =
        heif_image_handle_get_list_of_metadata_block_IDs(input->handle, NULL, ids, 16);
    for (int i = 0; i < count; i++)
        if (!keep_block(input->handle, ids[i], header, error))
            return false;
    if (heif_context_get_number_of_top_level_images(input->context) > 1)
        extras_add(&header->extras, EXTRA_CONTENT, "pictures after the first");
    if (heif_image_handle_has_depth_image(input->handle))
        extras_add(&header->extras, EXTRA_CONTENT, "depth map");
    if (heif_image_handle_get_number_of_auxiliary_images(
            input->handle,
            LIBHEIF_AUX_IMAGE_FILTER_OMIT_ALPHA | LIBHEIF_AUX_IMAGE_FILTER_OMIT_DEPTH) > 0)
        extras_add(&header->extras, EXTRA_CONTENT, "gain map or mattes");
    header->extras.is_complete = count < 16;
    return true;
}

static bool read_header(input_file *file, const header_options *options, media_header *header,
                        app_error *error) {
    heif_input input = {0};
    const bool ok = parse(file, &input, header, error) &&
                    header_set_size(header, header->width, header->height, options, error) &&
                    keep_colours(input.handle, options->notices, header, error) &&
                    keep_metadata(&input, header, error);
    finish(&input);
    return ok;
}

/* Deep samples come in the low bits of two little-endian bytes. */
static bool copy_pixels(const struct heif_image *decoded, const qx_image *image, app_error *error) {
    const enum heif_channel all = heif_channel_interleaved;
    int stride = 0;
    const uint8_t *from = heif_image_get_plane_readonly(decoded, all, &stride);
    const int bits = heif_image_get_bits_per_pixel_range(decoded, all);
    if (!from || heif_image_get_width(decoded, all) != image->width ||
        heif_image_get_height(decoded, all) != image->height || stride < qx_stride(image) ||
        bits < 8 || bits > 8 * qx_sample_size(image->type))
        return fail_delivery(error, "libheif");
    const float scale = qx_white(image->type) / (float)((1 << bits) - 1);
    for (int y = 0; y < image->height; y++, from += stride) {
        uint8_t *row = qx_pixel_at(image, 0, y);
        if (image->type == QX_SAMPLE_U8)
            memcpy(row, from, (size_t)qx_stride(image));
        for (ptrdiff_t i = 0; image->type == QX_SAMPLE_U16 && i < qx_stride(image) / 2; i++)
            qx_write_sample(row, i, QX_SAMPLE_U16, (float)little_endian_16(from + 2 * i) * scale);
    }
    return true;
}

static bool read_pixels(heif_input *input, const qx_image *image, int threads, app_error *error) {
    static const enum heif_chroma forms[2][2] = {
        {heif_chroma_interleaved_RGB, heif_chroma_interleaved_RGBA},
        {heif_chroma_interleaved_RRGGBB_LE, heif_chroma_interleaved_RRGGBBAA_LE}};
    if (threads > 0)
        heif_context_set_max_decoding_threads(input->context, threads > 1 ? threads : 0);
    return check(heif_decode_image(input->handle, &input->image, heif_colorspace_RGB,
                                   forms[image->type == QX_SAMPLE_U16][image->channels == 4], NULL),
                 error) &&
           copy_pixels(input->image, image, error);
}

static bool decode(input_file *file, const media_header *header, const decode_options *options,
                   const frame *pic, app_error *error) {
    heif_input input = {0};
    media_header now = {0};
    const bool ok = parse(file, &input, &now, error) && header_check_same(header, &now, error) &&
                    read_pixels(&input, pic->planes, options->threads, error);
    if (ok && header->channels == 4 && heif_image_handle_is_premultiplied_alpha(input.handle))
        divide_by_alpha(pic->planes, options->notices);
    finish(&input);
    return ok;
}

const codec_module quincunx_codec_module = {QX_VERSION,
                                            {.read_header = read_header, .decode = decode}};
