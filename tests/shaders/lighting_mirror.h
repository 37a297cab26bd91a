/* quincunx_lighting.glsl again, in C and in double precision. */
#pragma once

#include "shaders/pyramid.h"

/* What the probe should answer to one of the lighting calls. The chain's side is a power of two. */
void mirror_answer(const pyramid *chain, const query *asked, float answer[4]);
