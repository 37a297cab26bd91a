#include "pixels/profile.h"

#include <lcms2.h>

#include "pixels/parallel.h"
#include "pixels/samples.h"

/* Offsets in a profile's header. */
enum {
    ICC_SPACE = 16,
    ICC_DATE = 24,
    ICC_SIGNATURE = 36,
    ICC_HEADER_SIZE = 128
};

static bool icc_is_grey(byte_block icc) {
    return memcmp(icc.bytes + ICC_SPACE, "GRAY", 4) == 0;
}

bool icc_is_usable(byte_block icc) {
    return icc.size > ICC_HEADER_SIZE && big_endian_32(icc.bytes) <= icc.size &&
           memcmp(icc.bytes + ICC_SIGNATURE, "acsp", 4) == 0 &&
           (icc_is_grey(icc) || memcmp(icc.bytes + ICC_SPACE, "RGB ", 4) == 0);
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
static void salvage(const colour_description *colour, notice_sink notices, float primaries[8]) {
    cmsHPROFILE profile = cmsOpenProfileFromMem(colour->icc.bytes, (uint32_t)colour->icc.size);
    const bool grey = icc_is_grey(colour->icc);
    const bool has_primaries = profile && !grey && read_primaries(profile, primaries);
    if (!has_primaries)
        memcpy(primaries, srgb_primaries, sizeof srgb_primaries);
    if (!profile || !(grey || has_primaries) ||
        !has_usual_curve(profile, grey, colour->icc_is_linear))
        notify(notices, "the ICC profile cannot describe this output, so %s; colours may shift",
               has_primaries ? "its primaries are kept but not its tone curve" : "it is left out");
    if (profile)
        cmsCloseProfile(profile);
}

static cmsHPROFILE create_profile(const float xy[8], bool grey, bool linear) {
    static const double srgb_curve[] = {QX_SRGB_GAMMA, 1 / QX_SRGB_GAIN,
                                        QX_SRGB_OFFSET / QX_SRGB_GAIN, 1 / QX_SRGB_TOE_SLOPE,
                                        QX_SRGB_TOE_ENCODED};
    cmsToneCurve *curve =
        linear ? cmsBuildGamma(NULL, 1) : cmsBuildParametricToneCurve(NULL, 4, srgb_curve);
    if (!curve)
        return NULL;
    const cmsCIExyYTRIPLE corners = {{xy[0], xy[1], 1}, {xy[2], xy[3], 1}, {xy[4], xy[5], 1}};
    cmsHPROFILE profile = grey ? cmsCreateGrayProfile(cmsD50_xyY(), curve)
                               : cmsCreateRGBProfile(&(cmsCIExyY){xy[6], xy[7], 1}, &corners,
                                                     (cmsToneCurve *[]){curve, curve, curve});
    cmsFreeToneCurve(curve);
    return profile;
}

static bool make_profile(const float primaries[8], bool linear, byte_block *icc,
                         notice_sink notices, app_error *error) {
    cmsHPROFILE profile = create_profile(primaries, false, linear);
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

bool state_colours(const frame *pic, bool as_icc, notice_sink notices, stated_colours *stated,
                   app_error *error) {
    *stated = (stated_colours){0};
    const colour_description *colour = &pic->colour;
    const bool linear = pic->planes[0].type == QX_SAMPLE_F32,
               grey = pic->plane_count * pic->planes[0].channels < 3;
    const bool has_icc = icc_is_usable(colour->icc);
    if (has_icc && as_icc && linear == colour->icc_is_linear && grey == icc_is_grey(colour->icc))
        return block_keep(&stated->icc, colour->icc.bytes, big_endian_32(colour->icc.bytes), error);
    memcpy(stated->primaries, colour->primaries, sizeof colour->primaries);
    if (has_icc)
        salvage(colour, notices, stated->primaries);
    if (grey || !primaries_are_special(stated->primaries))
        return true;
    stated->has_primaries = !as_icc;
    return !as_icc || make_profile(stated->primaries, linear, &stated->icc, notices, error);
}

static cmsHTRANSFORM create_transform(const qx_image *image, const colour_description *colour) {
    const byte_block icc = colour->icc;
    const bool grey = image->channels < 3, linear = image->type == QX_SAMPLE_F32;
    const cmsUInt32Number format = FLOAT_SH(linear) | COLORSPACE_SH(grey ? PT_GRAY : PT_RGB) |
                                   EXTRA_SH(qx_has_alpha(image->channels)) |
                                   CHANNELS_SH(qx_colour_count(image->channels)) |
                                   BYTES_SH(qx_sample_size(image->type));
    cmsHPROFILE from = icc.size > 0 ? cmsOpenProfileFromMem(icc.bytes, (cmsUInt32Number)icc.size)
                                    : create_profile(colour->primaries, grey, linear);
    cmsHPROFILE to = create_profile(srgb_primaries, grey, linear);
    /* Without its cache, a transform may be shared by threads. */
    cmsHTRANSFORM transform =
        from && to ? cmsCreateTransform(from, format, to, format, INTENT_RELATIVE_COLORIMETRIC,
                                        cmsFLAGS_NOCACHE | cmsFLAGS_BLACKPOINTCOMPENSATION)
                   : NULL;
    if (from)
        cmsCloseProfile(from);
    if (to)
        cmsCloseProfile(to);
    return transform;
}

/* Most profiles are sRGB under some name, and a pass over the picture would be wasted on them. */
static bool changes_nothing(cmsHTRANSFORM transform, const qx_image *image) {
    static const float steps[6] = {0.02f, 0.1f, 0.3f, 0.5f, 0.75f, 1};
    const float white = qx_white(image->type);
    for (int probe = 0; probe < 6 * 6 * 6; probe++) {
        _Alignas(float) uint8_t before[16] = {0}, after[16] = {0};
        for (int c = 0, digits = probe; c < 3; c++, digits /= 6)
            qx_write_sample(before, c, image->type, steps[digits % 6] * white);
        cmsDoTransform(transform, before, after, 1);
        for (int c = 0; c < qx_colour_count(image->channels); c++)
            if (fabsf(qx_read_sample(after, c, image->type) -
                      qx_read_sample(before, c, image->type)) > white / 250)
                return false;
    }
    return true;
}

typedef struct conversion {
    const qx_image *image;
    cmsHTRANSFORM transform;
} conversion;

static void convert_band(void *context, int top, int bottom) {
    const conversion *job = context;
    for (int y = top; y < bottom; y++) {
        uint8_t *row = qx_pixel_at(job->image, 0, y);
        cmsDoTransform(job->transform, row, row, (cmsUInt32Number)job->image->width);
    }
}

bool frame_to_srgb(frame *pic, int threads) {
    const qx_image *image = pic->planes;
    if (pic->colour.icc.size == 0 && pic->colour.primaries[7] == 0)
        return true;
    conversion job = {image, create_transform(image, &pic->colour)};
    if (!job.transform)
        return false;
    if (!changes_nothing(job.transform, image))
        qx_run_bands(threads, image->height, 64, convert_band, &job);
    cmsDeleteTransform(job.transform);
    pic->colour = (colour_description){0};
    return true;
}
