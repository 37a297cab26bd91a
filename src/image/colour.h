/* Keeps the description of a picture's colours true as the picture changes form. Conversion leaves
 * the primaries alone, and moves between linear and encoded samples by the sRGB curve. */
#pragma once

#include "image/panorama.h"

/* Whether the block is a whole ICC profile, for grey or RGB samples. */
bool icc_is_usable(byte_block icc);

/* Whether these x and y describe a colour space, and one other than sRGB's. */
bool primaries_are_special(const float primaries[8]);

/* At most one of the two is set. */
typedef struct colour_description {
    byte_block icc; /* to free */
    bool has_primaries;
    float primaries[8];
} colour_description;

/* Describes `image`, whose pixels came from the input that gave `carried`. */
bool describe_colours(const carried_metadata *carried, const qx_image *image, bool as_icc,
                      notice_sink notices, colour_description *description, app_error *error);
