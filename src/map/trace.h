/* Lines and polygons in longitude and latitude, as paths on the square. Edges are straight in
 * longitude and latitude, as GeoJSON defines them. They are subdivided until they are smooth, and
 * cut where they cross the square's edges. */
#pragma once

#include <stdbool.h>
#include <stdio.h>

#include "projection/sphere.h"
#include "projection/squares.h"

enum {
    MAP_SIDE = 1000 /* in SVG user units */
};

typedef struct lon_lat {
    double lon, lat;
} lon_lat;

typedef struct polyline {
    lon_lat *points;
    size_t count;
} polyline;

typedef struct map_view {
    qx_projection projection;
    qx_rotation from_world;
} map_view;

/* A place, in SVG user units. */
void place_on_map(const map_view *view, lon_lat place, double svg[2]);

/* Each writes SVG path data, and returns false if there is no memory. */
bool trace_line(const map_view *view, polyline line, FILE *out);

/* The first ring is the outline and the others are holes. They may wind either way, and each ends
 * with its first point. The path is for the nonzero fill rule. */
bool trace_polygon(const map_view *view, const polyline *rings, size_t ring_count, FILE *out);
