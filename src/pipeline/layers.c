#include "pipeline/layers.h"

#include <math.h>

#include "pixels/profile.h"

/* Two lenses are blended, and their rims evened out, as only light may be. */
static const media_header *movable_layers(const panorama *pano) {
    return qx_layout_info(pano->place.geometry.layout)->is_disc ? NULL
                                                                : reader_layered(&pano->file);
}

static bool is_clear(const picture_layer *palette) {
    for (int i = 0; i < palette->palette_size; i++)
        if (palette->palette[i][3] < 255)
            return true;
    return false;
}

/* What shows no part of the picture gets an entry of its own. */
static bool add_background(const convert_request *request, frame_plan *plan,
                           picture_layer *palette) {
    const bool is_partial = qx_is_partial(&plan->job.from);
    if (!is_partial && !qx_has_gaps(&plan->job.to))
        return true;
    if (palette->palette_size == 256)
        return false;
    uint8_t *entry = palette->palette[palette->palette_size];
    entry[3] = request->has_background || !(is_partial || is_clear(palette)) ? 255 : 0;
    for (int c = 0; c < 3; c++) {
        entry[c] = (uint8_t)lroundf(255 * request->background[c]);
        plan->background[c] = (float)palette->palette_size / 255;
    }
    palette->palette_size++;
    return true;
}

bool plan_indices(const convert_request *request, const panorama *pano, const media_format *format,
                  frame_plan *plan, picture_layer *palette) {
    const picture_layer *found =
        pano->file.files ? header_find_layer(&pano->file.files->header, LAYER_INDICES) : NULL;
    if (!found || request->filter != QX_FILTER_NEAREST)
        return false;
    frame_plan changed = *plan;
    *palette = *found;
    if (!movable_layers(pano) || !(format->holds & HOLDS_PALETTE) || plan->type != QX_SAMPLE_U8 ||
        pano->file.depth != DEPTH_8 || request->fit || request->linear_light ||
        (plan->to_srgb && !colour_is_srgb(&pano->file.colour)) ||
        (request->has_background && is_clear(found)) ||
        !add_background(request, &changed, palette) ||
        (is_clear(palette) && !(format->holds & HOLDS_PALETTE_ALPHA))) {
        notify(plan->reading.notices,
               "%s: its palette's indices cannot be kept here, so they become colours",
               panorama_name(pano));
        return false;
    }
    *plan = changed;
    plan->reading.layer = found;
    plan->channels = 1;
    return true;
}

/* XMP has no way to name the primaries of a gain. */
static bool is_held(const picture_layer *layer, const panorama *pano, const media_format *format) {
    if (layer->kind == LAYER_GAIN)
        return format->holds & HOLDS_GAIN_MAP && !pano->file.gain && layer->gain.primaries[7] == 0;
    return layer->kind != LAYER_INDICES && format->holds & HOLDS_CHANNELS;
}

static frame_plan plan_layer(const frame_plan *picture, const panorama *pano,
                             const picture_layer *layer) {
    frame_plan plan = plan_reading(pano, (decode_options){.layer = layer,
                                                          .threads = picture->reading.threads,
                                                          .notices = picture->reading.notices});
    plan_resampling(&plan, pano, picture->job.to, picture->job.rotation,
                    depth_sample_type(layer->depth));
    plan.job.filter = layer->kind == LAYER_LABELS || layer->kind == LAYER_IDS ? QX_FILTER_NEAREST
                                                                              : picture->job.filter;
    plan.channels = layer->channels;
    plan.border = picture->border;
    plan.pair = picture->pair;
    for (int c = 0; c < 3 && layer->kind == LAYER_GAIN; c++)
        plan.background[c] = gain_rule_neutral(&layer->gain, c);
    return plan;
}

bool resample_layers(const frame_plan *plan, panorama *pano, const media_format *format,
                     layer_set *layers, app_error *error) {
    const media_header *header = movable_layers(pano);
    for (int i = 0; header && i < header->layer_count; i++) {
        const picture_layer *layer = &header->layers[i];
        if (!is_held(layer, pano, format))
            continue;
        const frame_plan own = plan_layer(plan, pano, layer);
        output_layer *result = &layers->items[layers->count++];
        result->about = layer;
        if (!pipeline_frame(&own, pano, &result->pic, error))
            return false;
    }
    return true;
}

void layers_free(layer_set *layers) {
    while (layers->count > 0)
        frame_free(&layers->items[--layers->count].pic);
}
