/* Choosing a picture's encoder, and giving it its settings. */
#pragma once

#include "media/video/libav.h"

/* Opens one for frames like `pic`, though it may want another pixel format. `input` is the codec
 * that the picture came in. Returns null on failure. */
AVCodecContext *open_encoder(const frame *pic, enum AVCodecID input, const encode_options *options,
                             const AVFormatContext *output, app_error *error);
