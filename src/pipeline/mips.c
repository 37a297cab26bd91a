#include "pipeline/mips.h"

#include <assert.h>

#include "pipeline/resample.h"
#include "pixels/samples.h"

/* The part of pixel `index` that lies in pixel `i` of a row of `to_size`, out of 1 for all. */
static double share_of(int index, int i, int from_size, int to_size) {
    const double step = (double)from_size / to_size;
    return (fmin(index + 1, (i + 1) * step) - fmax(index, i * step)) / step;
}

/* Both are float. Colour is weighted by alpha. */
static void shrink_flat(const qx_image *from, const qx_image *to) {
    const int colours = qx_colour_count(to->channels);
    for (int y = 0; y < to->height; y++) {
        for (int x = 0; x < to->width; x++) {
            double sums[3] = {0}, cover = 0;
            for (int row = 2 * y; row < 2 * y + 3 && row < from->height; row++) {
                for (int column = 2 * x; column < 2 * x + 3 && column < from->width; column++) {
                    const float *pixel = (const float *)qx_pixel_at(from, column, row);
                    const double weight = fmax(share_of(row, y, from->height, to->height), 0) *
                                          fmax(share_of(column, x, from->width, to->width), 0) *
                                          (colours < to->channels ? pixel[colours] : 1);
                    cover += weight;
                    for (int c = 0; c < colours; c++)
                        sums[c] += weight * pixel[c];
                }
            }
            float *mean = (float *)qx_pixel_at(to, x, y);
            for (int c = 0; c < to->channels; c++)
                mean[c] = (float)(c == colours ? cover : cover > 0 ? sums[c] / cover : 0);
        }
    }
}

/* Makes `to` in that shape. At one size, this only changes between sRGB and linear float. */
static bool resample_into(const qx_image *from, qx_image shape, int threads, frame *to,
                          app_error *error) {
    return frame_allocate(to, shape, error) &&
           check_resampled(qx_move_light(from, to->planes, QX_NO_ROTATION, threads), error);
}

/* Makes `to` in that shape, which is float. */
static bool shrink(const qx_image *from, qx_image shape, bool on_sphere, int threads, frame *to,
                   app_error *error) {
    if (on_sphere)
        return resample_into(from, shape, threads, to, error);
    qx_image as_float = *from;
    as_float.type = QX_SAMPLE_F32;
    frame linear = {0};
    const bool ok =
        (from->type == QX_SAMPLE_F32 || resample_into(from, as_float, threads, &linear, error)) &&
        frame_allocate(to, shape, error);
    if (ok)
        shrink_flat(linear.memory ? linear.planes : from, to->planes);
    frame_free(&linear);
    return ok;
}

/* Each level comes from the float form of the last, so that rounding does not build up. On the
 * sphere, the smallest all come from one that is 32 or so wide: the area filter takes a texel to be
 * nearly flat. */
static bool build_plain(const frame *top, bool on_sphere, int threads, mip_chain *chain,
                        app_error *error) {
    const qx_sample_type type = top->planes->type;
    assert(type != QX_SAMPLE_U16);
    *chain = (mip_chain){{frame_rows(top, 0, top->planes->height)}, 1};
    qx_image source = top->planes[0];
    source.layout = on_sphere ? source.layout : QX_LAYOUT_EQUIRECT;
    const int faces = qx_layout_info(source.layout)->face_count;
    frame kept = {0};
    bool ok = true;
    for (qx_image shape = source; ok && (shape.width > 1 || shape.height > faces);) {
        shape.width = shape.width > 1 ? shape.width / 2 : 1;
        shape.height = faces * (shape.height > faces ? shape.height / faces / 2 : 1);
        shape.type = QX_SAMPLE_F32;
        frame linear = {0}, *level = &chain->levels[chain->count++];
        frame *made = type == QX_SAMPLE_F32 ? level : &linear;
        ok = shrink(&source, shape, on_sphere, threads, made, error);
        shape.type = type;
        ok = ok && (made == level || resample_into(linear.planes, shape, threads, level, error));
        if (!on_sphere || shape.width >= 32) {
            source = made->planes[0];
            frame_free(&kept);
            kept = linear;
        } else {
            frame_free(&linear);
        }
    }
    frame_free(&kept);
    return ok;
}

/* In linear light a fit would draw a black ring round every lamp. So no texel falls below 70% of
 * the plain one's light, which is 85% of its sRGB value. */
static void replace_gently(const qx_image *plain, const qx_image *fitted) {
    const qx_sample_type type = plain->type;
    const float least = type == QX_SAMPLE_F32 ? 0.7f : 0.85f;
    for (ptrdiff_t i = 0; i < (ptrdiff_t)plain->width * plain->height * plain->channels; i++) {
        const float floor = least * qx_read_sample(plain->pixels, i, type);
        const float value = qx_read_sample(fitted->pixels, i, type);
        qx_write_sample(plain->pixels, i, type, value > floor ? value : floor);
    }
}

/* Each level is fitted to what the reader shows of the float form of the last. */
static bool fit_levels(mip_chain *chain, qx_filter fit, int threads, app_error *error) {
    frame last = chain->levels[0];
    bool ok = true;
    for (int i = 1; ok && i < chain->count; i++) {
        const qx_image *level = chain->levels[i].planes;
        qx_image shape = *level;
        shape.type = QX_SAMPLE_F32;
        const qx_job job = {.from = qx_geometry_of(last.planes),
                            .to = qx_geometry_of(level),
                            .rotation = QX_NO_ROTATION,
                            .filter = fit,
                            .fit = fit,
                            .linear_light = true,
                            .threads = threads};
        frame linear = {0}, stored = {0};
        ok = frame_allocate(&linear, shape, error) &&
             check_resampled(qx_run_job(&job, last.planes, linear.planes), error) &&
             resample_into(linear.planes, *level, threads, &stored, error);
        if (ok)
            replace_gently(level, stored.planes);
        frame_free(&stored);
        frame_free(&last);
        last = linear;
    }
    frame_free(&last);
    return ok;
}

bool mips_build(const frame *top, bool on_sphere, qx_filter fit, int threads, mip_chain *chain,
                app_error *error) {
    return build_plain(top, on_sphere, threads, chain, error) &&
           (!fit || !on_sphere || fit_levels(chain, fit, threads, error));
}

void mips_free(mip_chain *chain) {
    for (int i = 0; i < chain->count; i++)
        frame_free(&chain->levels[i]);
}
