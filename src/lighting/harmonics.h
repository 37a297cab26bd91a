/* The sky's first nine spherical harmonics, in the basis that quincunx.h gives. */
#pragma once

#include "lighting/tree.h"

void qx_find_harmonics(const qx_tree *tree, float sh[9][3]);
