/* The GLFW window round the app. window.c has its life and its loop, and input.c its events. */
#pragma once

#include "viewer/app.h"

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>

typedef struct window {
    app app;
    GLFWwindow *handle;
    int width;        /* in its own coordinates, which need not be pixels */
    qx_rect windowed; /* where it was before full screen */
    bool is_wayland;
    double shortest_frame;
    qx_rect unscaled; /* the size in pixels that is still to be given at the screen's scale */
    bool hides_pointer;
    char title[600];
    double click_time;
    point2 click_place;
    bool pressed_picture; /* the latest press was on no control */
    bool repeating;       /* the latest key event was a repeat */
} window;

void window_listen(window *w);
