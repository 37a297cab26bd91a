/* The table of file formats. A new format is one row in format.c, and its codec. */
#pragma once

#include "image/codec.h"
#include "image/save.h"

enum {
    SIGNATURE_SIZE = 64
};

/* What a format can hold, beside its pixels. */
enum {
    HOLDS_ALPHA = 1,
    HOLDS_GREY = 2,
    HOLDS_PLANES = 4,
    HOLDS_ICC = 8,
    HOLDS_EXIF = 16,
    HOLDS_XMP = 32 /* otherwise tags, credits and primaries are header attributes */
};

struct image_format {
    const char *name;
    const char *extensions[4]; /* none if it is only read */
    /* `start` has SIGNATURE_SIZE bytes, padded with zeros. */
    bool (*recognise)(const uint8_t *start);
    const image_codec *codec; /* null if it is loaded at run time, from `module` */
    const char *module;
    const char *package; /* what building the module needs */
    unsigned holds;
    unsigned depths; /* a bit for each sample_depth */
    int max_side;
    bool seeks;       /* as it writes */
    size_t max_block; /* the largest EXIF or XMP; 0 for MAX_METADATA_SIZE */
};

/* Recognises a file by its content. Returns null on failure. */
const image_format *format_of_file(input_file *file, app_error *error);

/* Loads the codec if need be. Returns null on failure. */
const image_codec *format_codec(const image_format *format, app_error *error);
