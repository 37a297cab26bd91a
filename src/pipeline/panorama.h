/* An open file whose pixels have a place on the sphere: where every pipeline starts. Error messages
 * name the file. */
#pragma once

#include "media/reader.h"
#include "recognise/recognise.h"

/* Zero is each member's default. */
typedef struct open_options {
    reader_options file;
    placement_flags flags;
    int threads;   /* that may decode a still in order to recognise it */
    bool may_wait; /* as in `evidence`; the caller heeds panorama_has_moved */
} open_options;

typedef struct panorama {
    media_reader file;
    placement place;
    bool is_video;
    bool has_planes; /* it can be read as planes, each of which is a picture of its layout */
    int max_shrink;  /* the largest decode_options.shrink that keeps its layout; at least 1 */
    open_options options;
    bool has_moved;
    frame held; /* its pixels, if they come from no file */
} panorama;

/* `path` is as for reader_open. On failure there is nothing to close. */
bool panorama_open(panorama *pano, const char *path, const open_options *options, app_error *error);

/* The second half of that, for a caller that has opened `pano->file` and zeroed the rest. */
bool panorama_place(panorama *pano, const open_options *options, app_error *error);

/* Takes over an interleaved frame, to be read once. `name` is for messages. On failure there is
 * nothing to close. */
bool panorama_hold(panorama *pano, const char *name, frame *pic, const placement *place,
                   app_error *error);

/* As reader_read, but the frame has only the part that the geometry describes. */
bool panorama_read(panorama *pano, const decode_options *options, frame *pic, app_error *error);

/* As reader_gives_rows, where those rows are just the geometry's. */
bool panorama_gives_rows(const panorama *pano, const decode_options *options);

/* After a failed read: whether the pixels showed another layout than the one that was assumed. The
 * placement is now right, and the caller plans again. It says so only once. */
bool panorama_has_moved(panorama *pano);

/* A view of the other eye of a frame that was read with `both_eyes`. */
frame panorama_other_eye(const panorama *pano, const decode_options *options, const frame *pic);

qx_geometry chroma_of(qx_geometry luma, plane_sampling sampling);

/* Whether each face is made of whole chroma samples. */
bool faces_hold_chroma(const qx_geometry *geometry, plane_sampling sampling);

/* The file, as messages name it. */
const char *panorama_name(const panorama *pano);

void panorama_close(panorama *pano);
