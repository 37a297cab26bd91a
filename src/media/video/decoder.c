/* Left to itself, a decoder paints over damage and goes on. Some can be told to stop instead, and
 * the others mark the frames that they have mended. */
#include "media/video/decoder.h"

#include "platform/threads.h"

enum {
    OPENING_PACKETS = 32
};

/* MPEG-4's decoder, for one, fails an assertion when it is told to stop and has threads. */
static bool can_stop(enum AVCodecID id) {
    return id == AV_CODEC_ID_H264 || id == AV_CODEC_ID_HEVC || id == AV_CODEC_ID_MJPEG ||
           id == AV_CODEC_ID_PRORES;
}

static bool start_codec(video_decoder *decoder, app_error *error) {
    const AVStream *stream = decoder->demux.video;
    const header_options *options = &decoder->options;
    const AVCodec *kind = avcodec_find_decoder(stream->codecpar->codec_id);
    if (!kind)
        return fail(error, ERROR_UNSUPPORTED,
                    "libavcodec has no decoder for its picture (%s); encode it as H.264 first",
                    av_fourcc2str(stream->codecpar->codec_tag));
    AVCodecContext *codec = decoder->codec = avcodec_alloc_context3(kind);
    if (!codec || !(decoder->packet = av_packet_alloc()))
        return fail_memory(error);
    if (!check_read(avcodec_parameters_to_context(codec, stream->codecpar), error))
        return false;
    codec->pkt_timebase = stream->time_base;
    codec->thread_count = FFMIN(options->threads > 0 ? options->threads : qx_cpu_count(), 16);
    codec->max_pixels =
        FFMIN(2 * options->max_pixels + (1 << 16), INT_MAX); /* it counts padding too */
    codec->err_recognition = AV_EF_CRCCHECK;
    if (can_stop(kind->id) && !decoder->forgiving && !options->to_play)
        codec->err_recognition |= AV_EF_EXPLODE;
    /* Threads lose H.264's marks, and would keep FFV1's complaints from this one. */
    if (decoder->forgiving)
        codec->thread_count = 1;
    if (kind->id == AV_CODEC_ID_FFV1)
        codec->thread_type = FF_THREAD_SLICE;
    return check_read(avcodec_open2(codec, kind, NULL), error);
}

bool decoder_open(video_decoder *decoder, input_file *file, const header_options *options,
                  app_error *error) {
    decoder->options = *options;
    decoder->options.notices = (notice_sink){0};
    if (!demuxer_open(&decoder->demux, file, true, error))
        return false;
    const AVCodecParameters *stated = decoder->demux.video->codecpar;
    media_header unused;
    return header_set_size(&unused, FFMAX(stated->width, 1), FFMAX(stated->height, 1), options,
                           error) &&
           demuxer_probe(&decoder->demux, error) && start_codec(decoder, error);
}

static bool is_mended(const video_decoder *decoder, const AVFrame *decoded) {
    return decoded->decode_error_flags || decoded->flags & AV_FRAME_FLAG_CORRUPT ||
           (decoder->codec->codec_id == AV_CODEC_ID_FFV1 && *libav_complaint());
}

static bool decode(video_decoder *decoder, AVFrame **decoded, app_error *error) {
    AVPacket *packet = decoder->packet;
    AVFrame *next = av_frame_alloc();
    int result = next ? 0 : AVERROR(ENOMEM);
    while (result >= 0 &&
           (result = avcodec_receive_frame(decoder->codec, next)) == AVERROR(EAGAIN)) {
        bool ended = false;
        if (!demuxer_read(&decoder->demux, packet, &ended, error)) {
            av_frame_free(&next);
            return false;
        }
        const bool is_ours =
            packet->stream_index == decoder->demux.video->index && packet->size > 0;
        decoder->packets += is_ours;
        result = ended || is_ours ? avcodec_send_packet(decoder->codec, ended ? NULL : packet) : 0;
    }
    if (result >= 0 && !decoder->options.to_play && is_mended(decoder, next))
        result = AVERROR_INVALIDDATA;
    if (result < 0)
        av_frame_free(&next);
    decoder->frames += next != NULL;
    *decoded = next;
    return result == AVERROR_EOF || check_read(result, error);
}

/* Starts again, and goes as far as it had come. */
static bool forgive(video_decoder *decoder, AVFrame **decoded, app_error *error) {
    const video_decoder before = *decoder;
    decoder_close(decoder);
    *decoder = (video_decoder){.forgiving = true};
    bool ok = decoder_open(decoder, before.demux.file, &before.options, error) &&
              decode(decoder, decoded, error);
    while (ok && *decoded && decoder->frames <= before.frames) {
        av_frame_free(decoded);
        ok = decode(decoder, decoded, error);
    }
    return ok;
}

/* H.264's decoder also stops where a clip was cut from a longer one, and at cameras' own messages.
 * Both show at once, and neither harms a picture. */
bool decoder_next(video_decoder *decoder, AVFrame **decoded, notice_sink notices,
                  app_error *error) {
    libav_listen();
    if (decode(decoder, decoded, error))
        return true;
    if (error->kind != ERROR_DAMAGED || decoder->codec->codec_id != AV_CODEC_ID_H264 ||
        decoder->forgiving || decoder->packets > OPENING_PACKETS ||
        !forgive(decoder, decoded, error))
        return false;
    notify(notices, "its first frames break H.264's rules, as those of a trimmed clip may; check "
                    "the output for damage");
    return true;
}

void decoder_close(video_decoder *decoder) {
    av_packet_free(&decoder->packet);
    avcodec_free_context(&decoder->codec);
    demuxer_close(&decoder->demux);
}
