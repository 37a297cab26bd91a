#include "viewer/colour.h"

#include <lcms2.h>

#include "resample/pixels.h"
#include "viewer/rows.h"

/* `xy` has red, green, blue and white. The curve is sRGB's, or none. */
static cmsHPROFILE simple_profile(const float xy[8], bool grey, bool linear) {
    const cmsCIExyYTRIPLE primaries = {{xy[0], xy[1], 1}, {xy[2], xy[3], 1}, {xy[4], xy[5], 1}};
    const cmsCIExyY white = {xy[6], xy[7], 1};
    static const double srgb[5] = {2.4, 1 / 1.055, 0.055 / 1.055, 1 / 12.92, 0.04045};
    cmsToneCurve *curve =
        linear ? cmsBuildGamma(NULL, 1) : cmsBuildParametricToneCurve(NULL, 4, srgb);
    if (!curve)
        return NULL;
    cmsHPROFILE profile =
        grey ? cmsCreateGrayProfile(cmsD50_xyY(), curve)
             : cmsCreateRGBProfile(&white, &primaries, (cmsToneCurve *[]){curve, curve, curve});
    cmsFreeToneCurve(curve);
    return profile;
}

static cmsHTRANSFORM create_transform(const qx_image *image, const carried_metadata *carried) {
    static const float srgb[8] = {0.64f, 0.33f, 0.30f, 0.60f, 0.15f, 0.06f, 0.3127f, 0.3290f};
    const byte_block icc = carried->icc;
    const bool grey = image->channels < 3, linear = image->type == QX_SAMPLE_F32;
    const cmsUInt32Number format = FLOAT_SH(linear) | COLORSPACE_SH(grey ? PT_GRAY : PT_RGB) |
                                   EXTRA_SH(qx_has_alpha(image->channels)) |
                                   CHANNELS_SH(qx_colour_count(image->channels)) |
                                   BYTES_SH(qx_sample_size(image->type));
    cmsHPROFILE from = icc.size > 0 ? cmsOpenProfileFromMem(icc.bytes, (cmsUInt32Number)icc.size)
                                    : simple_profile(carried->primaries, grey, linear);
    cmsHPROFILE to = simple_profile(srgb, grey, linear);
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

bool colour_to_srgb(const qx_image *image, const carried_metadata *carried, int threads) {
    if (carried->icc.size == 0 && carried->primaries[7] == 0)
        return true;
    conversion job = {image, create_transform(image, carried)};
    if (!job.transform)
        return false;
    if (!changes_nothing(job.transform, image))
        for_each_band(image->height, threads, convert_band, &job);
    cmsDeleteTransform(job.transform);
    return true;
}

static void premultiply_band(void *context, int top, int bottom) {
    const qx_image image = *(const qx_image *)context;
    const int colours = image.channels - 1;
    for (int y = top; y < bottom; y++) {
        for (int x = 0; x < image.width; x++) {
            uint8_t *pixel = qx_pixel_at(&image, x, y);
            const float alpha = qx_read_sample(pixel, colours, image.type) / qx_white(image.type);
            for (int c = 0; c < colours && alpha < 1; c++)
                qx_write_sample(pixel, c, image.type, alpha * qx_read_sample(pixel, c, image.type));
        }
    }
}

void colour_premultiply(const qx_image *image, int threads) {
    qx_image shared = *image;
    if (qx_has_alpha(image->channels))
        for_each_band(image->height, threads, premultiply_band, &shared);
}

float colour_peak(const qx_image *image) {
    float peak = 0;
    for (int y = 0; y < image->height; y++) {
        const uint8_t *row = qx_pixel_at(image, 0, y);
        for (int i = 0; i < image->width * image->channels; i++) {
            const float size = fabsf(qx_read_sample(row, i, QX_SAMPLE_F32));
            peak = size > peak ? size : peak;
        }
    }
    return peak;
}

/* The geometric mean over the sphere, which a small sun barely moves. Black has no logarithm, and
 * is most often a part that was never captured, so it is left out. */
double colour_auto_exposure(const qx_image *image, qx_span span) {
    double sum = 0, total = 0;
    for (int y = 0; y < image->height; y++) {
        const double lat = span.north - span.height * (y + 0.5) / image->height;
        const double area =
            image->layout == QX_LAYOUT_EQUIRECT ? cos(lat * QX_RADIANS_PER_DEGREE) : 1;
        for (int x = 0; x < image->width; x++) {
            float value[4];
            memcpy(value, qx_pixel_at(image, x, y), (size_t)qx_pixel_size(image));
            const double alpha = qx_has_alpha(image->channels) ? value[image->channels - 1] : 1;
            const double luminance =
                image->channels < 3 ? value[0]
                                    : 0.2126 * value[0] + 0.7152 * value[1] + 0.0722 * value[2];
            if (luminance > 0 && alpha > 0) {
                sum += area * alpha * log2(luminance / alpha);
                total += area * alpha;
            }
        }
    }
    return total > 0 ? fmin(fmax(round(2 * (log2(0.18) - sum / total)) / 2, -64), 64) : 0;
}
