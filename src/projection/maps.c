/* The public maps. A single point takes the portable path, which skips the choice of instruction
 * set and gives the same bits. */
#include "projection/batch.h"
#include "quincunx.h"

void qx_dir_to_uv(const double dir[3], double uv[2]) {
    qx_double_batch_portable.dir_to_uv(dir, uv, 1);
}

void qx_dir_to_uv_batch(const double *dirs, double *uvs, size_t count) {
    const qx_isa isa = qx_best_isa();
    QX_FOR_ISA(qx_double_batch, isa)->dir_to_uv(dirs, uvs, count);
}

void qx_dir_to_uvf(const float dir[3], float uv[2]) {
    qx_float_batch_portable.dir_to_uv(dir, uv, 1);
}

void qx_dir_to_uv_batchf(const float *dirs, float *uvs, size_t count) {
    const qx_isa isa = qx_best_isa();
    QX_FOR_ISA(qx_float_batch, isa)->dir_to_uv(dirs, uvs, count);
}

void qx_uv_to_dir(const double uv[2], double dir[3]) {
    qx_double_batch_portable.uv_to_dir(uv, dir, 1);
}

void qx_uv_to_dir_batch(const double *uvs, double *dirs, size_t count) {
    const qx_isa isa = qx_best_isa();
    QX_FOR_ISA(qx_double_batch, isa)->uv_to_dir(uvs, dirs, count);
}

void qx_uv_to_dirf(const float uv[2], float dir[3]) {
    qx_float_batch_portable.uv_to_dir(uv, dir, 1);
}

void qx_uv_to_dir_batchf(const float *uvs, float *dirs, size_t count) {
    const qx_isa isa = qx_best_isa();
    QX_FOR_ISA(qx_float_batch, isa)->uv_to_dir(uvs, dirs, count);
}

void qx_wrap_uv(const double uv[2], double wrapped[2]) {
    qx_double_batch_portable.wrap_uv(uv, wrapped, 1);
}

void qx_wrap_uv_batch(const double *uvs, double *wrapped, size_t count) {
    const qx_isa isa = qx_best_isa();
    QX_FOR_ISA(qx_double_batch, isa)->wrap_uv(uvs, wrapped, count);
}

void qx_wrap_uvf(const float uv[2], float wrapped[2]) {
    qx_float_batch_portable.wrap_uv(uv, wrapped, 1);
}

void qx_wrap_uv_batchf(const float *uvs, float *wrapped, size_t count) {
    const qx_isa isa = qx_best_isa();
    QX_FOR_ISA(qx_float_batch, isa)->wrap_uv(uvs, wrapped, count);
}
