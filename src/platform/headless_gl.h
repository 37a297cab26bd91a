/* An OpenGL 3.3 core context with no window or display, through EGL. */
#pragma once

#include "support/error.h"

typedef struct headless_gl {
    void *display, *context;
    char renderer[128];
    bool is_software;
} headless_gl;

/* Opens the system's driver, makes a context current on this thread, and loads glad's functions.
 * There is no default framebuffer. */
bool headless_gl_open(headless_gl *gl, app_error *error);
/* The same on one device: `wanted` is its number, from 0, or a part of its renderer's name. Null is
 * the first real GPU, or else the first that answers. An error lists the devices. */
bool headless_gl_open_device(headless_gl *gl, const char *wanted, app_error *error);
void headless_gl_close(headless_gl *gl);
