/* Points spread evenly over the sphere. */
#pragma once

#include <math.h>

#include "projection/sphere.h"

/* A unit direction, and two more that span the plane that touches the sphere there. */
typedef struct sphere_frame {
    double dir[3], east[3], north[3];
} sphere_frame;

static inline sphere_frame frame_at(double lon, double lat) {
    sphere_frame axes;
    qx_lon_lat_to_dir(lon, lat, axes.dir);
    qx_lon_lat_to_dir(lon + 90, 0, axes.east);
    qx_lon_lat_to_dir(lon, lat + 90, axes.north);
    return axes;
}

/* A point of the Fibonacci lattice: equal steps in height, a golden angle apart. */
static inline sphere_frame lattice_frame(int index, int count) {
    return frame_at((index + 0.5) * 180 * (3 - sqrt(5)),
                    asin(1 - (2.0 * index + 1) / count) / QX_RADIANS_PER_DEGREE);
}
