/* The maps over arrays of packed points, for each precision and instruction set. */
#pragma once

#include <stddef.h>

#include "projection/isa.h"

typedef struct qx_double_maps {
    void (*dir_to_uv)(const double *dirs, double *uvs, size_t count);
    void (*uv_to_dir)(const double *uvs, double *dirs, size_t count);
    void (*wrap_uv)(const double *uvs, double *wrapped, size_t count);
} qx_double_maps;

typedef struct qx_float_maps {
    void (*dir_to_uv)(const float *dirs, float *uvs, size_t count);
    void (*uv_to_dir)(const float *uvs, float *dirs, size_t count);
    void (*wrap_uv)(const float *uvs, float *wrapped, size_t count);
} qx_float_maps;

QX_DECLARE_PER_ISA(const qx_double_maps, qx_double_batch);
QX_DECLARE_PER_ISA(const qx_float_maps, qx_float_batch);
