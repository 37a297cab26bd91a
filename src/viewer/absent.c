/* Stands in for the whole viewer in a build with QUINCUNX_VIEWER off. */
#include "viewer/viewer.h"

bool viewer_run(const viewer_options *options, app_error *error) {
    (void)options;
    return fail(error, ERROR_UNSUPPORTED,
                "the viewer was left out of this build; build with -DQUINCUNX_VIEWER=ON, or save a "
                "view with 'quincunx convert IN OUT --to rectilinear'");
}

bool viewer_screenshot(const viewer_options *options, const char *path, const media_format *format,
                       app_error *error) {
    (void)path, (void)format;
    return viewer_run(options, error);
}
