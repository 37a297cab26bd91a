#include "media/texture/bc6h/bc6h.h"

#include <stdlib.h>

#include "media/texture/bc6h/block.h"
#include "pixels/half.h"

void bc6h_decode(const uint8_t bytes[16], bool is_signed, float texels[16][3]) {
    bc6h_block block;
    if (!bc6h_unpack(bytes, &block)) {
        memset(texels, 0, sizeof(float[16][3]));
        return;
    }
    const bc6h_mode *mode = block.mode;
    int ends[4][3];
    for (int i = 0; i < 12; i++)
        ends[i / 3][i % 3] = bc6h_widen(block.endpoints[i / 3][i % 3], mode->bits, is_signed);
    const unsigned second = bc6h_second_subset(mode->subsets, block.partition);
    for (int i = 0; i < 16; i++) {
        const int first = second >> i & 1 ? 2 : 0;
        const int weight = bc6h_weight(mode->subsets, block.indices[i]);
        for (int c = 0; c < 3; c++) {
            const int wide = bc6h_between(ends[first][c], ends[first + 1][c], weight);
            const float size = half_to_float((uint16_t)(abs(wide) * 31 >> (is_signed ? 5 : 6)));
            texels[i][c] = wide < 0 ? -size : size;
        }
    }
}
