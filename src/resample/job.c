#include "resample/job.h"

#include <assert.h>
#include <stdlib.h>

#include "pixels/parallel.h"
#include "platform/pages.h"
#include "resample/kernels.h"
#include "resample/prepare.h"

enum {
    BAND = 16, /* tiles */
    WAVES = 16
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

static qx_tile tile_at(const qx_mapping *mapping, int index) {
    const int width = mapping->tiling.width, height = mapping->tiling.height;
    qx_tile tile = {.face = index / mapping->tiles_across / mapping->tiles_down};
    const qx_rect face = qx_face_rect(&mapping->plan.job.to, tile.face);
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
    const qx_rect face = qx_face_rect(&job->to, 0);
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

typedef struct tile_turn {
    int wave, index;
} tile_turn;

typedef struct rendering {
    const qx_mapping *mapping;
    qx_pass pass;
    tile_turn *order; /* null for the usual one */
} rendering;

static int compare_turns(const void *a, const void *b) {
    const tile_turn *first = a, *second = b;
    return first->wave != second->wave ? first->wave - second->wave : first->index - second->index;
}

/* Tiles follow the source's rows down in a few waves. Without the memory they only wait longer. */
static tile_turn *order_by_source_row(const qx_mapping *mapping, const qx_pass *pass) {
    tile_turn *order = malloc((size_t)mapping->tile_count * sizeof *order);
    if (!order)
        return NULL;
    for (int i = 0; i < mapping->tile_count; i++) {
        const float share = mapping->kernels->last_row(pass, tile_at(mapping, i)) /
                            (float)mapping->plan.sampled.height;
        order[i] = (tile_turn){(int)(WAVES * fminf(share, 1)), i};
    }
    qsort(order, (size_t)mapping->tile_count, sizeof *order, compare_turns);
    return order;
}

/* Only an equirect's edges fold onto nearby rows, and only an interpolating filter with nothing to
 * prepare reads no more than its own taps. */
static bool can_stream(const qx_plan *plan) {
    return plan->job.from.layout == QX_LAYOUT_EQUIRECT && plan->job.filter != QX_FILTER_AREA &&
           !plan->shrinks && !plan->job.linear_light;
}

static void render_task(void *context, int index, float *scratch) {
    const rendering *work = context;
    const qx_mapping *mapping = work->mapping;
    mapping->kernels->render_tile(
        &work->pass, tile_at(mapping, work->order ? work->order[index].index : index), scratch);
    const qx_job *job = &mapping->plan.job;
    if (job->progress && (index + 1) % mapping->tiles_across == 0)
        job->progress(job->progress_context, (index + 1.0) / mapping->tile_count);
}

qx_status qx_mapping_run(const qx_mapping *mapping, const qx_image *sources,
                         const qx_image *targets, int count) {
    const qx_plan *plan = &mapping->plan;
    assert(count >= 1 && count <= QX_MAX_PLANES);
    rendering work = {mapping, pass_of(mapping), NULL};
    work.pass.image_count = count;
    work.pass.streams = plan->job.await_source && can_stream(plan);
    if (plan->job.await_source && !work.pass.streams &&
        !plan->job.await_source(plan->job.await_context, 1))
        return QX_OK;
    qx_prepared prepared[QX_MAX_PLANES] = {0};
    qx_status status = QX_OK;
    for (int i = 0; i < count && status == QX_OK; i++) {
        assert(has_size(&sources[i], &plan->job.from) && has_size(&targets[i], &plan->job.to));
        assert(sources[i].type == mapping->source_type);
        assert(qx_colour_count(sources[i].channels) == qx_colour_count(targets[i].channels));
        status = qx_prepare(plan, &sources[i], mapping->isa, &prepared[i]);
        work.pass.sources[i] = prepared[i].source;
        work.pass.targets[i] = targets[i];
    }
    if (status == QX_OK) {
        if (qx_has_gaps(&plan->job.to))
            mapping->kernels->clear(&work.pass);
        work.order = work.pass.streams ? order_by_source_row(mapping, &work.pass) : NULL;
        status = qx_run_tasks(plan->job.threads, mapping->tile_count,
                              mapping->tiling.scratch_floats, render_task, &work);
        free(work.order);
    }
    for (int i = 0; i < count; i++)
        qx_prepared_free(&prepared[i]);
    return status;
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
