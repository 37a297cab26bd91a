/* What happens to a source before it is sampled: linear light, and step 1 of plan.h. */
#pragma once

#include "resample/plan.h"
#include "resample/source.h"

typedef struct qx_prepared {
    qx_source source; /* the caller's own pixels, when there was nothing to do */
    void *memory;
    size_t memory_size;
} qx_prepared;

/* Release the result whatever the status. */
qx_status qx_prepare(const qx_plan *plan, const qx_image *image, qx_isa isa, qx_prepared *prepared);
void qx_prepared_free(qx_prepared *prepared);
