#include "lighting/tree.h"

#include <float.h>
#include <stdlib.h>

#include "pixels/parallel.h"

/* Moments are summed about a point within the node. About the origin, a small spread would be lost
 * in rounding. */
typedef struct moments {
    float origin[3];
    float energy[QX_BANDS], first[3][QX_BANDS], second[QX_BANDS];
} moments;

static inline void add_node(moments *restrict sum, const qx_node *restrict part) {
    for (int band = 0; band < QX_BANDS; band++) {
        const float energy = part->energy[band], x = part->centre[0][band] - sum->origin[0];
        const float y = part->centre[1][band] - sum->origin[1];
        const float z = part->centre[2][band] - sum->origin[2];
        sum->energy[band] += energy;
        sum->first[0][band] += energy * x;
        sum->first[1][band] += energy * y;
        sum->first[2][band] += energy * z;
        sum->second[band] += energy * (part->spread[band] + x * x + y * y + z * z);
    }
}

static inline void finish_node(const moments *restrict sum, qx_node *restrict node) {
    for (int band = 0; band < QX_BANDS; band++) {
        const float scale = 1 / (sum->energy[band] + FLT_MIN), x = sum->first[0][band] * scale;
        const float y = sum->first[1][band] * scale, z = sum->first[2][band] * scale;
        const float spread = sum->second[band] * scale - (x * x + y * y + z * z);
        node->energy[band] = sum->energy[band];
        node->centre[0][band] = sum->origin[0] + x;
        node->centre[1][band] = sum->origin[1] + y;
        node->centre[2][band] = sum->origin[2] + z;
        node->spread[band] = spread > 0 ? spread : 0;
    }
}

static inline qx_node texel_node(const qx_block *block, int index, const float radiance[3]) {
    const float area = block->area[index], x = block->points.dir[0][index];
    const float y = block->points.dir[1][index], z = block->points.dir[2][index];
    return (qx_node){{radiance[0] * area, radiance[1] * area, radiance[2] * area, area},
                     {{x, x, x, x}, {y, y, y, y}, {z, z, z, z}},
                     {0}};
}

typedef struct planting {
    const qx_sky *sky;
    const qx_tree *tree;
} planting;

/* A row of leaves, in runs that are as wide as a block. */
static void make_leaves(void *context, int row, float *scratch) {
    const qx_sky *sky = ((const planting *)context)->sky;
    const qx_tree *tree = ((const planting *)context)->tree;
    qx_block *block = (qx_block *)scratch;
    const int side = sky->image.width >> tree->depth;
    const int run = sky->image.width < 256 ? sky->image.width : 256;
    for (int left = 0; left < sky->image.width; left += run) {
        moments sums[128];
        for (int y = row * side; y < (row + 1) * side; y++) {
            qx_locate_block(&sky->image, sky->isa, (qx_rect){left, y, run, 1}, block);
            for (int leaf = 0, i = 0; i < run; leaf++) {
                if (y == row * side)
                    sums[leaf] =
                        (moments){.origin = {block->points.dir[0][i], block->points.dir[1][i],
                                             block->points.dir[2][i]}};
                for (const int end = i + side; i < end; i++) {
                    const qx_node texel = texel_node(block, i, qx_sky_texel(sky, left + i, y));
                    add_node(&sums[leaf], &texel);
                }
                if (y == (row + 1) * side - 1)
                    finish_node(&sums[leaf],
                                qx_node_at(tree, tree->depth, left / side + leaf, row));
            }
        }
    }
}

static void join_children(const qx_tree *tree, int depth, int x, int y) {
    const qx_node *first = qx_node_at(tree, depth + 1, 2 * x, 2 * y);
    moments sum = {.origin = {first->centre[0][QX_WHITE], first->centre[1][QX_WHITE],
                              first->centre[2][QX_WHITE]}};
    for (int child = 0; child < 4; child++)
        add_node(&sum, qx_node_at(tree, depth + 1, 2 * x + child % 2, 2 * y + child / 2));
    finish_node(&sum, qx_node_at(tree, depth, x, y));
}

static void find_mean(qx_tree *tree) {
    float total[QX_BANDS] = {0};
    for (int face = 0; face < tree->faces; face++)
        for (int band = 0; band < QX_BANDS; band++)
            total[band] += tree->nodes[0][face].energy[band];
    for (int band = 0; band < QX_BANDS; band++)
        tree->mean[band] = total[band] / total[QX_WHITE];
}

qx_status qx_tree_create(const qx_sky *sky, qx_tree *tree) {
    /* A leaf holds 2 x 2 texels or more. It is still far smaller than the narrowest lobe. */
    *tree = (qx_tree){.faces = sky->image.height / sky->image.width};
    while (tree->depth < QX_MAX_DEPTH && 4 << tree->depth <= sky->image.width)
        tree->depth++;
    const size_t leaves = (size_t)tree->faces << 2 * tree->depth;
    tree->nodes[0] = malloc((leaves + leaves / 3) * sizeof(qx_node));
    if (!tree->nodes[0])
        return QX_ERROR_MEMORY;
    for (int depth = 0; depth < tree->depth; depth++)
        tree->nodes[depth + 1] = qx_node_at(tree, depth, 0, tree->faces << depth);

    planting work = {sky, tree};
    const qx_status status = qx_run_tasks(sky->threads, tree->faces << tree->depth,
                                          sizeof(qx_block) / sizeof(float), make_leaves, &work);
    if (status != QX_OK) {
        qx_tree_free(tree);
        return status;
    }
    for (int depth = tree->depth - 1; depth >= 0; depth--)
        for (int y = 0; y < tree->faces << depth; y++)
            for (int x = 0; x < 1 << depth; x++)
                join_children(tree, depth, x, y);
    find_mean(tree);
    return QX_OK;
}

void qx_tree_free(qx_tree *tree) {
    free(tree->nodes[0]);
}
