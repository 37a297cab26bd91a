/* Blocks of bytes, and the numbers in them. */
#pragma once

#include <stdint.h>

#include "support/error.h"

enum {
    MAX_METADATA_SIZE = 64 << 20
};

typedef struct byte_block {
    uint8_t *bytes;
    size_t size;
} byte_block;

/* Keeps a copy of a piece of metadata, unless the block already has one. */
bool block_keep(byte_block *block, const void *bytes, size_t size, app_error *error);
/* The same for EXIF, with or without the "Exif" that JPEG puts before it. */
bool block_keep_exif(byte_block *block, const void *bytes, size_t size, app_error *error);
/* And as HEIF and JPEG XL have it: after a count of the bytes to skip. */
bool block_keep_boxed_exif(byte_block *block, const uint8_t *bytes, size_t size, app_error *error);
void block_free(byte_block *block);

#define fail_metadata_size(error)                                                                  \
    fail(error, ERROR_LIMIT,                                                                       \
         "its metadata is over the limit of %d MiB; remove some with exiftool",                    \
         MAX_METADATA_SIZE >> 20)

static inline uint32_t big_endian_16(const uint8_t *bytes) {
    return (uint32_t)bytes[0] << 8 | bytes[1];
}

static inline uint32_t big_endian_32(const uint8_t *bytes) {
    return big_endian_16(bytes) << 16 | big_endian_16(bytes + 2);
}

static inline uint32_t little_endian_16(const uint8_t *bytes) {
    return (uint32_t)bytes[1] << 8 | bytes[0];
}

static inline uint32_t little_endian_32(const uint8_t *bytes) {
    return little_endian_16(bytes + 2) << 16 | little_endian_16(bytes);
}

static inline uint64_t little_endian_64(const uint8_t *bytes) {
    return (uint64_t)little_endian_32(bytes + 4) << 32 | little_endian_32(bytes);
}

static inline void put_little_endian(uint8_t *to, uint64_t value, int size) {
    for (int i = 0; i < size; i++)
        to[i] = (uint8_t)(value >> 8 * i);
}
