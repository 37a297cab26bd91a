#include "recognise/discs.h"

#include <math.h>

enum {
    MOST_POINTS = 2048,
    TRIALS = 400
};

/* The ground's level, and how far from it a pixel must be to count as picture. */
typedef struct ground {
    float level, threshold;
} ground;

static bool find_ground(const sketch *small, qx_rect part, ground *found) {
    const int side = (int)fmax(fmin(part.width, part.height) / 20, 2), count = 4 * side * side;
    if (part.width < 24 || part.height < 24)
        return false;
    double sum = 0, squares = 0, inside = 0;
    for (int i = 0; i < count; i++) {
        const int x = i / 4 % side, y = i / 4 / side;
        const double value = sketch_at(small, part.x + (i & 1 ? part.width - 1 - x : x),
                                       part.y + (i & 2 ? part.height - 1 - y : y));
        sum += value;
        squares += value * value;
    }
    const double level = sum / count, noise = sqrt(fmax(squares / count - level * level, 0));
    for (int i = 0; i < 256; i++)
        inside += fabs(sketch_at(small, part.x + part.width * (8 + i % 16) / 32,
                                 part.y + part.height * (8 + i / 16) / 32) -
                       level) /
                  256;
    *found = (ground){(float)level, (float)fmax(4 * noise, 0.1 * inside)};
    return noise < 0.15 * inside;
}

bool has_blank_corners(const sketch *small, qx_rect part) {
    ground unused;
    return find_ground(small, part, &unused);
}

typedef struct outline {
    float x[MOST_POINTS], y[MOST_POINTS];
    int count;
} outline;

/* Walks inward from an edge until the picture starts. The first pixel's share of the second's value
 * says how much of it the disc covers. */
static void walk_in(const sketch *small, ground blank, int x, int y, int step_x, int step_y,
                    int length, outline *points) {
    for (int i = 0; i + 1 < length && points->count < MOST_POINTS; i++, x += step_x, y += step_y) {
        const float first = fabsf(sketch_at(small, x, y) - blank.level);
        const float second = fabsf(sketch_at(small, x + step_x, y + step_y) - blank.level);
        if (first <= blank.threshold || second <= blank.threshold)
            continue;
        if (i > 0) {
            const float inward = 0.5f - fminf(first / second, 1);
            points->x[points->count] = (float)x + 0.5f + inward * (float)step_x;
            points->y[points->count++] = (float)y + 0.5f + inward * (float)step_y;
        }
        return;
    }
}

typedef struct circle {
    double x, y, radius;
} circle;

/* Least squares for x^2 + y^2 = 2 a x + 2 b y + c, over the points that are listed. */
static circle fit_circle(const outline *points, const int *which, int count) {
    double mean_x = 0, mean_y = 0, xx = 0, xy = 0, yy = 0, xr = 0, yr = 0;
    for (int i = 0; i < count; i++) {
        mean_x += (double)points->x[which[i]] / count;
        mean_y += (double)points->y[which[i]] / count;
    }
    for (int i = 0; i < count; i++) {
        const double x = points->x[which[i]] - mean_x, y = points->y[which[i]] - mean_y;
        xx += x * x, xy += x * y, yy += y * y;
        xr += x * (x * x + y * y), yr += y * (x * x + y * y);
    }
    const double determinant = fmax(2 * (xx * yy - xy * xy), 1e-9);
    const double a = (xr * yy - yr * xy) / determinant, b = (yr * xx - xr * xy) / determinant;
    return (circle){mean_x + a, mean_y + b, sqrt(a * a + b * b + (xx + yy) / count)};
}

/* Lists the points on a circle. A dark scene puts others inside it, but none belongs outside. */
static int points_on(const outline *points, circle ring, int *which, int *outside) {
    const double tolerance = 0.5 + 0.008 * ring.radius;
    int count = *outside = 0;
    for (int i = 0; i < points->count; i++) {
        const double x = points->x[i] - ring.x, y = points->y[i] - ring.y,
                     off = sqrt(x * x + y * y) - ring.radius;
        if (fabs(off) <= tolerance)
            which[count++] = i;
        *outside += off > 2.5 * tolerance;
    }
    return count;
}

static bool is_plausible(circle ring, qx_rect part) {
    return ring.radius > 0.3 * fmin(part.width, part.height) &&
           ring.radius < 0.65 * fmax(part.width, part.height) &&
           fabs(ring.x - part.x - part.width / 2.0) < 0.2 * part.width &&
           fabs(ring.y - part.y - part.height / 2.0) < 0.2 * part.height;
}

/* Of the circles through many triples of points, the one that most others bear out. */
static bool find_circle(const outline *points, qx_rect part, circle *best) {
    int which[MOST_POINTS], outside = 0, most = 0, count = 0;
    uint32_t random = 1;
    for (int trial = 0; trial < TRIALS; trial++) {
        for (int i = 0; i < 3; i++)
            which[i] =
                (int)(((random = random * 1664525 + 1013904223) >> 8) % (uint32_t)points->count);
        const circle ring = fit_circle(points, which, 3);
        if (!is_plausible(ring, part))
            continue;
        count = points_on(points, ring, which, &outside);
        if (count - 2 * outside > most) {
            most = count - 2 * outside;
            *best = ring;
        }
    }
    for (int pass = 0;
         pass < 3 && most >= 3 && (count = points_on(points, *best, which, &outside)) >= 3; pass++)
        *best = fit_circle(points, which, count);
    return most >= 3 && is_plausible(*best, part) && count > 0.3 * points->count &&
           count > 1.5 * best->radius && outside < 0.04 * points->count;
}

bool find_disc(const sketch *small, qx_rect part, qx_lens *lens) {
    ground blank;
    if (!find_ground(small, part, &blank))
        return false;
    outline points = {.count = 0};
    for (int y = part.y; y < part.y + part.height; y++) {
        walk_in(small, blank, part.x, y, 1, 0, part.width, &points);
        walk_in(small, blank, part.x + part.width - 1, y, -1, 0, part.width, &points);
    }
    for (int x = part.x; x < part.x + part.width; x++) {
        walk_in(small, blank, x, part.y, 0, 1, part.height, &points);
        walk_in(small, blank, x, part.y + part.height - 1, 0, -1, part.height, &points);
    }
    circle ring = {0};
    if (points.count < 32 || !find_circle(&points, part, &ring))
        return false;
    /* A program's circle touches the edges exactly, which is better known than measured. */
    const circle inscribed = {part.x + part.width / 2.0, part.y + part.height / 2.0,
                              fmin(part.width, part.height) / 2};
    if (hypot(ring.x - inscribed.x, ring.y - inscribed.y) < 0.6 &&
        fabs(ring.radius - inscribed.radius) < 0.8)
        ring = inscribed;
    lens->x = (float)(ring.x / small->width);
    lens->y = (float)(ring.y / small->height);
    lens->radius_x = (float)(ring.radius / small->width);
    lens->radius_y = (float)(ring.radius / small->height);
    return true;
}

static float value_at(const sketch *small, const qx_lens *lens, double radius, double angle) {
    return sketch_between(
        small, (float)((lens->x + lens->radius_x * radius * cos(angle)) * small->width),
        (float)((lens->y + lens->radius_y * radius * sin(angle)) * small->height));
}

/* A scene changes as much in a step toward the rim as in an equal step along it, on average. This
 * takes both steps as a mirror ball would show them, outside a radius, and gives from -1 to 1 by
 * how much the second is larger. Steps far below the contrast are noise, and count for little. */
static double imbalance(const sketch *small, const qx_lens *lens, double step, double radius) {
    const double noise = sketch_contrast(small) / 120 + 1e-9;
    double sum = 0, count = 0;
    for (int ring = 1; ring < 60; ring++) {
        const double angle = QX_PI * ring / 60, middle = sin(angle / 2),
                     turn = step / 2 / sin(angle);
        const double inner = sin(angle / 2 - step / 4), outer = sin(angle / 2 + step / 4);
        for (int i = 0; middle > radius && outer < 0.975 && i < 360; i++, count++) {
            const double at = i * QX_RADIANS_PER_DEGREE;
            const double outward =
                fabsf(value_at(small, lens, outer, at) - value_at(small, lens, inner, at));
            const double along = fabsf(value_at(small, lens, middle, at + turn) -
                                       value_at(small, lens, middle, at - turn));
            sum += (along - outward) / (along + outward + noise);
        }
    }
    return sum / count;
}

/* A fisheye stretches its rim far less than a ball does, and an angular map somewhat more. The
 * limits were fitted on 14 real panoramas. */
qx_layout kind_of_disc(const sketch *small, const qx_lens *lens) {
    return imbalance(small, lens, 0.12, 0.88) > 0.2     ? QX_LAYOUT_FISHEYE
           : imbalance(small, lens, 0.06, 0.75) > -0.01 ? QX_LAYOUT_MIRROR_BALL
                                                        : QX_LAYOUT_ANGULAR;
}
