/* HEALPix (Gorski and others, 2005): twelve equal-area base faces, here stacked one above another.
 * They stand in three rows of four: north, equator and south. On each, x + y grows toward the north
 * and x - y with the angle phi. The sky is seen from inside, so longitude is -phi. */
#include "projection/layouts/layout_body.h"
#include "projection/trig.h"

enum {
    FACES = 12
};

static bool fits(int width, int height) {
    return height == FACES * width;
}

static qx_rect face_rect(const qx_geometry *geometry, int face) {
    return (qx_rect){0, face * (geometry->height / FACES), geometry->width,
                     geometry->height / FACES};
}

static int height_for(int width) {
    return FACES * width;
}

static double density(const qx_geometry *geometry) {
    return geometry->height * sqrt(QX_PI / FACES);
}

static int width_for(double wanted) {
    return size_in_steps(ceil(wanted / sqrt(QX_PI * FACES) / 8), 8);
}

static void to_dir(const qx_geometry *geometry, int face, qx_points *points, int count) {
    const qx_rect rect = face_rect(geometry, face);
    const int row = face / 4;
    const float centre = (float)(2 * (face % 4) + (row != 1)); /* phi, in eighths of a turn */
    for (int i = 0; i < count; i += LANES) {
        const reals2 at = load_position(points, i);
        const reals x = at.x / (float)rect.width, y = (at.y - (float)rect.y) / (float)rect.height;
        /* Rings run from 0 at a pole to 2 at the equator: from the north, or a face's own pole. */
        reals ring = 3 - x - y, across = x - y, turn = v_splat(0);
        if (row != 1) {
            /* The four faces round a pole are the quadrants of one plane, so a position past an
             * edge that leads to the pole carries on into the next face. */
            const reals a = row == 0 ? 1 - x : y, b = row == 0 ? 1 - y : x;
            ring = v_abs(a) + v_abs(b);
            across = v_negate_if((a < 0) ^ (b < 0), v_abs(b) - v_abs(a));
            turn = v_select(a < 0, v_choose(b < 0, 4, 2), v_choose(b < 0, -2, 0));
        }
        const masks south = row == 2 ? ring <= 2 : ring > 2;
        ring = v_min(ring, 4 - ring);
        const reals drop = v_select(ring < 1, ring * ring, 2 * ring - 1) / 3; /* 1 - |z| */
        const reals radius = v_sqrt(v_max(drop * (2 - drop), v_splat(0)));
        reals sine, cosine;
        v_sincospi((centre + turn + across / v_clamp(ring, 1e-30f, 1)) / 4, &sine, &cosine);
        store_dir(points, i,
                  (reals3){-radius * sine, v_negate_if(south, 1 - drop), -radius * cosine});
    }
}

static void from_dir(const qx_geometry *geometry, qx_points *points, int count) {
    const qx_rect rect = face_rect(geometry, 0);
    for (int i = 0; i < count; i += LANES) {
        const reals3 dir = load_dir(points, i);
        const reals length = v_length(dir), z = v_ratio(dir.y, length);
        const reals quarters = 2 * v_atan2pi(-dir.x, -dir.z) + 4; /* phi, made positive */

        /* In the equatorial belt, the faces' edges are two families of straight lines in (phi, z).
         */
        const reals rising = quarters + 0.5f + 0.75f * z, falling = quarters + 0.5f - 0.75f * z;
        const reals first = v_floor(rising), second = v_floor(falling);
        const reals2 belt = {rising - first, 1 - (falling - second)};

        const reals ring =
            v_sqrt(3 * v_ratio(dir.x * dir.x + dir.z * dir.z, length * (length + v_abs(dir.y))));
        const reals b = (quarters - v_floor(quarters)) * ring, a = ring - b;

        const masks polar = v_abs(z) > 2.0f / 3, north = z > 0;
        const reals column = v_select(polar, v_floor(quarters), v_min(first, second));
        const reals row = v_select(polar, v_choose(north, 0, 2), 1 + second - first);
        const reals face = v_clamp(4 * row + column - 4 * v_floor(column / 4), 0, FACES - 1);
        const reals x = v_select(polar, v_select(north, 1 - a, b), belt.x);
        const reals y = v_select(polar, v_select(north, 1 - b, a), belt.y);
        store_position(points, i, (reals2){x * (float)rect.width, (y + face) * (float)rect.height});
        v_store(points->face + i, face);
    }
}

const qx_layout_class QX_PER_ISA(qx_healpix_layout) = {
    .name = "healpix",
    .shader_name = "HEALPIX",
    .shape = "a FITS sky map",
    .face_count = FACES,
    .fits = fits,
    .face = face_rect,
    .height_for = height_for,
    .density = density,
    .width_for = width_for,
    .to_dir = to_dir,
    .from_dir = from_dir,
};
