#include "projection/sphere.h"

#include <math.h>
#include <string.h>

/* Reduces by whole quarter turns in degrees, where that is exact. */
static void sincos_degrees(double degrees, double *sine, double *cosine) {
    int quarters = 0;
    const double rest = remquo(degrees, 90, &quarters) * QX_RADIANS_PER_DEGREE;
    const double turn[4] = {sin(rest), cos(rest), -sin(rest), -cos(rest)};
    *sine = turn[(unsigned)quarters % 4];
    *cosine = turn[((unsigned)quarters + 1) % 4];
}

static double atan2_degrees(double y, double x) {
    return atan2(y + 0.0, x + 0.0) / QX_RADIANS_PER_DEGREE; /* + 0.0 drops a zero's sign */
}

void qx_lon_lat_to_dir(double lon, double lat, double dir[3]) {
    double sin_lon, cos_lon, sin_lat, cos_lat;
    sincos_degrees(lon, &sin_lon, &cos_lon);
    sincos_degrees(lat, &sin_lat, &cos_lat);
    dir[0] = cos_lat * sin_lon;
    dir[1] = sin_lat;
    dir[2] = -cos_lat * cos_lon;
}

void qx_dir_to_lon_lat(const double dir[3], double *lon, double *lat) {
    *lon = atan2_degrees(dir[0], -dir[2]);
    *lat = atan2_degrees(dir[1], hypot(dir[0], dir[2]));
}

qx_rotation qx_rotation_from_angles(double yaw, double pitch, double roll) {
    double s, c;
    sincos_degrees(yaw, &s, &c);
    const qx_rotation turn = {{{c, 0, -s}, {0, 1, 0}, {s, 0, c}}};
    sincos_degrees(pitch, &s, &c);
    const qx_rotation lift = {{{1, 0, 0}, {0, c, -s}, {0, s, c}}};
    sincos_degrees(roll, &s, &c);
    const qx_rotation tilt = {{{c, s, 0}, {-s, c, 0}, {0, 0, 1}}};
    return qx_rotation_multiply(turn, qx_rotation_multiply(lift, tilt));
}

void qx_rotation_to_angles(qx_rotation rotation, double *yaw, double *pitch, double *roll) {
    const double level = hypot(rotation.m[1][0], rotation.m[1][1]); /* cos(pitch) */
    *pitch = atan2_degrees(-rotation.m[1][2], level);
    if (level < 1e-9) {
        *yaw = atan2_degrees(rotation.m[2][0], rotation.m[0][0]);
        *roll = 0;
    } else {
        *yaw = atan2_degrees(-rotation.m[0][2], rotation.m[2][2]);
        *roll = atan2_degrees(-rotation.m[1][0], rotation.m[1][1]);
    }
}

qx_rotation qx_rotation_multiply(qx_rotation a, qx_rotation b) {
    qx_rotation product = {{{0}}};
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            for (int k = 0; k < 3; k++)
                product.m[i][j] += a.m[i][k] * b.m[k][j];
    return product;
}

qx_rotation qx_rotation_inverse(qx_rotation rotation) {
    qx_rotation inverse;
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            inverse.m[i][j] = rotation.m[j][i];
    return inverse;
}

void qx_rotate(qx_rotation rotation, const double dir[3], double rotated[3]) {
    double result[3] = {0};
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            result[i] += rotation.m[i][j] * dir[j];
    memcpy(rotated, result, sizeof result);
}
