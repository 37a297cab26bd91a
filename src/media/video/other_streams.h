/* The streams beside the picture. The writer reads them from the input through a demuxer of its
 * own, keeping pace with the encoder, so they never wait in memory however the input is
 * interleaved. */
#pragma once

#include "media/video/demuxer.h"
#include "media/video/recode.h"

/* Zeroed, it has none. */
typedef struct other_streams {
    demuxer input;
    AVFormatContext *output;
    struct route {
        AVStream *to;     /* null for a stream that is left out */
        recoder *recoder; /* null for one that is copied */
    } * routes;
    unsigned route_count;
    AVPacket *next; /* null once all have been read */
    bool waiting;   /* it holds a packet whose time has not come */
} other_streams;

/* Close it even after a failure. */
bool others_open(other_streams *others, input_file *file, app_error *error);

/* Adds each stream to the output: as it is if the container holds it, or else encoded anew. Each
 * change or loss gets a notice. */
bool others_add(other_streams *others, AVFormatContext *output, const encode_options *options,
                app_error *error);

/* Writes the packets up to a time in seconds. Infinity finishes them. */
bool others_advance(other_streams *others, double time, app_error *error);

void others_close(other_streams *others);
