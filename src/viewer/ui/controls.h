/* The view, and the actions that change nothing else. Nothing here needs a window. */
#pragma once

#include "viewer/render/view.h"
#include "viewer/ui/actions.h"
#include "viewer/ui/motion.h"

typedef struct controls {
    view_settings view;
    view_settings home; /* what a reset brings back */
    view_mode mode;     /* the user's, which the camera has unless it shows a flat photo */
    motion motion;
} controls;

/* Returns false for an action that is not the controls' own. */
bool controls_act(controls *c, action_id id);

/* A key went down or up. Only those that turn the view matter here; letters are lower case. */
void controls_hold(controls *c, int key, bool down);
