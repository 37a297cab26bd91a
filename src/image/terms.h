/* The types that codecs share with the rest of the program. Also valid as C++. */
#pragma once

#include <stdint.h>

#include "image/picture.h"

typedef enum sample_depth {
    DEPTH_AUTO,
    DEPTH_8,
    DEPTH_16,
    DEPTH_HALF, /* in a file only; in memory it is float */
    DEPTH_FLOAT
} sample_depth;

typedef struct byte_block {
    uint8_t *bytes;
    size_t size;
} byte_block;

/* Text is valid UTF-8. Null or empty means unknown. */
typedef struct picture_credits {
    char *author, *copyright;
    char date[32]; /* of capture, in ISO 8601 */
    bool has_location, has_altitude;
    double latitude, longitude, altitude; /* degrees north and east, and metres */
} picture_credits;

typedef struct decode_options {
    bool planes; /* only if has_planes, and without shrink */
    /* 0 or 1, or a power of two up to max_shrink: divides both sides exactly, and decodes faster */
    int shrink;
    int threads; /* 0 = the CPUs that the process may use */
    notice_sink notices;
    /* For planes, if not null: lets other threads read the picture while it is decoded. It is
     * called with 0 once the picture is allocated, then with the share of its rows that are final.
     * After a failure it is called with -1, and the picture is freed when it returns. */
    void (*on_decoded)(void *context, double share);
    void *context;
} decode_options;
