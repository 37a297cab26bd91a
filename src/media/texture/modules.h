/* The libraries that only some textures need. Each is in a module that is loaded on first use.
 * Also valid as C++. */
#pragma once

#include "media/texture/texel_format.h"

/* What such a module exports, as `quincunx_texture_module`. It fills only its own functions. */
typedef struct texture_module {
    int release; /* QX_VERSION */

    /* Zstandard. `size_stated` gives what data that starts so says it holds, or 0 if it does not
     * say. `inflate` returns whether the data is sound and holds just `size` bytes. */
    uint64_t (*size_stated)(const uint8_t *start, size_t length);
    bool (*inflate)(const uint8_t *packed, size_t length, uint8_t *bytes, size_t size);

    /* ASTC, from or to packed RGBA of the format's type. `*state` is null at first, and serves one
     * format. It can encode only if its first use did. */
    bool (*code_astc)(void **state, const texel_format *format, bool encodes, const qx_image *rgba,
                      uint8_t *blocks, int threads, app_error *error);
    void (*close_astc)(void *state);
} texture_module;

extern __attribute__((visibility("default"))) const texture_module quincunx_texture_module;

/* These return null on failure. */
const texture_module *load_astc(app_error *error);
const texture_module *load_zstd(app_error *error);
