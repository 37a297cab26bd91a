#include "pipeline/finish.h"

#include "pipeline/resample.h"
#include "pixels/border.h"

/* Replaces the result with itself laid over the background. */
static bool flatten(const frame_plan *plan, frame *result, app_error *error) {
    qx_image shape = result->planes[0];
    shape.channels--;
    const qx_geometry same = {
        .layout = QX_LAYOUT_EQUIRECT, .width = shape.width, .height = shape.height};
    qx_job copy = {
        .from = same, .to = same, .rotation = QX_NO_ROTATION, .threads = plan->job.threads};
    set_background(plan, &shape, &copy);
    frame flat;
    const bool done = frame_allocate(&flat, shape, error) &&
                      check_resampled(qx_run_job(&copy, result->planes, flat.planes), error);
    frame_replace(result, &flat);
    return done;
}

bool finish_frame(const frame_plan *plan, frame *result, app_error *error) {
    if (plan->reading.planes)
        return true;
    if (plan->border > 0)
        fill_border(result->planes, plan->border);
    return frame_change_type(result, plan->type, plan->tones, plan->job.threads, error) &&
           (!plan->late_background || flatten(plan, result, error));
}
