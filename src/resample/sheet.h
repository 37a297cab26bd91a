/* A tile's floats for one channel, and turning them. */
#pragma once

#include "resample/stages.h"

typedef struct sheet {
    float *first;
    ptrdiff_t pitch; /* from a row to the one below */
    int width, height;
} sheet;

static inline float *sheet_row(sheet rows, int y) {
    return rows.first + y * rows.pitch;
}

/* In `room`, which holds sheet_floats of its longer side. Each row is made of whole vectors. */
static inline sheet sheet_in(float *room, int width, int height) {
    return (sheet){room, (ptrdiff_t)padded((size_t)width), width, height};
}

static inline size_t sheet_floats(int side) {
    return padded((size_t)side) * padded((size_t)side);
}

/* The same floats, from the last row up. */
static inline sheet upside_down(sheet rows) {
    return (sheet){sheet_row(rows, rows.height - 1), -rows.pitch, rows.width, rows.height};
}

/* Writes the columns of `in` as the rows of `out`, and up to three more rows after them. */
static inline void transpose_into(sheet in, sheet out) {
    for (int top = 0; top < in.height; top += LANES) {
        const uint8_t *rows[LANES];
        for (int lane = 0; lane < LANES; lane++)
            rows[lane] = (const uint8_t *)sheet_row(in, smaller(top + lane, in.height - 1));
        for (int column = 0; column < in.width; column += 4) {
            words loaded[4];
            v_load_words(rows, column * (ptrdiff_t)sizeof(float), loaded);
            for (int k = 0; k < 4 && (LANES % 4 == 0 || column + k < in.width); k++)
                v_store(sheet_row(out, column + k) + top, v_from_bits((masks)loaded[k]));
        }
    }
}

static inline sheet transposed(sheet in, float *room) {
    const sheet out = sheet_in(room, in.height, in.width);
    transpose_into(in, out);
    return out;
}

/* Turned anticlockwise by some quarters, from 0 to 3. The result lies in `room`, unless nothing
 * moves. Two quarters pass through `spare`. */
static inline sheet turned(sheet in, int quarters, float *room, float *spare) {
    if (quarters == 2)
        in = upside_down(transposed(in, spare));
    return quarters == 0   ? in
           : quarters == 3 ? transposed(upside_down(in), room)
                           : upside_down(transposed(in, room));
}
