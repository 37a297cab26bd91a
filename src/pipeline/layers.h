/* A conversion's layers: gain maps, channels other than colour, and a palette's indices. */
#pragma once

#include "pipeline/request.h"

/* Changes a plan to move a picture's indices in place of its colours, if the request and the format
 * allow that. `palette` becomes the output's. Where nearest was asked for in vain, it says so. */
bool plan_indices(const convert_request *request, const panorama *pano, const media_format *format,
                  frame_plan *plan, picture_layer *palette);

typedef struct layer_set {
    output_layer items[MAX_LAYERS];
    int count;
} layer_set;

/* Moves the layers that the format holds, as the plan moves the picture. The caller frees the set,
 * which starts empty, even after a failure. */
bool resample_layers(const frame_plan *plan, panorama *pano, const media_format *format,
                     layer_set *layers, app_error *error);

void layers_free(layer_set *layers);
