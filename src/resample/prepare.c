#include "resample/prepare.h"

#include <stdlib.h>

#include "pixels/parallel.h"
#include "platform/pages.h"
#include "resample/kernels.h"

static bool allocate(qx_prepared *prepared, qx_image shape, const qx_geometry *geometry,
                     qx_isa isa) {
    shape.width = geometry->width;
    shape.height = geometry->height;
    shape.stride = shape.width * qx_pixel_size(&shape);
    prepared->memory_size = (size_t)shape.stride * (size_t)shape.height;
    shape.pixels = prepared->memory = qx_pages_allocate(prepared->memory_size);
    prepared->source = qx_source_of(&shape, geometry, isa);
    return prepared->memory != NULL;
}

void qx_prepared_free(qx_prepared *prepared) {
    qx_pages_free(prepared->memory, prepared->memory_size);
    *prepared = (qx_prepared){0};
}

typedef struct linearising {
    const qx_image *from, *to;
    const float *colours; /* for each stored value, the linear one on the new type's scale */
} linearising;

static void linearise_row(void *context, int y, float *scratch) {
    (void)scratch;
    const linearising *work = context;
    const qx_image from = *work->from, to = *work->to;
    const uint8_t *in = qx_pixel_at(&from, 0, y);
    uint8_t *out = qx_pixel_at(&to, 0, y);
    const ptrdiff_t samples = (ptrdiff_t)from.width * from.channels;
    for (ptrdiff_t i = 0; i < samples; i++)
        qx_write_sample(out, i, to.type, work->colours[(int)qx_read_sample(in, i, from.type)]);
    const float scale = qx_white(to.type) / qx_white(from.type);
    for (ptrdiff_t i = from.channels - 1; qx_has_alpha(from.channels) && i < samples;
         i += from.channels)
        qx_write_sample(out, i, to.type, qx_read_sample(in, i, from.type) * scale);
}

/* Eight bits become 16, and 16 become float, so that the darkest steps stay apart. */
static qx_status linearise(const qx_plan *plan, qx_isa isa, const qx_source *source,
                           qx_prepared *linear) {
    qx_image shape = source->image;
    shape.type = shape.type == QX_SAMPLE_U8 ? QX_SAMPLE_U16 : QX_SAMPLE_F32;
    const int white = (int)qx_white(source->image.type);
    float *colours = malloc(((size_t)white + 1) * sizeof *colours);
    qx_status status = QX_ERROR_MEMORY;
    if (colours && allocate(linear, shape, &source->geometry, isa)) {
        for (int value = 0; value <= white; value++)
            colours[value] = qx_srgb_to_linear((float)value / (float)white) * qx_white(shape.type);
        linearising work = {&source->image, &linear->source.image, colours};
        status = qx_run_tasks(plan->job.threads, shape.height, 0, linearise_row, &work);
    }
    free(colours);
    return status;
}

static qx_status shrink(const qx_plan *plan, qx_isa isa, const qx_source *source,
                        qx_prepared *small) {
    if (!allocate(small, source->image, &plan->sampled, isa))
        return QX_ERROR_MEMORY;
    return QX_FOR_ISA(qx_kernels, isa)->shrink(plan, source, &small->source);
}

/* Replaces `prepared` with what a step makes of it. */
static qx_status apply(qx_status (*step)(const qx_plan *, qx_isa, const qx_source *, qx_prepared *),
                       const qx_plan *plan, qx_isa isa, qx_prepared *prepared) {
    qx_prepared next = {0};
    const qx_status status = step(plan, isa, &prepared->source, &next);
    qx_prepared_free(prepared);
    *prepared = next;
    return status;
}

qx_status qx_prepare(const qx_plan *plan, const qx_image *image, qx_isa isa,
                     qx_prepared *prepared) {
    *prepared = (qx_prepared){.source = qx_source_of(image, &plan->job.from, isa)};
    qx_status status = QX_OK;
    if (plan->job.linear_light && image->type != QX_SAMPLE_F32)
        status = apply(linearise, plan, isa, prepared);
    if (status == QX_OK && plan->shrinks)
        status = apply(shrink, plan, isa, prepared);
    if (status == QX_OK)
        prepared->source.bright =
            plan->bright > 0 ? plan->bright * qx_typical_brightness(&prepared->source) : INFINITY;
    return status;
}
