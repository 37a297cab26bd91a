/* Many flat views from one read, and the names of their files. */
#pragma once

#include "support/error.h"

enum {
    MAX_VIEWS = 1000,
    MAX_VIDEO_VIEWS = 64 /* each has an encoder of its own */
};

/* Degrees, as a camera's. */
typedef struct view_angles {
    double yaw, pitch, roll;
} view_angles;

/* Whether a file's name has a place for a view's number: %d, or %03d and the like. */
bool is_view_pattern(const char *path);

/* These return memory to free, or null if there is none. The last such place is the one used. */
char *view_path(const char *pattern, int index);

/* The file that lists the views: room_%d.jpg has room.json, and %d.jpg has views.json. */
char *view_list_path(const char *pattern);
