#include "analysis/compare.h"

#include "image/tonemap.h"
#include "resample/job.h"
#include "resample/source.h"

typedef struct totals {
    double rgb, luma, weight;
} totals;

/* Filters overshoot, but an integer picture could not hold that. */
static double colour_of(const qx_texel *texel, int channel, const qx_image *image, bool clamps) {
    const double value = texel->channel[image->channels < 3 ? 0 : channel];
    return clamps ? fmin(fmax(value, 0), 1) : value;
}

static void add_run(const qx_source *a, const qx_source *b, int face, qx_rect run, totals *sums) {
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
    const bool clamps = a->image.type != QX_SAMPLE_F32;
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
static sphere_error measure(const qx_image *a, const qx_image *b, const qx_geometry *geometry) {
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
                        &sums);
    }
    return (sphere_error){sums.rgb / sums.weight, sums.luma / sums.weight};
}

static bool decode_whole(const panorama *pano, notice_sink notices, picture *pic,
                         app_error *error) {
    if (qx_is_partial(&pano->geometry))
        return fail(error, ERROR_SHAPE,
                    "%s: it covers only part of the sphere; convert it to a whole one first",
                    panorama_input_path(pano, 0));
    return panorama_decode(pano, &(decode_options){.notices = notices}, pic, error);
}

/* Linear values and sRGB ones are compared in the first picture's terms. */
static bool match_encoding(const picture *model, picture *pic, app_error *error) {
    const bool linear = model->planes[0].type == QX_SAMPLE_F32;
    return linear == (pic->planes[0].type == QX_SAMPLE_F32) ||
           picture_change_type(pic, linear ? QX_SAMPLE_F32 : QX_SAMPLE_U16,
                               (tonemap){TONEMAP_CLIP, 0}, 0, error);
}

bool compare_panoramas(const panorama *a, const panorama *b, qx_filter filter, notice_sink notices,
                       sphere_error *result, app_error *error) {
    const qx_job job = {.from = b->geometry,
                        .to = a->geometry,
                        .filter = filter,
                        .rotation =
                            qx_rotation_multiply(b->stored, qx_rotation_inverse(a->stored))};
    picture first = {0}, second = {0}, sampled = {0};
    bool done = decode_whole(a, notices, &first, error) &&
                decode_whole(b, notices, &second, error) && match_encoding(&first, &second, error);

    /* Pictures on one grid are compared as they are. */
    const bool same_grid = done && qx_job_is_copy(&job);
    if (done && !same_grid) {
        const qx_image shape = {.width = job.to.width,
                                .height = job.to.height,
                                .channels = b->channels,
                                .type = QX_SAMPLE_F32};
        done = picture_allocate(&sampled, shape, error) &&
               (qx_run_job(&job, &second.planes[0], &sampled.planes[0]) == QX_OK ||
                fail(error, ERROR_MEMORY, "out of memory while resampling"));
    }
    if (done)
        *result =
            measure(&first.planes[0], same_grid ? &second.planes[0] : &sampled.planes[0], &job.to);
    picture_free(&first);
    picture_free(&second);
    picture_free(&sampled);
    return done;
}
