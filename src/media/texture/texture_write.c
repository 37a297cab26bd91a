/* A set of frames, as a texture: chooses the scale, says what is lost, and encodes each face. */
#include <assert.h>
#include <errno.h>
#include <stdlib.h>

#include "media/texture/container.h"
#include "media/texture/keys.h"
#include "media/texture/small_floats.h"
#include "pixels/samples.h"

typedef struct light_range {
    float peak;
    uint64_t negatives, samples;
    uint64_t by_exponent[256]; /* of those that are not 0, as a float's bits have it */
} light_range;

static void measure(const qx_image *image, light_range *range) {
    const int colours = qx_colour_count(image->channels);
    for (int y = 0; y < image->height; y++) {
        const uint8_t *pixel = qx_pixel_at(image, 0, y);
        for (int x = 0; x < image->width; x++, pixel += qx_pixel_size(image)) {
            float size = 0;
            for (int c = 0; c < colours; c++) {
                const float value = qx_read_sample(pixel, c, QX_SAMPLE_F32);
                range->negatives += value < 0;
                size = fabsf(value) > size ? fabsf(value) : size;
            }
            uint32_t bits;
            memcpy(&bits, &size, sizeof bits);
            range->by_exponent[bits >> 23] += size > 0;
            range->peak = size > range->peak ? size : range->peak;
        }
    }
    range->samples += (uint64_t)image->width * (uint64_t)image->height;
}

/* A power of two changes no digit. It stays 1 unless the peak is too large for a half, or so small
 * that the rest would run out of digits. */
static float choose_scale(float peak) {
    int exponent = 0;
    frexpf(peak > RGB9E5_LARGEST ? peak / RGB9E5_LARGEST : peak, &exponent);
    const bool fits = peak <= RGB9E5_LARGEST && exponent > -10;
    return fits ? 1 : ldexpf(1, exponent > -100 ? exponent : -100);
}

static void note_losses(const light_range *range, const texel_coder *coder, notice_sink notices) {
    if (coder->scale != 1)
        notify(notices,
               "to hold its peak of %g, its texels are the light divided by %g; a renderer must "
               "multiply them by its Scale tag",
               range->peak, coder->scale);
    if (range->negatives && coder->format.kind != TEXELS_HALF)
        notify(notices, "%" PRIu64 " negative samples became 0; --encoding half keeps them",
               range->negatives);
    /* Below 2^-19 a half has only 5 bits left. */
    uint64_t faint = 0;
    for (int i = 0; i < 256 && i < 127 - 19 + ilogbf(coder->scale); i++)
        faint += range->by_exponent[i];
    if (faint > range->samples / 20)
        notify(notices,
               "%.0f%% of it is too faint for %s beside its peak; --encoding float keeps it",
               100.0 * (double)faint / (double)range->samples, coder->format.name);
}

bool texture_write_face(texture_output *output, int level, int face, app_error *error) {
    const size_t size = face_bytes(&output->shape, level);
    const frame *pic = &output->set.frames[level * output->set.faces + face];
    assert(pic->planes->width == level_side(output->shape.width, level) &&
           pic->planes->height == level_side(output->shape.height, level));
    uint8_t *bytes = malloc(size);
    const bool ok = (bytes || fail_memory(error)) &&
                    texels_encode(&output->coder, pic->planes, bytes, error) &&
                    write_bytes(output->stream, bytes, size, error);
    const int fault = errno;
    free(bytes);
    errno = fault;
    return ok;
}

static bool encode(bool (*write)(texture_output *, app_error *), frame_set set,
                   const encode_options *options, FILE *stream, app_error *error) {
    const qx_image *top = set.frames->planes;
    const bool has_alpha = qx_has_alpha(top->channels);
    const texel_format format = texel_format_to_write(options->texels, top->type, has_alpha);
    texture_output output = {.shape = {format, (uint32_t)top->width, (uint32_t)top->height,
                                       (uint32_t)set.faces, 1, (uint32_t)set.levels,
                                       .is_opaque = !has_alpha},
                             .set = set,
                             .coder = {.format = format, .scale = 1, .threads = options->threads},
                             .options = options,
                             .stream = stream};
    if (!format.is_srgb && format.kind != TEXELS_FLOAT) {
        light_range range = {0};
        for (int i = 0; i < set.faces * set.levels; i++)
            measure(set.frames[i].planes, &range);
        output.coder.scale = choose_scale(range.peak);
        note_losses(&range, &output.coder, options->notices);
    }
    if (top->width % format.block_width || top->height % format.block_height)
        notify(options->notices, "Direct3D and WebGPU load %s only if its sides are multiples of 4",
               format.name);
    const bool ok = keys_write(options, output.coder.scale, !has_alpha && format.channels == 4,
                               &output.keys, error) &&
                    write(&output, error);
    const int fault = errno;
    texel_coder_close(&output.coder);
    block_free(&output.keys);
    errno = fault;
    return ok;
}

static bool encode_ktx2(frame_set set, const encode_options *options, FILE *stream,
                        app_error *error) {
    return encode(ktx2_write, set, options, stream, error);
}

static bool encode_dds(frame_set set, const encode_options *options, FILE *stream,
                       app_error *error) {
    return encode(dds_write, set, options, stream, error);
}

const media_codec ktx2_codec = {
    .read_header = texture_read_header, .decode = texture_decode, .encode_set = encode_ktx2};
const media_codec dds_codec = {
    .read_header = texture_read_header, .decode = texture_decode, .encode_set = encode_dds};
