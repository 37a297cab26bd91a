/* The CPU seconds of two jobs on one thread. wasm_library.js does the same in WebAssembly. */
#include <stdint.h>
#include <stdio.h>

#include "projection/isa.h"
#include "quincunx.h"
#include "stopwatch.h"

enum {
    ROUNDS = 5,
    PHOTO = 4096,
    SQUARE = 2312,
    SKY = 1024,
    LEVELS = 10
};

static uint8_t photo[4 * PHOTO * PHOTO / 2], square[4 * SQUARE * SQUARE];
static float sky[3 * SKY * SKY / 2], texels[4 * 512 * 512];

static qx_status resample(void) {
    const qx_image from = {photo, 0, PHOTO, PHOTO / 2, 4, QX_SAMPLE_U8, QX_LAYOUT_EQUIRECT};
    const qx_image to = {square, 0, SQUARE, SQUARE, 4, QX_SAMPLE_U8, QX_LAYOUT_QUINCUNX};
    const qx_resample_options options = {.size = sizeof options, .threads = 1};
    return qx_resample(&from, &to, &options);
}

static qx_status bake(void) {
    const qx_image from = {sky, 0, SKY, SKY / 2, 3, QX_SAMPLE_F32, QX_LAYOUT_EQUIRECT};
    qx_image levels[LEVELS];
    for (int i = 0, side = 512, used = 0; i < LEVELS; i++, used += 3 * side * side, side /= 2)
        levels[i] = (qx_image){texels + used, 0, side, side, 3, QX_SAMPLE_F32, QX_LAYOUT_QUINCUNX};
    const qx_bake_options options = {.size = sizeof options, .threads = 1};
    return qx_bake(&from, levels, LEVELS, &options, NULL);
}

static void report(const char *name, qx_status (*job)(void)) {
    double seconds[ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
        const clock_t start = clock();
        if (job() != QX_OK)
            exit(1);
        seconds[round] = (double)(clock() - start) / CLOCKS_PER_SEC;
    }
    printf("%s %g\n", name, median(seconds, ROUNDS));
}

int main(void) {
    for (size_t i = 0; i < sizeof photo; i++)
        photo[i] = (uint8_t)(i % 251);
    for (size_t i = 0; i < sizeof sky / sizeof *sky; i++)
        sky[i] = (float)(i % 251);
    printf("%s\n", qx_isa_name(qx_best_isa()));
    report("resample", resample);
    report("bake", bake);
    return 0;
}
