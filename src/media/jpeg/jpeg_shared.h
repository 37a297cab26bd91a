/* What the files of the JPEG codec share. */
#pragma once

#include <setjmp.h>
#include <stdio.h>

#include <jpeglib.h>

#include "media/byte_reader.h"
#include "media/codec.h"

/* What each APP segment starts with, its zero byte included. */
#define JPEG_EXIF_LABEL "Exif\0"
#define JPEG_XMP_LABEL "http://ns.adobe.com/xap/1.0/"
#define JPEG_GAIN_LABEL "urn:iso:std:iso:ts:21496:-1"

/* libjpeg reports a failure by a jump to `escape`, after `error` has been filled. */
typedef struct jpeg_guard {
    struct jpeg_error_mgr manager;
    jmp_buf escape;
    app_error *error;
    bool ran_out;         /* so any fault from here on is for want of data */
    uint64_t stray_bytes; /* that libjpeg has skipped */
} jpeg_guard;

/* Returns the value for a compressor's or decompressor's `err`. */
struct jpeg_error_mgr *jpeg_guard_start(jpeg_guard *guard, app_error *error);

/* Reads the ICC profile, EXIF, XMP and IPTC that come before the first scan, finds where the
 * picture ends, and names what follows it. A gain map there becomes a layer with no size yet. */
bool jpeg_read_metadata(input_file *file, notice_sink notices, media_header *header,
                        app_error *error);

/* From just after the marker of a picture's first scan, finds where its data ends: after its end
 * marker, or if it has none, after its last scan. */
uint64_t jpeg_find_end(byte_reader *reader, bool *has_marker);

/* Reads a gain map's rule from its ISO 21496-1 segment, or else from its XMP. Returns false if it
 * has neither. A rule that cannot be followed is not sound. */
bool jpeg_read_gain_rule(byte_block iso, const media_header *map, gain_rule *rule);

/* Makes what a picture and its gain map say of each other. `index` is the Multi-Picture Format's
 * segment, which is at `index_at` in a picture of `size` bytes. */
enum {
    JPEG_INDEX_SIZE = 86
};
void jpeg_make_index(uint8_t index[JPEG_INDEX_SIZE], size_t index_at, size_t size, size_t map_size);
bool jpeg_announce_gain_map(byte_block xmp, size_t map_size, byte_block *packet, app_error *error);
bool jpeg_state_gain_rule(const gain_rule *rule, byte_block *packet, app_error *error);

/* Move all rows of a three-plane picture, once raw decompression or compression has started. */
void jpeg_read_planes(j_decompress_ptr decoder, const decode_options *options, const frame *pic);
void jpeg_write_planes(j_compress_ptr encoder, const frame *pic);

/* The same for an interleaved picture. */
void jpeg_read_rows(j_decompress_ptr decoder, const decode_options *options, const frame *pic);

/* Does the work of either on threads, if it can, and leaves `decoder` as it was. The JPEG lies
 * between the file's start and `end`. */
bool jpeg_read_intervals(j_decompress_ptr decoder, input_file *input, uint64_t end,
                         const decode_options *options, const frame *pic);

bool jpeg_encode(const frame *pic, const encode_options *options, FILE *stream, app_error *error);
