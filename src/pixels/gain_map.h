/* A gain map turns an ordinary picture into an HDR one. With m its value from 0 to 1, in each
 * channel (Ultra HDR 1.1 and ISO 21496-1):
 *
 *     light = (base + base_offset) * 2 ^ mix(low, high, m ^ (1 / gamma)) - offset */
#pragma once

#include "pixels/frame.h"

typedef struct gain_rule {
    float low[3], high[3], gamma[3], base_offset[3], offset[3];
    float headroom[2];  /* in stops: of the screens that get none of the gain, and all of it */
    float primaries[8]; /* that the gain is applied in; all zero for the picture's own */
} gain_rule;

bool gain_rule_is_sound(const gain_rule *rule);

/* The map's value, from 0 to 1, that comes nearest to no gain. */
float gain_rule_neutral(const gain_rule *rule, int channel);

/* Stretches an 8-bit map over `to`, which has its channels. */
void gain_map_stretch(const qx_image *map, const qx_image *to, int threads);

/* Applies all of the gain to a linear picture with these primaries. The map is of any size. */
void gain_map_apply(const gain_rule *rule, const qx_image *map, const qx_image *light,
                    const float primaries[8], int threads);
