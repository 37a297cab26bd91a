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

void block_free(byte_block *block) {
    free(block->bytes);
    *block = (byte_block){0};
}
