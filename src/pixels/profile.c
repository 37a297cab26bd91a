#include "pixels/profile.h"

#include <lcms2.h>
#include <stdlib.h>

#include "pixels/parallel.h"
#include "pixels/samples.h"

enum {
    ICC_SPACE = 16, /* offsets in a profile's header */
    ICC_DATE = 24,
    ICC_SIGNATURE = 36,
    ICC_HEADER_SIZE = 128,
    CICP_TAG = 0x63696370,
    CURVE_POINTS = 1024
};

static const cmsTagSignature curve_tags[3] = {cmsSigRedTRCTag, cmsSigGreenTRCTag, cmsSigBlueTRCTag};

static bool is_grey(cmsHPROFILE profile) {
    return cmsGetColorSpace(profile) == cmsSigGrayData;
}

static void close_profile(cmsHPROFILE profile) {
    if (profile)
        cmsCloseProfile(profile);
}

static cmsHPROFILE open_icc(byte_block icc) {
    return icc.size ? cmsOpenProfileFromMem(icc.bytes, (cmsUInt32Number)icc.size) : NULL;
}

/* Null where the profile has tables, which outrank its curves. */
static cmsToneCurve *curve_of(cmsHPROFILE profile, int channel) {
    if (is_grey(profile))
        return cmsReadTag(profile, cmsSigGrayTRCTag);
    return cmsIsTag(profile, cmsSigAToB0Tag) ? NULL : cmsReadTag(profile, curve_tags[channel]);
}

static cmsToneCurve *create_curve(const colour_description *colour) {
    static const double srgb_curve[] = {QX_SRGB_GAMMA, 1 / QX_SRGB_GAIN,
                                        QX_SRGB_OFFSET / QX_SRGB_GAIN, 1 / QX_SRGB_TOE_SLOPE,
                                        QX_SRGB_TOE_ENCODED};
    if (curve_is_srgb(colour))
        return cmsBuildParametricToneCurve(NULL, 4, srgb_curve);
    if (colour->gamma > 0 || colour->transfer == TRANSFER_LINEAR)
        return cmsBuildGamma(NULL, colour->gamma > 0 ? colour->gamma : 1);
    uint16_t points[CURVE_POINTS];
    for (int i = 0; i < CURVE_POINTS; i++)
        points[i] = (uint16_t)lroundf(
            65535 * fminf(curve_to_linear(colour, (float)i / (CURVE_POINTS - 1)), 1));
    return cmsBuildTabulatedToneCurve16(NULL, CURVE_POINTS, points);
}

/* Frees the curve. */
static cmsHPROFILE create_profile(const float xy[8], bool grey, cmsToneCurve *curve) {
    if (!curve)
        return NULL;
    const cmsCIExyYTRIPLE corners = {{xy[0], xy[1], 1}, {xy[2], xy[3], 1}, {xy[4], xy[5], 1}};
    cmsHPROFILE profile = grey ? cmsCreateGrayProfile(cmsD50_xyY(), curve)
                               : cmsCreateRGBProfile(&(cmsCIExyY){xy[6], xy[7], 1}, &corners,
                                                     (cmsToneCurve *[]){curve, curve, curve});
    cmsFreeToneCurve(curve);
    return profile;
}

static cmsUInt32Number format_of(const qx_image *image) {
    return FLOAT_SH(image->type == QX_SAMPLE_F32) |
           COLORSPACE_SH(image->channels < 3 ? PT_GRAY : PT_RGB) |
           EXTRA_SH(qx_has_alpha(image->channels)) | CHANNELS_SH(qx_colour_count(image->channels)) |
           BYTES_SH(qx_sample_size(image->type));
}

/* To sRGB, which for float samples is linear. Without its cache, a transform may be shared by
 * threads. Little CMS's shortcuts for whole numbers are coarse in the shadows of a linear source.
 */
static cmsHTRANSFORM create_transform(cmsHPROFILE from, const qx_image *source,
                                      const qx_image *target) {
    const colour_description curve = {.gamma = target->type == QX_SAMPLE_F32 ? 1.0f : 0.0f};
    cmsHPROFILE to = create_profile(srgb_primaries, target->channels < 3, create_curve(&curve));
    const bool is_plain = source->type == QX_SAMPLE_U8 && source->channels >= 3;
    cmsHTRANSFORM transform =
        from && to ? cmsCreateTransform(from, format_of(source), to, format_of(target),
                                        INTENT_RELATIVE_COLORIMETRIC,
                                        cmsFLAGS_NOCACHE | cmsFLAGS_BLACKPOINTCOMPENSATION |
                                            (is_plain ? 0 : cmsFLAGS_NOOPTIMIZE))
                   : NULL;
    close_profile(to);
    return transform;
}

bool colour_take_profile(colour_description *colour, byte_block icc) {
    if (icc.size <= ICC_HEADER_SIZE || big_endian_32(icc.bytes) > icc.size ||
        big_endian_32(icc.bytes) <= ICC_HEADER_SIZE ||
        memcmp(icc.bytes + ICC_SIGNATURE, "acsp", 4) != 0 ||
        (memcmp(icc.bytes + ICC_SPACE, "GRAY", 4) != 0 &&
         memcmp(icc.bytes + ICC_SPACE, "RGB ", 4) != 0))
        return false;
    icc.size = big_endian_32(icc.bytes);
    cmsHPROFILE profile = open_icc(icc);
    if (!profile)
        return false;
    uint8_t codes[12] = {0};
    cmsReadRawTag(profile, (cmsTagSignature)CICP_TAG, codes, sizeof codes);
    const qx_image shape = {.channels = is_grey(profile) ? 1 : 3, .type = QX_SAMPLE_F32};
    cmsHTRANSFORM trial = create_transform(profile, &shape, &shape);
    cmsCloseProfile(profile);
    if (trial)
        cmsDeleteTransform(trial);
    if (transfer_is_hdr(codes[9]))
        colour_set_codes(colour, codes[8], codes[9], (notice_sink){0});
    else if (trial)
        colour->icc = icc;
    return trial || transfer_is_hdr(codes[9]);
}

/* A profile's colorants are adapted to D50; these are adapted on to sRGB's white. */
static bool read_primaries(cmsHPROFILE profile, float primaries[8]) {
    static const cmsTagSignature tags[] = {cmsSigRedColorantTag, cmsSigGreenColorantTag,
                                           cmsSigBlueColorantTag};
    static const cmsCIEXYZ d65 = {0.95046, 1, 1.08906};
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

void colour_primaries(const colour_description *colour, float primaries[8]) {
    memcpy(primaries, colour->primaries, sizeof colour->primaries);
    cmsHPROFILE profile = open_icc(colour->icc);
    const bool found = !colour->icc.size || (profile && !is_grey(profile) && curve_of(profile, 0) &&
                                             read_primaries(profile, primaries));
    if (!found || !primaries_are_special(primaries))
        memcpy(primaries, srgb_primaries, sizeof srgb_primaries);
    close_profile(profile);
}

/* To within half an 8-bit step: most profiles are sRGB under some name. */
static bool curve_matches(const cmsToneCurve *curve, bool linear) {
    for (int i = 1; curve && i < 32; i++) {
        const float signal = (float)i / 32, light = cmsEvalToneCurveFloat(curve, signal);
        if (!(fabsf((linear ? light : qx_linear_to_srgb(light)) - signal) < 0.002f))
            return false;
    }
    return curve != NULL;
}

static bool curves_match(cmsHPROFILE profile, bool linear) {
    for (int c = 0; c < 3; c++)
        if (!profile || !curve_matches(curve_of(profile, c), linear))
            return false;
    return true;
}

bool colour_has_srgb_curve(const colour_description *colour) {
    cmsHPROFILE profile = open_icc(colour->icc);
    const bool has = colour->icc.size ? curves_match(profile, false) : curve_is_srgb(colour);
    close_profile(profile);
    return has;
}

bool colour_is_srgb(const colour_description *colour) {
    float primaries[8];
    colour_primaries(colour, primaries);
    return !primaries_are_special(primaries) && colour_has_srgb_curve(colour);
}

bool colour_needs_deep_samples(const colour_description *colour) {
    cmsHPROFILE profile = open_icc(colour->icc);
    const cmsToneCurve *curve = profile ? curve_of(profile, 1) : NULL;
    const float middle = curve ? cmsEvalToneCurveFloat(curve, 0.5f) : curve_to_linear(colour, 0.5f);
    close_profile(profile);
    return middle > 0.35f || (profile && !curve); /* tables may hide any curve */
}

static bool frame_is_grey(const frame *pic) {
    return pic->plane_count * pic->planes->channels < 3;
}

/* The frame's own profile if that fits its samples, or else one that is made for them. */
static cmsHPROFILE open_for(const frame *pic, bool *is_own) {
    const colour_description *colour = &pic->colour;
    const bool linear = pic->planes->type == QX_SAMPLE_F32, grey = frame_is_grey(pic);
    cmsHPROFILE own = open_icc(colour->icc);
    *is_own = own && is_grey(own) == grey && (!linear || curves_match(own, true));
    if (*is_own || (colour->icc.size && !own))
        return own;
    float primaries[8];
    colour_primaries(colour, primaries);
    const cmsToneCurve *curve = own ? curve_of(own, 1) : NULL;
    cmsHPROFILE made = create_profile(primaries, grey,
                                      linear  ? cmsBuildGamma(NULL, 1)
                                      : curve ? cmsDupToneCurve(curve)
                                              : create_curve(colour));
    close_profile(own);
    return made;
}

static bool needs_no_change(const frame *pic) {
    float primaries[8];
    colour_primaries(&pic->colour, primaries);
    return (frame_is_grey(pic) || !primaries_are_special(primaries)) &&
           (pic->planes->type == QX_SAMPLE_F32 || colour_has_srgb_curve(&pic->colour));
}

static bool save_profile(cmsHPROFILE profile, byte_block *icc) {
    cmsUInt32Number size = 0;
    if (!cmsSaveProfileToMem(profile, NULL, &size) || !(icc->bytes = calloc(size, 1)) ||
        !cmsSaveProfileToMem(profile, icc->bytes, &size))
        return false;
    icc->size = big_endian_32(icc->bytes);
    /* With a fixed date, 1 January 2000, the same input always gives the same file. */
    memcpy(icc->bytes + ICC_DATE, (uint8_t[12]){0x07, 0xd0, 0, 1, 0, 1}, 12);
    return true;
}

bool frame_profile(const frame *pic, byte_block *icc, app_error *error) {
    const bool is_plain = needs_no_change(pic);
    if (is_plain && !pic->colour.icc.size)
        return true;
    bool is_own;
    cmsHPROFILE profile = open_for(pic, &is_own);
    const bool ok = is_own
                        ? block_keep(icc, pic->colour.icc.bytes, pic->colour.icc.size, error)
                        : is_plain || (profile && save_profile(profile, icc)) || fail_memory(error);
    close_profile(profile);
    return ok;
}

typedef struct conversion {
    const qx_image *from, *to;
    cmsHTRANSFORM transform;
    const float *table; /* the light of each stored value, for one channel after another */
    float matrix[9];
} conversion;

static void transform_band(void *context, int top, int bottom) {
    const conversion *job = context;
    for (int y = top; y < bottom; y++)
        cmsDoTransform(job->transform, qx_pixel_at(job->from, 0, y), qx_pixel_at(job->to, 0, y),
                       (cmsUInt32Number)job->from->width);
}

/* Leaves alpha alone. Returns false if there is no memory. */
static bool transform_frame(const frame *pic, const qx_image *to, int threads) {
    bool is_own;
    cmsHPROFILE profile = open_for(pic, &is_own);
    conversion job = {.from = pic->planes, .to = to};
    job.transform = create_transform(profile, pic->planes, to);
    close_profile(profile);
    if (!job.transform)
        return false;
    qx_run_bands(threads, to->height, 64, transform_band, &job);
    cmsDeleteTransform(job.transform);
    return true;
}

static void look_up_band(void *context, int top, int bottom) {
    const conversion *job = context;
    const qx_sample_type type = job->from->type;
    const int channels = job->from->channels, colours = qx_colour_count(channels);
    const ptrdiff_t count = (ptrdiff_t)qx_white(type) + 1;
    for (int y = top; y < bottom; y++) {
        const uint8_t *from = qx_pixel_at(job->from, 0, y);
        float *to = (float *)qx_pixel_at(job->to, 0, y);
        for (ptrdiff_t at = 0; at < (ptrdiff_t)job->from->width * channels; at += channels) {
            for (int c = 0; c < colours; c++)
                to[at + c] = job->table[c * count + (int)qx_read_sample(from, at + c, type)];
            if (channels > colours)
                to[at + colours] = qx_read_sample(from, at + colours, type) / qx_white(type);
        }
    }
}

bool frame_linearise(const frame *pic, const qx_image *to, int threads, app_error *error) {
    const bool by_profile = pic->colour.icc.size && !colour_has_srgb_curve(&pic->colour);
    const int count = (int)qx_white(pic->planes->type) + 1;
    bool is_own, has_curves = true;
    cmsHPROFILE profile = by_profile ? open_for(pic, &is_own) : NULL;
    float *table = malloc(3 * (size_t)count * sizeof *table);
    for (int c = 0; table && c < qx_colour_count(to->channels); c++) {
        const cmsToneCurve *curve = profile ? curve_of(profile, c) : NULL;
        has_curves &= curve || !by_profile;
        for (int i = 0; i < count; i++) {
            const float signal = (float)i / (float)(count - 1);
            table[c * count + i] = curve ? cmsEvalToneCurveFloat(curve, signal)
                                   : c   ? table[i]
                                         : curve_to_linear(&pic->colour, signal);
        }
    }
    close_profile(profile);
    if (!table)
        return fail_memory(error);
    qx_run_bands(threads, to->height, 32, look_up_band,
                 &(conversion){.from = pic->planes, .to = to, .table = table});
    free(table);
    return has_curves || transform_frame(pic, to, threads) || fail_memory(error);
}

static void multiply_band(void *context, int top, int bottom) {
    const conversion *job = context;
    for (int y = top; y < bottom; y++)
        for (int x = 0; x < job->to->width; x++)
            apply_matrix(job->matrix, (float *)qx_pixel_at(job->to, x, y));
}

bool frame_to_srgb(frame *pic, int threads) {
    const bool changes = !needs_no_change(pic);
    if (changes && pic->planes->type == QX_SAMPLE_F32) {
        conversion job = {.to = pic->planes};
        float primaries[8];
        colour_primaries(&pic->colour, primaries);
        primaries_matrix(primaries, srgb_primaries, job.matrix);
        qx_run_bands(threads, job.to->height, 64, multiply_band, &job);
    } else if (changes && !transform_frame(pic, pic->planes, threads)) {
        return false;
    }
    pic->colour = (colour_description){0};
    return true;
}
