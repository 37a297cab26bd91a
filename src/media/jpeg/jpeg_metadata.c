/* Walks a JPEG's APP segments. libjpeg would keep them all in memory, with no limit. */
#include <stdlib.h>
#include <string.h>

#include "media/byte_reader.h"
#include "media/jpeg/jpeg_shared.h"
#include "metadata/iptc.h"

enum {
    START_OF_SCAN = 0xda
};

typedef struct segment_walk {
    media_header *header;
    app_error *error;
    byte_block icc_parts[256]; /* numbered from 1 */
    int icc_part_count;
    uint8_t segment[65536];
    byte_reader reader;
} segment_walk;

/* Moves `rest` past a label that it starts with. */
static bool take_label(byte_block *rest, const char *label, size_t size) {
    if (rest->size < size || memcmp(rest->bytes, label, size) != 0)
        return false;
    *rest = (byte_block){rest->bytes + size, rest->size - size};
    return true;
}

#define TAKE_LABEL(rest, label) take_label(rest, label, sizeof(label))

/* A part starts with the packet's digest, its length and the part's own offset. The main packet
 * names the digest, which tells a part from one that an editor has left behind. */
static bool keep_xmp_part(media_header *header, byte_block part, app_error *error) {
    enum {
        DIGEST = 32,
        HEAD = DIGEST + 8
    };
    if (part.size <= HEAD || !header->xmp.size ||
        !memmem(header->xmp.bytes, header->xmp.size, part.bytes, DIGEST))
        return true;
    byte_block *packet = &header->more_xmp;
    const size_t length = big_endian_32(part.bytes + DIGEST),
                 offset = big_endian_32(part.bytes + DIGEST + 4), size = part.size - HEAD;
    if (length > MAX_METADATA_SIZE || offset > length || size > length - offset ||
        (packet->size && packet->size != length))
        return true;
    if (!packet->size && !(packet->bytes = calloc(length, 1)))
        return fail_memory(error);
    packet->size = length;
    memcpy(packet->bytes + offset, part.bytes + HEAD, size);
    return true;
}

static bool keep_segment(segment_walk *walk, int application, byte_block rest) {
    media_header *header = walk->header;
    if (application == 1 && TAKE_LABEL(&rest, JPEG_EXIF_LABEL))
        return block_keep(&header->exif, rest.bytes, rest.size, walk->error);
    if (application == 1 && TAKE_LABEL(&rest, JPEG_XMP_LABEL)) {
        /* Some tools add a second packet for GPano, and leave the camera's in place. */
        if (header->xmp.size && memmem(rest.bytes, rest.size, "/panorama/", 10) &&
            !memmem(header->xmp.bytes, header->xmp.size, "/panorama/", 10))
            block_free(&header->xmp);
        return block_keep(&header->xmp, rest.bytes, rest.size, walk->error);
    }
    if (application == 1 && TAKE_LABEL(&rest, "http://ns.adobe.com/xmp/extension/"))
        return keep_xmp_part(header, rest, walk->error);
    if (application == 2 && TAKE_LABEL(&rest, "ICC_PROFILE") && rest.size > 2) {
        walk->icc_part_count = rest.bytes[1];
        return block_keep(&walk->icc_parts[rest.bytes[0]], rest.bytes + 2, rest.size - 2,
                          walk->error);
    }
    if (application == 13 && TAKE_LABEL(&rest, "Photoshop 3.0"))
        return iptc_read_resources(rest, &header->credits, walk->error);
    return true;
}

/* Returns the next marker that has a length, or -1. */
static int next_marker(byte_reader *reader) {
    int previous = 0, byte = 0;
    while (bytes_position(reader) <= MAX_METADATA_SIZE && (byte = bytes_next(reader)) >= 0) {
        const bool stands_alone = byte >= JPEG_RST0 && byte < JPEG_EOI;
        if (previous == 0xff && byte > 1 && byte != 0xff && !stands_alone)
            return byte;
        previous = byte;
    }
    return -1;
}

/* Damage just ends the walk: libjpeg then meets it too, and describes it. */
static bool walk_segments(segment_walk *walk) {
    byte_reader *reader = &walk->reader;
    for (int marker; (marker = next_marker(reader)) >= 0;) {
        if (marker == START_OF_SCAN || marker == JPEG_EOI ||
            bytes_read(reader, walk->segment, 2) != 2)
            return true;
        const size_t length = big_endian_16(walk->segment), size = length < 2 ? 0 : length - 2;
        if (bytes_read(reader, walk->segment, size) != size)
            return true;
        if (!keep_segment(walk, marker - JPEG_APP0, (byte_block){walk->segment, size}))
            return false;
    }
    return bytes_position(reader) <= MAX_METADATA_SIZE || fail_metadata_size(walk->error);
}

/* A profile that lacks a part is caught later, by its length. */
static bool join_icc_parts(segment_walk *walk) {
    size_t size = 0;
    for (int i = 1; i <= walk->icc_part_count; i++)
        size += walk->icc_parts[i].size;
    if (size == 0)
        return true;
    byte_block *icc = &walk->header->icc;
    icc->bytes = malloc(size);
    if (!icc->bytes)
        return fail_memory(walk->error);
    for (int i = 1; i <= walk->icc_part_count && walk->icc_parts[i].size; i++) {
        memcpy(icc->bytes + icc->size, walk->icc_parts[i].bytes, walk->icc_parts[i].size);
        icc->size += walk->icc_parts[i].size;
    }
    return true;
}

bool jpeg_read_metadata(input_file *file, media_header *header, app_error *error) {
    segment_walk *walk = calloc(1, sizeof *walk);
    if (!walk)
        return fail_memory(error);
    walk->header = header;
    walk->error = error;
    walk->reader.file = file;
    const bool ok = walk_segments(walk) && join_icc_parts(walk);
    for (size_t i = 0; i < sizeof walk->icc_parts / sizeof *walk->icc_parts; i++)
        block_free(&walk->icc_parts[i]);
    free(walk);
    return ok;
}
