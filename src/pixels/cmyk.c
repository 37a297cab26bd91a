#include "pixels/cmyk.h"

#include <lcms2.h>

#include "pixels/samples.h"

cmyk_converter cmyk_start(byte_block icc, qx_sample_type type, bool inverted) {
    cmyk_converter inks = {.type = type, .inverted = inverted};
    cmsHPROFILE source = icc.size ? cmsOpenProfileFromMem(icc.bytes, (uint32_t)icc.size) : NULL;
    if (!source)
        return inks;
    cmsHPROFILE srgb = cmsCreate_sRGBProfile();
    const bool wide = type == QX_SAMPLE_U16;
    if (srgb) {
        inks.transform =
            cmsCreateTransform(source, (wide ? TYPE_CMYK_16 : TYPE_CMYK_8) | FLAVOR_SH(inverted),
                               srgb, wide ? TYPE_RGB_16 : TYPE_RGB_8, INTENT_RELATIVE_COLORIMETRIC,
                               cmsFLAGS_BLACKPOINTCOMPENSATION);
        cmsCloseProfile(srgb);
    }
    cmsCloseProfile(source);
    return inks;
}

void cmyk_to_rgb(const cmyk_converter *inks, const uint8_t *cmyk, uint8_t *rgb, int count) {
    if (inks->transform) {
        cmsDoTransform(inks->transform, cmyk, rgb, (uint32_t)count);
        return;
    }
    const float white = qx_white(inks->type);
    for (ptrdiff_t x = 0; x < count; x++) {
        float passed[4];
        for (int i = 0; i < 4; i++) {
            const float value = qx_read_sample(cmyk, 4 * x + i, inks->type);
            passed[i] = inks->inverted ? value : white - value;
        }
        for (int i = 0; i < 3; i++)
            qx_write_sample(rgb, 3 * x + i, inks->type, passed[i] * passed[3] / white);
    }
}

void cmyk_finish(cmyk_converter *inks) {
    if (inks->transform)
        cmsDeleteTransform(inks->transform);
    inks->transform = NULL;
}
