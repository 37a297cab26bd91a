#include "viewer/ui/icon.h"

#include <math.h>

/* Lays `colour` over the pixel, where `depth` is how far inside a shape its centre lies. */
static void paint(float pixel[3], const float colour[3], float depth) {
    const float coverage = fminf(fmaxf(depth + 0.5f, 0), 1);
    for (int c = 0; c < 3; c++)
        pixel[c] += coverage * (colour[c] - pixel[c]);
}

void icon_draw(uint8_t pixels[ICON_SIDE * ICON_SIDE * 4]) {
    static const float sky[3] = {0x4a, 0xa8, 0xe8}, pole[3] = {0xff, 0xff, 0xff};
    for (int i = 0; i < ICON_SIDE * ICON_SIDE; i++, pixels += 4) {
        const int column = i % ICON_SIDE, row = i / ICON_SIDE;
        const float x = fabsf((float)column - 31.5f), y = fabsf((float)row - 31.5f);
        float pixel[3] = {0x1f, 0x6b, 0x4a};
        paint(pixel, sky, (30 - x - y) * 0.7071f);
        paint(pixel, pole, fmaxf(6 - hypotf(x, y), 4 - hypotf(x - 22, y - 22)));
        for (int c = 0; c < 3; c++)
            pixels[c] = (uint8_t)pixel[c];
        const float outside = hypotf(fmaxf(x - 22, 0), fmaxf(y - 22, 0)) - 8;
        pixels[3] = (uint8_t)(255 * fminf(fmaxf(0.5f - outside, 0), 1));
    }
}
