#include "lighting/sun.h"

#include <math.h>
#include <stdlib.h>

static const double widest_sun = 12 * QX_RADIANS_PER_DEGREE, least_share = 0.02;

typedef struct near_texel {
    float *colour;
    float dir[3], area;
    double distance; /* from the sun's centre, as a chord */
} near_texel;

typedef struct search {
    const qx_sky *sky;
    double centre[3], peak;
    double ring_width; /* enough that a ring has no gaps */
    double sky_area, sky_energy;
    near_texel *near; /* the texels round the peak */
    size_t count, capacity;
    bool out_of_memory;
} search;

static double brightness(const float colour[3]) {
    return (double)colour[0] + colour[1] + colour[2];
}

static double chord(const double a[3], const float b[3]) {
    const double x = a[0] - b[0], y = a[1] - b[1], z = a[2] - b[2];
    return sqrt(x * x + y * y + z * z);
}

/* The brightest texel of the brightest block, so that one hot pixel does not pass for the sun. */
static void find_peak(search *sun) {
    const qx_image *image = &sun->sky->image;
    const int side = image->width > 128 ? image->width / 128 : 1;
    double most = -1;
    qx_rect peak = {0, 0, 1, 1};
    for (int top = 0; top < image->height; top += side) {
        for (int left = 0; left < image->width; left += side) {
            double sum = 0, largest = -1;
            qx_rect brightest = peak;
            for (int y = top; y < top + side; y++) {
                for (int x = left; x < left + side; x++) {
                    const double value = brightness(qx_sky_texel(sun->sky, x, y));
                    sum += value;
                    if (value > largest)
                        largest = value, brightest = (qx_rect){x, y, 1, 1};
                }
            }
            if (sum > most)
                most = sum, peak = brightest, sun->peak = largest;
        }
    }
    qx_block block = {0};
    qx_locate_block(image, sun->sky->isa, peak, &block);
    for (int axis = 0; axis < 3; axis++)
        sun->centre[axis] = block.points.dir[axis][0];
}

static void gather(void *context, int x, int y, const float dir[3], float area) {
    search *sun = context;
    float *colour = qx_sky_texel(sun->sky, x, y);
    sun->sky_area += area;
    sun->sky_energy += area * brightness(colour);
    if (sun->out_of_memory || chord(sun->centre, dir) > 2 * widest_sun + 3 * sun->ring_width)
        return;
    if (sun->count == sun->capacity) {
        sun->capacity = 2 * sun->capacity + 1024;
        near_texel *larger = realloc(sun->near, sun->capacity * sizeof *larger);
        sun->out_of_memory = !larger;
        if (!larger)
            return;
        sun->near = larger;
    }
    sun->near[sun->count++] = (near_texel){colour, {dir[0], dir[1], dir[2]}, area, 0};
}

static int nearer_first(const void *a, const void *b) {
    const near_texel *first = a, *second = b;
    if (first->distance != second->distance)
        return first->distance < second->distance ? -1 : 1;
    return (first->colour > second->colour) - (first->colour < second->colour);
}

typedef struct ring {
    size_t first, end; /* in the sorted texels */
    float mean[3];
    double largest;
} ring;

static ring ring_from(const search *sun, size_t first) {
    ring found = {.first = first, .end = first};
    double sum[3] = {0}, area = 0;
    for (; found.end < sun->count; found.end++) {
        const near_texel *texel = &sun->near[found.end];
        if (texel->distance > sun->near[first].distance + sun->ring_width)
            break;
        found.largest = fmax(found.largest, brightness(texel->colour));
        area += texel->area;
        for (int c = 0; c < 3; c++)
            sum[c] += (double)texel->colour[c] * texel->area;
    }
    for (int c = 0; c < 3 && area > 0; c++)
        found.mean[c] = (float)(sum[c] / area);
    return found;
}

/* Sorts the texels outward from the centre, and finds the first ring of plain sky. */
static bool find_rim(search *sun, double farthest, ring *rim) {
    for (size_t i = 0; i < sun->count; i++)
        sun->near[i].distance = chord(sun->centre, sun->near[i].dir);
    qsort(sun->near, sun->count, sizeof *sun->near, nearer_first);
    for (*rim = ring_from(sun, 0); rim->end < sun->count;) {
        const ring next = ring_from(sun, rim->end);
        if (sun->near[rim->first].distance > farthest)
            return false;
        if (rim->largest < sun->peak / 20 && brightness(rim->mean) <= 1.5 * brightness(next.mean))
            return true;
        *rim = next;
    }
    return false;
}

static double excess(const near_texel *texel, const ring *rim, int c) {
    return fmax((double)texel->colour[c] - rim->mean[c], 0) * texel->area;
}

static double whole_excess(const near_texel *texel, const ring *rim) {
    return excess(texel, rim, 0) + excess(texel, rim, 1) + excess(texel, rim, 2);
}

/* Moves the centre to that of the light within the rim, and returns its energy. */
static double recentre(search *sun, const ring *rim) {
    double sum[3] = {0}, energy = 0;
    for (const near_texel *texel = sun->near; texel < sun->near + rim->first; texel++) {
        energy += whole_excess(texel, rim);
        for (int axis = 0; axis < 3; axis++)
            sum[axis] += whole_excess(texel, rim) * texel->dir[axis];
    }
    const double length = chord(sum, (float[3]){0});
    for (int axis = 0; axis < 3 && length > 0; axis++)
        sun->centre[axis] = sum[axis] / length;
    return energy;
}

/* An even disc has half of its light in half of its area. A halo moves that little. */
static double radius_of(const search *sun, const ring *rim, double energy) {
    double within = 0, area = 0;
    for (const near_texel *texel = sun->near; within < energy / 2; texel++) {
        const double own = whole_excess(texel, rim);
        area += texel->area * (within + own > energy / 2 ? (energy / 2 - within) / own : 1);
        within += own;
    }
    return 2 * asin(sqrt(2 * area / sun->sky_area));
}

/* The peak may lie at the edge of the disc, so the first rim only serves to find the centre. */
static void extract(search *sun, qx_lighting *lighting) {
    ring rim;
    if (!find_rim(sun, 2 * widest_sun, &rim))
        return;
    recentre(sun, &rim);
    if (!find_rim(sun, widest_sun, &rim))
        return;
    const double energy = recentre(sun, &rim);
    if (!(energy > least_share * sun->sky_energy))
        return;

    lighting->sun_radius = (float)(radius_of(sun, &rim, energy) / QX_RADIANS_PER_DEGREE);
    for (int c = 0; c < 3; c++) {
        double taken = 0;
        for (near_texel *texel = sun->near; texel < sun->near + rim.first; texel++) {
            taken += excess(texel, &rim, c);
            texel->colour[c] = fminf(texel->colour[c], rim.mean[c]);
        }
        lighting->sun_irradiance[c] = (float)(taken * 4 * QX_PI / sun->sky_area);
        lighting->sun_direction[c] = (float)sun->centre[c];
    }
}

qx_status qx_extract_sun(const qx_sky *sky, qx_lighting *lighting) {
    const double texel_side = sqrt(4 * QX_PI / sky->image.width / sky->image.height);
    search sun = {.sky = sky, .ring_width = fmax(1.5 * texel_side, 0.5 * QX_RADIANS_PER_DEGREE)};
    find_peak(&sun);
    qx_visit_texels(&sky->image, sky->isa, gather, &sun);
    if (!sun.out_of_memory && sun.count > 0)
        extract(&sun, lighting);
    free(sun.near);
    return sun.out_of_memory ? QX_ERROR_MEMORY : QX_OK;
}
