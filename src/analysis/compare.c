#include "analysis/compare.h"

#include <string.h>

#include "pipeline/pipeline.h"
#include "pixels/profile.h"
#include "resample/source.h"

typedef struct totals {
    double rgb, luma, weight;
} totals;

/* Filters overshoot, but an integer picture could not hold that. */
static double colour_of(const qx_texel *texel, int channel, const qx_image *image, bool clamps) {
    const double value = texel->channel[image->channels < 3 ? 0 : channel];
    return clamps ? fmin(fmax(value, 0), 1) : value;
}

static void add_run(const qx_source *a, const qx_source *b, int face, qx_rect run, bool clamps,
                    totals *sums) {
    static const double luma_weights[3] = {0.299, 0.587, 0.114};
    qx_points points;
    float weights[QX_MAX_POINTS];
    for (int i = 0; i < QX_MAX_POINTS; i++) {
        points.x[i] = (float)(run.x + i) + 0.5f;
        points.y[i] = (float)run.y + 0.5f;
        weights[i] = 1;
    }
    if (a->layout->solid_angle)
        a->layout->solid_angle(&a->geometry, face, &points, run.width, weights);
    qx_texel first[QX_MAX_POINTS], second[QX_MAX_POINTS];
    qx_read_patch(a, face, run, first);
    qx_read_patch(b, face, run, second);
    for (int i = 0; i < run.width; i++) {
        double luma = 0;
        for (int c = 0; c < 3; c++) {
            const double difference = colour_of(&first[i], c, &a->image, clamps) -
                                      colour_of(&second[i], c, &b->image, clamps);
            sums->rgb += weights[i] * difference * difference / 3;
            luma += luma_weights[c] * difference;
        }
        sums->luma += weights[i] * luma * luma;
        sums->weight += weights[i];
    }
}

/* A face's padding shows places that other faces hold, and does not count. */
static sphere_error measure(const qx_image *a, const qx_image *b, const qx_geometry *geometry,
                            bool clamps) {
    const qx_source first = qx_source_of(a, geometry, qx_best_isa());
    const qx_source second = qx_source_of(b, geometry, qx_best_isa());
    const int padding = first.layout->padding;
    totals sums = {0};
    for (int face = 0; face < first.layout->face_count; face++) {
        const qx_rect rect = first.faces[face];
        const int end = rect.x + rect.width - padding;
        for (int y = rect.y + padding; y < rect.y + rect.height - padding; y++)
            for (int x = rect.x + padding; x < end; x += QX_MAX_POINTS)
                add_run(&first, &second, face,
                        (qx_rect){x, y, end - x < QX_MAX_POINTS ? end - x : QX_MAX_POINTS, 1},
                        clamps, &sums);
    }
    return (sphere_error){sums.rgb / sums.weight, sums.luma / sums.weight};
}

static bool check_comparable(const panorama *pano, notice_sink notices, app_error *error) {
    if (pano->is_video)
        notify(notices, "%s: this is a video, and only its first frame is compared",
               panorama_name(pano));
    return !qx_is_partial(&pano->place.geometry) ||
           fail(error, ERROR_SHAPE,
                "%s: it covers only part of the sphere; convert it to a whole one first",
                panorama_name(pano));
}

/* The terms in which two pictures are compared: the first's samples, and sRGB's colours unless
 * theirs are the same. */
typedef struct common_terms {
    bool linear, in_srgb;
} common_terms;

static common_terms terms_for(const media_reader *a, const media_reader *b) {
    const colour_description *first = &a->colour, *second = &b->colour;
    const bool linear = depth_sample_type(a->depth) == QX_SAMPLE_F32;
    bool same =
        linear == (depth_sample_type(b->depth) == QX_SAMPLE_F32) &&
        first->transfer == second->transfer && first->gamma == second->gamma &&
        first->is_video == second->is_video && first->icc.size == second->icc.size &&
        (!first->icc.size || memcmp(first->icc.bytes, second->icc.bytes, first->icc.size) == 0);
    for (int i = 0; i < 8; i++)
        same &= first->primaries[i] == second->primaries[i];
    return (common_terms){linear, !same};
}

static bool match_encoding(void *context, frame *pic, app_error *error) {
    const common_terms *terms = context;
    const tonemap clip = {TONEMAP_CLIP, 0};
    const bool converts = terms->in_srgb && !colour_is_srgb(&pic->colour);
    if ((terms->linear || (converts && pic->planes->type == QX_SAMPLE_U8)) &&
        !frame_change_type(pic, terms->linear ? QX_SAMPLE_F32 : QX_SAMPLE_U16, clip, 0, error))
        return false;
    return (!converts || frame_to_srgb(pic, 0) || fail_memory(error)) &&
           (terms->linear || pic->planes->type != QX_SAMPLE_F32 ||
            frame_change_type(pic, QX_SAMPLE_U16, clip, 0, error));
}

/* As fine as either picture, so that the filters only interpolate, as a viewer's would. */
static qx_geometry common_square(const panorama *a, const panorama *b) {
    const qx_geometry first = qx_default_geometry(&a->place.geometry, QX_LAYOUT_QUINCUNX);
    const qx_geometry second = qx_default_geometry(&b->place.geometry, QX_LAYOUT_QUINCUNX);
    return first.width > second.width ? first : second;
}

/* `turn` takes the grid's directions to the world's. */
static frame_plan plan_onto(const panorama *pano, qx_geometry grid, qx_rotation turn,
                            notice_sink notices) {
    frame_plan plan = plan_reading(pano, (decode_options){.notices = notices});
    plan_resampling(&plan, pano, grid, qx_rotation_multiply(pano->place.stored, turn),
                    QX_SAMPLE_F32);
    plan.resamples = !qx_job_is_copy(&plan.job);
    return plan;
}

bool compare_panoramas(panorama *a, panorama *b, comparison how, sphere_error *result,
                       app_error *error) {
    const qx_geometry grid = how.turned ? common_square(a, b) : a->place.geometry;
    if (!qx_is_whole_layout(grid.layout) && !qx_is_partial(&grid))
        return fail(error, ERROR_SHAPE,
                    "%s: the score is taken at the first file's pixels, and %s has some that show "
                    "nothing; name it second",
                    panorama_name(a), qx_layout_info(grid.layout)->name);
    /* No axis of this turn lies near a line of symmetry of any layout. */
    const qx_rotation turn = how.turned ? qx_rotation_from_angles(17.3, 31.7, 11.9)
                                        : qx_rotation_inverse(a->place.stored);
    common_terms terms = terms_for(&a->file, &b->file);
    frame_plan plans[2] = {plan_onto(a, grid, turn, how.notices),
                           plan_onto(b, grid, turn, how.notices)};
    plans[0].resamples = how.turned;
    plans[1].job.filter = how.filter;
    plans[0].prepare = plans[1].prepare = match_encoding;
    plans[0].context = plans[1].context = &terms;

    frame first = {0}, second = {0};
    const bool done =
        check_comparable(a, how.notices, error) && check_comparable(b, how.notices, error) &&
        pipeline_frame(&plans[0], a, &first, error) && pipeline_frame(&plans[1], b, &second, error);
    if (done)
        *result = measure(first.planes, second.planes, &grid, !terms.linear);
    frame_free(&first);
    frame_free(&second);
    return done;
}
