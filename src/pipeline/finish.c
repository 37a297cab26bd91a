#include "pipeline/finish.h"

#include "pipeline/resample.h"
#include "pixels/alpha.h"
#include "pixels/border.h"
#include "pixels/profile.h"
#include "pixels/samples.h"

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
    const int threads = plan->job.threads;
    if (plan->to_srgb && !frame_to_srgb(result, threads))
        return fail_memory(error);
    /* A glow has no colour of its own to map, so it must meet the background first. */
    const bool glows = plan->covers_glow && has_glow(result->planes);
    if (glows && plan->late_background && !flatten(plan, result, error))
        return false;
    if (glows && !plan->late_background) {
        cover_glow(result->planes);
        notify(plan->reading.notices,
               "the input has light with no alpha, which only OpenEXR holds; "
               "alpha is raised to show it, and --background would keep it exact");
    }
    return (plan->keeps_hdr ? frame_encode_hdr(result, threads, error)
                            : frame_change_type(result, plan->type, plan->tones, threads, error)) &&
           (!plan->late_background || glows || flatten(plan, result, error));
}

bool join_eyes(const frame eyes[2], stereo_packing packing, frame *result, app_error *error) {
    const bool beside = packing == STEREO_SIDE_BY_SIDE;
    if (!frame_allocate_like(result, eyes, eyes->planes->width * (beside ? 2 : 1),
                             eyes->planes->height * (beside ? 1 : 2), error))
        return false;
    for (int i = 0; i < 2 * result->plane_count; i++) {
        const qx_image *from = &eyes[i % 2].planes[i / 2];
        const int left = beside ? i % 2 * from->width : 0, top = beside ? 0 : i % 2 * from->height;
        for (int y = 0; y < from->height; y++)
            memcpy(qx_pixel_at(&result->planes[i / 2], left, top + y), qx_pixel_at(from, 0, y),
                   (size_t)(from->width * qx_pixel_size(from)));
    }
    return true;
}
