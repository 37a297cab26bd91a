/* Pictures in a circle, whose radius grows with the angle t from the lens's axis:
 *
 *     fisheye, dual-fisheye, angular    in proportion to t, up to half the field
 *     mirror-ball                       as sin(t / 2), which keeps areas
 *
 * None is mirrored. Each half of a dual fisheye is a face, and a direction goes to the lens whose
 * axis is nearer; pipeline/lenses.c has made the two agree where they meet. */
#include "projection/layouts/layout_body.h"
#include "projection/trig.h"

static bool is_ball(const qx_geometry *geometry) {
    return geometry->layout == QX_LAYOUT_MIRROR_BALL;
}

static bool halves_fit(int width, int height) {
    return width > 0 && width % 2 == 0 && height > 0;
}

static qx_rect half_rect(const qx_geometry *geometry, int face) {
    return (qx_rect){face * (geometry->width / 2), 0, geometry->width / 2, geometry->height};
}

static bool accepts(const qx_geometry *geometry) {
    const qx_layout_class *layout = qx_layout_info(geometry->layout);
    for (int i = 0; i < layout->face_count; i++)
        if (!(geometry->lenses[i].radius_x > 0 && geometry->lenses[i].radius_y > 0))
            return false;
    const double fov = qx_field_of_view(geometry);
    return fov >= layout->narrowest_fov && fov <= layout->widest_fov;
}

/* The field's half, in half turns. */
static float reach_of(const qx_geometry *geometry) {
    return (float)(qx_field_of_view(geometry) / 360);
}

static double density(const qx_geometry *geometry) {
    const double radius = (double)geometry->lenses[0].radius_y * geometry->height;
    return is_ball(geometry) ? QX_PI * radius : 2 * radius / reach_of(geometry);
}

/* A lens in pixels. */
typedef struct circle {
    float x, y, radius_x, radius_y;
} circle;

static circle circle_of(const qx_geometry *geometry, int face) {
    const qx_lens *lens = &geometry->lenses[face];
    const float width = (float)geometry->width, height = (float)geometry->height;
    return (circle){lens->x * width, lens->y * height, lens->radius_x * width,
                    lens->radius_y * height};
}

/* From the centre, in radii, with y up. */
QX_INLINE reals2 in_circle(circle lens, reals2 at) {
    return (reals2){(at.x - lens.x) * (1 / lens.radius_x), (lens.y - at.y) * (1 / lens.radius_y)};
}

QX_INLINE reals radius_of(reals2 at) {
    return v_sqrt(at.x * at.x + at.y * at.y);
}

QX_INLINE reals3 turn(const qx_rotation *rotation, reals3 dir) {
    reals out[3];
    for (int row = 0; row < 3; row++)
        out[row] = (float)rotation->m[row][0] * dir.x + (float)rotation->m[row][1] * dir.y +
                   (float)rotation->m[row][2] * dir.z;
    return (reals3){out[0], out[1], out[2]};
}

static void to_dir(const qx_geometry *geometry, int face, qx_points *points, int count) {
    const circle lens = circle_of(geometry, face);
    const qx_rotation aim = geometry->lenses[face].aim;
    const float reach = reach_of(geometry);
    for (int i = 0; i < count; i += LANES) {
        const reals2 at = in_circle(lens, load_position(points, i));
        const reals radius = radius_of(at), inside = v_min(radius, v_splat(1));
        reals sine = 2 * inside * v_sqrt(1 - inside * inside), cosine = 1 - 2 * inside * inside;
        if (!is_ball(geometry))
            v_sincospi(v_min(radius * reach, v_splat(1)), &sine, &cosine);
        const reals scale = v_ratio(sine, radius);
        store_dir(points, i, turn(&aim, (reals3){at.x * scale, at.y * scale, -cosine}));
    }
}

QX_INLINE reals2 project(const qx_geometry *geometry, circle lens, reals3 dir) {
    dir.x =
        dir.x + v_choose((dir.x == 0) & (dir.y == 0), 1e-12f, 0); /* straight back is on the rim */
    const reals off_axis = radius_of((reals2){dir.x, dir.y}), angle = v_atan2pi(off_axis, -dir.z);
    const float reach = reach_of(geometry);
    reals radius = angle * (1 / reach);
    if (is_ball(geometry))
        radius = v_sinpi_near_zero(angle * 0.5f);
    const reals scale = v_ratio(radius, off_axis);
    const reals x = lens.x + dir.x * scale * lens.radius_x;
    /* A cell round the point behind would otherwise have its corners all round the picture. */
    return (reals2){
        v_select(angle > (reach < 1 ? fmaxf(0.9f, (1 + reach) / 2) : 2), v_splat(FAR_OUTSIDE), x),
        lens.y - dir.y * scale * lens.radius_y};
}

static void from_dir(const qx_geometry *geometry, qx_points *points, int count) {
    const int last = qx_layout_info(geometry->layout)->face_count - 1;
    const circle lenses[2] = {circle_of(geometry, 0), circle_of(geometry, last)};
    const qx_rotation into[2] = {qx_rotation_inverse(geometry->lenses[0].aim),
                                 qx_rotation_inverse(geometry->lenses[last].aim)};
    for (int i = 0; i < count; i += LANES) {
        const reals3 dir = load_dir(points, i), front = turn(&into[0], dir);
        reals2 at = project(geometry, lenses[0], front);
        if (last > 0) {
            const reals3 back = turn(&into[1], dir);
            const reals2 other = project(geometry, lenses[1], back);
            const masks behind = back.z < front.z;
            at = (reals2){v_select(behind, other.x, at.x), v_select(behind, other.y, at.y)};
            v_store(points->face + i, v_choose(behind, 1, 0));
        }
        store_position(points, i, at);
    }
}

/* A wide circle may be cut by the picture's edges. */
static void cover(const qx_geometry *geometry, const float *x, const float *y, bool sharp,
                  float *shares, int count) {
    const circle lens = circle_of(geometry, 0);
    for (int i = 0; i < count; i += LANES) {
        const reals2 at = {v_load(x + i), v_load(y + i)};
        const reals inside = (1 - radius_of(in_circle(lens, at))) * lens.radius_y;
        v_store(shares + i, share_inside(v_min(inside, distance_inside(geometry, at)), sharp));
    }
}

static bool is_partial(const qx_geometry *geometry) {
    return qx_field_of_view(geometry) < 360;
}

static qx_span extent(const qx_geometry *geometry) {
    const double fov = qx_field_of_view(geometry);
    return fov < 180    ? (qx_span){-fov / 2, fov / 2, fov, fov}
           : fov == 180 ? (qx_span){-90, 90, 180, 180}
                        : QX_WHOLE_SPHERE;
}

#define DISC_LAYOUT(layout_name, usual, narrowest, widest)                                         \
    .name = (layout_name), .is_disc = true, .default_fov = (usual), .narrowest_fov = (narrowest),  \
    .widest_fov = (widest), .accepts = accepts, .density = density, .to_dir = to_dir,              \
    .from_dir = from_dir
#define ONE_DISC                                                                                   \
    .shape = "any shape", .face_count = 1, .fits = fits_any_shape, .fold = fold_by_clamping

const qx_layout_class QX_PER_ISA(qx_fisheye_layout) = {DISC_LAYOUT("fisheye", 180, 1, 360),
                                                       ONE_DISC, .is_partial = is_partial,
                                                       .cover = cover, .extent = extent};
const qx_layout_class QX_PER_ISA(qx_angular_layout) = {DISC_LAYOUT("angular", 360, 360, 360),
                                                       ONE_DISC};
const qx_layout_class QX_PER_ISA(qx_mirror_ball_layout) = {
    DISC_LAYOUT("mirror-ball", 360, 360, 360), ONE_DISC};
const qx_layout_class QX_PER_ISA(qx_dual_fisheye_layout) = {
    DISC_LAYOUT("dual-fisheye", 190, 180, 250), .shape = "two halves, of an even width in all",
    .face_count = 2, .fits = halves_fit, .face = half_rect};
