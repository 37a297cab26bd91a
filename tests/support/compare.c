#include "support/compare.h"

#include <math.h>
#include <png.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "pixels/samples.h"
#include "support/check.h"

typedef struct mismatch {
    double size;
    int x, y, channel;
} mismatch;

static double sample_at(const qx_image *image, int x, int y, int channel) {
    return (double)qx_read_sample(qx_pixel_at(image, x, y), channel, image->type) /
           qx_white(image->type);
}

static mismatch worst_in_pixel(const qx_image *actual, const qx_image *expected, int x, int y) {
    mismatch worst = {0, x, y, 0};
    for (int c = 0; c < actual->channels; c++) {
        const double size = fabs(sample_at(actual, x, y, c) - sample_at(expected, x, y, c));
        if (!(size <= worst.size))
            worst = (mismatch){isnan(size) ? INFINITY : size, x, y, c};
    }
    return worst;
}

static mismatch worst_in_picture(const qx_image *actual, const qx_image *expected) {
    assert_int_equal(actual->width, expected->width);
    assert_int_equal(actual->height, expected->height);
    assert_int_equal(actual->channels, expected->channels);
    mismatch worst = {0};
    for (int y = 0; y < actual->height; y++) {
        for (int x = 0; x < actual->width; x++) {
            const mismatch here = worst_in_pixel(actual, expected, x, y);
            worst = here.size > worst.size ? here : worst;
        }
    }
    return worst;
}

static bool save_difference(const qx_image *actual, const qx_image *expected, double limit,
                            const char *path) {
    uint8_t *pixels = calloc((size_t)actual->width * (size_t)actual->height, 3);
    if (!pixels)
        return false;
    uint8_t *pixel = pixels;
    for (int y = 0; y < actual->height; y++) {
        for (int x = 0; x < actual->width; x++, pixel += 3) {
            const double size = worst_in_pixel(actual, expected, x, y).size;
            if (size > limit)
                pixel[0] = 255;
            else
                memset(pixel, (int)(128 * size / limit), 3);
        }
    }
    png_image png = {.version = PNG_IMAGE_VERSION,
                     .width = (png_uint_32)actual->width,
                     .height = (png_uint_32)actual->height,
                     .format = PNG_FORMAT_RGB};
    const bool saved = png_image_write_to_file(&png, path, 0, pixels, 0, NULL);
    free(pixels);
    return saved;
}

double largest_difference(const qx_image *actual, const qx_image *expected) {
    return worst_in_picture(actual, expected).size;
}

bool pictures_match(const qx_image *actual, const qx_image *expected, double tolerance,
                    const char *name, char *message, size_t message_size) {
    /* A difference of exactly k steps passes k / 255.0, however the divisions round. */
    const double limit = tolerance + 1e-15;
    const mismatch worst = worst_in_picture(actual, expected);
    if (worst.size <= limit)
        return true;

    char path[4096];
    mkdir(BUILD_DIR "/differences", 0777);
    snprintf(path, sizeof path, "%s/differences/%s.png", BUILD_DIR, name);
    const bool saved = save_difference(actual, expected, limit, path);
    snprintf(message, message_size,
             "%s: channel %d of pixel (%d, %d) is %.9g, not within %g of %.9g; %s %s", name,
             worst.channel, worst.x, worst.y, sample_at(actual, worst.x, worst.y, worst.channel),
             tolerance, sample_at(expected, worst.x, worst.y, worst.channel),
             saved ? "see" : "could not save", path);
    return false;
}

void check_pictures_match(const qx_image *actual, const qx_image *expected, double tolerance,
                          const char *file, int line, const char *name_format, ...) {
    char name[256], message[4800];
    va_list arguments;
    va_start(arguments, name_format);
    vsnprintf(name, sizeof name, name_format, arguments);
    va_end(arguments);
    if (!pictures_match(actual, expected, tolerance, name, message, sizeof message))
        fail_at(file, line, "%s", message);
}
