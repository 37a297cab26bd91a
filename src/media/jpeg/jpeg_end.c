/* Where a JPEG's picture ends. Phones put other pictures and videos after it, and some leave out
 * the end marker when they do. */
#include <string.h>

#include "media/jpeg/jpeg_shared.h"

enum {
    MARKER_SOS = 0xda
};

/* Returns the marker that ends a scan's data, or -1, and leaves `*start` where that begins. */
static int skip_data(byte_reader *reader, uint64_t *start) {
    for (;;) {
        const uint8_t *found = NULL;
        while (!found && (reader->next < reader->end || bytes_fill(reader))) {
            found = memchr(reader->buffer + reader->next, 0xff, reader->end - reader->next);
            reader->next = found ? (size_t)(found - reader->buffer) : reader->end;
        }
        *start = bytes_position(reader);
        int marker;
        while ((marker = bytes_next(reader)) == 0xff)
            ;
        if (marker != 0 && (marker < JPEG_RST0 || marker > JPEG_RST0 + 7))
            return marker;
    }
}

static bool skip_segment(byte_reader *reader) {
    uint8_t length[2];
    if (bytes_read(reader, length, 2) != 2 || big_endian_16(length) < 2)
        return false;
    bytes_seek(reader, bytes_position(reader) + big_endian_16(length) - 2);
    return true;
}

/* Tables, the count of lines, the restart interval, application segments and comments. */
static bool may_follow_scan(int marker) {
    return marker == 0xc4 || marker == 0xcc || (marker >= 0xdb && marker <= 0xdd) ||
           (marker >= JPEG_APP0 && marker <= JPEG_APP0 + 15) || marker == JPEG_COM;
}

/* A video's first bytes would decode as pixels, and could stand in for missing ones. */
static uint64_t find_video(input_file *file, uint64_t start, uint64_t end) {
    uint8_t bytes[32768];
    for (uint64_t at = start; at < end; at += sizeof bytes - 8) {
        const uint8_t *stop = bytes + input_read(file, at, bytes, sizeof bytes), *name = bytes + 3;
        while (name + 4 < stop && (name = memmem(name + 1, (size_t)(stop - name - 1), "ftyp", 4)))
            if (big_endian_32(name - 4) < 256 && at + (uint64_t)(name - 4 - bytes) < end)
                return at + (uint64_t)(name - 4 - bytes);
    }
    return end;
}

uint64_t jpeg_find_end(byte_reader *reader, bool *has_marker) {
    const uint64_t start = bytes_position(reader);
    uint64_t end = start;
    int marker = MARKER_SOS;
    while (marker == MARKER_SOS && skip_segment(reader)) {
        marker = skip_data(reader, &end);
        /* Cameras leave a few stray bytes between segments. */
        for (uint64_t after = 0; may_follow_scan(marker) && skip_segment(reader);) {
            const uint64_t position = bytes_position(reader);
            marker = skip_data(reader, &after);
            marker = after - position < 16 ? marker : -1;
        }
    }
    end = marker == JPEG_EOI ? bytes_position(reader) : end;
    const uint64_t video = marker == JPEG_EOI && end == input_size(reader->file)
                               ? end
                               : find_video(reader->file, start, end);
    *has_marker = marker == JPEG_EOI && video == end;
    return video;
}
