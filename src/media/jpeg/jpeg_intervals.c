/* A JPEG with restart markers is decoded in bands, on threads. Wherever an interval starts with a
 * row of blocks, the file's tables and the bytes up to another such place are a small JPEG of their
 * own. This is only a short cut: at anything unusual it gives up, and the ordinary way reports it.
 */
#include "media/jpeg/jpeg_shared.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "pixels/parallel.h"
#include "platform/pages.h"
#include "platform/threads.h"

enum {
    LEAST_PIXELS = 1 << 19, /* of a band */
    MARKER_SOF0 = 0xc0,
    MARKER_SOF1 = 0xc1,
    MARKER_SOS = 0xda
};

typedef struct band {
    size_t start, end; /* among the file's bytes, with no marker at either end */
    bool is_done;
} band;

typedef struct banded_file {
    j_decompress_ptr whole;
    const frame *pic;
    uint8_t *bytes;
    size_t size;
    size_t header_size, height_at; /* once the header holds only what decoding needs */
    int band_height, band_count;   /* in the file's rows */
    band *bands;
    int first; /* of the bands in hand */
} banded_file;

/* Drops the metadata. Returns where the scan's bytes start, or 0. */
static size_t shorten_header(banded_file *file) {
    uint8_t *bytes = file->bytes;
    file->header_size = 2;
    for (size_t at = 2; at + 4 <= file->size && bytes[at] == 0xff;) {
        const int marker = bytes[at + 1];
        const size_t length = 2 + big_endian_16(bytes + at + 2);
        if (length > file->size - at)
            return 0;
        if ((marker == MARKER_SOF0 || marker == MARKER_SOF1) && length > 7)
            file->height_at = file->header_size + 5;
        if (marker < JPEG_APP0) {
            memmove(bytes + file->header_size, bytes + at, length);
            file->header_size += length;
        }
        at += length;
        if (marker == MARKER_SOS)
            return file->height_at ? at : 0;
    }
    return 0;
}

/* Each band's markers are numbered again from 0. */
static bool find_bands(banded_file *file, size_t at, long intervals_in_band) {
    long count = 0;
    file->bands[0].start = at;
    for (uint8_t *mark; (mark = memchr(file->bytes + at, 0xff, file->size - at));) {
        at = (size_t)(mark - file->bytes) + 2;
        if (at > file->size)
            return false;
        if (mark[1] == 0)
            continue;
        band *now = &file->bands[count / intervals_in_band];
        now->end = at - 2;
        const bool is_last = now == file->bands + file->band_count - 1;
        if (mark[1] != JPEG_RST0 + count % 8)
            return mark[1] == JPEG_EOI && is_last;
        mark[1] = (uint8_t)(JPEG_RST0 + count++ % intervals_in_band % 8);
        if (count % intervals_in_band != 0)
            continue;
        if (is_last)
            return false;
        now[1].start = at;
    }
    return false;
}

typedef struct band_decoder {
    struct jpeg_decompress_struct decoder;
    jpeg_guard guard;
} band_decoder;

static bool decompress(band_decoder *input, const banded_file *file, const uint8_t *bytes,
                       size_t size, int top) {
    j_decompress_ptr decoder = &input->decoder, whole = file->whole;
    if (setjmp(input->guard.escape))
        return false;
    jpeg_create_decompress(decoder);
    jpeg_mem_src(decoder, bytes, size);
    jpeg_read_header(decoder, TRUE);
    decoder->jpeg_color_space = whole->jpeg_color_space;
    decoder->out_color_space = whole->out_color_space;
    decoder->raw_data_out = whole->raw_data_out;
    decoder->scale_num = whole->scale_num;
    decoder->scale_denom = whole->scale_denom;
    jpeg_start_decompress(decoder);
    const int first = top / (int)whole->scale_denom, rows = (int)decoder->output_height;
    /* The file may have changed since `whole` read its header. */
    if (decoder->output_width != whole->output_width || first + rows > (int)whole->output_height ||
        decoder->num_components != whole->num_components)
        return false;
    for (int c = 0; c < whole->num_components; c++)
        if (decoder->comp_info[c].h_samp_factor != whole->comp_info[c].h_samp_factor ||
            decoder->comp_info[c].v_samp_factor != whole->comp_info[c].v_samp_factor)
            return false;
    const frame part = frame_rows(file->pic, first, rows);
    (decoder->raw_data_out ? jpeg_read_planes : jpeg_read_rows)(decoder, &(decode_options){0},
                                                                &part);
    jpeg_finish_decompress(decoder);
    return input->guard.stray_bytes == 0;
}

static void decode_band(void *context, int index, float *scratch) {
    (void)scratch;
    const banded_file *file = context;
    band *own = &file->bands[file->first + index];
    const size_t size = file->header_size + (own->end - own->start) + 2;
    uint8_t *bytes = malloc(size);
    if (!bytes)
        return;
    const int top = (file->first + index) * file->band_height;
    const int left = (int)file->whole->image_height - top;
    const int height = left < file->band_height ? left : file->band_height;
    memcpy(bytes, file->bytes, file->header_size);
    bytes[file->height_at] = (uint8_t)(height >> 8);
    bytes[file->height_at + 1] = (uint8_t)height;
    memcpy(bytes + file->header_size, file->bytes + own->start, own->end - own->start);
    bytes[size - 2] = 0xff;
    bytes[size - 1] = JPEG_EOI;

    band_decoder input = {0};
    app_error unused;
    input.decoder.err = jpeg_guard_start(&input.guard, &unused);
    own->is_done = decompress(&input, file, bytes, size, top);
    jpeg_destroy_decompress(&input.decoder);
    free(bytes);
}

/* A few bands at a time, so that those who wait for rows hear of them. */
static bool decode_bands(banded_file *file, const decode_options *options, int threads) {
    for (; file->first < file->band_count; file->first += 2 * threads) {
        const int left = file->band_count - file->first;
        const int count = left < 2 * threads ? left : 2 * threads;
        qx_run_tasks(threads, count, 0, decode_band, file);
        for (int i = 0; i < count; i++)
            if (!file->bands[file->first + i].is_done)
                return false;
        if (count < left)
            rows_are_decoded(options, file->pic,
                             (file->first + count) * file->band_height /
                                 (int)file->whole->scale_denom);
    }
    return true;
}

bool jpeg_read_intervals(j_decompress_ptr decoder, input_file *input, uint64_t end,
                         const decode_options *options, const frame *pic) {
    const int threads = options->threads > 0 ? options->threads : qx_cpu_count();
    const long interval = decoder->restart_interval, across = decoder->MCUs_per_row;
    /* Chroma that is stretched down the columns draws on the next band. */
    if (threads == 1 || interval == 0 || jpeg_has_multiple_scans(decoder) || decoder->arith_code ||
        (decoder->max_v_samp_factor > 1 && !decoder->raw_data_out))
        return false;
    const long block_height = (long)decoder->max_v_samp_factor * DCTSIZE;
    long rows = 1; /* of blocks */
    while (rows * block_height < (long)decoder->image_height &&
           (rows * across % interval != 0 ||
            rows * block_height * decoder->image_width < LEAST_PIXELS))
        rows++;
    banded_file file = {decoder, pic, .band_height = (int)(rows * block_height)};
    file.band_count = ((int)decoder->image_height + file.band_height - 1) / file.band_height;
    /* No picture needs more bytes than this, whatever follows it in the file. */
    const uint64_t most = 8 * (uint64_t)decoder->image_width * decoder->image_height;
    if (file.band_count < 2 || input_is_pipe(input))
        return false;
    file.size = (size_t)fmin(fmin((double)end, (double)input_size(input)), (double)most);
    file.bytes = qx_pages_allocate(file.size);
    file.bands = calloc((size_t)file.band_count, sizeof *file.bands);
    const size_t scan =
        file.bytes && file.bands && input_read(input, 0, file.bytes, file.size) == file.size
            ? shorten_header(&file)
            : 0;
    const bool done = scan > 0 && find_bands(&file, scan, rows * across / interval) &&
                      decode_bands(&file, options, threads);
    qx_pages_free(file.bytes, file.size);
    free(file.bands);
    return done;
}
