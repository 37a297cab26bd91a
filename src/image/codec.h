/* What a file format implements, and the helpers that all of them share. A codec knows nothing of
 * the sphere, and its error messages do not name the file. */
#pragma once

#include "image/tags.h"
#include "image/terms.h"
#include "platform/input_file.h"

enum {
    MAX_METADATA_SIZE = 64 << 20
};

typedef struct image_header {
    int width, height, channels; /* as stored, before any orientation */
    sample_depth depth;
    bool has_planes;
    int max_shrink;  /* 0 if it offers none */
    int orientation; /* as in EXIF; 0 leaves it to the EXIF block */
    int sky_column;  /* nonzero for a sky map, whose channels are a value and alpha */
    bool is_cmyk;    /* the pixels are decoded to sRGB, and `icc` describes the inks */

    byte_block icc, exif, xmp; /* `exif` starts at its TIFF header */
    float primaries[8];
    /* From the format's own fields. Those in EXIF and XMP are found later. */
    picture_credits credits;
    tag_set tags;
} image_header;

typedef struct header_options {
    int64_t max_pixels;
    notice_sink notices;
    const char *column; /* of a sky map; null for the first */
} header_options;

/* Each piece of metadata is given only to a format that has a place for it. */
typedef struct encode_options {
    sample_depth depth;
    int quality, threads;
    byte_block icc, exif, xmp;
    bool has_primaries; /* other than sRGB's */
    float primaries[8];
    picture_credits credits;
    tag_set tags;
    notice_sink notices;
} encode_options;

typedef struct image_codec {
    /* Fills a zeroed header, which the caller frees even after a failure. */
    bool (*read_header)(input_file *file, const header_options *options, image_header *header,
                        app_error *error);
    /* Fills `pic`, which has packed rows of the header's size, less any shrink. The file may have
     * changed since its header was read. */
    bool (*decode)(input_file *file, const image_header *header, const decode_options *options,
                   const picture *pic, app_error *error);
    /* Null for a format that is only read. After a failed write, errno says why. */
    bool (*encode)(const picture *pic, const encode_options *options, FILE *stream,
                   app_error *error);
} image_codec;

/* What a codec that is loaded at run time exports, as `quincunx_codec_module`. */
typedef struct codec_module {
    int release;
    image_codec codec;
} codec_module;

#define CODEC_RELEASE (QX_VERSION_MAJOR * 1000000 + QX_VERSION_MINOR * 1000 + QX_VERSION_PATCH)
extern __attribute__((visibility("default"))) const codec_module quincunx_codec_module;

static inline qx_sample_type depth_sample_type(sample_depth depth) {
    return depth == DEPTH_8 ? QX_SAMPLE_U8 : depth == DEPTH_16 ? QX_SAMPLE_U16 : QX_SAMPLE_F32;
}

/* Checks a size against the limits, and stores it. A codec calls this as soon as it knows it. */
bool header_set_size(image_header *header, int64_t width, int64_t height,
                     const header_options *options, app_error *error);
/* Fails if two readings of one file disagree about its pixels. */
bool header_check_same(const image_header *first, const image_header *second, app_error *error);
void header_free(image_header *header);

/* Keeps a copy of a piece of metadata, unless the block already has one. */
bool block_keep(byte_block *block, const void *bytes, size_t size, app_error *error);
/* The same for EXIF, with or without the "Exif" that JPEG puts before it. */
bool block_keep_exif(byte_block *block, const void *bytes, size_t size, app_error *error);
void block_free(byte_block *block);

/* The whole file, for a library that reads only from memory. */
bool block_from_file(byte_block *block, input_file *file, app_error *error);

bool write_bytes(FILE *stream, const void *bytes, size_t size, app_error *error);

/* The usual failures, for `return fail_truncated(error)`. */
#define fail_truncated(error)                                                                      \
    fail(error, ERROR_DAMAGED, "the file is truncated; copy or download it again")
#define fail_damaged(error, format, cause)                                                         \
    fail(error, ERROR_DAMAGED, "damaged or truncated %s data (%s); get a good copy", format, cause)
/* Each codec asks its library what it will write, before it lets it. */
#define fail_delivery(error, library)                                                              \
    fail(error, ERROR_UNSUPPORTED,                                                                 \
         "%s would not decode it in the form that its header gives; save it as PNG", library)
#define fail_memory(error)                                                                         \
    fail(error, ERROR_MEMORY, "out of memory; free some, or use a smaller picture")
#define fail_metadata_size(error)                                                                  \
    fail(error, ERROR_LIMIT,                                                                       \
         "its metadata is over the limit of %d MiB; remove some with exiftool",                    \
         MAX_METADATA_SIZE >> 20)

static inline uint32_t big_endian_16(const uint8_t *bytes) {
    return (uint32_t)bytes[0] << 8 | bytes[1];
}

static inline uint32_t big_endian_32(const uint8_t *bytes) {
    return big_endian_16(bytes) << 16 | big_endian_16(bytes + 2);
}

static inline uint32_t little_endian_16(const uint8_t *bytes) {
    return (uint32_t)bytes[1] << 8 | bytes[0];
}

static inline uint32_t little_endian_32(const uint8_t *bytes) {
    return little_endian_16(bytes + 2) << 16 | little_endian_16(bytes);
}
