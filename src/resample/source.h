/* A picture that is being read, and reading it across its edges. */
#pragma once

#include "pixels/samples.h"
#include "projection/layout.h"

typedef struct qx_source {
    qx_image image; /* with its stride spelled out */
    qx_geometry geometry;
    const qx_layout_class *layout;
    qx_rect faces[QX_MAX_FACES];
    bool partial;
    float bright; /* for the area filter: the value above which a cell is refined */
} qx_source;

qx_source qx_source_of(const qx_image *image, const qx_geometry *geometry, qx_isa isa);

/* A pixel as the filters see it: its channels from 0 to 1, with colour multiplied by alpha. */
typedef struct qx_texel {
    float channel[4];
} qx_texel;

/* Reads a block of up to QX_MAX_POINTS pixels, row by row, on the plane of one face. Where the
 * block leaves the face it reads what lies there on the sphere. This is the slow and general way,
 * for the few samples that the vector code cannot take. */
void qx_read_patch(const qx_source *source, int face, qx_rect block, qx_texel *texels);

/* A stride for a picture of the library's own. Rows a power of two apart would share a few cache
 * sets, so these are an odd number of 16 pixels apart. */
static inline ptrdiff_t qx_spread_stride(const qx_image *image) {
    return ((image->width + 15) / 16 | 1) * (16 * qx_pixel_size(image));
}

/* A rough mean, over the sphere, of each pixel's largest colour magnitude. */
float qx_typical_brightness(const qx_source *source);

/* The same for the rows of an equirect so far. Zero it to start. */
typedef struct qx_running_mean {
    double total, weight;
    int rows;
} qx_running_mean;

/* Adds the rows above `end`, of which it reads only those from `first`, and returns the mean. */
float qx_brightness_so_far(const qx_source *source, int first, int end, qx_running_mean *mean);
