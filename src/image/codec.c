#include "image/codec.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "image/credits.h"

bool header_set_size(image_header *header, int64_t width, int64_t height,
                     const header_options *options, app_error *error) {
    if (width < 1 || height < 1)
        return fail(error, ERROR_DAMAGED,
                    "its header gives a size of %" PRId64 " x %" PRId64 "; get a good copy", width,
                    height);
    if (width > QX_MAX_SIDE || height > QX_MAX_SIDE)
        return fail(error, ERROR_LIMIT,
                    "%" PRId64 " x %" PRId64
                    " is over the limit of %d pixels a side; scale it down",
                    width, height, QX_MAX_SIDE);
    if (width * height > options->max_pixels)
        return fail(error, ERROR_LIMIT,
                    "%" PRId64 " x %" PRId64 " is over the limit of %" PRId64
                    " pixels; raise it with --max-pixels",
                    width, height, options->max_pixels);
    header->width = (int)width;
    header->height = (int)height;
    return true;
}

bool header_check_same(const image_header *first, const image_header *second, app_error *error) {
    return (first->width == second->width && first->height == second->height &&
            first->channels == second->channels && first->depth == second->depth &&
            first->has_planes == second->has_planes && first->is_cmyk == second->is_cmyk) ||
           fail(error, ERROR_READ, "the file changed while it was being read; try again");
}

void header_free(image_header *header) {
    block_free(&header->icc);
    block_free(&header->exif);
    block_free(&header->xmp);
    credits_free(&header->credits);
}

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
