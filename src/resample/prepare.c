#include "resample/prepare.h"

#include "platform/pages.h"
#include "resample/kernels.h"
#include "resample/stream.h"

void qx_prepared_free(qx_prepared *prepared) {
    qx_linear_copy_free(prepared->linear);
    qx_pages_free(prepared->memory, prepared->memory_size);
    *prepared = (qx_prepared){0};
}

static qx_status linearise(const qx_plan *plan, qx_isa isa, qx_prepared *prepared) {
    prepared->linear =
        qx_linear_copy_of(&prepared->source.image, prepared->supply, plan->job.threads);
    if (!prepared->linear)
        return QX_ERROR_MEMORY;
    prepared->source = qx_source_of(&prepared->linear->to, &plan->job.from, isa);
    prepared->supply = qx_linear_supply(prepared->linear);
    return QX_OK;
}

static qx_status shrink(const qx_plan *plan, qx_isa isa, qx_prepared *prepared) {
    qx_image shape = prepared->source.image;
    shape.width = plan->sampled.width;
    shape.height = plan->sampled.height;
    shape.stride = qx_spread_stride(&shape);
    qx_prepared small = {.memory_size = (size_t)shape.stride * (size_t)shape.height};
    shape.pixels = small.memory = qx_pages_allocate(small.memory_size);
    small.source = qx_source_of(&shape, &plan->sampled, isa);
    const qx_status status =
        small.memory ? QX_FOR_ISA(qx_kernels, isa)
                           ->shrink(plan, &prepared->source, prepared->supply, &small.source)
                     : QX_ERROR_MEMORY;
    qx_prepared_free(prepared);
    *prepared = small;
    return status;
}

/* Rows that never come are left as they are. The job's owner knows why, and drops the result. */
static void await_all(qx_prepared *prepared) {
    qx_await(&prepared->supply, 1);
    prepared->supply = (qx_supply){0};
}

static qx_status prepare(const qx_plan *plan, const qx_image *image, qx_isa isa, bool lazily,
                         qx_prepared *prepared) {
    *prepared = (qx_prepared){.source = qx_source_of(image, &plan->job.from, isa),
                              .supply = plan->job.supply};
    qx_status status = QX_OK;
    if (plan->job.linear_light && image->type != QX_SAMPLE_F32)
        status = linearise(plan, isa, prepared);
    if (!qx_can_stream(&plan->job.from))
        await_all(prepared);
    if (status == QX_OK && plan->shrinks)
        status = shrink(plan, isa, prepared);
    /* The area filter judges brightness by all the rows that it can have. */
    if (!lazily || (plan->bright > 0 && !plan->job.supply.release))
        await_all(prepared);
    prepared->source.bright = INFINITY;
    if (status == QX_OK && plan->bright > 0 && !prepared->supply.await)
        prepared->source.bright = plan->bright * qx_typical_brightness(&prepared->source);
    return status;
}

qx_status qx_prepare(const qx_plan *plan, const qx_image *image, qx_isa isa,
                     qx_prepared *prepared) {
    return prepare(plan, image, isa, false, prepared);
}

qx_status qx_prepare_lazily(const qx_plan *plan, const qx_image *image, qx_isa isa,
                            qx_prepared *prepared) {
    return prepare(plan, image, isa, true, prepared);
}
