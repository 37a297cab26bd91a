#include "viewer/ui/window.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "platform/heap.h"
#include "viewer/ui/icon.h"

#define HAS_GLFW_3_4 (GLFW_VERSION_MAJOR > 3 || GLFW_VERSION_MINOR >= 4)

static const char *last_glfw_error(void) {
    const char *description = NULL;
    glfwGetError(&description);
    return description ? description : "no reason given";
}

static bool runs_on_wayland(void) {
#if HAS_GLFW_3_4
    return glfwGetPlatform() == GLFW_PLATFORM_WAYLAND;
#else
    return strstr(glfwGetVersionString(), "Wayland") != NULL;
#endif
}

/* Wayland does not tell a window where it is, nor GLFW which monitor it has entered. What shows is
 * that monitor's scale, and of those that have it, the primary one is the likeliest. */
static GLFWmonitor *monitor_with_scale(float scale) {
    int count = 0;
    GLFWmonitor **monitors = glfwGetMonitors(&count);
    for (int i = 0; i < count; i++) {
        float own = 1;
        glfwGetMonitorContentScale(monitors[i], &own, NULL);
        if (ceilf(own) == ceilf(scale))
            return monitors[i];
    }
    return glfwGetPrimaryMonitor();
}

/* The monitor that holds the window's centre. */
static GLFWmonitor *monitor_under(qx_rect area) {
    const int x = area.x + area.width / 2, y = area.y + area.height / 2;
    int count = 0;
    GLFWmonitor **monitors = glfwGetMonitors(&count);
    for (int i = 0; i < count; i++) {
        const GLFWvidmode *mode = glfwGetVideoMode(monitors[i]);
        int left, top;
        glfwGetMonitorPos(monitors[i], &left, &top);
        if (mode && x >= left && x < left + mode->width && y >= top && y < top + mode->height)
            return monitors[i];
    }
    return glfwGetPrimaryMonitor();
}

static void follow_fullscreen(window *w) {
    const bool fullscreen = w->app.fullscreen;
    qx_rect *was = &w->windowed;
    if (fullscreen == (glfwGetWindowMonitor(w->handle) != NULL))
        return;
    if (!fullscreen) {
        glfwSetWindowMonitor(w->handle, NULL, was->x, was->y, was->width, was->height, 0);
        return;
    }
    if (!w->is_wayland)
        glfwGetWindowPos(w->handle, &was->x, &was->y);
    glfwGetWindowSize(w->handle, &was->width, &was->height);
    GLFWmonitor *monitor = w->is_wayland ? monitor_with_scale(w->app.scale) : monitor_under(*was);
    const GLFWvidmode *mode = monitor ? glfwGetVideoMode(monitor) : NULL;
    if (mode)
        glfwSetWindowMonitor(w->handle, monitor, 0, 0, mode->width, mode->height,
                             mode->refreshRate);
    else
        w->app.fullscreen = false;
}

static void follow_pointer(window *w) {
    const app *a = &w->app;
    const bool hides = a->fullscreen && a->ui.faded == 1 && !a->controls.motion.dragging;
    if (hides != w->hides_pointer)
        glfwSetInputMode(w->handle, GLFW_CURSOR, hides ? GLFW_CURSOR_HIDDEN : GLFW_CURSOR_NORMAL);
    w->hides_pointer = hides;
}

/* On Wayland a window's size is in points, and its scale is known only once it is on a screen. */
static void follow_scale(window *w) {
    const camera *cam = &w->app.controls.view.camera;
    const qx_rect wanted = w->unscaled;
    if (wanted.width == 0 || (w->width == wanted.width && cam->width == wanted.width))
        return;
    w->unscaled.width = 0;
    if (w->width == wanted.width) {
        const double ratio = (double)cam->width / w->width;
        glfwSetWindowSize(w->handle, (int)fmax(round(wanted.width / ratio), 1),
                          (int)fmax(round(wanted.height / ratio), 1));
    }
}

/* A size that --size gave is not the user's choice for next time. */
static void remember_size(window *w, qx_rect first) {
    app *a = &w->app;
    const camera *cam = &a->controls.view.camera;
    const bool is_full = glfwGetWindowMonitor(w->handle);
    const bool is_given = a->options->width && abs(cam->width - first.width) <= 1 &&
                          abs(cam->height - first.height) <= 1;
    if (is_full || is_given)
        return;
    a->settings.maximized = glfwGetWindowAttrib(w->handle, GLFW_MAXIMIZED);
    if (a->settings.maximized)
        return;
    a->settings.width = (int)lroundf((float)cam->width / a->scale);
    a->settings.height = (int)lroundf((float)cam->height / a->scale);
}

static void set_hints(const app *a) {
    glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 3);
    glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 3);
    glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
    glfwWindowHint(GLFW_OPENGL_FORWARD_COMPAT, GLFW_TRUE);
    glfwWindowHint(GLFW_DEPTH_BITS, 0);
    glfwWindowHint(GLFW_STENCIL_BITS, 0);
    glfwWindowHint(GLFW_AUTO_ICONIFY, GLFW_FALSE);
    glfwWindowHint(GLFW_SCALE_TO_MONITOR, a->options->width == 0);
    glfwWindowHint(GLFW_MAXIMIZED, a->options->width == 0 && a->settings.maximized);
    /* These tie the window to its .desktop entry. */
    glfwWindowHintString(GLFW_X11_CLASS_NAME, "quincunx");
    glfwWindowHintString(GLFW_X11_INSTANCE_NAME, "quincunx");
#if HAS_GLFW_3_4
    glfwWindowHintString(GLFW_WAYLAND_APP_ID, "quincunx");
#endif
}

/* --size, in pixels; or else the last size, in points, as far as the screen has room for it. */
static qx_rect first_size(const window *w) {
    const app *a = &w->app;
    const camera *cam = &a->controls.view.camera;
    if (a->options->width)
        return (qx_rect){0, 0, cam->width, cam->height};
    qx_rect size = {0, 0, a->settings.width, a->settings.height}, room = {0};
    GLFWmonitor *monitor = glfwGetPrimaryMonitor();
    float scale = 1;
    if (monitor) {
        glfwGetMonitorWorkarea(monitor, NULL, NULL, &room.width, &room.height);
        glfwGetMonitorContentScale(monitor, &scale, NULL);
    }
    if (room.width > 0 && room.height > 0 && scale > 0) {
        size.width = (int)fmax(fmin(size.width, (float)room.width / scale), 1);
        size.height = (int)fmax(fmin(size.height, (float)room.height / scale), 1);
    }
    return size;
}

/* On Wayland, a swap that waits for the screen waits for as long as the window is hidden, and takes
 * the events with it. The compositor does not tear, so there the loop keeps the screen's pace
 * itself. Elsewhere its limit only keeps a driver that does not wait from using a whole core. */
static void set_pace(window *w) {
    int count = 0, rate = 60;
    GLFWmonitor **monitors = glfwGetMonitors(&count);
    for (int i = 0; w->is_wayland && i < count; i++) {
        const GLFWvidmode *mode = glfwGetVideoMode(monitors[i]);
        rate = mode && mode->refreshRate > rate ? mode->refreshRate : rate;
    }
    w->shortest_frame = 1.0 / (w->is_wayland ? rate : 250);
    glfwSwapInterval(w->is_wayland ? 0 : 1);
}

static bool open_window(window *w, qx_rect size, app_error *error) {
    set_hints(&w->app);
    if (w->is_wayland && w->app.options->width)
        w->unscaled = size;
    app_title(&w->app, w->title, sizeof w->title);
    w->handle = glfwCreateWindow(size.width, size.height, w->title, NULL, NULL);
    if (w->handle)
        glfwMakeContextCurrent(w->handle);
    if (!w->handle || !gladLoadGL(glfwGetProcAddress))
        return fail(error, ERROR_GPU,
                    "the window needs OpenGL 3.3 (%s); install a driver (on Debian: apt install "
                    "libgl1 libglx-mesa0 libgl1-mesa-dri)",
                    last_glfw_error());
    set_pace(w);
    uint8_t icon[ICON_SIDE * ICON_SIDE * 4];
    icon_draw(icon);
    if (!w->is_wayland)
        glfwSetWindowIcon(w->handle, 1, &(GLFWimage){ICON_SIDE, ICON_SIDE, icon});
    return true;
}

static void update_title(window *w) {
    char title[sizeof w->title];
    app_title(&w->app, title, sizeof title);
    if (strcmp(title, w->title) != 0) {
        memcpy(w->title, title, sizeof title);
        glfwSetWindowTitle(w->handle, title);
    }
}

static void wait_for_events(double seconds) {
    if (isinf(seconds))
        glfwWaitEvents();
    else if (seconds > 0)
        glfwWaitEventsTimeout(seconds);
    else
        glfwPollEvents();
}

static bool run_loop(window *w, app_error *error) {
    app *a = &w->app;
    double next_frame = 0;
    while (!glfwWindowShouldClose(w->handle) && !a->quitting) {
        follow_fullscreen(w);
        follow_scale(w);
        app_set_time(a, glfwGetTime());
        app_update(a);
        update_title(w);
        follow_pointer(w);
        const bool hidden = glfwGetWindowAttrib(w->handle, GLFW_ICONIFIED);
        if (a->dirty && !hidden && a->now >= next_frame) {
            if (!app_draw(a, error))
                return false;
            glfwSwapBuffers(w->handle);
            interface_frame_shown(a);
            next_frame = a->now + w->shortest_frame;
        }
        const double until = hidden ? INFINITY : fmax(a->now + app_patience(a), next_frame);
        wait_for_events(app_is_busy(a) ? 0 : until - glfwGetTime());
    }
    return true;
}

static bool run_window(window *w, app_error *error) {
    w->is_wayland = runs_on_wayland();
    const qx_rect size = first_size(w);
    bool well = open_window(w, size, error);
    if (well) {
        app_attach(&w->app, glfwPostEmptyEvent, glfwGetProcAddress);
        window_listen(w);
        well = run_loop(w, error);
        remember_size(w, size);
        glfwHideWindow(w->handle); /* work that is under way may take a while to end */
        app_detach(&w->app);
    }
    glfwDestroyWindow(w->handle);
    return well;
}

static bool lacks_xwayland(void) {
    const char *wayland = getenv("WAYLAND_DISPLAY");
    return wayland && *wayland && !strstr(glfwGetVersionString(), "Wayland");
}

bool viewer_run(const viewer_options *options, app_error *error) {
    heap_share_between_threads();
    if (!glfwInit())
        return fail(error, ERROR_GPU,
                    "cannot open a window (%s); %s, save a view with --screenshot OUT.png",
                    last_glfw_error(),
                    lacks_xwayland() ? "this GLFW has no Wayland, so start XWayland (on Debian: "
                                       "apt install xwayland); or else"
                                     : "without a display");
    /* The app starts first, so that the file is decoded while the window opens. */
    window w = {0};
    bool well = app_start(&w.app, options, error);
    if (well) {
        well = run_window(&w, error);
        app_stop(&w.app);
    }
    glfwTerminate();
    return well;
}
