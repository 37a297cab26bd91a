/* A world map, as an SVG document. */
#pragma once

#include "map/trace.h"
#include "support/error.h"

typedef struct map_options {
    map_view view;
    double graticule; /* degrees between lines; 0 for none */
    bool tissot;
    int tiles; /* copies along each side */
    int size;  /* the document's width in pixels */
    notice_sink notices;
} map_options;

/* The file appears whole or not at all. Error messages name the file. */
bool write_world_map(const map_options *options, char *const *geojson_paths, int count,
                     const char *output, app_error *error);
