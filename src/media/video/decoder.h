/* A video's pictures as libavcodec decodes them, with damage as an error. */
#pragma once

#include "media/video/demuxer.h"

typedef struct video_decoder {
    demuxer demux;
    AVCodecContext *codec;
    AVPacket *packet;
    header_options options; /* without their notices */
    bool forgiving;
    int64_t packets, frames;
} video_decoder;

/* Opens a zeroed decoder, which must stay in place, and be closed even after a failure. */
bool decoder_open(video_decoder *decoder, input_file *file, const header_options *options,
                  app_error *error);

/* Gives a frame to free. After the last one it succeeds, and gives null. */
bool decoder_next(video_decoder *decoder, AVFrame **decoded, notice_sink notices, app_error *error);

void decoder_close(video_decoder *decoder);
