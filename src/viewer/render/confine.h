/* Keeps the camera from straying off a photo or a partial panorama. */
#pragma once

#include "viewer/render/camera.h"

/* The camera has just moved from `before`. A lens or a photo slides back until the picture fills
 * as much of the window as it can, and a globe until the picture is at its middle. Any other mode
 * is meant to show the gaps, and goes back only if it has lost sight of the picture. */
void camera_confine(camera *cam, camera_pose before);
