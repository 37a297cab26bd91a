#include "media/video/libav.h"

#include <assert.h>
#include <libavutil/pixdesc.h>

static _Thread_local char complaint[160];
static _Thread_local bool demuxer_complained;

static void on_message(void *sender, int level, const char *format, va_list arguments) {
    if (level > AV_LOG_ERROR)
        return;
    demuxer_complained |= sender && *(const AVClass **)sender == avformat_get_class();
    if (*complaint)
        return;
    vsnprintf(complaint, sizeof complaint, format, arguments);
    size_t length = strcspn(complaint, "\n");
    length -= length > 0 && complaint[length - 1] == '.';
    complaint[length] = '\0';
}

/* The callback is the whole process's, and libmpv sets its own, so this sets it every time. */
void libav_listen(void) {
    av_log_set_callback(on_message);
    *complaint = '\0';
    demuxer_complained = false;
}

const char *libav_complaint(void) {
    return complaint;
}

bool libav_demuxer_complained(void) {
    return demuxer_complained;
}

bool check_read(int result, app_error *error) {
    if (result == AVERROR(ENOMEM))
        return fail_memory(error);
    return result >= 0 || fail_damaged(error, "video", *complaint ? complaint : av_err2str(result));
}

bool check_done(int result, const char *doing, app_error *error) {
    if (result == AVERROR(ENOMEM))
        return fail_memory(error);
    return result >= 0 ||
           fail(error, ERROR_WRITE, "cannot %s (%s); try another --codec, --size or container",
                doing, *complaint ? complaint : av_err2str(result));
}

/* Release 6.1 moved side data from a stream to its codec's parameters. */
#define SIDE_DATA_IN_PARAMETERS (LIBAVCODEC_VERSION_INT >= AV_VERSION_INT(60, 31, 100))

const void *find_side_data(const AVStream *stream, enum AVPacketSideDataType kind, size_t size) {
#if SIDE_DATA_IN_PARAMETERS
    const AVPacketSideData *all = stream->codecpar->coded_side_data;
    const int count = stream->codecpar->nb_coded_side_data;
#else
    const AVPacketSideData *all = stream->side_data;
    const int count = stream->nb_side_data;
#endif
    for (int i = 0; i < count; i++)
        if (all[i].type == kind && all[i].size >= size)
            return all[i].data;
    return NULL;
}

bool add_side_data(AVStream *stream, enum AVPacketSideDataType kind, const void *data,
                   size_t size) {
#if SIDE_DATA_IN_PARAMETERS
    const AVPacketSideData *added = av_packet_side_data_new(
        &stream->codecpar->coded_side_data, &stream->codecpar->nb_coded_side_data, kind, size, 0);
    uint8_t *room = added ? added->data : NULL;
#else
    uint8_t *room = av_stream_new_side_data(stream, kind, size);
#endif
    if (room)
        memcpy(room, data, size);
    return room;
}

const char *find_text(const AVDictionary *tags, const char *key) {
    const AVDictionaryEntry *entry = av_dict_get(tags, key, NULL, 0);
    return entry ? entry->value : NULL;
}

enum AVPixelFormat pixel_format_of(plane_sampling sampling) {
    static const enum AVPixelFormat formats[4][3] = {
        {AV_PIX_FMT_GRAY8, AV_PIX_FMT_GRAY10, AV_PIX_FMT_GRAY12},
        {AV_PIX_FMT_YUV444P, AV_PIX_FMT_YUV444P10, AV_PIX_FMT_YUV444P12},
        {AV_PIX_FMT_YUV422P, AV_PIX_FMT_YUV422P10, AV_PIX_FMT_YUV422P12},
        {AV_PIX_FMT_YUV420P, AV_PIX_FMT_YUV420P10, AV_PIX_FMT_YUV420P12}};
    assert(sampling.step_y <= sampling.step_x && sampling.step_x <= 2 && sampling.bits <= 12);
    return formats[sampling.planes == 1 ? 0 : sampling.step_x + sampling.step_y - 1]
                  [(sampling.bits - 8) / 2];
}

enum AVPixelFormat plain_pixel_format(int format) {
    static const enum AVPixelFormat pairs[][2] = {{AV_PIX_FMT_YUVJ420P, AV_PIX_FMT_YUV420P},
                                                  {AV_PIX_FMT_YUVJ422P, AV_PIX_FMT_YUV422P},
                                                  {AV_PIX_FMT_YUVJ444P, AV_PIX_FMT_YUV444P},
                                                  {AV_PIX_FMT_YUVJ440P, AV_PIX_FMT_YUV440P},
                                                  {AV_PIX_FMT_YUVJ411P, AV_PIX_FMT_YUV411P}};
    for (size_t i = 0; i < sizeof pairs / sizeof *pairs; i++)
        if (pairs[i][0] == format)
            return pairs[i][1];
    return (enum AVPixelFormat)format;
}

static struct SwsContext *create_scaler(const AVFrame *from, enum AVPixelFormat format) {
    struct SwsContext *scaler = sws_getContext(
        from->width, from->height, plain_pixel_format(from->format), from->width, from->height,
        format, SWS_BICUBIC | SWS_ACCURATE_RND | SWS_FULL_CHR_H_INT | SWS_FULL_CHR_H_INP, NULL,
        NULL, NULL);
    const int *matrix = sws_getCoefficients(SWS_CS_ITU709);
    /* libswscale takes grey for full range, so both ends are given what it takes either for. */
    const bool grey =
        av_pix_fmt_desc_get(from->format)->nb_components < 3 && from->format != AV_PIX_FMT_PAL8;
    if (scaler)
        sws_setColorspaceDetails(scaler, matrix, grey, matrix, grey, 0, 1 << 16, 1 << 16);
    return scaler;
}

AVFrame *convert_pixels(struct SwsContext **scaler, const AVFrame *from,
                        enum AVPixelFormat format) {
    if (!*scaler)
        *scaler = create_scaler(from, format);
    AVFrame *to = *scaler ? av_frame_alloc() : NULL;
    if (!to)
        return NULL;
    to->format = format;
    to->width = from->width;
    to->height = from->height;
    if (av_frame_get_buffer(to, 0) < 0 || av_frame_copy_props(to, from) < 0 ||
        sws_scale(*scaler, (const uint8_t *const *)from->data, from->linesize, 0, from->height,
                  to->data, to->linesize) < 0)
        av_frame_free(&to);
    return to;
}

bool mux_packet(AVFormatContext *output, const AVStream *stream, AVPacket *packet, AVRational tick,
                app_error *error) {
    av_packet_rescale_ts(packet, tick, stream->time_base);
#if LIBAVFORMAT_VERSION_MAJOR < 60
    /* Matroska's demuxer takes Opus's delay off each time, and this muxer does not put it back. */
    if (stream->codecpar->codec_id == AV_CODEC_ID_OPUS && !is_made_of_boxes(output) &&
        packet->pts != AV_NOPTS_VALUE)
        packet->dts = packet->pts += av_rescale_q(stream->codecpar->initial_padding,
                                                  (AVRational){1, 48000}, stream->time_base);
#endif
    packet->stream_index = stream->index;
    packet->pos = -1;
    return check_done(av_interleaved_write_frame(output, packet), "store a packet", error);
}
