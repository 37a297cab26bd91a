/* What the files of the JPEG codec share. */
#pragma once

#include <setjmp.h>
#include <stdio.h>

#include <jpeglib.h>

#include "media/codec.h"

/* What each APP segment starts with, its zero byte included. */
#define JPEG_EXIF_LABEL "Exif\0"
#define JPEG_XMP_LABEL "http://ns.adobe.com/xap/1.0/"

/* libjpeg reports a failure by a jump to `escape`, after `error` has been filled. */
typedef struct jpeg_guard {
    struct jpeg_error_mgr manager;
    jmp_buf escape;
    app_error *error;
    uint64_t stray_bytes; /* that libjpeg has skipped */
} jpeg_guard;

/* Returns the value for a compressor's or decompressor's `err`. */
struct jpeg_error_mgr *jpeg_guard_start(jpeg_guard *guard, app_error *error);

/* Reads the ICC profile, EXIF, XMP and IPTC that come before the first scan. */
bool jpeg_read_metadata(input_file *file, media_header *header, app_error *error);

/* Move all rows of a three-plane picture, once raw decompression or compression has started. */
void jpeg_read_planes(j_decompress_ptr decoder, const decode_options *options, const frame *pic);
void jpeg_write_planes(j_compress_ptr encoder, const frame *pic);

bool jpeg_encode(const frame *pic, const encode_options *options, FILE *stream, app_error *error);
