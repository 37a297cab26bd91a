/* The one way in: any file, as upright frames with a description of their colours. Opening reads
 * the header and the metadata, and nothing here knows of the sphere. Error messages name the file.
 */
#pragma once

#include "media/faces.h"
#include "media/format.h"
#include "metadata/carried.h"
#include "pixels/sky_colours.h"

#define DEFAULT_MAX_PIXELS ((int64_t)1 << 30)

/* Zero is each member's default. */
typedef struct reader_options {
    int64_t max_pixels;
    sky_options sky;
    bool count_frames; /* of a video, even if that means reading all of it */
    bool to_play;      /* a video that is cut short will do */
    bool as_planes;    /* a video will be read so, which reader_peek must know */
    bool no_gain;      /* a gain map is left as a layer, and is not applied */
    int threads;       /* that a video's decoder may start */
    int level;         /* of a texture */
    FILE *stream;      /* read this, and use the path only as a name; the caller closes it */
    notice_sink notices;
} reader_options;

static inline int64_t pixel_limit(const reader_options *options) {
    return options->max_pixels ? options->max_pixels : DEFAULT_MAX_PIXELS;
}

typedef struct open_file {
    char *path;
    input_file *file;
    const media_format *format;
    const media_codec *codec;
    media_header header;
} open_file;

typedef struct media_reader {
    char *path;
    const media_format *format;
    int width, height; /* upright; several files are one stacked picture */
    float pixel_aspect;
    int channels;
    sample_depth depth;
    plane_sampling sampling; /* if it can be read as planes */
    int max_shrink;          /* the largest decode_options.shrink that it offers; at least 1 */
    colour_description colour;
    video_facts video;
    texture_facts texture;
    tag_set tags;
    carried_metadata carried;
    const picture_layer *gain; /* that is applied, or null */

    int file_count; /* 1; 2 for the eyes of a VR180 photo; or FACE_COUNT */
    open_file *files;
    sky_options sky;
    long frames_read;
    bool as_planes;
    frame peeked;
    int peeked_shrink; /* 0 until it has been tried */
    app_error peek_error;
} media_reader;

/* `path` may be "-" for standard input, or have a %s that names six cube faces. On failure there is
 * nothing to close. */
bool reader_open(media_reader *reader, const char *path, const reader_options *options,
                 app_error *error);

/* Replaces `pic`, which is zeroed or an earlier frame, and which the caller frees even after a
 * failure. A still may be read again, from any thread. A video gives its next frame, or after the
 * last one leaves `pic` with no planes. Float samples come back finite. */
bool reader_read(media_reader *reader, const decode_options *options, frame *pic, app_error *error);

/* Gives a still, or a video's first frame, before it is read: in planes or not, and perhaps shrunk.
 * What was decoded whole is kept for the first read. After a failure it gives null, and that read
 * gives the error. */
const frame *reader_peek(media_reader *reader, int threads, notice_sink notices);

/* The header of the picture whose layers can be read: null if there are several files, or none. */
const media_header *reader_layered(const media_reader *reader);

/* Names, in one notice, all that the input holds and an output lacks. `kept` is the layers that the
 * output has. */
void reader_name_losses(const media_reader *reader, const output_layer *kept, int kept_count,
                        strip_level strip, notice_sink notices);

/* Whether a read will tell `on_decoded` of its rows as they come. Only then may that be set. */
bool reader_gives_rows(const media_reader *reader, const decode_options *options);

/* Whether its pixels take so much memory that it is worth not holding them all. */
bool reader_is_large(const media_reader *reader);

/* A zeroed reader may be closed. */
void reader_close(media_reader *reader);
