/* A box of ISO/IEC 14496-12 is a size, a type of four letters, and then its content, which may be
 * more boxes. A size of 1 is followed by the real one in 64 bits, and 0 runs to the file's end. */
#include "media/video/boxes.h"

#include <stdlib.h>
#include <string.h>

enum {
    ID_SIZE = 16,
    LONGEST_DESCRIPTION = 1 << 16, /* of a track's samples; only a mesh passes it, after its name */
    MOST_BOXES = 1 << 20           /* side by side */
};

/* What the content of a "uuid" box starts with. */
static const uint8_t spherical_id[ID_SIZE] = {0xff, 0xcc, 0x82, 0x63, 0xf8, 0x55, 0x4a, 0x93,
                                              0x88, 0x14, 0x58, 0x7a, 0x02, 0x52, 0x1f, 0xdd};
static const uint8_t xmp_id[ID_SIZE] = {0xbe, 0x7a, 0xcf, 0xcb, 0x97, 0xa9, 0x42, 0xe8,
                                        0x9c, 0x71, 0x99, 0x94, 0x91, 0xe3, 0xaf, 0xac};

typedef struct box {
    char type[4];
    uint64_t start, content, end;
} box;

static box whole_file(input_file *file) {
    return (box){.end = input_size(file)};
}

/* Reads the box that starts at `at`. Its end may lie beyond its parent's. */
static bool read_box(input_file *file, uint64_t at, box parent, box *found) {
    uint8_t bytes[16] = {0};
    if (at >= parent.end || parent.end - at < 8 || input_read(file, at, bytes, sizeof bytes) < 8)
        return false;
    const uint32_t size = big_endian_32(bytes);
    const uint64_t wide = (uint64_t)big_endian_32(bytes + 8) << 32 | big_endian_32(bytes + 12);
    *found = (box){.start = at,
                   .content = at + (size == 1 ? 16 : 8),
                   .end = size == 0 ? parent.end : at + (size == 1 ? wide : size)};
    memcpy(found->type, bytes + 4, 4);
    return found->end >= found->content;
}

static bool is_type(box found, const char *type) {
    return memcmp(found.type, type, 4) == 0;
}

/* Finds a whole box of this type, after skipping so many. With an `id`, only those that start with
 * it count. `found` may be the parent. */
static bool find_box(input_file *file, box parent, const char *type, const uint8_t *id, int skip,
                     box *found) {
    uint8_t start[ID_SIZE];
    box each = {.end = parent.content};
    for (int i = 0;
         i < MOST_BOXES && read_box(file, each.end, parent, &each) && each.end <= parent.end; i++) {
        if (!is_type(each, type) ||
            (id && (each.end - each.content < ID_SIZE ||
                    input_read(file, each.content, start, ID_SIZE) != ID_SIZE ||
                    memcmp(start, id, ID_SIZE) != 0)))
            continue;
        if (skip-- == 0) {
            *found = each;
            return true;
        }
    }
    return false;
}

/* Cameras append trailers of their own, which are no boxes, so only those that hold the video
 * count. */
static bool boxes_are_cut_short(input_file *file) {
    const box all = whole_file(file);
    box each = {0};
    for (int i = 0; i < MOST_BOXES && read_box(file, each.end, all, &each); i++)
        if (each.end > all.end)
            return is_type(each, "mdat") || is_type(each, "moov") || is_type(each, "moof");
    return false;
}

/* Reads the size of the EBML element whose four-byte name is at `at`, and returns where it ends.
 * The size's leading zeros give its length, and all ones mean that it is unknown: then this gives
 * 0. */
static uint64_t end_of_element(input_file *file, uint64_t at) {
    uint8_t bytes[8] = {0};
    input_read(file, at + 4, bytes, sizeof bytes);
    int length = 1;
    while (length < 8 && !(bytes[0] & 0x100 >> length))
        length++;
    uint64_t size = bytes[0] & 0xff >> length;
    for (int i = 1; i < length; i++)
        size = size << 8 | bytes[i];
    return size == ((uint64_t)1 << 7 * length) - 1 ? 0 : at + 4 + (uint64_t)length + size;
}

bool container_is_cut_short(input_file *file) {
    uint8_t start[8] = {0};
    input_read(file, 0, start, sizeof start);
    if (big_endian_32(start) == 0x1a45dfa3) /* the header, and then the segment */
        return end_of_element(file, end_of_element(file, 0)) > input_size(file);
    const uint32_t riff_size = little_endian_32(start + 4);
    if (memcmp(start, "RIFF", 4) == 0)
        return riff_size != UINT32_MAX && riff_size + (uint64_t)8 > input_size(file);
    return boxes_are_cut_short(file);
}

static bool read_range(input_file *file, uint64_t start, uint64_t end, byte_block *block,
                       app_error *error) {
    if (end - start > MAX_METADATA_SIZE)
        return fail_metadata_size(error);
    block->bytes = malloc(end - start + 1);
    block->size = block->bytes ? input_read(file, start, block->bytes, end - start) : 0;
    return block->bytes || fail_memory(error);
}

/* A sample description has fields of its codec's own before its boxes, so it is searched. */
static bool read_description(input_file *file, box track, track_boxes *found, app_error *error) {
    static const char *const path[] = {"mdia", "minf", "stbl", "stsd"};
    for (size_t i = 0; i < sizeof path / sizeof *path; i++)
        if (!find_box(file, track, path[i], NULL, 0, &track))
            return true;
    const uint64_t size = track.end - track.content;
    byte_block bytes = {0};
    if (!read_range(file, track.content,
                    track.content + (size < LONGEST_DESCRIPTION ? size : LONGEST_DESCRIPTION),
                    &bytes, error))
        return false;
    found->has_spherical_v2 = memmem(bytes.bytes, bytes.size, "sv3d", 4);
    found->has_mesh = found->has_spherical_v2 && memmem(bytes.bytes, bytes.size, "mshp", 4);
    found->has_spatial_audio = memmem(bytes.bytes, bytes.size, "SA3D", 4);
    block_free(&bytes);
    return true;
}

bool read_track_boxes(input_file *file, int track, track_boxes *found, app_error *error) {
    *found = (track_boxes){0};
    box at, xml;
    if (!find_box(file, whole_file(file), "moov", NULL, 0, &at) ||
        !find_box(file, at, "trak", NULL, track, &at))
        return true;
    return read_description(file, at, found, error) &&
           (!find_box(file, at, "uuid", spherical_id, 0, &xml) ||
            read_range(file, xml.content + ID_SIZE, xml.end, &found->spherical_v1, error));
}

static bool write_size(FILE *stream, uint64_t size, app_error *error) {
    const uint8_t bytes[4] = {(uint8_t)(size >> 24), (uint8_t)(size >> 16), (uint8_t)(size >> 8),
                              (uint8_t)size};
    return write_bytes(stream, bytes, sizeof bytes, error);
}

static bool write_uuid_box(FILE *stream, const uint8_t *id, byte_block content, app_error *error) {
    return write_size(stream, 8 + ID_SIZE + content.size, error) &&
           write_bytes(stream, "uuid", 4, error) && write_bytes(stream, id, ID_SIZE, error) &&
           write_bytes(stream, content.bytes, content.size, error);
}

static bool go_to(FILE *stream, uint64_t offset, int whence, app_error *error) {
    return fseeko(stream, (off_t)offset, whence) == 0 || fail(error, ERROR_WRITE, "cannot write");
}

/* The samples lie before the index, so none of their offsets changes as it grows. */
static bool add_to_first_track(FILE *stream, input_file *file, byte_block xml, app_error *error) {
    box index, track;
    if (!find_box(file, whole_file(file), "moov", NULL, 0, &index) ||
        !find_box(file, index, "trak", NULL, 0, &track) || index.end != input_size(file))
        return fail(error, ERROR_WRITE,
                    "libavformat did not end the file with its index; use .mkv");
    const uint64_t growth = 8 + ID_SIZE + xml.size;
    byte_block rest = {0};
    const bool ok = read_range(file, track.end, index.end, &rest, error) &&
                    go_to(stream, index.start, SEEK_SET, error) &&
                    write_size(stream, index.end - index.start + growth, error) &&
                    go_to(stream, track.start, SEEK_SET, error) &&
                    write_size(stream, track.end - track.start + growth, error) &&
                    go_to(stream, track.end, SEEK_SET, error) &&
                    write_uuid_box(stream, spherical_id, xml, error) &&
                    write_bytes(stream, rest.bytes, rest.size, error);
    block_free(&rest);
    return ok;
}

bool add_boxes(FILE *stream, byte_block spherical_v1, byte_block xmp, app_error *error) {
    if (spherical_v1.size > 0) {
        input_file *file = go_to(stream, 0, SEEK_SET, error) ? input_open("", stream, error) : NULL;
        const bool added = file && add_to_first_track(stream, file, spherical_v1, error);
        input_close(file);
        if (!added)
            return false;
    }
    return xmp.size == 0 ||
           (go_to(stream, 0, SEEK_END, error) && write_uuid_box(stream, xmp_id, xmp, error));
}
