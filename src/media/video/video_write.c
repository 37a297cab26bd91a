/* Encoding and muxing. The picture is the output's first stream. */
#include "media/video/video_write.h"

#include <assert.h>
#include <errno.h>

#include "media/video/boxes.h"
#include "media/video/encoder.h"
#include "media/video/other_streams.h"
#include "media/video/tags.h"

enum {
    REMEMBERED_FRAMES = 1024 /* more than any encoder holds back */
};

typedef struct video_output {
    FILE *stream;
    int fault; /* the errno of a failed write */
    AVFormatContext *format;
    AVCodecContext *encoder;
    struct SwsContext *scaler;
    AVPacket *packet;
    other_streams others;
    /* Encoders do not say how long a packet lasts. */
    struct {
        int64_t time, duration;
    } recent[REMEMBERED_FRAMES];
    int64_t frames;
} video_output;

/* Every codec can say that chroma is level with the left or the top left luma sample. VP9 and AV1
 * cannot say that it is centred. */
void video_choose_siting(const char *format, video_settings settings, plane_sampling *sampling) {
    const bool can_centre =
        settings.encoder < ENCODER_VP9 && strcmp(format, "WebM") != 0 && sampling->step_y == 2;
    const bool is_centred = sampling->shift_x == 0 && sampling->shift_y == 0;
    if (sampling->step_x == 1 || (is_centred && can_centre))
        return;
    sampling->shift_y = sampling->shift_x < 0 && sampling->shift_y < 0 ? -0.25f : 0;
    sampling->shift_x = -0.25f;
}

#if LIBAVFORMAT_VERSION_MAJOR >= 61
static int write_to_stream(void *context, const uint8_t *bytes, int size) {
#else
static int write_to_stream(void *context, uint8_t *bytes, int size) {
#endif
    video_output *output = context;
    if (fwrite(bytes, 1, (size_t)size, output->stream) == (size_t)size)
        return size;
    output->fault = errno;
    return AVERROR(EIO);
}

static int64_t seek(void *context, int64_t offset, int whence) {
    video_output *output = context;
    if (whence == AVSEEK_SIZE)
        return AVERROR(ENOSYS);
    if (fseeko(output->stream, offset, whence) == 0)
        return ftello(output->stream);
    output->fault = errno;
    return AVERROR(EIO);
}

static bool create_format(video_output *output, const char *name, app_error *error) {
    const char *muxer = strcmp(name, "MP4") == 0         ? "mp4"
                        : strcmp(name, "QuickTime") == 0 ? "mov"
                        : strcmp(name, "WebM") == 0      ? "webm"
                                                         : "matroska";
    if (!check_done(avformat_alloc_output_context2(&output->format, NULL, muxer, NULL),
                    "start the file", error))
        return false;
    /* Only then does it write Spherical Video's boxes, and FLAC in MP4. */
    output->format->strict_std_compliance = FF_COMPLIANCE_EXPERIMENTAL;
    uint8_t *buffer = av_malloc(IO_BUFFER_SIZE);
    output->format->pb =
        buffer ? avio_alloc_context(buffer, IO_BUFFER_SIZE, 1, output, NULL, write_to_stream, seek)
               : NULL;
    if (!output->format->pb)
        av_free(buffer);
    return (output->format->pb && avformat_new_stream(output->format, NULL) &&
            (output->packet = av_packet_alloc())) ||
           fail_memory(error);
}

static bool describe_picture(video_output *output, app_error *error) {
    AVStream *video = output->format->streams[0];
    const AVCodecContext *encoder = output->encoder;
    video->time_base = encoder->time_base;
    video->avg_frame_rate = encoder->framerate;
    video->sample_aspect_ratio = encoder->sample_aspect_ratio;
    video->disposition = AV_DISPOSITION_DEFAULT;
    if (!check_done(avcodec_parameters_from_context(video->codecpar, encoder), "start the file",
                    error))
        return false;
    if (encoder->codec_id == AV_CODEC_ID_HEVC && is_made_of_boxes(output->format))
        video->codecpar->codec_tag = MKTAG('h', 'v', 'c', '1'); /* Apple's players take no other */
    return true;
}

/* Phones name their tags like "com.android.version". Only one of MP4's two forms holds those, and
 * fewer players read it. */
static bool has_phone_tags(const AVDictionary *tags) {
    const AVDictionaryEntry *tag = NULL;
    while ((tag = av_dict_get(tags, "", tag, AV_DICT_IGNORE_SUFFIX)) && !strchr(tag->key, '.')) {
    }
    return tag;
}

static bool write_header(video_output *output, const frame *pic, app_error *error) {
    const colour_description *colour = &pic->colour;
    const bool has_colours =
        colour->primaries_code || colour->transfer || colour->matrix || colour->icc.size;
    char flags[64];
    snprintf(flags, sizeof flags, "0%s%s%s", has_colours ? "+write_colr" : "",
             colour->icc.size ? "+prefer_icc" : "",
             has_phone_tags(output->format->metadata) ? "+use_metadata_tags" : "");
    AVDictionary *settings = NULL;
    int result = av_dict_set(&settings, "movflags", flags, 0);
    if (result >= 0)
        result = avformat_write_header(output->format, &settings);
    av_dict_free(&settings);
    return check_done(result, "start the file", error);
}

static bool start(video_output *output, const frame *pic, const encode_options *options,
                  app_error *error) {
    if (!create_format(output, options->format, error) ||
        (options->others && !others_open(&output->others, options->others, error)))
        return false;
    const demuxer *input = options->others ? &output->others.input : NULL;
    libav_listen();
    output->encoder = open_encoder(pic, input ? input->video->codecpar->codec_id : AV_CODEC_ID_NONE,
                                   options, output->format, error);
    return output->encoder && describe_picture(output, error) &&
           tag_output(pic, options, input, output->format, error) &&
           (!input || others_add(&output->others, output->format, options, error)) &&
           write_header(output, pic, error);
}

static int64_t duration_at(const video_output *output, int64_t time) {
    for (int64_t i = output->frames - 1; i >= 0 && i >= output->frames - REMEMBERED_FRAMES; i--)
        if (output->recent[i % REMEMBERED_FRAMES].time == time)
            return output->recent[i % REMEMBERED_FRAMES].duration;
    return 0;
}

/* Null drains the encoder. */
static bool encode(video_output *output, const AVFrame *picture, app_error *error) {
    assert(output->encoder);
    AVPacket *packet = output->packet;
    const AVRational tick = output->encoder->time_base;
    int result = avcodec_send_frame(output->encoder, picture);
    while (result >= 0 && (result = avcodec_receive_packet(output->encoder, packet)) >= 0) {
        packet->duration = duration_at(output, packet->pts);
        if (!others_advance(&output->others, (double)packet->dts * av_q2d(tick), error) ||
            !mux_packet(output->format, output->format->streams[0], packet, tick, error))
            return false;
    }
    return result == AVERROR(EAGAIN) || result == AVERROR_EOF ||
           check_done(result, "encode the picture", error);
}

/* The encoder copies what it keeps. */
static bool encode_frame(video_output *output, const frame *pic, app_error *error) {
    const AVCodecContext *encoder = output->encoder;
    AVFrame *view = av_frame_alloc(), *converted = NULL;
    if (!view)
        return fail_memory(error);
    view->format = pixel_format_of(pic->sampling);
    view->width = encoder->width;
    view->height = encoder->height;
    view->pts = pic->time;
    view->sample_aspect_ratio = encoder->sample_aspect_ratio;
    view->color_primaries = encoder->color_primaries;
    view->color_trc = encoder->color_trc;
    view->colorspace = encoder->colorspace;
    view->color_range = encoder->color_range;
    for (int i = 0; i < pic->plane_count; i++) {
        view->data[i] = pic->planes[i].pixels;
        view->linesize[i] = (int)pic->planes[i].stride;
    }
    output->recent[output->frames % REMEMBERED_FRAMES].time = pic->time;
    output->recent[output->frames++ % REMEMBERED_FRAMES].duration = pic->duration;
    const bool converts = view->format != encoder->pix_fmt;
    const bool ok =
        (!converts || (converted = convert_pixels(&output->scaler, view, encoder->pix_fmt)) ||
         fail_memory(error)) &&
        encode(output, converts ? converted : view, error);
    av_frame_free(&converted);
    av_frame_free(&view);
    return ok;
}

static bool finish(video_output *output, const encode_options *options, app_error *error) {
    return encode(output, NULL, error) && others_advance(&output->others, INFINITY, error) &&
           check_done(av_write_trailer(output->format), "finish the file", error) &&
           (!is_made_of_boxes(output->format) ||
            add_boxes(output->stream, options->spherical, options->xmp, error));
}

bool video_write_frame(void **state, const frame *pic, const encode_options *options, FILE *stream,
                       app_error *error) {
    const bool is_first = !*state;
    video_output *output = *state = is_first ? calloc(1, sizeof *output) : *state;
    if (!output)
        return fail_memory(error);
    output->stream = stream;
    libav_listen();
    const bool ok =
        pic ? (!is_first || start(output, pic, options, error)) && encode_frame(output, pic, error)
            : finish(output, options, error);
    if (output->fault)
        errno = output->fault;
    return ok;
}

void video_close_output(void *state) {
    video_output *output = state;
    others_close(&output->others);
    sws_freeContext(output->scaler);
    avcodec_free_context(&output->encoder);
    av_packet_free(&output->packet);
    AVIOContext *io = output->format ? output->format->pb : NULL;
    avformat_free_context(output->format);
    if (io)
        av_freep(&io->buffer);
    avio_context_free(&io);
    free(output);
}
