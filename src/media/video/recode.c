#include "media/video/recode.h"

#include <libavutil/audio_fifo.h>
#include <libavutil/opt.h>
#include <libswresample/swresample.h>

enum {
    SAMPLE_RATE = 48000,
    BITS_A_CHANNEL = 96000,
    LONGEST_SUBTITLE = 1 << 16
};

struct recoder {
    AVFormatContext *output;
    AVCodecContext *decoder, *encoder;
    AVPacket *packet;
    /* For sound: */
    AVFrame *decoded, *block;
    SwrContext *resampler;
    int format, rate; /* that the resampler takes */
    AVAudioFifo *queue;
    int64_t time; /* of the queue's first sample */
};

static bool open_sound(recoder *coder, const char *name) {
    const AVCodec *codec = avcodec_find_encoder_by_name(name);
    AVCodecContext *encoder = coder->encoder = codec ? avcodec_alloc_context3(codec) : NULL;
    const AVCodecContext *decoder = coder->decoder;
    const int channels = decoder->ch_layout.nb_channels;
    if (!encoder || channels < 1)
        return false;
    const bool is_opus = codec->id == AV_CODEC_ID_OPUS;
    av_channel_layout_default(&encoder->ch_layout, channels);
    encoder->sample_fmt = is_opus ? AV_SAMPLE_FMT_FLT : AV_SAMPLE_FMT_FLTP;
    encoder->sample_rate = !is_opus && decoder->sample_rate == 44100 ? 44100 : SAMPLE_RATE;
    encoder->time_base = (AVRational){1, encoder->sample_rate};
    encoder->bit_rate = (int64_t)BITS_A_CHANNEL * channels;
    encoder->flags |= AV_CODEC_FLAG_GLOBAL_HEADER;
    /* Opus has no speaker layout like libavutil's usual ones for these counts. */
    if (is_opus && (channels == 3 || channels == 4 || channels > 8))
        av_opt_set_int(encoder->priv_data, "mapping_family", 255, 0);
    coder->format = decoder->sample_fmt;
    coder->rate = decoder->sample_rate;
    coder->time = AV_NOPTS_VALUE;
    /* The channels keep their order, and "async" fills any gap with silence. */
    return avcodec_open2(encoder, codec, NULL) >= 0 &&
           swr_alloc_set_opts2(&coder->resampler, &encoder->ch_layout, encoder->sample_fmt,
                               encoder->sample_rate, &encoder->ch_layout, decoder->sample_fmt,
                               decoder->sample_rate, 0, NULL) >= 0 &&
           av_opt_set_double(coder->resampler, "async", 1, 0) >= 0 &&
           swr_init(coder->resampler) >= 0 &&
           (coder->queue = av_audio_fifo_alloc(encoder->sample_fmt, channels, 1)) &&
           (coder->decoded = av_frame_alloc()) && (coder->block = av_frame_alloc());
}

static bool open_subtitles(recoder *coder, const char *name) {
    const AVCodec *codec = avcodec_find_encoder_by_name(name);
    AVCodecContext *encoder = coder->encoder = codec ? avcodec_alloc_context3(codec) : NULL;
    const AVCodecContext *decoder = coder->decoder;
    if (!encoder || !decoder->subtitle_header ||
        !(encoder->subtitle_header = (uint8_t *)av_strdup((const char *)decoder->subtitle_header)))
        return false;
    encoder->subtitle_header_size = (int)strlen((const char *)encoder->subtitle_header);
    encoder->time_base = decoder->pkt_timebase;
    return avcodec_open2(encoder, codec, NULL) >= 0;
}

recoder *recoder_create(const AVStream *from, AVFormatContext *output) {
    const AVCodec *codec = avcodec_find_decoder(from->codecpar->codec_id);
    const bool is_sound = codec && codec->type == AVMEDIA_TYPE_AUDIO;
    const bool is_text = codec && avcodec_descriptor_get(codec->id)->props & AV_CODEC_PROP_TEXT_SUB;
    recoder *coder = is_sound || is_text ? calloc(1, sizeof *coder) : NULL;
    if (!coder)
        return NULL;
    coder->output = output;
    const bool is_webm = strcmp(output->oformat->name, "webm") == 0;
    bool ok = (coder->packet = av_packet_alloc()) &&
              (coder->decoder = avcodec_alloc_context3(codec)) &&
              avcodec_parameters_to_context(coder->decoder, from->codecpar) >= 0;
    if (ok)
        coder->decoder->pkt_timebase = from->time_base;
    ok = ok && avcodec_open2(coder->decoder, codec, NULL) >= 0 &&
         (is_sound ? open_sound(coder, is_webm ? "libopus" : "aac")
                   : open_subtitles(coder, is_webm                    ? "webvtt"
                                           : is_made_of_boxes(output) ? "mov_text"
                                                                      : "subrip"));
    if (ok)
        return coder;
    recoder_free(coder);
    return NULL;
}

bool recoder_describe(const recoder *coder, AVStream *to) {
    to->time_base = coder->encoder->time_base;
    return avcodec_parameters_from_context(to->codecpar, coder->encoder) >= 0;
}

static bool write_subtitle(recoder *coder, AVPacket *packet, const AVStream *to, app_error *error) {
    AVSubtitle subtitle = {0};
    int found = 0;
    if (!check_read(avcodec_decode_subtitle2(coder->decoder, &subtitle, &found, packet), error))
        return false;
    AVPacket *out = coder->packet;
    int size = found && subtitle.num_rects > 0 ? av_new_packet(out, LONGEST_SUBTITLE) : 0;
    if (out->data)
        size = avcodec_encode_subtitle(coder->encoder, out->data, out->size, &subtitle);
    avsubtitle_free(&subtitle);
    if (size <= 0) { /* MP4 marks each gap with an empty one */
        av_packet_unref(out);
        return check_done(size, "encode a subtitle", error);
    }
    av_shrink_packet(out, size);
    out->pts = out->dts = packet->pts;
    out->duration = packet->duration;
    return mux_packet(coder->output, to, out, coder->encoder->time_base, error);
}

static int make_block(recoder *coder, int samples) {
    AVFrame *block = coder->block;
    av_frame_unref(block);
    block->format = coder->encoder->sample_fmt;
    block->sample_rate = coder->encoder->sample_rate;
    block->nb_samples = samples;
    const int result = av_channel_layout_copy(&block->ch_layout, &coder->encoder->ch_layout);
    return result < 0 ? result : av_frame_get_buffer(block, 0);
}

/* Null takes what the resampler still holds. */
static int queue_sound(recoder *coder, const AVFrame *sound) {
    const AVCodecContext *decoder = coder->decoder, *encoder = coder->encoder;
    if (sound && (sound->ch_layout.nb_channels != encoder->ch_layout.nb_channels ||
                  sound->format != coder->format || sound->sample_rate != coder->rate))
        return AVERROR_INPUT_CHANGED;
    const int64_t time = sound ? sound->best_effort_timestamp : AV_NOPTS_VALUE;
    if (coder->time == AV_NOPTS_VALUE)
        coder->time = time == AV_NOPTS_VALUE
                          ? 0
                          : av_rescale_q(time, decoder->pkt_timebase, encoder->time_base);
    if (time != AV_NOPTS_VALUE)
        swr_next_pts(coder->resampler, av_rescale(time,
                                                  (int64_t)decoder->pkt_timebase.num * coder->rate *
                                                      encoder->sample_rate,
                                                  decoder->pkt_timebase.den));
    const int count = sound ? sound->nb_samples : 0;
    int result = make_block(coder, FFMAX(swr_get_out_samples(coder->resampler, count), 1));
    if (result >= 0)
        result =
            swr_convert(coder->resampler, coder->block->extended_data, coder->block->nb_samples,
                        sound ? (const uint8_t **)sound->extended_data : NULL, count);
    return result < 0
               ? result
               : av_audio_fifo_write(coder->queue, (void **)coder->block->extended_data, result);
}

static bool encode_block(recoder *coder, const AVFrame *block, const AVStream *to,
                         app_error *error) {
    int result = avcodec_send_frame(coder->encoder, block);
    while (result >= 0 && (result = avcodec_receive_packet(coder->encoder, coder->packet)) >= 0)
        if (!mux_packet(coder->output, to, coder->packet, coder->encoder->time_base, error))
            return false;
    return result == AVERROR(EAGAIN) || result == AVERROR_EOF ||
           check_done(result, "encode the sound", error);
}

/* The encoder takes blocks of one size, but for the last. */
static bool encode_queue(recoder *coder, bool all, const AVStream *to, app_error *error) {
    const int size = coder->encoder->frame_size;
    for (int waiting; (waiting = av_audio_fifo_size(coder->queue)) >= (all ? 1 : size);) {
        if (!check_done(make_block(coder, FFMIN(waiting, size)), "encode the sound", error))
            return false;
        coder->block->pts = coder->time;
        coder->time += av_audio_fifo_read(coder->queue, (void **)coder->block->extended_data,
                                          coder->block->nb_samples);
        if (!encode_block(coder, coder->block, to, error))
            return false;
    }
    return !all || encode_block(coder, NULL, to, error);
}

bool recoder_write(recoder *coder, AVPacket *packet, const AVStream *to, app_error *error) {
    if (!coder->resampler)
        return !packet || write_subtitle(coder, packet, to, error);
    int result = avcodec_send_packet(coder->decoder, packet);
    while (result >= 0 && (result = avcodec_receive_frame(coder->decoder, coder->decoded)) >= 0)
        result = queue_sound(coder, coder->decoded);
    if (result == AVERROR_EOF)
        result = queue_sound(coder, NULL);
    if (result != AVERROR(EAGAIN) && !check_read(result, error))
        return fail(error, error->kind, "in the input's sound: %s", error->message);
    return encode_queue(coder, !packet, to, error);
}

void recoder_free(recoder *coder) {
    if (!coder)
        return;
    if (coder->queue)
        av_audio_fifo_free(coder->queue);
    swr_free(&coder->resampler);
    av_frame_free(&coder->block);
    av_frame_free(&coder->decoded);
    av_packet_free(&coder->packet);
    avcodec_free_context(&coder->encoder);
    avcodec_free_context(&coder->decoder);
    free(coder);
}
