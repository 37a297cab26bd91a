#include "shaders/lighting_mirror.h"

#include <math.h>
#include <string.h>

#include "projection/sphere.h"
#include "support/check.h"

/* The library's own list of roughnesses, and the index of the last. */
static int baked_levels(const pyramid *chain, float roughness[QX_MAX_LEVELS]) {
    return qx_bake_levels(QX_LAYOUT_QUINCUNX, chain->sizes[0], roughness) - 1;
}

static double lobe_scale(double roughness) {
    return pow(roughness, 3) / (pow(roughness, 3) + 0.25);
}

static void sample_rough(const pyramid *chain, const double uv[2], double r, float out[4]) {
    float known[QX_MAX_LEVELS];
    const int last = baked_levels(chain, known);
    const double lod = last * 2 * r / (1 + r);
    const int first = (int)fmin(lod, last - 2);
    if (first < 1) {
        reference_trilinear(chain, uv, lod < 1 ? lod * lod : lod, out);
        return;
    }
    double sum[4] = {0};
    float next[4];
    reference_trilinear(chain, uv, first + 1, next);
    for (int level = first; level < first + 3; level++) {
        double weight = 1;
        for (int other = first; other < first + 3; other++)
            if (other != level)
                weight *= (lobe_scale(r) - lobe_scale(known[other])) /
                          (lobe_scale(known[level]) - lobe_scale(known[other]));
        reference_trilinear(chain, uv, level, out);
        for (int c = 0; c < 4; c++)
            sum[c] +=
                weight * (level == first && weight < 0 ? fmin(out[c], 2.25 * next[c]) : out[c]);
    }
    for (int c = 0; c < 4; c++)
        out[c] = (float)fmax(sum[c], 0);
}

static double luminance(const pyramid *chain, int level, int x, int y) {
    const float *texel = folded_texel(chain, level, x, y);
    return fmax(0.2126 * texel[0] + 0.7152 * texel[1] + 0.0722 * texel[2], 1e-30);
}

/* Of a texel among the four with its parent. */
static double chance(const pyramid *chain, int level, int x, int y) {
    double family = 0;
    for (int i = 0; i < 4; i++)
        family += luminance(chain, level, x / 2 * 2 + i % 2, y / 2 * 2 + i / 2);
    return luminance(chain, level, x, y) / family * (1 - 4e-6) + 1e-6;
}

static double light_pdf(const pyramid *chain, const double uv[2]) {
    const int size = chain->sizes[0];
    const double x = uv[0] * size - 0.5, y = uv[1] * size - 0.5;
    double sum = 0;
    for (int i = 0; i < 4; i++) {
        const int column = (int)floor(x) + i % 2, row = (int)floor(y) + i / 2;
        const int index = (int)(folded_texel(chain, 0, column, row) - chain->texels[0][0]) / 4;
        double weight = (1 - fabs(x - column)) * (1 - fabs(y - row));
        for (int level = 0; level < chain->levels - 1; level++)
            weight *= chance(chain, level, index % size >> level, index / size >> level);
        sum += weight;
    }
    return sum * size * size / (4 * QX_PI);
}

/* Whether `random` falls past `first`. It is left as its place within the side that it fell on. */
static int choose(double *random, double first) {
    const int later = *random >= first;
    *random = later ? (*random - first) / (1 - first) : *random / first;
    return later;
}

static double tent(double random) {
    return random < 0.5 ? sqrt(2 * random) - 1 : 1 - sqrt(2 - 2 * random);
}

static void sample_light(const pyramid *chain, double u, double v, float out[4]) {
    int x = 0, y = 0;
    for (int level = chain->levels - 2; level >= 0; level--) {
        x *= 2, y *= 2;
        x += choose(&u, chance(chain, level, x, y) + chance(chain, level, x, y + 1));
        const double upper = chance(chain, level, x, y);
        y += choose(&v, upper / (upper + chance(chain, level, x, y + 1)));
    }
    const double uv[2] = {(x + 0.5 + tent(u)) / chain->sizes[0],
                          (y + 0.5 + tent(v)) / chain->sizes[0]};
    double dir[3];
    qx_uv_to_dir(uv, dir);
    for (int axis = 0; axis < 3; axis++)
        out[axis] = (float)dir[axis];
    out[3] = (float)light_pdf(chain, uv);
}

typedef struct lobe {
    double normal[3], middle[3], margin, alpha2;
    double sum[4], total;
} lobe;

static void add_cell(const pyramid *chain, int level, int x, int y, lobe *over) {
    const double side = chain->sizes[level], area = 4 * QX_PI / (side * side);
    double dir[3];
    qx_uv_to_dir((double[]){(x + 0.5) / side, (y + 0.5) / side}, dir);
    const double gap = fmax(distance3(dir, over->middle) - over->margin, 0);
    const double bright = luminance(chain, level, x, y) / luminance(chain, chain->levels - 1, 0, 0);
    if (level > 0 && gap < 1.42 + 4 / side &&
        area * fmax(2 * bright, 1) > 0.1 * fmin(gap * gap + 4 * over->alpha2, 0.5)) {
        for (int i = 0; i < 4; i++)
            add_cell(chain, level - 1, 2 * x + i % 2, 2 * y + i / 2, over);
        return;
    }
    const double cosine = 1 - pow(distance3(dir, over->normal), 2) / 2;
    const double weight =
        area * fmax(cosine, 0) / pow((1 + cosine) / 2 * (over->alpha2 - 1) + 1, 2);
    over->total += weight;
    for (int c = 0; c < 4; c++)
        over->sum[c] += weight * folded_texel(chain, level, x, y)[c];
}

static void prefilter(const pyramid *chain, const float pixel[2], int level, float out[4]) {
    if (level == 0) {
        memcpy(out, folded_texel(chain, 0, (int)pixel[0], (int)pixel[1]), sizeof(float[4]));
        return;
    }
    float roughness[QX_MAX_LEVELS];
    const int last = baked_levels(chain, roughness);
    const double size = chain->sizes[level], x = pixel[0], y = pixel[1];
    lobe over = {.margin = 3 / size, .alpha2 = pow(roughness[level < last ? level : last], 4)};
    qx_uv_to_dir((double[]){x / size, y / size}, over.normal);
    qx_uv_to_dir((double[]){(2 * floor(x / 2) + 1) / size, (2 * floor(y / 2) + 1) / size},
                 over.middle);
    add_cell(chain, chain->levels - 1, 0, 0, &over);
    for (int c = 0; c < 4; c++)
        out[c] = (float)(over.sum[c] / over.total);
}

void mirror_answer(const pyramid *chain, const query *asked, float answer[4]) {
    double uv[2];
    query_uv(asked, uv);
    memset(answer, 0, sizeof(float[4]));
    if (asked->call == CALL_ROUGH)
        sample_rough(chain, uv, fmin(fmax(asked->lod, 0), 1), answer);
    else if (asked->call == CALL_DIFFUSE)
        reference_trilinear(chain, uv, baked_levels(chain, NULL), answer);
    else if (asked->call == CALL_LIGHT)
        sample_light(chain, asked->point[0], asked->point[1], answer);
    else if (asked->call == CALL_LIGHT_PDF)
        answer[0] = (float)light_pdf(chain, uv);
    else
        prefilter(chain, asked->point, (int)asked->lod, answer);
}
