#include "media/video/encoder.h"

#include <libavutil/avstring.h>
#include <libavutil/opt.h>
#include <libavutil/pixdesc.h>
#include <stdlib.h>

#include "media/video/tags.h"

enum {
    PRESET_COUNT = 10,
    PARAMETERS_SIZE = 512
};

typedef struct video_codec_row {
    video_encoder flag; /* ENCODER_AUTO for one that is only kept from an input */
    enum AVCodecID id;
    const char *containers;  /* the names of formats */
    const char *encoders[2]; /* the better one first */
    int crf, highest_crf;    /* 0 if it has no such setting */
} video_codec_row;

/* A container's first row is its default. */
static const video_codec_row codecs[] = {
    {ENCODER_H264, AV_CODEC_ID_H264, "MP4 QuickTime Matroska", {"libx264"}, 18, 51},
    {ENCODER_HEVC, AV_CODEC_ID_HEVC, "MP4 QuickTime Matroska", {"libx265"}, 20, 51},
    {ENCODER_VP9, AV_CODEC_ID_VP9, "MP4 Matroska WebM", {"libvpx-vp9"}, 24, 63},
    {ENCODER_AV1, AV_CODEC_ID_AV1, "MP4 Matroska WebM", {"libsvtav1", "libaom-av1"}, 24, 63},
    {ENCODER_AUTO, AV_CODEC_ID_PRORES, "QuickTime Matroska", {"prores_ks"}, 0, 0},
    {ENCODER_AUTO, AV_CODEC_ID_FFV1, "Matroska", {"ffv1"}, 0, 0},
};

static const char *const presets[PRESET_COUNT] = {"ultrafast", "superfast", "veryfast", "faster",
                                                  "fast",      "medium",    "slow",     "slower",
                                                  "veryslow",  "placebo"};

/* The encoders whose pace is a number have one for each of x264's names. */
static const struct {
    const char *encoder, *option;
    int paces[PRESET_COUNT];
} numbered[] = {
    {"libvpx-vp9", "cpu-used", {8, 7, 6, 5, 4, 3, 2, 1, 0, 0}},
    {"libsvtav1", "preset", {12, 12, 11, 10, 9, 8, 6, 4, 2, 0}},
    {"libaom-av1", "cpu-used", {8, 8, 8, 8, 7, 6, 4, 3, 1, 0}},
};

static const video_codec_row *choose_codec(enum AVCodecID input, const encode_options *options,
                                           app_error *error) {
    const video_settings *settings = &options->settings;
    const video_codec_row *usual = NULL;
    for (const video_codec_row *row = codecs; row < codecs + FF_ARRAY_ELEMS(codecs); row++) {
        const bool held = strstr(row->containers, options->format);
        if (settings->encoder && settings->encoder == row->flag && !held) {
            error_set(error, ERROR_USAGE,
                      "%s cannot hold --codec %s; choose another, or write .mkv", options->format,
                      avcodec_get_name(row->id));
            return NULL;
        }
        if (settings->encoder ? settings->encoder == row->flag
                              : held && row->id == input &&
                                    (row->crf || !(settings->has_crf || settings->preset)))
            return row;
        usual = !usual && held ? row : usual;
    }
    if (usual && input != AV_CODEC_ID_NONE)
        notify(options->notices, "the picture is encoded as %s, where it was %s; see --codec",
               avcodec_get_name(usual->id), avcodec_get_name(input));
    return usual;
}

static bool set_preset(AVCodecContext *encoder, const char *preset, app_error *error) {
    int index = 0;
    while (index < PRESET_COUNT && strcmp(preset, presets[index]) != 0)
        index++;
    for (size_t i = 0; i < FF_ARRAY_ELEMS(numbered); i++) {
        if (strcmp(encoder->codec->name, numbered[i].encoder) != 0)
            continue;
        const bool is_number =
            strspn(preset, "0123456789") == strlen(preset) && strlen(preset) <= 2;
        if (index == PRESET_COUNT && !is_number)
            break;
        const long pace = is_number ? FFMIN(strtol(preset, NULL, 10), numbered[i].paces[0])
                                    : numbered[i].paces[index];
        return check_done(av_opt_set_int(encoder->priv_data, numbered[i].option, pace, 0),
                          "set the preset", error);
    }
    if (index == PRESET_COUNT)
        return fail(
            error, ERROR_USAGE,
            "--preset takes ultrafast, superfast, veryfast, faster, fast, medium, slow, slower or "
            "veryslow, or for vp9 and av1 a number, not '%s'",
            preset);
    return check_done(av_opt_set(encoder->priv_data, "preset", preset, 0), "set the preset", error);
}

/* x264 and x265 count in steps of 1 / 50000 and 1 / 10000, and SVT-AV1 in plain numbers. */
static void add_hdr_levels(const hdr_levels *levels, const char *display_key,
                           const char *content_key, bool in_steps, char *text) {
    const double *xy = levels->display_primaries, a = in_steps ? 50000 : 1,
                 b = in_steps ? 10000 : 1;
    const int digits = in_steps ? 0 : 5;
    if (xy[7] > 0 && levels->display_white > 0) {
        av_strlcatf(text, PARAMETERS_SIZE, ":%s=", display_key);
        static const char *const names[4] = {"G", "B", "R", "WP"};
        static const int places[4] = {2, 4, 0, 6};
        for (int i = 0; i < 4; i++)
            av_strlcatf(text, PARAMETERS_SIZE, "%s(%.*f,%.*f)", names[i], digits, a * xy[places[i]],
                        digits, a * xy[places[i] + 1]);
        av_strlcatf(text, PARAMETERS_SIZE, "L(%.*f,%.*f)", digits, b * levels->display_white,
                    digits, b * levels->display_black);
    }
    if (levels->brightest_pixel || levels->brightest_frame)
        av_strlcatf(text, PARAMETERS_SIZE, ":%s=%d,%d", content_key, levels->brightest_pixel,
                    levels->brightest_frame);
}

/* What libavcodec does not pass on by itself. */
static int set_own_parameters(AVCodecContext *encoder, const hdr_levels *levels, int threads) {
    const char *name = encoder->codec->name, *option = NULL;
    char text[PARAMETERS_SIZE] = "";
    if (strcmp(name, "libx264") == 0) {
        option = "x264-params";
        add_hdr_levels(levels, "mastering-display", "cll", true, text);
    } else if (strcmp(name, "libx265") == 0) {
        option = "x265-params";
        snprintf(text, sizeof text, threads ? ":log-level=none:pools=%d" : ":log-level=none",
                 threads);
        add_hdr_levels(levels, "master-display", "max-cll", true, text);
    } else if (strcmp(name, "libsvtav1") == 0) {
        option = "svtav1-params";
        snprintf(text, sizeof text, ":lp=%d", threads);
        add_hdr_levels(levels, "mastering-display", "content-light", false, text);
    } else {
        av_opt_set(encoder->priv_data, "row-mt", "1", 0); /* for those that have it */
    }
    if (encoder->codec_id != AV_CODEC_ID_AV1 && encoder->chroma_sample_location > AVCHROMA_LOC_LEFT)
        av_strlcatf(text, sizeof text, ":chromaloc=%d",
                    encoder->chroma_sample_location - AVCHROMA_LOC_LEFT);
    return option && *text ? av_opt_set(encoder->priv_data, option, text + 1, 0) : 0;
}

static bool configure(AVCodecContext *encoder, const video_codec_row *row, const frame *pic,
                      const encode_options *options, app_error *error) {
    const video_settings *settings = &options->settings;
    encoder->width = pic->planes->width;
    encoder->height = pic->planes->height;
    encoder->sample_aspect_ratio = (AVRational){1, 1};
    encoder->time_base = as_rational(options->video.tick);
    encoder->framerate = options->video.rate.top > 0 && options->video.rate.bottom > 0
                             ? as_rational(options->video.rate)
                             : (AVRational){25, 1};
    encoder->thread_count = FFMIN(options->threads, 16);
    encoder->field_order = AV_FIELD_PROGRESSIVE;
    tag_encoder(pic, encoder);
    if (!row->crf)
        return true;
    encoder->bit_rate = 0; /* or libvpx and libaom would hold to one */
    if (settings->crf > row->highest_crf)
        return fail(error, ERROR_USAGE, "--crf for %s is from 0 to %d", avcodec_get_name(row->id),
                    row->highest_crf);
    /* To SVT-AV1, 0 means that none is given. */
    const double least = strcmp(encoder->codec->name, "libsvtav1") == 0;
    const double crf = settings->has_crf ? fmax(settings->crf, least) : row->crf;
    return check_done(av_opt_set_double(encoder->priv_data, "crf", crf, 0), "set the CRF", error) &&
           set_preset(encoder, settings->preset ? settings->preset : "medium", error) &&
           check_done(set_own_parameters(encoder, &pic->colour.hdr, options->threads),
                      "set up the encoder", error);
}

/* One that takes the frames as they are, if there is any. SVT-AV1 takes few kinds, and no small
 * ones. */
static const AVCodec *choose_encoder(const video_codec_row *row, const frame *pic,
                                     enum AVPixelFormat *format) {
    const enum AVPixelFormat own = pixel_format_of(pic->sampling);
    const bool is_small = pic->planes->width < 64 || pic->planes->height < 64;
    const AVCodec *chosen = NULL;
    for (int i = 0; i < 2 && row->encoders[i] && !(chosen && *format == own && !is_small); i++) {
        const AVCodec *codec = avcodec_find_encoder_by_name(row->encoders[i]);
        if (codec) {
            chosen = codec;
            *format = avcodec_find_best_pix_fmt_of_list(codec->pix_fmts, own, 0, NULL);
        }
    }
    return chosen;
}

/* SVT-AV1 has no other switch for its banner. This runs as the module is loaded. */
__attribute__((constructor)) static void silence_svt(void) {
    setenv("SVT_LOG", "0", 0);
}

AVCodecContext *open_encoder(const frame *pic, enum AVCodecID input, const encode_options *options,
                             const AVFormatContext *output, app_error *error) {
    const video_codec_row *row = choose_codec(input, options, error);
    if (!row)
        return NULL;
    enum AVPixelFormat format = AV_PIX_FMT_NONE;
    const AVCodec *codec = choose_encoder(row, pic, &format);
    AVCodecContext *encoder = codec ? avcodec_alloc_context3(codec) : NULL;
    if (!encoder) {
        (void)(codec ? fail_memory(error)
                     : fail(error, ERROR_UNSUPPORTED,
                            "this libavcodec was built without %s; choose another --codec",
                            row->encoders[0]));
        return NULL;
    }
    encoder->pix_fmt = format;
    if (output->oformat->flags & AVFMT_GLOBALHEADER)
        encoder->flags |= AV_CODEC_FLAG_GLOBAL_HEADER;
    if (!configure(encoder, row, pic, options, error) ||
        !check_done(avcodec_open2(encoder, codec, NULL), "start the encoder", error))
        avcodec_free_context(&encoder);
    else if (format != pixel_format_of(pic->sampling))
        notify(options->notices, "%s does not take %s, so the picture is stored as %s", codec->name,
               av_get_pix_fmt_name(pixel_format_of(pic->sampling)), av_get_pix_fmt_name(format));
    return encoder;
}
