/* The search goes from a small sketch to a large one. It compares the relative steps along and
 * between a few rings, which a difference of exposure or a dark rim does not change. */
#include "recognise/lens_fit.h"

#include <math.h>

#include "projection/lens.h"

enum {
    FIELD,
    YAW,
    PITCH,
    ROLL,
    SHIFT_X, /* of the back circle, in hundredths of its radius */
    SHIFT_Y,
    UNKNOWNS,
    STARTS = 6,
    RUN = QX_MAX_POINTS,
    LONGEST_RING = 6 * RUN
};

typedef struct guess {
    double values[UNKNOWNS], score;
} guess;

typedef struct level {
    sketch small;
    qx_geometry geometry; /* at the sketch's size */
    int ring_length;
    float sines[LONGEST_RING], cosines[LONGEST_RING];
} level;

static qx_geometry apply(qx_geometry geometry, const double values[UNKNOWNS]) {
    qx_lens *back = &geometry.lenses[1];
    geometry.fov = values[FIELD];
    back->aim = qx_rotation_from_angles(180 + values[YAW], values[PITCH], values[ROLL]);
    back->x += (float)values[SHIFT_X] / 100 * back->radius_x;
    back->y += (float)values[SHIFT_Y] / 100 * back->radius_y;
    return geometry;
}

/* One lens's values round the ring that is so many degrees in front of the plane between the two.
 * They are NaN where the picture has cut its circle off. */
static void read_ring(const level *at, const qx_geometry *geometry, int lens, double degrees,
                      float *values) {
    const qx_geometry alone = qx_single_lens(geometry, lens);
    const qx_layout_class *layout = QX_FOR_ISA(qx_layouts, qx_best_isa())->classes[alone.layout];
    const qx_rect half = qx_face_rect(geometry, lens);
    const float depth = (float)-tan(degrees * QX_RADIANS_PER_DEGREE);
    for (int start = 0; start < at->ring_length; start += RUN) {
        qx_points points;
        for (int i = 0; i < RUN; i++) {
            points.dir[0][i] = at->cosines[start + i];
            points.dir[1][i] = at->sines[start + i];
            points.dir[2][i] = depth;
        }
        layout->from_dir(&alone, &points, RUN);
        for (int i = 0; i < RUN; i++) {
            float x = points.x[i], y = points.y[i];
            qx_keep_in_lens(geometry, lens, 1, &x, &y);
            const bool there = x > (float)half.x && x < (float)(half.x + half.width) && y > 0 &&
                               y < (float)half.height;
            values[start + i] = there ? fmaxf(sketch_between(&at->small, x, y), 0) : NAN;
        }
    }
}

typedef struct correlation {
    double count, sums[2], squares[2], product;
} correlation;

/* Adds each lens's relative step between two of its values. */
static void add_steps(correlation *total, float front, float front_next, float back,
                      float back_next) {
    const float steps[2] = {(front_next - front) / (front_next + front + 0.05f),
                            (back_next - back) / (back_next + back + 0.05f)};
    if (isnan(steps[0] + steps[1]))
        return;
    total->count++;
    total->product += steps[0] * steps[1];
    for (int lens = 0; lens < 2; lens++) {
        total->sums[lens] += steps[lens];
        total->squares[lens] += steps[lens] * steps[lens];
    }
}

static double correlate(const correlation *total) {
    const double count = fmax(total->count, 1), *sums = total->sums;
    return (total->product - sums[0] * sums[1] / count) /
           sqrt((total->squares[0] - sums[0] * sums[0] / count + 1e-4) *
                (total->squares[1] - sums[1] * sums[1] / count + 1e-4));
}

/* A smooth scene matches at any tilt, and a shift of the circle looks much like one, so both have a
 * cost. */
static guess rate(const level *at, guess tried) {
    const qx_geometry geometry = apply(at->geometry, tried.values);
    if (!qx_parameters_are_valid(&geometry))
        return (guess){.score = -2};
    const double spacing = fmin(3, 0.25 * (geometry.fov - 180));
    const int lag = at->ring_length == RUN ? 3 : 2;
    float values[3][2][LONGEST_RING];
    correlation along = {0}, across = {0};
    for (int ring = 0; ring < 3; ring++) {
        const float *front = values[ring][0], *back = values[ring][1];
        for (int lens = 0; lens < 2; lens++)
            read_ring(at, &geometry, lens, (ring - 1) * spacing, values[ring][lens]);
        for (int i = 0; i + lag < at->ring_length; i++)
            add_steps(&along, front[i], front[i + lag], back[i], back[i + lag]);
        for (int i = 0; ring > 0 && i < at->ring_length; i++)
            add_steps(&across, values[ring - 1][0][i], front[i], values[ring - 1][1][i], back[i]);
    }
    const double tilt =
        hypot(hypot(tried.values[YAW], tried.values[PITCH]), remainder(tried.values[ROLL], 180));
    tried.score = (correlate(&along) + correlate(&across)) / 2 -
                  0.01 * hypot(tried.values[SHIFT_X], tried.values[SHIFT_Y]) - 0.002 * tilt;
    return tried;
}

static guess better(guess a, guess b) {
    return b.score > a.score ? b : a;
}

/* Keeps the best few of a grid, best first. Some cameras store the back lens upside down. */
static void search_grid(const level *at, double field, guess starts[STARTS]) {
    for (int i = 0; i < STARTS; i++)
        starts[i] = (guess){.score = -2};
    for (int i = 0; i < (field > 0 ? 1 : 11) * 54; i++) {
        const int wider = i / 54, over = i / 27 % 2;
        guess tried = rate(at, (guess){{field > 0 ? field : 182 + 4 * wider, 3 * (i % 3 - 1),
                                        3 * (i / 3 % 3 - 1), 3 * (i / 9 % 3 - 1) + 180 * over},
                                       0});
        for (int rank = 0; rank < STARTS; rank++) {
            const guess kept = starts[rank];
            starts[rank] = better(kept, tried);
            tried = tried.score > kept.score ? kept : tried;
        }
    }
}

/* Steps each unknown from `first` up to `end` while that helps, in steps that halve. */
static guess climb(const level *at, guess best, int first, int end, double step) {
    best = rate(at, best);
    for (int halvings = 0, rounds = 0; halvings < 3 && rounds < 24; rounds++) {
        const guess before = best;
        for (int move = 2 * first; move < 2 * end; move++) {
            guess next = best;
            next.values[move / 2] += move % 2 ? step : -step;
            best = better(best, rate(at, next));
        }
        for (int move = 0; first == FIELD && move < 8;
             move++) { /* a wider field on one side is a tilt */
            guess next = best;
            next.values[FIELD] += move & 1 ? step : -step;
            next.values[move & 2 ? YAW : PITCH] += move & 4 ? step : -step;
            best = better(best, rate(at, next));
        }
        if (best.score == before.score) {
            step /= 2;
            halvings++;
        }
    }
    return best;
}

/* The mean logarithm of the front lens's brightness over the back one's. */
static double contrast_on_ring(const level *at, const qx_geometry *geometry, double degrees) {
    float front[LONGEST_RING], back[LONGEST_RING];
    read_ring(at, geometry, 0, degrees, front);
    read_ring(at, geometry, 1, degrees, back);
    double sum = 0, total = 1e-9;
    for (int i = 0; i < at->ring_length; i++) {
        if (!(front[i] > 0 && back[i] > 0))
            continue;
        const double weight = fminf(front[i] + back[i], 1);
        sum += weight * fmin(fmax(log((double)front[i] / back[i]), -2), 2);
        total += weight;
    }
    return sum / total;
}

/* A ring in front of the middle is nearer the front lens's centre and the back one's rim, so the
 * rings show how the light falls off. The middle one shows the difference of exposure. */
static void fit_brightness(const level *at, qx_geometry *geometry) {
    qx_geometry sketched = *geometry;
    sketched.width = at->geometry.width;
    sketched.height = at->geometry.height;
    const double reach = geometry->fov / 2;
    double offsets[4], seen[4], least = INFINITY;
    for (int i = 0; i < 4; i++) {
        offsets[i] = (reach - 90) * 0.2 * (i + 1);
        seen[i] = (contrast_on_ring(at, &sketched, offsets[i]) -
                   contrast_on_ring(at, &sketched, -offsets[i])) /
                  2;
    }
    qx_lens best = {.power = 2};
    for (int i = 0; i < 5 * 160 && reach > 92; i++) {
        const int doublings = i / 160;
        const qx_lens tried = {
            .gain = 1, .falloff = (float)(i % 160) / 200, .power = 32 >> doublings};
        /* The rings say little about the power, and a high one changes least of the picture. */
        double error = tried.falloff > 0 ? 2e-6 * (1 + doublings) : 0;
        for (int k = 0; k < 4; k++)
            error +=
                pow(log((double)qx_lens_brightness(&tried, (float)((90 - offsets[k]) / reach)) /
                        qx_lens_brightness(&tried, (float)((90 + offsets[k]) / reach))) -
                        seen[k],
                    2);
        best = error < least ? tried : best;
        least = fmin(error, least);
    }
    const double exposure = contrast_on_ring(at, &sketched, 0);
    for (int i = 0; i < 2; i++) {
        geometry->lenses[i].gain = (float)exp(i ? -exposure / 2 : exposure / 2);
        geometry->lenses[i].falloff = best.falloff;
        geometry->lenses[i].power = best.power;
    }
}

static bool make_level(const frame *pic, region part, const qx_geometry *geometry, int width,
                       int runs, level *at) {
    sketch_free(&at->small);
    const int even = (int)fmin(width, part.width * pic->planes->width) / 2 * 2;
    const int height =
        (int)fmin(round((double)even * geometry->height / qx_display_width(geometry)), 2 * width);
    if (!sketch_make(pic, part, (sketch_options){even, height, 6, true}, &at->small))
        return false;
    at->geometry = *geometry;
    at->geometry.width = at->small.width;
    at->geometry.height = at->small.height;
    at->ring_length = runs * RUN;
    for (int i = 0; i < at->ring_length; i++) {
        at->sines[i] = (float)sin(2 * QX_PI * i / at->ring_length);
        at->cosines[i] = (float)cos(2 * QX_PI * i / at->ring_length);
    }
    return true;
}

bool fit_lenses(const frame *pic, region part, qx_geometry *geometry, lens_fit *fit) {
    const int first = geometry->fov > 0 ? YAW : FIELD;
    level at = {0};
    guess starts[STARTS], best = {0};
    bool ok = make_level(pic, part, geometry, 160, 1, &at);
    if (ok)
        search_grid(&at, geometry->fov, starts);
    for (int i = 0; ok && i < STARTS; i++)
        starts[i] = climb(&at, starts[i], first, SHIFT_X, 2);
    ok = ok && make_level(pic, part, geometry, 480, 2, &at);
    for (int i = 0; ok && i < STARTS; i++)
        best = better(best, climb(&at, starts[i], first, UNKNOWNS, 1));
    const bool matched = best.score > 0.4;
    if ((ok = ok && make_level(pic, part, geometry, 1536, 6, &at)) && matched)
        best = climb(&at, climb(&at, best, first, UNKNOWNS, 0.25), first, UNKNOWNS, 0.04);
    *fit = matched ? (lens_fit){true, best.values[YAW], best.values[PITCH],
                                remainder(best.values[ROLL], 360)}
                   : (lens_fit){0};
    if (ok && matched) {
        *geometry = apply(*geometry, best.values);
        fit_brightness(&at, geometry);
    }
    sketch_free(&at.small);
    return ok;
}
