#include "lighting/prefilter.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>

#include "pixels/parallel.h"
#include "pixels/samples.h"
#include "projection/simd.h"

enum {
    TILE = 8, /* texels on a side, which share one walk of the tree */
    TEXELS = TILE * TILE,
    BATCH = 64 /* nodes, which stay in the cache while the texels pass over them */
};

typedef struct filtering {
    const qx_tree *tree;
    const qx_image *level;
    qx_isa isa;
    float k, width2;            /* the lobe is 2 alpha wide */
    float fineness;             /* a node's greatest spread, as a share of its squared distance */
    double (*totals)[QX_BANDS]; /* each tile's energy and area */
} filtering;

/* A node as a tile sees it. With n measured from the tile's centre, q = |n|^2 + n.toward + q0. */
typedef struct term {
    float toward[3][QX_BANDS], q0[QX_BANDS];
    float base[QX_BANDS], slope[QX_BANDS]; /* 1 / D = base + slope q + k^2 q^2 */
    float energy[QX_BANDS];
} term;

typedef struct tile {
    qx_block block;
    _Alignas(64) float offsets[3][TEXELS], lengths2[TEXELS]; /* from the centre */
    float sums[QX_BANDS][TEXELS];
    const filtering *work;
    float centre[3], radius;
    term batch[BATCH];
    int batch_size;
} tile;

/* Two vectors of texels go at once, to share the loads. */
static void add_batch(tile *at) {
    const reals k2 = v_splat(at->work->k * at->work->k), one = v_splat(1);
    for (int band = 0; band < QX_BANDS; band++) {
        for (int first = 0; first < TEXELS; first += 2 * LANES) {
            reals sums[2] = {0};
            for (const term *node = at->batch; node < at->batch + at->batch_size; node++) {
#pragma GCC unroll 2
                for (int half = 0; half < 2; half++) {
                    const int i = first + half * LANES;
                    reals q = v_load(at->lengths2 + i) + node->q0[band];
#pragma GCC unroll 3
                    for (int axis = 0; axis < 3; axis++)
                        q = v_fma(v_load(at->offsets[axis] + i), v_splat(node->toward[axis][band]),
                                  q);
                    const reals divisor = v_fma(v_fma(k2, q, v_splat(node->slope[band])), q,
                                                v_splat(node->base[band]));
                    const reals weight = v_max(2 - q, v_splat(0)) / v_max(divisor, one);
                    sums[half] = v_fma(weight, v_splat(node->energy[band]), sums[half]);
                }
            }
            for (int half = 0, i = first; half < 2; half++, i += LANES)
                v_store(at->sums[band] + i, v_load(at->sums[band] + i) + sums[half]);
        }
    }
    at->batch_size = 0;
}

static inline term term_of(const qx_node *node, const float centre[3], float k) {
    term made;
    for (int band = 0; band < QX_BANDS; band++) {
        const float x = node->centre[0][band] - centre[0], y = node->centre[1][band] - centre[1];
        const float z = node->centre[2][band] - centre[2], spread = node->spread[band];
        made.toward[0][band] = -2 * x;
        made.toward[1][band] = -2 * y;
        made.toward[2][band] = -2 * z;
        made.q0[band] = x * x + y * y + z * z + spread;
        made.base[band] = 1 + 6 * k * k * spread * spread;
        made.slope[band] = 2 * k - 6 * k * k * spread;
        made.energy[band] = node->energy[band];
    }
    return made;
}

/* The weight changes over the distance from the tile, or the lobe's width if that is more. It also
 * has a kink at the horizon, hence the cap. An error counts for more where a node is bright. */
static inline bool is_too_coarse(const filtering *work, const qx_node *node, float gap) {
    const float reach2 = gap * gap + work->width2;
    const float allowed = work->fineness * (reach2 < 0.5f ? reach2 : 0.5f);
    int coarse = 0;
    for (int band = 0; band < QX_BANDS; band++) {
        const float spread = node->spread[band];
        const float ordinary = work->tree->mean[band] * node->energy[QX_WHITE];
        coarse |= (spread > allowed) |
                  (spread * spread * node->energy[band] > allowed * allowed * ordinary);
    }
    return coarse;
}

/* Takes a node into the sum or passes it over, unless it must be opened. */
static inline bool settle(tile *at, const qx_node *node, bool is_leaf) {
    float distance2 = 0;
    for (int axis = 0; axis < 3; axis++) {
        const float step = node->centre[axis][QX_WHITE] - at->centre[axis];
        distance2 += step * step;
    }
    const float distance = sqrtf(distance2) - at->radius, gap = distance > 0 ? distance : 0;

    /* The horizon is at the root of 2. No part of a node is 2.5 deviations from its centre. */
    const float below = gap - 1.4142136f;
    if (below > 0 && below * below > 6.25f * node->spread[QX_WHITE])
        return true;
    if (!is_leaf && is_too_coarse(at->work, node, gap))
        return false;
    at->batch[at->batch_size++] = term_of(node, at->centre, at->work->k);
    if (at->batch_size == BATCH)
        add_batch(at);
    return true;
}

static void add_children(tile *at, int depth, int parent_x, int parent_y) {
    const qx_tree *tree = at->work->tree;
    for (int child = 0; child < 4; child++) {
        const int x = 2 * parent_x + child % 2, y = 2 * parent_y + child / 2;
        if (!settle(at, qx_node_at(tree, depth, x, y), depth == tree->depth))
            add_children(at, depth + 1, x, y);
    }
}

/* Finds a ball that holds the tile's directions, and their offsets from its centre. */
static void centre_tile(tile *at) {
    memset(at->lengths2, 0, sizeof at->lengths2);
    for (int axis = 0; axis < 3; axis++) {
        const float *along = at->block.points.dir[axis];
        float sum = 0;
        for (int i = 0; i < TEXELS; i++)
            sum += along[i];
        at->centre[axis] = sum / TEXELS;
        for (int i = 0; i < TEXELS; i++) {
            at->offsets[axis][i] = along[i] - sum / TEXELS;
            at->lengths2[i] += at->offsets[axis][i] * at->offsets[axis][i];
        }
    }
    float largest = 0;
    for (int i = 0; i < TEXELS; i++)
        largest = at->lengths2[i] > largest ? at->lengths2[i] : largest;
    at->radius = sqrtf(largest);
}

static void filter_tile(void *context, int index, float *scratch) {
    const filtering *work = context;
    const qx_image *level = work->level;
    const int across = level->width / TILE;
    const qx_rect rect = {index % across * TILE, index / across * TILE, TILE, TILE};
    tile *at = (tile *)scratch;
    at->work = work;
    memset(at->sums, 0, sizeof at->sums);
    qx_locate_block(level, work->isa, rect, &at->block);
    centre_tile(at);
    for (int face = 0; face < work->tree->faces; face++)
        add_children(at, 1, 0, face);
    add_batch(at);

    for (int i = 0; i < TEXELS; i++) {
        uint8_t *texel = qx_pixel_at(level, rect.x + i % TILE, rect.y + i / TILE);
        for (int band = 0; band < QX_BANDS; band++) {
            const float mean = at->sums[band][i] / at->sums[QX_WHITE][i];
            work->totals[index][band] += (double)mean * at->block.area[i];
            if (band < level->channels)
                qx_write_sample(texel, band, QX_SAMPLE_F32, mean);
        }
    }
}

/* Texels are point samples of the lobes, so their sum can be a few parts in a thousand off. */
static void keep_energy(const filtering *work, int tiles) {
    const qx_image *level = work->level;
    for (int i = 1; i < tiles; i++)
        for (int band = 0; band < QX_BANDS; band++)
            work->totals[0][band] += work->totals[i][band];
    for (int c = 0; c < 3; c++) {
        const double mean = work->totals[0][c] / work->totals[0][QX_WHITE];
        const float gain = mean > 0 ? (float)(work->tree->mean[c] / mean) : 1;
        for (int y = 0; y < level->height; y++) {
            uint8_t *row = qx_pixel_at(level, 0, y);
            for (int i = c; i < level->width * level->channels; i += level->channels)
                qx_write_sample(row, i, QX_SAMPLE_F32,
                                gain * qx_read_sample(row, i, QX_SAMPLE_F32));
        }
    }
}

qx_status QX_PER_ISA(qx_prefilter)(const qx_tree *tree, float roughness, const qx_image *level,
                                   int threads) {
    assert(roughness > 0 && roughness <= 1 && level->width % TILE == 0);
    const int tiles = level->width / TILE * (level->height / TILE);
    const float alpha = roughness * roughness;
    /* A small level can afford many more nodes for each texel. */
    filtering work = {.tree = tree,
                      .level = level,
                      .isa = qx_best_isa(),
                      .k = (1 / (alpha * alpha) - 1) / 4,
                      .width2 = 4 * alpha * alpha,
                      .fineness = fminf(0.05f, sqrtf((float)tiles) / 512),
                      .totals = calloc((size_t)tiles, sizeof *work.totals)};
    if (!work.totals)
        return QX_ERROR_MEMORY;
    const qx_status status =
        qx_run_tasks(threads, tiles, sizeof(tile) / sizeof(float), filter_tile, &work);
    if (status == QX_OK)
        keep_energy(&work, tiles);
    free(work.totals);
    return status;
}
