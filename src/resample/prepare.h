/* What happens to a source before it is sampled: linear light, and step 1 of plan.h. */
#pragma once

#include "resample/linearise.h"
#include "resample/plan.h"
#include "resample/source.h"

typedef struct qx_prepared {
    qx_source source; /* the caller's own pixels, when there was nothing to do */
    qx_supply supply; /* of its rows, if they are not all there yet */
    qx_linear_copy *linear;
    void *memory;
    size_t memory_size;
} qx_prepared;

/* Release the result whatever the status. Every row of the result is there, unless the job's supply
 * has stopped. */
qx_status qx_prepare(const qx_plan *plan, const qx_image *image, qx_isa isa, qx_prepared *prepared);

/* The same, but rows that can be left until they are awaited are. */
qx_status qx_prepare_lazily(const qx_plan *plan, const qx_image *image, qx_isa isa,
                            qx_prepared *prepared);

void qx_prepared_free(qx_prepared *prepared);
