/* Texels fitted to the filter that will read them.
 *
 * A reader with kernel k shows g(p) = sum of c[i] k(p - i). The texels c that bring g nearest to a
 * picture f, in the least-squares sense, solve (k * k) c = k * f at the texels' centres. Where each
 * texel covers the same solid angle, nearest on the plane is nearest on the sphere. A square tiles
 * the plane, so the system has no edges: it is a convolution, and separable. Along one axis, with K
 * the spectrum of k, and v in cycles a texel, c is f through
 *
 *     H(v) = K(v) / sum over whole n of K(v + n)^2.
 *
 * For a bilinear reader the divisor is the spectrum of [1 4 1] / 6. H's own kernel falls to about a
 * quarter with each texel, so a few texels of it do as well as a recursive filter would, and they
 * simply take the place of the filter in step 3 of plan.h. */
#pragma once

#include "quincunx.h"

enum {
    QX_WIDEST_FIT_MARGIN = 6
};

/* The texels on each side that a fitted one draws on. A sharper reader's H has a longer kernel. */
int qx_fit_margin(qx_filter reader);

/* H's kernel, up to a constant factor, at `count` samples. There are `density` of them to a texel,
 * from `start` texels after its centre. `reader` is linear, cubic or Lanczos. */
void qx_fit_weights(qx_filter reader, double start, double density, int count, double *weights);
