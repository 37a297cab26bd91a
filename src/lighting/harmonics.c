#include "lighting/harmonics.h"

#include <math.h>

/* At a node's centre the first four are exact, since they are linear. The others are off by about
 * its spread, which at this depth is 2e-4 of the mean at most. */
enum {
    DEPTH = 7
};

void qx_find_harmonics(const qx_tree *tree, float sh[9][3]) {
    /* Each is scaled by the root of its entry here over 4 pi. */
    static const double norms[9] = {1, 3, 3, 3, 15, 15, 1.25, 15, 3.75};
    const int depth = tree->depth < DEPTH ? tree->depth : DEPTH;
    const qx_node *end = qx_node_at(tree, depth, 0, tree->faces << depth);
    double sums[3][9] = {{0}}, area = 0;
    for (const qx_node *node = tree->nodes[depth]; node < end; node++) {
        area += node->energy[QX_WHITE];
        for (int c = 0; c < 3; c++) {
            const double x = node->centre[0][c], y = node->centre[1][c], z = node->centre[2][c];
            const double basis[9] = {
                1, y, z, x, x * y, y * z, 2 * z * z - x * x - y * y, x * z, x * x - y * y};
            for (int i = 0; i < 9; i++)
                sums[c][i] += basis[i] * node->energy[c];
        }
    }
    for (int i = 0; i < 9; i++)
        for (int c = 0; c < 3; c++)
            sh[i][c] = (float)(sums[c][i] / area * sqrt(4 * QX_PI * norms[i]));
}
