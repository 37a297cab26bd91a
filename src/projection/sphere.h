/* Longitudes, latitudes and rotations, on OpenGL's axes. Angles are in degrees. */
#pragma once

#include <stdbool.h>

#define QX_PI 3.14159265358979323846
#define QX_RADIANS_PER_DEGREE (QX_PI / 180)

/* Multiples of 90 degrees give exact zeros and ones. */
void qx_lon_lat_to_dir(double lon, double lat, double dir[3]);
void qx_dir_to_lon_lat(const double dir[3], double *lon, double *lat);

/* Row-major; multiplies a column vector on its right. */
typedef struct qx_rotation {
    double m[3][3];
} qx_rotation;

#define QX_NO_ROTATION ((qx_rotation){{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}})

/* Takes a direction in a camera turned by these angles to the world: with x right, y front and z
 * up, it is Rz(-yaw) Rx(pitch) Ry(roll). */
qx_rotation qx_rotation_from_angles(double yaw, double pitch, double roll);

/* The inverse of qx_rotation_from_angles, with pitch in [-90, 90]. At either end, roll is 0. */
void qx_rotation_to_angles(qx_rotation rotation, double *yaw, double *pitch, double *roll);

/* The product a b, which applies b first. */
qx_rotation qx_rotation_multiply(qx_rotation a, qx_rotation b);
qx_rotation qx_rotation_inverse(qx_rotation rotation);

/* `dir` and `rotated` may be the same array. */
void qx_rotate(qx_rotation rotation, const double dir[3], double rotated[3]);
