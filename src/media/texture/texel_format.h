/* The ways in which GPU textures store their texels, by Vulkan's and DXGI's numbers. */
#pragma once

#include "media/codec.h"

typedef enum texel_kind {
    TEXELS_BYTES,
    TEXELS_SHORTS,
    TEXELS_HALF,
    TEXELS_FLOAT,
    TEXELS_RGB9E5,
    TEXELS_RG11B10,
    TEXELS_BC6H,
    TEXELS_BC6H_SIGNED,
    TEXELS_ASTC,
    TEXELS_ASTC_HDR
} texel_kind;

typedef struct texel_format {
    char name[16];
    uint32_t vulkan, dxgi; /* 0 where there is no number */
    texel_kind kind;
    int channels; /* 1, 3 or 4 */
    int block_bytes, block_width, block_height;
    bool is_srgb; /* it is decoded to 8 bits; all others become linear float */
    bool is_bgr;
} texel_format;

/* Both fail for a format that cannot be decoded, and name it. */
bool texel_format_from_vulkan(uint32_t number, texel_format *format, app_error *error);
bool texel_format_from_dxgi(uint32_t number, texel_format *format, app_error *error);

/* The format that is written for an encoding, from pictures of that type. */
texel_format texel_format_to_write(texel_encoding encoding, qx_sample_type type, bool has_alpha);

uint64_t texel_bytes(const texel_format *format, int width, int height);

#define fail_encoding(error, name)                                                                 \
    fail(error, ERROR_UNSUPPORTED,                                                                 \
         "its texels are %s, which quincunx cannot decode; save it uncompressed, or as BC6H or "   \
         "ASTC",                                                                                   \
         name)
