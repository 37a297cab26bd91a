#define QX_DOUBLE
#include "projection/batch_body.h"

const qx_double_maps QX_PER_ISA(qx_double_batch) = {forward_all, inverse_all, wrap_all};
