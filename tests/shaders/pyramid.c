#include "shaders/pyramid.h"

#include <math.h>
#include <stdlib.h>

#include "support/check.h"

pyramid pyramid_create(int size) {
    pyramid chain = {0};
    for (; size >= 1; size /= 2, chain.levels++) {
        chain.sizes[chain.levels] = size;
        chain.texels[chain.levels] = calloc((size_t)size * (size_t)size, sizeof(float[4]));
    }
    return chain;
}

pyramid pyramid_of_noise(int size) {
    const pyramid chain = pyramid_create(size);
    uint64_t seed = (uint64_t)size;
    for (int level = 0; level < chain.levels; level++)
        for (int i = 0; i < 4 * chain.sizes[level] * chain.sizes[level]; i++)
            chain.texels[level][i / 4][i % 4] = (float)random_unit(&seed);
    return chain;
}

void pyramid_free(pyramid *chain) {
    for (int level = 0; level < chain->levels; level++)
        free(chain->texels[level]);
}

void pyramid_bind(const pyramid *chain) {
    static GLuint texture;
    glDeleteTextures(1, &texture);
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    for (int level = 0; level < chain->levels; level++)
        glTexImage2D(GL_TEXTURE_2D, level, GL_RGBA32F, chain->sizes[level], chain->sizes[level], 0,
                     GL_RGBA, GL_FLOAT, chain->texels[level]);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
}

const float *folded_texel(const pyramid *chain, int level, int column, int row) {
    const int last = chain->sizes[level] - 1;
    while (column < 0 || column > last) {
        column = column < 0 ? -1 - column : 2 * last + 1 - column;
        row = last - row;
    }
    while (row < 0 || row > last) {
        row = row < 0 ? -1 - row : 2 * last + 1 - row;
        column = last - column;
    }
    return chain->texels[level][row * (last + 1) + column];
}

static double tent(double x) {
    return fmax(1 - x, 0);
}

static double catmull_rom(double x) {
    return x < 1 ? 1.5 * x * x * x - 2.5 * x * x + 1 : -0.5 * (x - 1) * (x - 2) * (x - 2);
}

static void add_filtered(const pyramid *chain, int level, const double uv[2],
                         double (*kernel)(double), double share, float sum[4]) {
    const double x = uv[0] * chain->sizes[level] - 0.5, y = uv[1] * chain->sizes[level] - 0.5;
    for (int row = (int)floor(y) - 1; row <= (int)floor(y) + 2; row++) {
        for (int column = (int)floor(x) - 1; column <= (int)floor(x) + 2; column++) {
            const double weight = share * kernel(fabs(x - column)) * kernel(fabs(y - row));
            for (int c = 0; c < 4; c++)
                sum[c] += (float)(weight * folded_texel(chain, level, column, row)[c]);
        }
    }
}

void reference_trilinear(const pyramid *chain, const double uv[2], double lod, float out[4]) {
    lod = fmin(fmax(lod, 0), chain->levels - 1);
    out[0] = out[1] = out[2] = out[3] = 0;
    add_filtered(chain, (int)floor(lod), uv, tent, 1 - (lod - floor(lod)), out);
    add_filtered(chain, (int)ceil(lod), uv, tent, lod - floor(lod), out);
}

void reference_bicubic(const pyramid *chain, const double uv[2], float out[4]) {
    out[0] = out[1] = out[2] = out[3] = 0;
    add_filtered(chain, 0, uv, catmull_rom, 1, out);
}

static double crowded(int index) {
    const double t = (double)index / (GRID - 1);
    return t * t * t * (10 + t * (6 * t - 15));
}

void queries_toward_the_edges(query queries[QUERIES], probe_call call) {
    for (int i = 0; i < QUERIES; i++) {
        double dir[3];
        qx_uv_to_dir((double[]){crowded(i % GRID), crowded(i / GRID)}, dir);
        set_query(&queries[i], call, dir);
    }
}

void query_uv(const query *asked, double uv[2]) {
    qx_dir_to_uv((double[]){asked->point[0], asked->point[1], asked->point[2]}, uv);
}
