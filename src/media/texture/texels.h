/* Between pictures and a texture's texels, one face of one level at a time. */
#pragma once

#include "media/texture/modules.h"

/* Set the first three members, and zero the rest. One coder works in one direction. */
typedef struct texel_coder {
    texel_format format;
    float scale; /* light = stored value * scale */
    int threads;

    const texture_module *astc;
    void *astc_state;
} texel_coder;

/* Both work on texel_bytes() bytes, and on a picture of the format's type: 8 bits if it is sRGB, or
 * else float. To be encoded, it may have any channels; light outside the format's range is clipped.
 * To be decoded, it has the format's channels, with or without any alpha. */
bool texels_encode(texel_coder *coder, const qx_image *image, uint8_t *bytes, app_error *error);
bool texels_decode(texel_coder *coder, uint8_t *bytes, const qx_image *image, app_error *error);

void texel_coder_close(texel_coder *coder);
