#include "pixels/tonemap.h"

#include <assert.h>
#include <stdlib.h>

#include "pixels/parallel.h"
#include "pixels/profile.h"
#include "pixels/samples.h"

/* The sRGB curve is read from a table by a float's leading bits, 256 steps to each power of two
 * from 2^-9 to 1, and interpolated: within a tenth of a 16-bit step, with no powf. */
enum {
    STEP_SHIFT = 15,
    FIRST_STEP = (127 - 9) << 8,
    STEP_COUNT = (9 << 8) + 2
};

typedef struct type_change {
    qx_image from, to;
    tonemap_curve curve;
    float gain;
    const float *table; /* of sRGB's curve */
    int transfer;
} type_change;

static void fill_table(float table[STEP_COUNT]) {
    for (uint32_t i = 0; i < STEP_COUNT; i++) {
        const uint32_t bits = (FIRST_STEP + i) << STEP_SHIFT;
        float value;
        memcpy(&value, &bits, sizeof value);
        table[i] = qx_linear_to_srgb(value);
    }
}

static float to_srgb(const float *table, float value) {
    if (value <= (float)QX_SRGB_TOE_LINEAR)
        return value * (float)QX_SRGB_TOE_SLOPE;
    value = value < 1 ? value : 1;
    uint32_t bits;
    memcpy(&bits, &value, sizeof bits);
    const float *step = table + ((bits >> STEP_SHIFT) - FIRST_STEP);
    return step[0] + (step[1] - step[0]) * (float)(bits % (1 << STEP_SHIFT)) / (1 << STEP_SHIFT);
}

static void apply_curve(tonemap_curve curve, float *colour, int count) {
    float peak = 0;
    for (int i = 0; i < count; i++)
        peak = colour[i] > peak ? colour[i] : peak;
    if (curve == TONEMAP_REINHARD) {
        for (int i = 0; i < count; i++)
            colour[i] /= 1 + colour[i];
    } else if (curve == TONEMAP_NEUTRAL && peak > 0.75f) {
        const float top = 1 - 1 / (16 * peak - 8), kept = 1 / (1 + 0.15f * (peak - top));
        for (int i = 0; i < count; i++)
            colour[i] = colour[i] * (top / peak) * kept + top * (1 - kept);
    }
}

static void tonemap_row(const type_change *change, const uint8_t *from, uint8_t *to) {
    const int channels = change->from.channels, colours = qx_colour_count(channels);
    const qx_sample_type type = change->to.type;
    for (ptrdiff_t at = 0; at < (ptrdiff_t)change->from.width * channels; at += channels) {
        float colour[3];
        for (int i = 0; i < colours; i++) {
            const float value = qx_read_sample(from, at + i, QX_SAMPLE_F32) * change->gain;
            colour[i] = value > 1e30f ? 1e30f : value > 0 ? value : 0;
        }
        apply_curve(change->curve, colour, colours);
        for (int i = 0; i < colours; i++)
            qx_write_sample(to, at + i, type,
                            (change->transfer ? hdr_from_linear(change->transfer, colour[i])
                                              : to_srgb(change->table, colour[i])) *
                                qx_white(type));
        if (qx_has_alpha(channels))
            qx_write_sample(to, at + colours, type,
                            qx_read_sample(from, at + colours, QX_SAMPLE_F32) * qx_white(type));
    }
}

static void scale_row(const type_change *change, const uint8_t *from, uint8_t *to) {
    const qx_sample_type from_type = change->from.type, to_type = change->to.type;
    for (ptrdiff_t i = 0; i < (ptrdiff_t)change->from.width * change->from.channels; i++)
        qx_write_sample(to, i, to_type,
                        qx_read_sample(from, i, from_type) * qx_white(to_type) /
                            qx_white(from_type));
}

static void change_band(void *context, int top, int bottom) {
    const type_change *change = context;
    for (int y = top; y < bottom; y++)
        (change->from.type == QX_SAMPLE_F32 ? tonemap_row : scale_row)(
            change, qx_pixel_at(&change->from, 0, y), qx_pixel_at(&change->to, 0, y));
}

/* Of a description, only the primaries outlast the way to or from float. */
static void change_curve(colour_description *colour, int transfer) {
    colour_description changed = {.transfer = transfer, .hdr = colour->hdr};
    colour_primaries(colour, changed.primaries);
    *colour = changed;
}

/* `transfer` is PQ or HLG if the result is to keep that, and else 0. */
static bool change_type(frame *pic, qx_sample_type type, tonemap tones, int transfer, int threads,
                        app_error *error) {
    assert(pic->sampling.planes == 0);
    float table[STEP_COUNT];
    type_change change = {pic->planes[0], pic->planes[0], tones.curve, (float)exp2(tones.exposure),
                          table,          transfer};
    frame changed;
    change.to.type = type;
    if (!frame_allocate(&changed, change.to, error))
        return false;
    change.to = changed.planes[0];
    if (type != QX_SAMPLE_F32) {
        fill_table(table);
        qx_run_bands(threads, change.to.height, 32, change_band, &change);
    } else if (!frame_linearise(pic, changed.planes, threads, error)) {
        frame_free(&changed);
        return false;
    }
    frame_replace(pic, &changed);
    if (type == QX_SAMPLE_F32 || change.from.type == QX_SAMPLE_F32)
        change_curve(&pic->colour, transfer);
    return true;
}

bool frame_change_type(frame *pic, qx_sample_type type, tonemap tones, int threads,
                       app_error *error) {
    const int transfer = pic->colour.transfer;
    return pic->planes->type == type ||
           change_type(pic, type, tones,
                       type == QX_SAMPLE_F32 && transfer_is_hdr(transfer) ? transfer : 0, threads,
                       error);
}

bool frame_encode_hdr(frame *pic, int threads, app_error *error) {
    assert(pic->planes->type == QX_SAMPLE_F32 && transfer_is_hdr(pic->colour.transfer));
    return change_type(pic, QX_SAMPLE_U16, (tonemap){.curve = TONEMAP_CLIP}, pic->colour.transfer,
                       threads, error);
}
