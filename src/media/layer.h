/* Samples that lie on a picture's pixels and are not its colour. A layer is read as a frame of its
 * own, goes through the same mapping, and is written beside the picture. */
#pragma once

#include "pixels/gain_map.h"

typedef enum layer_kind {
    LAYER_VALUES, /* float, to be filtered */
    LAYER_LABELS, /* float, never to be mixed */
    LAYER_IDS,    /* one channel of 32-bit whole numbers, as three: the high half, the low, and 0 */
    LAYER_GAIN,   /* an 8-bit gain map */
    LAYER_INDICES /* into a palette; it stands in for the picture */
} layer_kind;

enum {
    MAX_LAYERS = 64
};

typedef struct picture_layer {
    layer_kind kind;
    int width, height, channels; /* as stored; 1 or 3 channels */
    sample_depth depth;
    char names[3][256]; /* of its channels; empty for one that only fills up the three */
    gain_rule gain;
    uint64_t start, end; /* where its codec finds it in the file */
    uint8_t palette[256][4];
    int palette_size;
} picture_layer;

typedef struct output_layer {
    const picture_layer *about;
    frame pic;
} output_layer;
