/* BMP and TGA, through stb_image. */
#include <stdlib.h>

#include "media/byte_reader.h"
#include "media/codec.h"
#include "pixels/samples.h"

#include <stb_image.h>

/* stb_image takes the end of a file for zeros, so the callbacks watch for it. */
typedef struct stb_input {
    bool ran_out;
    const char *first_buffer; /* stb_image's own, which it fills ahead of need */
    byte_reader reader;
} stb_input;

static int read_bytes(void *context, char *bytes, int size) {
    stb_input *input = context;
    if (!input->first_buffer)
        input->first_buffer = bytes;
    const int count = (int)bytes_read(&input->reader, bytes, (size_t)size);
    input->ran_out |= bytes == input->first_buffer ? count == 0 : count < size;
    return count;
}

static void skip_bytes(void *context, int count) {
    byte_reader *reader = &((stb_input *)context)->reader;
    bytes_seek(reader, bytes_position(reader) + (uint64_t)count);
}

static int is_at_end(void *context) {
    return ((const stb_input *)context)->ran_out;
}

static const stbi_io_callbacks callbacks = {read_bytes, skip_bytes, is_at_end};

static bool report(const stb_input *input, app_error *error) {
    const char *cause = stbi_failure_reason() ? stbi_failure_reason() : "unknown";
    if (input->ran_out)
        return fail_truncated(error);
    if (strcmp(cause, "outofmem") == 0)
        return fail_memory(error);
    return fail(error, ERROR_DAMAGED,
                "a damaged or unusual BMP or TGA file (%s); save it as PNG or TIFF", cause);
}

/* The least that the file can hold. Without this check, a few bytes could claim gigabytes, which
 * stb_image would fill with zeros before it returned. */
static uint64_t least_size(const uint8_t *start, const media_header *header) {
    const uint64_t width = (uint64_t)header->width, height = (uint64_t)header->height;
    if (*start != 'B' || start[1] != 'M')
        return 18 + (start[2] & 8 ? width * height / 64 : width * height * ((start[16] + 1) / 8));
    const uint32_t bits = little_endian_16(start + (start[14] == 12 ? 24 : 28));
    return little_endian_32(start + 10) + (width * bits + 31) / 32 * 4 * height;
}

static bool read_header(input_file *file, const header_options *options, media_header *header,
                        app_error *error) {
    stb_input input = {.reader.file = file};
    uint8_t start[34] = {0};
    input_read(file, 0, start, sizeof start);
    const bool is_tga = *start != 'B' || start[1] != 'M';
    const uint32_t compression = is_tga || start[14] == 12 ? 0 : little_endian_32(start + 30);
    if (compression != 0 && compression != 3) /* 3 only says where each colour's bits are */
        return fail(error, ERROR_UNSUPPORTED, "a compressed BMP; save it uncompressed, or as PNG");
    int width = 0, height = 0;
    if (!stbi_info_from_callbacks(&callbacks, &input, &width, &height, &header->channels))
        return report(&input, error);
    header->depth = DEPTH_8;
    /* The later BMP headers say whether a profile is embedded or linked, in letters that run
     * backward. */
    uint8_t space[4] = {0};
    if (!is_tga && little_endian_32(start + 14) >= 124)
        input_read(file, 70, space, sizeof space);
    if (memcmp(space, "DEBM", 4) == 0 || memcmp(space, "KNIL", 4) == 0)
        notify(options->notices, "its ICC profile is ignored; save it as PNG to keep its colours");
    if (is_tga && *start)
        extras_add(&header->extras, EXTRA_METADATA, "comment");
    header->extras.is_complete = true;
    header->orientation = is_tga && start[17] & 16 ? 2 : 1; /* stb_image ignores right-to-left */
    if (!header_set_size(header, width, llabs(height), options, error))
        return false;
    if ((int64_t)header->width * header->height * header->channels > INT32_MAX)
        return fail(error, ERROR_LIMIT,
                    "BMP and TGA have a limit of 2 GiB of pixels; save it as PNG or TIFF");
    return input_size(file) >= least_size(start, header) || fail_truncated(error);
}

static bool decode(input_file *file, const media_header *header, const decode_options *options,
                   const frame *pic, app_error *error) {
    (void)options;
    stb_input input = {.reader.file = file};
    media_header now = *header;
    int stored = 0;
    stbi_uc *pixels = stbi_load_from_callbacks(&callbacks, &input, &now.width, &now.height, &stored,
                                               header->channels);
    const bool ok =
        pixels && !input.ran_out ? header_check_same(header, &now, error) : report(&input, error);
    if (ok)
        memcpy(pic->planes[0].pixels, pixels, (size_t)qx_stride(pic->planes) * (size_t)now.height);
    stbi_image_free(pixels);
    return ok;
}

const media_codec stb_codec = {.read_header = read_header, .decode = decode};
