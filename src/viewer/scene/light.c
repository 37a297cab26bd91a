#include "viewer/scene/light.h"

#include "pixels/parallel.h"
#include "pixels/samples.h"

static void premultiply_band(void *context, int top, int bottom) {
    const qx_image image = *(const qx_image *)context;
    const int colours = image.channels - 1;
    for (int y = top; y < bottom; y++) {
        for (int x = 0; x < image.width; x++) {
            uint8_t *pixel = qx_pixel_at(&image, x, y);
            const float alpha = qx_read_sample(pixel, colours, image.type) / qx_white(image.type);
            for (int c = 0; c < colours && alpha < 1; c++)
                qx_write_sample(pixel, c, image.type, alpha * qx_read_sample(pixel, c, image.type));
        }
    }
}

void light_premultiply(const qx_image *image, int threads) {
    qx_image shared = *image;
    if (qx_has_alpha(image->channels))
        qx_run_bands(threads, image->height, 64, premultiply_band, &shared);
}

float light_peak(const qx_image *image) {
    float peak = 0;
    for (int y = 0; y < image->height; y++) {
        const uint8_t *row = qx_pixel_at(image, 0, y);
        for (int i = 0; i < image->width * image->channels; i++) {
            const float size = fabsf(qx_read_sample(row, i, QX_SAMPLE_F32));
            peak = size > peak ? size : peak;
        }
    }
    return peak;
}

/* The geometric mean over the sphere, which a small sun barely moves. Black has no logarithm, and
 * is most often a part that was never captured, so it is left out. */
double light_auto_exposure(const qx_image *image, qx_span span) {
    double sum = 0, total = 0;
    for (int y = 0; y < image->height; y++) {
        const double lat = span.north - span.height * (y + 0.5) / image->height;
        const double area =
            image->layout == QX_LAYOUT_EQUIRECT ? cos(lat * QX_RADIANS_PER_DEGREE) : 1;
        for (int x = 0; x < image->width; x++) {
            float value[4];
            memcpy(value, qx_pixel_at(image, x, y), (size_t)qx_pixel_size(image));
            const double alpha = qx_has_alpha(image->channels) ? value[image->channels - 1] : 1;
            const double luminance =
                image->channels < 3 ? value[0]
                                    : 0.2126 * value[0] + 0.7152 * value[1] + 0.0722 * value[2];
            if (luminance > 0 && alpha > 0) {
                sum += area * alpha * log2(luminance / alpha);
                total += area * alpha;
            }
        }
    }
    return total > 0 ? fmin(fmax(round(2 * (log2(0.18) - sum / total)) / 2, -64), 64) : 0;
}
