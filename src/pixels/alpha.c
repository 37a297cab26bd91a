#include "pixels/alpha.h"

#include <inttypes.h>

#include "pixels/samples.h"

bool is_opaque(const qx_image *image) {
    for (int y = 0; qx_has_alpha(image->channels) && y < image->height; y++)
        for (int x = 0; x < image->width; x++)
            if (qx_read_sample(qx_pixel_at(image, x, y), image->channels - 1, image->type) <
                qx_white(image->type))
                return false;
    return true;
}

static float peak_of(const qx_image *image, const uint8_t *pixel) {
    float peak = 0;
    for (int i = 0; i < image->channels - 1; i++)
        peak = fmaxf(peak, qx_read_sample(pixel, i, image->type));
    return peak;
}

/* The pixels with no more alpha than `faint`, and more colour than `dark`. */
static uint64_t count_glowing(const qx_image *image, float faint, float dark) {
    uint64_t count = 0;
    for (int y = 0; y < image->height; y++) {
        for (int x = 0; x < image->width; x++) {
            const uint8_t *pixel = qx_pixel_at(image, x, y);
            count += qx_read_sample(pixel, image->channels - 1, image->type) <= faint &&
                     peak_of(image, pixel) > dark;
        }
    }
    return count;
}

void divide_by_alpha(const qx_image *image, notice_sink notices) {
    const int colours = image->channels - 1;
    const bool is_float = image->type == QX_SAMPLE_F32;
    const uint64_t glowing = count_glowing(image, 0, 0);
    for (int y = 0; y < image->height; y++) {
        for (int x = 0; x < image->width; x++) {
            uint8_t *pixel = qx_pixel_at(image, x, y);
            float alpha = qx_read_sample(pixel, colours, image->type) / qx_white(image->type);
            if (is_float && glowing && alpha < GLOW_ALPHA) {
                alpha = GLOW_ALPHA;
                qx_write_sample(pixel, colours, image->type, alpha);
            }
            for (int i = 0; i < colours && alpha > 0 && alpha < 1; i++)
                qx_write_sample(pixel, i, image->type,
                                qx_read_sample(pixel, i, image->type) / alpha);
        }
    }
    if (glowing && !is_float)
        notify(notices,
               "%" PRIu64 " pixels give light but have no alpha, and become transparent; "
               "remove the alpha channel to keep them",
               glowing);
}

bool has_glow(const qx_image *image) {
    const float visible = 1e-3f;
    return image->type == QX_SAMPLE_F32 && qx_has_alpha(image->channels) &&
           count_glowing(image, 2 * GLOW_ALPHA, visible / GLOW_ALPHA) > 0;
}

void cover_glow(const qx_image *image) {
    const int colours = image->channels - 1;
    for (int y = 0; y < image->height; y++) {
        for (int x = 0; x < image->width; x++) {
            float *pixel = (float *)qx_pixel_at(image, x, y);
            const float alpha = pixel[colours];
            const float needed = fminf(alpha * peak_of(image, (const uint8_t *)pixel), 1);
            if (needed <= alpha)
                continue;
            for (int i = 0; i < colours; i++)
                pixel[i] *= alpha / needed;
            pixel[colours] = needed;
        }
    }
}
