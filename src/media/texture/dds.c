/* DDS: a header, usually a second one that gives a DXGI format, and then each face with all of its
 * levels. All numbers are little-endian. It has no place for tags, so ours follow the texels, where
 * other readers do not look: TAGS_MARK, a 32-bit size, and the keys. */
#include <assert.h>
#include <string.h>

#include "media/texture/container.h"
#include "media/texture/keys.h"

#define TAGS_MARK "quincunx"

enum {
    OLD_SIZE = 128,
    NEW_SIZE = 148,
    TRAILER_SIZE = 12,

    /* Where the fields are. */
    AT_FLAGS = 8,
    AT_HEIGHT = 12,
    AT_WIDTH = 16,
    AT_PITCH = 20,
    AT_LEVELS = 28,
    AT_SPARE = 32,
    AT_PIXEL_FORMAT = 76,
    AT_PIXEL_FLAGS = 80,
    AT_CODE = 84,
    AT_BITS = 88,
    AT_MASKS = 92,
    AT_CAPS = 108,
    AT_SHAPE = 112,
    AT_DXGI = 128,
    AT_DIMENSION = 132,
    AT_OPTIONS = 136,
    AT_LAYERS = 140,
    AT_ALPHA = 144,

    PIXELS_HAVE_ALPHA = 1,
    PIXELS_HAVE_CODE = 4,
    PIXELS_HAVE_MASKS = 0x40,
    SHAPE_CUBE = 0x200,
    SHAPE_ALL_FACES = 0xfc00,
    SHAPE_VOLUME = 0x200000,
    DIMENSION_2D = 3,
    DIMENSION_3D = 4,
    OPTION_CUBE = 4,
    ALPHA_STRAIGHT = 1,
    ALPHA_PREMULTIPLIED = 2,
    ALPHA_OPAQUE = 3
};

/* Direct3D 9's formats: four letters, or a small number. */
static bool format_from_code(const uint8_t *code, texel_format *format, app_error *error) {
    static const uint32_t as_dxgi[][2] = {{36, 11}, {111, 54}, {113, 10}, {114, 41}, {116, 2}};
    const uint32_t number = little_endian_32(code);
    for (size_t i = 0; i < sizeof as_dxgi / sizeof *as_dxgi; i++)
        if (number == as_dxgi[i][0])
            return texel_format_from_dxgi(as_dxgi[i][1], format, error);
    if (memcmp(code, "DXT", 3) == 0 && code[3] >= '1' && code[3] <= '5')
        return texel_format_from_dxgi(71 + 3 * (uint32_t)((code[3] - '0') / 2), format, error);
    char name[32];
    if (number < 256)
        snprintf(name, sizeof name, "Direct3D format %u", (unsigned)number);
    else
        snprintf(name, sizeof name, "%.4s", (const char *)code);
    return fail_encoding(error, name);
}

static bool format_from_masks(const uint8_t *bytes, stored_texture *stored, app_error *error) {
    const uint32_t bits = little_endian_32(bytes + AT_BITS),
                   red = little_endian_32(bytes + AT_MASKS);
    const bool is_bgr = red == 0xff0000, is_grey = bits == 8 && red == 0xff;
    const bool is_colour = (bits == 24 || bits == 32) && (red == 0xff || is_bgr) &&
                           little_endian_32(bytes + AT_MASKS + 4) == 0xff00;
    char name[48];
    snprintf(name, sizeof name, "%u bits with the red mask 0x%x", (unsigned)bits, (unsigned)red);
    stored->is_opaque = !(little_endian_32(bytes + AT_PIXEL_FLAGS) & PIXELS_HAVE_ALPHA);
    if (!is_grey && !is_colour)
        return fail_encoding(error, name);
    const uint32_t vulkan = is_grey ? 15 : bits == 24 ? 29 : 43;
    return texel_format_from_vulkan(is_bgr ? vulkan + 7 : vulkan, &stored->format, error);
}

static bool read_format(const uint8_t *bytes, bool is_new, stored_texture *stored,
                        app_error *error) {
    if (!(little_endian_32(bytes + AT_PIXEL_FLAGS) & PIXELS_HAVE_CODE))
        return format_from_masks(bytes, stored, error);
    if (!is_new)
        return format_from_code(bytes + AT_CODE, &stored->format, error);
    stored->is_opaque = (bytes[AT_ALPHA] & 7) == ALPHA_OPAQUE;
    stored->is_premultiplied = (bytes[AT_ALPHA] & 7) == ALPHA_PREMULTIPLIED;
    if (!texel_format_from_dxgi(little_endian_32(bytes + AT_DXGI), &stored->format, error))
        return false;
    /* Most programs store sRGB pictures as plain bytes, without saying so. */
    if (stored->format.kind == TEXELS_BYTES) {
        stored->format.is_srgb = true;
        snprintf(stored->format.name, sizeof stored->format.name, "srgb8");
    }
    return true;
}

/* Returns the end of the texels. */
static uint64_t find_levels(stored_texture *stored, uint64_t start) {
    uint64_t chain = 0;
    for (int level = 0; level < (int)stored->levels; level++) {
        stored->level[level].offset = start + chain;
        chain += face_bytes(stored, level);
    }
    for (int level = 0; level < (int)stored->levels; level++) {
        stored->level[level].face_step = chain;
        stored->level[level].length = chain * (stored->faces - 1) + face_bytes(stored, level);
    }
    return start + chain * stored->faces * stored->layers;
}

bool dds_parse(input_file *file, notice_sink notices, stored_texture *stored, media_header *header,
               app_error *error) {
    uint8_t bytes[NEW_SIZE] = {0}, trailer[TRAILER_SIZE] = {0};
    const size_t got = input_read(file, 0, bytes, sizeof bytes);
    const bool is_new =
        bytes[AT_PIXEL_FLAGS] & PIXELS_HAVE_CODE && memcmp(bytes + AT_CODE, "DX10", 4) == 0;
    if (got < (is_new ? NEW_SIZE : OLD_SIZE))
        return fail_truncated(error);
    if (!read_format(bytes, is_new, stored, error))
        return false;
    const uint32_t shape = little_endian_32(bytes + AT_SHAPE);
    const bool is_cube = is_new ? bytes[AT_OPTIONS] & OPTION_CUBE : shape & SHAPE_CUBE;
    if (shape & SHAPE_VOLUME || (is_new && bytes[AT_DIMENSION] == DIMENSION_3D))
        return fail_volume(error);
    if (is_cube && !is_new && (shape & SHAPE_ALL_FACES) != SHAPE_ALL_FACES)
        return fail(error, ERROR_SHAPE, "its cube map lacks some faces; save it with all six");
    stored->width = little_endian_32(bytes + AT_WIDTH);
    stored->height = little_endian_32(bytes + AT_HEIGHT);
    stored->faces = is_cube ? 6 : 1;
    stored->layers = is_new ? at_least_one(little_endian_32(bytes + AT_LAYERS)) : 1;
    stored->levels = at_least_one(little_endian_32(bytes + AT_LEVELS));
    if (!texture_check_shape(stored, error))
        return false;

    const uint64_t end = find_levels(stored, is_new ? NEW_SIZE : OLD_SIZE);
    if (end > input_size(file))
        return fail_truncated(error);
    /* The mark in the header shows whether tags have been cut off, and the scale with them. */
    input_read(file, end, trailer, sizeof trailer);
    const uint64_t size = little_endian_32(trailer + 8);
    if (memcmp(trailer, TAGS_MARK, 8) != 0)
        return memcmp(bytes + AT_SPARE, TAGS_MARK, 8) != 0 || fail_truncated(error);
    return (end + sizeof trailer + size <= input_size(file) || fail_truncated(error)) &&
           keys_read(file, end + sizeof trailer, size, notices, header, &stored->is_opaque, error);
}

/* Many readers know 8-bit texels only by the old header, and in this order. */
static void describe_by_masks(uint8_t *bytes, texel_format *format) {
    static const uint32_t fields[] = {
        PIXELS_HAVE_MASKS | PIXELS_HAVE_ALPHA, 0, 32, 0xff0000, 0xff00, 0xff, 0xff000000};
    for (size_t i = 0; i < sizeof fields / sizeof *fields; i++)
        put_little_endian(bytes + AT_PIXEL_FLAGS + 4 * i, fields[i], 4);
    format->is_bgr = true;
}

bool dds_write(texture_output *output, app_error *error) {
    const stored_texture *shape = &output->shape;
    const texel_format *format = &shape->format;
    assert(format->dxgi);
    const bool has_blocks = format->block_width > 1, is_cube = shape->faces == 6;
    const uint64_t fields[][2] = {
        {4, OLD_SIZE - 4},
        /* Caps, height, width, pixel format and levels; and a whole size or a pitch. */
        {AT_FLAGS, 0x21007 | (has_blocks ? 0x80000 : 8)},
        {AT_HEIGHT, shape->height},
        {AT_WIDTH, shape->width},
        {AT_PITCH, has_blocks ? face_bytes(shape, 0) : texel_bytes(format, (int)shape->width, 1)},
        {AT_LEVELS, shape->levels},
        {AT_PIXEL_FORMAT, 32},
        {AT_PIXEL_FLAGS, PIXELS_HAVE_CODE},
        {AT_CODE, little_endian_32((const uint8_t *)"DX10")},
        {AT_CAPS, 0x401008}, /* a texture, of several surfaces, with mips */
        {AT_SHAPE, is_cube ? SHAPE_CUBE | SHAPE_ALL_FACES : 0},
        {AT_DXGI, format->dxgi},
        {AT_DIMENSION, DIMENSION_2D},
        {AT_OPTIONS, is_cube ? OPTION_CUBE : 0},
        {AT_LAYERS, 1},
        {AT_ALPHA, shape->is_opaque ? ALPHA_OPAQUE : ALPHA_STRAIGHT}};
    uint8_t bytes[NEW_SIZE] = "DDS ", trailer[TRAILER_SIZE] = TAGS_MARK;
    for (size_t i = 0; i < sizeof fields / sizeof *fields; i++)
        put_little_endian(bytes + fields[i][0], fields[i][1], 4);
    put_little_endian(bytes + AT_SPARE, little_endian_64(trailer), 8);
    put_little_endian(trailer + 8, output->keys.size, 4);

    if (format->kind == TEXELS_BYTES)
        describe_by_masks(bytes, &output->coder.format);
    bool ok = write_bytes(output->stream, bytes, format->kind == TEXELS_BYTES ? OLD_SIZE : NEW_SIZE,
                          error);
    for (int face = 0; face < (int)shape->faces; face++)
        for (int level = 0; ok && level < (int)shape->levels; level++)
            ok = texture_write_face(output, level, face, error);
    return ok && write_bytes(output->stream, trailer, sizeof trailer, error) &&
           write_bytes(output->stream, output->keys.bytes, output->keys.size, error);
}
