#include "media/texture/texels.h"

#include <assert.h>
#include <float.h>

#include "media/texture/astc_energy.h"
#include "media/texture/bc6h/bc6h.h"
#include "media/texture/small_floats.h"
#include "pixels/parallel.h"
#include "pixels/samples.h"

typedef struct coding {
    const texel_coder *coder;
    const qx_image *image;
    uint8_t *bytes;
    float typical; /* the mean of the stored values, for the encodings with blocks */
} coding;

/* A pixel as the RGBA that is stored. */
static inline void get_texel(const coding *work, int x, int y, float texel[4]) {
    const qx_image *image = work->image;
    const texel_kind kind = work->coder->format.kind;
    const float largest = kind == TEXELS_FLOAT    ? FLT_MAX
                          : kind == TEXELS_RGB9E5 ? RGB9E5_LARGEST
                                                  : HALF_LARGEST;
    const float least = kind == TEXELS_FLOAT || kind == TEXELS_HALF ? -largest : 0;
    const uint8_t *pixel = qx_pixel_at(image, x, y);
    for (int c = 0; c < 3; c++) {
        const float value =
            qx_read_sample(pixel, image->channels < 3 ? 0 : c, image->type) / work->coder->scale;
        texel[c] = value > largest ? largest : value > least ? value : least;
    }
    texel[3] = qx_has_alpha(image->channels)
                   ? qx_read_sample(pixel, image->channels - 1, image->type)
                   : qx_white(image->type);
}

static inline void put_texel(const coding *work, int x, int y, const float texel[4]) {
    const qx_image *image = work->image;
    uint8_t *pixel = qx_pixel_at(image, x, y);
    for (int c = 0; c < image->channels; c++)
        qx_write_sample(pixel, c, image->type, c < 3 ? texel[c] * work->coder->scale : texel[c]);
}

static void pack_texel(const texel_format *format, const float texel[4], uint8_t *to) {
    const texel_kind kind = format->kind;
    uint64_t clipped = 0;
    uint32_t bits;
    if (kind == TEXELS_RGB9E5) {
        put_little_endian(to, rgb9e5_pack(texel), 4);
        return;
    }
    for (ptrdiff_t c = 0; c < 4; c++) {
        memcpy(&bits, &texel[c], sizeof bits);
        if (kind == TEXELS_BYTES)
            to[c] = (uint8_t)texel[format->is_bgr && c < 3 ? 2 - c : c];
        else if (kind == TEXELS_HALF)
            put_little_endian(to + 2 * c, float_to_half(texel[c], &clipped), 2);
        else
            put_little_endian(to + 4 * c, bits, 4);
    }
}

static float unpack_sample(const texel_format *format, const uint8_t *from, ptrdiff_t c) {
    if (format->kind == TEXELS_BYTES)
        return format->is_srgb ? (float)from[c] : (float)from[c] / 255;
    if (format->kind == TEXELS_SHORTS)
        return (float)little_endian_16(from + 2 * c) / 65535;
    if (format->kind == TEXELS_HALF)
        return half_to_float((uint16_t)little_endian_16(from + 2 * c));
    const uint32_t bits = little_endian_32(from + 4 * c);
    float value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

static void unpack_texel(const texel_format *format, const uint8_t *from, float texel[4]) {
    if (format->kind == TEXELS_RGB9E5)
        rgb9e5_unpack(little_endian_32(from), texel);
    else if (format->kind == TEXELS_RG11B10)
        rg11b10_unpack(little_endian_32(from), texel);
    else
        for (int c = 0; c < format->channels; c++)
            texel[c] = unpack_sample(format, from, format->is_bgr && c < 3 ? 2 - c : c);
}

/* A block that overhangs the picture repeats it, so that each pixel keeps its share of a small
 * level. */
static void encode_block(const coding *work, int left, int top, uint8_t *to) {
    const int width = work->image->width - left, height = work->image->height - top;
    float texels[16][3], texel[4];
    for (int i = 0; i < 16; i++) {
        get_texel(work, left + i % 4 % width, top + i / 4 % height, texel);
        memcpy(texels[i], texel, sizeof texels[i]);
    }
    bc6h_encode((const float(*)[3])texels, work->typical, to);
}

static void decode_block(const coding *work, int left, int top, const uint8_t *from) {
    float texels[16][3];
    bc6h_decode(from, work->coder->format.kind == TEXELS_BC6H_SIGNED, texels);
    for (int i = 0; i < 16; i++)
        if (left + i % 4 < work->image->width && top + i / 4 < work->image->height)
            put_texel(work, left + i % 4, top + i / 4,
                      (float[]){texels[i][0], texels[i][1], texels[i][2], 1});
}

static inline void code_rows(const coding *work, int top, int bottom, bool encodes) {
    const texel_format *format = &work->coder->format;
    uint8_t *at = work->bytes + texel_bytes(format, work->image->width, top);
    float texel[4] = {0};
    for (int y = top; y < bottom; y += format->block_height) {
        for (int x = 0; x < work->image->width;
             x += format->block_width, at += format->block_bytes) {
            if (format->block_width > 1 && encodes) {
                encode_block(work, x, y, at);
            } else if (format->block_width > 1) {
                decode_block(work, x, y, at);
            } else if (encodes) {
                get_texel(work, x, y, texel);
                pack_texel(format, texel, at);
            } else {
                unpack_texel(format, at, texel);
                put_texel(work, x, y, texel);
            }
        }
    }
}

static void encode_rows(void *context, int top, int bottom) {
    code_rows(context, top, bottom, true);
}

static void decode_rows(void *context, int top, int bottom) {
    code_rows(context, top, bottom, false);
}

static float mean_stored(const coding *work) {
    double sum = 0;
    float texel[4];
    for (int y = 0; y < work->image->height; y++) {
        for (int x = 0; x < work->image->width; x++) {
            get_texel(work, x, y, texel);
            sum += texel[0] + texel[1] + texel[2];
        }
    }
    return (float)(sum / 3 / work->image->width / work->image->height);
}

/* The library takes and gives only packed RGBA. */
static bool code_astc(texel_coder *coder, const coding *work, bool encodes, app_error *error) {
    qx_image shape = *work->image;
    shape.channels = 4;
    frame rgba;
    if (!(coder->astc || (coder->astc = load_astc(error))) || !frame_allocate(&rgba, shape, error))
        return false;
    float texel[4];
    for (int y = 0; encodes && y < shape.height; y++) {
        for (int x = 0; x < shape.width; x++) {
            get_texel(work, x, y, texel);
            for (int c = 0; c < 4; c++)
                qx_write_sample(qx_pixel_at(rgba.planes, x, y), c, shape.type, texel[c]);
        }
    }
    const bool done = coder->astc->code_astc(&coder->astc_state, &coder->format, encodes,
                                             rgba.planes, work->bytes, coder->threads, error) &&
                      (!encodes || coder->format.is_srgb ||
                       astc_keep_energy(coder, rgba.planes, work->typical, work->bytes, error));
    for (int y = 0; done && !encodes && y < shape.height; y++) {
        for (int x = 0; x < shape.width; x++) {
            for (int c = 0; c < 4; c++)
                texel[c] = qx_read_sample(qx_pixel_at(rgba.planes, x, y), c, shape.type);
            put_texel(work, x, y, texel);
        }
    }
    frame_free(&rgba);
    return done;
}

static bool code(texel_coder *coder, const qx_image *image, uint8_t *bytes, bool encodes,
                 app_error *error) {
    const texel_kind kind = coder->format.kind;
    assert(image->type == (coder->format.is_srgb ? QX_SAMPLE_U8 : QX_SAMPLE_F32));
    coding work = {coder, image, bytes, 0};
    if (encodes && (kind == TEXELS_BC6H || kind == TEXELS_ASTC_HDR))
        work.typical = mean_stored(&work);
    if (kind == TEXELS_ASTC || kind == TEXELS_ASTC_HDR)
        return code_astc(coder, &work, encodes, error);
    qx_run_bands(coder->threads, image->height, kind == TEXELS_BC6H ? 4 : 64,
                 encodes ? encode_rows : decode_rows, &work);
    return true;
}

bool texels_encode(texel_coder *coder, const qx_image *image, uint8_t *bytes, app_error *error) {
    return code(coder, image, bytes, true, error);
}

bool texels_decode(texel_coder *coder, uint8_t *bytes, const qx_image *image, app_error *error) {
    assert(qx_colour_count(image->channels) == qx_colour_count(coder->format.channels) &&
           image->channels <= coder->format.channels);
    return code(coder, image, bytes, false, error);
}

void texel_coder_close(texel_coder *coder) {
    if (coder->astc_state)
        coder->astc->close_astc(coder->astc_state);
}
