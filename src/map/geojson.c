#include "map/geojson.h"

#include <errno.h>
#include <jansson.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "map/meridian.h"

typedef struct drawing {
    const map_view *view;
    FILE *out;
    app_error *error;
    long *crossings; /* the shapes that were taken to cross the 180 degree meridian */
} drawing;

static bool fail_invalid(const drawing *work, const char *cause) {
    return fail(work->error, ERROR_DAMAGED, "not valid GeoJSON: %s", cause);
}

static bool check_memory(const drawing *work, bool enough) {
    return enough || fail(work->error, ERROR_MEMORY, "out of memory; simplify the shapes first");
}

static bool read_position(const drawing *work, const json_t *position, lon_lat *place) {
    const json_t *lon = json_array_get(position, 0), *lat = json_array_get(position, 1);
    if (!json_is_number(lon) || !json_is_number(lat))
        return fail_invalid(work, "a position is not [longitude, latitude]");
    *place = (lon_lat){json_number_value(lon), json_number_value(lat)};
    if (fabs(place->lon) > 720 || fabs(place->lat) > 90.001)
        return fail(work->error, ERROR_DAMAGED,
                    "[%g, %g] is not a longitude and a latitude in degrees; reproject the file, as "
                    "with ogr2ogr -t_srs EPSG:4326",
                    place->lon, place->lat);
    place->lat = fmin(fmax(place->lat, -90), 90);
    return true;
}

/* The caller frees the points, even after a failure. A ring gets its first point again at its
 * end. */
static bool read_line(const drawing *work, const json_t *positions, bool is_ring, polyline *line) {
    const size_t count = json_array_size(positions);
    *line = (polyline){calloc(count + 1, sizeof *line->points), count + (is_ring && count > 0)};
    if (!json_is_array(positions))
        return fail_invalid(work, "a line is not a list of positions");
    if (!check_memory(work, line->points != NULL))
        return false;
    for (size_t i = 0; i < line->count; i++)
        if (!read_position(work, json_array_get(positions, i == count ? 0 : i), &line->points[i]))
            return false;
    return true;
}

static bool draw_point(const drawing *work, const json_t *position) {
    lon_lat place;
    double at[2];
    if (!read_position(work, position, &place))
        return false;
    place_on_map(work->view, place, at);
    fprintf(work->out, "<circle class=\"point\" cx=\"%.2f\" cy=\"%.2f\" r=\"3\"/>\n", at[0], at[1]);
    return true;
}

static bool draw_line(const drawing *work, const json_t *positions) {
    polyline line;
    fputs("<path class=\"line\" d=\"", work->out);
    bool drawn = read_line(work, positions, false, &line);
    *work->crossings += drawn && mend_crossings(&line, 1, false);
    drawn = drawn && check_memory(work, trace_line(work->view, line, work->out));
    fputs("\"/>\n", work->out);
    free(line.points);
    return drawn;
}

static bool draw_polygon(const drawing *work, const json_t *lists) {
    const size_t count = json_array_size(lists);
    if (!json_is_array(lists))
        return fail_invalid(work, "a polygon is not a list of rings");
    polyline *rings = calloc(count + 1, sizeof *rings);
    bool drawn = check_memory(work, rings != NULL);
    for (size_t i = 0; i < count && drawn; i++)
        drawn = read_line(work, json_array_get(lists, i), true, &rings[i]);
    *work->crossings += drawn && mend_crossings(rings, count, true);
    fputs("<path class=\"land\" d=\"", work->out);
    drawn = drawn && check_memory(work, trace_polygon(work->view, rings, count, work->out));
    fputs("\"/>\n", work->out);
    for (size_t i = 0; rings && i < count; i++)
        free(rings[i].points);
    free(rings);
    return drawn;
}

static bool draw_object(const drawing *work, const json_t *object);

static bool draw_optional(const drawing *work, const json_t *geometry) {
    return json_is_null(geometry) || draw_object(work, geometry);
}

static const struct object_kind {
    const char *type, *member;
    bool is_list;
    bool (*draw)(const drawing *work, const json_t *value);
} kinds[] = {
    {"FeatureCollection", "features", true, draw_object},
    {"Feature", "geometry", false, draw_optional},
    {"GeometryCollection", "geometries", true, draw_object},
    {"Point", "coordinates", false, draw_point},
    {"MultiPoint", "coordinates", true, draw_point},
    {"LineString", "coordinates", false, draw_line},
    {"MultiLineString", "coordinates", true, draw_line},
    {"Polygon", "coordinates", false, draw_polygon},
    {"MultiPolygon", "coordinates", true, draw_polygon},
};

static bool draw_object(const drawing *work, const json_t *object) {
    const char *type = json_string_value(json_object_get(object, "type"));
    if (!type)
        return fail_invalid(work, "an object has no \"type\"");
    for (const struct object_kind *kind = kinds; kind < kinds + sizeof kinds / sizeof *kinds;
         kind++) {
        if (strcmp(type, kind->type) != 0)
            continue;
        const json_t *value = json_object_get(object, kind->member);
        if (!value || (kind->is_list && !json_is_array(value)))
            return fail(work->error, ERROR_DAMAGED, "not valid GeoJSON: a %s lacks its \"%s\"",
                        type, kind->member);
        if (!kind->is_list && !(json_is_array(value) && json_array_size(value) == 0))
            return kind->draw(work, value);
        for (size_t i = 0; i < json_array_size(value); i++)
            if (!kind->draw(work, json_array_get(value, i)))
                return false;
        return true;
    }
    return fail(work->error, ERROR_UNSUPPORTED,
                "'%.40s' is not a GeoJSON type; convert the file, as with ogr2ogr -f GeoJSON",
                type);
}

static json_t *load(FILE *stream, app_error *error) {
    const int first = getc(stream);
    if (first == 0xff || first == 0xfe) {
        error_set(error, ERROR_FORMAT,
                  "this is not UTF-8 text, which GeoJSON must be; save it as UTF-8");
        return NULL;
    }
    if (first != 0xef || getc(stream) != 0xbb || getc(stream) != 0xbf) /* a byte-order mark */
        ungetc(first, stream);
    json_error_t cause;
    json_t *root = json_loadf(stream, JSON_DECODE_INT_AS_REAL | JSON_ALLOW_NUL, &cause);
    if (!root && ferror(stream))
        error_set(error, ERROR_READ, "cannot read: %s", strerror(errno));
    else if (!root)
        error_set(error, ERROR_DAMAGED, "line %d: not valid JSON: %s", cause.line, cause.text);
    return root;
}

bool draw_geojson(FILE *stream, const map_view *view, FILE *out, notice_sink notices,
                  app_error *error) {
    json_t *root = load(stream, error);
    long crossings = 0;
    const bool drawn = root && draw_object(&(drawing){view, out, error, &crossings}, root);
    if (drawn && crossings > 0)
        notify(notices,
               "%ld %s taken to cross the 180 degree meridian; to be sure of that, split a shape "
               "there",
               crossings, crossings == 1 ? "shape is" : "shapes are");
    json_decref(root);
    return drawn;
}
