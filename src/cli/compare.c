#include <math.h>

#include "analysis/compare.h"
#include "cli/command.h"
#include "cli/common/json.h"
#include "cli/common/report.h"
#include "cli/common/shared_flags.h"

static int print_scores(sphere_error found, bool as_json) {
    const double rgb = -10 * log10(found.rgb), luma = -10 * log10(found.luma);
    if (as_json)
        return print_json(
            json_pack("{so so}", "ws_psnr", json_number(rgb), "ws_psnr_luma", json_number(luma)));
    if (found.rgb == 0)
        puts("identical");
    else
        printf("WS-PSNR %.2f dB (luma %.2f dB)\n", rgb, luma);
    return finish_standard_output();
}

static int run(const command *self, int count, char **arguments) {
    open_options first = {.file = {.notices = standard_error_notices(), .sky.keep_values = true}},
                 second = first;
    comparison how = {.notices = first.file.notices};
    bool as_json = false;
    /* clang-format off */
    const flag flags[] = {
        {"from-a", "LAYOUT", "A's layout. Default: by its tags, its content or its shape.",
         .parse = parse_choice, .choices = layout_choices(true),
         .value = &first.flags.layout, .given = &first.flags.has_layout},
        {"from-b", "LAYOUT", "B's layout.",
         .parse = parse_choice, .choices = layout_choices(true),
         .value = &second.flags.layout, .given = &second.flags.has_layout},
        FILTER_FLAG(how.filter),
        {"turned", NULL, "Score on a grid that is turned against both, not at A's pixels.",
         .value = &how.turned},
        MAX_PIXELS_FLAG(first),
        {"json", NULL, "Print JSON, in which null means identical.", .value = &as_json},
        {0},
    };
    /* clang-format on */
    int status = STATUS_OK;
    if (!parse_flags(self, flags, &count, arguments, &status))
        return status;
    if (count != 2)
        return report_usage("compare takes two files; see 'quincunx compare --help'");

    second.file.max_pixels = first.file.max_pixels;
    panorama a, b;
    sphere_error found;
    app_error error;
    if (!panorama_open(&a, arguments[0], &first, &error))
        return report_error(&error);
    bool compared = panorama_open(&b, arguments[1], &second, &error);
    if (compared) {
        compared = compare_panoramas(&a, &b, how, &found, &error);
        panorama_close(&b);
    }
    panorama_close(&a);
    return compared ? print_scores(found, as_json) : report_error(&error);
}

const command compare_command = {
    "compare", "Score one panorama against another",
    "Usage: quincunx compare A B [OPTION...]\n\n"
    "Samples B at A's pixels, and prints the PSNR weighted by solid angle. The two\n"
    "may have any whole-sphere layouts and sizes. --filter is what reads B.\n",
    run};
