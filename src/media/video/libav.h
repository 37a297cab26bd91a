/* What the files of the video codec share: FFmpeg's libraries, from release 5.1 on. */
#pragma once

#include <libavcodec/avcodec.h>
#include <libavformat/avformat.h>
#include <libswscale/swscale.h>

#include "media/codec.h"

enum {
    IO_BUFFER_SIZE = 1 << 16
};

/* Takes the libraries' messages off standard error, and forgets this thread's last complaint. */
void libav_listen(void);

/* The first error logged on this thread since then, or an empty string. */
const char *libav_complaint(void);

/* Whether a demuxer has complained on this thread since then. */
bool libav_demuxer_complained(void);

/* These pass a result that is not negative. Otherwise they fail, with the complaint if there is
 * one. The first is for input, and the second completes "cannot ...". */
bool check_read(int result, app_error *error);
bool check_done(int result, const char *doing, app_error *error);

/* A stream's side data, if it has at least `size` bytes of that kind. */
const void *find_side_data(const AVStream *stream, enum AVPacketSideDataType kind, size_t size);
bool add_side_data(AVStream *stream, enum AVPacketSideDataType kind, const void *data, size_t size);

/* Null if there is none. Case does not matter. */
const char *find_text(const AVDictionary *tags, const char *key);

/* The planar format with these samples. */
enum AVPixelFormat pixel_format_of(plane_sampling sampling);
/* Without the old formats whose names stand for full range. */
enum AVPixelFormat plain_pixel_format(int format);

/* Returns a new frame in another format, or null for want of memory. From RGB it has BT.709's
 * matrix and limited range, and between kinds of YCbCr neither changes. */
AVFrame *convert_pixels(struct SwsContext **scaler, const AVFrame *from, enum AVPixelFormat format);

static inline AVRational as_rational(rational value) {
    return (AVRational){value.top, value.bottom};
}

/* Whether an output is MP4 or QuickTime, and not Matroska or WebM. */
static inline bool is_made_of_boxes(const AVFormatContext *output) {
    return strcmp(output->oformat->name, "mp4") == 0 || strcmp(output->oformat->name, "mov") == 0;
}

/* Hands a packet, whose times are in `tick`, to the muxer, and leaves it empty. */
bool mux_packet(AVFormatContext *output, const AVStream *stream, AVPacket *packet, AVRational tick,
                app_error *error);
