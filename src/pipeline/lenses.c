#include "pipeline/lenses.h"

#include <float.h>

#include "pixels/between.h"
#include "pixels/parallel.h"
#include "projection/lens.h"

enum {
    GAIN_STEPS = 2048 /* of the squared radius */
};

static const qx_layout_class *fast_class(qx_layout layout) {
    return QX_FOR_ISA(qx_layouts, qx_best_isa())->classes[layout];
}

static float clamp(float value, float low, float high) {
    return value < low ? low : value > high ? high : value;
}

/* How far two lenses fade on each side of the middle, in radii. A wider band would show near
 * objects twice, and a rim is the worst of a lens. */
static float fade_of(const qx_geometry *geometry) {
    const double reach = qx_field_of_view(geometry) / 2;
    return (float)(fmax(fmin(0.6 * (reach - 90), 4), 0.01) / reach);
}

/* Returns how many pixels the position had to move. */
static float keep_in_face(qx_rect face, float *x, float *y) {
    const float was_x = *x, was_y = *y;
    *x = clamp(*x, (float)face.x + 0.5f, (float)(face.x + face.width) - 0.5f);
    *y = clamp(*y, (float)face.y + 0.5f, (float)(face.y + face.height) - 0.5f);
    return fabsf(*x - was_x) + fabsf(*y - was_y);
}

/* A lens whose circle is cut off there gives way to the other. */
static void find_two_taps(const qx_geometry *geometry, qx_points *points, int count,
                          source_taps *taps) {
    float radii[2][QX_MAX_POINTS], ranks[2][QX_MAX_POINTS];
    for (int lens = 0; lens < 2; lens++) {
        const qx_geometry alone = qx_single_lens(geometry, lens);
        const qx_rect face = qx_face_rect(geometry, lens);
        fast_class(alone.layout)->from_dir(&alone, points, count);
        for (int i = 0; i < count; i++) {
            float *x = &taps[i].x[lens], *y = &taps[i].y[lens];
            *x = points->x[i];
            *y = points->y[i];
            radii[lens][i] = qx_keep_in_lens(geometry, lens, 1, x, y);
            ranks[lens][i] = radii[lens][i] + keep_in_face(face, x, y) / (float)face.width * 8;
        }
    }
    const float fade = fade_of(geometry);
    for (int i = 0; i < count; i++) {
        const float t = clamp(0.5f + (ranks[0][i] - ranks[1][i]) / (4 * fade), 0, 1),
                    back = t * t * (3 - 2 * t);
        taps[i].weights[0] = (1 - back) / qx_lens_brightness(&geometry->lenses[0], radii[0][i]);
        taps[i].weights[1] = back / qx_lens_brightness(&geometry->lenses[1], radii[1][i]);
    }
}

void find_taps(const qx_geometry *geometry, qx_points *points, int count, source_taps *taps,
               float *shares) {
    const qx_layout_class *layout = fast_class(geometry->layout);
    for (int i = 0; i < count; i++)
        shares[i] = 1;
    if (geometry->layout == QX_LAYOUT_DUAL_FISHEYE) {
        find_two_taps(geometry, points, count, taps);
        return;
    }
    layout->from_dir(geometry, points, count);
    if (qx_is_partial(geometry))
        layout->cover(geometry, points->x, points->y, false, shares, count);
    for (int i = 0; i < count; i++) {
        taps[i] = (source_taps){{points->x[i]}, {points->y[i]}, {1}};
        if (layout->is_disc)
            qx_keep_in_lens(geometry, 0, 1, taps[i].x, taps[i].y);
        keep_in_face(qx_face_rect(geometry, layout->face_count > 1 ? (int)points->face[i] : 0),
                     taps[i].x, taps[i].y);
    }
}

typedef struct mending {
    const qx_image *from, *to;
    qx_geometry geometry; /* of this plane */
    float zero;           /* the sample that a gain leaves as it is */
    float ceiling;
    float gains[2][GAIN_STEPS + 1];
} mending;

static void write_pixel(const mending *work, uint8_t *row, int x, const float *values) {
    const qx_image *to = work->to;
    for (int c = 0; c < to->channels; c++)
        qx_write_sample(row, (ptrdiff_t)x * to->channels + c, to->type,
                        values[c] < work->ceiling ? values[c] : work->ceiling);
}

/* Alpha has no gain. */
static void sum_taps(const mending *work, const source_taps *taps, float sums[4]) {
    const int channels = work->from->channels, colours = channels - qx_has_alpha(channels);
    for (int c = 0; c < channels; c++)
        sums[c] = work->zero;
    for (int i = 0; i < 2; i++) {
        float values[4];
        if (taps->weights[i] == 0)
            continue;
        qx_read_between(work->from, taps->x[i] - work->geometry.shift_x,
                        taps->y[i] - work->geometry.shift_y, values);
        for (int c = 0; c < channels; c++)
            sums[c] += (values[c] - work->zero) * taps->weights[i] /
                       (c < colours ? 1 : taps->weights[0] + taps->weights[1]);
    }
}

static void mend_rim(const mending *work, int lens, int y, int first, int end) {
    const qx_geometry *geometry = &work->geometry;
    const bool is_dual = geometry->layout == QX_LAYOUT_DUAL_FISHEYE;
    uint8_t *row = qx_pixel_at(work->to, 0, y);
    qx_points points;
    source_taps taps[QX_MAX_POINTS];
    for (int start = first; start < end; start += QX_MAX_POINTS) {
        const int count = end - start < QX_MAX_POINTS ? end - start : QX_MAX_POINTS;
        for (int i = 0; i < QX_MAX_POINTS; i++) {
            points.x[i] = (float)(start + i) + 0.5f + geometry->shift_x;
            points.y[i] = (float)y + 0.5f + geometry->shift_y;
        }
        if (is_dual) {
            fast_class(geometry->layout)->to_dir(geometry, lens, &points, count);
            find_two_taps(geometry, &points, count, taps);
        }
        for (int i = 0; i < count; i++) {
            float values[4];
            if (!is_dual) {
                taps[i] = (source_taps){{points.x[i]}, {points.y[i]}, {1}};
                qx_keep_in_lens(geometry, 0, 1, taps[i].x, taps[i].y);
            }
            sum_taps(work, &taps[i], values);
            write_pixel(work, row, start + i, values);
        }
    }
}

static void mend_middle(const mending *work, int lens, int y, int first, int end) {
    const qx_image *from = work->from;
    const qx_lens *circle = &work->geometry.lenses[lens];
    const uint8_t *in = qx_pixel_at(from, 0, y);
    uint8_t *out = qx_pixel_at(work->to, 0, y);
    memcpy(out + first * qx_pixel_size(from), in + first * qx_pixel_size(from),
           (size_t)((end - first) * qx_pixel_size(from)));
    if (circle->gain == 0)
        return;
    const int channels = from->channels, colours = channels - qx_has_alpha(channels);
    const qx_sample_type type = from->type;
    const float zero = work->zero, ceiling = work->ceiling,
                centre = circle->x * (float)from->width - 0.5f;
    const float down = (((float)y + 0.5f) / (float)from->height - circle->y) / circle->radius_y,
                scale = 1 / (circle->radius_x * (float)from->width);
    for (int x = first; x < end; x++) {
        const float across = ((float)x - centre) * scale;
        const float gain =
            work->gains[lens][(int)(clamp(across * across + down * down, 0, 1) * GAIN_STEPS)];
        for (ptrdiff_t at = (ptrdiff_t)x * channels, last = at + colours; at < last; at++) {
            const float value = zero + (qx_read_sample(in, at, type) - zero) * gain;
            qx_write_sample(out, at, type, value < ceiling ? value : ceiling);
        }
    }
}

/* The radius within which a lens needs nothing but its gain. */
static float plain_radius(const qx_geometry *geometry, int lens) {
    const qx_lens *lenses = geometry->lenses;
    const float inside = 1 - 2 / (lenses[lens].radius_y * (float)geometry->height);
    if (geometry->layout != QX_LAYOUT_DUAL_FISHEYE)
        return inside;
    double cosine = 0; /* of the back lens's tilt */
    for (int i = 0; i < 3; i++)
        cosine -= lenses[0].aim.m[i][2] * lenses[1].aim.m[i][2];
    const double middle = 90 - acos(fmin(cosine, 1)) / QX_RADIANS_PER_DEGREE / 2;
    return fminf((float)(middle / (qx_field_of_view(geometry) / 2)) - fade_of(geometry), inside);
}

static void mend_rows(void *context, int top, int bottom) {
    const mending *work = context;
    const qx_geometry *geometry = &work->geometry;
    for (int lens = 0; lens < qx_layout_info(geometry->layout)->face_count; lens++) {
        const qx_rect face = qx_face_rect(geometry, lens);
        const qx_lens *circle = &geometry->lenses[lens];
        const float radius = fmaxf(plain_radius(geometry, lens), 0), width = (float)geometry->width;
        const float left = (float)face.x, right = (float)(face.x + face.width);
        for (int y = top; y < bottom; y++) {
            const float down =
                (((float)y + 0.5f) / (float)geometry->height - circle->y) / circle->radius_y;
            const float half = sqrtf(fmaxf(radius * radius - down * down, 0)) * circle->radius_x;
            const int first = (int)clamp(ceilf((circle->x - half) * width), left, right);
            const int end = (int)clamp((circle->x + half) * width, (float)first, right);
            mend_rim(work, lens, y, face.x, first);
            mend_middle(work, lens, y, first, end);
            mend_rim(work, lens, y, end, face.x + face.width);
        }
    }
}

bool mend_lenses(const frame *source, const qx_geometry *geometry, int threads, frame *mended,
                 app_error *error) {
    if (!frame_allocate_like(mended, source, geometry->width, geometry->height, error))
        return false;
    const float codes = source->sampling.planes ? (float)(1 << source->sampling.bits) : 0;
    mending work = {.ceiling = codes > 0 ? codes - 1 : FLT_MAX};
    for (int lens = 0; lens < 2; lens++)
        for (int i = 0; i <= GAIN_STEPS; i++)
            work.gains[lens][i] = 1 / qx_lens_brightness(&geometry->lenses[lens],
                                                         sqrtf(((float)i + 0.5f) / GAIN_STEPS));
    for (int plane = 0; plane < source->plane_count; plane++) {
        work.from = &source->planes[plane];
        work.to = &mended->planes[plane];
        work.geometry = plane ? chroma_of(*geometry, source->sampling) : *geometry;
        work.zero = plane ? codes / 2 : source->colour.range == RANGE_FULL ? 0 : codes / 16;
        qx_run_bands(threads, work.geometry.height, 32, mend_rows, &work);
    }
    return true;
}
