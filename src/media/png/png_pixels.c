/* A PNG's pixels, as bands that are compressed apart and joined into one zlib stream.
 *
 * A photo has few repeats worth searching for: the Up filter and run-length coding make a smaller
 * file than a full search does, many times faster. A drawing is the opposite. So each band tries
 * both ways on a few of its rows. */
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#include "media/bands.h"
#include "media/png/png_shared.h"
#include "pixels/samples.h"

enum {
    BAND_BYTES = 2 << 20,
    TRIAL_BYTES = 32 << 10,
    CHUNK_START = 8, /* the length and the type */
    ZLIB_START = 2
};

typedef enum method {
    FOR_PHOTOS,
    FOR_DRAWINGS
} method;

typedef struct png_job {
    const qx_image *image;
    size_t row_size; /* with its filter byte */
    uLong adler;
    FILE *stream;
} png_job;

static void put_32(uint8_t *to, uint32_t value) {
    for (int i = 0; i < 4; i++)
        to[i] = (uint8_t)(value >> (24 - 8 * i));
}

static void filter_row(const png_job *job, int y, method how, uint8_t *restrict to) {
    const size_t size = job->row_size - 1;
    const uint8_t *row = qx_pixel_at(job->image, 0, y);
    const bool up = how == FOR_PHOTOS && y > 0;
    *to++ = up ? PNG_FILTER_VALUE_UP : PNG_FILTER_VALUE_NONE;
    if (up) {
        const uint8_t *above = qx_pixel_at(job->image, 0, y - 1);
        for (size_t i = 0; i < size; i++)
            to[i] = (uint8_t)(row[i] - above[i]);
    } else {
        memcpy(to, row, size);
    }
    if (job->image->type == QX_SAMPLE_U16 && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__) {
        for (size_t i = 0; i + 1 < size; i += 2) {
            const uint8_t low = to[i];
            to[i] = to[i + 1];
            to[i + 1] = low;
        }
    }
}

/* Returns the compressed size, or 0 without memory. A band that is not the last ends on a whole
 * byte, so that the next can follow it. */
static size_t compress_rows(const png_job *job, int first, int count, method how, byte_block to,
                            uLong *adler) {
    z_stream zlib = {.next_out = to.bytes, .avail_out = (uInt)to.size};
    uint8_t *row = malloc(job->row_size);
    bool ok = row && deflateInit2(&zlib, 6, Z_DEFLATED, -MAX_WBITS, 8,
                                  how == FOR_PHOTOS ? Z_RLE : Z_DEFAULT_STRATEGY) == Z_OK;
    *adler = adler32(0, NULL, 0);
    for (int y = first; ok && y < first + count; y++) {
        filter_row(job, y, how, row);
        *adler = adler32(*adler, row, (uInt)job->row_size);
        zlib.next_in = row;
        zlib.avail_in = (uInt)job->row_size;
        const int flush = y == job->image->height - 1 ? Z_FINISH
                          : y == first + count - 1    ? Z_SYNC_FLUSH
                                                      : Z_NO_FLUSH;
        ok = deflate(&zlib, flush) >= Z_OK && zlib.avail_out > 0;
    }
    deflateEnd(&zlib);
    free(row);
    return ok ? zlib.total_out : 0;
}

/* Fails without memory. */
static bool choose_method(const png_job *job, int first, int count, byte_block scratch,
                          method *how) {
    const int wanted = (int)(TRIAL_BYTES / job->row_size) + 2;
    const int rows = wanted < count ? wanted : count, start = first + (count - rows) / 2;
    uLong adler = 0;
    const size_t quick = compress_rows(job, start, rows, FOR_PHOTOS, scratch, &adler);
    const size_t searched = compress_rows(job, start, rows, FOR_DRAWINGS, scratch, &adler);
    *how = quick <= searched ? FOR_PHOTOS : FOR_DRAWINGS;
    return quick > 0 && searched > 0;
}

/* Makes a whole IDAT chunk. */
static bool encode_band(void *context, encoded_band *band) {
    const png_job *job = context;
    const size_t room = compressBound(job->row_size * (size_t)band->row_count) + 4096;
    const size_t start = CHUNK_START + (band->first_row == 0 ? ZLIB_START : 0);
    uint8_t *chunk = band->data.bytes = malloc(start + room + 4);
    if (!chunk)
        return false;
    memcpy(chunk + 4, "IDAT\x78\x5e", start - 4);
    const byte_block to = {chunk + start, room};
    method how;
    if (!choose_method(job, band->first_row, band->row_count, to, &how))
        return false;
    uLong adler = 0;
    const size_t end =
        start + compress_rows(job, band->first_row, band->row_count, how, to, &adler);
    put_32(chunk, (uint32_t)(end - CHUNK_START));
    put_32(chunk + end, (uint32_t)crc32(0, chunk + 4, (uInt)(end - 4)));
    band->data.size = end + 4;
    band->note = adler;
    return end > start;
}

static bool write_band(void *context, const encoded_band *band, app_error *error) {
    png_job *job = context;
    job->adler =
        adler32_combine(job->adler, band->note, (z_off_t)(job->row_size * (size_t)band->row_count));
    return write_bytes(job->stream, band->data.bytes, band->data.size, error);
}

bool png_write_pixels(const qx_image *image, int threads, FILE *stream, app_error *error) {
    png_job job = {.image = image,
                   .row_size = 1 + (size_t)(image->width * qx_pixel_size(image)),
                   .adler = adler32(0, NULL, 0),
                   .stream = stream};
    const band_plan plan = {image->height, (int)(BAND_BYTES / job.row_size) + 1,
                            threads,       encode_band,
                            write_band,    &job};
    if (!encode_in_bands(&plan, error))
        return false;
    uint8_t last[16] = "\0\0\0\4IDAT"; /* the stream's checksum */
    put_32(last + 8, (uint32_t)job.adler);
    put_32(last + 12, (uint32_t)crc32(0, last + 4, 8));
    return write_bytes(stream, last, sizeof last, error);
}
