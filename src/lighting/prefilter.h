/* The sky as a GGX surface reflects it, seen along its normal n:
 *
 *     mean of L(l), weighted by D(h) max(n.l, 0),     h = halfway between n and l
 *
 * With q = |n - l|^2, n.l = 1 - q / 2 and (n.h)^2 = 1 - q / 4. So, up to a constant,
 *
 *     D = 1 / u^2,     u = 1 + k q,     k = (1 / alpha^2 - 1) / 4
 *
 * At alpha = 1, k is 0, and the mean is the irradiance over pi.
 *
 * The sum runs over the tree's nodes, which are small near the lobe and large far from it. For a
 * node at a distance d with a spread s, q has the mean d^2 + s and a variance of about 2 d^2 s. To
 * second order, the mean of D over the node then follows from that mean q:
 *
 *     1 / (u^2 - 6 k^2 s (q - s))
 *
 * Every texel of the sky is counted once, so there is no noise, and a sun cannot be missed. Only
 * directions enter, so there is no seam. */
#pragma once

#include "lighting/tree.h"

/* Fills one level, whose faces are at least 8 wide, with the tree's own mean. */
typedef qx_status qx_prefilter_function(const qx_tree *tree, float roughness, const qx_image *level,
                                        int threads);

QX_DECLARE_PER_ISA(qx_prefilter_function, qx_prefilter);
