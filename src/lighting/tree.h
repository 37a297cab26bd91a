/* A quadtree over each face of a sky. A node stands for all the light below it: how much there is,
 * where its centre lies, and how far it spreads. So a sun keeps its exact place in a node of any
 * size, and lamps of different colours keep theirs. */
#pragma once

#include "lighting/sky.h"

enum {
    /* Red, green and blue are followed by a sky that is 1 everywhere, whose energy is the solid
     * angle. Any sum over the colours, divided by the same sum over that, is a weighted mean. */
    QX_WHITE = 3,
    QX_BANDS = 4,
    QX_MAX_DEPTH = 10
};

typedef struct qx_node {
    float energy[QX_BANDS];    /* radiance times area, as qx_block measures that */
    float centre[3][QX_BANDS]; /* the mean direction, which is shorter than 1 */
    float spread[QX_BANDS];    /* the mean squared distance from it */
} qx_node;

typedef struct qx_tree {
    int faces, depth;
    /* At depth d, a face has 2^d x 2^d nodes. Faces are stacked, as in the sky. */
    qx_node *nodes[QX_MAX_DEPTH + 1];
    float mean[QX_BANDS]; /* the radiance of the whole sphere */
} qx_tree;

/* After success, call qx_tree_free. */
qx_status qx_tree_create(const qx_sky *sky, qx_tree *tree);
void qx_tree_free(qx_tree *tree);

static inline qx_node *qx_node_at(const qx_tree *tree, int depth, int x, int y) {
    return tree->nodes[depth] + ((ptrdiff_t)y << depth) + x;
}
