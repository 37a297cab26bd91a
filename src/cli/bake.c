/* quincunx bake: a sky as one texture that lights a scene. */
#include "pipeline/bake.h"

#include <string.h>

#include "cli/command.h"
#include "cli/common/report.h"
#include "cli/common/shared_flags.h"
#include "platform/paths.h"

static const char *const target_names[] = {"quincunx", "octahedral", "cube", NULL};
static const qx_layout targets[] = {QX_LAYOUT_QUINCUNX, QX_LAYOUT_OCTAHEDRAL, QX_LAYOUT_CUBE_FACES};
static const char *const sun_names[] = {"keep", "extract", NULL};

static int run(const command *self, int count, char **arguments) {
    bake_request request = {.open.file.notices = standard_error_notices()};
    camera_choice camera = {0};
    int target = 0, sun = 0, status = STATUS_OK;
    bool as_json = false;

    /* clang-format off */
    const flag flags[] = {
        {"to", "LAYOUT", "The texture's layout. Default: quincunx.", .parse = parse_choice,
         .value = &target, .choices = target_names},
        {"size", "N", "Its side, a power of two. Default: 512, or 256 for a cube.",
         .parse = parse_int, .value = &request.size, .low = 1, .high = QX_MAX_SIDE},
        ENCODING_FLAG(request.texels, "Its texels. Default: rgb9e5."),
        {"sun", "MODE", "extract takes the sun out, as a directional light. Default: keep.",
         .parse = parse_choice, .value = &sun, .choices = sun_names},
        TURN_FLAGS(camera),
        {"json", NULL, "Print what 'info --json' says of the result.", .value = &as_json},
        INPUT_FLAGS(request.open),
        {"format", "EXT", "ktx2 or dds, for -.", .parse = parse_text, .value = &request.format},
        {"strip", NULL, "Drop the date, author, copyright and location.", .value = &request.strip},
        {"strip-location", NULL, "Drop the location alone.", .value = &request.strip_location},
        THREADS_FLAG(request.threads),
        {0},
    };
    /* clang-format on */
    if (!parse_flags(self, flags, &count, arguments, &status))
        return status;
    if (count != 2)
        return report_usage("bake takes IN OUT; see 'quincunx bake --help'");
    file_identity unused;
    if (as_json && (strcmp(arguments[1], "-") == 0 ||
                    (path_exists(arguments[1]) && !identify_output(arguments[1], &unused))))
        return report_usage(
            "--json reads the result back, so OUT must be a file; leave it out for a stream");

    request.layout = targets[target];
    request.extract_sun = sun;
    request.yaw = camera.yaw;
    request.pitch = camera.pitch;
    request.roll = camera.roll;
    request.open.file.threads = request.threads;
    app_error error;
    if (!bake_file(&request, arguments[0], arguments[1], &error))
        return report_error(&error);
    return as_json ? info_command.run(
                         &info_command, 4,
                         (char *[]){"--json", "--max-pixels=2147483648", "--", arguments[1]})
                   : STATUS_OK;
}

const command bake_command = {
    "bake", "Bake a sky into one texture that lights a scene",
    "Usage: quincunx bake IN OUT.ktx2|OUT.dds [OPTION...]\n\n"
    "Writes the sky as GGX surfaces reflect it, one roughness to each mip level, with\n"
    "its diffuse light and its harmonics. 'quincunx shader --lighting' has the lookups.\n",
    run};
