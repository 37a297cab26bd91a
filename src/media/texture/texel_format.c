#include "media/texture/texel_format.h"

#include <assert.h>
#include <stdio.h>

enum {
    VULKAN_ASTC = 157, /* each block size is linear and then sRGB */
    VULKAN_ASTC_HDR = 1000066000,
    ASTC_SIZES = 14
};

/* clang-format off */
static const texel_format formats[] = {
    {"srgb8",       43,  29, TEXELS_BYTES,       4, 4,  1, 1, true,  false},
    {"linear8",     37,  28, TEXELS_BYTES,       4, 4,  1, 1, false, false},
    {"srgb8",       50,  91, TEXELS_BYTES,       4, 4,  1, 1, true,  true},
    {"linear8",     44,  87, TEXELS_BYTES,       4, 4,  1, 1, false, true},
    {"srgb8",       0,   93, TEXELS_BYTES,       3, 4,  1, 1, true,  true},
    {"linear8",     0,   88, TEXELS_BYTES,       3, 4,  1, 1, false, true},
    {"srgb8",       29,  0,  TEXELS_BYTES,       3, 3,  1, 1, true,  false},
    {"linear8",     23,  0,  TEXELS_BYTES,       3, 3,  1, 1, false, false},
    {"srgb8",       36,  0,  TEXELS_BYTES,       3, 3,  1, 1, true,  true},
    {"linear8",     30,  0,  TEXELS_BYTES,       3, 3,  1, 1, false, true},
    {"srgb8",       15,  0,  TEXELS_BYTES,       1, 1,  1, 1, true,  false},
    {"linear8",     9,   61, TEXELS_BYTES,       1, 1,  1, 1, false, false},
    {"linear16",    91,  11, TEXELS_SHORTS,      4, 8,  1, 1, false, false},
    {"linear16",    84,  0,  TEXELS_SHORTS,      3, 6,  1, 1, false, false},
    {"linear16",    70,  56, TEXELS_SHORTS,      1, 2,  1, 1, false, false},
    {"half",        97,  10, TEXELS_HALF,        4, 8,  1, 1, false, false},
    {"half",        90,  0,  TEXELS_HALF,        3, 6,  1, 1, false, false},
    {"half",        76,  54, TEXELS_HALF,        1, 2,  1, 1, false, false},
    {"float",       109, 2,  TEXELS_FLOAT,       4, 16, 1, 1, false, false},
    {"float",       106, 6,  TEXELS_FLOAT,       3, 12, 1, 1, false, false},
    {"float",       100, 41, TEXELS_FLOAT,       1, 4,  1, 1, false, false},
    {"rg11b10",     122, 26, TEXELS_RG11B10,     3, 4,  1, 1, false, false},
    {"rgb9e5",      123, 67, TEXELS_RGB9E5,      3, 4,  1, 1, false, false},
    {"bc6h",        143, 95, TEXELS_BC6H,        3, 16, 4, 4, false, false},
    {"bc6h-signed", 144, 96, TEXELS_BC6H_SIGNED, 3, 16, 4, 4, false, false},
};

/* What we know only by name: the first and last number of each, in Vulkan and in DXGI. */
static const struct {
    const char *name;
    uint32_t numbers[2][2];
} strangers[] = {
    {"BC1 (DXT1)", {{131, 134}, {70, 72}}},
    {"BC2 (DXT3)", {{135, 136}, {73, 75}}},
    {"BC3 (DXT5)", {{137, 138}, {76, 78}}},
    {"BC4",        {{139, 140}, {79, 81}}},
    {"BC5",        {{141, 142}, {82, 84}}},
    {"BC7",        {{145, 146}, {97, 99}}},
    {"ETC2",       {{147, 152}, {1, 0}}},
    {"EAC",        {{153, 156}, {1, 0}}},
    {"PVRTC",      {{1000054000, 1000054007}, {1, 0}}},
    {"RG8",        {{16, 22}, {48, 52}}},
    {"RG16",       {{77, 83}, {33, 38}}},
    {"RG32",       {{101, 103}, {15, 18}}},
    {"RGB10A2",    {{58, 69}, {23, 25}}},
    {"RGB565",     {{4, 5}, {85, 85}}},
};
/* clang-format on */

static bool find(uint32_t number, bool is_dxgi, texel_format *format, app_error *error) {
    for (size_t i = 0; number > 0 && i < sizeof formats / sizeof *formats; i++) {
        *format = formats[i];
        if (number == (is_dxgi ? format->dxgi : format->vulkan))
            return true;
    }
    for (size_t i = 0; i < sizeof strangers / sizeof *strangers; i++)
        if (number >= strangers[i].numbers[is_dxgi][0] &&
            number <= strangers[i].numbers[is_dxgi][1])
            return fail_encoding(error, strangers[i].name);
    char name[48];
    snprintf(name, sizeof name, "%s format %u", is_dxgi ? "DXGI" : "Vulkan", (unsigned)number);
    return fail_encoding(error, name);
}

bool texel_format_from_vulkan(uint32_t number, texel_format *format, app_error *error) {
    static const uint8_t sizes[ASTC_SIZES][2] = {{4, 4},  {5, 4},   {5, 5},   {6, 5},  {6, 6},
                                                 {8, 5},  {8, 6},   {8, 8},   {10, 5}, {10, 6},
                                                 {10, 8}, {10, 10}, {12, 10}, {12, 12}};
    const bool is_hdr = number >= VULKAN_ASTC_HDR;
    const uint32_t index = is_hdr ? number - VULKAN_ASTC_HDR : (number - VULKAN_ASTC) / 2;
    if (index >= ASTC_SIZES)
        return find(number, false, format, error);
    *format = (texel_format){.vulkan = number,
                             .kind = is_hdr ? TEXELS_ASTC_HDR : TEXELS_ASTC,
                             .channels = 4,
                             .block_bytes = 16,
                             .block_width = sizes[index][0],
                             .block_height = sizes[index][1],
                             .is_srgb = !is_hdr && (number - VULKAN_ASTC) % 2};
    snprintf(format->name, sizeof format->name, index ? "astc-%dx%d" : "astc", sizes[index][0],
             sizes[index][1]);
    return true;
}

bool texel_format_from_dxgi(uint32_t number, texel_format *format, app_error *error) {
    return find(number, true, format, error);
}

texel_format texel_format_to_write(texel_encoding encoding, qx_sample_type type, bool has_alpha) {
    const bool is_float = type == QX_SAMPLE_F32;
    const uint32_t numbers[] = {[ENCODING_AUTO] = !is_float   ? 43
                                                  : has_alpha ? 97
                                                              : 123,
                                [ENCODING_SRGB8] = 43,
                                [ENCODING_HALF] = 97,
                                [ENCODING_FLOAT] = 109,
                                [ENCODING_RGB9E5] = 123,
                                [ENCODING_BC6H] = 143,
                                [ENCODING_ASTC] = is_float ? VULKAN_ASTC_HDR : VULKAN_ASTC + 1};
    texel_format format = {0};
    app_error unused;
    texel_format_from_vulkan(numbers[encoding], &format, &unused);
    assert(format.is_srgb != is_float && (format.channels == 4 || !has_alpha));
    return format;
}

uint64_t texel_bytes(const texel_format *format, int width, int height) {
    const int across = (width + format->block_width - 1) / format->block_width;
    const int down = (height + format->block_height - 1) / format->block_height;
    return (uint64_t)across * (uint64_t)down * (uint64_t)format->block_bytes;
}
