#include "media/jpeg/jpeg_shared.h"

#include <jerror.h>

#include "pixels/cmyk.h"
#include "pixels/samples.h"

enum {
    MAX_PADDING = 16, /* bytes; cameras leave a few after a scan, and damage often many */
    MAX_SCANS = 500   /* encoders write about ten, and each is a pass over the whole picture */
};

typedef struct jpeg_input {
    struct jpeg_decompress_struct decoder;
    jpeg_guard guard;
    struct jpeg_source_mgr source;
    struct jpeg_progress_mgr progress;
    cmyk_converter inks;
    uint64_t end;
    bool lacks_end;
    byte_reader reader;
} jpeg_input;

static void do_nothing(j_decompress_ptr decoder) {
    (void)decoder;
}

/* An end marker that is made up lets libjpeg finish, and it warns if any pixel was still to come.
 * Arithmetic coding may leave out its last zeros, so there nothing would tell. */
static boolean fill_buffer(j_decompress_ptr decoder) {
    static const JOCTET end_marker[2] = {0xff, JPEG_EOI};
    jpeg_input *input = (jpeg_input *)decoder;
    byte_reader *reader = &input->reader;
    const uint64_t position = bytes_position(reader);
    if (position < input->end && bytes_fill(reader)) {
        reader->next =
            reader->end < input->end - position ? reader->end : (size_t)(input->end - position);
        decoder->src->next_input_byte = reader->buffer;
        decoder->src->bytes_in_buffer = reader->next;
        return TRUE;
    }
    if (!input->lacks_end || input->guard.ran_out || decoder->arith_code)
        ERREXIT(decoder, JERR_INPUT_EOF);
    input->guard.ran_out = true;
    decoder->src->next_input_byte = end_marker;
    decoder->src->bytes_in_buffer = sizeof end_marker;
    return TRUE;
}

static void skip_bytes(j_decompress_ptr decoder, long count) {
    struct jpeg_source_mgr *source = decoder->src;
    size_t left = count > 0 ? (size_t)count : 0;
    while (left > source->bytes_in_buffer) {
        left -= source->bytes_in_buffer;
        fill_buffer(decoder);
    }
    source->next_input_byte += left;
    source->bytes_in_buffer -= left;
}

static void limit_scans(j_common_ptr common) {
    jpeg_input *input = (jpeg_input *)common;
    if (input->decoder.input_scan_number <= MAX_SCANS)
        return;
    error_set(input->guard.error, ERROR_LIMIT,
              "it is over the limit of %d progressive scans; save it again", MAX_SCANS);
    longjmp(input->guard.escape, 1);
}

static void start(jpeg_input *input) {
    j_decompress_ptr decoder = &input->decoder;
    jpeg_create_decompress(decoder);
    input->source = (struct jpeg_source_mgr){.init_source = do_nothing,
                                             .fill_input_buffer = fill_buffer,
                                             .skip_input_data = skip_bytes,
                                             .resync_to_restart = jpeg_resync_to_restart,
                                             .term_source = do_nothing};
    input->progress.progress_monitor = limit_scans;
    decoder->src = &input->source;
    decoder->progress = &input->progress;
    jpeg_read_header(decoder, TRUE);
}

static bool is_420(j_decompress_ptr decoder) {
    if (decoder->jpeg_color_space != JCS_YCbCr)
        return false;
    for (int i = 0; i < 3; i++) {
        const jpeg_component_info *component = &decoder->comp_info[i];
        if (component->h_samp_factor != (i ? 1 : 2) || component->v_samp_factor != (i ? 1 : 2))
            return false;
    }
    return true;
}

/* libjpeg-turbo 3 reads lossless files too. They have no blocks, and it then ignores a request for
 * scaling or for raw planes without a word, so it is asked what it would deliver. */
static bool has_blocks(j_decompress_ptr decoder) {
    decoder->scale_num = 1;
    decoder->scale_denom = DCTSIZE;
    jpeg_calc_output_dimensions(decoder);
    return decoder->output_width < decoder->image_width;
}

static bool describe(j_decompress_ptr decoder, media_header *header, app_error *error) {
    if (decoder->out_color_space == JCS_UNKNOWN)
        return fail(error, ERROR_UNSUPPORTED, "a JPEG with %d components; save it as grey or RGB",
                    decoder->num_components);
    if (decoder->data_precision != 8)
        return fail(error, ERROR_UNSUPPORTED, "a JPEG with %d-bit samples; save it as PNG or TIFF",
                    decoder->data_precision);
    header->width = (int)decoder->image_width;
    header->height = (int)decoder->image_height;
    header->channels = decoder->num_components == 1 ? 1 : 3;
    header->depth = DEPTH_8;
    header->is_cmyk = decoder->out_color_space == JCS_CMYK;
    header->max_shrink = has_blocks(decoder) ? DCTSIZE : 1;
    header->colour.range = RANGE_FULL;
    if (header->max_shrink > 1 && is_420(decoder) && header->width % 2 == 0 &&
        header->height % 2 == 0)
        header->sampling =
            (plane_sampling){.planes = 3, .bits = 8, .step_x = 2, .step_y = 2, .padded = true};
    return true;
}

static bool read_frame(jpeg_input *input, media_header *header) {
    if (setjmp(input->guard.escape))
        return false;
    start(input);
    return describe(&input->decoder, header, input->guard.error);
}

/* A map that cannot be used leaves an ordinary picture. */
static void describe_gain_map(input_file *file, const header_options *options,
                              media_header *header) {
    picture_layer *layer = header->layers;
    media_header map = {0};
    app_error fault;
    jpeg_input input = {.end = layer->end, .reader.file = file};
    input.decoder.err = jpeg_guard_start(&input.guard, &fault);
    bytes_seek(&input.reader, layer->start);
    uint8_t last[2] = {0};
    input_read(file, layer->end - 2, last, sizeof last);
    const bool usable = last[0] == 0xff && last[1] == JPEG_EOI && read_frame(&input, &map) &&
                        !map.is_cmyk &&
                        header_set_size(&map, map.width, map.height, options, &fault) &&
                        gain_rule_is_sound(&layer->gain);
    jpeg_destroy_decompress(&input.decoder);
    layer->width = map.width;
    layer->height = map.height;
    layer->channels = map.channels;
    if (usable)
        return;
    header->layer_count = 0;
    notify(options->notices, "its gain map is damaged, or is no gain from SDR, so it has no HDR");
}

static bool read_header(input_file *file, const header_options *options, media_header *header,
                        app_error *error) {
    jpeg_input input = {.end = UINT64_MAX, .reader.file = file};
    input.decoder.err = jpeg_guard_start(&input.guard, error);
    const bool ok =
        jpeg_read_metadata(file, options->notices, header, error) && read_frame(&input, header);
    jpeg_destroy_decompress(&input.decoder);
    if (ok && header->layer_count > 0)
        describe_gain_map(file, options, header);
    return ok && header_set_size(header, header->width, header->height, options, error);
}

void jpeg_read_rows(j_decompress_ptr decoder, const decode_options *options, const frame *pic) {
    const qx_image *image = pic->planes;
    JDIMENSION told = 0;
    while (decoder->output_scanline < decoder->output_height) {
        JSAMPROW rows[2 * DCTSIZE];
        JDIMENSION count = 0;
        for (int y = (int)decoder->output_scanline; count < 2 * DCTSIZE && y < image->height; y++)
            rows[count++] = qx_pixel_at(image, 0, y);
        jpeg_read_scanlines(decoder, rows, count);
        if (decoder->output_scanline >= told + 64)
            rows_are_decoded(options, pic, (int)(told = decoder->output_scanline));
    }
}

/* Adobe's files, which are nearly all of them, store 255 for no ink. */
static void read_inks(jpeg_input *input, const media_header *header, const qx_image *image) {
    j_decompress_ptr decoder = &input->decoder;
    JSAMPARRAY row = decoder->mem->alloc_sarray((j_common_ptr)decoder, JPOOL_IMAGE,
                                                4 * decoder->output_width, 1);
    input->inks = cmyk_start(header->icc, QX_SAMPLE_U8, decoder->saw_Adobe_marker);
    for (int y = 0; y < image->height; y++) {
        jpeg_read_scanlines(decoder, row, 1);
        cmyk_to_rgb(&input->inks, *row, qx_pixel_at(image, 0, y), image->width);
    }
}

static bool will_fit(j_decompress_ptr decoder, const media_header *header, const frame *pic) {
    const qx_image *image = &pic->planes[0];
    return decoder->output_width == (JDIMENSION)image->width &&
           decoder->output_height == (JDIMENSION)image->height &&
           !decoder->raw_data_out == (pic->plane_count == 1) &&
           decoder->output_components == (header->is_cmyk ? 4 : pic->plane_count * image->channels);
}

/* A file of several scans may break off between two. By now libjpeg has read them all. */
static bool has_every_scan(j_decompress_ptr decoder) {
    for (int c = 0; jpeg_has_multiple_scans(decoder) && c < decoder->num_components; c++) {
        if (!decoder->comp_info[c].quant_table)
            return false;
        for (int i = 0; decoder->progressive_mode && i < DCTSIZE2; i++)
            if (decoder->coef_bits[c][i] != 0)
                return false;
    }
    return true;
}

static bool decompress(jpeg_input *input, const media_header *header, const decode_options *options,
                       const frame *pic) {
    j_decompress_ptr decoder = &input->decoder;
    if (setjmp(input->guard.escape))
        return false;
    start(input);
    media_header now = {0};
    if (!describe(decoder, &now, input->guard.error) ||
        (!options->layer && !header_check_same(header, &now, input->guard.error)))
        return false;
    input->guard.stray_bytes = 0;
    decoder->raw_data_out = pic->plane_count == 3;
    decoder->scale_num = 1;
    decoder->scale_denom = (unsigned)options->shrink;
    jpeg_start_decompress(decoder);
    if (!will_fit(decoder, header, pic))
        return fail_delivery(input->guard.error, "libjpeg");
    if (input->lacks_end && !has_every_scan(decoder))
        return fail_truncated(input->guard.error);
    if (!options->layer && !header->is_cmyk &&
        jpeg_read_intervals(decoder, input->reader.file, input->end, options, pic))
        return true;
    if (decoder->raw_data_out)
        jpeg_read_planes(decoder, options, pic);
    else if (header->is_cmyk)
        read_inks(input, header, &pic->planes[0]);
    else
        jpeg_read_rows(decoder, options, pic);
    jpeg_finish_decompress(decoder);
    return true;
}

static bool decode(input_file *file, const media_header *header, const decode_options *options,
                   const frame *pic, app_error *error) {
    const picture_layer *layer = options->layer;
    jpeg_input input = {.end = layer ? layer->end : header->end,
                        .lacks_end = !layer && header->lacks_end,
                        .reader.file = file};
    input.decoder.err = jpeg_guard_start(&input.guard, error);
    bytes_seek(&input.reader, layer ? layer->start : 0);
    const bool ok = decompress(&input, layer ? &(media_header){0} : header, options, pic);
    if (ok && input.lacks_end)
        notify(options->notices, "it has no end marker, but all its pixels are there");
    else if (ok && input.guard.stray_bytes > MAX_PADDING)
        notify(options->notices, "it has stray bytes among its pixels; look for damage");
    cmyk_finish(&input.inks);
    jpeg_destroy_decompress(&input.decoder);
    return ok;
}

const media_codec jpeg_codec = {
    .read_header = read_header, .decode = decode, .encode = jpeg_encode};
