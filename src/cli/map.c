#include <string.h>
#include <strings.h>

#include "cli/command.h"
#include "cli/common/report.h"
#include "cli/common/shared_flags.h"
#include "map/world_map.h"
#include "platform/paths.h"

static int run(const command *self, int count, char **arguments) {
    map_options options = {.graticule = 10, .tiles = 1, .size = 1000};
    camera_choice camera = {0};
    /* clang-format off */
    const flag flags[] = {
        PROJECTION_FLAG(options.view.projection),
        {"graticule", "DEG", "The spacing of meridians and parallels; 0 for none. Default: 10.",
         .parse = parse_number, .value = &options.graticule, .low = 0, .high = 180},
        {"tissot", NULL, "Draw Tissot's ellipses.", .value = &options.tissot},
        ANGLE_FLAG("yaw", "Bring this longitude to the bottom edge's middle.", camera, yaw),
        ANGLE_FLAG("pitch", "Then bring this latitude there.", camera, pitch),
        ANGLE_FLAG("roll", "Then turn the globe about that point.", camera, roll),
        {"tile", "N", "Draw N x N copies, which join without a seam.", .parse = parse_int,
         .value = &options.tiles, .low = 1, .high = 16},
        {"size", "N", "The width in pixels. Default: 1000.", .parse = parse_int,
         .value = &options.size, .low = 1, .high = QX_MAX_SIDE},
        {0},
    };
    /* clang-format on */
    int status = STATUS_OK;
    if (!parse_flags(self, flags, &count, arguments, &status))
        return status;
    const char *output = count > 0 ? arguments[count - 1] : "";
    if (strcmp(output, "-") != 0 && strcasecmp(extension_of(output), "svg") != 0)
        return report_usage("map's last argument is the output, which ends in .svg or is -");
    if (options.graticule > 0 && options.graticule < 0.25)
        return report_usage("--graticule takes 0, or at least 0.25 degrees");

    app_error error;
    for (int i = 0; i < count - 1; i++)
        if (!check_distinct(arguments[i], output, &error))
            return report_error(&error);
    options.notices = standard_error_notices();
    options.view.from_world =
        qx_rotation_inverse(qx_rotation_from_angles(camera.yaw, camera.pitch, camera.roll));
    return write_world_map(&options, arguments, count - 1, output, &error) ? STATUS_OK
                                                                           : report_error(&error);
}

const command map_command = {
    "map", "Draw a world map from GeoJSON, as SVG",
    "Usage: quincunx map [GEOJSON...] OUT.svg [OPTION...]\n\n"
    "Draws polygons, lines and points on the square, with the north pole at its\n"
    "centre.\n",
    run};
