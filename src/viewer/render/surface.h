/* A panorama on the GPU, as the renderer needs it: a still's atlas, or a video's frame. */
#pragma once

#include <glad/gl.h>

#include "viewer/scene/scene.h"

typedef struct surface {
    scene_facts facts;
    GLuint texture;       /* 0 for none */
    qx_geometry geometry; /* of the texture's finest level, which is as scene.h says */
    int level_count;
    int page_side; /* 0 for a video's frame, which is a plain 2D texture */
    float first_page[MAX_LEVELS];
} surface;
