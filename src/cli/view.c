/* quincunx view: the window, or one screenshot. */
#include "cli/command.h"
#include "cli/common/report.h"
#include "cli/common/shared_flags.h"
#include "viewer/viewer.h"

enum {
    LARGEST_WINDOW = 16384
};

static bool take_screenshot(const viewer_options *options, const char *path,
                            const char *format_name, app_error *error) {
    if (options->path_count == 0)
        return fail(error, ERROR_USAGE,
                    "--screenshot needs a file to show: view FILE --screenshot OUT");
    const media_format *format = format_for_still(path, format_name, error);
    return format && viewer_screenshot(options, path, format, error);
}

static bool open_window(const viewer_options *options, app_error *error) {
    if (options->width > LARGEST_WINDOW || options->height > LARGEST_WINDOW)
        return fail(error, ERROR_USAGE,
                    "a window's --size is at most %d pixels a side; --screenshot can be larger",
                    LARGEST_WINDOW);
    return viewer_run(options, error);
}

static int run(const command *self, int count, char **arguments) {
    viewer_options options = {.open.file.notices = standard_error_notices()};
    size_choice size = {0};
    camera_choice aim = {0};
    const char *screenshot = NULL, *format = NULL;
    const flag flags[] = {
        {"screenshot", "OUT", "Save the first view, with no controls, and exit. Needs no display.",
         .parse = parse_text, .value = &screenshot},
        {"size", "N|WxH",
         "In pixels. Default: the last window's, or 1280x720; a screenshot's is 1920x1080.",
         .parse = parse_size, .value = &size},
        CAMERA_FLAGS(aim),
        {"mode", "NAME", "How the sphere is first shown. Default: as last chosen, or rectilinear.",
         .parse = parse_choice, .value = &options.mode, .choices = mode_names,
         .given = &options.has_mode},
        {"graticule", NULL, "Draw lines of longitude and latitude.", .value = &options.graticule},
        {"background", "COLOUR", "What shows where the picture does not. Default: black.",
         .parse = parse_colour, .value = options.background},
        TONEMAP_FLAGS(options.tones, &options.has_exposure),
        INPUT_FLAGS(options.open),
        SKY_FLAGS(options.open),
        {"format", "EXT", "The screenshot's format. Default: that of its name.",
         .parse = parse_text, .value = &format},
        {"quality", "N", "The quality of lossy files, from 1 to 100. Default: 90.",
         .parse = parse_int, .value = &options.quality, .low = 1, .high = 100},
        {"max-texture-size", "N", "Act as if this were the GPU's limit.", .parse = parse_int,
         .value = &options.max_texture_size, .low = 16, .high = QX_MAX_SIDE},
        THREADS_FLAG(options.threads),
        {0},
    };
    int status;
    if (!parse_flags(self, flags, &count, arguments, &status))
        return status;
    if (mode_is_rectilinear(options.mode) && aim.fov >= 180)
        return report_usage("--fov must be under 180 for a rectilinear view; for a wider one, add "
                            "--mode planet");

    options.paths = arguments;
    options.path_count = count;
    options.width = size.width;
    options.height = size.height;
    options.fov = aim.fov;
    options.yaw = aim.yaw, options.has_yaw = aim.has_yaw;
    options.pitch = aim.pitch, options.has_pitch = aim.has_pitch;
    options.roll = aim.roll, options.has_roll = aim.has_roll;
    app_error error;
    const bool well = screenshot ? take_screenshot(&options, screenshot, format, &error)
                                 : open_window(&options, &error);
    return well ? STATUS_OK : report_error(&error);
}

const command view_command = {
    "view", "Look around in panoramas and 360 degree videos",
    "Usage: quincunx view [OPTION...] [FILE|FOLDER...]\n\n"
    "Opens a window. Drag to look around, and right-click for the menu.\n",
    run};
