/* Pixels that the program owns. */
#pragma once

#include <stddef.h>

#include "quincunx.h"
#include "support/error.h"

/* Usually one plane of interleaved samples with packed rows: 8- and 16-bit samples as the file
 * stored them (sRGB, or the ICC profile's space), and float samples linear, with straight alpha.
 *
 * With three planes it is a JPEG's own full-range Y, Cb and Cr at 4:2:0: one 8-bit channel each,
 * chroma centred between luma samples, and rows that may be padded. */
typedef struct picture {
    qx_image planes[3];
    int plane_count;
    void *memory;
    size_t memory_size;
} picture;

/* Allocates zeroed pixels with the size, channels, type and layout of `shape`. */
bool picture_allocate(picture *pic, qx_image shape, app_error *error);

/* Allocates three planes for an even width and height. Each has room after its rows and below its
 * last one, up to whole 16 x 16 blocks of luma. */
bool picture_allocate_planes(picture *pic, int width, int height, qx_layout layout,
                             app_error *error);

/* Leaves the picture zeroed. A zeroed picture may be freed again. */
void picture_free(picture *pic);
