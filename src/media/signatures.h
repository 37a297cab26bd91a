/* How each format's files begin, for the table in format.c. */
#pragma once

#include <string.h>

#include "media/format.h"

static inline bool is_jpeg(const uint8_t *start) {
    return memcmp(start, "\xff\xd8\xff", 3) == 0;
}

static inline bool is_png(const uint8_t *start) {
    return memcmp(start, "\x89PNG", 4) == 0;
}

static inline bool is_radiance(const uint8_t *start) {
    return memcmp(start, "#?", 2) == 0;
}

static inline bool is_tiff(const uint8_t *start) {
    const uint32_t version = *start == 'I' ? little_endian_16(start + 2) : big_endian_16(start + 2);
    return (*start == 'I' || *start == 'M') && start[1] == *start &&
           (version == 42 || version == 43);
}

static inline bool is_exr(const uint8_t *start) {
    return little_endian_32(start) == 20000630;
}

static inline bool is_ktx2(const uint8_t *start) {
    return memcmp(start, "\xabKTX 20\xbb\r\n\x1a\n", 12) == 0;
}

static inline bool is_dds(const uint8_t *start) {
    return memcmp(start, "DDS ", 4) == 0;
}

static inline bool is_webp(const uint8_t *start) {
    return memcmp(start, "RIFF", 4) == 0 && memcmp(start + 8, "WEBP", 4) == 0;
}

/* Whether an ISO media file has the brand, as its main one or among the compatible ones. */
static inline bool has_brand(const uint8_t *start, const char *brand) {
    if (memcmp(start + 4, "ftyp", 4) != 0)
        return false;
    for (uint32_t i = 8; i < SIGNATURE_SIZE && i < big_endian_32(start); i += 4)
        if (memcmp(start + i, brand, 4) == 0)
            return true;
    return false;
}

static inline bool is_avif(const uint8_t *start) {
    return has_brand(start, "avif") || has_brand(start, "avis");
}

static inline bool is_heif(const uint8_t *start) {
    return has_brand(start, "heic") || has_brand(start, "heix") || has_brand(start, "mif1") ||
           has_brand(start, "msf1");
}

/* A bare stream, or one in boxes. */
static inline bool is_jxl(const uint8_t *start) {
    return memcmp(start, "\xff\x0a", 2) == 0 || memcmp(start + 4, "JXL ", 4) == 0;
}

/* Canon's raw files share the container. */
static inline bool is_mp4(const uint8_t *start) {
    return memcmp(start + 4, "ftyp", 4) == 0 && !has_brand(start, "crx ");
}

/* The older ones have no brand. */
static inline bool is_quicktime(const uint8_t *start) {
    return has_brand(start, "qt  ") || memcmp(start + 4, "moov", 4) == 0 ||
           memcmp(start + 4, "mdat", 4) == 0 || memcmp(start + 4, "wide", 4) == 0;
}

static inline bool is_matroska(const uint8_t *start) {
    return big_endian_32(start) == 0x1a45dfa3;
}

static inline bool is_webm(const uint8_t *start) {
    return is_matroska(start) && memmem(start, SIGNATURE_SIZE, "\x42\x82\x84webm", 7);
}

static inline bool is_avi(const uint8_t *start) {
    return memcmp(start, "RIFF", 4) == 0 && memcmp(start + 8, "AVI ", 4) == 0;
}

static inline bool is_ogg(const uint8_t *start) {
    return memcmp(start, "OggS", 4) == 0;
}

static inline bool is_y4m(const uint8_t *start) {
    return memcmp(start, "YUV4MPEG2", 9) == 0;
}

/* FITS is the one format that people keep gzipped. */
static inline bool is_fits(const uint8_t *start) {
    return memcmp(start, "SIMPLE  =", 9) == 0 || memcmp(start, "\x1f\x8b", 2) == 0;
}

static inline bool is_bmp(const uint8_t *start) {
    const uint32_t header_size = little_endian_32(start + 14);
    return memcmp(start, "BM", 2) == 0 && header_size >= 12 && header_size <= 124;
}

/* TGA has no signature, only a header with few valid values, so it is tried last. */
static inline bool is_tga(const uint8_t *start) {
    const int kind = start[2] & ~8, bits = start[16];
    return start[1] <= 1 && kind >= 1 && kind <= 3 && (kind != 1 || start[1] == 1) &&
           little_endian_16(start + 12) > 0 && little_endian_16(start + 14) > 0 &&
           (bits == 8 || bits == 15 || bits == 16 || bits == 24 || bits == 32) && start[17] < 64;
}
