#include "map/world_map.h"

#include <math.h>

#include "map/geojson.h"
#include "platform/output_file.h"
#include "platform/paths.h"
#include "support/named_notices.h"

static bool draw_file(const char *path, const map_options *options, FILE *out, app_error *error) {
    named_notices named = {input_name(path), options->notices};
    FILE *stream = open_input(path, error);
    const bool drawn =
        stream && draw_geojson(stream, &options->view, out, named_sink(&named), error);
    close_input(stream);
    return drawn || fail_in(error, input_name(path));
}

static bool draw_graticule(const map_options *options, FILE *out) {
    const double step = options->graticule;
    bool drawn = true;
    fputs("<path class=\"graticule\" d=\"", out);
    for (int i = (int)floor(-180 / step) + 1; i * step <= 180 && drawn; i++) {
        lon_lat ends[2] = {{i * step, -90}, {i * step, 90}};
        drawn = trace_line(&options->view, (polyline){ends, 2}, out);
    }
    for (int i = (int)floor(-90 / step) + 1; i * step < 90 && drawn; i++) {
        lon_lat ends[2] = {{-180, i * step}, {180, i * step}};
        drawn = trace_line(&options->view, (polyline){ends, 2}, out);
    }
    fputs("\"/>\n", out);
    return drawn;
}

/* Small circles of one size on the sphere. They stand clear of the equator and the cuts, where the
 * map has creases. */
static bool draw_tissot(const map_view *view, FILE *out) {
    enum {
        SIDES = 48
    };
    bool drawn = true;
    for (int lat = -70; lat <= 70; lat += 20) {
        for (int lon = -165; lon < 180 && drawn; lon += 30) {
            lon_lat ring[SIDES + 1];
            for (int i = 0; i <= SIDES; i++) {
                double dir[3];
                qx_rotate(qx_rotation_from_angles(0, 3, 0), (double[]){0, 0, -1}, dir);
                qx_rotate(qx_rotation_from_angles(lon, lat, 360.0 * (i % SIDES) / SIDES), dir, dir);
                qx_dir_to_lon_lat(dir, &ring[i].lon, &ring[i].lat);
            }
            fputs("<path class=\"tissot\" d=\"", out);
            drawn = trace_polygon(view, &(polyline){ring, SIDES + 1}, 1, out);
            fputs("\"/>\n", out);
        }
    }
    return drawn;
}

static void open_document(const map_options *options, FILE *out) {
    const int whole = MAP_SIDE * options->tiles;
    fprintf(
        out,
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
        "<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\" "
        "width=\"%d\" height=\"%d\" viewBox=\"0 0 %d %d\">\n"
        "<style>\n"
        ".sea { fill: #ffffff }\n"
        ".land { fill: #2f3b45 }\n"
        ".line { fill: none; stroke: #c8372d; stroke-width: 1.5; stroke-linejoin: round }\n"
        ".point { fill: #c8372d }\n"
        ".graticule { fill: none; stroke: #93a1ad; stroke-width: 0.6 }\n"
        ".tissot { fill: #e8702a; fill-opacity: 0.6 }\n"
        "</style>\n"
        "<rect class=\"sea\" width=\"%d\" height=\"%d\"/>\n"
        "<g id=\"square\">\n",
        options->size, options->size, whole, whole, whole, whole);
}

/* Copies stand like a chessboard's squares, with the odd ones turned by 180 degrees. */
static void close_document(const map_options *options, FILE *out) {
    fputs("</g>\n", out);
    for (int tile = 1; tile < options->tiles * options->tiles; tile++) {
        const int column = tile % options->tiles, row = tile / options->tiles;
        fprintf(out,
                "<use xlink:href=\"#square\" transform=\"translate(%d %d) rotate(%d %d %d)\"/>\n",
                column * MAP_SIDE, row * MAP_SIDE, (column + row) % 2 * 180, MAP_SIDE / 2,
                MAP_SIDE / 2);
    }
    fputs("</svg>\n", out);
}

bool write_world_map(const map_options *options, char *const *geojson_paths, int count,
                     const char *output, app_error *error) {
    output_file file;
    if (!output_open(&file, output, error))
        return false;
    open_document(options, file.stream);
    bool drawn = true;
    for (int i = 0; i < count && drawn; i++)
        drawn = draw_file(geojson_paths[i], options, file.stream, error);
    if (drawn && !((options->graticule == 0 || draw_graticule(options, file.stream)) &&
                   (!options->tissot || draw_tissot(&options->view, file.stream))))
        drawn = fail(error, ERROR_MEMORY, "%s: out of memory", output);
    if (drawn)
        close_document(options, file.stream);
    drawn = drawn && output_commit(&file, error);
    output_discard(&file);
    return drawn;
}
