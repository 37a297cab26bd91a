#include <float.h>
#include <stdlib.h>

#include "media/byte_reader.h"
#include "media/radiance/radiance.h"
#include "metadata/credits.h"
#include "pixels/samples.h"

typedef struct radiance_input {
    bool is_xyz, has_bad_factor;
    double factors[3]; /* that the radiance was multiplied by */
    byte_reader reader;
} radiance_input;

/* The end of a longer line is dropped. */
static bool read_line(byte_reader *reader, char *line, size_t size, app_error *error) {
    size_t length = 0;
    for (int byte; (byte = bytes_next(reader)) != '\n';) {
        if (byte < 0)
            return fail_truncated(error);
        if (bytes_position(reader) > MAX_METADATA_SIZE)
            return fail_metadata_size(error);
        if (length + 1 < size && byte != '\r')
            line[length++] = (char)byte;
    }
    line[length] = '\0';
    return true;
}

static bool read_numbers(const char *text, double *numbers, int count) {
    for (int i = 0; i < count; i++) {
        char *end = NULL;
        numbers[i] = strtod(text, &end);
        if (end == text || !(fabs(numbers[i]) < FLT_MAX))
            return false;
        text = end;
    }
    return true;
}

/* Each program that scales the pixels adds a line, so the factors multiply. */
static void read_factors(radiance_input *input, const char *value, int count) {
    double numbers[3];
    bool sound = read_numbers(value, numbers, count);
    for (int c = 0; sound && c < 3; c++)
        sound = fabs(log10(input->factors[c] * numbers[c % count])) < 30;
    for (int c = 0; sound && c < 3; c++)
        input->factors[c] *= numbers[c % count];
    input->has_bad_factor |= !sound;
}

static void read_pixel_variable(radiance_input *input, media_header *header, const char *name,
                                const char *value) {
    double numbers[8];
    if (strcmp(name, "PRIMARIES") == 0 && read_numbers(value, numbers, 8)) {
        for (int i = 0; i < 8; i++)
            header->colour.primaries[i] = (float)numbers[i];
    } else if (strcmp(name, "FORMAT") == 0) {
        input->is_xyz = strstr(value, "xyze") != NULL;
    } else if (strcmp(name, "EXPOSURE") == 0 || strcmp(name, "COLORCORR") == 0) {
        read_factors(input, value, *name == 'E' ? 1 : 3);
    } else if (strcmp(name, "PIXASPECT") == 0 && read_numbers(value, numbers, 1)) {
        header_set_aspect(header, (rational){10000, (int)fmin(fabs(numbers[0]) * 10000, 1e9)});
    } else if (strspn(name, "ABCDEFGHIJKLMNOPQRSTUVWXYZ_") == strlen(name) &&
               strcmp(name, "SOFTWARE") != 0 && strcmp(name, "GAMMA") != 0) {
        extras_add(&header->extras, EXTRA_METADATA, "variable %s", name);
    }
}

static bool read_variable(radiance_input *input, media_header *header, char *name,
                          app_error *error) {
    char *value = strchr(name, '=');
    if (!value)
        return true;
    *value++ = '\0';
    value += strspn(value, " \t");
    picture_credits *credits = &header->credits;
    double numbers[2];
    if (strcmp(name, "AUTHOR") == 0)
        return credits_set_text(&credits->author, value, strlen(value), error);
    if (strcmp(name, "OWNER") == 0)
        return credits_set_text(&credits->copyright, value, strlen(value), error);
    if (strcmp(name, "CAPDATE") == 0)
        credits_set_date(credits, value);
    else if (strcmp(name, "LATLONG") == 0 && read_numbers(value, numbers, 2))
        credits_set_location(credits, numbers[0], numbers[1]);
    else if (strcmp(name, "ALTITUDE") == 0 && read_numbers(value, numbers, 1))
        credits_set_altitude(credits, numbers[0]);
    else if (!tag_set_by_name(&header->tags, FAMILY_EITHER, name, value))
        read_pixel_variable(input, header, name, value);
    return true;
}

/* "-Y 512 +X 1024": the direction and count of the rows, and then of the pixels in a row. */
static bool read_resolution(const char *line, const header_options *options, media_header *header,
                            app_error *error) {
    static const char *const orientations[] = {"-Y+X", "-Y-X", "+Y-X", "+Y+X",
                                               "+X-Y", "-X-Y", "-X+Y", "+X+Y"};
    char axes[5] = "";
    int64_t counts[2] = {0};
    for (size_t i = 0; i < 2; i++) {
        line += strspn(line, " \t");
        if (!line[0] || !line[1])
            break;
        memcpy(axes + 2 * i, line, 2);
        char *end = NULL;
        counts[i] = strtoll(line + 2, &end, 10);
        line = end;
    }
    for (int i = 0; i < 8; i++) {
        header->orientation = i + 1;
        if (strcmp(axes, orientations[i]) == 0)
            return header_set_size(header, counts[1], counts[0], options, error);
    }
    return fail_damaged(error, "Radiance HDR", "no size after the header");
}

static bool parse_header(radiance_input *input, const header_options *options, media_header *header,
                         app_error *error) {
    header->channels = 3;
    header->depth = DEPTH_FLOAT;
    header->extras.is_complete = true;
    input->factors[0] = input->factors[1] = input->factors[2] = 1;
    char line[RADIANCE_MAX_LINE];
    while (read_line(&input->reader, line, sizeof line, error)) {
        if (!*line)
            return read_line(&input->reader, line, sizeof line, error) &&
                   read_resolution(line, options, header, error);
        if (!read_variable(input, header, line, error))
            break;
    }
    return false;
}

static bool read_header(input_file *file, const header_options *options, media_header *header,
                        app_error *error) {
    radiance_input input = {.reader.file = file};
    const bool ok = parse_header(&input, options, header, error);
    if (ok && input.has_bad_factor)
        notify(options->notices, "its EXPOSURE or COLORCORR is no positive number, and is ignored");
    if (input.is_xyz)
        memset(header->colour.primaries, 0, sizeof header->colour.primaries);
    return ok;
}

/* A row is read into `parts`: all its reds, then its greens, blues and exponents. */
static bool read_packed_row(byte_reader *reader, uint8_t *parts, size_t width, app_error *error) {
    for (uint8_t *part = parts; part < parts + 4 * width; part += width) {
        for (size_t x = 0; x < width;) {
            const int code = bytes_next(reader), value = code > 128 ? bytes_next(reader) : 0;
            if (code < 0 || value < 0)
                return fail_truncated(error);
            const size_t count = (size_t)(code > 128 ? code - 128 : code);
            if (count == 0 || count > width - x)
                return fail_damaged(error, "Radiance HDR", "a run does not fit its row");
            if (code > 128)
                memset(part + x, value, count);
            else if (bytes_read(reader, part + x, count) != count)
                return fail_truncated(error);
            x += count;
        }
    }
    return true;
}

/* Whole pixels, where (1, 1, 1, n) repeats the last one; several in a row make a longer count. */
static bool read_plain_row(byte_reader *reader, uint8_t pixel[4], uint8_t *parts, size_t width,
                           app_error *error) {
    int shift = 0;
    for (size_t x = 0;;) {
        const bool repeats = pixel[0] == 1 && pixel[1] == 1 && pixel[2] == 1;
        const size_t count = repeats ? (size_t)pixel[3] << shift : 1;
        if (count > width - x || (repeats && (x == 0 || shift > 16)))
            return fail_damaged(error, "Radiance HDR", "a run does not fit its row");
        for (size_t i = 0; i < 4; i++)
            memset(parts + i * width + x, repeats ? parts[i * width + x - 1] : pixel[i], count);
        shift = repeats ? shift + 8 : 0;
        x += count;
        if (x == width)
            return true;
        if (bytes_read(reader, pixel, 4) != 4)
            return fail_truncated(error);
    }
}

static bool read_row(byte_reader *reader, uint8_t *parts, int width, app_error *error) {
    uint8_t start[4];
    if (bytes_read(reader, start, 4) != 4)
        return fail_truncated(error);
    if (!radiance_packs_rows(width) || start[0] != 2 || start[1] != 2 || start[2] >= 128)
        return read_plain_row(reader, start, parts, (size_t)width, error);
    if (big_endian_16(start + 2) != (uint32_t)width)
        return fail_damaged(error, "Radiance HDR", "a row has the wrong length");
    return read_packed_row(reader, parts, (size_t)width, error);
}

/* From the stored values to radiance. XYZ is in lumens, of which Radiance counts 179 to a watt, and
 * its white is that of equal energy. Returns false if they are the same. */
static bool find_correction(const radiance_input *input, float matrix[9]) {
    static const float xyz[8] = {1, 0, 0, 1, 0, 0, 1.0f / 3, 1.0f / 3};
    memcpy(matrix, (float[9]){1, 0, 0, 0, 1, 0, 0, 0, 1}, 9 * sizeof *matrix);
    if (input->is_xyz)
        primaries_matrix(xyz, srgb_primaries, matrix);
    for (int i = 0; i < 9; i++)
        matrix[i] = (float)(matrix[i] / input->factors[i % 3] / (input->is_xyz ? 179 : 1));
    return input->is_xyz || matrix[0] != 1 || matrix[4] != 1 || matrix[8] != 1;
}

static bool read_pixels(radiance_input *input, const decode_options *options, const frame *pic,
                        app_error *error) {
    const qx_image *image = pic->planes;
    float scales[256] = {0}, matrix[9];
    const bool corrects = find_correction(input, matrix);
    for (int exponent = 1; exponent < 256; exponent++)
        scales[exponent] = ldexpf(1, exponent - 136);
    const size_t width = (size_t)image->width;
    uint8_t *parts = calloc(width, 4);
    bool ok = parts || fail_memory(error);
    for (int y = 0; ok && y < image->height; y++) {
        ok = read_row(&input->reader, parts, image->width, error);
        float *pixel = (float *)qx_pixel_at(image, 0, y);
        for (size_t x = 0; x < width; x++, pixel += 3) {
            for (size_t i = 0; i < 3; i++)
                pixel[i] = (float)parts[i * width + x] * scales[parts[3 * width + x]];
            if (corrects)
                apply_matrix(matrix, pixel);
        }
        if (ok && y % 32 == 31)
            rows_are_decoded(options, pic, y + 1);
    }
    free(parts);
    return ok;
}

static bool decode(input_file *file, const media_header *header, const decode_options *options,
                   const frame *pic, app_error *error) {
    radiance_input input = {.reader.file = file};
    media_header now = {0};
    const bool ok = parse_header(&input, &(header_options){.max_pixels = INT64_MAX}, &now, error) &&
                    header_check_same(header, &now, error) &&
                    read_pixels(&input, options, pic, error);
    header_free(&now);
    return ok;
}

const media_codec radiance_codec = {
    .read_header = read_header, .decode = decode, .encode = radiance_encode};
