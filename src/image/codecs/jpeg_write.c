#include "image/codecs/jpeg_shared.h"

#include <jerror.h>

#include "resample/pixels.h"

enum {
    FULL_CHROMA_QUALITY = 90
};

typedef struct jpeg_output {
    struct jpeg_compress_struct encoder;
    jpeg_guard guard;
    struct jpeg_destination_mgr destination;
    FILE *stream;
    JOCTET buffer[65536]; /* libjpeg's own has 4 KiB, and a system call for each */
} jpeg_output;

static void start_buffer(j_compress_ptr encoder) {
    jpeg_output *output = (jpeg_output *)encoder;
    encoder->dest->next_output_byte = output->buffer;
    encoder->dest->free_in_buffer = sizeof output->buffer;
}

static void write_buffer(j_compress_ptr encoder, size_t unused) {
    jpeg_output *output = (jpeg_output *)encoder;
    const size_t size = sizeof output->buffer - unused;
    if (fwrite(output->buffer, 1, size, output->stream) != size)
        ERREXIT(encoder, JERR_FILE_WRITE);
    start_buffer(encoder);
}

static boolean write_full_buffer(j_compress_ptr encoder) {
    write_buffer(encoder, 0);
    return TRUE;
}

static void write_last_buffer(j_compress_ptr encoder) {
    write_buffer(encoder, encoder->dest->free_in_buffer);
}

static void write_app1(j_compress_ptr encoder, const char *label, size_t label_size,
                       byte_block block) {
    if (block.size == 0)
        return;
    jpeg_write_m_header(encoder, JPEG_APP0 + 1, (unsigned)(label_size + block.size));
    for (size_t i = 0; i < label_size; i++)
        jpeg_write_m_byte(encoder, label[i]);
    for (size_t i = 0; i < block.size; i++)
        jpeg_write_m_byte(encoder, block.bytes[i]);
}

static void write_metadata(j_compress_ptr encoder, const encode_options *options) {
    write_app1(encoder, JPEG_EXIF_LABEL, sizeof JPEG_EXIF_LABEL, options->exif);
    write_app1(encoder, JPEG_XMP_LABEL, sizeof JPEG_XMP_LABEL, options->xmp);
    if (options->icc.size > (size_t)255 * 65519) /* the segments are numbered in one byte */
        notify(options->notices, "the ICC profile is too large for JPEG, and is left out");
    else if (options->icc.size > 0)
        jpeg_write_icc_profile(encoder, options->icc.bytes, (unsigned)options->icc.size);
}

static void describe(j_compress_ptr encoder, const picture *pic, int quality) {
    const qx_image *image = &pic->planes[0];
    const bool planar = pic->plane_count == 3;
    encoder->image_width = (JDIMENSION)image->width;
    encoder->image_height = (JDIMENSION)image->height;
    encoder->input_components = planar ? 3 : image->channels;
    encoder->in_color_space = planar ? JCS_YCbCr : image->channels == 1 ? JCS_GRAYSCALE : JCS_RGB;
    jpeg_set_defaults(encoder);
    jpeg_set_quality(encoder, quality, TRUE);
    encoder->raw_data_in = planar;
    if (!planar && quality >= FULL_CHROMA_QUALITY)
        encoder->comp_info[0].h_samp_factor = encoder->comp_info[0].v_samp_factor = 1;
}

static bool compress(jpeg_output *output, const picture *pic, const encode_options *options) {
    j_compress_ptr encoder = &output->encoder;
    if (setjmp(output->guard.escape))
        return false;
    jpeg_create_compress(encoder);
    encoder->dest = &output->destination;
    describe(encoder, pic, options->quality);
    jpeg_start_compress(encoder, TRUE);
    write_metadata(encoder, options);
    if (encoder->raw_data_in)
        jpeg_write_planes(encoder, pic);
    while (encoder->next_scanline < encoder->image_height) {
        JSAMPROW row = qx_pixel_at(&pic->planes[0], 0, (int)encoder->next_scanline);
        jpeg_write_scanlines(encoder, &row, 1);
    }
    jpeg_finish_compress(encoder);
    return true;
}

bool jpeg_encode(const picture *pic, const encode_options *options, FILE *stream,
                 app_error *error) {
    jpeg_output output = {.stream = stream,
                          .destination = {.init_destination = start_buffer,
                                          .empty_output_buffer = write_full_buffer,
                                          .term_destination = write_last_buffer}};
    output.encoder.err = jpeg_guard_start(&output.guard, error);
    const bool ok = compress(&output, pic, options);
    jpeg_destroy_compress(&output.encoder);
    return ok;
}
