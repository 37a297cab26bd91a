/* Between what FFmpeg's libraries say of a video and our own terms. */
#pragma once

#include "media/video/demuxer.h"

/* Fills in a header's colour, orientation, pixel aspect, credits and tags. `first` is the first
 * frame, which is where some codecs keep the colour's. */
bool read_video_tags(const demuxer *input, const AVFrame *first, media_header *header,
                     app_error *error);

void read_siting(enum AVChromaLocation location, plane_sampling *sampling);

/* Gives an encoder a frame's colour tags and siting. */
void tag_encoder(const frame *pic, AVCodecContext *encoder);

/* Gives the output and its picture their metadata. `input` is null if there is none to copy. */
bool tag_output(const frame *pic, const encode_options *options, const demuxer *input,
                AVFormatContext *format, app_error *error);

/* Copies the tags that stay true of a stream or a file. With `strip`, none that could say who made
 * it, when or where. */
bool copy_lasting_tags(const AVDictionary *from, strip_level strip, AVDictionary **to);
