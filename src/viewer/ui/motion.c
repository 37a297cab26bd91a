#include "viewer/ui/motion.h"

#include <math.h>

#include "viewer/render/confine.h"

static const double fling_window = 0.1; /* the end of a drag that sets the glide's speed */
static const double glide_decay = 0.3, glide_length = 1.8;
static const double zoom_decay = 0.06, zoom_per_notch = 1.2;
static const double key_widths_per_second = 0.8, shortest_tap = 0.08;
static const double auto_rotate_speed = 6; /* degrees a second */

/* Each of these integrates its speed exactly, so the frame rate does not change the path. */

static void advance_glide(motion *m, camera *cam, double elapsed) {
    const double time = fmin(elapsed, m->glide_left), kept = exp(-time / glide_decay);
    camera_apply(cam, m->glide, glide_decay * (1 - kept));
    for (int i = 0; i < 3; i++)
        m->glide.by[i] *= kept;
    m->glide_left -= time;
}

static void advance_zoom(motion *m, camera *cam, double elapsed) {
    double left = m->zoom_left * exp(-elapsed / zoom_decay);
    if (fabs(left) < 1e-3)
        left = 0;
    camera_zoom(cam, exp(m->zoom_left - left), m->zoom_anchor);
    m->zoom_left = left;
}

static void advance_keys(motion *m, camera *cam, double elapsed) {
    double pixels[TURN_COUNT];
    for (int key = 0; key < TURN_COUNT; key++) {
        const double time = m->held[key] ? elapsed : fmin(elapsed, m->owed[key]);
        m->owed[key] = fmax(m->owed[key] - elapsed, 0);
        pixels[key] = time * key_widths_per_second * cam->width;
    }
    const point2 step = {pixels[TURN_RIGHT] - pixels[TURN_LEFT],
                         pixels[TURN_DOWN] - pixels[TURN_UP]};
    if (step.x != 0 || step.y != 0)
        camera_apply(cam, camera_step(cam, step), 1);
}

bool motion_advance(motion *m, camera *cam, double now) {
    const double elapsed = now - m->now;
    m->now = now;
    if (!motion_is_active(m))
        return false;
    if (m->glide_left > 0)
        advance_glide(m, cam, elapsed);
    if (m->zoom_left != 0)
        advance_zoom(m, cam, elapsed);
    advance_keys(m, cam, elapsed);
    if (m->auto_rotate && !m->dragging) {
        const double fov = camera_fov(cam);
        const double speed = auto_rotate_speed * (fov > 0 ? fmin(fov / 90, 1) : 1);
        camera_pose *pose = camera_pose_of(cam);
        const double turn = (m->rotates_back ? -speed : speed) * elapsed;
        pose->yaw = remainder(pose->yaw + turn, 360);
        /* The end of a partial panorama turns it round. */
        const camera_pose wanted = *pose;
        camera_confine(cam, wanted);
        if (remainder(pose->yaw - wanted.yaw, 360) * turn < 0)
            m->rotates_back = !m->rotates_back;
    }
    return true;
}

bool motion_is_active(const motion *m) {
    for (int key = 0; key < TURN_COUNT; key++)
        if (m->held[key] || m->owed[key] > 0)
            return true;
    return m->glide_left > 0 || m->zoom_left != 0 || (m->auto_rotate && !m->dragging);
}

void motion_press(motion *m) {
    motion_stop(m);
    m->dragging = true;
    m->last_drag_time = m->now;
}

void motion_point(motion *m, camera *cam, point2 pixel) {
    if (m->dragging && (pixel.x != m->pointer.x || pixel.y != m->pointer.y)) {
        const camera_move move = camera_drag(cam, m->pointer, pixel);
        camera_apply(cam, move, 1);
        m->history[m->samples++ % DRAG_HISTORY] =
            (struct drag_sample){move, m->last_drag_time, m->now};
        m->last_drag_time = m->now;
        m->zoom_anchor = pixel;
    }
    m->pointer = pixel;
}

/* The glide starts at the mean speed of the drag's last moments, so a pointer that was stopped
 * before its release leaves the view still. */
void motion_release(motion *m) {
    if (!m->dragging)
        return;
    m->dragging = false;
    m->glide = (camera_move){{0}};
    const double since = m->now - fling_window;
    for (unsigned i = 0; i < m->samples && i < DRAG_HISTORY; i++) {
        const struct drag_sample *sample = &m->history[i];
        if (sample->end <= since)
            continue;
        const double share =
            sample->start >= since ? 1 : (sample->end - since) / (sample->end - sample->start);
        for (int axis = 0; axis < 3; axis++)
            m->glide.by[axis] += sample->move.by[axis] * share / fling_window;
        m->glide_left = glide_length;
    }
}

void motion_zoom(motion *m, double notches, point2 anchor) {
    m->zoom_left += notches * log(zoom_per_notch);
    m->zoom_anchor = anchor;
}

void motion_hold(motion *m, turn_key key, bool down) {
    if (down && !m->held[key]) {
        m->owed[key] += shortest_tap;
        m->glide_left = 0;
    }
    m->held[key] = down;
}

void motion_stop(motion *m) {
    m->glide_left = m->zoom_left = 0;
    m->samples = 0;
    for (int key = 0; key < TURN_COUNT; key++)
        m->owed[key] = 0;
}
