/* Levelling the horizon and setting the front by hand. */
#include <math.h>

#include "viewer/ui/panels.h"

/* The slider goes as the square of its travel, so that small angles get most of it. */
static bool angle_row(const app *a, const char *label, double *angle, double reach) {
    char text[32];
    snprintf(text, sizeof text, "%.1f°", round(10 * *angle) / 10 + 0.0);
    double share = 0.5 + copysign(sqrt(fabs(*angle) / reach), *angle) / 2;
    int step = 0;
    if (!sheet_slider(a, label, text, &share, &step))
        return false;
    const double travel = 2 * share - 1;
    const double wanted = step ? *angle + 0.1 * step : travel * fabs(travel) * reach;
    *angle = fmin(fmax(round(10 * wanted) / 10, -reach), reach);
    return true;
}

/* The picture stays still, and the graticule's front comes to the middle of the window. */
static void put_front_here(app *a) {
    view_settings *view = &a->controls.view;
    camera *cam = &view->camera;
    camera_pose *pose = camera_pose_of(cam);
    double dir[3], lon = pose->yaw, lat;
    if (camera_fov(cam) == 0) {
        camera_direction(cam, camera_middle(cam), dir);
        qx_dir_to_lon_lat(dir, &lon, &lat);
    }
    qx_rotation_to_angles(qx_rotation_multiply(levelled(QX_NO_ROTATION, view->level),
                                               qx_rotation_from_angles(lon, 0, 0)),
                          &view->level.yaw, &view->level.pitch, &view->level.roll);
    motion_stop(&a->controls.motion);
    pose->yaw = 0;
    if (cam->mode == MODE_EQUIRECT)
        pose->centre.x = 0;
}

void level_sheet(app *a) {
    const toolkit *kit = a->ui.kit;
    levelling *level = &a->controls.view.level;
    if (!app_picture(a) || !command_is_possible(a, ACTION_LEVEL)) {
        sheet_remark(a, "There is no panorama to level.");
        return;
    }
    bool changed = angle_row(a, "Roll", &level->roll, 180);
    changed |= angle_row(a, "Tilt", &level->pitch, 90);
    changed |= angle_row(a, "Front", &level->yaw, 180);
    sheet_remark(a, "Bring the horizon onto the amber line.");
    if (kit->button("Front is here", NULL, NULL, 0)) {
        put_front_here(a);
        changed = true;
    }
    kit->beside(WIDGET_GAP);
    if (kit->button("Undo", NULL, NULL, 0)) {
        *level = (levelling){0};
        changed = true;
    }
    kit->beside(WIDGET_GAP);
    if (kit->button("Save a copy…", NULL, NULL, LOOK_ON))
        dialog_save(a, SAVE_LEVELLED);
    if (changed)
        app_note_level(a);
}
