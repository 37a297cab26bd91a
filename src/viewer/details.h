/* The words that the window shows about a file and the view of it. */
#pragma once

#include "viewer/controls.h"
#include "viewer/playlist.h"
#include "viewer/video.h"

/* The current file's name, with its place in the list if there are others. It is safe to show:
 * control characters become '?'. */
void describe_file(const playlist *list, char *text, size_t size);

/* The lines of the details panel. `playing` is null for a still. */
void describe_scene(const playlist *list, const scene_facts *facts, const view_settings *view,
                    const video_status *playing, char *text, size_t size);
