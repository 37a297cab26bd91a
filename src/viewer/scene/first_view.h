/* How a panorama is first shown. */
#pragma once

#include "viewer/render/view.h"
#include "viewer/scene/scene.h"
#include "viewer/viewer.h"

/* The settings that the options ask for, and where they are silent, the file. The size is the
 * options' own, or `default_width` at 16:9. The automatic exposure is left to the window. */
view_settings first_view(const viewer_options *options, const scene_facts *facts,
                         int default_width);
