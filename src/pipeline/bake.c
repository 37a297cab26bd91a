#include "pipeline/bake.h"

#include "pipeline/plan.h"
#include "pipeline/resample.h"
#include "pipeline/save.h"
#include "pipeline/target.h"
#include "pixels/alpha.h"
#include "pixels/profile.h"
#include "pixels/samples.h"
#include "platform/paths.h"

static int usual_size(qx_layout layout) {
    return layout == QX_LAYOUT_CUBE_FACES ? 256 : 512;
}

static int size_of(const bake_request *request) {
    return request->size ? request->size : usual_size(request->layout);
}

static qx_image shape_at(qx_layout layout, int width) {
    return (qx_image){.width = width,
                      .height = qx_layout_info(layout)->height_for(width),
                      .channels = 3,
                      .type = QX_SAMPLE_F32,
                      .layout = layout};
}

static qx_rotation turn_of(const bake_request *request) {
    return qx_rotation_from_angles(request->yaw, request->pitch, request->roll);
}

typedef struct preparation {
    const bake_request *request;
    const panorama *pano;
} preparation;

/* Renderers take light to have sRGB's primaries, whatever its tags say. */
static bool prepare_source(void *context, frame *source, app_error *error) {
    const preparation *work = context;
    const notice_sink notices = work->request->open.file.notices;
    if (qx_is_partial(&work->pano->place.geometry) || !is_opaque(source->planes))
        notify(notices, "%s: it does not cover the whole sphere, and the rest gives no light",
               panorama_name(work->pano));
    return frame_to_srgb(source, work->request->threads) || fail_memory(error);
}

/* At the usual size at least, from which qx_bake finds the sun's place. */
static bool read_sky(const bake_request *request, panorama *pano, frame *sky, app_error *error) {
    const int usual = usual_size(request->layout);
    const qx_image shape = shape_at(request->layout, request->size > usual ? request->size : usual);
    frame_plan plan = plan_reading(
        pano, (decode_options){.threads = request->threads, .notices = request->open.file.notices});
    plan_resampling(&plan, pano, qx_geometry_of(&shape),
                    qx_rotation_multiply(pano->place.stored, turn_of(request)), QX_SAMPLE_F32);
    plan.channels = qx_colour_count(plan.channels);
    plan.job.filter = QX_FILTER_AREA;
    plan.job.linear_light = true;
    preparation work = {request, pano};
    plan.prepare = prepare_source;
    plan.context = &work;
    return pipeline_frame(&plan, pano, sky, error);
}

/* A quincunx has every level, so that it is complete with any sampler. Renderers of the others
 * find the roughest level by counting, so those stop at it. */
static bool allocate_levels(const bake_request *request, int used, mip_chain *chain,
                            app_error *error) {
    for (int width = size_of(request); width > 0; width /= 2) {
        if (chain->count == used && request->layout != QX_LAYOUT_QUINCUNX)
            break;
        if (!frame_allocate(&chain->levels[chain->count++], shape_at(request->layout, width),
                            error))
            return false;
    }
    return true;
}

bool bake_panorama(const bake_request *request, panorama *pano, mip_chain *chain,
                   baked_light *baked, app_error *error) {
    *chain = (mip_chain){0};
    baked->levels = qx_bake_levels(request->layout, size_of(request), baked->roughness);
    frame sky;
    if (!read_sky(request, pano, &sky, error))
        return false;
    if (pano->place.both_eyes)
        notify(request->open.file.notices, "%s: light is baked from one eye, the left",
               panorama_name(pano));
    bool ok = allocate_levels(request, baked->levels, chain, error);
    qx_image levels[QX_MAX_LEVELS];
    for (int i = 0; i < chain->count; i++)
        levels[i] = chain->levels[i].planes[0];
    const qx_bake_options options = {
        .size = sizeof options, .extract_sun = request->extract_sun, .threads = request->threads};
    const qx_status status =
        ok ? qx_bake(sky.planes, levels, chain->count, &options, &baked->lighting) : QX_OK;
    frame_free(&sky);
    if (status == QX_ERROR_ARGUMENT)
        ok = fail(error, ERROR_LIMIT,
                  "it has values beyond 1e30, which cannot be light; mend or scale them first");
    return (ok && check_resampled(status, error)) || fail_in(error, panorama_name(pano));
}

static bool clip_to_srgb8(const bake_request *request, mip_chain *chain, const char *output,
                          app_error *error) {
    const qx_image *top = chain->levels->planes;
    double total = 0, lost = 0;
    for (size_t i = 0; i < 3 * (size_t)top->width * (size_t)top->height; i++) {
        total += ((const float *)top->pixels)[i];
        lost += fmaxf(((const float *)top->pixels)[i] - 1, 0);
    }
    if (lost > 1e-3 * total)
        notify(request->open.file.notices,
               "%s: srgb8 stops at 1, which clips %.3g%% of level 0's light; --encoding rgb9e5 "
               "keeps it",
               output_name(output), 100 * lost / total);
    for (int i = 0; i < chain->count; i++)
        if (!frame_change_type(&chain->levels[i], QX_SAMPLE_U8, (tonemap){.curve = TONEMAP_CLIP},
                               request->threads, error))
            return fail_in(error, output_name(output));
    return true;
}

static bool bake_into(const bake_request *request, panorama *pano, const char *output,
                      const media_format *format, app_error *error) {
    const notice_sink notices = request->open.file.notices;
    const bool is_srgb = request->texels == ENCODING_SRGB8;
    mip_chain chain;
    baked_light baked;
    media_writer writer =
        writer_for(output, (writer_options){.format = format,
                                            .threads = request->threads,
                                            .texels = request->texels,
                                            .baked = &baked,
                                            .carried = request->strip ? NULL : &pano->file.carried,
                                            .no_location = request->strip_location,
                                            .notices = notices});
    const bool done = bake_panorama(request, pano, &chain, &baked, error) &&
                      (!is_srgb || clip_to_srgb8(request, &chain, output, error)) &&
                      write_levels(&writer, chain.levels, chain.count,
                                   turned_placement(&pano->place, turn_of(request)), error) &&
                      writer_finish(&writer, error);
    writer_close(&writer);
    mips_free(&chain);
    if (done && request->extract_sun && baked.lighting.sun_radius == 0)
        notify(notices, "%s: no one small light stands out from this sky, so no sun is taken out",
               panorama_name(pano));
    named_notices named = {output_name(output), notices};
    if (done)
        reader_name_losses(&pano->file, NULL, 0, request->strip ? STRIP_ALL : STRIP_NOTHING,
                           named_sink(&named));
    if (done && pano->is_video)
        notify(notices, "%s: this is a video, and only its first frame is baked",
               panorama_name(pano));
    return done;
}

bool bake_file(const bake_request *request, const char *input, const char *output,
               app_error *error) {
    const int size = size_of(request);
    if (qx_bake_levels(request->layout, size, NULL) == 0)
        return fail(error, ERROR_USAGE,
                    "--size %d does not suit a bake; give a power of two from %d to 16384", size,
                    request->layout == QX_LAYOUT_CUBE_FACES ? 16 : 32);
    const media_format *format = format_for_output(output, request->format, error);
    if (!format)
        return false;
    if (!format_is_texture(format))
        return fail(error, ERROR_USAGE,
                    "%s: a bake has many levels, which %s cannot hold; name it .ktx2 or .dds",
                    output_name(output), format->name);
    panorama pano;
    if (!check_encoding(request->texels, format, output_name(output), error) ||
        !panorama_open(&pano, input, &request->open, error))
        return false;
    const bool done = writer_check(output, format, size, size, 1, &pano.file, error) &&
                      bake_into(request, &pano, output, format, error);
    panorama_close(&pano);
    return done;
}
