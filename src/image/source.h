/* What an open panorama keeps, for panorama.c and panorama_decode.c. */
#pragma once

#include "image/faces.h"
#include "image/format.h"
#include "platform/paths.h"

typedef struct source_file {
    char *path;
    input_file *file;
    const image_format *format;
    const image_codec *codec;
    image_header header;
} source_file;

struct panorama_source {
    char *path;
    bool colours_sky;
    sky_options sky;
    int count; /* 1, or FACE_COUNT */
    source_file files[FACE_COUNT];
};
