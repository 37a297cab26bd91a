#include "recognise/seams.h"

#include <assert.h>
#include <math.h>

#include "resample/source.h"

/* A line of pixels, and the way inward from it. */
typedef struct edge {
    int x, y, along_x, along_y, in_x, in_y;
    int length, depth;
} edge;

static void add_steps(const sketch *small, edge line, int i, float beyond, seam_steps *steps) {
    const int x = line.x + i * line.along_x, y = line.y + i * line.along_y, far = line.depth / 2;
    const float value = sketch_at(small, x, y);
    steps->across += fabsf(value - beyond);
    steps->inward += fabsf(value - sketch_at(small, x + line.in_x, y + line.in_y));
    steps->distant += fabsf(value - sketch_at(small, x + far * line.in_x, y + far * line.in_y));
}

seam_steps measure_seams(const sketch *small, qx_geometry geometry) {
    const qx_image image = {.pixels = small->values,
                            .width = small->width,
                            .height = small->height,
                            .channels = 1,
                            .type = QX_SAMPLE_F32};
    geometry.pixel_aspect = 0;
    geometry.width = small->width;
    geometry.height = small->height;
    const qx_source source = qx_source_of(&image, &geometry, QX_ISA_PORTABLE);
    seam_steps steps = {0};
    for (int face = 0; face < source.layout->face_count; face++) {
        const qx_rect r = source.faces[face];
        const edge edges[4] = {{r.x, r.y, 0, 1, 1, 0, r.height, r.width},
                               {r.x + r.width - 1, r.y, 0, 1, -1, 0, r.height, r.width},
                               {r.x, r.y, 1, 0, 0, 1, r.width, r.height},
                               {r.x, r.y + r.height - 1, 1, 0, 0, -1, r.width, r.height}};
        for (int side = 0;
             side < (geometry.layout == QX_LAYOUT_EQUIRECT ? 2 : 4) && r.width > 1 && r.height > 1;
             side++) {
            const edge line = edges[side];
            for (int i = 0; i < line.length; i++) {
                qx_texel beyond;
                qx_read_patch(&source, face,
                              (qx_rect){line.x + i * line.along_x - line.in_x,
                                        line.y + i * line.along_y - line.in_y, 1, 1},
                              &beyond);
                add_steps(small, line, i, beyond.channel[0], &steps);
            }
        }
    }
    return steps;
}

seam_steps measure_line(const sketch *small, bool is_column, int index) {
    const int length = is_column ? small->height : small->width,
              size = is_column ? small->width : small->height;
    seam_steps steps = {0};
    for (int way = -1; way <= 1 && index >= 2 && index <= size - 2; way += 2) {
        const int at = way < 0 ? index - 1 : index, depth = way < 0 ? index : size - index;
        const edge line = is_column ? (edge){at, 0, 0, 1, way, 0, length, depth}
                                    : (edge){0, at, 1, 0, 0, way, length, depth};
        for (int i = 0; i < length; i++)
            add_steps(small, line, i,
                      is_column ? sketch_at(small, at - way, i) : sketch_at(small, i, at - way),
                      &steps);
    }
    return steps;
}

/* Noise adds to all three sums alike, so the first must also be nearer the second than the third.
 */
seam_verdict judge_seams(seam_steps steps) {
    const double excess = steps.across - steps.inward, room = steps.distant - steps.inward;
    if (excess > 0.6 * steps.inward + 0.1 * steps.distant + 1e-3)
        return SEAMS_BREAK;
    if (room <= 0.3 * steps.inward + 1e-3 ||
        steps.inward < 0.002 * steps.distant) /* a plain frame */
        return SEAMS_SAY_NOTHING;
    return excess < 0.25 * room ? SEAMS_JOIN : SEAMS_BREAK;
}

static double spread_of_row(const sketch *small, int y) {
    const sketch row = {small->values + (ptrdiff_t)y * small->width, small->width, 1};
    return sketch_contrast(&row);
}

bool has_poles(const sketch *small) {
    double usual = 0;
    for (int i = 1; i < 8; i++)
        usual += spread_of_row(small, small->height * i / 8) / 7;
    return fmax(spread_of_row(small, 0), spread_of_row(small, small->height - 1)) < 0.5 * usual;
}

enum {
    LONGEST = 512
};

typedef struct profile {
    double rows[LONGEST], columns[LONGEST], mean;
} profile;

static void find_profile(const sketch *small, qx_rect part, profile *found) {
    *found = (profile){0};
    for (int y = 0; y < part.height; y++) {
        for (int x = 0; x < part.width; x++) {
            const double value = sketch_at(small, part.x + x, part.y + y);
            found->rows[y] += value / part.width;
            found->columns[x] += value / part.height;
            found->mean += value / (part.width * part.height);
        }
    }
}

double likeness(const sketch *small, qx_rect first, qx_rect second) {
    const qx_rect parts[2] = {first, second};
    profile profiles[2];
    assert(first.width == second.width && first.height == second.height && first.width <= LONGEST &&
           first.height <= LONGEST);
    for (int i = 0; i < 2; i++)
        find_profile(small, parts[i], &profiles[i]);
    double product = 0, squares[2] = {1e-6, 1e-6};
    for (int y = 0; y < first.height; y++) {
        for (int x = 0; x < first.width; x++) {
            double rest[2];
            for (int i = 0; i < 2; i++) {
                rest[i] = sketch_at(small, parts[i].x + x, parts[i].y + y) - profiles[i].rows[y] -
                          profiles[i].columns[x] + profiles[i].mean;
                squares[i] += rest[i] * rest[i];
            }
            product += rest[0] * rest[1];
        }
    }
    return product / sqrt(squares[0] * squares[1]);
}

/* The share of the pixels that have one of a few levels. */
static double share_of_commonest(const sketch *small, double contrast) {
    enum {
        LEVELS = 512,
        FEW = 8
    };
    int counts[LEVELS] = {0}, sum = 0;
    for (int i = 0; i < small->width * small->height; i++)
        counts[(int)fmin(fabsf(small->values[i]) * 16 / (contrast + 1e-6), 1e6) % LEVELS]++;
    for (int taken = 0; taken < FEW; taken++) {
        int most = 0;
        for (int i = 0; i < LEVELS; i++)
            most = counts[i] > counts[most] ? i : most;
        sum += counts[most];
        counts[most] = 0;
    }
    return (double)sum / (small->width * small->height);
}

/* A gradient does not bend, noise has large steps everywhere, and a chart has a few flat colours.
 */
bool looks_like_a_photo(const sketch *small) {
    const int reach = 3;
    const double contrast = sketch_contrast(small);
    double bent = 0, flat = 0, steps = 0, count = 0;
    for (int y = reach; y < small->height - reach; y++) {
        for (int x = reach; x < small->width - reach; x++, count++) {
            const float value = sketch_at(small, x, y);
            const float across = fabsf(value - sketch_at(small, x - 1, y)),
                        down = fabsf(value - sketch_at(small, x, y - 1));
            bent += fabsf(4 * value - sketch_at(small, x - reach, y) -
                          sketch_at(small, x, y - reach) - sketch_at(small, x + reach, y) -
                          sketch_at(small, x, y + reach)) > 0.2 * contrast;
            flat += fminf(across, down) < 0.002 * contrast;
            steps += across + down;
        }
    }
    return fmax(small->width, small->height) >= 90 && bent > 0.25 * count && flat < 0.8 * count &&
           steps < 1.6 * contrast * count && share_of_commonest(small, contrast) < 0.68;
}
