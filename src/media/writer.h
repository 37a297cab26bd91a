/* The one way out: frames and their metadata, to any file. The file appears whole or not at all.
 * Error messages name it. */
#pragma once

#include "media/reader.h"
#include "platform/output_file.h"
#include "support/named_notices.h"

/* Zero is each member's default. */
typedef struct writer_options {
    const media_format *format;
    sample_depth depth; /* one that the format holds, and the frames' type carries */
    int quality;        /* 1 to 100; 0 = 90 */
    int threads;        /* a still is the same for any count */
    video_settings video;
    texel_encoding texels;
    const baked_light *baked; /* null unless a texture's levels are a bake's */
    tag_set tags;
    const carried_metadata *carried; /* null for none */
    bool no_location;
    picture_pose pose;          /* of six faces, the front's */
    const picture_layer *own;   /* as in encode_options */
    const output_layer *layers; /* that the format holds; six faces are stacked in each */
    int layer_count;
    const media_reader *source; /* a video's, for its clock and its other streams */
    notice_sink notices;
} writer_options;

typedef struct media_writer {
    const char *path;
    writer_options options;
    const media_codec *codec; /* null until the first write */
    named_notices notices;
    encode_options encoding;
    void *state;
    int file_count;
    output_file files[FACE_COUNT];
} media_writer;

/* Finds what would stop a write, before the work is done. No file that `input` reads, if it is not
 * null, may be replaced. */
bool writer_check(const char *path, const media_format *format, int width, int height, int faces,
                  const media_reader *input, app_error *error);

/* `path` may be "-" for standard output. It has a %s if there are six faces, and the format holds
 * one to a file. Nothing is touched until the first write, after which the struct must stay in
 * place, and `options` may no longer be changed. */
static inline media_writer writer_for(const char *path, writer_options options) {
    return (media_writer){.path = path, .options = options};
}

/* A still is one call, and a video one for each frame. The frames have alpha or planes only if the
 * format does. */
bool writer_write(media_writer *writer, frame_set set, app_error *error);

/* Puts the file in place. */
bool writer_finish(media_writer *writer, app_error *error);

/* Drops what has not been finished. */
void writer_close(media_writer *writer);
