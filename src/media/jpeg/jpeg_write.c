/* A JPEG is encoded in bands, on threads. Each band is a small JPEG of its own with the same
 * tables, and also one restart interval of the whole, so joining them takes only a marker between
 * each two. */
#include "media/jpeg/jpeg_shared.h"

#include <jerror.h>
#include <stdlib.h>

#include "media/bands.h"
#include "pixels/samples.h"

enum {
    FULL_CHROMA_QUALITY = 90,
    BAND_HEIGHT = 64, /* at JPEG's widest, this is just under the 65535 blocks of an interval */
    MARKER_SOF0 = 0xc0,
    MARKER_SOS = 0xda
};

typedef struct jpeg_job {
    const frame *pic;
    const encode_options *options;
    FILE *stream;
} jpeg_job;

typedef struct band_encoder {
    struct jpeg_compress_struct encoder;
    jpeg_guard guard;
    struct jpeg_destination_mgr destination;
    byte_block *data;
} band_encoder;

static boolean grow_buffer(j_compress_ptr encoder) {
    byte_block *data = ((band_encoder *)encoder)->data;
    const size_t more = data->size + 65536;
    uint8_t *grown = realloc(data->bytes, data->size + more);
    if (!grown) {
        ERREXIT(encoder, JERR_OUT_OF_MEMORY);
        return FALSE;
    }
    encoder->dest->next_output_byte = grown + data->size;
    encoder->dest->free_in_buffer = more;
    *data = (byte_block){grown, data->size + more};
    return TRUE;
}

static void start_buffer(j_compress_ptr encoder) {
    grow_buffer(encoder);
}

static void end_buffer(j_compress_ptr encoder) {
    ((band_encoder *)encoder)->data->size -= encoder->dest->free_in_buffer;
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
    if (options->layer_count > 0) /* it is filled in once the sizes are known */
        jpeg_write_marker(encoder, JPEG_APP0 + 2, (uint8_t[JPEG_INDEX_SIZE]){"MPF"},
                          JPEG_INDEX_SIZE);
}

static void describe(j_compress_ptr encoder, const frame *pic, int quality) {
    const qx_image *image = &pic->planes[0];
    const bool planar = pic->plane_count == 3;
    encoder->image_width = (JDIMENSION)image->width;
    encoder->image_height = (JDIMENSION)image->height;
    encoder->input_components = planar ? 3 : image->channels;
    encoder->in_color_space = planar ? JCS_YCbCr : image->channels == 1 ? JCS_GRAYSCALE : JCS_RGB;
    jpeg_set_defaults(encoder);
    jpeg_set_quality(encoder, quality, TRUE);
    encoder->raw_data_in = planar;
    if (planar ? pic->sampling.step_x == 1 : quality >= FULL_CHROMA_QUALITY)
        encoder->comp_info[0].h_samp_factor = encoder->comp_info[0].v_samp_factor = 1;
}

static bool compress(band_encoder *output, const frame *band, bool is_first,
                     const encode_options *options) {
    j_compress_ptr encoder = &output->encoder;
    if (setjmp(output->guard.escape))
        return false;
    jpeg_create_compress(encoder);
    encoder->dest = &output->destination;
    describe(encoder, band, options->quality);
    encoder->restart_in_rows = BAND_HEIGHT / (DCTSIZE * encoder->comp_info[0].v_samp_factor);
    jpeg_start_compress(encoder, TRUE);
    if (is_first)
        write_metadata(encoder, options);
    if (encoder->raw_data_in)
        jpeg_write_planes(encoder, band);
    while (encoder->next_scanline < encoder->image_height) {
        JSAMPROW row = qx_pixel_at(&band->planes[0], 0, (int)encoder->next_scanline);
        jpeg_write_scanlines(encoder, &row, 1);
    }
    jpeg_finish_compress(encoder);
    return true;
}

static bool encode_band(void *context, encoded_band *band) {
    const jpeg_job *job = context;
    const frame rows = frame_rows(job->pic, band->first_row, band->row_count);
    band_encoder output = {.data = &band->data,
                           .destination = {.init_destination = start_buffer,
                                           .empty_output_buffer = grow_buffer,
                                           .term_destination = end_buffer}};
    app_error unused; /* with the size and the metadata checked, only memory can run out */
    output.encoder.err = jpeg_guard_start(&output.guard, &unused);
    const bool ok = compress(&output, &rows, band->first_row == 0, job->options);
    jpeg_destroy_compress(&output.encoder);
    return ok;
}

/* The segment with this marker, in what libjpeg has just written. */
static uint8_t *find_segment(uint8_t *jpeg, int marker) {
    uint8_t *segment = jpeg + 2;
    while (segment[1] != marker)
        segment += 2 + big_endian_16(segment + 2);
    return segment;
}

/* The first band gives the header, with the whole height. Each band's end-of-image marker becomes a
 * restart marker, but for the last. */
static bool write_band(void *context, const encoded_band *band, app_error *error) {
    const jpeg_job *job = context;
    const int height = job->pic->planes[0].height;
    uint8_t *start = band->data.bytes, *end = start + band->data.size;
    if (band->first_row == 0) {
        uint8_t *size = find_segment(start, MARKER_SOF0);
        size[5] = (uint8_t)(height >> 8);
        size[6] = (uint8_t)height;
    } else {
        start = find_segment(start, MARKER_SOS);
        start += 2 + big_endian_16(start + 2);
    }
    if (band->first_row + band->row_count < height)
        end[-1] = (uint8_t)(JPEG_RST0 + band->first_row / BAND_HEIGHT % 8);
    return write_bytes(job->stream, start, (size_t)(end - start), error);
}

static bool encode_picture(const frame *pic, const encode_options *options, FILE *stream,
                           app_error *error) {
    jpeg_job job = {pic, options, stream};
    return encode_in_bands(&(band_plan){.height = pic->planes[0].height,
                                        .band_height = BAND_HEIGHT,
                                        .threads = options->threads,
                                        .encode = encode_band,
                                        .write = write_band,
                                        .context = &job},
                           error);
}

/* The caller frees `data`, even after a failure. */
static bool encode_to_memory(const frame *pic, const encode_options *options, byte_block *data,
                             app_error *error) {
    FILE *stream = open_memstream((char **)&data->bytes, &data->size);
    const bool ok = stream && encode_picture(pic, options, stream, error);
    return (stream && fclose(stream) == 0 && ok && data->bytes) || fail_memory(error);
}

/* Each of the two tells the other's size, so both wait in memory. */
static bool encode_with_gain_map(const frame *pic, const encode_options *options, FILE *stream,
                                 app_error *error) {
    const output_layer *gain = options->layers;
    encode_options for_map = {.quality = options->quality, .threads = options->threads},
                   for_base = *options;
    for_base.xmp = (byte_block){0};
    byte_block map = {0}, base = {0};
    bool ok = jpeg_state_gain_rule(&gain->about->gain, &for_map.xmp, error) &&
              encode_to_memory(&gain->pic, &for_map, &map, error) &&
              jpeg_announce_gain_map(options->xmp, map.size, &for_base.xmp, error) &&
              encode_to_memory(pic, &for_base, &base, error);
    if (ok) {
        uint8_t *index = base.bytes + 2;
        while (index[1] != JPEG_APP0 + 2 || memcmp(index + 4, "MPF", 4) != 0)
            index += 2 + big_endian_16(index + 2);
        jpeg_make_index(index + 4, (size_t)(index + 4 - base.bytes), base.size, map.size);
        ok = write_bytes(stream, base.bytes, base.size, error) &&
             write_bytes(stream, map.bytes, map.size, error);
    }
    block_free(&for_map.xmp);
    block_free(&for_base.xmp);
    block_free(&map);
    block_free(&base);
    return ok;
}

bool jpeg_encode(const frame *pic, const encode_options *options, FILE *stream, app_error *error) {
    return (options->layer_count > 0 ? encode_with_gain_map : encode_picture)(pic, options, stream,
                                                                              error);
}
