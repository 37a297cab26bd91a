/* YUV4MPEG2: uncompressed planar video, with a line of text before the stream and each frame. */
#include <assert.h>
#include <stdlib.h>

#include "media/codec.h"
#include "pixels/samples.h"

#if __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "Y4M's 16-bit samples are little-endian, and are used here as they lie"
#endif

enum {
    LONGEST_LINE = 1024,
    FFMPEG_LONGEST_HEADER = 95 /* ffmpeg 5 refuses a longer one */
};

static const char magic[] = "YUV4MPEG2";

typedef struct y4m_sampling {
    const char *tag;
    plane_sampling sampling;
} y4m_sampling;

/* Only the 8-bit 4:2:0 tags say where chroma lies. In the others it is taken to be level with the
 * left luma sample, as H.264, HEVC and AV1 streams nearly always have it. */
static const y4m_sampling samplings[] = {
    {"420jpeg", {3, 8, 2, 2, 0, 0, false}},
    {"420", {3, 8, 2, 2, 0, 0, false}},
    {"420paldv", {3, 8, 2, 2, -0.25f, -0.25f, false}},
    {"420mpeg2", {3, 8, 2, 2, -0.25f, 0, false}},
    {"422", {3, 8, 2, 1, -0.25f, 0, false}},
    {"444", {3, 8, 1, 1, 0, 0, false}},
    {"420p10", {3, 10, 2, 2, -0.25f, 0, false}},
    {"422p10", {3, 10, 2, 1, -0.25f, 0, false}},
    {"444p10", {3, 10, 1, 1, 0, 0, false}},
    {"420p12", {3, 12, 2, 2, -0.25f, 0, false}},
    {"422p12", {3, 12, 2, 1, -0.25f, 0, false}},
    {"444p12", {3, 12, 1, 1, 0, 0, false}},
    {"mono", {1, 8, 1, 1, 0, 0, false}},
    {"mono10", {1, 10, 1, 1, 0, 0, false}},
    {"mono12", {1, 12, 1, 1, 0, 0, false}},
    {"411", {3, 8, 4, 1, -0.375f, 0, false}},
};

enum {
    SAMPLING_COUNT = sizeof samplings / sizeof *samplings
};

typedef struct y4m_input {
    uint64_t offset;
    int64_t frames;
} y4m_input;

#define fail_cut_short(error)                                                                      \
    fail(error, ERROR_DAMAGED, "the video is truncated; check the program that made it")

static bool take(input_file *file, y4m_input *input, void *bytes, size_t size) {
    const size_t count = input_take(file, input->offset, bytes, size);
    input->offset += count;
    return count == size;
}

/* Reads a line that starts with the word `first`, and drops its newline. */
static bool read_line(input_file *file, y4m_input *input, const char *first,
                      char line[LONGEST_LINE], app_error *error) {
    size_t size = 0;
    do {
        if (!take(file, input, &line[size], 1))
            return fail_cut_short(error);
    } while (line[size] != '\n' && ++size < LONGEST_LINE);
    const size_t length = strlen(first);
    if (size == LONGEST_LINE || size < length || memcmp(line, first, length) != 0 ||
        (size > length && line[length] != ' '))
        return fail(error, ERROR_DAMAGED, "not valid Y4M: a %s line should come here", first);
    line[size] = '\0';
    return true;
}

/* Reads digits up to `end`, and returns what follows that, or null. */
static const char *read_count(const char *text, char end, int *count) {
    const size_t digits = strspn(text, "0123456789");
    if (digits < 1 || digits > 9 || text[digits] != end)
        return NULL;
    *count = (int)strtol(text, NULL, 10);
    return text + digits + 1;
}

static bool read_rational(const char *text, rational *value) {
    text = read_count(text, ':', &value->top);
    return text && read_count(text, '\0', &value->bottom);
}

static bool read_sampling(const char *tag, media_header *header, app_error *error) {
    for (int i = 0; i < SAMPLING_COUNT; i++) {
        if (strcmp(tag, samplings[i].tag) == 0) {
            header->sampling = samplings[i].sampling;
            return true;
        }
    }
    return fail(error, ERROR_UNSUPPORTED,
                "Y4M colour format '%.32s' is not supported; give ffmpeg -pix_fmt yuv420p, yuv422p "
                "or yuv444p, or their 10-bit forms",
                tag);
}

static bool read_field(const char *field, media_header *header, app_error *error) {
    const char *value = field + 1;
    rational aspect;
    bool valid = true;
    switch (*field) {
    case 'W':
        valid = read_count(value, '\0', &header->width) != NULL;
        break;
    case 'H':
        valid = read_count(value, '\0', &header->height) != NULL;
        break;
    case 'F':
        valid = read_rational(value, &header->video.rate);
        break;
    case 'A':
        if (read_rational(value, &aspect))
            header_set_aspect(header, aspect);
        break;
    case 'C':
        return read_sampling(value, header, error);
    case 'I':
        if (*value != 'p' && *value != '?')
            header_set_interlaced(header);
        break;
    case 'X':
        if (strcmp(value, "COLORRANGE=FULL") == 0)
            header->colour.range = RANGE_FULL;
        else if (strcmp(value, "COLORRANGE=LIMITED") == 0)
            header->colour.range = RANGE_LIMITED;
        else if (strncmp(value, "Layout=", 7) == 0)
            tag_set_by_name(&header->tags, FAMILY_OURS, "Layout", value + 7);
        break;
    default:
        break;
    }
    return valid || fail(error, ERROR_DAMAGED, "not valid Y4M: the header has '%.32s'", field);
}

static void find_obstacle(media_header *header) {
    char *text = header->video.obstacle;
    if (header->sampling.step_x > 2)
        snprintf(text, sizeof header->video.obstacle,
                 "Y4M colour format '411' is not supported; give ffmpeg -pix_fmt yuv422p");
    else if (header->width % header->sampling.step_x || header->height % header->sampling.step_y)
        snprintf(text, sizeof header->video.obstacle,
                 "an odd size, %d x %d, has no seamless chroma; give ffmpeg -pix_fmt yuv444p",
                 header->width, header->height);
}

static uint64_t packed_size(int width, int height, plane_sampling sampling) {
    const uint64_t chroma = (uint64_t)((width + sampling.step_x - 1) / sampling.step_x) *
                            (uint64_t)((height + sampling.step_y - 1) / sampling.step_y);
    return ((uint64_t)width * (uint64_t)height + (sampling.planes == 3 ? 2 * chroma : 0)) *
           (sampling.bits > 8 ? 2 : 1);
}

static bool read_header(input_file *file, const header_options *options, media_header *header,
                        app_error *error) {
    y4m_input *input = header->state = calloc(1, sizeof *input);
    if (!input)
        return fail_memory(error);
    char line[LONGEST_LINE], *rest = NULL;
    header->sampling = samplings[0].sampling;
    header->orientation = 1;
    header->extras.is_complete = true;
    if (!read_line(file, input, magic, line, error))
        return false;
    strtok_r(line, " ", &rest);
    for (const char *field; (field = strtok_r(NULL, " ", &rest));)
        if (!read_field(field, header, error))
            return false;
    if (header->width < 1 || header->height < 1)
        return fail(error, ERROR_DAMAGED, "not valid Y4M: the header gives no size");
    if (!header_set_size(header, header->width, header->height, options, error))
        return false;
    header->channels = header->sampling.planes;
    header->depth = header->sampling.bits > 8 ? DEPTH_16 : DEPTH_8;
    find_obstacle(header);

    video_facts *video = &header->video;
    const bool has_rate = video->rate.top > 0 && video->rate.bottom > 0;
    video->tick = has_rate ? (rational){video->rate.bottom, video->rate.top} : (rational){1, 25};
    if (!input_is_pipe(file))
        video->frames = (int64_t)((input_size(file) - input->offset) /
                                  (sizeof "FRAME" +
                                   packed_size(header->width, header->height, header->sampling)));
    video->duration = has_rate ? (double)video->frames * video->tick.top / video->tick.bottom : 0;
    return true;
}

static bool read_frame(input_file *file, const media_header *header, const decode_options *options,
                       frame *pic, app_error *error) {
    (void)options;
    y4m_input *input = header->state;
    const uint64_t start = input->offset;
    char line[LONGEST_LINE];
    if (!read_line(file, input, "FRAME", line, error)) {
        frame_free(pic);
        return input->offset == start; /* the end */
    }
    if (!frame_allocate_planes(pic, header->width, header->height, header->sampling, error))
        return false;
    pic->time = input->frames++;
    pic->duration = 1;
    return take(file, input, pic->memory, pic->memory_size) || fail_cut_short(error);
}

static bool is_same_grid(plane_sampling a, plane_sampling b) {
    return a.planes == b.planes && a.bits == b.bits && a.step_x == b.step_x && a.step_y == b.step_y;
}

/* The row that says just this, or else the last that has its grid. */
static const y4m_sampling *nearest_row(plane_sampling wanted) {
    const y4m_sampling *nearest = NULL;
    for (const y4m_sampling *row = samplings; row < samplings + SAMPLING_COUNT; row++) {
        if (!is_same_grid(row->sampling, wanted))
            continue;
        nearest = row;
        if (row->sampling.shift_x == wanted.shift_x && row->sampling.shift_y == wanted.shift_y)
            break;
    }
    assert(nearest);
    return nearest;
}

static void choose_siting(const char *format, video_settings settings, plane_sampling *sampling) {
    (void)format, (void)settings;
    *sampling = nearest_row(*sampling)->sampling;
}

static bool write_header(const frame *pic, const encode_options *options, FILE *stream,
                         app_error *error) {
    static const char *const ranges[] = {[RANGE_UNSTATED] = "",
                                         [RANGE_LIMITED] = " XCOLORRANGE=LIMITED",
                                         [RANGE_FULL] = " XCOLORRANGE=FULL"};
    const tag_set *tags = &options->tags;
    const char *layout = has_tag(tags, TAG_PROJECTION_TYPE) ? "equirect" : tags->text[TAG_LAYOUT];
    char line[LONGEST_LINE];
    int length =
        snprintf(line, sizeof line, "%s W%d H%d F%d:%d Ip A1:1 C%s%s", magic, pic->planes->width,
                 pic->planes->height, options->video.rate.top, options->video.rate.bottom,
                 nearest_row(pic->sampling)->tag, ranges[pic->colour.range]);
    const int more = snprintf(line + length, sizeof line - (size_t)length, " XLayout=%s", layout);
    if (*layout && length + more <= FFMPEG_LONGEST_HEADER)
        length += more;
    line[length++] = '\n';
    const colour_description *colour = &pic->colour;
    if (colour->matrix || colour->transfer || colour->primaries_code)
        notify(options->notices,
               "Y4M cannot hold the input's colour tags; name them to the program "
               "that reads it, or write MP4 or Matroska");
    const picture_credits *credits = &options->credits;
    if (*credits->date || credits->has_location || credits->author || credits->copyright)
        notify(options->notices, "Y4M cannot hold the input's date, author, copyright or location");
    return write_bytes(stream, line, (size_t)length, error);
}

typedef struct y4m_output {
    int64_t first_time, frames;
    bool drifted;
} y4m_output;

static void check_pace(y4m_output *output, const frame *pic, const encode_options *options) {
    const rational tick = options->video.tick, rate = options->video.rate;
    const double due = (double)(pic->time - output->first_time) * tick.top / tick.bottom * rate.top;
    if (output->drifted || fabs(due - (double)output->frames++ * rate.bottom) <= rate.bottom / 2.0)
        return;
    output->drifted = rate.top > 0;
    if (output->drifted)
        notify(options->notices, "Y4M has one frame rate, and the input's varies, so its timing is "
                                 "lost; MP4 or Matroska keeps it");
}

static bool write_frame(void **state, const frame *pic, const encode_options *options, FILE *stream,
                        app_error *error) {
    if (!pic)
        return true;
    y4m_output *output = *state;
    if (!output) {
        if (!(output = *state = calloc(1, sizeof *output)))
            return fail_memory(error);
        output->first_time = pic->time;
        if (!write_header(pic, options, stream, error))
            return false;
    }
    check_pace(output, pic, options);
    bool ok = write_bytes(stream, "FRAME\n", sizeof "FRAME", error);
    for (const qx_image *plane = pic->planes; ok && plane < pic->planes + pic->plane_count;
         plane++) {
        const ptrdiff_t row = plane->width * qx_pixel_size(plane);
        const int run = qx_stride(plane) == row ? plane->height : 1;
        for (int y = 0; ok && y < plane->height; y += run)
            ok = write_bytes(stream, qx_pixel_at(plane, 0, y), (size_t)(row * run), error);
    }
    return ok && (fflush(stream) == 0 || fail(error, ERROR_WRITE, "cannot write"));
}

const media_codec y4m_codec = {.read_header = read_header,
                               .read_frame = read_frame,
                               .close_input = free,
                               .choose_siting = choose_siting,
                               .write_frame = write_frame,
                               .close_output = free};
