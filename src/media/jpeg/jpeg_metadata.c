/* Walks a JPEG's APP segments. libjpeg would keep them all in memory, with no limit. */
#include <stdlib.h>
#include <string.h>

#include "media/jpeg/jpeg_shared.h"
#include "metadata/iptc.h"
#include "metadata/xmp_names.h"

enum {
    START_OF_SCAN = 0xda,
    MAX_PICTURES = 16, /* that are looked at after the first */
    MAX_GAP = 4096     /* between two of them */
};

typedef struct segment_walk {
    media_header *header;
    app_error *error;
    byte_block icc_parts[256]; /* numbered from 1 */
    int icc_part_count;
    byte_block iso; /* what ISO 21496-1 says of a gain map */
    bool has_scan;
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

/* Some encoders sign their work in a comment. */
static bool is_signature(byte_block comment) {
    char start[20] = "";
    memcpy(start, comment.bytes, comment.size < sizeof start ? comment.size : sizeof start - 1);
    return !*start || starts_with_any_word(start, "Lavc CREATOR: ") ||
           !strncmp(start, "Created with", 12);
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
        return iptc_read_resources(rest, &header->credits, &header->extras, walk->error);
    if (application == 2 && TAKE_LABEL(&rest, JPEG_GAIN_LABEL))
        return block_keep(&walk->iso, rest.bytes, rest.size, walk->error);
    /* JFIF's and Adobe's are about the pixels, and MPF's is an index of what follows them. */
    if (application == JPEG_COM - JPEG_APP0 && !is_signature(rest))
        extras_add(&header->extras, EXTRA_METADATA, "comment");
    else if (application > 0 && application < 16 && application != 14 && rest.size > 0 &&
             *rest.bytes && !TAKE_LABEL(&rest, "MPF") && !TAKE_LABEL(&rest, "Ducky"))
        extras_add(&header->extras, EXTRA_METADATA, "APP%d segment", application);
    return true;
}

/* Returns the next marker that has a length, or -1. */
static int next_marker(byte_reader *reader, uint64_t limit) {
    int previous = 0, byte = 0;
    while (bytes_position(reader) <= limit && (byte = bytes_next(reader)) >= 0) {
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
    const uint64_t limit = bytes_position(reader) + MAX_METADATA_SIZE;
    for (int marker; (marker = next_marker(reader, limit)) >= 0;) {
        walk->has_scan = marker == START_OF_SCAN;
        if (marker == START_OF_SCAN || marker == JPEG_EOI ||
            bytes_read(reader, walk->segment, 2) != 2)
            return true;
        const size_t length = big_endian_16(walk->segment), size = length < 2 ? 0 : length - 2;
        if (bytes_read(reader, walk->segment, size) != size)
            return true;
        if (!keep_segment(walk, marker - JPEG_APP0, (byte_block){walk->segment, size}))
            return false;
    }
    return bytes_position(reader) <= limit || fail_metadata_size(walk->error);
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

/* Reads the picture at `start`, and sets its end. The caller frees `iso`. */
static bool walk_picture(input_file *file, uint64_t start, media_header *header, byte_block *iso,
                         app_error *error) {
    segment_walk *walk = calloc(1, sizeof *walk);
    if (!walk)
        return fail_memory(error);
    walk->header = header;
    walk->error = error;
    walk->reader.file = file;
    bytes_seek(&walk->reader, start);
    const bool ok = walk_segments(walk) && join_icc_parts(walk);
    bool has_marker = true;
    header->end =
        ok && walk->has_scan ? jpeg_find_end(&walk->reader, &has_marker) : input_size(file);
    header->lacks_end = !has_marker;
    *iso = walk->iso;
    for (size_t i = 0; i < sizeof walk->icc_parts / sizeof *walk->icc_parts; i++)
        block_free(&walk->icc_parts[i]);
    free(walk);
    return ok;
}

/* Moves `*at` past the picture there. */
static bool take_next_picture(input_file *file, uint64_t *at, media_header *header,
                              app_error *error) {
    media_header next = {0};
    byte_block iso = {0};
    picture_layer map = {.kind = LAYER_GAIN, .depth = DEPTH_8, .start = *at};
    bool ok = walk_picture(file, *at, &next, &iso, error);
    *at = map.end = next.end;
    if (!jpeg_read_gain_rule(iso, &next, &map.gain) || header->layer_count > 0)
        extras_add(&header->extras, EXTRA_CONTENT, "second picture");
    else
        ok = ok && header_add_layer(header, &map, error);
    block_free(&iso);
    header_free(&next);
    return ok;
}

static bool walk_what_follows(input_file *file, media_header *header, app_error *error) {
    uint64_t at = header->end;
    for (int i = 0; at < input_size(file); i++) {
        uint8_t bytes[MAX_GAP];
        const size_t size = input_read(file, at, bytes, sizeof bytes);
        const uint8_t *start = memmem(bytes, size, "\xff\xd8\xff", 3);
        const bool is_video = memmem(bytes, start ? (size_t)(start - bytes) : size, "ftyp", 4);
        if (is_video || !start || i == MAX_PICTURES) {
            const bool is_padding = at + size == input_size(file) &&
                                    (size < 16 || memcmp(bytes, bytes + 1, size - 1) == 0);
            if (is_video || !is_padding)
                extras_add(&header->extras, EXTRA_CONTENT,
                           is_video ? "video" : "data after the picture");
            break;
        }
        at += (uint64_t)(start - bytes);
        if (!take_next_picture(file, &at, header, error))
            return false;
    }
    header->extras.is_complete = true;
    return true;
}

bool jpeg_read_metadata(input_file *file, notice_sink notices, media_header *header,
                        app_error *error) {
    byte_block iso = {0};
    const bool ok =
        walk_picture(file, 0, header, &iso, error) && walk_what_follows(file, header, error);
    if (ok && header->layer_count == 0 &&
        (iso.size ||
         (header->xmp.size && memmem(header->xmp.bytes, header->xmp.size, "/hdr-gain-map/", 14))))
        notify(notices, "its tags tell of a gain map that is not there, so it has no HDR");
    block_free(&iso);
    return ok;
}
