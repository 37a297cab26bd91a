/* The picture is first reduced to a small map of its detail: at a few thousand sites, how strongly
 * it curves in each direction. A turn's cost is then the curvature along the square's own pixel
 * axes, squared and summed. That weighs most the frequencies that those pixels lose, and needs no
 * pixel to be resampled, so hundreds of turns can be tried. */
#include "pipeline/orient.h"

#include <stdlib.h>

#include "projection/lattice.h"
#include "resample/source.h"

enum {
    PATCH = 14, /* source pixels along a site's side */
    RUN = 64,   /* sites whose three points are mapped at once */
    PIXELS_FOR_A_SITE = 4000
};

static const float nudge = 0.004f; /* radians, for finite differences */

/* RUN sites. The mean squared second derivative along (e, n) is the quartic form
 * sum of detail[k] e^(4 - k) n^k. */
typedef struct site_run {
    float points[3][3 * RUN]; /* each site, then each a nudge east, then each a nudge north */
    float detail[5][RUN];
} site_run;

/* Where a run's points fall in a picture, with each nudged one kept beside its site. */
static void map_run(const site_run *run, const qx_layout_class *layout, const qx_geometry *geometry,
                    qx_rotation rotation, qx_points *at) {
    for (int row = 0; row < 3; row++) {
        const float x = (float)rotation.m[row][0], y = (float)rotation.m[row][1],
                    z = (float)rotation.m[row][2];
        for (int i = 0; i < 3 * RUN; i++)
            at->dir[row][i] = x * run->points[0][i] + y * run->points[1][i] + z * run->points[2][i];
    }
    layout->from_dir(geometry, at, 3 * RUN);
    for (int start = RUN; start < 3 * RUN && layout->approach; start += RUN)
        layout->approach(geometry, at->x, at->y, at->x + start, at->y + start, RUN);
}

/* Roughly as the eye weighs it, so that a sun does not decide everything. */
static float lightness(const qx_texel *texel, const qx_image *image) {
    const float value = texel->channel[image->channels < 3 ? 0 : 1];
    return image->type == QX_SAMPLE_F32 ? sqrtf(fabsf(value) / (1 + fabsf(value))) : value;
}

/* A nudge, as a step in source pixels of about length 1. Near an equirect's pole it would be far
 * longer, and would magnify noise. */
static void source_step(const qx_points *at, int site, int nudged, float pixels_in_nudge,
                        float step[2]) {
    const float x = at->x[nudged] - at->x[site], y = at->y[nudged] - at->y[site];
    const float scale = 1 / fmaxf(pixels_in_nudge, hypotf(x, y) / 1.5f);
    step[0] = x * scale;
    step[1] = y * scale;
}

static void measure_site(const qx_source *source, const qx_points *at, int site, site_run *run) {
    qx_texel texels[PATCH * PATCH];
    float v[PATCH][PATCH], e[2], n[2];
    qx_read_patch(
        source, source->layout->face_count > 1 ? (int)at->face[site] : 0,
        (qx_rect){(int)at->x[site] - PATCH / 2, (int)at->y[site] - PATCH / 2, PATCH, PATCH},
        texels);
    for (int i = 0; i < PATCH * PATCH; i++)
        v[i / PATCH][i % PATCH] = lightness(&texels[i], &source->image);
    const float pixels_in_nudge =
        nudge * (float)(source->layout->density(&source->geometry) / (2 * QX_PI));
    source_step(at, site, RUN + site, pixels_in_nudge, e);
    source_step(at, site, 2 * RUN + site, pixels_in_nudge, n);

    float sums[5] = {0};
    for (int y = 1; y < PATCH - 1; y++) {
        for (int x = 1; x < PATCH - 1; x++) {
            const float xx = v[y][x - 1] - 2 * v[y][x] + v[y][x + 1];
            const float yy = v[y - 1][x] - 2 * v[y][x] + v[y + 1][x];
            const float xy =
                (v[y + 1][x + 1] - v[y + 1][x - 1] - v[y - 1][x + 1] + v[y - 1][x - 1]) / 4;
            const float ee = xx * e[0] * e[0] + 2 * xy * e[0] * e[1] + yy * e[1] * e[1];
            const float nn = xx * n[0] * n[0] + 2 * xy * n[0] * n[1] + yy * n[1] * n[1];
            const float en =
                2 * (xx * e[0] * n[0] + xy * (e[0] * n[1] + e[1] * n[0]) + yy * e[1] * n[1]);
            sums[0] += ee * ee;
            sums[1] += 2 * ee * en;
            sums[2] += 2 * ee * nn + en * en;
            sums[3] += 2 * en * nn;
            sums[4] += nn * nn;
        }
    }
    for (int k = 0; k < 5; k++)
        run->detail[k][site] = sums[k];
}

typedef struct search {
    site_run *runs;
    int run_count;
    const qx_layout_class *layout;
    qx_geometry square;
} search;

static void measure_detail(const search *work, const qx_job *job, const qx_image *image) {
    const qx_source source = qx_source_of(image, &job->from, qx_best_isa());
    for (int index = 0; index < work->run_count; index++) {
        site_run *run = &work->runs[index];
        for (int site = 0; site < RUN; site++) {
            const sphere_frame axes = lattice_frame(index * RUN + site, work->run_count * RUN);
            for (int axis = 0; axis < 3; axis++) {
                run->points[axis][site] = (float)axes.dir[axis];
                run->points[axis][RUN + site] = (float)(axes.dir[axis] + nudge * axes.east[axis]);
                run->points[axis][2 * RUN + site] =
                    (float)(axes.dir[axis] + nudge * axes.north[axis]);
            }
        }
        qx_points at;
        map_run(run, source.layout, &source.geometry, job->rotation, &at);
        float cover[RUN] = {0};
        if (source.partial)
            source.layout->cover(&source.geometry, at.x, at.y, false, cover, RUN);
        for (int site = 0; site < RUN; site++)
            if (!source.partial || cover[site] > 0)
                measure_site(&source, &at, site, run);
    }
}

static inline float curvature(const site_run *run, int site, float e, float n) {
    const float e2 = e * e, en = e * n, n2 = n * n;
    return e2 *
               (run->detail[0][site] * e2 + run->detail[1][site] * en + run->detail[2][site] * n2) +
           n2 * (run->detail[3][site] * en + run->detail[4][site] * n2);
}

typedef struct candidate {
    double angles[3]; /* of the square's own front and top, as a camera's */
    double cost;
} candidate;

static qx_rotation turn_of(const double angles[3]) {
    return qx_rotation_inverse(qx_rotation_from_angles(angles[0], angles[1], angles[2]));
}

/* The map keeps areas, so the inverse of its Jacobian, whose columns are the pixel axes, is the
 * adjugate times a constant. */
static candidate try_turn(const search *work, double yaw, double pitch, double roll) {
    candidate tried = {{yaw, pitch, roll}, 0};
    const qx_rotation turn = turn_of(tried.angles);
    float sums[RUN] = {0};
    for (const site_run *run = work->runs; run < work->runs + work->run_count; run++) {
        qx_points at;
        map_run(run, work->layout, &work->square, turn, &at);
        for (int i = 0; i < RUN; i++)
            sums[i] += curvature(run, i, at.y[2 * RUN + i] - at.y[i], at.y[i] - at.y[RUN + i]) +
                       curvature(run, i, at.x[2 * RUN + i] - at.x[i], at.x[i] - at.x[RUN + i]);
    }
    for (int i = 0; i < RUN; i++)
        tried.cost += sums[i];
    return tried;
}

static candidate better(candidate a, candidate b) {
    return b.cost < a.cost ? b : a;
}

/* The square has four like fronts, of which one is within 45 degrees above the horizon, and it is
 * the same upside down. That leaves these turns, at steps of 22.5 degrees. */
static candidate search_coarsely(const search *work, candidate best) {
    for (int pitch = 0; pitch <= 2; pitch++)
        for (int yaw = 0; yaw < (pitch == 0 ? 8 : 16); yaw++)
            for (int roll = 0; roll < 8; roll++)
                best =
                    better(best, try_turn(work, 22.5 * yaw - 90, 22.5 * pitch, 22.5 * roll - 90));
    return best;
}

static candidate refine(const search *work, candidate best) {
    static const double steps[] = {11, 6, 6, 3};
    for (int pass = 0; pass < 4; pass++) {
        for (int move = 0; move < 6; move++) {
            candidate next = best;
            next.angles[move / 2] += move % 2 ? steps[pass] : -steps[pass];
            best = better(best, try_turn(work, next.angles[0], next.angles[1], next.angles[2]));
        }
    }
    return best;
}

bool find_best_turn(const qx_job *job, const qx_image *source, qx_rotation *turn,
                    app_error *error) {
    const double sites = (double)job->from.width * job->from.height / PIXELS_FOR_A_SITE;
    search work = {.run_count = (int)fmin(fmax(sites / RUN, 6), 64),
                   .layout = QX_FOR_ISA(qx_layouts, qx_best_isa())->classes[job->to.layout],
                   .square = {.layout = job->to.layout, .width = 1024, .height = 1024}};
    work.runs = calloc((size_t)work.run_count, sizeof *work.runs);
    if (!work.runs)
        return fail(error, ERROR_MEMORY, "out of memory");
    measure_detail(&work, job, source);
    const candidate upright = try_turn(&work, 0, 0, 0);
    const candidate best = refine(&work, search_coarsely(&work, upright));
    *turn = best.cost < 0.98 * upright.cost ? turn_of(best.angles) : QX_NO_ROTATION;
    free(work.runs);
    return true;
}
