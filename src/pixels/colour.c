#include "pixels/colour.h"

#include <string.h>

#include "pixels/srgb.h"

enum {
    CODE_UNSPECIFIED = 2,
    CODE_RESERVED = 3,
    TRANSFER_GAMMA_22 = 4,
    TRANSFER_GAMMA_28 = 5,
    TRANSFER_SMPTE240 = 7,
    TRANSFER_LOG_100 = 9,
    TRANSFER_LOG_316 = 10,
    TRANSFER_CINEMA = 17
};

/* The curves of ITU-R BT.2100. Diffuse white is 203 cd/m2 in PQ, and a signal of 75% in HLG. */
static const float pq_m1 = 0.1593017578125f, pq_m2 = 78.84375f, pq_c1 = 0.8359375f,
                   pq_c2 = 18.8515625f, pq_c3 = 18.6875f, pq_peak = 10000.0f / 203;
static const float hlg_a = 0.17883277f, hlg_b = 0.28466892f, hlg_c = 0.55991073f,
                   hlg_white = 0.26496256f;

#define D65 0.3127f, 0.329f
const float srgb_primaries[8] = {0.64f, 0.33f, 0.3f, 0.6f, 0.15f, 0.06f, D65},
            adobe_rgb_primaries[8] = {0.64f, 0.33f, 0.21f, 0.71f, 0.15f, 0.06f, D65};

static const struct {
    int code;
    float xy[8];
} coded_primaries[] = {{1, {0.64f, 0.33f, 0.3f, 0.6f, 0.15f, 0.06f, D65}},
                       {4, {0.67f, 0.33f, 0.21f, 0.71f, 0.14f, 0.08f, 0.31f, 0.316f}},
                       {5, {0.64f, 0.33f, 0.29f, 0.6f, 0.15f, 0.06f, D65}},
                       {6, {0.63f, 0.34f, 0.31f, 0.595f, 0.155f, 0.07f, D65}},
                       {7, {0.63f, 0.34f, 0.31f, 0.595f, 0.155f, 0.07f, D65}},
                       {8, {0.681f, 0.319f, 0.243f, 0.692f, 0.145f, 0.049f, 0.31f, 0.316f}},
                       {9, {0.708f, 0.292f, 0.17f, 0.797f, 0.131f, 0.046f, D65}},
                       {10, {1, 0, 0, 1, 0, 0, 1.0f / 3, 1.0f / 3}},
                       {11, {0.68f, 0.32f, 0.265f, 0.69f, 0.15f, 0.06f, 0.314f, 0.351f}},
                       {12, {0.68f, 0.32f, 0.265f, 0.69f, 0.15f, 0.06f, D65}},
                       {22, {0.63f, 0.34f, 0.295f, 0.605f, 0.155f, 0.077f, D65}}};

enum {
    CODED_COUNT = sizeof coded_primaries / sizeof *coded_primaries
};

void colour_set_codes(colour_description *colour, int primaries, int transfer,
                      notice_sink notices) {
    colour->primaries_code = CODE_UNSTATED;
    memset(colour->primaries, 0, sizeof colour->primaries);
    for (int i = 0; i < CODED_COUNT; i++) {
        if (coded_primaries[i].code == primaries) {
            colour->primaries_code = primaries;
            memcpy(colour->primaries, coded_primaries[i].xy, sizeof colour->primaries);
        }
    }
    if (!colour->primaries_code && primaries > CODE_UNSPECIFIED)
        notify(notices, "its primaries, number %d, are unknown, and taken to be sRGB's", primaries);
    const bool is_known =
        transfer == TRANSFER_BT709 || (transfer > CODE_RESERVED && transfer <= TRANSFER_HLG);
    if (!is_known && transfer > CODE_UNSPECIFIED)
        notify(notices, "its curve, number %d, is unknown, and taken to be sRGB's", transfer);
    colour->transfer = is_known ? transfer : CODE_UNSTATED;
    colour->gamma = 0;
}

static bool are_same(const float a[8], const float b[8]) {
    for (int i = 0; i < 8; i++)
        if (!(fabsf(a[i] - b[i]) <= 0.002f))
            return false;
    return true;
}

/* Twice the signed area of a triangle of chromaticities. */
static float area_of(const float *a, const float *b, const float *c) {
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
}

bool primaries_are_special(const float primaries[8]) {
    for (int i = 0; i < 8; i++)
        if (!(fabsf(primaries[i]) <= 2))
            return false;
    const float *red = primaries, *green = red + 2, *blue = red + 4, *white = red + 6;
    const float whole = area_of(red, green, blue);
    return white[1] > 0.1f && whole * area_of(white, green, blue) > 1e-6f &&
           whole * area_of(red, white, blue) > 1e-6f &&
           whole * area_of(red, green, white) > 1e-6f && !are_same(primaries, srgb_primaries);
}

int code_of_primaries(const float primaries[8]) {
    for (int i = 0; i < CODED_COUNT; i++)
        if (are_same(primaries, coded_primaries[i].xy))
            return coded_primaries[i].code;
    return CODE_UNSTATED;
}

/* BT.601, BT.2020 and the two extended forms have BT.709's curve between 0 and 1. */
static bool is_like_bt709(int transfer) {
    return transfer == TRANSFER_BT709 || transfer == 6 || transfer == 11 || transfer == 12 ||
           transfer == 14 || transfer == 15;
}

bool curve_is_srgb(const colour_description *colour) {
    return colour->gamma == 0 &&
           (colour->transfer == CODE_UNSTATED || colour->transfer == TRANSFER_SRGB ||
            (colour->is_video && is_like_bt709(colour->transfer)));
}

static float undo_toe_and_power(float signal, float slope, float toe, float gain) {
    return signal < slope * toe ? signal / slope : powf((signal + gain - 1) / gain, 1 / 0.45f);
}

float curve_to_linear(const colour_description *colour, float signal) {
    if (curve_is_srgb(colour))
        return qx_srgb_to_linear(signal);
    if (colour->gamma > 0)
        return powf(signal, colour->gamma);
    switch (colour->transfer) {
    case TRANSFER_GAMMA_22:
        return powf(signal, 2.2f);
    case TRANSFER_GAMMA_28:
        return powf(signal, 2.8f);
    case TRANSFER_SMPTE240:
        return undo_toe_and_power(signal, 4, 0.0228f, 1.1115f);
    case TRANSFER_LINEAR:
        return signal;
    case TRANSFER_LOG_100:
    case TRANSFER_LOG_316:
        return signal > 0
                   ? powf(10, (signal - 1) * (colour->transfer == TRANSFER_LOG_100 ? 2 : 2.5f))
                   : 0;
    case TRANSFER_PQ: {
        const float root = powf(signal, 1 / pq_m2);
        return powf(fmaxf(root - pq_c1, 0) / (pq_c2 - pq_c3 * root), 1 / pq_m1) * pq_peak;
    }
    case TRANSFER_CINEMA:
        return powf(signal, 2.6f) * 52.37f / 48;
    case TRANSFER_HLG:
        return (signal <= 0.5f ? signal * signal / 3
                               : (expf((signal - hlg_c) / hlg_a) + hlg_b) / 12) /
               hlg_white;
    default:
        return undo_toe_and_power(signal, 4.5f, 0.018053969f, 1.0992968f);
    }
}

float hdr_from_linear(int transfer, float light) {
    if (transfer == TRANSFER_PQ) {
        const float power = powf(light / pq_peak, pq_m1);
        return powf((pq_c1 + pq_c2 * power) / (1 + pq_c3 * power), pq_m2);
    }
    const float scene = light * hlg_white;
    return scene <= 1.0f / 12 ? sqrtf(3 * scene) : hlg_a * logf(12 * scene - hlg_b) + hlg_c;
}

typedef struct matrix3 {
    double m[3][3];
} matrix3;

static matrix3 product(matrix3 a, matrix3 b) {
    matrix3 out = {0};
    for (int i = 0; i < 27; i++)
        out.m[i / 9][i / 3 % 3] += a.m[i / 9][i % 3] * b.m[i % 3][i / 3 % 3];
    return out;
}

static matrix3 inverse(matrix3 a) {
    matrix3 out;
    for (int row = 0; row < 3; row++)
        for (int column = 0; column < 3; column++) {
            const int r1 = (row + 1) % 3, r2 = (row + 2) % 3;
            const int c1 = (column + 1) % 3, c2 = (column + 2) % 3;
            out.m[column][row] = a.m[r1][c1] * a.m[r2][c2] - a.m[r1][c2] * a.m[r2][c1];
        }
    const double determinant =
        a.m[0][0] * out.m[0][0] + a.m[0][1] * out.m[1][0] + a.m[0][2] * out.m[2][0];
    for (int i = 0; i < 9; i++)
        out.m[i / 3][i % 3] /= determinant;
    return out;
}

/* The diagonal matrix of `a` times the white's x, y and z. */
static matrix3 white_through(matrix3 a, const float *white) {
    matrix3 out = {0};
    for (int i = 0; i < 3; i++)
        out.m[i][i] =
            a.m[i][0] * white[0] + a.m[i][1] * white[1] + a.m[i][2] * (1.0 - white[0] - white[1]);
    return out;
}

/* From RGB to Bradford's cone responses, in which the space's white is 1, 1, 1. */
static matrix3 to_cones(const float xy[8]) {
    static const matrix3 bradford = {
        {{0.8951, 0.2664, -0.1614}, {-0.7502, 1.7135, 0.0367}, {0.0389, -0.0685, 1.0296}}};
    const matrix3 corners = {{{xy[0], xy[2], xy[4]},
                              {xy[1], xy[3], xy[5]},
                              {1.0 - xy[0] - xy[1], 1.0 - xy[2] - xy[3], 1.0 - xy[4] - xy[5]}}};
    const matrix3 to_xyz = product(corners, white_through(inverse(corners), xy + 6));
    return product(inverse(white_through(bradford, xy + 6)), product(bradford, to_xyz));
}

void primaries_matrix(const float from[8], const float to[8], float matrix[9]) {
    const matrix3 whole = product(inverse(to_cones(to)), to_cones(from));
    for (int i = 0; i < 9; i++)
        matrix[i] = (float)whole.m[i / 3][i % 3];
}
