/* The metadata that travels from an input to its output. */
#pragma once

#include "metadata/credits.h"

/* How much of it an output is to leave out. */
typedef enum strip_level {
    STRIP_NOTHING,
    STRIP_LOCATION,
    STRIP_ALL
} strip_level;

typedef struct carried_metadata {
    picture_credits credits;
    byte_block exif; /* a TIFF structure, with only the tags that stay true of any output */
    byte_block xmp;  /* likewise: RDF property elements, with the prefixes of xmp_names.h */
} carried_metadata;
