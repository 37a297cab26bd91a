/* Taking the sun out of a sky, as a directional light.
 *
 * The sun is the brightest spot, if the sky has become much dimmer and level on all sides within 12
 * degrees of it, and if it gives 2% of all the light. Within that circle, whatever exceeds the ring
 * of sky just outside goes to the light. So the two always add up to the sky as it was. */
#pragma once

#include "lighting/sky.h"

/* Fills the `sun_` members. Where there is no sun, it changes nothing. */
qx_status qx_extract_sun(const qx_sky *sky, qx_lighting *lighting);
