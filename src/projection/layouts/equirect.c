/* Columns are longitudes. In an equirect, rows are latitudes; on a cylinder, their tangents. */
#include "projection/layouts/layout_body.h"
#include "projection/trig.h"

static bool accepts(const qx_geometry *geometry) {
    const qx_span span = qx_effective_span(geometry);
    return span.width <= 360 && span.height > 0 && span.north <= 90 + 1e-9 &&
           span.north - span.height >= -90 - 1e-9;
}

static bool is_partial(const qx_geometry *geometry) {
    return geometry->span.width > 0;
}

static void cover(const qx_geometry *geometry, const float *x, const float *y, bool sharp,
                  float *shares, int count) {
    const qx_span span = geometry->span;
    const float width = (float)geometry->width, height = (float)geometry->height;
    for (int i = 0; i < count; i += LANES) {
        const reals2 at = {v_load(x + i), v_load(y + i)};
        reals share = v_splat(1);
        if (span.width < 360)
            share *= share_inside(v_min(at.x, width - at.x), sharp);
        if (span.north < 90)
            share *= share_inside(at.y, sharp);
        if (span.north - span.height > -90)
            share *= share_inside(height - at.y, sharp);
        v_store(shares + i, share);
    }
}

static int height_for(int width) {
    return (width + 1) / 2;
}

/* The geometric mean of the two axes, which differ when the picture is not 2:1. */
static double density(const qx_geometry *geometry) {
    const qx_span span = qx_effective_span(geometry);
    return 360 *
           sqrt((double)qx_display_width(geometry) * geometry->height / (span.width * span.height));
}

static int width_for(double wanted) {
    return size_in_steps(floor(wanted / 32 + 1e-9), 32);
}

/* The span from edge to edge, with any overlap. */
static qx_span stored_span(const qx_geometry *geometry) {
    const qx_span span = qx_effective_span(geometry);
    const double width = span.width / (1 - geometry->overlap_x),
                 height = span.height / (1 - geometry->overlap_y);
    return (qx_span){span.west - (width - span.width) / 2, span.north + (height - span.height) / 2,
                     width, height};
}

/* Longitude and latitude, in half turns. */
QX_INLINE reals2 angles_at(const qx_geometry *geometry, reals2 at) {
    const qx_span span = stored_span(geometry);
    return (reals2){at.x * (float)(span.width / 180 / geometry->width) + (float)(span.west / 180),
                    (float)(span.north / 180) -
                        at.y * (float)(span.height / 180 / geometry->height)};
}

static void to_dir(const qx_geometry *shared, int face, qx_points *points, int count) {
    (void)face;
    const qx_geometry geometry = *shared; /* a copy that stores cannot alias */
    for (int i = 0; i < count; i += LANES) {
        const reals2 angles = angles_at(&geometry, load_position(points, i));
        reals sin_lon, cos_lon, sin_lat, cos_lat;
        v_sincospi(angles.x, &sin_lon, &cos_lon);
        v_sincospi(angles.y, &sin_lat, &cos_lat);
        store_dir(points, i, (reals3){cos_lat * sin_lon, sin_lat, -cos_lat * cos_lon});
    }
}

/* In a partial picture, a direction that it does not cover lands outside the nearest edge. */
static void from_dir(const qx_geometry *geometry, qx_points *points, int count) {
    const qx_span span = stored_span(geometry);
    const float centre = (float)((span.west + span.width / 2) / 180);
    const float north = (float)(span.north / 180), middle = (float)geometry->width / 2;
    const float scale_x = (float)(geometry->width * 180.0 / span.width);
    const float scale_y = (float)(geometry->height * 180.0 / span.height);
    for (int i = 0; i < count; i += LANES) {
        const reals3 dir = load_dir(points, i);
        reals lon = v_atan2pi(dir.x, -dir.z);
        const reals lat = v_atan2pi(dir.y, v_sqrt(dir.x * dir.x + dir.z * dir.z));
        if (centre != 0)
            lon = lon - centre - 2 * v_floor((lon - centre) * 0.5f + 0.5f);
        store_position(points, i, (reals2){middle + lon * scale_x, (north - lat) * scale_y});
    }
}

static void solid_angle(const qx_geometry *shared, int face, const qx_points *points, int count,
                        float *weights) {
    (void)face;
    const qx_geometry geometry = *shared;
    for (int i = 0; i < count; i += LANES) {
        reals sin_lat, cos_lat;
        v_sincospi(angles_at(&geometry, load_position(points, i)).y, &sin_lat, &cos_lat);
        v_store(weights + i, v_abs(cos_lat));
    }
}

/* Past a pole, rows run back on the opposite meridian. An edge of a partial picture that meets
 * nothing repeats its last pixel. */
static void fold(const qx_geometry *geometry, int *x, int *y) {
    const int width = geometry->width, height = geometry->height;
    const qx_span span = qx_effective_span(geometry);
    if (span.width < 360) {
        fold_by_clamping(geometry, x, y);
        return;
    }
    /* Where the last column is the first again, the first and last rows are the poles themselves.
     */
    const int repeats = geometry->overlap_x * (float)width > 0.5f && width > 1 && height > 1,
              turn = width - repeats;
    while (*y < 0 || *y >= height) {
        if (*y < 0 ? span.north < 90 : span.north - span.height > -90) {
            *y = clamp_index(*y, height);
        } else {
            *y = (*y < 0 ? repeats - 1 : 2 * height - 1 - repeats) - *y;
            *x += turn / 2;
        }
    }
    if (*x < 0 || *x >= width)
        *x = (*x % turn + turn) % turn;
}

static void approach(const qx_geometry *geometry, const float *near_x, const float *near_y,
                     float *x, float *y, int count) {
    (void)near_y, (void)y;
    const float turn = (float)(geometry->width * 360.0 / stored_span(geometry).width);
    for (int i = 0; i < count; i += LANES) {
        const reals at = v_load(x + i);
        v_store(x + i, at - turn * v_floor((at - v_load(near_x + i)) * (1 / turn) + 0.5f));
    }
}

const qx_layout_class QX_PER_ISA(qx_equirect_layout) = {
    .name = "equirect",
    .shader_name = "EQUIRECT",
    .shape = "any shape, usually 2:1",
    .face_count = 1,
    .fits = fits_any_shape,
    .accepts = accepts,
    .is_partial = is_partial,
    .cover = cover,
    .extent = qx_effective_span,
    .height_for = height_for,
    .density = density,
    .width_for = width_for,
    .to_dir = to_dir,
    .from_dir = from_dir,
    .solid_angle = solid_angle,
    .fold = fold,
    .approach = approach,
};

static bool cylinder_accepts(const qx_geometry *geometry) {
    const qx_span span = geometry->span;
    return span.width > 0 && accepts(geometry) && span.north < 90 && span.north - span.height > -90;
}

static double cylinder_density(const qx_geometry *geometry) {
    return 360 * qx_display_width(geometry) / geometry->span.width;
}

/* The top edge's height on a cylinder of radius 1, and a row's. */
static void cylinder_rows(const qx_geometry *geometry, float *top, float *step) {
    const qx_span span = geometry->span;
    const double highest = tan(span.north * QX_RADIANS_PER_DEGREE);
    *top = (float)highest;
    *step = (float)((highest - tan((span.north - span.height) * QX_RADIANS_PER_DEGREE)) /
                    geometry->height);
}

static void cylinder_to_dir(const qx_geometry *geometry, int face, qx_points *points, int count) {
    (void)face;
    float top, step;
    cylinder_rows(geometry, &top, &step);
    for (int i = 0; i < count; i += LANES) {
        const reals2 at = load_position(points, i);
        reals sine, cosine;
        v_sincospi(angles_at(geometry, at).x, &sine, &cosine);
        store_dir(points, i, (reals3){sine, top - at.y * step, -cosine});
    }
}

static void cylinder_from_dir(const qx_geometry *geometry, qx_points *points, int count) {
    float top, step;
    cylinder_rows(geometry, &top, &step);
    from_dir(geometry, points, count);
    for (int i = 0; i < count; i += LANES) {
        const reals3 dir = load_dir(points, i);
        const reals level = v_max(v_sqrt(dir.x * dir.x + dir.z * dir.z), v_abs(dir.y) * 1e-4f);
        v_store(points->y + i, (top - v_ratio(dir.y, level)) * (1 / step));
    }
}

const qx_layout_class QX_PER_ISA(qx_cylindrical_layout) = {
    .name = "cylindrical",
    .shape = "any shape",
    .face_count = 1,
    .fits = fits_any_shape,
    .accepts = cylinder_accepts,
    .is_partial = is_partial,
    .cover = cover,
    .extent = qx_effective_span,
    .density = cylinder_density,
    .to_dir = cylinder_to_dir,
    .from_dir = cylinder_from_dir,
    .fold = fold,
    .approach = approach,
};
