#include "projection/squares.h"

#define QX_DOUBLE
#include "projection/petroff.h"
#include "projection/rivals.h"
#include "quincunx.h"

const char *const qx_projection_names[QX_PROJECTION_COUNT + 1] = {"quincunx", "collignon",
                                                                  "gringorten"};

static reals3 vector_of(const double dir[3]) {
    return (reals3){v_splat(dir[0]), v_splat(dir[1]), v_splat(dir[2])};
}

static void store_map(reals2 point, double map[2]) {
    map[0] = V_LANE(v_clamp(point.x, -1, 1), 0) + 0.0; /* adding zero drops a zero's sign */
    map[1] = V_LANE(v_clamp(point.y, -1, 1), 0) + 0.0;
}

static void store_dir(reals3 vector, double dir[3]) {
    dir[0] = V_LANE(vector.x, 0);
    dir[1] = V_LANE(vector.y, 0);
    dir[2] = V_LANE(vector.z, 0);
}

void qx_dir_to_map(qx_projection projection, const double dir[3], double map[2]) {
    const reals3 whole = vector_of(dir), folded = fold_direction(whole);
    const reals2 point = projection == QX_PROJECTION_COLLIGNON    ? collignon_forward(folded)
                         : projection == QX_PROJECTION_GRINGORTEN ? gringorten_forward(folded)
                                                                  : petroff_forward(folded);
    store_map(unfold_point(point, whole), map);
}

void qx_map_to_dir(qx_projection projection, const double map[2], double dir[3]) {
    const reals2 whole = {v_splat(map[0]), v_splat(map[1])}, folded = fold_point(whole);
    const reals3 found = projection == QX_PROJECTION_COLLIGNON    ? collignon_inverse(folded)
                         : projection == QX_PROJECTION_GRINGORTEN ? gringorten_inverse(folded)
                                                                  : petroff_inverse(folded);
    store_dir(unfold_direction(found, whole), dir);
}

static petroff_shape shape_for(double phi0) {
    const double k = cos(phi0) / sqrt(2), slope = k / sin(phi0);
    const double legs[3] = {atan(slope), QX_PI / 2 - atan(slope), QX_PI / 4};
    const double other_legs[3] = {asin(k), asin(k), phi0};
    petroff_shape shape = {.slope = slope};
    for (int i = 0; i < 3; i++) {
        shape.versine_b[i] = 2 * pow(sin(legs[i] / 2), 2);
        shape.area[i] = 2 * atan(tan(legs[i] / 2) * tan(other_legs[i] / 2));
    }
    shape.d = (1 - 4 * shape.area[2] / QX_PI) / 2;
    shape.e = shape.area[0] / (shape.area[0] + shape.area[1]);
    return shape;
}

void qx_dirs_to_map_with_phi0(double phi0, const double *dirs, double *maps, size_t count) {
    const petroff_shape shape = shape_for(phi0);
    for (size_t i = 0; i < count; i++) {
        const reals3 whole = vector_of(dirs + 3 * i);
        store_map(unfold_point(petroff_forward_with(&shape, fold_direction(whole)), whole),
                  maps + 2 * i);
    }
}

void qx_map_to_dir_with_phi0(double phi0, const double map[2], double dir[3]) {
    const petroff_shape shape = shape_for(phi0);
    const reals2 whole = {v_splat(map[0]), v_splat(map[1])};
    store_dir(unfold_direction(petroff_inverse_with(&shape, fold_point(whole)), whole), dir);
}

static void dir_to_uv(qx_projection projection, const double dir[3], double uv[2]) {
    qx_dir_to_map(projection, dir, uv);
    uv[0] = (1 + uv[0]) / 2;
    uv[1] = (1 - uv[1]) / 2;
}

static void uv_to_dir(qx_projection projection, const double uv[2], double dir[3]) {
    double inside[2];
    qx_wrap_uv(uv, inside);
    qx_map_to_dir(projection, (double[]){2 * inside[0] - 1, 1 - 2 * inside[1]}, dir);
}

void qx_collignon_dir_to_uv(const double dir[3], double uv[2]) {
    dir_to_uv(QX_PROJECTION_COLLIGNON, dir, uv);
}

void qx_collignon_uv_to_dir(const double uv[2], double dir[3]) {
    uv_to_dir(QX_PROJECTION_COLLIGNON, uv, dir);
}

void qx_gringorten_dir_to_uv(const double dir[3], double uv[2]) {
    dir_to_uv(QX_PROJECTION_GRINGORTEN, dir, uv);
}

void qx_gringorten_uv_to_dir(const double uv[2], double dir[3]) {
    uv_to_dir(QX_PROJECTION_GRINGORTEN, uv, dir);
}
