#include "support/bytes.h"

#include <stdlib.h>
#include <string.h>

bool block_keep(byte_block *block, const void *bytes, size_t size, app_error *error) {
    if (size > MAX_METADATA_SIZE)
        return fail_metadata_size(error);
    if (block->bytes || size == 0)
        return true;
    block->bytes = malloc(size);
    if (!block->bytes)
        return fail_memory(error);
    memcpy(block->bytes, bytes, size);
    block->size = size;
    return true;
}

bool block_keep_exif(byte_block *block, const void *bytes, size_t size, app_error *error) {
    if (size >= 6 && memcmp(bytes, "Exif", 5) == 0)
        return block_keep(block, (const uint8_t *)bytes + 6, size - 6, error);
    return block_keep(block, bytes, size, error);
}

bool block_keep_boxed_exif(byte_block *block, const uint8_t *bytes, size_t size, app_error *error) {
    const size_t start =
        size >= 4 && big_endian_32(bytes) < size - 4 ? 4 + big_endian_32(bytes) : 0;
    return block_keep_exif(block, bytes + start, size - start, error);
}

void block_free(byte_block *block) {
    free(block->bytes);
    *block = (byte_block){0};
}
