#include "convert/y4m.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "platform/paths.h"
#include "resample/pixels.h"

#if __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "Y4M's 16-bit samples are little-endian, and are used here as they lie"
#endif

enum {
    LONGEST_LINE = 1024,
    FFMPEG_LONGEST_HEADER = 95 /* ffmpeg 5 refuses a longer one */
};

static const char magic[] = "YUV4MPEG2";

/* The tags above 8 bits cannot say where chroma lies. It is taken to be level with the left luma
 * sample, as H.264, HEVC and AV1 streams nearly always have it. */
static const y4m_sampling samplings[] = {
    {"420jpeg", 3, 8, 2, 2, 0, 0},       {"420", 3, 8, 2, 2, 0, 0},
    {"420mpeg2", 3, 8, 2, 2, -0.25f, 0}, {"420paldv", 3, 8, 2, 2, -0.25f, -0.25f},
    {"422", 3, 8, 2, 1, -0.25f, 0},      {"444", 3, 8, 1, 1, 0, 0},
    {"420p10", 3, 10, 2, 2, -0.25f, 0},  {"422p10", 3, 10, 2, 1, -0.25f, 0},
    {"444p10", 3, 10, 1, 1, 0, 0},       {"420p12", 3, 12, 2, 2, -0.25f, 0},
    {"422p12", 3, 12, 2, 1, -0.25f, 0},  {"444p12", 3, 12, 1, 1, 0, 0},
    {"mono", 1, 8, 1, 1, 0, 0},          {"mono10", 1, 10, 1, 1, 0, 0},
    {"mono12", 1, 12, 1, 1, 0, 0},
};

bool y4m_starts(FILE *stream) {
    if (stream_size(stream) == 0) /* only one byte can be put back; no picture starts with it */
        return ungetc(getc(stream), stream) == magic[0];
    char start[sizeof magic] = "";
    const off_t position = ftello(stream);
    const bool read = fread(start, sizeof magic - 1, 1, stream) == 1;
    return fseeko(stream, position, SEEK_SET) == 0 && read && strcmp(start, magic) == 0;
}

static bool fail_to_read(FILE *stream, app_error *error) {
    if (ferror(stream))
        return fail(error, ERROR_READ, "cannot read: %s", strerror(errno));
    return fail(error, ERROR_DAMAGED, "the video is truncated; check the program that made it");
}

/* Reads a line that starts with the word `first`, and drops its newline. */
static bool read_line(FILE *stream, const char *first, char line[LONGEST_LINE], app_error *error) {
    if (!fgets(line, LONGEST_LINE, stream))
        return fail_to_read(stream, error);
    char *end = strchr(line, '\n');
    if (!end && feof(stream))
        return fail_to_read(stream, error);
    const size_t length = strlen(first);
    if (!end || strncmp(line, first, length) != 0 || !strchr(" \n", line[length]))
        return fail(error, ERROR_DAMAGED, "not valid Y4M: a %s line should come here", first);
    *end = '\0';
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

static bool read_sampling(const char *tag, y4m_header *header, app_error *error) {
    for (size_t i = 0; i < sizeof samplings / sizeof *samplings; i++) {
        if (strcmp(tag, samplings[i].tag) == 0) {
            header->sampling = &samplings[i];
            return true;
        }
    }
    return fail(error, ERROR_UNSUPPORTED,
                "Y4M colour format '%.32s' is not supported; give ffmpeg -pix_fmt yuv420p, yuv422p "
                "or yuv444p, or their 10-bit forms",
                tag);
}

static bool read_field(const char *field, y4m_header *header, app_error *error) {
    const char *value = field + 1;
    bool valid = true;
    switch (*field) {
    case 'W':
        valid = read_count(value, '\0', &header->width) != NULL;
        break;
    case 'H':
        valid = read_count(value, '\0', &header->height) != NULL;
        break;
    case 'F':
        value = read_count(value, ':', &header->rate[0]);
        valid = value && read_count(value, '\0', &header->rate[1]);
        break;
    case 'C':
        return read_sampling(value, header, error);
    case 'I':
        return *value == 'p' || *value == '?' ||
               fail(error, ERROR_UNSUPPORTED,
                    "the video is interlaced; deinterlace it first, with ffmpeg's -vf yadif");
    case 'X':
        if (strcmp(value, "COLORRANGE=FULL") == 0)
            header->range = Y4M_RANGE_FULL;
        else if (strcmp(value, "COLORRANGE=LIMITED") == 0)
            header->range = Y4M_RANGE_LIMITED;
        else if (strncmp(value, "Layout=", 7) == 0)
            valid = header->has_layout = qx_layout_from_name(value + 7, &header->layout);
        break;
    default:
        break;
    }
    return valid || fail(error, ERROR_DAMAGED, "not valid Y4M: the header has '%.32s'", field);
}

bool y4m_read_header(FILE *stream, y4m_header *header, app_error *error) {
    char line[LONGEST_LINE], *rest = NULL;
    *header = (y4m_header){.sampling = &samplings[0]};
    if (!read_line(stream, magic, line, error))
        return false;
    strtok_r(line, " ", &rest);
    for (const char *field; (field = strtok_r(NULL, " ", &rest));)
        if (!read_field(field, header, error))
            return false;
    if (header->width < 1 || header->height < 1)
        return fail(error, ERROR_DAMAGED, "not valid Y4M: the header gives no size");
    if (header->width % header->sampling->step_x || header->height % header->sampling->step_y)
        return fail(error, ERROR_UNSUPPORTED,
                    "an odd size, %d x %d, has no seamless chroma; give ffmpeg -pix_fmt yuv444p",
                    header->width, header->height);
    return true;
}

static bool check_written(bool written, app_error *error) {
    return written || fail(error, ERROR_WRITE, "cannot write: %s", strerror(errno));
}

bool y4m_write_header(FILE *stream, const y4m_header *header, app_error *error) {
    static const char *const ranges[] = {"", " XCOLORRANGE=LIMITED", " XCOLORRANGE=FULL"};
    char line[LONGEST_LINE];
    const int length = snprintf(line, sizeof line, "%s W%d H%d F%d:%d Ip A1:1 C%s%s", magic,
                                header->width, header->height, header->rate[0], header->rate[1],
                                header->sampling->tag, ranges[header->range]);
    if (header->has_layout &&
        snprintf(line + length, sizeof line - (size_t)length, " XLayout=%s",
                 qx_layout_info(header->layout)->name) > FFMPEG_LONGEST_HEADER - length)
        line[length] = '\0';
    return check_written(fprintf(stream, "%s\n", line) > 0, error);
}

static qx_image plane_shape(const y4m_header *header, int index) {
    const y4m_sampling *sampling = header->sampling;
    return (qx_image){.width = header->width / (index ? sampling->step_x : 1),
                      .height = header->height / (index ? sampling->step_y : 1),
                      .channels = 1,
                      .type = sampling->bits > 8 ? QX_SAMPLE_U16 : QX_SAMPLE_U8};
}

static size_t size_of_planes(const y4m_header *header, int count) {
    size_t size = 0;
    for (int index = 0; index < count; index++) {
        const qx_image plane = plane_shape(header, index);
        size += (size_t)qx_stride(&plane) * (size_t)plane.height;
    }
    return size;
}

size_t y4m_frame_size(const y4m_header *header) {
    return size_of_planes(header, header->sampling->plane_count);
}

qx_image y4m_plane(const y4m_header *header, uint8_t *frame, int index) {
    qx_image plane = plane_shape(header, index);
    plane.pixels = frame + size_of_planes(header, index);
    return plane;
}

bool y4m_read_frame(FILE *stream, const y4m_header *header, uint8_t *frame, bool *ended,
                    app_error *error) {
    char line[LONGEST_LINE];
    *ended = ungetc(getc(stream), stream) == EOF && !ferror(stream);
    return *ended ||
           (read_line(stream, "FRAME", line, error) &&
            (fread(frame, y4m_frame_size(header), 1, stream) == 1 || fail_to_read(stream, error)));
}

bool y4m_write_frame(FILE *stream, const y4m_header *header, const uint8_t *frame,
                     app_error *error) {
    return check_written(fputs("FRAME\n", stream) >= 0 &&
                             fwrite(frame, y4m_frame_size(header), 1, stream) == 1 &&
                             fflush(stream) == 0,
                         error);
}
