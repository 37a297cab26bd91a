#include "media/texture/astc_energy.h"

#include <assert.h>

#include "pixels/half.h"
#include "pixels/samples.h"

enum {
    TRIES = 32
};

static void add_up(float texels[16][4], float sums[3]) {
    for (int c = 0; c < 3; c++) {
        sums[c] = 0;
        for (int i = 0; i < 16; i++)
            sums[c] += texels[i][c];
    }
}

static bool code_block(texel_coder *coder, bool encodes, float texels[16][4], uint8_t block[16],
                       app_error *error) {
    const qx_image image = {texels, 0, 4, 4, 4, QX_SAMPLE_F32, QX_LAYOUT_QUINCUNX};
    return coder->astc->code_astc(&coder->astc_state, &coder->format, encodes, &image, block, 1,
                                  error);
}

static bool mend_block(texel_coder *coder, float texels[16][4], const float wanted[3],
                       uint8_t best[16], app_error *error) {
    uint8_t block[16];
    memcpy(block, best, sizeof block);
    float least_miss = INFINITY, gains[3] = {1, 1, 1};
    for (int tried = 0; tried < TRIES; tried++) {
        float decoded[16][4], got[3], miss = 0;
        if (!code_block(coder, false, decoded, block, error))
            return false;
        add_up(decoded, got);
        for (int c = 0; c < 3; c++)
            miss += fabsf(got[c] - wanted[c]);
        if (miss < least_miss) {
            least_miss = miss;
            memcpy(best, block, sizeof block);
        }
        if (miss < 0.01f * (wanted[0] + wanted[1] + wanted[2]))
            break;
        /* Its steps are coarse here, so the gain creeps, and the dimmest texels are raised in turn.
         */
        float changed[16][4];
        memcpy(changed, texels, sizeof changed);
        for (int c = 0; c < 3; c++) {
            gains[c] *= got[c] > 0 ? sqrtf(wanted[c] / got[c]) : 1;
            for (int i = 0; i < 16; i++)
                changed[i][c] =
                    fminf(fmaxf(texels[i][c] * gains[c], ldexpf(wanted[c], tried / 4 - 18)),
                          HALF_LARGEST);
        }
        if (!code_block(coder, true, changed, block, error))
            return false;
    }
    return true;
}

bool astc_keep_energy(texel_coder *coder, const qx_image *rgba, float typical, uint8_t *blocks,
                      app_error *error) {
    assert(coder->format.block_width == 4 && coder->format.block_height == 4);
    const float much = 0.002f * 3 * typical * (float)rgba->width * (float)rgba->height;
    for (int top = 0; top + 4 <= rgba->height; top += 4) {
        uint8_t *block = blocks + texel_bytes(&coder->format, rgba->width, top);
        for (int left = 0; left + 4 <= rgba->width; left += 4, block += 16) {
            float texels[16][4], sums[3];
            for (int i = 0; i < 16; i++)
                memcpy(texels[i], qx_pixel_at(rgba, left + i % 4, top + i / 4), sizeof texels[i]);
            add_up(texels, sums);
            if (sums[0] + sums[1] + sums[2] > much &&
                !mend_block(coder, texels, sums, block, error))
                return false;
        }
    }
    return true;
}
