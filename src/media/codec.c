#include "media/codec.h"

#include <stdlib.h>

bool block_from_file(byte_block *block, input_file *file, app_error *error) {
    const size_t size = input_size(file);
    block->bytes = malloc(size + 1);
    block->size = block->bytes ? input_read(file, 0, block->bytes, size) : 0;
    return block->bytes || fail_memory(error);
}

bool write_bytes(FILE *stream, const void *bytes, size_t size, app_error *error) {
    return size == 0 || fwrite(bytes, 1, size, stream) == size ||
           fail(error, ERROR_WRITE, "cannot write");
}
