/* One level of a texture, as a picture. A cube map's six faces are stacked. */
#include <math.h>
#include <stdlib.h>
#include <zlib.h>

#include "media/signatures.h"
#include "media/texture/container.h"
#include "pixels/alpha.h"
#include "pixels/samples.h"

bool texture_check_shape(const stored_texture *stored, app_error *error) {
    const uint32_t longer = stored->width > stored->height ? stored->width : stored->height;
    media_header unused;
    if (!header_set_size(&unused, stored->width, stored->height,
                         &(header_options){.max_pixels = INT64_MAX}, error))
        return false;
    if (stored->levels > MAX_TEXTURE_LEVELS || longer >> (stored->levels - 1) == 0)
        return fail_damaged(error, "texture", "it has more levels than its size allows");
    if (stored->faces != 1 && (stored->faces != 6 || stored->width != stored->height))
        return fail_damaged(error, "texture", "a cube map needs six square faces");
    return stored->layers <= 1 << 16 || fail_damaged(error, "texture", "it has too many layers");
}

static uint64_t inflated_bytes(const stored_texture *stored, int level) {
    return stored->level[level].face_step * stored->faces * stored->layers;
}

/* No level may lie outside the file, or claim more than its bytes can hold. */
static bool check_level(input_file *file, const stored_texture *stored, int level,
                        app_error *error) {
    const uint64_t offset = stored->level[level].offset, length = stored->level[level].length;
    if (offset > input_size(file) || length > input_size(file) - offset)
        return fail_truncated(error);
    if (stored->packing == STORED)
        return true;
    const uint64_t size = inflated_bytes(stored, level);
    uint8_t start[18] = {0};
    const size_t got = input_read(file, offset, start, sizeof start);
    const texture_module *zstd = stored->packing == ZSTANDARD ? load_zstd(error) : NULL;
    if (stored->packing == ZSTANDARD && !zstd)
        return false;
    const uint64_t stated = zstd ? zstd->size_stated(start, got) : 0;
    /* These are the most that each method can gain. */
    return ((stated == 0 || stated == size) && size / (zstd ? 32768 : 1032) <= length) ||
           fail_damaged(error, "texture", "a level is not the size that its header gives");
}

static bool parse(input_file *file, notice_sink notices, stored_texture *stored,
                  media_header *header, app_error *error) {
    uint8_t start[SIGNATURE_SIZE] = {0};
    input_read(file, 0, start, sizeof start);
    *stored = (stored_texture){0};
    header->texture.scale = 1;
    header->orientation = 1;
    bool ok = (is_dds(start) ? dds_parse : ktx2_parse)(file, notices, stored, header, error);
    for (int level = 0; ok && level < (int)stored->levels; level++)
        ok = check_level(file, stored, level, error);
    return ok;
}

/* A border halves with each level. */
static bool scale_border(media_header *header, int level, app_error *error) {
    double border = 0;
    if (level == 0 || !tag_get_number(&header->tags, TAG_BORDER, &border))
        return true;
    tag_set_number(&header->tags, TAG_BORDER, ldexp(border, -level));
    return fmod(border, 1 << level) == 0 ||
           fail(error, ERROR_SHAPE,
                "at level %d its border of %g is no whole number of texels; choose a lower --level",
                level, border);
}

static bool describe(const stored_texture *stored, const header_options *options,
                     media_header *header, app_error *error) {
    const texel_format *format = &stored->format;
    texture_facts *facts = &header->texture;
    if (options->level >= (int)stored->levels)
        return fail(error, ERROR_USAGE, "it has no level %d; give --level from 0 to %d",
                    options->level, (int)stored->levels - 1);
    if (facts->baked.levels > (int)stored->levels || (format->is_srgb && facts->scale != 1))
        return fail_damaged(error, "texture", "its tags do not suit its texels");
    if (stored->faces == 6 && header->orientation != 1)
        return fail(error, ERROR_UNSUPPORTED,
                    "its cube faces are stored flipped, which KTX2 forbids; save it with the "
                    "orientation rd");
    if (stored->layers > 1)
        notify(options->notices, "it is an array of %u textures; using the first",
               (unsigned)stored->layers);
    header->extras.is_complete = true;
    facts->levels = (int)stored->levels;
    facts->level = options->level;
    facts->faces = (int)stored->faces;
    memcpy(facts->encoding, format->name, sizeof facts->encoding);
    if (stored->faces == 6 && !has_tag(&header->tags, TAG_LAYOUT))
        tag_set_text(&header->tags, TAG_LAYOUT, "cube-faces");
    header->channels = format->channels - (format->channels == 4 && stored->is_opaque);
    /* Half holds the values of all the smaller encodings, until they are scaled. */
    const bool needs_float =
        format->kind == TEXELS_FLOAT || format->kind == TEXELS_SHORTS || facts->scale != 1;
    header->depth = format->is_srgb ? DEPTH_8 : needs_float ? DEPTH_FLOAT : DEPTH_HALF;
    return scale_border(header, options->level, error) &&
           header_set_size(header, level_side(stored->width, options->level),
                           (int64_t)level_side(stored->height, options->level) * stored->faces,
                           options, error);
}

bool texture_read_header(input_file *file, const header_options *options, media_header *header,
                         app_error *error) {
    stored_texture stored;
    if (!parse(file, options->notices, &stored, header, error) ||
        !describe(&stored, options, header, error))
        return false;
    /* A compressed level is inflated whole, with all its layers. */
    const int64_t layers = stored.packing == STORED ? 1 : stored.layers;
    return (int64_t)header->width * header->height <= options->max_pixels / layers ||
           fail(error, ERROR_LIMIT,
                "its layers hold too many pixels; raise the limit with --max-pixels");
}

/* Returns memory to free, or null after a failure. */
static uint8_t *read_bytes(input_file *file, uint64_t offset, uint64_t size, app_error *error) {
    uint8_t *bytes = malloc(size + 1);
    if ((bytes || fail_memory(error)) &&
        (input_read(file, offset, bytes, size) == size || fail_truncated(error)))
        return bytes;
    free(bytes);
    return NULL;
}

/* The same. */
static uint8_t *inflate_level(input_file *file, const stored_texture *stored, int level,
                              app_error *error) {
    const uint64_t length = stored->level[level].length, size = inflated_bytes(stored, level);
    const texture_module *zstd = stored->packing == ZSTANDARD ? load_zstd(error) : NULL;
    uint8_t *packed = read_bytes(file, stored->level[level].offset, length, error);
    uint8_t *bytes = packed ? malloc(size) : NULL;
    uLongf got = size;
    const bool ok = packed && (bytes || fail_memory(error)) &&
                    ((zstd ? zstd->inflate(packed, length, bytes, size)
                           : uncompress(bytes, &got, packed, length) == Z_OK && got == size) ||
                     fail_damaged(error, "texture", "a level does not inflate"));
    free(packed);
    if (!ok)
        free(bytes);
    return ok ? bytes : NULL;
}

static bool decode_faces(input_file *file, const stored_texture *stored, int level,
                         texel_coder *coder, const frame *pic, app_error *error) {
    uint8_t *inflated =
        stored->packing == STORED ? NULL : inflate_level(file, stored, level, error);
    bool ok = stored->packing == STORED || inflated;
    const int rows = level_side(stored->height, level);
    for (int face = 0; ok && face < (int)stored->faces; face++) {
        const uint64_t start = (uint64_t)face * stored->level[level].face_step;
        uint8_t *own = inflated ? NULL
                                : read_bytes(file, stored->level[level].offset + start,
                                             face_bytes(stored, level), error);
        const frame part = frame_rows(pic, face * rows, rows);
        ok = (inflated || own) &&
             texels_decode(coder, own ? own : inflated + start, part.planes, error);
        free(own);
    }
    free(inflated);
    return ok;
}

bool texture_decode(input_file *file, const media_header *header, const decode_options *options,
                    const frame *pic, app_error *error) {
    const header_options again = {.max_pixels = INT64_MAX, .level = header->texture.level};
    media_header now = {0};
    stored_texture stored;
    bool ok = parse(file, again.notices, &stored, &now, error) &&
              describe(&stored, &again, &now, error) && header_check_same(header, &now, error);
    texel_coder coder = {
        .format = stored.format, .scale = now.texture.scale, .threads = options->threads};
    ok = ok && decode_faces(file, &stored, again.level, &coder, pic, error);
    texel_coder_close(&coder);
    header_free(&now);
    if (ok && stored.is_premultiplied && qx_has_alpha(header->channels))
        divide_by_alpha(pic->planes, options->notices);
    if (ok && header->texture.baked.lighting.sun_radius > 0)
        notify(options->notices,
               "its sun was taken out when it was baked; 'quincunx info' gives it");
    return ok;
}
