/* Which side of a cube each cell of a picture holds, and which way up. */
#pragma once

#include "projection/layout.h"
#include "recognise/sketch.h"

enum {
    SIDES = 6
};

/* Whether the text has each of v360's letters r, l, u, d, f and b once, and nothing else. */
bool is_face_order(const char *letters);

/* `turns` has a digit for each letter, or is null for none. */
qx_face_order face_order_of(const char *letters, const char *turns);

/* The same two strings back, for the cells that are used. */
void describe_face_order(const qx_face_order *order, char letters[SIDES + 1],
                         char turns[SIDES + 1]);

/* The order in which six of a grid's cells, in ascending order, join best. The cube may then be
 * turned any way, so this prefers upright sides, and then the usual order. */
qx_face_order find_face_order(const sketch *small, int columns, int rows,
                              const unsigned char cells[SIDES]);
