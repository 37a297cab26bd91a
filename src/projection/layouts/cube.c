/* Cube maps: six square faces on a grid of cells. Face numbers are cube_side values. */
#include "projection/layouts/cube_side.h"
#include "projection/layouts/layout_body.h"

typedef struct arrangement {
    int columns, rows;
    int cell[SIDE_COUNT]; /* each side's place, in reading order */
    bool back_turned;     /* by 180 degrees */
} arrangement;

static const arrangement *arrangement_of(const qx_geometry *geometry) {
    static const arrangement block = {3, 2, {0, 1, 2, 3, 4, 5}, false};
    static const arrangement row = {6, 1, {0, 1, 2, 3, 4, 5}, false};
    static const arrangement column = {1, 6, {0, 1, 2, 3, 4, 5}, false};
    static const arrangement wide_cross = {4, 3, {6, 4, 1, 9, 5, 7}, false};
    static const arrangement tall_cross = {3, 4, {5, 3, 1, 7, 4, 10}, true};
    switch (geometry->layout) {
    case QX_LAYOUT_CUBE_3X2:
        return &block;
    case QX_LAYOUT_CUBE_6X1:
        return &row;
    case QX_LAYOUT_CUBE_CROSS:
        return qx_display_width(geometry) > geometry->height ? &wide_cross : &tall_cross;
    default:
        return &column;
    }
}

static qx_rect face_rect(const qx_geometry *geometry, int side) {
    const arrangement *grid = arrangement_of(geometry);
    const int width = geometry->width / grid->columns, height = geometry->height / grid->rows;
    const int cell = geometry->order.given ? geometry->order.cells[side] : grid->cell[side];
    const int column = cell % grid->columns, row = cell / grid->columns;
    return (qx_rect){column * width, row * height, width, height};
}

/* Four faces go round the horizon, as an equirect's width does. */
static double density(const qx_geometry *geometry) {
    return 4.0 * face_rect(geometry, 0).height;
}

/* Where a side lies: pixel = centre + half * (point on the side, turned). */
typedef struct placement {
    float centre_x, centre_y, half_x, half_y;
    float cosine, sine; /* of the turn, which is clockwise */
} placement;

static placement place(const qx_geometry *geometry, int side) {
    static const float cosines[4] = {1, 0, -1, 0};
    const qx_rect rect = face_rect(geometry, side);
    const int turns = geometry->order.given ? geometry->order.turns[side]
                      : side == SIDE_BACK && arrangement_of(geometry)->back_turned ? 2
                                                                                   : 0;
    const float half_x = (float)rect.width / 2, half_y = (float)rect.height / 2;
    return (placement){(float)rect.x + half_x,
                       (float)rect.y + half_y,
                       half_x * (1 - geometry->overlap_x),
                       half_y * (1 - geometry->overlap_y),
                       cosines[turns],
                       cosines[(turns + 3) % 4]};
}

QX_INLINE reals2 on_side(placement side, reals2 at) {
    const reals x = (at.x - side.centre_x) * (1 / side.half_x),
                y = (at.y - side.centre_y) * (1 / side.half_y);
    return (reals2){x * side.cosine + y * side.sine, y * side.cosine - x * side.sine};
}

static void to_dir(const qx_geometry *geometry, int face, qx_points *points, int count) {
    const placement side = place(geometry, face);
    for (int i = 0; i < count; i += LANES)
        store_dir(points, i, side_to_dir((cube_side)face, on_side(side, load_position(points, i))));
}

static void from_dir(const qx_geometry *geometry, qx_points *points, int count) {
    float centre_x[SIDE_COUNT], centre_y[SIDE_COUNT], cosines[SIDE_COUNT], sines[SIDE_COUNT];
    bool any_turned = false;
    for (int side = 0; side < SIDE_COUNT; side++) {
        const placement found = place(geometry, side);
        centre_x[side] = found.centre_x;
        centre_y[side] = found.centre_y;
        cosines[side] = found.cosine;
        sines[side] = found.sine;
        any_turned = any_turned || found.cosine != 1;
    }
    const placement front = place(geometry, SIDE_FRONT);
    for (int i = 0; i < count; i += LANES) {
        reals side;
        reals2 at = dir_to_side(load_dir(points, i), &side);
        if (any_turned) {
            const reals cosine = by_side(side, cosines), sine = by_side(side, sines);
            at = (reals2){at.x * cosine - at.y * sine, at.y * cosine + at.x * sine};
        }
        const reals x = by_side(side, centre_x) + at.x * front.half_x;
        const reals y = by_side(side, centre_y) + at.y * front.half_y;
        store_position(points, i, (reals2){x, y});
        v_store(points->face + i, side);
    }
}

static void solid_angle(const qx_geometry *geometry, int face, const qx_points *points, int count,
                        float *weights) {
    const placement side = place(geometry, face);
    for (int i = 0; i < count; i += LANES)
        v_store(weights + i, plane_solid_angle(on_side(side, load_position(points, i))));
}

/* Defines the size rules of a grid of square cells. A default face is a multiple of 8 wide. */
#define GRID_RULES(name, columns, rows)                                                            \
    static bool name##_fits(int width, int height) {                                               \
        return width % (columns) == 0 && width / (columns) * (rows) == height;                     \
    }                                                                                              \
    static int name##_height(int width) {                                                          \
        return width / (columns) * (rows);                                                         \
    }                                                                                              \
    static int name##_width(double wanted) {                                                       \
        return size_in_steps(round(wanted / 32), 8) * (columns);                                   \
    }

GRID_RULES(block, 3, 2)
GRID_RULES(row, 6, 1)
GRID_RULES(column, 1, 6)
GRID_RULES(cross, 4, 3)

static bool either_cross_fits(int width, int height) {
    return cross_fits(width, height) || cross_fits(height, width);
}

#define CUBE_LAYOUT(layout_name, shape_words, fit, rules)                                          \
    {                                                                                              \
        .name = (layout_name), .shape = (shape_words), .shader_name = "CUBE",                      \
        .face_count = SIDE_COUNT, .fits = (fit), .face = face_rect, .height_for = rules##_height,  \
        .density = density, .width_for = rules##_width, .to_dir = to_dir, .from_dir = from_dir,    \
        .solid_angle = solid_angle                                                                 \
    }

const qx_layout_class QX_PER_ISA(qx_cube_3x2_layout) = CUBE_LAYOUT("cube-3x2",
                                                                   "3 square faces wide and 2 high",
                                                                   block_fits, block);
const qx_layout_class QX_PER_ISA(qx_cube_6x1_layout) = CUBE_LAYOUT("cube-6x1",
                                                                   "6 square faces wide and 1 high",
                                                                   row_fits, row);
const qx_layout_class QX_PER_ISA(qx_cube_1x6_layout) = CUBE_LAYOUT("cube-1x6",
                                                                   "1 square face wide and 6 high",
                                                                   column_fits, column);
const qx_layout_class QX_PER_ISA(qx_cube_cross_layout) =
    CUBE_LAYOUT("cube-cross", "4 by 3, or 3 by 4, square faces", either_cross_fits, cross);
const qx_layout_class QX_PER_ISA(qx_cube_faces_layout) = CUBE_LAYOUT("cube-faces",
                                                                     "six square faces of one size",
                                                                     column_fits, column);
