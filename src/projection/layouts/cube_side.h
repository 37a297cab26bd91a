/* The six sides of a cube seen from inside, which the cube layouts and EAC share. The four round
 * the horizon are upright; up has the back at its top, and down has the front at its top. */
#pragma once

#include "projection/simd.h"

typedef enum cube_side {
    SIDE_RIGHT,
    SIDE_LEFT,
    SIDE_UP,
    SIDE_DOWN,
    SIDE_FRONT,
    SIDE_BACK,
    SIDE_COUNT
} cube_side;

/* The direction through a point of a side: x runs right and y down, both from -1 to 1. */
QX_INLINE reals3 side_to_dir(cube_side side, reals2 at) {
    const reals one = v_splat(1);
    switch (side) {
    case SIDE_RIGHT:
        return (reals3){one, -at.y, at.x};
    case SIDE_LEFT:
        return (reals3){-one, -at.y, -at.x};
    case SIDE_UP:
        return (reals3){at.x, one, -at.y};
    case SIDE_DOWN:
        return (reals3){at.x, -one, at.y};
    case SIDE_FRONT:
        return (reals3){at.x, -at.y, -one};
    default:
        return (reals3){-at.x, -at.y, one};
    }
}

/* The point where a direction meets the cube. Each lane of `side` gets a cube_side. */
QX_INLINE reals2 dir_to_side(reals3 dir, reals *side) {
    const reals x = v_abs(dir.x), y = v_abs(dir.y), z = v_abs(dir.z);
    const masks vertical = (y > x) & (y > z), lateral = ~vertical & (x > z);
    *side = v_select(vertical, v_choose(dir.y > 0, SIDE_UP, SIDE_DOWN),
                     v_select(lateral, v_choose(dir.x > 0, SIDE_RIGHT, SIDE_LEFT),
                              v_choose(dir.z > 0, SIDE_BACK, SIDE_FRONT)));
    const reals right = v_select(lateral, v_negate_if(dir.x < 0, dir.z),
                                 v_negate_if(~vertical & (dir.z > 0), dir.x));
    const reals down = v_select(vertical, v_negate_if(dir.y > 0, dir.z), -dir.y);
    const reals scale = v_ratio(v_splat(1), v_max(v_max(x, y), z));
    return (reals2){right * scale, down * scale};
}

/* Looks up a value for each lane's side. */
QX_INLINE reals by_side(reals side, const float values[SIDE_COUNT]) {
    reals found = v_splat(values[0]);
    for (int i = 1; i < SIDE_COUNT; i++)
        found = v_select(side == (float)i, v_splat(values[i]), found);
    return found;
}
