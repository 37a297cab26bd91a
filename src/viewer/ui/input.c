/* GLFW's events, in the app's terms. */
#include <math.h>

#include "viewer/commands.h"
#include "viewer/ui/window.h"

static const double double_click_seconds = 0.35, double_click_pixels = 4;

/* Every event begins here, so that it acts on the camera as it is at that moment. */
static window *window_now(GLFWwindow *handle) {
    window *w = glfwGetWindowUserPointer(handle);
    app_set_time(&w->app, glfwGetTime());
    return w;
}

static void type_key(window *w, int key) {
    const action_id id = action_for_key(key);
    if (id && (!w->repeating || actions[id].repeats))
        command_run(&w->app, id);
}

static int special_key(int key) {
    static const int keys[][2] = {
        {GLFW_KEY_LEFT, KEY_LEFT},       {GLFW_KEY_RIGHT, KEY_RIGHT},
        {GLFW_KEY_UP, KEY_UP},           {GLFW_KEY_DOWN, KEY_DOWN},
        {GLFW_KEY_HOME, KEY_HOME},       {GLFW_KEY_ESCAPE, KEY_ESCAPE},
        {GLFW_KEY_PAGE_UP, KEY_PAGE_UP}, {GLFW_KEY_PAGE_DOWN, KEY_PAGE_DOWN},
        {GLFW_KEY_F1, KEY_F1},           {GLFW_KEY_F5, KEY_F5},
        {GLFW_KEY_F11, KEY_F11},
    };
    for (size_t i = 0; i < sizeof keys / sizeof *keys; i++)
        if (keys[i][0] == key)
            return keys[i][1];
    return 0;
}

/* The Latin letter on a key: the user's own layout's, or where that has another alphabet, the one
 * at the same place on a US keyboard. 0 if it has none. */
static int letter_on(int key, int scancode) {
    const char *name = key == GLFW_KEY_UNKNOWN ? NULL : glfwGetKeyName(key, scancode);
    if (name && (unsigned char)*name < 0x80)
        return *name >= 'a' && *name <= 'z' ? *name : 0;
    return key >= GLFW_KEY_A && key <= GLFW_KEY_Z ? 'a' + key - GLFW_KEY_A : 0;
}

/* Letters come from here, where Caps Lock is not Shift. */
static void on_key(GLFWwindow *handle, int key, int scancode, int event, int modifiers) {
    window *w = window_now(handle);
    const int letter = letter_on(key, scancode), code = letter ? letter : special_key(key);
    const bool plain = !(modifiers & (GLFW_MOD_CONTROL | GLFW_MOD_ALT | GLFW_MOD_SUPER));
    w->repeating = event == GLFW_REPEAT;
    controls_hold(&w->app.controls, code, event != GLFW_RELEASE && plain);
    if (event == GLFW_PRESS && key < GLFW_KEY_LEFT_SHIFT)
        interface_rest(&w->app);
    if (code && event != GLFW_RELEASE && (plain || code == 'q' || code == 'o'))
        type_key(w, letter && (modifiers & GLFW_MOD_SHIFT) ? letter - 'a' + 'A' : code);
}

/* Signs come from here, since every layout has them on different keys. */
static void on_character(GLFWwindow *handle, unsigned character) {
    const unsigned lower = character | 0x20;
    if (character < 0x80 && (lower < 'a' || lower > 'z'))
        type_key(window_now(handle), (int)character);
}

/* On some systems a window's coordinates are not its pixels. */
static void on_pointer(GLFWwindow *handle, double x, double y) {
    window *w = window_now(handle);
    controls *c = &w->app.controls;
    const double ratio = (double)c->view.camera.width / fmax(w->width, 1);
    motion_point(&c->motion, &c->view.camera, (point2){(x + 0.5) * ratio, (y + 0.5) * ratio});
    /* A drag is no half of a double click. */
    if (hypot(c->motion.pointer.x - w->click_place.x, c->motion.pointer.y - w->click_place.y) >=
        double_click_pixels * w->app.scale)
        w->click_time = -INFINITY;
    interface_point(&w->app, c->motion.pointer);
    if (c->motion.dragging)
        app_note_motion(&w->app);
}

static void on_crossing(GLFWwindow *handle, int has_entered) {
    if (!has_entered)
        interface_rest(&window_now(handle)->app);
}

static void press_on_picture(window *w) {
    app *a = &w->app;
    motion *m = &a->controls.motion;
    if (m->now - w->click_time < double_click_seconds) {
        w->click_time = -INFINITY;
        command_run(a, ACTION_FULLSCREEN);
    } else {
        w->click_time = m->now;
        w->click_place = m->pointer;
        motion_press(m);
    }
}

/* A menu or a dialog opens when the button comes up, so that it gets no half of a click. */
static void on_button(GLFWwindow *handle, int button, int event, int modifiers) {
    (void)modifiers;
    window *w = window_now(handle);
    app *a = &w->app;
    const bool down = event == GLFW_PRESS, is_right = button == GLFW_MOUSE_BUTTON_RIGHT;
    if (down && (button == GLFW_MOUSE_BUTTON_4 || button == GLFW_MOUSE_BUTTON_5))
        command_run(a, button == GLFW_MOUSE_BUTTON_4 ? ACTION_PREVIOUS : ACTION_NEXT);
    if (button != GLFW_MOUSE_BUTTON_LEFT && !is_right)
        return;
    const bool is_taken = interface_press(a, is_right, down);
    if (down)
        w->pressed_picture = !is_taken && !a->dialog.is_open;
    if (is_right && !down && !a->controls.motion.dragging)
        command_run(a, ACTION_MENU);
    else if (!is_right && !down && w->pressed_picture && !a->stage.path)
        command_run(a, ACTION_OPEN);
    else if (!is_right && down && w->pressed_picture && a->stage.path)
        press_on_picture(w);
    if (!is_right && !down)
        motion_release(&a->controls.motion);
}

static void on_wheel(GLFWwindow *handle, double sideways, double notches) {
    (void)sideways;
    app *a = &window_now(handle)->app;
    if (!interface_wheel(a, notches) && !a->dialog.is_open)
        motion_zoom(&a->controls.motion, notches, a->controls.motion.pointer);
}

static void on_drop(GLFWwindow *handle, int count, const char **paths) {
    app *a = &window_now(handle)->app;
    dialog_close(a);
    if (count > 0)
        browsing_open(a, paths, count);
}

static void on_resize(GLFWwindow *handle, int width, int height) {
    window *w = window_now(handle);
    if (width < 1 || height < 1)
        return;
    w->app.controls.view.camera.width = width;
    w->app.controls.view.camera.height = height;
    glfwGetWindowSize(handle, &w->width, NULL);
    if (w->app.controls.view.camera.mode == MODE_PHOTO)
        camera_apply(&w->app.controls.view.camera, (camera_move){{0}}, 0);
    app_note_motion(&w->app);
}

static void on_scale(GLFWwindow *handle, float x, float y) {
    window *w = window_now(handle);
    w->app.scale = fminf(fmaxf(fmaxf(x, y), 0.5f), 8);
    w->app.dirty = true;
}

static void on_refresh(GLFWwindow *handle) {
    window_now(handle)->app.dirty = true;
}

void window_listen(window *w) {
    GLFWwindow *handle = w->handle;
    w->click_time = -INFINITY;
    glfwSetWindowUserPointer(handle, w);
    glfwSetKeyCallback(handle, on_key);
    glfwSetCharCallback(handle, on_character);
    glfwSetCursorPosCallback(handle, on_pointer);
    glfwSetCursorEnterCallback(handle, on_crossing);
    glfwSetMouseButtonCallback(handle, on_button);
    glfwSetScrollCallback(handle, on_wheel);
    glfwSetDropCallback(handle, on_drop);
    glfwSetFramebufferSizeCallback(handle, on_resize);
    glfwSetWindowContentScaleCallback(handle, on_scale);
    glfwSetWindowRefreshCallback(handle, on_refresh);

    int width, height;
    float scale_x, scale_y;
    double x, y;
    glfwGetFramebufferSize(handle, &width, &height);
    on_resize(handle, width, height);
    glfwGetWindowContentScale(handle, &scale_x, &scale_y);
    on_scale(handle, scale_x, scale_y);
    glfwGetCursorPos(handle, &x, &y);
    on_pointer(handle, x, y);
}
