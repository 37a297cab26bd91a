#include "media/texture/modules.h"

#include "media/format.h"

const texture_module *load_astc(app_error *error) {
    return load_module("astc", "quincunx_texture_module", "ASTC", "libastcenc-dev", error);
}

const texture_module *load_zstd(app_error *error) {
    return load_module("zstd", "quincunx_texture_module", "Zstandard", "libzstd-dev", error);
}
