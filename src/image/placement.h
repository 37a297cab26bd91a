/* Where a picture lies on the sphere: from its tags, the flags and its shape, and back to tags. */
#pragma once

#include "image/save.h"
#include "image/tags.h"

enum {
    TAGS_VERSION = 1
};

/* Given the size in `pano->geometry`, sets the rest of it, and the border, pose and view. */
bool place_panorama(panorama *pano, const tag_set *tags, const open_options *options,
                    app_error *error);

/* The tags of an output. A flat view has none. */
tag_set tags_for_output(const qx_image *image, const save_options *options);

/* Finds the span that GPano's sizes give a picture, which may have been resized since. Returns
 * false, with the reason in `why`, if they cannot be about a picture of this shape. */
bool gpano_span(const tag_set *tags, int width, int height, qx_span *span, app_error *why);
