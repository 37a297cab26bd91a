/* Flat views of part of the sphere, looking along -Z. Both project it onto the plane z = -1:
 * rectilinear from the sphere's centre, and stereographic from the point behind. */
#include "projection/layouts/layout_body.h"

static bool accepts(const qx_geometry *geometry) {
    return geometry->fov == 0 ||
           (geometry->fov >= 1e-6 && geometry->fov < qx_layout_info(geometry->layout)->widest_fov);
}

/* The side of a pixel on the plane, in radians at the centre. */
static double pixel_size(const qx_geometry *geometry) {
    const double half = qx_field_of_view(geometry) / 2 * QX_RADIANS_PER_DEGREE;
    const double edge = geometry->layout == QX_LAYOUT_RECTILINEAR ? tan(half) : 2 * tan(half / 2);
    return 2 * edge / ((double)geometry->width * qx_pixel_aspect(geometry));
}

static double density(const qx_geometry *geometry) {
    return 2 * QX_PI / pixel_size(geometry);
}

static double corner_radius(const qx_geometry *geometry) {
    return pixel_size(geometry) * hypot(qx_display_width(geometry), geometry->height) / 2;
}

typedef struct plane {
    float centre_x, centre_y, step_x, step_y;
} plane;

static plane plane_of(const qx_geometry *geometry) {
    const float size = (float)pixel_size(geometry);
    return (plane){(float)geometry->width / 2, (float)geometry->height / 2,
                   size * qx_pixel_aspect(geometry), -size};
}

QX_INLINE reals2 on_plane(plane view, reals2 at) {
    return (reals2){(at.x - view.centre_x) * view.step_x, (at.y - view.centre_y) * view.step_y};
}

static int rectilinear_height(int width) {
    return (width * 9 + 8) / 16;
}

static double rectilinear_gain(const qx_geometry *geometry) {
    return pow(1 + pow(corner_radius(geometry), 2), 0.75);
}

static void rectilinear_to_dir(const qx_geometry *geometry, int face, qx_points *points,
                               int count) {
    (void)face;
    const plane view = plane_of(geometry);
    for (int i = 0; i < count; i += LANES) {
        const reals2 at = on_plane(view, load_position(points, i));
        store_dir(points, i, (reals3){at.x, at.y, v_splat(-1)});
    }
}

static void rectilinear_from_dir(const qx_geometry *geometry, qx_points *points, int count) {
    const plane view = plane_of(geometry);
    for (int i = 0; i < count; i += LANES) {
        const reals3 dir = load_dir(points, i);
        const reals depth = v_max(-dir.z, v_splat(1e-4f));
        const reals x = view.centre_x + dir.x / depth * (1 / view.step_x);
        store_position(points, i,
                       (reals2){v_select(depth > 1e-4f, x, v_splat(FAR_OUTSIDE)),
                                view.centre_y + dir.y / depth * (1 / view.step_y)});
    }
}

static bool is_partial(const qx_geometry *geometry) {
    (void)geometry;
    return true;
}

static void cover(const qx_geometry *geometry, const float *x, const float *y, bool sharp,
                  float *shares, int count) {
    for (int i = 0; i < count; i += LANES)
        v_store(
            shares + i,
            share_inside(distance_inside(geometry, (reals2){v_load(x + i), v_load(y + i)}), sharp));
}

static qx_span extent(const qx_geometry *geometry) {
    const double across = qx_field_of_view(geometry);
    const double above = atan(pixel_size(geometry) * geometry->height / 2) / QX_RADIANS_PER_DEGREE;
    return (qx_span){-across / 2, above, across, 2 * above};
}

static int stereographic_height(int width) {
    return width;
}

static double stereographic_gain(const qx_geometry *geometry) {
    return 1 + pow(corner_radius(geometry) / 2, 2);
}

static void stereographic_to_dir(const qx_geometry *geometry, int face, qx_points *points,
                                 int count) {
    (void)face;
    const plane view = plane_of(geometry);
    for (int i = 0; i < count; i += LANES) {
        const reals2 at = on_plane(view, load_position(points, i));
        store_dir(points, i, (reals3){at.x, at.y, (at.x * at.x + at.y * at.y) * 0.25f - 1});
    }
}

/* A flat view has no energy to keep, so the parts of one of its pixels are weighted alike. */
const qx_layout_class QX_PER_ISA(qx_rectilinear_layout) = {
    .name = "rectilinear",
    .shader_name = "RECTILINEAR",
    .shape = "any shape",
    .face_count = 1,
    .default_fov = 90,
    .widest_fov = 180,
    .fits = fits_any_shape,
    .accepts = accepts,
    .height_for = rectilinear_height,
    .density = density,
    .corner_gain = rectilinear_gain,
    .to_dir = rectilinear_to_dir,
    .from_dir = rectilinear_from_dir,
    .is_partial = is_partial,
    .cover = cover,
    .extent = extent,
    .fold = fold_by_clamping,
};

const qx_layout_class QX_PER_ISA(qx_stereographic_layout) = {
    .name = "stereographic",
    .shader_name = "STEREOGRAPHIC",
    .shape = "any shape",
    .face_count = 1,
    .default_fov = 270,
    .widest_fov = 360,
    .default_pitch = -90,
    .fits = fits_any_shape,
    .accepts = accepts,
    .height_for = stereographic_height,
    .density = density,
    .corner_gain = stereographic_gain,
    .to_dir = stereographic_to_dir,
};
