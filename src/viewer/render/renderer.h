/* Draws a view of a surface with shaders/viewer/view.frag. It needs a current OpenGL context. */
#pragma once

#include "viewer/render/surface.h"
#include "viewer/ui/controls.h"

typedef enum draw_quality {
    QUALITY_QUICK, /* trilinear, for a view in motion */
    QUALITY_FINE   /* bicubic where it magnifies, supersampled where it shrinks */
} draw_quality;

enum {
    SHADER_MODES = MODE_COUNT + 1,
    SHADER_SWITCHES = 7
};

/* Each combination of switches is a program of its own, built when first drawn, so that no frame
 * pays for what it does not use. A zeroed renderer is ready. */
typedef struct renderer {
    GLuint programs[SHADER_MODES][1 << SHADER_SWITCHES];
    GLuint light; /* for the spheres, baked when they are first drawn */
} renderer;

/* Call this when the surface, or what it holds, has changed. */
void renderer_forget_light(renderer *r);

/* Fills the current framebuffer with the view. */
bool renderer_draw(renderer *r, const surface *from, const view_settings *view,
                   draw_quality quality, app_error *error);

/* Draws the view at its finest into a new 8-bit RGB picture, which may be larger than a texture.
 * On failure there is nothing to free. */
bool renderer_capture(renderer *r, const surface *from, const view_settings *view,
                      int texture_limit, frame *out, app_error *error);

void renderer_destroy(renderer *r);
