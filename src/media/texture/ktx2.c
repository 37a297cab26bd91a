/* KTX 2.0: a header, an index of the levels, a Khronos data format descriptor, keys and values, and
 * then the levels from the smallest up. All numbers are little-endian. */
#include <math.h>
#include <string.h>

#include "media/texture/container.h"
#include "media/texture/keys.h"

enum {
    HEADER_SIZE = 80,
    INDEX_ENTRY_SIZE = 24,
    DESCRIPTOR_START = 28, /* its total size, and its first block up to the samples */
    MOST_SAMPLES = 6,

    MODEL_RGBA = 1,
    MODEL_BC6H = 133,
    MODEL_ASTC = 162,
    MODEL_ETC1S = 163,
    MODEL_UASTC = 166,
    CURVE_LINEAR = 1,
    CURVE_SRGB = 2,
    PRIMARIES_SRGB = 1,

    CHANNEL_ALPHA = 15,
    IS_LINEAR = 0x10,
    IS_EXPONENT = 0x20,
    IS_SIGNED = 0x40,
    IS_FLOAT = 0x80
};

/* The descriptor's other named primaries that pictures have. */
static const struct {
    int code;
    float xy[8];
} known_primaries[] = {
    {4, {0.708f, 0.292f, 0.170f, 0.797f, 0.131f, 0.046f, 0.3127f, 0.329f}},    /* BT.2020 */
    {6, {0.7347f, 0.2653f, 0, 1, 0.0001f, -0.077f, 0.32168f, 0.33767f}},       /* ACES */
    {7, {0.713f, 0.293f, 0.165f, 0.830f, 0.128f, 0.044f, 0.32168f, 0.33767f}}, /* ACEScc */
    {10, {0.680f, 0.320f, 0.265f, 0.690f, 0.150f, 0.060f, 0.3127f, 0.329f}},   /* Display P3 */
    {11, {0.640f, 0.330f, 0.210f, 0.710f, 0.150f, 0.060f, 0.3127f, 0.329f}}};  /* Adobe RGB */

enum {
    KNOWN_PRIMARIES = sizeof known_primaries / sizeof *known_primaries
};

static void read_colours(const uint8_t *descriptor, notice_sink notices, stored_texture *stored,
                         media_header *header) {
    const int primaries = descriptor[13], curve = descriptor[14];
    texel_format *format = &stored->format;
    if (curve == CURVE_SRGB && (format->kind == TEXELS_BYTES || format->kind == TEXELS_ASTC))
        format->is_srgb = true;
    else if (curve > CURVE_LINEAR)
        notify(notices,
               "its transfer function, number %d, is ignored, and its values are taken as they are",
               curve);
    stored->is_premultiplied = descriptor[15] & 1;
    bool known = primaries <= PRIMARIES_SRGB;
    for (int i = 0; i < KNOWN_PRIMARIES; i++) {
        if (primaries == known_primaries[i].code) {
            memcpy(header->colour.primaries, known_primaries[i].xy,
                   sizeof header->colour.primaries);
            known = true;
        }
    }
    if (!known)
        notify(notices, "its primaries, number %d, are taken to be sRGB's", primaries);
}

static bool read_index(input_file *file, stored_texture *stored, app_error *error) {
    for (int level = 0; level < (int)stored->levels; level++) {
        uint8_t entry[INDEX_ENTRY_SIZE];
        if (input_read(file, HEADER_SIZE + (uint64_t)level * sizeof entry, entry, sizeof entry) <
            sizeof entry)
            return fail_truncated(error);
        stored->level[level].offset = little_endian_64(entry);
        stored->level[level].length = little_endian_64(entry + 8);
        stored->level[level].face_step = face_bytes(stored, level);
        if (little_endian_64(entry + (stored->packing == STORED ? 8 : 16)) !=
            face_bytes(stored, level) * stored->faces * stored->layers)
            return fail_damaged(error, "KTX2", "a level is not the size that its header gives");
    }
    return true;
}

bool ktx2_parse(input_file *file, notice_sink notices, stored_texture *stored, media_header *header,
                app_error *error) {
    uint8_t bytes[HEADER_SIZE], descriptor[DESCRIPTOR_START];
    if (input_read(file, 0, bytes, sizeof bytes) < sizeof bytes ||
        input_read(file, little_endian_32(bytes + 48), descriptor, sizeof descriptor) <
            sizeof descriptor)
        return fail_truncated(error);
    const uint32_t vulkan = little_endian_32(bytes + 12), packing = little_endian_32(bytes + 44);
    if (little_endian_32(bytes + 52) < sizeof descriptor)
        return fail_damaged(error, "KTX2", "it has no format descriptor");
    if (vulkan == 0 && (descriptor[12] == MODEL_ETC1S || descriptor[12] == MODEL_UASTC))
        return fail_encoding(error, descriptor[12] == MODEL_ETC1S ? "Basis Universal ETC1S"
                                                                  : "Basis Universal UASTC");
    if (!texel_format_from_vulkan(vulkan, &stored->format, error))
        return false;
    if (packing != STORED && packing != ZSTANDARD && packing != ZLIB)
        return fail(error, ERROR_UNSUPPORTED,
                    "it has supercompression scheme %u%s, which quincunx cannot undo; save it with "
                    "none, or with Zstandard",
                    (unsigned)packing, packing == 1 ? " (BasisLZ)" : "");
    if (little_endian_32(bytes + 28) > 1)
        return fail_volume(error);
    stored->packing = (supercompression)packing;
    stored->width = little_endian_32(bytes + 20);
    stored->height = at_least_one(little_endian_32(bytes + 24));
    stored->layers = at_least_one(little_endian_32(bytes + 32));
    stored->faces = little_endian_32(bytes + 36);
    stored->levels = at_least_one(little_endian_32(bytes + 40));
    const uint64_t keys = little_endian_32(bytes + 56), keys_size = little_endian_32(bytes + 60);
    if (keys + keys_size > input_size(file))
        return fail_truncated(error);
    read_colours(descriptor, notices, stored, header);
    return texture_check_shape(stored, error) && read_index(file, stored, error) &&
           keys_read(file, keys, keys_size, notices, header, &stored->is_opaque, error);
}

static uint8_t *put_sample(uint8_t *to, int first_bit, int bits, int channel, uint32_t lower,
                           uint32_t upper) {
    put_little_endian(
        to, (uint32_t)first_bit | (uint32_t)(bits - 1) << 16 | (uint32_t)channel << 24, 4);
    put_little_endian(to + 8, lower, 4);
    put_little_endian(to + 12, upper, 4);
    return to + 16;
}

/* Each sample gives its bits, its meaning, and the values that stand for 0 or -1, and for 1. */
static uint8_t *put_samples(const texel_format *format, uint8_t *to) {
    const uint32_t one = 0x3f800000, minus_one = 0xbf800000;
    if (format->kind == TEXELS_BC6H)
        return put_sample(to, 0, 128, IS_FLOAT, 0, one);
    if (format->kind == TEXELS_ASTC_HDR)
        return put_sample(to, 0, 128, IS_FLOAT | IS_SIGNED, minus_one, one);
    if (format->kind == TEXELS_ASTC)
        return put_sample(to, 0, 128, 0, 0, UINT32_MAX);
    for (int c = 0; c < format->channels; c++) {
        const int bits = 2 * format->block_bytes, channel = c < 3 ? c : CHANNEL_ALPHA;
        if (format->kind == TEXELS_RGB9E5)
            to = put_sample(put_sample(to, 9 * c, 9, c, 0, 8448), 27, 5, c | IS_EXPONENT, 15, 31);
        else if (format->kind == TEXELS_BYTES)
            to = put_sample(to, bits * c, bits, c < 3 ? c : channel | IS_LINEAR, 0, 255);
        else
            to = put_sample(to, bits * c, bits, channel | IS_FLOAT | IS_SIGNED, minus_one, one);
    }
    return to;
}

/* 0 is for primaries without a name, which only our own tag gives. */
static uint8_t primaries_code(const encode_options *options) {
    for (int i = 0; options->has_primaries && i < KNOWN_PRIMARIES; i++) {
        bool same = true;
        for (int k = 0; k < 8; k++)
            same = same && fabsf(options->primaries[k] - known_primaries[i].xy[k]) < 0.002f;
        if (same)
            return (uint8_t)known_primaries[i].code;
    }
    return options->has_primaries ? 0 : PRIMARIES_SRGB;
}

/* Returns its size. `to` is zeroed. */
static size_t put_descriptor(const texture_output *output, uint8_t *to) {
    const texel_format *format = &output->shape.format;
    const size_t size = (size_t)(put_samples(format, to + DESCRIPTOR_START) - to);
    put_little_endian(to, size, 4);
    put_little_endian(to + 8, 2 | (size - 4) << 16, 4);
    to[12] = format->block_width == 1      ? MODEL_RGBA
             : format->kind == TEXELS_BC6H ? MODEL_BC6H
                                           : MODEL_ASTC;
    to[13] = primaries_code(output->options);
    to[14] = format->is_srgb ? CURVE_SRGB : CURVE_LINEAR;
    to[16] = (uint8_t)(format->block_width - 1);
    to[17] = (uint8_t)(format->block_height - 1);
    to[20] = (uint8_t)format->block_bytes;
    return size;
}

bool ktx2_write(texture_output *output, app_error *error) {
    const stored_texture *shape = &output->shape;
    const texel_format *format = &shape->format;
    uint8_t start[HEADER_SIZE + MAX_TEXTURE_LEVELS * INDEX_ENTRY_SIZE + DESCRIPTOR_START +
                  16 * MOST_SAMPLES] = "\xabKTX 20\xbb\r\n\x1a\n";
    const size_t descriptor = HEADER_SIZE + (size_t)shape->levels * INDEX_ENTRY_SIZE;
    const size_t keys = descriptor + put_descriptor(output, start + descriptor);
    const uint64_t type_size = format->kind == TEXELS_HALF                                     ? 2
                               : format->kind == TEXELS_FLOAT || format->kind == TEXELS_RGB9E5 ? 4
                                                                                               : 1;
    const uint64_t fields[] = {format->vulkan,
                               type_size,
                               shape->width,
                               shape->height,
                               0,
                               0,
                               shape->faces,
                               shape->levels,
                               STORED,
                               descriptor,
                               keys - descriptor,
                               keys,
                               output->keys.size};
    for (size_t i = 0; i < sizeof fields / sizeof *fields; i++)
        put_little_endian(start + 12 + 4 * i, fields[i], 4);

    /* The first level starts on a whole block, and so then do the others. */
    const size_t block = (size_t)format->block_bytes,
                 padding = (block - (keys + output->keys.size) % block) % block;
    uint64_t offset = keys + output->keys.size + padding;
    for (int level = (int)shape->levels - 1; level >= 0; level--) {
        uint8_t *entry = start + HEADER_SIZE + (ptrdiff_t)level * INDEX_ENTRY_SIZE;
        const uint64_t length = face_bytes(shape, level) * shape->faces;
        put_little_endian(entry, offset, 8);
        put_little_endian(entry + 8, length, 8);
        put_little_endian(entry + 16, length, 8);
        offset += length;
    }
    bool ok = write_bytes(output->stream, start, keys, error) &&
              write_bytes(output->stream, output->keys.bytes, output->keys.size, error) &&
              write_bytes(output->stream, (uint8_t[16]){0}, padding, error);
    for (int level = (int)shape->levels - 1; level >= 0; level--)
        for (int face = 0; ok && face < (int)shape->faces; face++)
            ok = texture_write_face(output, level, face, error);
    return ok;
}
