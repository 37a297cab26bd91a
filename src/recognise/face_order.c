#include "recognise/face_order.h"

#include <math.h>
#include <string.h>

static const char side_letters[] = "rludfb";

enum {
    RIGHT,
    LEFT,
    UP,
    DOWN,
    FRONT,
    BACK,
    SAMPLES = 64, /* along an edge */
    EDGES = 4 * SIDES
};

/* The side that lies beyond each side's top, right, bottom and left edges. */
static const int beyond[SIDES][4] = {
    [RIGHT] = {UP, BACK, DOWN, FRONT}, [LEFT] = {UP, FRONT, DOWN, BACK},
    [UP] = {BACK, RIGHT, FRONT, LEFT}, [DOWN] = {FRONT, RIGHT, BACK, LEFT},
    [FRONT] = {UP, RIGHT, DOWN, LEFT}, [BACK] = {UP, LEFT, DOWN, RIGHT}};

bool is_face_order(const char *letters) {
    return strlen(letters) == SIDES && strspn(side_letters, letters) == SIDES;
}

qx_face_order face_order_of(const char *letters, const char *turns) {
    qx_face_order order = {.given = true};
    for (int side = 0; side < SIDES; side++) {
        order.cells[side] = (unsigned char)(strchr(letters, side_letters[side]) - letters);
        order.turns[side] = (unsigned char)(turns ? turns[order.cells[side]] - '0' : 0);
    }
    return order;
}

void describe_face_order(const qx_face_order *order, char letters[SIDES + 1],
                         char turns[SIDES + 1]) {
    for (int side = 0; side < SIDES; side++) {
        int place = 0;
        for (int other = 0; other < SIDES; other++)
            place += order->cells[other] < order->cells[side];
        letters[place] = side_letters[side];
        turns[place] = (char)('0' + order->turns[side]);
    }
    letters[SIDES] = turns[SIDES] = '\0';
}

typedef struct search {
    float steps[EDGES][EDGES]; /* between two stored edges, as a share of the mean */
    int cells[SIDES], turns[SIDES];
    float least;
    qx_face_order best;
} search;

/* Clockwise round a cell, so that two edges which meet run opposite ways. */
static void read_edges(const sketch *small, qx_rect cell, float values[4][SAMPLES]) {
    const float left = (float)cell.x + 0.5f, top = (float)cell.y + 0.5f,
                width = (float)cell.width - 1, height = (float)cell.height - 1;
    for (int i = 0; i < SAMPLES; i++) {
        const float t = ((float)i + 0.5f) / SAMPLES;
        values[0][i] = sketch_between(small, left + t * width, top);
        values[1][i] = sketch_between(small, left + width, top + t * height);
        values[2][i] = sketch_between(small, left + (1 - t) * width, top + height);
        values[3][i] = sketch_between(small, left, top + (1 - t) * height);
    }
}

static void measure_steps(float values[EDGES][SAMPLES], search *work) {
    float total = 1e-9f;
    for (int a = 0; a < EDGES; a++)
        for (int b = 0; b < EDGES; total += work->steps[a][b++])
            for (int i = 0; i < SAMPLES; i++)
                work->steps[a][b] += fabsf(values[a][i] - values[b][SAMPLES - 1 - i]);
    for (int a = 0; a < EDGES; a++)
        for (int b = 0; b < EDGES; b++)
            work->steps[a][b] *= EDGES * EDGES / total;
}

/* The edge of a side, as it is stored, that meets another side. */
static int stored_edge(const search *work, int side, int toward) {
    int edge = 0;
    while (edge < 3 && beyond[side][edge] != toward)
        edge++;
    return 4 * work->cells[side] + (edge + work->turns[side]) % 4;
}

/* The preferences are only large enough to settle a tie. */
static float cost_of(const search *work, int side) {
    const bool is_level = side == UP || side == DOWN;
    float cost = (work->turns[side] ? (is_level ? 0.004f : 0.01f) : 0) +
                 (work->cells[side] != side ? 0.0005f : 0);
    for (int edge = 0; edge < 4; edge++) {
        const int other = beyond[side][edge];
        if (other < side)
            cost += work->steps[stored_edge(work, side, other)][stored_edge(work, other, side)];
    }
    return cost;
}

/* Tries every cell and turn for this side and the later ones, while they can still do better. */
static void try_side(search *work, int side, unsigned taken, float cost) {
    if (side == SIDES) {
        work->least = cost;
        for (int i = 0; i < SIDES; i++) {
            work->best.cells[i] = (unsigned char)work->cells[i];
            work->best.turns[i] = (unsigned char)work->turns[i];
        }
        return;
    }
    for (int choice = 0; choice < EDGES; choice++) {
        work->cells[side] = choice / 4;
        work->turns[side] = choice % 4;
        const float more = taken & 1u << choice / 4 ? INFINITY : cost + cost_of(work, side);
        if (more < work->least)
            try_side(work, side + 1, taken | 1u << choice / 4, more);
    }
}

qx_face_order find_face_order(const sketch *small, int columns, int rows,
                              const unsigned char cells[SIDES]) {
    const int width = small->width / columns, height = small->height / rows;
    float values[EDGES][SAMPLES];
    for (ptrdiff_t i = 0; i < SIDES; i++)
        read_edges(
            small,
            (qx_rect){cells[i] % columns * width, cells[i] / columns * height, width, height},
            values + 4 * i);
    search work = {.least = INFINITY, .best.given = true};
    measure_steps(values, &work);
    try_side(&work, 0, 0, 0);
    for (int side = 0; side < SIDES; side++)
        work.best.cells[side] = cells[work.best.cells[side]];
    return work.best;
}
