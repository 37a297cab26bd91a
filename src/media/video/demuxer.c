#include "media/video/demuxer.h"

static int read_bytes(void *context, uint8_t *bytes, int size) {
    demuxer *input = context;
    const size_t count = input_read(input->file, input->position, bytes, (size_t)size);
    input->position += count;
    return count > 0 ? (int)count : AVERROR_EOF;
}

static int64_t seek(void *context, int64_t offset, int whence) {
    demuxer *input = context;
    if (whence == AVSEEK_SIZE)
        return (int64_t)input_size(input->file);
    if (whence != SEEK_SET || offset < 0)
        return AVERROR(EINVAL);
    input->position = (uint64_t)offset;
    return offset;
}

/* A file must not lead to any other, on the disk or off it. */
static int refuse_other_files(AVFormatContext *format, AVIOContext **io, const char *address,
                              int flags, AVDictionary **options) {
    (void)format, (void)io, (void)address, (void)flags, (void)options;
    return AVERROR(EPERM);
}

static bool open_format(demuxer *input, app_error *error) {
    uint8_t *buffer = av_malloc(IO_BUFFER_SIZE);
    input->io = buffer
                    ? avio_alloc_context(buffer, IO_BUFFER_SIZE, 0, input, read_bytes, NULL, seek)
                    : NULL;
    if (!input->io)
        av_free(buffer);
    if (!input->io || !(input->format = avformat_alloc_context()))
        return fail_memory(error);
    input->format->pb = input->io;
    input->format->io_open = refuse_other_files;
    AVDictionary *options = NULL;
    int result = av_dict_parse_string(
        &options, "format_whitelist=mov,matroska,avi,ogg:export_xmp=1", "=", ":", 0);
    if (result >= 0)
        result = avformat_open_input(&input->format, "", NULL, &options);
    av_dict_free(&options);
    return check_read(result, error);
}

/* Matroska's demuxer steps over damage, and says so only in its log. The others complain there of
 * harmless things too, and report damage in their results. */
static void note_damage(demuxer *input) {
    input->skipped_damage |=
        libav_demuxer_complained() && strstr(input->format->iformat->name, "matroska");
}

static AVStream *find_picture(const AVFormatContext *format) {
    AVStream *best = NULL;
    int64_t most = -1;
    for (unsigned i = 0; i < format->nb_streams; i++) {
        AVStream *stream = format->streams[i];
        const int64_t pixels = (int64_t)stream->codecpar->width * stream->codecpar->height;
        if (stream->codecpar->codec_type == AVMEDIA_TYPE_VIDEO &&
            !(stream->disposition & AV_DISPOSITION_ATTACHED_PIC) && pixels > most) {
            best = stream;
            most = pixels;
        }
    }
    return best;
}

bool demuxer_open(demuxer *input, input_file *file, bool picture, app_error *error) {
    input->file = file;
    libav_listen();
    if (!open_format(input, error))
        return false;
    input->video = find_picture(input->format);
    if (!input->video)
        return fail(error, ERROR_FORMAT,
                    "it has no picture to convert or play; check that it is a video");
    for (unsigned i = 0; i < input->format->nb_streams; i++)
        if ((input->format->streams[i] == input->video) != picture)
            input->format->streams[i]->discard = AVDISCARD_ALL;
    return true;
}

bool demuxer_probe(demuxer *input, app_error *error) {
    libav_listen();
    const int result = avformat_find_stream_info(input->format, NULL);
    note_damage(input);
    return check_read(result, error);
}

bool demuxer_read(demuxer *input, AVPacket *packet, bool *ended, app_error *error) {
    av_packet_unref(packet);
    libav_listen();
    int result = av_read_frame(input->format, packet);
    note_damage(input);
    *ended = result == AVERROR_EOF;
    if (input->skipped_damage && (libav_demuxer_complained() || *ended))
        result = AVERROR_INVALIDDATA;
    else if (result >= 0 && packet->flags & AV_PKT_FLAG_CORRUPT)
        return fail_truncated(error);
    return result == AVERROR_EOF || check_read(result, error);
}

void demuxer_close(demuxer *input) {
    avformat_close_input(&input->format);
    if (input->io)
        av_freep(&input->io->buffer);
    avio_context_free(&input->io);
}

bool is_bookkeeping(const demuxer *input, const AVStream *stream) {
    const uint32_t tag = stream->codecpar->codec_tag;
    return stream->codecpar->codec_type == AVMEDIA_TYPE_DATA &&
           (tag == MKTAG('t', 'm', 'c', 'd') ||
            (tag == MKTAG('t', 'e', 'x', 't') && input->format->nb_chapters > 0));
}

void describe_stream(const AVStream *stream, char *text, size_t size) {
    const AVCodecParameters *kind = stream->codecpar;
    const char *what = stream->disposition & AV_DISPOSITION_ATTACHED_PIC ? "cover picture"
                       : kind->codec_type == AVMEDIA_TYPE_VIDEO          ? "second picture"
                       : kind->codec_type == AVMEDIA_TYPE_AUDIO          ? "sound"
                       : kind->codec_type == AVMEDIA_TYPE_SUBTITLE       ? "subtitles"
                       : kind->codec_type == AVMEDIA_TYPE_ATTACHMENT     ? "attachment"
                                                                         : "data";
    const bool by_tag = kind->codec_tag && (kind->codec_type == AVMEDIA_TYPE_DATA ||
                                            kind->codec_id == AV_CODEC_ID_NONE);
    snprintf(text, size, "%s (%s)", what,
             by_tag ? av_fourcc2str(kind->codec_tag) : avcodec_get_name(kind->codec_id));
}
