/* libpng writes the chunks round the pixels, and png_pixels.c the pixels. */
#include "media/png/png_shared.h"

static void set_metadata(png_structp png, png_infop info, const encode_options *options) {
    if (options->icc.size)
        png_set_iCCP(png, info, "ICC profile", PNG_COMPRESSION_TYPE_BASE, options->icc.bytes,
                     (png_uint_32)options->icc.size);
    if (options->icc.size && !png_get_valid(png, info, PNG_INFO_iCCP))
        notify(options->notices, "PNG does not allow this ICC profile, so it is left out");
    if (options->exif.size)
        png_set_eXIf_1(png, info, (png_uint_32)options->exif.size, options->exif.bytes);
    if (options->xmp.size) {
        const png_text text = {.compression = PNG_ITXT_COMPRESSION_NONE,
                               .key = PNG_XMP_KEYWORD,
                               .text = (char *)options->xmp.bytes};
        png_set_text(png, info, &text, 1);
    }
}

static void set_palette(png_structp png, png_infop info, const picture_layer *layer) {
    png_color colours[256] = {{0}};
    png_byte alphas[256];
    int alpha_count = 0;
    for (int i = 0; i < layer->palette_size; i++) {
        colours[i] = (png_color){layer->palette[i][0], layer->palette[i][1], layer->palette[i][2]};
        alphas[i] = layer->palette[i][3];
        alpha_count = alphas[i] < 255 ? i + 1 : alpha_count;
    }
    png_set_PLTE(png, info, colours, layer->palette_size);
    if (alpha_count > 0)
        png_set_tRNS(png, info, alphas, alpha_count, NULL);
}

static bool write_file(png_structp png, png_infop info, const qx_image *image,
                       const encode_options *options, FILE *stream) {
    static const int colours[] = {PNG_COLOR_TYPE_GRAY, PNG_COLOR_TYPE_GRAY_ALPHA,
                                  PNG_COLOR_TYPE_RGB, PNG_COLOR_TYPE_RGB_ALPHA};
    if (setjmp(png_jmpbuf(png)))
        return false;
    png_init_io(png, stream);
    png_set_user_limits(png, QX_MAX_SIDE, QX_MAX_SIDE);
    png_set_benign_errors(png, 1);
    png_set_option(png, PNG_SKIP_sRGB_CHECK_PROFILE, PNG_OPTION_ON);
    png_set_IHDR(png, info, (png_uint_32)image->width, (png_uint_32)image->height,
                 image->type == QX_SAMPLE_U16 ? 16 : 8,
                 options->own && options->own->kind == LAYER_INDICES ? PNG_COLOR_TYPE_PALETTE
                                                                     : colours[image->channels - 1],
                 PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_BASE, PNG_FILTER_TYPE_BASE);
    set_metadata(png, info, options);
    if (options->own && options->own->kind == LAYER_INDICES)
        set_palette(png, info, options->own);
    png_write_info(png, info);
    const uint8_t codes[4] = {(uint8_t)code_of_primaries(options->primaries),
                              (uint8_t)options->hdr_transfer, 0, 1}; /* RGB, at full range */
    if (options->hdr_transfer)
        png_write_chunk(png, (png_const_bytep) "cICP", codes, sizeof codes);
    app_error *error = png_get_error_ptr(png);
    if (error->kind != ERROR_NONE || !png_write_pixels(image, options->threads, stream, error))
        return false;
    png_write_chunk(png, (png_const_bytep) "IEND", NULL, 0);
    return true;
}

bool png_encode(const frame *pic, const encode_options *options, FILE *stream, app_error *error) {
    png_structp png = png_start(false, error);
    png_infop info = png_create_info_struct(png);
    const bool ok =
        info ? write_file(png, info, &pic->planes[0], options, stream) : fail_memory(error);
    png_destroy_write_struct(&png, &info);
    return ok;
}
