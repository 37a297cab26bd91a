#include "cli/command.h"
#include "cli/common/coordinate_list.h"
#include "cli/common/report.h"
#include "cli/common/shared_flags.h"
#include "platform/paths.h"

typedef struct projecting {
    qx_projection projection;
    bool inverse;
} projecting;

static bool print_projected(void *context, const double in[2]) {
    const projecting *work = context;
    double dir[3], out[2];
    if (work->inverse) {
        qx_map_to_dir(work->projection, in, dir);
        qx_dir_to_lon_lat(dir, &out[0], &out[1]);
    } else {
        qx_lon_lat_to_dir(in[0], in[1], dir);
        qx_dir_to_map(work->projection, dir, out);
    }
    return printf("%.17g %.17g\n", out[0], out[1]) > 0;
}

static int run(const command *self, int count, char **arguments) {
    projecting work = {0};
    const flag flags[] = {
        {"inverse", NULL, "Read x y, and print lon lat.", .value = &work.inverse},
        PROJECTION_FLAG(work.projection),
        {0},
    };
    int status = STATUS_OK;
    if (!parse_flags(self, flags, &count, arguments, &status))
        return status;
    if (count > 1)
        return report_usage(
            "project reads one file, or standard input; see 'quincunx project --help'");

    const char *path = count == 1 ? arguments[0] : "-";
    app_error error;
    FILE *stream = open_input(path, &error);
    const bool read =
        stream && read_coordinates(stream, work.inverse ? COORDINATES_MAP : COORDINATES_LON_LAT,
                                   print_projected, &work, &error);
    close_input(stream);
    status = finish_standard_output();
    if (read)
        return status;
    error_name_file(&error, input_name(path));
    return report_error(&error);
}

const command project_command = {
    "project", "Turn longitudes and latitudes into map points, or back",
    "Usage: quincunx project [OPTION...] [FILE]\n\n"
    "Reads lines of 'lon lat' in degrees, from FILE or standard input, and prints\n"
    "'x y' in [-1, 1], with y up. CSV from a spreadsheet works too: a header row\n"
    "picks the columns by name.\n",
    run};
