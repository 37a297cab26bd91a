#include "analysis/distortion.h"
#include "cli/command.h"
#include "cli/common/json.h"
#include "cli/common/report.h"
#include "cli/common/shared_flags.h"
#include "pipeline/save.h"

static bool save_map(studied_map map, int side, const char *path, app_error *error) {
    const writer_options options = {.format = format_for_still(path, NULL, error)};
    if (!options.format)
        return false;
    if (format_nearest_depth(options.format, DEPTH_8) != DEPTH_8)
        return fail(error, ERROR_USAGE, "%s: the map has 8-bit colours; name a PNG or a JPEG",
                    path);
    frame pic;
    const bool saved =
        draw_distortion(map, side, &pic, error) && save_frame(&pic, path, options, error);
    frame_free(&pic);
    return saved;
}

static int print_summary(studied_map map, int points, bool as_json) {
    const distortion_summary found = summarise_distortion(map, points);
    const char *name = qx_projection_names[map.projection];
    const bool has_phi0 = map.projection == QX_PROJECTION_QUINCUNX;
    if (as_json)
        return print_json(json_pack("{ss si sf sf sf sf so*}", "projection", name, "points", points,
                                    "mean", found.mean, "std", found.deviation, "max",
                                    found.maximum, "area_scale", found.area, "phi0",
                                    has_phi0 ? json_real(map.phi0) : NULL));
    printf("Projection   %s, at %d points\n", name, points);
    if (has_phi0)
        printf("phi0         %.4f rad (%.2f degrees)\n", map.phi0,
               map.phi0 / QX_RADIANS_PER_DEGREE);
    printf(
        "Mean         %.4f rad\nDeviation    %.4f rad\nMaximum      %.4f rad\nArea scale   %.6f\n",
        found.mean, found.deviation, found.maximum, found.area);
    return finish_standard_output();
}

static int run(const command *self, int count, char **arguments) {
    studied_map map = {QX_PROJECTION_QUINCUNX, QX_PUBLISHED_PHI0};
    int points = 10000, side = 800;
    double phi0 = 0;
    bool optimize = false, as_json = false;
    const char *output = NULL;
    /* clang-format off */
    const flag flags[] = {
        PROJECTION_FLAG(map.projection),
        {"points", "N", "The size of the Fibonacci lattice. Default: 10000.", .parse = parse_int,
         .value = &points, .low = 1, .high = 1e8},
        {"phi0", "DEG", "The latitude of the dividing point. Default: 67.5.",
         .parse = parse_number, .value = &phi0, .low = 1, .high = 89},
        {"optimize", NULL, "Find the dividing point with the least mean.", .value = &optimize},
        {"map", "OUT", "Draw the distortion, with a colour bar, as a picture.",
         .parse = parse_text, .value = &output},
        {"size", "N", "That picture's height. Default: 800.", .parse = parse_int, .value = &side,
         .low = 100, .high = 8192},
        {"json", NULL, "Print JSON.", .value = &as_json},
        {0},
    };
    /* clang-format on */
    int status = STATUS_OK;
    if (!parse_flags(self, flags, &count, arguments, &status))
        return status;
    if (count > 0)
        return report_usage("distortion takes no file, but was given '%s'; see --map",
                            arguments[0]);
    if ((phi0 > 0 || optimize) && map.projection != QX_PROJECTION_QUINCUNX)
        return report_usage("only quincunx has a dividing point; leave out --phi0 and --optimize");
    if (phi0 > 0 && optimize)
        return report_usage("--optimize chooses the dividing point; leave out --phi0");

    map.phi0 = optimize ? best_phi0(points) : phi0 > 0 ? phi0 * QX_RADIANS_PER_DEGREE : map.phi0;
    app_error error;
    if (output && !save_map(map, side, output, &error))
        return report_error(&error);
    return print_summary(map, points, as_json);
}

const command distortion_command = {
    "distortion", "Measure a projection's angular distortion",
    "Usage: quincunx distortion [OPTION...]\n\n"
    "Prints the mean, deviation and maximum of Tissot's angular distortion over the\n"
    "sphere, in radians, and the area scale.\n",
    run};
