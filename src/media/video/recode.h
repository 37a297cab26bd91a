/* Encoding sound or text subtitles anew, for a container that cannot hold them as they are. */
#pragma once

#include "media/video/libav.h"

typedef struct recoder recoder;

/* Returns null if the stream is of another kind, or no decoder or encoder suits it. */
recoder *recoder_create(const AVStream *from, AVFormatContext *output);

bool recoder_describe(const recoder *coder, AVStream *to);

/* A null packet ends the stream. */
bool recoder_write(recoder *coder, AVPacket *packet, const AVStream *to, app_error *error);

/* Null is ignored. */
void recoder_free(recoder *coder);
