/* The quincuncial squares: Petroff's and its two rivals, and the octahedral map, which all share
 * their axes and edges. */
#include "projection/layouts/layout_body.h"
#include "projection/petroff.h"
#include "projection/rivals.h"

static bool fits(int width, int height) {
    return width == height;
}

static int height_for(int width) {
    return width;
}

/* An equirect W wide has (W / 2 pi)^2 pixels a steradian at the horizon; a square has N^2 / 4
 * pi. */
static double density(const qx_geometry *geometry) {
    return geometry->height * sqrt(QX_PI);
}

static int width_for(double wanted) {
    return size_in_steps(ceil(wanted / sqrt(QX_PI) / 16 - 1e-9), 16);
}

QX_INLINE void to_dir(reals3 (*inverse)(reals2), const qx_geometry *geometry, qx_points *points,
                      int count) {
    const float per_x = 1 / (float)geometry->width, per_y = 1 / (float)geometry->height;
    for (int i = 0; i < count; i += LANES) {
        const reals2 at = load_position(points, i);
        reals2 uv = {at.x * per_x, at.y * per_y};
        if (v_any((v_min(uv.x, uv.y) < 0) | (v_max(uv.x, uv.y) > 1)))
            uv = wrap_uv(uv);
        const reals2 map = uv_to_map(uv);
        store_dir(points, i, MAP_TO_DIR(inverse, map));
    }
}

QX_INLINE void from_dir(reals2 (*forward)(reals3), const qx_geometry *geometry, qx_points *points,
                        int count) {
    const float width = (float)geometry->width, height = (float)geometry->height;
    for (int i = 0; i < count; i += LANES) {
        const reals3 dir = load_dir(points, i);
        const reals2 uv = map_to_uv(DIR_TO_MAP(forward, dir));
        store_position(points, i, (reals2){uv.x * width, uv.y * height});
    }
}

/* Each step over an edge lands in a copy turned by 180 degrees. */
static void fold(const qx_geometry *geometry, int *x, int *y) {
    const int width = geometry->width, height = geometry->height;
    while (*x < 0 || *x >= width) {
        *x = (*x < 0 ? -1 : 2 * width - 1) - *x;
        *y = height - 1 - *y;
    }
    while (*y < 0 || *y >= height) {
        *y = (*y < 0 ? -1 : 2 * height - 1) - *y;
        *x = width - 1 - *x;
    }
}

QX_INLINE reals2 nearer(reals2 goal, reals2 a, reals2 b) {
    const masks first =
        v_abs(a.x - goal.x) + v_abs(a.y - goal.y) <= v_abs(b.x - goal.x) + v_abs(b.y - goal.y);
    return (reals2){v_select(first, a.x, b.x), v_select(first, a.y, b.y)};
}

/* The copies that can be near lie over the goal's nearest side edge, its nearest top or bottom
 * edge, or both. */
static void approach(const qx_geometry *geometry, const float *near_x, const float *near_y,
                     float *x, float *y, int count) {
    const float width = (float)geometry->width, height = (float)geometry->height;
    for (int i = 0; i < count; i += LANES) {
        const reals2 goal = {v_load(near_x + i), v_load(near_y + i)};
        const reals2 at = {v_load(x + i), v_load(y + i)};
        const reals side = v_choose(goal.x < width / 2, 0, 2 * width);
        const reals end = v_choose(goal.y < height / 2, 0, 2 * height);
        reals2 best = nearer(goal, at, (reals2){side - at.x, height - at.y});
        best = nearer(goal, best, (reals2){width - at.x, end - at.y});
        best = nearer(goal, best, (reals2){at.x + side - width, at.y + end - height});
        v_store(x + i, best.x);
        v_store(y + i, best.y);
    }
}

/* The octahedral map is the view from above of the solid x + y + z = 1. */
QX_INLINE reals2 octahedral_forward(reals3 dir) {
    const reals scale = v_ratio(v_splat(1), dir.x + dir.y + dir.z);
    return (reals2){dir.x * scale, dir.y * scale};
}

QX_INLINE reals3 octahedral_inverse(reals2 at) {
    return (reals3){at.x, at.y, 1 - at.x - at.y};
}

/* Every face is a plane at one distance, so a patch of it shrinks by the cube of its own. */
static void octahedral_solid_angle(const qx_geometry *geometry, int face, const qx_points *points,
                                   int count, float *weights) {
    (void)face;
    const float per_x = 1 / (float)geometry->width, per_y = 1 / (float)geometry->height;
    for (int i = 0; i < count; i += LANES) {
        const reals2 at = load_position(points, i);
        const reals2 map = uv_to_map(wrap_uv((reals2){at.x * per_x, at.y * per_y}));
        const reals distance = v_length(octahedral_inverse(fold_point(map)));
        v_store(weights + i, 1 / (distance * distance * distance));
    }
}

#define SQUARE_LAYOUT(layout, LAYOUT, forward, inverse, areas)                                     \
    static void layout##_to_dir(const qx_geometry *geometry, int face, qx_points *points,          \
                                int count) {                                                       \
        (void)face;                                                                                \
        to_dir(inverse, geometry, points, count);                                                  \
    }                                                                                              \
    static void layout##_from_dir(const qx_geometry *geometry, qx_points *points, int count) {     \
        from_dir(forward, geometry, points, count);                                                \
    }                                                                                              \
    const qx_layout_class QX_PER_ISA(qx_##layout##_layout) = {.name = #layout,                     \
                                                              .shape = "square",                   \
                                                              .shader_name = #LAYOUT,              \
                                                              .is_square = true,                   \
                                                              .face_count = 1,                     \
                                                              .fits = fits,                        \
                                                              .height_for = height_for,            \
                                                              .density = density,                  \
                                                              .width_for = width_for,              \
                                                              .to_dir = layout##_to_dir,           \
                                                              .from_dir = layout##_from_dir,       \
                                                              .solid_angle = (areas),              \
                                                              .fold = fold,                        \
                                                              .approach = approach}

SQUARE_LAYOUT(quincunx, QUINCUNX, petroff_forward, petroff_inverse, NULL);
SQUARE_LAYOUT(collignon, COLLIGNON, collignon_forward, collignon_inverse, NULL);
SQUARE_LAYOUT(gringorten, GRINGORTEN, gringorten_forward, gringorten_inverse, NULL);
SQUARE_LAYOUT(octahedral, OCTAHEDRAL, octahedral_forward, octahedral_inverse,
              octahedral_solid_angle);
