#include "resample/stream.h"

#include <stdlib.h>

#include "pixels/parallel.h"

enum {
    WAVES = 16,
    RELEASING_WAVE = 96 /* rows, at most, where they are given back */
};

typedef struct piece {
    int wave, index;
    int kept; /* the first row that it reads; once sorted, that it or any later piece reads */
} piece;

typedef struct wave {
    const qx_wave_plan *plan;
    const piece *pieces;
} wave;

static int compare_pieces(const void *a, const void *b) {
    const piece *first = a, *second = b;
    return first->wave != second->wave ? first->wave - second->wave : first->index - second->index;
}

static int within(int value, int low, int high) {
    return value < low ? low : value > high ? high : value;
}

static void sort_pieces(const qx_wave_plan *plan, int wave_rows, piece *pieces) {
    for (int i = 0; i < plan->count; i++) {
        const qx_rows rows = plan->rows_of(plan->context, i);
        pieces[i] = (piece){(within(rows.end, 1, plan->height) - 1) / wave_rows, i,
                            within(rows.first, 0, plan->height - 1)};
    }
    qsort(pieces, (size_t)plan->count, sizeof *pieces, compare_pieces);
    for (int i = plan->count - 2; i >= 0; i--)
        pieces[i].kept = within(pieces[i].kept, 0, pieces[i + 1].kept);
}

static void run_piece(void *context, int index, float *scratch) {
    const wave *now = context;
    now->plan->task(now->plan->context, now->pieces[index].index, scratch);
}

qx_status qx_run_waves(const qx_wave_plan *plan) {
    const qx_supply *supply = &plan->supply;
    if (!supply->await)
        return qx_run_tasks(plan->threads, plan->count, plan->scratch_floats, plan->task,
                            plan->context);
    piece *pieces = malloc((size_t)plan->count * sizeof *pieces);
    if (!pieces)
        return QX_ERROR_MEMORY;
    const int wave_rows =
        within(plan->height / WAVES, 1, supply->release ? RELEASING_WAVE : QX_MAX_SIDE);
    sort_pieces(plan, wave_rows, pieces);
    qx_status status = QX_OK;
    for (int done = 0, count; done < plan->count && status == QX_OK; done += count) {
        for (count = 1; done + count < plan->count; count++)
            if (pieces[done + count].wave != pieces[done].wave)
                break;
        if (supply->release)
            supply->release(supply->context, pieces[done].kept);
        const int end = within((pieces[done].wave + 1) * wave_rows, 1, plan->height);
        if (!qx_await(supply, (double)end / plan->height))
            break;
        if (plan->begin)
            plan->begin(plan->context, (qx_rows){pieces[done].kept, end});
        status = qx_run_tasks(plan->threads, count, plan->scratch_floats, run_piece,
                              &(wave){plan, pieces + done});
    }
    free(pieces);
    return status;
}
