/* What KTX2 and DDS share. A container says where each face of each level lies, and in what order
 * they are written; texture_read.c and texture_write.c do the rest. */
#pragma once

#include "media/texture/texels.h"

typedef enum supercompression {
    STORED = 0, /* KTX2's numbers */
    ZSTANDARD = 2,
    ZLIB = 3
} supercompression;

/* As a header claims it. Nothing here has been checked. */
typedef struct stored_texture {
    texel_format format;
    uint32_t width, height, faces, layers, levels;
    bool is_opaque, is_premultiplied;
    supercompression packing;
    struct {
        uint64_t offset, length; /* from its first face to the end of its last */
        uint64_t face_step;      /* once it is inflated */
    } level[MAX_TEXTURE_LEVELS];
} stored_texture;

/* Fails unless the sides and the counts are possible, so that sums of sizes cannot overflow. */
bool texture_check_shape(const stored_texture *stored, app_error *error);

#define fail_volume(error)                                                                         \
    fail(error, ERROR_UNSUPPORTED, "it is a 3D texture; give a 2D one, or a cube map")

static inline uint32_t at_least_one(uint32_t count) {
    return count ? count : 1;
}

static inline int level_side(uint32_t side, int level) {
    return (int)at_least_one(side >> level);
}

static inline uint64_t face_bytes(const stored_texture *stored, int level) {
    return texel_bytes(&stored->format, level_side(stored->width, level),
                       level_side(stored->height, level));
}

/* Each reads its file's layout, and its tags into `header`. */
typedef bool texture_parser(input_file *file, notice_sink notices, stored_texture *stored,
                            media_header *header, app_error *error);
texture_parser ktx2_parse, dds_parse;

typedef struct texture_output {
    stored_texture shape; /* without `level` */
    frame_set set;
    texel_coder coder;
    byte_block keys;
    const encode_options *options;
    FILE *stream;
} texture_output;

bool texture_write_face(texture_output *output, int level, int face, app_error *error);

bool ktx2_write(texture_output *output, app_error *error);
bool dds_write(texture_output *output, app_error *error);

/* The codec's functions. */
bool texture_read_header(input_file *file, const header_options *options, media_header *header,
                         app_error *error);
bool texture_decode(input_file *file, const media_header *header, const decode_options *options,
                    const frame *pic, app_error *error);
