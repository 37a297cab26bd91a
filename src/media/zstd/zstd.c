/* Zstandard, for KTX2's supercompression. */
#include <zstd.h>

#include "media/texture/modules.h"

static uint64_t size_stated(const uint8_t *start, size_t length) {
    const unsigned long long size = ZSTD_getFrameContentSize(start, length);
    return size == ZSTD_CONTENTSIZE_UNKNOWN ? 0 : size;
}

static bool inflate(const uint8_t *packed, size_t length, uint8_t *bytes, size_t size) {
    return ZSTD_decompress(bytes, size, packed, length) == size;
}

const texture_module quincunx_texture_module = {
    .release = QX_VERSION, .size_stated = size_stated, .inflate = inflate};
