/* The value of the HDR texel under the pointer, in linear sRGB and before any exposure. */
#include <math.h>

#include "viewer/ui/panels.h"

/* In texels. Returns false if the pixel shows none. */
static bool find_texel(const camera *cam, const qx_geometry *held, point2 pixel, point2 *at) {
    if (cam->mode == MODE_PHOTO) {
        const point2 share = camera_photo_point(cam, pixel);
        *at = (point2){share.x * held->width, share.y * held->height};
    } else {
        double dir[3];
        qx_points points = {0};
        if (!camera_direction(cam, pixel, dir))
            return false;
        qx_rotate(cam->subject.to_picture, dir, dir);
        for (int axis = 0; axis < 3; axis++)
            points.dir[axis][0] = (float)dir[axis];
        qx_layout_info(held->layout)->from_dir(held, &points, 1);
        *at = (point2){points.x[0], points.y[0]};
    }
    return at->x >= 0 && at->x <= held->width && at->y >= 0 && at->y <= held->height;
}

void measure_light(app *a) {
    interface *ui = &a->ui;
    const surface *shown = app_picture(a);
    point2 at;
    float value[4];
    *ui->light = 0;
    if (!shown || !shown->facts.is_float || a->stage.player || !ui->input.has_pointer ||
        !find_texel(&a->controls.view.camera, &shown->geometry, (point2){ui->input.x, ui->input.y},
                    &at))
        return;
    atlas_read_texel(&a->stage.shown, (int)at.x, (int)at.y, value);
    if (value[3] <= 0)
        return;
    /* Half floats have three good digits, and a sun reads better without an exponent. */
    size_t used = 0;
    for (int c = 0; c < 3; c++) {
        const double light = value[c] / value[3];
        used +=
            (size_t)snprintf(ui->light + used, sizeof ui->light - used,
                             fabs(light) >= 999.5 && fabs(light) < 1e7 ? "%s%c %.0f" : "%s%c %.3g",
                             c ? "  " : "", "RGB"[c], light);
    }
}
