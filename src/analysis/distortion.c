#include "analysis/distortion.h"

static const double step = 1e-6;

/* The map's derivative along a tangent. The map has creases and cuts, so this takes a second-order
 * difference on whichever side is the smoother. */
static void derivative(studied_map map, const double dir[3], const double along[3], double out[2]) {
    double dirs[5][3], at[5][2];
    for (int i = 0; i < 5; i++)
        for (int axis = 0; axis < 3; axis++)
            dirs[i][axis] = dir[axis] + (i - 2) * step * along[axis];
    if (map.projection == QX_PROJECTION_QUINCUNX)
        qx_dirs_to_map_with_phi0(map.phi0, (const double *)dirs, (double *)at, 5);
    else
        for (int i = 0; i < 5; i++)
            qx_dir_to_map(map.projection, dirs[i], at[i]);

    const double behind =
        hypot(at[0][0] - 2 * at[1][0] + at[2][0], at[0][1] - 2 * at[1][1] + at[2][1]);
    const double ahead =
        hypot(at[4][0] - 2 * at[3][0] + at[2][0], at[4][1] - 2 * at[3][1] + at[2][1]);
    const int side = ahead <= behind ? 1 : -1;
    for (int axis = 0; axis < 2; axis++)
        out[axis] =
            side * (4 * at[2 + side][axis] - at[2 + 2 * side][axis] - 3 * at[2][axis]) / (2 * step);
}

/* A small circle becomes an ellipse with half-axes a and b, and angles change by up to
 * 2 asin((a - b) / (a + b)). */
indicatrix indicatrix_at(studied_map map, const sphere_frame *axes) {
    double east[2], north[2];
    derivative(map, axes->dir, axes->east, east);
    derivative(map, axes->dir, axes->north, north);
    const double sum = hypot(east[0] + north[1], east[1] - north[0]);
    const double difference = hypot(east[0] - north[1], east[1] + north[0]);
    return (indicatrix){2 * asin(fmin(difference / sum, 1)),
                        east[0] * north[1] - east[1] * north[0]};
}

distortion_summary summarise_distortion(studied_map map, int points) {
    distortion_summary summary = {0};
    double squares = 0;
    for (int i = 0; i < points; i++) {
        const sphere_frame axes = lattice_frame(i, points);
        const indicatrix found = indicatrix_at(map, &axes);
        summary.mean += found.angle / points;
        squares += found.angle * found.angle / points;
        summary.maximum = fmax(summary.maximum, found.angle);
        summary.area += found.area / points;
    }
    summary.deviation = sqrt(fmax(squares - summary.mean * summary.mean, 0));
    return summary;
}

static double mean_at(double phi0, int points) {
    return summarise_distortion((studied_map){QX_PROJECTION_QUINCUNX, phi0}, points).mean;
}

/* Golden-section search. The mean has one broad valley. */
double best_phi0(int points) {
    const double ratio = (sqrt(5) - 1) / 2;
    double low = 0.1, high = 1.5;
    double left = mean_at(high - ratio * (high - low), points);
    double right = mean_at(low + ratio * (high - low), points);
    while (high - low > 1e-4) {
        if (left < right) {
            high = low + ratio * (high - low);
            right = left;
            left = mean_at(high - ratio * (high - low), points);
        } else {
            low = high - ratio * (high - low);
            left = right;
            right = mean_at(low + ratio * (high - low), points);
        }
    }
    return (low + high) / 2;
}
