/* With the weights kr and kb of red and blue in luma,
 *
 *     Y = kr R + (1 - kr - kb) G + kb B,   Cb = (B - Y) / (2 - 2 kb),   Cr = (R - Y) / (2 - 2 kr)
 *
 * and each is stored as zero + scale * value. */
#include "pixels/ycbcr.h"

#include <assert.h>

#include "pixels/between.h"
#include "pixels/parallel.h"

typedef struct coding {
    float kr, kb;
    float zero[2], scale[2]; /* for luma, and for chroma */
} coding;

static const float luma_weights[][2] = {
    [CODE_UNSTATED] = {0.299f, 0.114f},  [MATRIX_BT709] = {0.2126f, 0.0722f},
    [MATRIX_FCC] = {0.3f, 0.11f},        [MATRIX_BT470] = {0.299f, 0.114f},
    [MATRIX_BT601] = {0.299f, 0.114f},   [MATRIX_SMPTE240] = {0.212f, 0.087f},
    [MATRIX_BT2020] = {0.2627f, 0.0593f}};

bool ycbcr_knows_matrix(int matrix) {
    return matrix >= 0 && matrix <= MATRIX_BT2020 && luma_weights[matrix][0] > 0;
}

static coding coding_of(const colour_description *colour, int bits) {
    assert(bits >= 8 && bits <= 16);
    const float *weights = luma_weights[ycbcr_knows_matrix(colour->matrix) ? colour->matrix : 0];
    const float step = (float)(1 << (bits - 8)), full = 256 * step - 1;
    if (colour->range == RANGE_FULL)
        return (coding){weights[0], weights[1], {0, 128 * step}, {full, full}};
    return (coding){weights[0], weights[1], {16 * step, 128 * step}, {219 * step, 224 * step}};
}

void ycbcr_from_srgb(const float srgb[3], const colour_description *colour, int bits,
                     float codes[3]) {
    const coding code = coding_of(colour, bits);
    float rgb[3];
    for (int c = 0; c < 3; c++)
        rgb[c] = transfer_is_hdr(colour->transfer)
                     ? hdr_from_linear(colour->transfer, qx_srgb_to_linear(srgb[c]))
                 : colour->transfer == TRANSFER_LINEAR ? qx_srgb_to_linear(srgb[c])
                                                       : srgb[c];
    /* Written from green, so that a grey has exactly no chroma. */
    const float luma = rgb[1] + code.kr * (rgb[0] - rgb[1]) + code.kb * (rgb[2] - rgb[1]);
    codes[0] = code.zero[0] + code.scale[0] * luma;
    codes[1] = code.zero[1] + code.scale[1] * (rgb[2] - luma) / (2 - 2 * code.kb);
    codes[2] = code.zero[1] + code.scale[1] * (rgb[0] - luma) / (2 - 2 * code.kr);
}

sample_depth ycbcr_depth(plane_sampling sampling, const colour_description *colour) {
    return transfer_is_hdr(colour->transfer) ? DEPTH_FLOAT : sampling.bits > 8 ? DEPTH_16 : DEPTH_8;
}

typedef struct decoding {
    const frame *from;
    qx_image to;
} decoding;

static void decode_row(const frame *from, const qx_image *to, int y) {
    const plane_sampling sampling = from->sampling;
    const coding code = coding_of(&from->colour, sampling.bits);
    const uint8_t *luma_row = qx_pixel_at(from->planes, 0, y);
    uint8_t *out = qx_pixel_at(to, 0, y);
    for (int x = 0; x < to->width; x++) {
        const float luma =
            (qx_read_sample(luma_row, x, from->planes->type) - code.zero[0]) / code.scale[0];
        float above[2] = {0, 0}; /* B - Y and R - Y */
        for (int c = 0; c < from->plane_count - 1; c++) {
            float stored[4] = {0};
            qx_read_between(&from->planes[1 + c],
                            ((float)x + 0.5f) / (float)sampling.step_x - sampling.shift_x,
                            ((float)y + 0.5f) / (float)sampling.step_y - sampling.shift_y, stored);
            above[c] =
                (stored[0] - code.zero[1]) / code.scale[1] * (2 - 2 * (c ? code.kr : code.kb));
        }
        const float rgb[3] = {luma + above[1],
                              luma - (code.kb * above[0] + code.kr * above[1]) /
                                         (1 - code.kr - code.kb),
                              luma + above[0]};
        for (int c = 0; c < (to->channels < 3 ? 1 : 3); c++)
            qx_write_sample(out, (ptrdiff_t)x * to->channels + c, to->type,
                            to->type == QX_SAMPLE_F32
                                ? curve_to_linear(&from->colour, fminf(fmaxf(rgb[c], 0), 1))
                                : rgb[c] * qx_white(to->type));
    }
}

static void decode_band(void *context, int top, int bottom) {
    const decoding *work = context;
    for (int y = top; y < bottom; y++)
        decode_row(work->from, &work->to, y);
}

bool ycbcr_to_rgb(frame *pic, int threads, app_error *error) {
    assert(pic->sampling.planes == pic->plane_count);
    qx_image shape = pic->planes[0];
    shape.channels = pic->plane_count;
    shape.type = depth_sample_type(ycbcr_depth(pic->sampling, &pic->colour));
    frame rgb;
    if (!frame_allocate(&rgb, shape, error))
        return false;
    qx_run_bands(threads, shape.height, 32, decode_band, &(decoding){pic, rgb.planes[0]});
    frame_replace(pic, &rgb);
    pic->colour.matrix = CODE_UNSTATED;
    return true;
}
