/* Whether a picture's cells are the faces of a cube. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "recognise/face_order.h"
#include "recognise/placing.h"

/* Lists the six cells that vary most. Returns whether all the others are blank beside them. */
static bool choose_cells(const sketch *small, int columns, int rows, unsigned char cells[SIDES]) {
    const int width = small->width / columns, height = small->height / rows;
    double level = sketch_at(small, width / 2, height / 2), marks[12] = {0}, least_kept = INFINITY,
           most_left = 0;
    for (int y = 0; y < small->height; y++)
        for (int x = 0; x < small->width; x++)
            if ((x + 2) % width >= 4 && (y + 2) % height >= 4) /* clear of a codec's ringing */
                marks[y / height * columns + x / width] += fabs(sketch_at(small, x, y) - level);
    for (int cell = 0, kept = 0; cell < columns * rows; cell++) {
        int above = 0;
        for (int other = 0; other < columns * rows; other++)
            above += marks[other] > marks[cell] || (marks[other] == marks[cell] && other < cell);
        if (above < SIDES)
            cells[kept++] = (unsigned char)cell;
        least_kept = above < SIDES ? fmin(least_kept, marks[cell]) : least_kept;
        most_left = above < SIDES ? most_left : fmax(most_left, marks[cell]);
    }
    return columns * rows > SIDES && most_left < 0.2 * least_kept;
}

static bool has_usual_cells(const qx_geometry *geometry, int columns,
                            const unsigned char cells[SIDES]) {
    for (int side = 0; side < SIDES; side++) {
        const qx_rect face = qx_face_rect(geometry, side);
        if (!memchr(cells, face.y / face.height * columns + face.x / face.width, SIDES))
            return false;
    }
    return true;
}

static void describe_order(const qx_face_order *order, char *reason, size_t size) {
    char letters[SIDES + 1], turns[SIDES + 1];
    describe_face_order(order, letters, turns);
    const bool turned = strcmp(turns, "000000") != 0;
    snprintf(reason, size, "its faces join in the order %s%s%s, which --faces overrides", letters,
             turned ? " with the quarter turns " : "", turned ? turns : "");
}

/* Another order must do clearly better than the usual one. */
seam_verdict find_cube_faces(placing *job, char *reason, size_t size) {
    qx_geometry *geometry = &job->place->geometry, other = *geometry;
    const qx_rect face = qx_face_rect(geometry, 0);
    const int columns = geometry->width / face.width, rows = geometry->height / face.height;
    sketch small;
    if (!sketch_of(job, 64 * (int)fmax(columns, rows), columns, rows, &small))
        return SEAMS_SAY_NOTHING;
    unsigned char cells[SIDES];
    const bool has_blanks = choose_cells(&small, columns, rows, cells);
    const seam_steps usual = measure_seams(&small, *geometry);
    seam_verdict verdict = judge_seams(usual);
    snprintf(reason, size, "its faces join");
    if (usual.across > 1.1 * usual.inward && (has_blanks || columns * rows == SIDES)) {
        other.order = find_face_order(&small, columns, rows, cells);
        const seam_steps best = measure_seams(&small, other);
        if (judge_seams(best) == SEAMS_JOIN && best.across < 0.85 * usual.across) {
            *geometry = other;
            verdict = SEAMS_JOIN;
            describe_order(&other.order, reason, size);
        }
    }
    if (verdict != SEAMS_JOIN && has_blanks && has_usual_cells(geometry, columns, cells)) {
        verdict = SEAMS_JOIN;
        snprintf(reason, size, "it has a cross's blank cells");
    }
    sketch_free(&small);
    return verdict;
}

/* EAC's edges join just where those of a plain cube in its order would, and no program writes that
 * cube. So the order tells them apart, once the padding is cut off. */
bool is_eac(placing *job) {
    const frame *pic = picture_of(job);
    const qx_geometry *geometry = &job->place->geometry;
    const region whole = region_of(job);
    const int padding = qx_layout_info(QX_LAYOUT_EAC)->padding;
    const double across = whole.width * padding / geometry->width,
                 down = whole.height * padding / geometry->height;
    enum {
        SIDE = 48
    };
    float values[2][SIDE][3 * SIDE];
    for (int row = 0; row < 2; row++) {
        const region strip = {whole.x + across, whole.y + row * whole.height / 2 + down,
                              whole.width - 2 * across, whole.height / 2 - 2 * down};
        sketch small = {0};
        job->out_of_memory |=
            pic && !sketch_make(pic, strip, (sketch_options){3 * SIDE, SIDE, 4, false}, &small);
        for (int y = 0; y < SIDE && small.values; y++)
            for (int x = 0; x < 3 * SIDE; x++)
                values[row][y][x] =
                    sketch_at(&small, x * small.width / (3 * SIDE), y * small.height / SIDE);
        const bool made = small.values;
        sketch_free(&small);
        if (!made)
            return false;
    }
    const qx_geometry cube = {.layout = QX_LAYOUT_CUBE_3X2,
                              .order = face_order_of("lfrdbu", "000313")};
    return judge_seams(measure_seams(&(sketch){values[0][0], 3 * SIDE, 2 * SIDE}, cube)) ==
           SEAMS_JOIN;
}
