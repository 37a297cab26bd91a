#include "pipeline/convert.h"
#include "cli/command.h"
#include "cli/common/batch.h"
#include "cli/common/report.h"
#include "cli/common/shared_flags.h"
#include "cli/common/view_list.h"
#include "pipeline/target.h"

static const char *const orient_names[] = {"upright", "auto", NULL};
static const char *const fit_names[] = {"", "", "linear", "cubic", "lanczos", NULL};
static const char *const backend_names[] = {"cpu", "gpu", NULL};
static const char *const encoder_names[] = {"", "h264", "hevc", "vp9", "av1", NULL};
static const char *const depth_names[] = {"", "8", "16", "half", "float", NULL};

static void show_progress(void *bar, double share, long frames) {
    progress_update(bar, share, frames, "frames");
}

static int convert(convert_request request, batch_options batch, const char *views, int count,
                   char **paths) {
    app_error error;
    if (batch.folder ? count < 1 : count != 2)
        return report_usage("convert takes IN OUT, or IN... --out-dir DIR; see 'quincunx convert "
                            "--help'");
    if (batch.skip_existing && !batch.folder)
        return report_usage("--skip-existing goes with --out-dir");
    view_angles angles[MAX_VIEWS];
    if ((views && !choose_views(views, angles, &request, &error)) ||
        !check_request(&request, &error))
        return report_error(&error);

    progress_bar bar = progress_start();
    request.open.file.notices = progress_notices(&bar);
    request.progress = (progress_sink){show_progress, &bar};
    if (batch.folder)
        return convert_batch(&request, batch, paths, count, &bar);
    const bool done = convert_and_list(&request, paths[0], paths[1], &error);
    progress_finish(&bar);
    return done ? STATUS_OK : report_error(&error);
}

static int run(const command *self, int count, char **arguments) {
    convert_request request = {0};
    batch_options batch = {0};
    size_choice size = {0};
    camera_choice camera = {0};
    const char *views = NULL;

    /* clang-format off */
    const flag flags[] = {
        {"to", "LAYOUT", "The output's layout. Default: quincunx, or equirect from a quincunx.",
         .parse = parse_choice, .value = &request.layout, .choices = layout_choices(false),
         .given = &request.has_layout},
        {"size", "N|WxH", "The output's width, or size. Default: one that keeps the detail.",
         .parse = parse_size, .value = &size},
        CAMERA_FLAGS(camera),
        {"views", "N|FILE", "Flat views: N round the horizon, or a file's lines of yaw pitch [roll].",
         .parse = parse_text, .value = &views},
        FILTER_FLAG(request.filter),
        {"fit", "NAME", "Fit a square's texels to the filter that will read them.",
         .parse = parse_choice, .value = &request.fit, .choices = fit_names},
        {"linear-light", NULL, "Filter 8- and 16-bit sRGB in linear light.",
         .value = &request.linear_light},
        INPUT_FLAGS(request.open),
        SKY_FLAGS(request.open),
        {"format", "EXT", "The output's format, for - or --out-dir.", .parse = parse_text,
         .value = &request.format},
        {"depth", "DEPTH", "The output's samples. Default: the input's, if the format holds them.",
         .parse = parse_choice, .value = &request.depth, .choices = depth_names},
        ENCODING_FLAG(request.texels, "A texture's texels. Default: srgb8; rgb9e5 from float."),
        {"quality", "N", "Lossy quality, from 1 to 100. Default: 90.", .parse = parse_int,
         .value = &request.quality, .low = 1, .high = 100},
        {"codec", "NAME", "A video's encoder. Default: the input's, if the container holds it.",
         .parse = parse_choice, .value = &request.video.encoder, .choices = encoder_names},
        {"crf", "N", "A video's quality, as in ffmpeg: lower is better. Default: visually clean.",
         .parse = parse_number, .value = &request.video.crf, .low = 0, .high = 63,
         .given = &request.video.has_crf},
        {"preset", "NAME", "The video encoder's pace, as in ffmpeg, from ultrafast to veryslow.",
         .parse = parse_text, .value = &request.video.preset},
        TONEMAP_FLAGS(request.tones, NULL),
        {"background", "COLOUR", "Lay the picture over black, white or RRGGBB, with no alpha.",
         .parse = parse_colour, .value = request.background, .given = &request.has_background},
        {"border", "N", "Add N folded pixels all round a square, for a single-fetch lookup.",
         .parse = parse_int, .value = &request.border, .low = 0, .high = 4096},
        {"orient", "MODE", "auto stores a square turned to keep more detail. Default: upright.",
         .parse = parse_choice, .value = &request.orient, .choices = orient_names},
        {"strip", NULL, "Drop the date, author, copyright and location, and convert to sRGB.",
         .value = &request.strip},
        {"strip-location", NULL, "Drop the location alone.", .value = &request.strip_location},
        {"out-dir", "DIR", "Convert every input into this folder.", .parse = parse_text,
         .value = &batch.folder},
        {"skip-existing", NULL, "With --out-dir, leave finished outputs alone.",
         .value = &batch.skip_existing},
        {"backend", "NAME", "Vector code, or fragment shaders. Default: cpu.",
         .parse = parse_choice, .value = &request.backend, .choices = backend_names},
        {"device", "N|NAME", "The GPU, by number or by a part of its name. Default: the first.",
         .parse = parse_text, .value = &request.device},
        THREADS_FLAG(request.threads),
        {0},
    };
    /* clang-format on */
    int status = STATUS_OK;
    if (!parse_flags(self, flags, &count, arguments, &status))
        return status;

    request.width = size.width;
    request.height = size.height;
    request.yaw = camera.yaw;
    request.pitch = camera.pitch;
    request.has_pitch = camera.has_pitch;
    request.roll = camera.roll;
    request.fov = camera.fov;
    return convert(request, batch, views, count, arguments);
}

const command convert_command = {
    "convert", "Convert panoramas and 360 degree videos between layouts",
    "Usage: quincunx convert IN OUT [OPTION...]\n"
    "       quincunx convert IN... --out-dir DIR [OPTION...]\n\n"
    "Converts a panorama to a square, back, or to another layout. OUT's extension\n"
    "chooses its format; .mp4, .mov, .mkv, .webm and .y4m are videos, and .ktx2 and\n"
    ".dds are textures with mips. - is standard input or output, and a %s in a name\n"
    "stands for six cube faces. With --views, a %d in OUT is each view's number.\n",
    run};
