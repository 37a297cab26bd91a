/* The words that the window shows about a file and the view of it. */
#pragma once

#include "viewer/scene/playlist.h"
#include "viewer/ui/controls.h"
#include "viewer/video/player.h"

/* The current file's name, with its place in the list if there are others. It is safe to show:
 * control characters become '?'. */
void describe_file(const playlist *list, char *text, size_t size);

const char *curve_name(tonemap_curve curve);

/* As in "1:05 of 3:20". */
void describe_time(const player_status *playing, char *text, size_t size);

/* The lines of the details panel, with a tab between a name and its value. `playing` is null for a
 * still. */
void describe_scene(const playlist *list, const scene_facts *facts, const view_settings *view,
                    const player_status *playing, char *text, size_t size);
