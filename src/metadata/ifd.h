/* TIFF's directories of tags, as EXIF uses them. They are read here, and not by libexif, because
 * that stops at 64 KB, drops Exif 3.0's text, and cannot look inside a TIFF file. */
#pragma once

#include "support/bytes.h"

typedef enum ifd_name {
    IFD_MAIN,
    IFD_EXIF,
    IFD_GPS,
    IFD_INTEROPERABILITY
} ifd_name;

/* A tag's directory and its number, as one key. */
#define IFD_KEY(directory, tag) ((directory) << 16 | (tag))

typedef enum ifd_type {
    IFD_BYTE = 1,
    IFD_TEXT = 2, /* UTF-8 is read as this too */
    IFD_SHORT = 3,
    IFD_LONG = 4,
    IFD_RATIO = 5,
    IFD_BYTES = 7,
    IFD_SIGNED_RATIO = 10
} ifd_type;

enum {
    IFD_MAX_ENTRIES = 256 /* that are kept; a directory may list 4096 */
};

typedef struct ifd_entry {
    int key;
    ifd_type type;
    uint32_t count;
    uint8_t *value; /* little-endian, with a zero byte after it */
} ifd_entry;

/* Zero is an empty set. The entries are in the order of their keys. */
typedef struct ifd_set {
    ifd_entry entries[IFD_MAX_ENTRIES];
    int count;
    bool is_damaged;     /* some of it could not be read */
    bool was_big_endian; /* which UTF-16 among its bytes still is */
} ifd_set;

/* A TIFF or BigTIFF structure. `read` returns the count of bytes that there were. */
typedef struct ifd_source {
    size_t (*read)(void *context, uint64_t offset, void *bytes, size_t size);
    void *context;
    uint64_t size;
} ifd_source;

/* The block must outlast the source. */
ifd_source ifd_source_of(byte_block *block);

/* Adds the entries that `wants` takes, or all if it is null, up to MAX_METADATA_SIZE in all. */
bool ifd_read(ifd_source source, bool (*wants)(int key), ifd_set *set, app_error *error);

const ifd_entry *ifd_find(const ifd_set *set, int key);

/* NaN if there is no such number. `entry` may be null. */
double ifd_number(const ifd_entry *entry, uint32_t index);

/* These replace any entry of that key, and return false if there is no room. */
bool ifd_put(ifd_set *set, int key, ifd_type type, uint32_t count, const void *value);
bool ifd_put_numbers(ifd_set *set, int key, ifd_type type, uint32_t count, const double *numbers);

void ifd_remove(ifd_set *set, int key);

/* Makes a whole little-endian block, or none of an empty set. */
bool ifd_write(const ifd_set *set, byte_block *block, app_error *error);

/* Makes one directory, or none if it is empty, for `offset` in a TIFF or a BigTIFF file. */
bool ifd_write_directory(const ifd_set *set, ifd_name directory, uint32_t offset, bool is_wide,
                         byte_block *block, app_error *error);

void ifd_free(ifd_set *set);
