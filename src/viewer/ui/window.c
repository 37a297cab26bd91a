#include "viewer/ui/window.h"

#include <math.h>
#include <string.h>

#include "viewer/ui/icon.h"

/* Where the driver does not wait for the screen, this keeps a moving view from using a whole core
 * for frames that nobody sees. */
static const double shortest_frame = 1.0 / 250;

static const char *last_glfw_error(void) {
    const char *description = NULL;
    glfwGetError(&description);
    return description ? description : "no reason given";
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

void window_set_fullscreen(window *w, bool fullscreen) {
    qx_rect *was = &w->windowed;
    if (fullscreen == (glfwGetWindowMonitor(w->handle) != NULL))
        return;
    if (!fullscreen) {
        glfwSetWindowMonitor(w->handle, NULL, was->x, was->y, was->width, was->height, 0);
        return;
    }
    glfwGetWindowPos(w->handle, &was->x, &was->y);
    glfwGetWindowSize(w->handle, &was->width, &was->height);
    GLFWmonitor *monitor = monitor_under(*was);
    const GLFWvidmode *mode = monitor ? glfwGetVideoMode(monitor) : NULL;
    if (mode)
        glfwSetWindowMonitor(w->handle, monitor, 0, 0, mode->width, mode->height,
                             mode->refreshRate);
}

static void set_hints(const viewer_options *options) {
    glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 3);
    glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 3);
    glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
    glfwWindowHint(GLFW_OPENGL_FORWARD_COMPAT, GLFW_TRUE);
    glfwWindowHint(GLFW_DEPTH_BITS, 0);
    glfwWindowHint(GLFW_STENCIL_BITS, 0);
    glfwWindowHint(GLFW_AUTO_ICONIFY, GLFW_FALSE);
    glfwWindowHint(GLFW_SCALE_TO_MONITOR, options->width == 0);
    /* These tie the window to its .desktop entry. */
    glfwWindowHintString(GLFW_X11_CLASS_NAME, "quincunx");
    glfwWindowHintString(GLFW_X11_INSTANCE_NAME, "quincunx");
}

static bool open_window(window *w, app_error *error) {
    const camera *cam = &w->app.controls.view.camera;
    set_hints(w->app.options);
    app_title(&w->app, w->title, sizeof w->title);
    w->handle = glfwCreateWindow(cam->width, cam->height, w->title, NULL, NULL);
    if (w->handle)
        glfwMakeContextCurrent(w->handle);
    if (!w->handle || !gladLoadGL(glfwGetProcAddress))
        return fail(error, ERROR_GPU,
                    "the window needs OpenGL 3.3 (%s); install a driver (on Debian: apt install "
                    "libgl1 libglx-mesa0 libgl1-mesa-dri)",
                    last_glfw_error());
    glfwSwapInterval(1);
    uint8_t icon[ICON_SIDE * ICON_SIDE * 4];
    icon_draw(icon);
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
    while (!glfwWindowShouldClose(w->handle)) {
        app_set_time(a, glfwGetTime());
        app_update(a);
        update_title(w);
        const bool hidden = glfwGetWindowAttrib(w->handle, GLFW_ICONIFIED);
        if (a->dirty && !hidden) {
            if (!app_draw(a, error))
                return false;
            glfwSwapBuffers(w->handle);
        }
        const double patience = hidden ? INFINITY : fmax(app_patience(a), shortest_frame);
        wait_for_events(stage_is_busy(&a->stage) ? 0 : a->now + patience - glfwGetTime());
    }
    return true;
}

static bool run_window(window *w, app_error *error) {
    bool well = open_window(w, error);
    if (well) {
        app_attach(&w->app, glfwPostEmptyEvent, glfwGetProcAddress);
        window_listen(w);
        well = run_loop(w, error);
        app_detach(&w->app);
    }
    glfwDestroyWindow(w->handle);
    return well;
}

bool viewer_run(const viewer_options *options, app_error *error) {
    if (!glfwInit())
        return fail(error, ERROR_GPU,
                    "cannot open a window (%s); without a display, save a view with --screenshot "
                    "OUT.png",
                    last_glfw_error());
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
