#include "image/colour.h"

#include <lcms2.h>

#include "image/codec.h"
#include "resample/pixels.h"

/* Offsets in a profile's header. */
enum {
    ICC_SPACE = 16,
    ICC_DATE = 24,
    ICC_SIGNATURE = 36,
    ICC_HEADER_SIZE = 128
};

static const float srgb_primaries[8] = {0.64f, 0.33f, 0.3f, 0.6f, 0.15f, 0.06f, 0.3127f, 0.329f};

static bool icc_is_grey(byte_block icc) {
    return memcmp(icc.bytes + ICC_SPACE, "GRAY", 4) == 0;
}

bool icc_is_usable(byte_block icc) {
    return icc.size > ICC_HEADER_SIZE && big_endian_32(icc.bytes) <= icc.size &&
           memcmp(icc.bytes + ICC_SIGNATURE, "acsp", 4) == 0 &&
           (icc_is_grey(icc) || memcmp(icc.bytes + ICC_SPACE, "RGB ", 4) == 0);
}

bool primaries_are_special(const float primaries[8]) {
    bool differ = false;
    for (int i = 0; i < 8; i++) {
        if (!(fabsf(primaries[i]) <= 2))
            return false;
        differ |= fabsf(primaries[i] - srgb_primaries[i]) > 0.002f;
    }
    return differ && primaries[7] > 0;
}

/* A profile's colorants are adapted to D50; these are adapted on to sRGB's white. */
static bool read_primaries(cmsHPROFILE profile, float primaries[8]) {
    static const cmsTagSignature tags[] = {cmsSigRedColorantTag, cmsSigGreenColorantTag,
                                           cmsSigBlueColorantTag};
    static const cmsCIEXYZ d65 = {0.95047, 1, 1.08883};
    memcpy(primaries, srgb_primaries, sizeof srgb_primaries);
    for (size_t i = 0; i < 3; i++) {
        const cmsCIEXYZ *colorant = cmsReadTag(profile, tags[i]);
        cmsCIEXYZ adapted;
        if (!colorant || !cmsAdaptToIlluminant(&adapted, cmsD50_XYZ(), &d65, colorant))
            return false;
        cmsCIExyY point;
        cmsXYZ2xyY(&point, &adapted);
        primaries[2 * i] = (float)point.x;
        primaries[2 * i + 1] = (float)point.y;
    }
    return true;
}

static bool has_usual_curve(cmsHPROFILE profile, bool grey, bool linear) {
    const cmsToneCurve *curve = cmsReadTag(profile, grey ? cmsSigGrayTRCTag : cmsSigGreenTRCTag);
    for (int i = 1; curve && i < 8; i++) {
        const float value = (float)i / 8, usual = linear ? value : qx_srgb_to_linear(value);
        if (!(fabsf(cmsEvalToneCurveFloat(curve, value) - usual) < 0.002f))
            return false;
    }
    return curve != NULL;
}

/* Takes what still holds of a profile that cannot be attached as it is. */
static void salvage(const carried_metadata *carried, notice_sink notices, float primaries[8]) {
    cmsHPROFILE profile = cmsOpenProfileFromMem(carried->icc.bytes, (uint32_t)carried->icc.size);
    const bool grey = icc_is_grey(carried->icc);
    const bool has_primaries = profile && !grey && read_primaries(profile, primaries);
    if (!has_primaries)
        memcpy(primaries, srgb_primaries, sizeof srgb_primaries);
    if (!profile || !(grey || has_primaries) || !has_usual_curve(profile, grey, carried->linear))
        notify(notices, "the ICC profile cannot describe this output, so %s; colours may shift",
               has_primaries ? "its primaries are kept but not its tone curve" : "it is left out");
    if (profile)
        cmsCloseProfile(profile);
}

static cmsHPROFILE create_profile(const float xy[8], bool linear) {
    static const double srgb_curve[] = {2.4, 1 / 1.055, 0.055 / 1.055, 1 / 12.92, 0.04045};
    cmsToneCurve *curve =
        linear ? cmsBuildGamma(NULL, 1) : cmsBuildParametricToneCurve(NULL, 4, srgb_curve);
    if (!curve)
        return NULL;
    const cmsCIExyYTRIPLE corners = {{xy[0], xy[1], 1}, {xy[2], xy[3], 1}, {xy[4], xy[5], 1}};
    cmsHPROFILE profile = cmsCreateRGBProfile(&(cmsCIExyY){xy[6], xy[7], 1}, &corners,
                                              (cmsToneCurve *[]){curve, curve, curve});
    cmsFreeToneCurve(curve);
    return profile;
}

static bool make_profile(const float primaries[8], bool linear, byte_block *icc,
                         notice_sink notices, app_error *error) {
    cmsHPROFILE profile = create_profile(primaries, linear);
    if (!profile) {
        notify(notices, "no ICC profile can be made of the input's primaries; colours may shift");
        return true;
    }
    uint8_t bytes[4096] = {0};
    cmsUInt32Number size = sizeof bytes;
    const bool ok = cmsSaveProfileToMem(profile, bytes, &size);
    cmsCloseProfile(profile);
    /* With a fixed date, 1 January 2000, the same input always gives the same file. */
    memcpy(bytes + ICC_DATE, (uint8_t[12]){0x07, 0xd0, 0, 1, 0, 1}, 12);
    return ok ? block_keep(icc, bytes, big_endian_32(bytes), error) : fail_memory(error);
}

bool describe_colours(const carried_metadata *carried, const qx_image *image, bool as_icc,
                      notice_sink notices, colour_description *description, app_error *error) {
    *description = (colour_description){0};
    const bool linear = image->type == QX_SAMPLE_F32, grey = image->channels < 3;
    const bool has_icc = icc_is_usable(carried->icc);
    if (has_icc && as_icc && linear == carried->linear && grey == icc_is_grey(carried->icc))
        return block_keep(&description->icc, carried->icc.bytes, big_endian_32(carried->icc.bytes),
                          error);
    memcpy(description->primaries, carried->primaries, sizeof carried->primaries);
    if (has_icc)
        salvage(carried, notices, description->primaries);
    if (grey || !primaries_are_special(description->primaries))
        return true;
    description->has_primaries = !as_icc;
    return !as_icc ||
           make_profile(description->primaries, linear, &description->icc, notices, error);
}
