/* Pixels that the program owns, with all that is needed to read them. A still is one frame, and a
 * video is many. Also valid as C++. */
#pragma once

#include "pixels/colour.h"
#include "quincunx.h"

/* How a file stores its samples. */
typedef enum sample_depth {
    DEPTH_AUTO,
    DEPTH_8,
    DEPTH_16,
    DEPTH_HALF, /* in memory it is float */
    DEPTH_FLOAT
} sample_depth;

static inline qx_sample_type depth_sample_type(sample_depth depth) {
    return depth == DEPTH_8 ? QX_SAMPLE_U8 : depth == DEPTH_16 ? QX_SAMPLE_U16 : QX_SAMPLE_F32;
}

static inline sample_depth depth_of_type(qx_sample_type type) {
    return type == QX_SAMPLE_U8 ? DEPTH_8 : type == QX_SAMPLE_U16 ? DEPTH_16 : DEPTH_FLOAT;
}

/* How Y, Cb and Cr lie in planes of their own. */
typedef struct plane_sampling {
    int planes;         /* 3, or 1 for luma alone; 0 means that the samples are interleaved */
    int bits;           /* above 8, they are the low ones of 16 */
    int step_x, step_y; /* luma samples for each chroma sample */
    /* How far a chroma sample lies from the centre of its pixel, in those pixels to the right and
     * down. It is -0.25 when level with the first of two luma samples. */
    float shift_x, shift_y;
    /* Each plane has room after its rows and below its last one, up to whole 16 x 16 blocks of
     * luma. Otherwise the planes follow each other with no gap. */
    bool padded;
} plane_sampling;

/* Interleaved samples are grey or RGB, with any alpha straight, in the first plane alone. */
typedef struct frame {
    qx_image planes[3];
    int plane_count;
    plane_sampling sampling;
    colour_description colour;
    int64_t time, duration; /* in a video's ticks */

    void *memory; /* null in a view of another frame */
    size_t memory_size;
    void (*release)(void *memory); /* if the memory is a decoder's */
} frame;

/* Makes an interleaved frame of zeros in packed rows, with the size, channels, type and layout of
 * `shape`. */
bool frame_allocate(frame *pic, qx_image shape, app_error *error);

/* Makes a frame of planes. `pic` is zeroed, or else a frame whose memory is used again if it is of
 * the right size. */
bool frame_allocate_planes(frame *pic, int width, int height, plane_sampling sampling,
                           app_error *error);

/* The same for a frame of either kind, which is like `model` in all but its size and its pixels. */
bool frame_allocate_like(frame *pic, const frame *model, int width, int height, app_error *error);

/* Frees `pic`, and puts in its place `pixels`, which takes on its colour and time. */
void frame_replace(frame *pic, frame *pixels);

/* Narrows the frame to a rectangle, which must lie on whole chroma samples. Nothing is copied. */
void frame_crop(frame *pic, int x, int y, int width, int height);

/* A view of some rows. */
frame frame_rows(const frame *pic, int top, int count);

void frame_set_layout(frame *pic, qx_layout layout);

/* Leaves the frame zeroed. A zeroed frame may be freed again. */
void frame_free(frame *pic);

enum {
    MAX_TEXTURE_LEVELS = 21 /* those of QX_MAX_SIDE */
};

/* Frames that make one picture: the faces of the largest mip level, and then those of the next. */
typedef struct frame_set {
    const frame *frames;
    int faces, levels;
} frame_set;
