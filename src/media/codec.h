/* What a file format implements, behind reader.h and writer.h. A codec knows nothing of the sphere,
 * and its error messages do not name the file. */
#pragma once

#include "media/header.h"
#include "metadata/carried.h"
#include "platform/input_file.h"

typedef struct decode_options {
    const picture_layer *layer; /* one of the header's, to read in place of the picture */
    bool as_light;              /* for panorama_read: whole numbers are made linear float */
    bool planes;                /* only if the header has a sampling, and without shrink */
    /* 0 or 1, or a power of two up to max_shrink: divides both sides exactly, and decodes faster */
    int shrink;
    int first_row,
        row_count; /* that are wanted, if the second is not 0; others may be left black */
    int threads;   /* 0 = the CPUs that the process may use */
    notice_sink notices;
    /* If not null, lets other threads read a still while it is decoded: see reader_gives_rows. It
     * is called once the frame is allocated, and then as the final rows at its top grow in number.
     */
    void (*on_decoded)(void *context, const frame *pic, int rows);
    bool drops_rows; /* and may spoil those that it has been told of */
    void *context;
} decode_options;

static inline void rows_are_decoded(const decode_options *options, const frame *pic, int rows) {
    if (options->on_decoded)
        options->on_decoded(options->context, pic, rows);
}

typedef enum video_encoder {
    ENCODER_AUTO,
    ENCODER_H264,
    ENCODER_HEVC,
    ENCODER_VP9,
    ENCODER_AV1
} video_encoder;

/* Zero is each member's default. */
typedef struct video_settings {
    video_encoder encoder;
    bool has_crf;
    double crf;
    const char *preset;
} video_settings;

typedef enum texel_encoding {
    ENCODING_AUTO, /* sRGB for 8 bits; for float, RGB9E5, or half if there is alpha */
    ENCODING_SRGB8,
    ENCODING_HALF,
    ENCODING_FLOAT,
    ENCODING_RGB9E5,
    ENCODING_BC6H,
    ENCODING_ASTC /* sRGB for 8 bits, and HDR for float */
} texel_encoding;

/* Each piece of metadata is given only to a format that has a place for it. */
typedef struct encode_options {
    const char *format; /* its name, for a codec that writes several */
    sample_depth depth;
    int quality, threads;
    byte_block icc, exif, xmp, spherical;
    bool has_primaries; /* other than sRGB's */
    float primaries[8];
    int hdr_transfer; /* PQ or HLG, which has no profile; else 0 */
    picture_pose pose;
    const picture_layer *own; /* what the picture is, if not colour; else null */
    const output_layer *layers;
    int layer_count;
    picture_credits credits;
    tag_set tags;
    notice_sink notices;

    texel_encoding texels;
    const baked_light *baked; /* null for plain mips */

    video_settings settings;
    video_facts video;  /* the input's */
    input_file *others; /* a file that this codec reads, whose other streams go along; or null */
    strip_level strip;
} encode_options;

/* A still's codec has the first three functions, and a video's the first and the rest. Those that
 * write are null in a format that is only read; after a failed write, errno says why. */
typedef struct media_codec {
    /* Fills a zeroed header, which the caller frees even after a failure. What else the file holds
     * goes in its `extras`. */
    bool (*read_header)(input_file *file, const header_options *options, media_header *header,
                        app_error *error);
    /* Fills `pic`, which has the size of the header, less any shrink, or of the layer. Interleaved
     * rows are packed. The file may have changed since its header was read. */
    bool (*decode)(input_file *file, const media_header *header, const decode_options *options,
                   const frame *pic, app_error *error);
    bool (*encode)(const frame *pic, const encode_options *options, FILE *stream, app_error *error);
    /* A texture has this in place of `encode`. */
    bool (*encode_set)(frame_set set, const encode_options *options, FILE *stream,
                       app_error *error);

    /* Replaces `pic` with the next frame, or after the last one frees it. It may give planes that
     * were not asked for. */
    bool (*read_frame)(input_file *file, const media_header *header, const decode_options *options,
                       frame *pic, app_error *error);
    /* Frees a header's `state`. */
    void (*close_input)(void *state);
    /* Moves the chroma to the nearest siting that the format can state. */
    void (*choose_siting)(const char *format, video_settings settings, plane_sampling *sampling);
    /* `*state` is null at the first frame. A null frame ends the video. */
    bool (*write_frame)(void **state, const frame *pic, const encode_options *options, FILE *stream,
                        app_error *error);
    void (*close_output)(void *state);
} media_codec;

/* What a codec that is loaded at run time exports, as `quincunx_codec_module`. */
typedef struct codec_module {
    int release; /* QX_VERSION */
    media_codec codec;
} codec_module;

extern __attribute__((visibility("default"))) const codec_module quincunx_codec_module;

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
