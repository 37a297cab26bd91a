#include "media/video/other_streams.h"

#include "media/video/boxes.h"
#include "media/video/tags.h"

bool others_open(other_streams *others, input_file *file, app_error *error) {
    return demuxer_open(&others->input, file, false, error) &&
           (others->input.format->nb_streams == 1 || demuxer_probe(&others->input, error));
}

/* GoPro's telemetry is the one kind of data whose description libavformat can write. */
static bool is_telemetry(const AVCodecParameters *kind) {
    return kind->codec_tag == MKTAG('g', 'p', 'm', 'd');
}

static bool copy_description(const AVStream *from, AVStream *to) {
    to->time_base = from->time_base;
    if (avcodec_parameters_copy(to->codecpar, from->codecpar) < 0)
        return false;
    to->codecpar->codec_tag = is_telemetry(from->codecpar) ? from->codecpar->codec_tag : 0;
    return true;
}

/* A muxer's own list of codecs is not the whole truth, so it is tried on a header. */
static bool container_holds(const AVFormatContext *output, const AVStream *stream) {
    AVFormatContext *trial = NULL;
    if (avformat_alloc_output_context2(&trial, output->oformat, NULL, NULL) < 0)
        return false;
    trial->strict_std_compliance = output->strict_std_compliance;
    AVStream *copy = avformat_new_stream(trial, NULL);
    bool holds = copy && copy_description(stream, copy) &&
                 av_dict_copy(&copy->metadata, stream->metadata, 0) >= 0 &&
                 avio_open_dyn_buf(&trial->pb) >= 0;
    if (holds) {
        trial->pb->seekable = AVIO_SEEKABLE_NORMAL;
        holds = avformat_write_header(trial, NULL) >= 0;
        uint8_t *bytes = NULL;
        avio_close_dyn_buf(trial->pb, &bytes);
        av_free(bytes);
    }
    avformat_free_context(trial);
    return holds;
}

/* Another picture would still be in the old layout, and telemetry records where the camera was. */
static bool can_copy(const AVFormatContext *output, const AVStream *stream, strip_level strip) {
    switch (stream->codecpar->codec_type) {
    case AVMEDIA_TYPE_AUDIO:
    case AVMEDIA_TYPE_SUBTITLE:
        return stream->codecpar->codec_id != AV_CODEC_ID_NONE && container_holds(output, stream);
    case AVMEDIA_TYPE_ATTACHMENT:
        return strcmp(output->oformat->name, "matroska") == 0 && container_holds(output, stream);
    case AVMEDIA_TYPE_DATA:
        return is_telemetry(stream->codecpar) && is_made_of_boxes(output) && strip == STRIP_NOTHING;
    default:
        return false;
    }
}

static bool note_spatial_audio(const other_streams *others, int index, notice_sink notices,
                               app_error *error) {
    track_boxes boxes;
    const bool ok = read_track_boxes(others->input.file, index, &boxes, error);
    block_free(&boxes.spherical_v1);
    if (boxes.has_spatial_audio)
        notify(notices,
               "stream %d keeps its channels, but is no longer marked as ambisonic, and is never "
               "turned",
               index);
    return ok;
}

static bool add_stream(other_streams *others, AVStream *from, const encode_options *options,
                       app_error *error) {
    struct route *route = &others->routes[from->index];
    char words[64];
    describe_stream(from, words, sizeof words);
    const bool copies = can_copy(others->output, from, options->strip);
    if (!copies && !(route->recoder = recoder_create(from, others->output))) {
        notify(options->notices, "the input's stream %d, %s, cannot be kept", from->index, words);
        from->discard = AVDISCARD_ALL;
        return true;
    }
    AVStream *to = route->to = avformat_new_stream(others->output, NULL);
    if (!to || !(copies ? copy_description(from, to) : recoder_describe(route->recoder, to)) ||
        !copy_lasting_tags(from->metadata, options->strip, &to->metadata))
        return fail_memory(error);
    to->disposition = from->disposition;
    if (!copies)
        notify(options->notices, "%s cannot hold the input's stream %d, %s, so it is encoded as %s",
               options->format, from->index, words, avcodec_get_name(to->codecpar->codec_id));
    return note_spatial_audio(others, from->index, options->notices, error);
}

bool others_add(other_streams *others, AVFormatContext *output, const encode_options *options,
                app_error *error) {
    const AVFormatContext *input = others->input.format;
    others->output = output;
    if (!(others->routes = calloc(input->nb_streams, sizeof *others->routes)))
        return fail_memory(error);
    others->route_count = input->nb_streams;
    for (unsigned i = 0; i < others->route_count; i++) {
        AVStream *stream = input->streams[i];
        if (stream != others->input.video && !is_bookkeeping(&others->input, stream) &&
            !add_stream(others, stream, options, error))
            return false;
    }
    libav_listen(); /* the trials have complained */
    return output->nb_streams == 1 || (others->next = av_packet_alloc()) || fail_memory(error);
}

static bool drain(other_streams *others, app_error *error) {
    av_packet_free(&others->next);
    for (const struct route *route = others->routes; route < others->routes + others->route_count;
         route++)
        if (route->recoder && !recoder_write(route->recoder, NULL, route->to, error))
            return false;
    return true;
}

bool others_advance(other_streams *others, double time, app_error *error) {
    for (AVPacket *packet; (packet = others->next);) {
        bool ended = false;
        if (!others->waiting && !demuxer_read(&others->input, packet, &ended, error))
            return fail(error, error->kind, "in the input's other streams: %s", error->message);
        if (ended)
            return drain(others, error);
        if ((unsigned)packet->stream_index >= others->route_count ||
            !others->routes[packet->stream_index].to)
            continue;
        const struct route *route = &others->routes[packet->stream_index];
        const AVRational tick = others->input.format->streams[packet->stream_index]->time_base;
        others->waiting =
            packet->dts != AV_NOPTS_VALUE && (double)packet->dts * av_q2d(tick) > time;
        if (others->waiting)
            break;
        if (!(route->recoder ? recoder_write(route->recoder, packet, route->to, error)
                             : mux_packet(others->output, route->to, packet, tick, error)))
            return false;
    }
    return true;
}

void others_close(other_streams *others) {
    for (unsigned i = 0; i < others->route_count; i++)
        recoder_free(others->routes[i].recoder);
    free(others->routes);
    av_packet_free(&others->next);
    demuxer_close(&others->input);
}
