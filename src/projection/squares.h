/* The three square projections in double, on map points: (x, y) in [-1, 1]^2, with y up. */
#pragma once

#include <stddef.h>

typedef enum qx_projection {
    QX_PROJECTION_QUINCUNX,
    QX_PROJECTION_COLLIGNON,
    QX_PROJECTION_GRINGORTEN,
    QX_PROJECTION_COUNT
} qx_projection;

/* Null-terminated. */
extern const char *const qx_projection_names[QX_PROJECTION_COUNT + 1];

void qx_dir_to_map(qx_projection projection, const double dir[3], double map[2]);
void qx_map_to_dir(qx_projection projection, const double map[2], double dir[3]);

/* The latitude of the dividing point in Petroff's projection, in radians. */
#define QX_PUBLISHED_PHI0 (3 * 3.14159265358979323846 / 8)

/* Petroff's projection with its dividing point at another latitude, between 0 and pi / 2. */
void qx_dirs_to_map_with_phi0(double phi0, const double *dirs, double *maps, size_t count);
void qx_map_to_dir_with_phi0(double phi0, const double map[2], double dir[3]);
