/* GeoJSON (RFC 7946), drawn as SVG elements of the classes "land", "line" and "point". Only the
 * coordinates are read: no text of the file reaches the output. */
#pragma once

#include "map/trace.h"
#include "support/error.h"

/* Error messages do not name the file. */
bool draw_geojson(FILE *stream, const map_view *view, FILE *out, notice_sink notices,
                  app_error *error);
