/* The table of file formats. A new format is one row in format.c, and its codec. */
#pragma once

#include "media/codec.h"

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
    HOLDS_XMP = 32,      /* otherwise tags, credits and primaries are header attributes */
    HOLDS_FRAMES = 64,   /* it is a video */
    HOLDS_STREAMS = 128, /* sound and subtitles, colour tags, and Spherical Video's tags */
    HOLDS_LEVELS = 256,  /* it is a GPU texture: mips, and all of a cube's faces */
    HOLDS_ASTC = 512,
    HOLDS_HDR_CURVES = 1024, /* PQ and HLG */
    HOLDS_GAIN_MAP = 2048,
    HOLDS_CHANNELS = 4096, /* any number, by name; and light with no alpha */
    HOLDS_PALETTE = 8192,
    HOLDS_PALETTE_ALPHA = 16384,
    HOLDS_EXIF_INSIDE = 32768 /* as directories of its own */
};

typedef struct media_format {
    const char *name;
    const char *extensions[4];
    /* `start` has SIGNATURE_SIZE bytes, padded with zeros. */
    bool (*recognise)(const uint8_t *start);
    const media_codec *codec; /* null if it is loaded at run time, from `module` */
    const char *module;
    const char *package; /* what building the module needs */
    unsigned holds;
    unsigned depths; /* a bit for each sample_depth that is written; none if it is only read */
    int max_side;
    bool seeks;       /* as it writes */
    bool gives_rows;  /* its codec calls rows_are_decoded */
    bool is_noisy;    /* its library prints its own complaints */
    size_t max_block; /* the largest EXIF or XMP; 0 for MAX_METADATA_SIZE */
} media_format;

static inline bool format_is_video(const media_format *format) {
    return format->holds & HOLDS_FRAMES;
}

static inline bool format_is_texture(const media_format *format) {
    return format->holds & HOLDS_LEVELS;
}

static inline bool format_has_alpha(const media_format *format) {
    return format->holds & HOLDS_ALPHA;
}

/* Recognises a file by its content. Returns null on failure. */
const media_format *format_of_file(input_file *file, app_error *error);

/* Null if no format has this extension. */
const media_format *format_with_extension(const char *extension);

/* The format to write: the one that `name` (an extension, as in --format) gives, or else the one of
 * the path's extension. An unknown one is ERROR_USAGE; one left out of this build is
 * ERROR_UNSUPPORTED. Returns null on failure. */
const media_format *format_for_output(const char *path, const char *name, app_error *error);

/* The same where only one picture is made, for which a video is ERROR_USAGE. */
const media_format *format_for_still(const char *path, const char *name, app_error *error);

/* Loads one of the program's modules, and finds `symbol`, a struct that starts with its release.
 * `title` and `package` are for messages. Returns null on failure. */
const void *load_module(const char *name, const char *symbol, const char *title,
                        const char *package, app_error *error);

/* Loads the codec if need be. Returns null on failure. */
const media_codec *format_codec(const media_format *format, app_error *error);

/* `wanted` if the format can hold it, or else the depth of the format's that loses least. */
sample_depth format_nearest_depth(const media_format *format, sample_depth wanted);

/* Fails if the format cannot hold a picture of this size. */
bool format_check_size(const media_format *format, int width, int height, app_error *error);
