/* An OpenGL 3.3 core context with no window or display, through EGL. */
#pragma once

#include "support/error.h"

typedef struct headless_gl {
    void *display, *context;
} headless_gl;

/* Opens the system's driver, makes a context current on this thread, and loads glad's functions.
 * There is no default framebuffer. */
bool headless_gl_open(headless_gl *gl, app_error *error);
void headless_gl_close(headless_gl *gl);
