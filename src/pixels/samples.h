/* Addressing and reading the samples of a qx_image. */
#pragma once

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#include "pixels/srgb.h"
#include "quincunx.h"

static inline int qx_sample_size(qx_sample_type type) {
    return type == QX_SAMPLE_U8 ? 1 : type == QX_SAMPLE_U16 ? 2 : 4;
}

/* The stored value of white, and of full opacity. */
static inline float qx_white(qx_sample_type type) {
    return type == QX_SAMPLE_U8 ? 255.0f : type == QX_SAMPLE_U16 ? 65535.0f : 1.0f;
}

static inline bool qx_has_alpha(int channels) {
    return channels % 2 == 0;
}

static inline int qx_colour_count(int channels) {
    return channels < 3 ? 1 : 3;
}

static inline ptrdiff_t qx_pixel_size(const qx_image *image) {
    return (ptrdiff_t)image->channels * qx_sample_size(image->type);
}

static inline ptrdiff_t qx_stride(const qx_image *image) {
    return image->stride ? image->stride : image->width * qx_pixel_size(image);
}

static inline uint8_t *qx_pixel_at(const qx_image *image, int x, int y) {
    return (uint8_t *)image->pixels + y * qx_stride(image) + x * qx_pixel_size(image);
}

/* Sample number `index` after `from`, as stored: not scaled to 0..1. */
static inline float qx_read_sample(const uint8_t *from, ptrdiff_t index, qx_sample_type type) {
    if (type == QX_SAMPLE_U8)
        return from[index];
    if (type == QX_SAMPLE_U16) {
        uint16_t value;
        memcpy(&value, from + 2 * index, sizeof value);
        return value;
    }
    float value;
    memcpy(&value, from + 4 * index, sizeof value);
    return value;
}

/* Integer types round, and saturate at both ends. */
static inline void qx_write_sample(uint8_t *to, ptrdiff_t index, qx_sample_type type, float value) {
    if (type == QX_SAMPLE_F32) {
        memcpy(to + 4 * index, &value, sizeof value);
        return;
    }
    const float positive = value > 0 ? value : 0;
    const float raised = (positive < qx_white(type) ? positive : qx_white(type)) + 0.5f;
    const uint16_t whole = (uint16_t)raised;
    if (type == QX_SAMPLE_U8)
        to[index] = (uint8_t)whole;
    else
        memcpy(to + 2 * index, &whole, sizeof whole);
}
