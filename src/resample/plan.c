#include "resample/plan.h"

#include <float.h>
#include <math.h>

#include "platform/threads.h"

/* From this shrink factor up, detail at the source's own limit must not reach the maps: near a pole
 * no grid is fine enough to sample it without moire. */
static const double strong_shrink = 1.75;

/* Up to this one, three samples to two pixels are enough for a filter that cuts off sharply. What
 * they fold into its pass band lies above a cycle a pixel, and a pixel is at most 1.64 times as
 * long as the mean: 0.5 x 1.2 x 1.64 is just under that. */
static const double slight_shrink = 1.2;

int qx_filter_radius(qx_filter filter) {
    return filter == QX_FILTER_LANCZOS ? 3 : filter == QX_FILTER_CUBIC ? 2 : 1;
}

double qx_filter_weight(qx_filter filter, double distance) {
    const double d = fabs(distance), angle = QX_PI * d;
    if (d >= qx_filter_radius(filter))
        return 0;
    if (filter == QX_FILTER_LANCZOS)
        return d < 1e-9 ? 1 : 3 * sin(angle) * sin(angle / 3) / (angle * angle);
    if (filter == QX_FILTER_CUBIC)
        return d < 1 ? (1.5 * d - 2.5) * d * d + 1 : -0.5 * (d - 1) * (d - 2) * (d - 2);
    return 1 - d;
}

static double density(const qx_geometry *geometry) {
    return qx_layout_info(geometry->layout)->density(geometry);
}

double qx_shrink_factor(const qx_geometry *from, const qx_geometry *to) {
    const double factor = density(from) / density(to);
    if (!qx_is_whole_layout(to->layout))
        return factor;
    /* A default size may be rounded down, and is still not a shrink. */
    const qx_geometry usual = qx_default_geometry(from, to->layout);
    return density(to) >= density(&usual) ? fmin(factor, 1) : factor;
}

/* A rotation times its inverse counts, though rounding leaves it a little off. */
static bool is_whole_turn(qx_rotation rotation) {
    return rotation.m[0][0] > 0 && rotation.m[1][1] > 0 &&
           fabs(rotation.m[0][1]) + fabs(rotation.m[0][2]) + fabs(rotation.m[1][2]) < 1e-12;
}

static bool is_plain_resize(const qx_job *job) {
    return job->from.layout == job->to.layout && qx_is_plain(&job->from) &&
           is_whole_turn(job->rotation);
}

bool qx_job_is_copy(const qx_job *job) {
    const qx_geometry *from = &job->from, *to = &job->to;
    return is_plain_resize(job) && !job->fit && from->width == to->width &&
           from->height == to->height && from->shift_x == to->shift_x &&
           from->shift_y == to->shift_y;
}

/* Keeps each face's sides even, so that an equirect's pole fold and EAC's strips stay exact. */
static int shrunk_side(int whole, int face, double factor) {
    return whole / face * 2 * (int)fmax(floor(face / factor / 2), 4);
}

static bool keeps_poles(const qx_job *job) {
    return job->to.layout == QX_LAYOUT_EQUIRECT && job->rotation.m[1][1] == 1;
}

static qx_reducer make_reducer(const qx_job *job, int samples, int pixels) {
    const double density = (double)samples / pixels;
    const double reach =
        (job->fit ? qx_fit_margin(job->fit) + 0.5 : qx_filter_radius(job->filter)) * density - 1e-9;
    qx_reducer reducer = {samples, pixels, .lead = -(int)ceil(density / 2 - 0.5 - reach)};
    for (int pixel = 0; pixel < pixels; pixel++) {
        struct qx_reducer_phase *phase = &reducer.phases[pixel];
        const double centre = (pixel + 0.5) * density - 0.5 + reducer.lead;
        phase->first = (int)ceil(centre - reach);
        phase->taps = (int)floor(centre + reach) + 1 - phase->first;
        const double start = (phase->first - centre) / density;
        double weights[QX_MAX_FIT_TAPS], total = 0;
        for (int tap = 0; tap < phase->taps; tap++)
            weights[tap] = qx_filter_weight(job->filter, start + tap / density);
        if (job->fit)
            qx_fit_weights(job->fit, start, density, phase->taps, weights);
        for (int tap = 0; tap < phase->taps; tap++)
            total += weights[tap];
        for (int tap = 0; tap < phase->taps; tap++)
            phase->weights[tap] = (float)(weights[tap] / total);
    }
    return reducer;
}

static void plan_interpolation(qx_plan *plan, double coarsest, double finest) {
    const qx_job *job = &plan->job;
    const qx_rect face = qx_face_rect(&job->from, 0);
    /* A fitted mip follows the last level as its reader shows that, between the texels too. */
    const bool refits = job->fit && plan->aligned && coarsest <= 3;
    if (coarsest >= strong_shrink && !refits && face.width >= 16 && face.height >= 16) {
        const double factor = fmax(finest / 1.5, 1.35);
        plan->shrinks = true;
        plan->sampled.width = shrunk_side(job->from.width, face.width, factor);
        plan->sampled.height = shrunk_side(job->from.height, face.height, factor);
        plan->sampled.shift_x = plan->sampled.shift_y = 0;
        if (!qx_is_whole_layout(job->from.layout)) /* whose pixels' shape is part of its geometry */
            plan->sampled.pixel_aspect = qx_pixel_aspect(&job->from) *
                                         (float)((double)job->from.width * plan->sampled.height /
                                                 job->from.height / plan->sampled.width);
        plan->calms_poles = job->from.layout == QX_LAYOUT_EQUIRECT && !keeps_poles(job);
        coarsest = density(&plan->sampled) / density(&job->to);
    }

    const double wanted = 2 * coarsest / (refits ? 1 : strong_shrink);
    const int parts = (int)fmin(fmax(ceil(wanted - 1e-9), 2), QX_MAX_SUBDIVISIONS);
    plan->subdivisions = parts;
    const bool is_thin = job->filter == QX_FILTER_LANCZOS && coarsest <= slight_shrink &&
                         qx_is_whole_layout(job->to.layout);
    plan->reducer = is_thin ? make_reducer(job, 3, 2) : make_reducer(job, parts, 1);

    const struct qx_reducer_phase whole = make_reducer(job, parts, 1).phases[0];
    plan->margin = qx_filter_radius(job->filter);
    const int zeros = ((2 * plan->margin + 1) * parts - whole.taps) / 2;
    for (int tap = 0; tap < whole.taps && !job->fit; tap++)
        plan->reduce_weights[zeros + tap] = whole.weights[tap];
}

static void plan_area(qx_plan *plan, double coarsest, double finest) {
    const qx_geometry *from = &plan->job.from, *to = &plan->job.to;
    /* A cell is about a source pixel. The centre of a very wide view, or a dense picture of a tiny
     * part of the sphere, would ask for any number of them, so the work is held in step with the
     * input. */
    const double pixels = (double)from->width * from->height,
                 targets = (double)to->width * to->height;
    const double most = fmin(8 * fmax(finest, 1), sqrt(fmax(4 * pixels, 4e6) / targets));
    plan->subdivisions = (int)fmax(ceil(fmin(coarsest, most) - 1e-9), 1);

    /* A box two pixels wide cancels a one-pixel pattern exactly. Whole blocks of 2 x 2 do too. */
    const bool whole_blocks =
        plan->aligned && from->width % (2 * to->width) == 0 && from->height % (2 * to->height) == 0;
    plan->texel_width = coarsest >= strong_shrink && !whole_blocks ? 2 : 1;

    /* Enlarging widens the box to about a pixel, which is bilinear where it would be blocky. */
    plan->widening = (float)fmax(1 - finest / 0.9, 0);

    if (from->layout == QX_LAYOUT_EQUIRECT && !qx_is_partial(from))
        plan->polar_variance =
            (plan->texel_width * plan->texel_width - 1 + plan->widening * plan->widening) / 12;

    plan->widest_box = from->layout == QX_LAYOUT_EQUIRECT
                           ? (float)(from->width * 45 / qx_effective_span(from).width)
                       : qx_layout_info(from->layout)->is_disc ? (float)from->width / 8
                                                               : FLT_MAX;
    /* A box that spans an angle about a pole misplaces about half that many radians of its light.
     */
    if (from->layout == QX_LAYOUT_EQUIRECT && !qx_is_partial(from) && !keeps_poles(&plan->job)) {
        plan->widest_box = (float)fmin(from->width * 10.0 / 360, 120);
        plan->wedge_box = (float)(from->width * 0.4 / 360) + plan->widening;
    }

    /* In a small picture a cell holds a larger share of the energy, so less brightness counts. */
    plan->bright = coarsest < 0.125 ? 0 : (float)fmin(fmax(pixels / 4000, 3), 16);
    /* A sky map is data, whose mean may be far smaller than its detail. Refining every cell takes
     * the error in that mean from about 0.25% to 0.02%. It costs a second or so at NSIDE 512. */
    if (from->layout == QX_LAYOUT_HEALPIX && plan->bright > 0 && qx_is_whole_layout(to->layout) &&
        targets * plan->subdivisions * plan->subdivisions < 5e6)
        plan->bright = 1e-9f;
}

static bool has_four_like_quarters(const qx_job *job) {
    const qx_geometry *from = &job->from, *to = &job->to;
    return from->layout == QX_LAYOUT_EQUIRECT && qx_is_plain(from) && job->rotation.m[1][1] == 1 &&
           qx_layout_info(to->layout)->is_square && to->width % 2 == 0 && to->width == to->height &&
           to->shift_x == 0 && to->shift_y == 0;
}

qx_plan qx_plan_job(const qx_job *job, qx_sample_type source_type) {
    qx_plan plan = {.job = *job,
                    .sampled = job->from,
                    .subdivisions = 1,
                    .reducer = {.samples = 1, .pixels = 1}};
    const qx_geometry *from = &job->from, *to = &job->to;
    const qx_layout_class *target = qx_layout_info(to->layout);
    if (job->threads < 1)
        plan.job.threads = qx_cpu_count();
    if (job->filter == QX_FILTER_DEFAULT)
        plan.job.filter = source_type == QX_SAMPLE_F32 ? QX_FILTER_AREA : QX_FILTER_LANCZOS;

    plan.rotates = !is_whole_turn(job->rotation);
    plan.aligned = qx_job_is_copy(job) || (is_plain_resize(job) && target->face_count == 1);
    if (qx_job_is_copy(job))
        plan.job.filter = QX_FILTER_NEAREST;
    plan.turns = has_four_like_quarters(job) ? 4 : 1;

    const double coarsest = qx_shrink_factor(from, to);
    const double finest = target->corner_gain ? coarsest / target->corner_gain(to) : coarsest;
    if (plan.job.filter == QX_FILTER_AREA)
        plan_area(&plan, coarsest, finest);
    else if (plan.job.filter != QX_FILTER_NEAREST && (coarsest > 1 || job->fit))
        plan_interpolation(&plan, coarsest, finest);
    return plan;
}
