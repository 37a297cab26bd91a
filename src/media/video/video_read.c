/* Reading: a video's first frame is decoded as it is opened, since only that tells for certain
 * what its frames are like. */
#include <libavutil/avstring.h>
#include <libavutil/pixdesc.h>

#include "media/video/boxes.h"
#include "media/video/decoder.h"
#include "media/video/tags.h"
#include "media/video/video_write.h"
#include "pixels/rearrange.h"
#include "pixels/samples.h"
#include "pixels/ycbcr.h"

#if LIBAVUTIL_VERSION_INT >= AV_VERSION_INT(58, 7, 100)
#define IS_INTERLACED(frame) ((frame)->flags & AV_FRAME_FLAG_INTERLACED)
#define DURATION_OF(frame) ((frame)->duration)
#else
#define IS_INTERLACED(frame) ((frame)->interlaced_frame)
#define DURATION_OF(frame) ((frame)->pkt_duration)
#endif

typedef struct video_input {
    video_decoder decoder;
    AVFrame *waiting; /* the first frame, until it is read */
    int format;       /* of the decoded frames */
    bool is_rgb;      /* and they can be given as that */
    struct SwsContext *scaler;
    int64_t frames, last_time, last_duration;
    unsigned noted; /* a bit for each row of note_losses */
} video_input;

static void close_input(void *state) {
    video_input *input = state;
    sws_freeContext(input->scaler);
    av_frame_free(&input->waiting);
    decoder_close(&input->decoder);
    free(input);
}

static bool has_rgb(const AVPixFmtDescriptor *format) {
    return format->flags & (AV_PIX_FMT_FLAG_RGB | AV_PIX_FMT_FLAG_PAL);
}

/* The frames' own planes where the pipeline can use them, and otherwise 4:4:4. */
static plane_sampling choose_sampling(const AVFrame *first, int orientation) {
    const AVPixFmtDescriptor *format = av_pix_fmt_desc_get(first->format);
    const int depth = format->comp[0].depth;
    plane_sampling sampling = {.planes = format->nb_components < 3 && !has_rgb(format) ? 1 : 3,
                               .bits = depth <= 8    ? 8
                                       : depth <= 10 ? 10
                                                     : 12,
                               .step_x = 1 << format->log2_chroma_w,
                               .step_y = 1 << format->log2_chroma_h};
    if (sampling.step_x > 2 || sampling.step_y > sampling.step_x ||
        first->width % sampling.step_x || first->height % sampling.step_y ||
        (orientation_turns(orientation) && sampling.step_x != sampling.step_y))
        sampling.step_x = sampling.step_y = 1;
    read_siting(first->chroma_location, &sampling);
    return sampling;
}

static void describe_samples(video_input *input, media_header *header) {
    const AVFrame *first = input->waiting;
    const AVPixFmtDescriptor *format = av_pix_fmt_desc_get(first->format);
    input->format = first->format;
    input->is_rgb = has_rgb(format) && !transfer_is_hdr(header->colour.transfer);
    if (has_rgb(format)) { /* as convert_pixels makes planes of it */
        header->colour.matrix = MATRIX_BT709;
        header->colour.range = RANGE_LIMITED;
    }
    header->sampling = choose_sampling(first, header->orientation);
    header->channels =
        header->sampling.planes + (input->is_rgb && format->flags & AV_PIX_FMT_FLAG_ALPHA);
    header->depth = ycbcr_depth(header->sampling, &header->colour);
    if (IS_INTERLACED(first))
        header_set_interlaced(header);
}

/* MP4 lists its frames, among them any that an edit hides. Other containers must be read through.
 */
static bool count_frames(const demuxer *listed, bool by_reading, video_facts *video,
                         app_error *error) {
    if (listed->video->nb_frames > 0 || !by_reading) {
        for (int i = 0;
             listed->video->nb_frames > 0 && i < avformat_index_get_entries_count(listed->video);
             i++)
            video->frames +=
                !(avformat_index_get_entry(listed->video, i)->flags & AVINDEX_DISCARD_FRAME);
        return true;
    }
    demuxer again = {0};
    AVPacket *packet = av_packet_alloc();
    bool ended = false,
         ok = (packet || fail_memory(error)) && demuxer_open(&again, listed->file, true, error);
    while (ok && (ok = demuxer_read(&again, packet, &ended, error)) && !ended)
        video->frames +=
            packet->stream_index == again.video->index && !(packet->flags & AV_PKT_FLAG_DISCARD);
    av_packet_free(&packet);
    demuxer_close(&again);
    return ok;
}

static bool describe_video(const demuxer *input, const header_options *options, video_facts *video,
                           app_error *error) {
    const AVRational rate = av_guess_frame_rate(input->format, input->video, NULL),
                     tick = input->video->time_base;
    if (tick.num < 1 || tick.den < 1)
        return fail_damaged(error, "video", "it has no clock");
    video->tick = (rational){tick.num, tick.den};
    video->rate = rate.num > 0 && rate.den > 0 ? (rational){rate.num, rate.den} : (rational){0, 0};
    video->duration = input->video->duration > 0    ? (double)input->video->duration * av_q2d(tick)
                      : input->format->duration > 0 ? (double)input->format->duration / AV_TIME_BASE
                                                    : 0;
    for (unsigned i = 0; i < input->format->nb_streams; i++) {
        const AVStream *stream = input->format->streams[i];
        char words[64];
        describe_stream(stream, words, sizeof words);
        if (stream != input->video && !is_bookkeeping(input, stream))
            av_strlcatf(video->others, sizeof video->others, "%s%s", *video->others ? ", " : "",
                        words);
    }
    return count_frames(input, options->count_frames, video, error);
}

static bool read_header(input_file *file, const header_options *options, media_header *header,
                        app_error *error) {
    video_input *input = header->state = calloc(1, sizeof *input);
    if (!input)
        return fail_memory(error);
    header->extras.is_complete = true; /* the writer names the streams that it cannot keep */
    if (!input_spool(file, error))
        return false;
    const bool is_cut = container_is_cut_short(file);
    if (is_cut && !options->to_play)
        return fail_truncated(error);
    if (!decoder_open(&input->decoder, file, options, error))
        return is_cut && fail_truncated(error);
    if (!decoder_next(&input->decoder, &input->waiting, options->notices, error))
        return false;
    if (!input->waiting)
        return fail(error, ERROR_DAMAGED, "the video has no frames");
    if (!header_set_size(header, input->waiting->width, input->waiting->height, options, error) ||
        !read_video_tags(&input->decoder.demux, input->waiting, header, error))
        return false;
    describe_samples(input, header);
    return describe_video(&input->decoder.demux, options, &header->video, error);
}

static void note_losses(video_input *input, const AVFrame *decoded, bool as_planes,
                        notice_sink notices) {
    const AVPixFmtDescriptor *format = av_pix_fmt_desc_get(decoded->format);
    const struct {
        bool happens;
        const char *what;
    } losses[] = {
        {as_planes && format->flags & AV_PIX_FMT_FLAG_ALPHA &&
             !(format->flags & AV_PIX_FMT_FLAG_PAL),
         "transparency is"},
        {find_text(input->decoder.demux.video->metadata, "alpha_mode"), "separate alpha layer is"},
        {as_planes && format->comp[0].depth > 12, "bits beyond 12 are"},
        {av_frame_get_side_data(decoded, AV_FRAME_DATA_A53_CC), "closed captions are"},
        {av_frame_get_side_data(decoded, AV_FRAME_DATA_DYNAMIC_HDR_PLUS), "HDR10+ metadata is"},
        {find_side_data(input->decoder.demux.video, AV_PKT_DATA_DOVI_CONF, 0),
         "Dolby Vision metadata is"}};
    for (unsigned i = 0; i < sizeof losses / sizeof *losses; i++) {
        if (losses[i].happens && !(input->noted & 1u << i))
            notify(notices, "its %s lost", losses[i].what);
        input->noted |= losses[i].happens ? 1u << i : 0;
    }
}

/* Each frame comes after the last, even where a file gives no times, or the same one twice. */
static void set_time(video_input *input, const AVFrame *decoded, video_facts video, frame *pic) {
    const int64_t stated = decoded->best_effort_timestamp, limit = INT64_MAX / 4;
    const int64_t usual =
        video.rate.top ? av_rescale_q(1, av_inv_q(as_rational(video.rate)), as_rational(video.tick))
                       : 1;
    pic->time =
        stated > -limit && stated < limit ? stated : input->last_time + input->last_duration;
    if (input->frames++ > 0 && pic->time <= input->last_time)
        pic->time = input->last_time + 1;
    pic->duration =
        av_clip64(DURATION_OF(decoded) > 0 ? DURATION_OF(decoded) : usual, 1, INT32_MAX);
    input->last_time = pic->time;
    input->last_duration = pic->duration;
}

static void release_frame(void *memory) {
    av_frame_free(&(AVFrame *){memory});
}

/* Takes over `decoded`. */
static void wrap_planes(AVFrame *decoded, plane_sampling sampling, frame *pic) {
    *pic = (frame){.plane_count = sampling.planes,
                   .sampling = sampling,
                   .memory = decoded,
                   .release = release_frame};
    for (int i = 0; i < sampling.planes; i++)
        pic->planes[i] = (qx_image){.pixels = decoded->data[i],
                                    .stride = decoded->linesize[i],
                                    .width = decoded->width / (i ? sampling.step_x : 1),
                                    .height = decoded->height / (i ? sampling.step_y : 1),
                                    .channels = 1,
                                    .type = sampling.bits > 8 ? QX_SAMPLE_U16 : QX_SAMPLE_U8};
}

static bool give_rgb(video_input *input, const AVFrame *decoded, const media_header *header,
                     frame *pic, app_error *error) {
    static const enum AVPixelFormat formats[2][2] = {{AV_PIX_FMT_RGB24, AV_PIX_FMT_RGBA},
                                                     {AV_PIX_FMT_RGB48, AV_PIX_FMT_RGBA64}};
    const qx_image shape = {.width = header->width,
                            .height = header->height,
                            .channels = header->channels,
                            .type = depth_sample_type(header->depth)};
    AVFrame *rgb = convert_pixels(&input->scaler, decoded,
                                  formats[header->depth == DEPTH_16][header->channels == 4]);
    const bool ok = (rgb || fail_memory(error)) && frame_allocate(pic, shape, error);
    for (int y = 0; ok && y < shape.height; y++)
        memcpy(qx_pixel_at(pic->planes, 0, y), rgb->data[0] + (ptrdiff_t)y * rgb->linesize[0],
               (size_t)pic->planes->stride);
    av_frame_free(&rgb);
    return ok;
}

static bool give_planes(video_input *input, const AVFrame *decoded, const media_header *header,
                        frame *pic, app_error *error) {
    const enum AVPixelFormat wanted = pixel_format_of(header->sampling);
    AVFrame *planar = plain_pixel_format(decoded->format) == wanted
                          ? av_frame_clone(decoded)
                          : convert_pixels(&input->scaler, decoded, wanted);
    if (planar)
        wrap_planes(planar, header->sampling, pic);
    return planar || fail_memory(error);
}

static bool read_frame(input_file *file, const media_header *header, const decode_options *options,
                       frame *pic, app_error *error) {
    (void)file;
    video_input *input = header->state;
    frame_free(pic);
    AVFrame *decoded = input->waiting;
    input->waiting = NULL;
    if (!decoded && !decoder_next(&input->decoder, &decoded, options->notices, error))
        return false;
    if (!decoded)
        return true;
    const bool as_planes = options->planes || !input->is_rgb;
    bool ok = (decoded->width == header->width && decoded->height == header->height &&
               plain_pixel_format(decoded->format) == plain_pixel_format(input->format)) ||
              fail(error, ERROR_UNSUPPORTED,
                   "its size or sampling changes here; cut the video there first");
    ok = ok && (as_planes ? give_planes : give_rgb)(input, decoded, header, pic, error);
    if (ok) {
        set_time(input, decoded, header->video, pic);
        note_losses(input, decoded, as_planes, options->notices);
    }
    av_frame_free(&decoded);
    return ok;
}

const codec_module quincunx_codec_module = {QX_VERSION,
                                            {.read_header = read_header,
                                             .read_frame = read_frame,
                                             .close_input = close_input,
                                             .choose_siting = video_choose_siting,
                                             .write_frame = video_write_frame,
                                             .close_output = video_close_output}};
