/* Draws a view of a surface with shaders/viewer/view.frag. It needs a current OpenGL context. */
#pragma once

#include "viewer/render/surface.h"
#include "viewer/render/view.h"

typedef enum draw_quality {
    QUALITY_QUICK, /* trilinear, for a view in motion */
    QUALITY_FINE   /* bicubic where it magnifies, supersampled where it shrinks */
} draw_quality;

enum {
    SHADER_MODES = POSE_COUNT + 1,
    SHADER_SWITCHES = 9
};

/* Each combination of switches is a program of its own, built when first drawn, so that no frame
 * pays for what it does not use. A zeroed renderer is ready. */
typedef struct renderer {
    GLuint programs[SHADER_MODES][1 << SHADER_SWITCHES];
    GLuint light; /* for the spheres, baked when they are first drawn */
} renderer;

/* Call this when the surface, what it holds, or the levelling has changed. */
void renderer_forget_light(renderer *r);

/* Fills the current framebuffer with the view. */
bool renderer_draw(renderer *r, const surface *from, const view_settings *view,
                   draw_quality quality, app_error *error);

/* The view at its finest, on its way into an 8-bit RGB picture that may be larger than a texture.
 */
typedef struct capture {
    view_settings view;
    frame pic; /* the caller's to free */
    int side;  /* of a tile */
    int x, y;  /* of the next one */
} capture;

bool capture_start(capture *job, const view_settings *view, int tile_side, app_error *error);

static inline bool capture_is_complete(const capture *job) {
    return job->y >= job->view.camera.height;
}

/* Draws one more tile. The surface must be the same for all. */
bool renderer_capture_tile(renderer *r, const surface *from, capture *job, app_error *error);

void renderer_destroy(renderer *r);
