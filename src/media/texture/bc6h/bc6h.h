/* BC6H, as the Khronos Data Format Specification's chapter on BPTC gives it: 4 x 4 RGB half floats
 * in 16 bytes. A block has one or two subsets of texels. Each has a line between two endpoints, and
 * each texel an index along its line. Lines are straight in a half's bits, which are nearly its
 * logarithm. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

void bc6h_decode(const uint8_t bytes[16], bool is_signed, float texels[16][3]);

/* For the unsigned form. Texels are from 0 to 65504. Those far above `typical` are kept the more
 * exactly, since they hold more of the light. */
void bc6h_encode(const float texels[16][3], float typical, uint8_t bytes[16]);
