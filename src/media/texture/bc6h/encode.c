/* Fits a line to each subset by weighted least squares, rounds its ends in the finest modes that
 * can hold them, and keeps the best result. One subset is tried first, and then, if that is not
 * close, the few partitions whose subsets lie nearest to lines.
 *
 * Errors are in the logarithm, so with weights that follow the brightness, their weighted sum is
 * nearly the energy that is lost. Least squares makes that sum zero. */
#include "media/texture/bc6h/bc6h.h"

#include <float.h>

#include "media/texture/bc6h/block.h"
#include "pixels/half.h"

enum {
    OCTAVE = 1024 * 64 / 31,
    PARTITIONS_TRIED = 3,
    CLOSE_ENOUGH = 12 /* 0.4%, as the root mean square of a channel's error */
};

/* Weighted sums about the block's first point: 1, then each channel, then each product. */
typedef union moments {
    struct {
        float total, first[3], second[3][3];
    };
    float all[16];
} moments;

typedef struct block_fit {
    float points[16][3]; /* on the scale of bc6h_widen */
    float weights[16];   /* which sum to 1 */
    moments own[16];
    float longest;   /* that a line may be at first, from its bright end */
    float energy[3]; /* of each channel, where that must be kept; else 0 */
    bc6h_block best;
    float best_error;
} block_fit;

static moments point_moments(const float point[3], const float origin[3], float weight) {
    moments own = {.all = {weight}};
    for (int a = 0; a < 3; a++) {
        own.first[a] = weight * (point[a] - origin[a]);
        for (int b = 0; b < 3; b++)
            own.second[a][b] = own.first[a] * (point[b] - origin[b]);
    }
    return own;
}

static moments moments_of(const block_fit *fit, unsigned members) {
    moments sum = {.all = {0}};
    for (members &= 0xffff; members; members &= members - 1)
        for (int k = 0; k < 16; k++)
            sum.all[k] += fit->own[__builtin_ctz(members)].all[k];
    return sum;
}

static float dot(const float a[3], const float b[3]) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/* Finds the unit axis of most spread, by the power method. Returns the error that a line along it
 * leaves: the spread across it, and that of 8 steps along it. */
static float find_axis(const moments *sum, float axis[3]) {
    float spread[3][3];
    int widest = 0;
    for (int a = 0; a < 3; a++) {
        for (int b = 0; b < 3; b++)
            spread[a][b] = sum->second[a][b] - sum->first[a] * sum->first[b] / sum->total;
        widest = spread[a][a] > spread[widest][widest] ? a : widest;
    }
    const float trace = spread[0][0] + spread[1][1] + spread[2][2],
                scale = 1 / (fabsf(trace) + 1e-6f);
    float guess[3];
    for (int a = 0; a < 3; a++)
        guess[a] = scale * dot(spread[a], spread[widest]) * scale;
    const float length = sqrtf(dot(guess, guess)) + 1e-12f;
    for (int a = 0; a < 3; a++)
        axis[a] = guess[a] / length;
    float along = 0;
    for (int a = 0; a < 3; a++)
        along += axis[a] * dot(spread[a], axis);
    return trace - along * (48.0f / 49);
}

/* The index whose place on a line is nearest to a point's. */
static int nearest_index(const float point[3], const float start[3], const float run[3], int last) {
    const float offset[3] = {point[0] - start[0], point[1] - start[1], point[2] - start[2]};
    const float index = (float)last * dot(offset, run) / (dot(run, run) + 1e-6f) + 0.5f;
    return index < 0 ? 0 : index > (float)last ? last : (int)index;
}

/* Moves a line to where it best fits the indices that it gives now. */
static void refit(const block_fit *fit, int subsets, unsigned members, float start[3],
                  float run[3]) {
    double total = 0, sum_t = 0, sum_tt = 0, sum[3] = {0}, sum_by_t[3] = {0};
    for (int i = 0; i < 16; i++) {
        if (!(members >> i & 1))
            continue;
        const int index =
            nearest_index(fit->points[i], start, run, (1 << bc6h_index_bits(subsets)) - 1);
        const double t = bc6h_weight(subsets, index) / 64.0, weight = fit->weights[i];
        total += weight, sum_t += weight * t, sum_tt += weight * t * t;
        for (int c = 0; c < 3; c++) {
            sum[c] += weight * fit->points[i][c];
            sum_by_t[c] += weight * t * fit->points[i][c];
        }
    }
    const double spread = sum_tt - sum_t * sum_t / total;
    for (int c = 0; c < 3 && spread > 1e-9 * total; c++) {
        run[c] = (float)((sum_by_t[c] - sum[c] * sum_t / total) / spread);
        start[c] = (float)((sum[c] - run[c] * sum_t) / total);
    }
}

/* The first end is the one nearer to the anchor. */
static void fit_line(const block_fit *fit, int subsets, unsigned members, int anchor,
                     float ends[2][3]) {
    const moments sum = moments_of(fit, members);
    float axis[3], mean[3], low = 0, high = 0, start[3], run[3];
    find_axis(&sum, axis);
    for (int c = 0; c < 3; c++)
        mean[c] = fit->points[0][c] + sum.first[c] / sum.total;
    for (int i = 0; i < 16; i++) {
        const float along = members >> i & 1 ? dot(fit->points[i], axis) - dot(mean, axis) : 0;
        low = along < low ? along : low;
        high = along > high ? along : high;
    }
    if (high - low > fit->longest && axis[0] + axis[1] + axis[2] > 0)
        low = high - fit->longest;
    else if (high - low > fit->longest)
        high = low + fit->longest;
    for (int c = 0; c < 3; c++) {
        start[c] = mean[c] + low * axis[c];
        run[c] = (high - low) * axis[c];
    }
    refit(fit, subsets, members, start, run);
    refit(fit, subsets, members, start, run);
    const int flipped = nearest_index(fit->points[anchor], start, run, 1);
    for (int c = 0; c < 3; c++) {
        ends[flipped][c] = start[c];
        ends[!flipped][c] = start[c] + run[c];
    }
}

/* Returns whether the mode holds the ends. If not, they are drawn in until it does. */
static bool round_ends(float ends[4][3], bc6h_block *block) {
    const bc6h_mode *mode = block->mode;
    bool holds = true;
    for (int end = 0; end < 2 * mode->subsets; end++) {
        for (int c = 0; c < 3; c++) {
            const float inside = ends[end][c] < 0 ? 0 : ends[end][c] > 65535 ? 65535 : ends[end][c];
            const int wanted = (int)inside >> (16 - mode->bits), first = block->endpoints[0][c];
            const bool is_delta = end > 0 && mode->delta_bits[c] < mode->bits;
            const int reach = is_delta ? 1 << (mode->delta_bits[c] - 1) : 1 << 17;
            const int held = wanted < first - reach    ? first - reach
                             : wanted >= first + reach ? first + reach - 1
                                                       : wanted;
            holds = holds && held == wanted;
            block->endpoints[end][c] = held;
        }
    }
    return holds;
}

/* Least squares keeps the energy only while errors are small. Its loss counts as a like error in
 * every texel would, several times over. */
static float energy_error(const block_fit *fit, float decoded[16][3]) {
    const float per_share = OCTAVE / logf(2) / (fit->energy[0] + fit->energy[1] + fit->energy[2]);
    float error = 0;
    for (int c = 0; c < 3; c++) {
        float miss = -fit->energy[c];
        for (int i = 0; i < 16; i++)
            miss += half_to_float((uint16_t)(decoded[i][c] * (31.0f / 64)));
        error += 200 * (miss * per_share) * (miss * per_share);
    }
    return error;
}

/* Chooses the indices, and keeps the block if it is the best so far. */
static void try_block(block_fit *fit, bc6h_block *block) {
    const bc6h_mode *mode = block->mode;
    const unsigned second = bc6h_second_subset(mode->subsets, block->partition);
    const int last = (1 << bc6h_index_bits(mode->subsets)) - 1;
    float starts[2][3], runs[2][3], decoded[16][3], error = 0;
    for (int subset = 0, end = 0; subset < 2; subset++, end += 2) {
        for (int c = 0; c < 3; c++) {
            starts[subset][c] = (float)bc6h_widen(block->endpoints[end][c], mode->bits, false);
            runs[subset][c] = (float)bc6h_widen(block->endpoints[end + 1][c], mode->bits, false) -
                              starts[subset][c];
        }
    }
    for (int i = 0; i < 16 && error < fit->best_error; i++) {
        const int subset = (int)(second >> i & 1);
        int index = nearest_index(fit->points[i], starts[subset], runs[subset], last);
        if (index > last / 2 && i == bc6h_anchor(block->partition, subset))
            index = last / 2;
        block->indices[i] = index;
        const float t = (float)bc6h_weight(mode->subsets, index) / 64;
        for (int c = 0; c < 3; c++) {
            decoded[i][c] = starts[subset][c] + t * runs[subset][c];
            const float miss = decoded[i][c] - fit->points[i][c];
            error += fit->weights[i] * miss * miss;
        }
    }
    if (error < fit->best_error && fit->energy[0] > 0)
        error += energy_error(fit, decoded);
    if (error < fit->best_error) {
        fit->best_error = error;
        fit->best = *block;
    }
}

/* Tries the finest mode that holds the lines, and the one before it, which may nearly do so. */
static void try_partition(block_fit *fit, int subsets, int partition) {
    const unsigned second = bc6h_second_subset(subsets, partition);
    float ends[4][3];
    fit_line(fit, subsets, ~second, 0, ends);
    if (subsets == 2)
        fit_line(fit, subsets, second, bc6h_anchor(partition, 1), ends + 2);
    bc6h_block finer = {0};
    for (const bc6h_mode *mode = bc6h_modes;; mode++) {
        if (mode->subsets != subsets)
            continue;
        bc6h_block block = {.mode = mode, .partition = partition};
        if (round_ends(ends, &block)) {
            try_block(fit, &block);
            break;
        }
        finer = block;
    }
    if (finer.mode)
        try_block(fit, &finer);
}

/* Nudges each end of the best block by one step, for as long as that helps. */
static void polish(block_fit *fit) {
    int rounds = 8;
    for (float before = FLT_MAX; fit->best_error < before && rounds-- > 0;) {
        before = fit->best_error;
        const bc6h_mode *mode = fit->best.mode;
        const float step = (float)(1 << (16 - mode->bits));
        for (int move = 0; move < 12 * mode->subsets; move++) {
            bc6h_block block = fit->best;
            float ends[4][3];
            for (int end = 0; end < 4; end++)
                for (int c = 0; c < 3; c++)
                    ends[end][c] = step * (float)block.endpoints[end][c];
            ends[move / 6][move / 2 % 3] += move % 2 ? step : -step;
            round_ends(ends, &block);
            try_block(fit, &block);
        }
    }
}

/* For the few blocks that hold much of the light: every partition, from several starts. Each start
 * gives up more of the dim texels, to bring the line's steps closer together for the bright. */
static void search_widely(block_fit *fit, const float texels[16][3]) {
    for (int i = 0; i < 48; i++)
        fit->energy[i % 3] += texels[i / 3][i % 3] + 1e-20f;
    fit->best_error = FLT_MAX;
    for (int floor_octaves = 16; floor_octaves >= 1; floor_octaves = floor_octaves * 3 / 4) {
        for (int partition = -1; partition < BC6H_PARTITIONS; partition++) {
            block_fit trial = *fit;
            trial.best_error = FLT_MAX;
            trial.longest = (float)floor_octaves * OCTAVE * sqrtf(3);
            try_partition(&trial, partition < 0 ? 1 : 2, partition < 0 ? 0 : partition);
            polish(&trial);
            try_block(fit, &trial.best);
        }
    }
}

static void try_two_subsets(block_fit *fit) {
    float promise[BC6H_PARTITIONS], axis[3];
    for (int partition = 0; partition < BC6H_PARTITIONS; partition++) {
        const unsigned members = bc6h_second_subset(2, partition);
        const moments first = moments_of(fit, ~members), second = moments_of(fit, members);
        promise[partition] = find_axis(&first, axis) + find_axis(&second, axis);
    }
    for (int tried = 0; tried < PARTITIONS_TRIED; tried++) {
        int next = 0;
        for (int partition = 1; partition < BC6H_PARTITIONS; partition++)
            next = promise[partition] < promise[next] ? partition : next;
        try_partition(fit, 2, next);
        promise[next] = FLT_MAX;
    }
}

void bc6h_encode(const float texels[16][3], float typical, uint8_t bytes[16]) {
    block_fit fit = {.longest = FLT_MAX, .best_error = FLT_MAX};
    uint64_t clipped = 0;
    float total = 0;
    for (int i = 0; i < 16; i++) {
        for (int c = 0; c < 3; c++)
            fit.points[i][c] = ((float)float_to_half(texels[i][c], &clipped) + 0.5f) * (64.0f / 31);
        fit.weights[i] = typical + (texels[i][0] + texels[i][1] + texels[i][2]) / 3 + 1e-7f;
        total += fit.weights[i];
    }
    for (int i = 0; i < 16; i++) {
        fit.weights[i] /= total;
        fit.own[i] = point_moments(fit.points[i], fit.points[0], fit.weights[i]);
    }
    try_partition(&fit, 1, 0);
    if (fit.best_error > 3 * CLOSE_ENOUGH * CLOSE_ENOUGH)
        try_two_subsets(&fit);
    /* The light that is misplaced, in typical texels. */
    if (total * sqrtf(fit.best_error) / OCTAVE > 200 * typical + 1e-5f)
        search_widely(&fit, texels);
    bc6h_pack(&fit.best, bytes);
}
