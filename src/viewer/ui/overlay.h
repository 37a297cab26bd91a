/* Panels of text over the picture. It needs a current OpenGL context. */
#pragma once

#include <glad/gl.h>

#include "support/error.h"

typedef enum panel_place {
    PANEL_TOP_LEFT,
    PANEL_BOTTOM,
    PANEL_CENTRE,
    PANEL_COUNT
} panel_place;

enum {
    CAPTION_SIZE = 2048
};

/* An empty text leaves its panel out. */
typedef struct captions {
    char text[PANEL_COUNT][CAPTION_SIZE];
} captions;

typedef struct overlay_frame {
    int width, height;
    float scale; /* 2 on a screen of twice the usual density */
} overlay_frame;

/* A zeroed overlay is ready. It keeps each panel until its text or the frame changes. */
typedef struct overlay {
    GLuint program;
    overlay_frame frame;
    captions drawn;
    struct panel {
        GLuint texture;
        int width, height;
    } panels[PANEL_COUNT];
} overlay;

bool overlay_draw(overlay *o, const captions *texts, overlay_frame frame, app_error *error);
void overlay_destroy(overlay *o);
