#include "resample/job.h"

#include <assert.h>
#include <stdlib.h>

#include "pixels/parallel.h"
#include "platform/pages.h"
#include "platform/threads.h"
#include "resample/kernels.h"
#include "resample/prepare.h"

enum {
    BAND = 16 /* tiles */
};

struct qx_mapping {
    qx_plan plan;
    qx_sample_type source_type;
    qx_isa isa;
    const qx_kernel_table *kernels;
    qx_tiling tiling;
    int tiles_across, tiles_down, tile_count; /* across and down one face; on all of them */
    float *positions;
    size_t positions_size;
};

/* The part of a face that tiles cover. */
static qx_rect tiled_part(const qx_plan *plan, int face) {
    const qx_rect whole = qx_face_rect(&plan->job.to, face);
    return plan->turns == 4 ? (qx_rect){0, 0, whole.width / 2, whole.height / 2} : whole;
}

static qx_tile tile_at(const qx_mapping *mapping, int index) {
    const int width = mapping->tiling.width, height = mapping->tiling.height;
    qx_tile tile = {.face = index / mapping->tiles_across / mapping->tiles_down};
    const qx_rect face = tiled_part(&mapping->plan, tile.face);
    /* Tiles go down a band before they go across it. The source pages that one reads are then still
     * in the TLB for its neighbours on all sides. */
    const int on_face = index % (mapping->tiles_across * mapping->tiles_down);
    const int band_top = on_face / (BAND * mapping->tiles_across) * BAND;
    const int band_rows =
        mapping->tiles_down - band_top < BAND ? mapping->tiles_down - band_top : BAND;
    const int in_band = on_face - band_top * mapping->tiles_across;
    const int x = in_band / band_rows * width, y = (band_top + in_band % band_rows) * height;
    tile.rect = (qx_rect){face.x + x, face.y + y, x + width < face.width ? width : face.width - x,
                          y + height < face.height ? height : face.height - y};
    if (mapping->positions)
        tile.positions = mapping->positions + (size_t)index * mapping->tiling.position_floats;
    return tile;
}

static qx_pass pass_of(const qx_mapping *mapping) {
    const qx_layout_table *layouts = QX_FOR_ISA(qx_layouts, mapping->isa);
    return (qx_pass){.plan = &mapping->plan,
                     .source_layout = layouts->classes[mapping->plan.sampled.layout],
                     .target_layout = layouts->classes[mapping->plan.job.to.layout]};
}

static void locate_task(void *context, int index, float *scratch) {
    (void)scratch;
    const qx_mapping *mapping = context;
    const qx_pass pass = pass_of(mapping);
    mapping->kernels->locate_tile(&pass, tile_at(mapping, index));
}

qx_mapping *qx_mapping_for_job(const qx_job *job, qx_sample_type source_type, bool keep_positions) {
    assert(qx_layout_info(job->from.layout)->from_dir);
    assert(qx_parameters_are_valid(&job->from) && qx_parameters_are_valid(&job->to));
    qx_mapping *mapping = malloc(sizeof *mapping);
    if (!mapping)
        return NULL;
    *mapping = (qx_mapping){
        .plan = qx_plan_job(job, source_type), .source_type = source_type, .isa = qx_best_isa()};
    mapping->kernels = QX_FOR_ISA(qx_kernels, mapping->isa);
    mapping->tiling = mapping->kernels->tiling(&mapping->plan);
    const qx_rect face = tiled_part(&mapping->plan, 0);
    mapping->tiles_across = (face.width + mapping->tiling.width - 1) / mapping->tiling.width;
    mapping->tiles_down = (face.height + mapping->tiling.height - 1) / mapping->tiling.height;
    mapping->tile_count =
        mapping->tiles_across * mapping->tiles_down * qx_layout_info(job->to.layout)->face_count;

    /* Without the memory, each run finds the positions anew. */
    if (keep_positions && mapping->tiling.position_floats > 0) {
        mapping->positions_size =
            (size_t)mapping->tile_count * mapping->tiling.position_floats * sizeof(float);
        mapping->positions = qx_pages_allocate(mapping->positions_size);
    }
    if (mapping->positions)
        qx_run_tasks(mapping->plan.job.threads, mapping->tile_count, 0, locate_task, mapping);
    return mapping;
}

void qx_mapping_destroy(qx_mapping *mapping) {
    if (mapping)
        qx_pages_free(mapping->positions, mapping->positions_size);
    free(mapping);
}

static bool has_size(const qx_image *image, const qx_geometry *geometry) {
    return image->width == geometry->width && image->height == geometry->height;
}

bool qx_mapping_suits(const qx_mapping *mapping, const qx_image *source, const qx_image *target) {
    const qx_job *job = &mapping->plan.job;
    return has_size(source, &job->from) && source->layout == job->from.layout &&
           has_size(target, &job->to) && target->layout == job->to.layout &&
           source->type == mapping->source_type;
}

typedef struct rendering {
    const qx_mapping *mapping;
    qx_pass pass;
    qx_running_mean brightness;
    qx_monitor lock; /* of `done` */
    int done;        /* tiles, counted only to show progress */
} rendering;

static qx_rows rows_of_tile(void *context, int index) {
    const rendering *work = context;
    return work->mapping->kernels->rows_read(&work->pass, tile_at(work->mapping, index));
}

static void judge_brightness(void *context, qx_rows rows) {
    rendering *work = context;
    qx_source *source = work->pass.sources;
    source->bright = work->mapping->plan.bright *
                     qx_brightness_so_far(source, rows.first, rows.end, &work->brightness);
}

static void render_task(void *context, int index, float *scratch) {
    rendering *work = context;
    const qx_mapping *mapping = work->mapping;
    mapping->kernels->render_tile(&work->pass, tile_at(mapping, index), scratch);
    const qx_job *job = &mapping->plan.job;
    if (!job->progress)
        return;
    qx_monitor_lock(&work->lock);
    const int done = ++work->done;
    qx_monitor_unlock(&work->lock);
    if (done % mapping->tiles_across == 0)
        job->progress(job->progress_context, (double)done / mapping->tile_count);
}

static qx_status run(const qx_mapping *mapping, const qx_image *sources, const qx_image *targets,
                     int count, bool lazily, qx_prepared *prepared) {
    const qx_plan *plan = &mapping->plan;
    assert(count >= 1 && count <= QX_MAX_PLANES && (lazily || !plan->job.supply.release));
    rendering work = {.mapping = mapping, .pass = pass_of(mapping), .lock = QX_MONITOR_INIT};
    work.pass.image_count = count;
    for (int i = 0; i < count; i++) {
        assert(has_size(&sources[i], &plan->job.from) && has_size(&targets[i], &plan->job.to));
        assert(sources[i].type == mapping->source_type);
        assert(qx_colour_count(sources[i].channels) == qx_colour_count(targets[i].channels));
        const qx_status status = prepared[i].source.image.pixels
                                     ? QX_OK
                                     : (lazily ? qx_prepare_lazily : qx_prepare)(
                                           plan, &sources[i], mapping->isa, &prepared[i]);
        if (status != QX_OK)
            return status;
        work.pass.sources[i] = prepared[i].source;
        work.pass.targets[i] = targets[i];
    }
    if (qx_has_gaps(&plan->job.to))
        mapping->kernels->clear(&work.pass);
    return qx_run_waves(&(qx_wave_plan){.supply = prepared->supply,
                                        .height = plan->sampled.height,
                                        .threads = plan->job.threads,
                                        .count = mapping->tile_count,
                                        .scratch_floats = mapping->tiling.scratch_floats,
                                        .rows_of = rows_of_tile,
                                        .begin = plan->bright > 0 ? judge_brightness : NULL,
                                        .task = render_task,
                                        .context = &work});
}

qx_status qx_mapping_run(const qx_mapping *mapping, const qx_image *sources,
                         const qx_image *targets, int count) {
    qx_prepared prepared[QX_MAX_PLANES] = {0};
    const qx_status status = run(mapping, sources, targets, count, count == 1, prepared);
    for (int i = 0; i < count; i++)
        qx_prepared_free(&prepared[i]);
    return status;
}

qx_status qx_mapping_run_sharing(const qx_mapping *mapping, const qx_image *sources,
                                 const qx_image *targets, int count, qx_prepared *shared) {
    return run(mapping, sources, targets, count, false, shared);
}

qx_status qx_run_job(const qx_job *job, const qx_image *source, const qx_image *target) {
    qx_mapping *mapping = qx_mapping_for_job(job, source->type, false);
    const qx_status status = mapping ? qx_mapping_run(mapping, source, target, 1) : QX_ERROR_MEMORY;
    qx_mapping_destroy(mapping);
    return status;
}

qx_status qx_move_light(const qx_image *from, const qx_image *to, qx_rotation rotation,
                        int threads) {
    const qx_job job = {.from = qx_geometry_of(from),
                        .to = qx_geometry_of(to),
                        .rotation = rotation,
                        .filter = QX_FILTER_AREA,
                        .linear_light = true,
                        .threads = threads};
    return qx_run_job(&job, from, to);
}
