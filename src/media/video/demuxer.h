/* The packets of a video file. Several demuxers, on any threads, may share one input_file. */
#pragma once

#include "media/video/libav.h"

typedef struct demuxer {
    AVFormatContext *format;
    AVStream *video; /* the picture that is converted */
    AVIOContext *io;
    input_file *file;
    uint64_t position;
    bool skipped_damage;
} demuxer;

/* Opens a zeroed demuxer, which must stay in place, and be closed even after a failure. It reads
 * either the picture's packets, or all the others. */
bool demuxer_open(demuxer *input, input_file *file, bool picture, app_error *error);

/* Reads and decodes a little, to learn what the header leaves out. */
bool demuxer_probe(demuxer *input, app_error *error);

/* At the end this succeeds and sets `ended`. */
bool demuxer_read(demuxer *input, AVPacket *packet, bool *ended, app_error *error);

void demuxer_close(demuxer *input);

/* Whether a stream is only how its file stores the timecode or the chapters. */
bool is_bookkeeping(const demuxer *input, const AVStream *stream);

/* Such as "sound (aac)". */
void describe_stream(const AVStream *stream, char *text, size_t size);
