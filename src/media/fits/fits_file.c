#include "media/fits/fits_file.h"

#include <stdlib.h>
#include <string.h>
#include <zlib.h>

enum {
    FITS_BLOCK = 2880,
    STEP = 1 << 16,
    MOST_UNWANTED = 1 << 30 /* bytes that are inflated only to reach the checksum */
};

typedef struct byte_source {
    input_file *file;
    uint64_t offset;
    bool gzipped, ended;
    z_stream zlib;
    uint8_t packed[STEP];
} byte_source;

/* Reads STEP bytes, or fewer at the end. */
static bool read_step(byte_source *source, uint8_t *into, size_t *count, app_error *error) {
    if (!source->gzipped) {
        source->offset += *count = input_read(source->file, source->offset, into, STEP);
        source->ended = *count < STEP;
        return true;
    }
    z_stream *zlib = &source->zlib;
    zlib->next_out = into;
    zlib->avail_out = STEP;
    while (zlib->avail_out > 0 && !source->ended) {
        if (zlib->avail_in == 0) {
            zlib->next_in = source->packed;
            zlib->avail_in = (uInt)input_read(source->file, source->offset, source->packed, STEP);
            source->offset += zlib->avail_in;
        }
        const int status = inflate(zlib, Z_NO_FLUSH);
        uint8_t next = 0;
        if (status == Z_BUF_ERROR)
            return fail_truncated(error);
        if (status != Z_OK && status != Z_STREAM_END)
            return fail_damaged(error, "gzip", zlib->msg ? zlib->msg : "it does not inflate");
        if (status == Z_STREAM_END) { /* another member may follow */
            input_read(source->file, source->offset - zlib->avail_in, &next, 1);
            source->ended = next != 0x1f || inflateReset(zlib) != Z_OK;
        }
    }
    *count = STEP - zlib->avail_out;
    return true;
}

/* The buffer grows with what the file really has, not with what its header claims. */
static bool load(fits_input *input, byte_source *source, size_t wanted, app_error *error) {
    for (size_t room = 0, count = 0; !source->ended && input->read < wanted; input->read += count) {
        if (input->read + STEP + FITS_BLOCK > room) {
            room += room / 2 + STEP + FITS_BLOCK;
            void *grown = realloc(input->bytes, room);
            if (!grown)
                return fail_memory(error);
            input->bytes = grown;
        }
        if (!read_step(source, (uint8_t *)input->bytes + input->read, &count, error))
            return false;
    }
    if (input->read < 6 || memcmp(input->bytes, "SIMPLE", 6) != 0)
        return fail(error, ERROR_FORMAT, "a gzipped file that is not FITS; unpack it first");
    input->size = (input->read + FITS_BLOCK - 1) / FITS_BLOCK * FITS_BLOCK;
    memset((uint8_t *)input->bytes + input->read, 0, input->size - input->read);
    return true;
}

static bool read_to_checksum(byte_source *source, app_error *error) {
    uint8_t unwanted[STEP];
    for (size_t total = 0, count = 0; !source->ended && total < MOST_UNWANTED; total += count)
        if (!read_step(source, unwanted, &count, error))
            return false;
    return true;
}

bool fits_input_open(fits_input *input, input_file *file, size_t wanted, bool verify,
                     app_error *error) {
    *input = (fits_input){0};
    byte_source source = {.file = file};
    uint8_t first = 0;
    input_read(file, 0, &first, 1);
    source.gzipped = first == 0x1f;
    if (source.gzipped && inflateInit2(&source.zlib, 16 + MAX_WBITS) != Z_OK)
        return fail_memory(error);
    const bool loaded = load(input, &source, wanted, error) &&
                        (!verify || !source.gzipped || read_to_checksum(&source, error));
    if (source.gzipped)
        inflateEnd(&source.zlib);
    int status = 0;
    return loaded && fits_check(fits_open_memfile(&input->fits, "sky", READONLY, &input->bytes,
                                                  &input->size, 0, NULL, &status),
                                error);
}

void fits_input_close(fits_input *input) {
    int status = 0;
    if (input->fits)
        fits_close_file(input->fits, &status);
    free(input->bytes);
    *input = (fits_input){0};
}

bool fits_check(int status, app_error *error) {
    char cause[FLEN_STATUS];
    fits_get_errstatus(status, cause);
    fits_clear_errmsg();
    if (status == MEMORY_ALLOCATION)
        return fail_memory(error);
    return status == 0 || fail_damaged(error, "FITS", cause);
}
