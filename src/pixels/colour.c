#include "pixels/colour.h"

#include "pixels/srgb.h"

/* The curves of ITU-R BT.2100. Diffuse white is 203 cd/m2 in PQ, and a signal of 75% in HLG. */
static const float pq_m1 = 0.1593017578125f, pq_m2 = 78.84375f, pq_c1 = 0.8359375f,
                   pq_c2 = 18.8515625f, pq_c3 = 18.6875f, pq_peak = 10000.0f / 203;
static const float hlg_a = 0.17883277f, hlg_b = 0.28466892f, hlg_c = 0.55991073f,
                   hlg_white = 0.26496256f;

const float srgb_primaries[8] = {0.64f, 0.33f, 0.3f, 0.6f, 0.15f, 0.06f, 0.3127f, 0.329f};

bool primaries_are_special(const float primaries[8]) {
    bool differ = false;
    for (int i = 0; i < 8; i++) {
        if (!(fabsf(primaries[i]) <= 2))
            return false;
        differ |= fabsf(primaries[i] - srgb_primaries[i]) > 0.002f;
    }
    return differ && primaries[7] > 0;
}

bool transfer_is_hdr(int transfer) {
    return transfer == TRANSFER_PQ || transfer == TRANSFER_HLG || transfer == TRANSFER_LINEAR;
}

float transfer_to_linear(int transfer, float signal) {
    if (transfer == TRANSFER_PQ) {
        const float root = powf(signal, 1 / pq_m2);
        return powf(fmaxf(root - pq_c1, 0) / (pq_c2 - pq_c3 * root), 1 / pq_m1) * pq_peak;
    }
    if (transfer == TRANSFER_HLG)
        return (signal <= 0.5f ? signal * signal / 3
                               : (expf((signal - hlg_c) / hlg_a) + hlg_b) / 12) /
               hlg_white;
    return transfer == TRANSFER_LINEAR ? signal : qx_srgb_to_linear(signal);
}

float transfer_from_linear(int transfer, float light) {
    if (transfer == TRANSFER_PQ) {
        const float power = powf(light / pq_peak, pq_m1);
        return powf((pq_c1 + pq_c2 * power) / (1 + pq_c3 * power), pq_m2);
    }
    if (transfer == TRANSFER_HLG) {
        const float scene = light * hlg_white;
        return scene <= 1.0f / 12 ? sqrtf(3 * scene) : hlg_a * logf(12 * scene - hlg_b) + hlg_c;
    }
    return transfer == TRANSFER_LINEAR ? light : qx_linear_to_srgb(light);
}
