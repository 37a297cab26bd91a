/* Usage: results FILE. Writes a hash and a weighted sum of each of many results of the public
 * functions, so that two builds of the library can be compared. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#include "quincunx.h"

enum {
    WIDTH = 96,
    SAMPLES = 4 * WIDTH * WIDTH,
    POINTS = 1001
};

static FILE *out;

/* The hash is FNV-1a. The sum takes the data as samples of that type. */
static void report(const char *name, int index, const void *data, size_t size,
                   qx_sample_type type) {
    double sum = 0;
    for (size_t i = 0; i < size >> type; i++)
        sum += (double)(1 + i % 7) * (type == QX_SAMPLE_U8    ? (float)((const uint8_t *)data)[i]
                                      : type == QX_SAMPLE_U16 ? (float)((const uint16_t *)data)[i]
                                                              : ((const float *)data)[i]);
    uint32_t hash = 2166136261u;
    for (size_t i = 0; i < size; i++)
        hash = (hash ^ ((const uint8_t *)data)[i]) * 16777619u;
    fprintf(out, "%s %d %08lx %.9g\n", name, index, (unsigned long)hash, sum);
}

static size_t size_of(const qx_image *image) {
    return (size_t)(image->width * image->height * image->channels) << image->type;
}

static void require(qx_status status) {
    if (status == QX_OK)
        return;
    fprintf(stderr, "results: %s\n", qx_status_message(status));
    exit(1);
}

static void report_maps(const float *noise) {
    static double dirs[3 * POINTS], uvs[2 * POINTS];
    static float dirs_f[3 * POINTS], uvs_f[2 * POINTS];
    for (int i = 0; i < 3 * POINTS; i++)
        dirs[i] = dirs_f[i] = noise[i] - 0.5f;
    qx_dir_to_uv_batch(dirs, uvs, POINTS);
    qx_dir_to_uv_batchf(dirs_f, uvs_f, POINTS);
    qx_uv_to_dir_batch(uvs, dirs, POINTS);
    qx_uv_to_dir_batchf(uvs_f, dirs_f, POINTS);
    report("forward", 64, uvs, sizeof uvs, QX_SAMPLE_U8);
    report("forward", 32, uvs_f, sizeof uvs_f, QX_SAMPLE_F32);
    report("inverse", 64, dirs, sizeof dirs, QX_SAMPLE_U8);
    report("inverse", 32, dirs_f, sizeof dirs_f, QX_SAMPLE_F32);
}

/* Every layout is a target, and then a source if it can be, with all filters and formats. */
static void report_resampling(float *noise) {
    static const int shapes[][2] = {{1, 1}, {2, 1}, {3, 2}, {1, 1}, {3, 2}, {6, 1},  {1, 6},
                                    {4, 3}, {1, 6}, {3, 2}, {1, 1}, {1, 1}, {1, 12}, {1, 1}};
    static float there[SAMPLES], back[SAMPLES];
    for (int i = 0; i < 14 * 5; i++) {
        const qx_layout layout = (qx_layout)(i % 14);
        const qx_sample_type type = (qx_sample_type)(i % 3);
        const int channels = 1 + i / 3 % 4, side = 16;
        const qx_image source = {noise, 0, WIDTH, WIDTH / 2, channels, type, QX_LAYOUT_EQUIRECT};
        const qx_image target = {
            there, 0, side * shapes[layout][0], side * shapes[layout][1], channels, type, layout};
        const qx_image square = {back, 0, 41, 41, channels, type, QX_LAYOUT_QUINCUNX};
        const qx_resample_options options = {.size = sizeof options,
                                             .yaw = i,
                                             .pitch = 2 * i,
                                             .filter = (qx_filter)(1 + i / 14),
                                             .linear_light = i / 2 % 2};
        const int is_area = options.filter == QX_FILTER_AREA;
        require(qx_resample(&source, &target, &options));
        report(is_area ? "area-to" : "to", i, there, size_of(&target), type);
        if (layout == QX_LAYOUT_RECTILINEAR || layout == QX_LAYOUT_STEREOGRAPHIC)
            continue;
        require(qx_resample(&target, &square, &options));
        report(is_area ? "area-from" : "from", i, back, size_of(&square), type);
    }
}

static void report_bake(float *noise) {
    static float texels[2][3 * 32 * 32];
    noise[4000] = 5000;
    const qx_image sky = {noise, 0, WIDTH, WIDTH / 2, 3, QX_SAMPLE_F32, QX_LAYOUT_EQUIRECT};
    const qx_image levels[] = {{texels[0], 0, 32, 32, 3, QX_SAMPLE_F32, QX_LAYOUT_QUINCUNX},
                               {texels[1], 0, 16, 16, 3, QX_SAMPLE_F32, QX_LAYOUT_QUINCUNX}};
    for (int extract = 0; extract < 2; extract++) {
        const qx_bake_options options = {.size = sizeof options, .extract_sun = extract};
        qx_lighting lighting;
        require(qx_bake(&sky, levels, 2, &options, &lighting));
        report("area-levels", extract, texels, sizeof texels, QX_SAMPLE_F32);
        report("area-lighting", extract, &lighting, sizeof lighting, QX_SAMPLE_F32);
    }
}

int main(int count, char **arguments) {
    static float noise[SAMPLES];
    uint32_t state = 1;
    for (int i = 0; i < SAMPLES; i++)
        noise[i] = (float)((state = state * 1664525u + 1013904223u) >> 8) / (1 << 24);
    out = count == 2 ? fopen(arguments[1], "wb") : NULL;
    if (!out)
        return 2;
    report_maps(noise);
    report_resampling(noise);
    report_bake(noise);
    return fclose(out) == 0 ? 0 : 1;
}
