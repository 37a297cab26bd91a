#include "pipeline/target.h"

#include <inttypes.h>
#include <math.h>

#include "pipeline/save.h"

static bool apply_size(const convert_request *request, qx_geometry *target, app_error *error) {
    const qx_layout_class *layout = qx_layout_info(target->layout);
    /* Six separate faces are sized by one of them. */
    const int files = faces_in_files(target->layout);
    target->width = request->width;
    target->height = request->height ? request->height * files : layout->height_for(request->width);
    if (target->height >= 1 && layout->fits(target->width, target->height))
        return true;
    if (!request->height)
        return fail(error, ERROR_USAGE, "--size %d does not suit %s, which is %s", request->width,
                    layout->name, layout->shape);
    return fail(error, ERROR_USAGE, "--size %dx%d does not suit %s, which is %s", request->width,
                request->height, layout->name, layout->shape);
}

static bool apply_options(const convert_request *request, qx_geometry *target, app_error *error) {
    const qx_layout_class *layout = qx_layout_info(target->layout);
    target->fov = request->fov;
    if (!qx_parameters_are_valid(target))
        return fail(error, ERROR_USAGE, "--fov must be below %g for a %s view", layout->widest_fov,
                    layout->name);
    if (request->border > 0 && target->layout != QX_LAYOUT_QUINCUNX)
        return fail(error, ERROR_USAGE, "--border is for a square; add --to quincunx");
    if (request->orient == ORIENT_AUTO && !layout->is_square)
        return fail(error, ERROR_USAGE, "--orient auto is for a square; add --to quincunx");
    if (request->fit && !layout->is_square)
        return fail(error, ERROR_USAGE, "--fit is for a square; add --to quincunx");
    return !request->width || apply_size(request, target, error);
}

bool check_request(const convert_request *request, app_error *error) {
    if (request->fit && request->filter && !qx_has_kernel(request->filter))
        return fail(error, ERROR_USAGE,
                    "--fit reads the input by linear, cubic or lanczos; leave out --filter");
    qx_geometry target = {.layout = request->layout};
    return !request->has_layout || apply_options(request, &target, error);
}

static bool check_limits(const convert_request *request, const qx_geometry *target,
                         app_error *error) {
    const int64_t limit = pixel_limit(&request->open.file);
    const int64_t width = target->width + 2 * (int64_t)request->border;
    const int64_t height = target->height + 2 * (int64_t)request->border;
    /* A low limit is meant for inputs, and should not refuse the view that is made of one. */
    if (width <= QX_MAX_SIDE && height <= QX_MAX_SIDE &&
        (width * height <= limit || width * height <= DEFAULT_MAX_PIXELS))
        return true;
    return fail(error, ERROR_LIMIT,
                "the output would be %" PRId64 " x %" PRId64
                ", which is too large; choose a smaller --size, or raise --max-pixels",
                width, height);
}

qx_rotation requested_rotation(const convert_request *request, qx_layout layout) {
    const double pitch =
        request->has_pitch ? request->pitch : qx_layout_info(layout)->default_pitch;
    return qx_rotation_from_angles(request->yaw, pitch, request->roll);
}

/* Any cube becomes a cube map. Unless a size is given, a square or a face gets the nearest power of
 * two, with any border, so that each mip is exactly half of the last. */
static void suit_texture(const convert_request *request, qx_geometry *target) {
    const bool is_cube = qx_layout_info(target->layout)->face_count == FACE_COUNT;
    if (!is_cube && !qx_layout_info(target->layout)->is_square)
        return;
    int side = qx_face_rect(target, 0).height;
    if (!request->width)
        side = (1 << lround(log2(side + 2 * request->border))) - 2 * request->border;
    while (side < 1)
        side = 2 * side + 2 * request->border;
    target->layout = is_cube ? QX_LAYOUT_CUBE_FACES : target->layout;
    target->width = side;
    target->height = side * faces_in_files(target->layout);
}

bool choose_target(const convert_request *request, const qx_geometry *source, bool for_texture,
                   qx_geometry *target, app_error *error) {
    const qx_layout usual =
        source->layout == QX_LAYOUT_QUINCUNX ? QX_LAYOUT_EQUIRECT : QX_LAYOUT_QUINCUNX;
    const qx_layout layout = request->has_layout ? request->layout : usual;
    *target = qx_default_geometry(source, layout);
    if (request->fov > 0 && qx_layout_info(layout)->default_fov == 0)
        notify(request->open.file.notices,
               "--fov has no effect on %s; a flat view is --to rectilinear",
               qx_layout_info(layout)->name);
    if (!apply_options(request, target, error))
        return false;
    if (for_texture)
        suit_texture(request, target);
    return check_limits(request, target, error);
}

placement turned_placement(const placement *source, qx_rotation turn) {
    double yaw, pitch, roll;
    qx_rotation_to_angles(turn, &yaw, &pitch, &roll);
    placement place = {.stored = QX_NO_ROTATION,
                       .has_heading = source->has_heading,
                       .heading = fmod(source->heading + yaw + 720, 360),
                       .view = source->view};
    initial_view *view = &place.view;
    if (view->has_direction)
        qx_rotation_to_angles(
            qx_rotation_multiply(qx_rotation_inverse(turn),
                                 qx_rotation_from_angles(view->yaw, view->pitch, view->roll)),
            &view->yaw, &view->pitch, &view->roll);
    return place;
}
