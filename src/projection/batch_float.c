#include "projection/batch_body.h"

const qx_float_maps QX_PER_ISA(qx_float_batch) = {forward_all, inverse_all, wrap_all};
