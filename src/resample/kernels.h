/* The vector code's entry points, which exist once for each instruction set. */
#pragma once

#include "resample/plan.h"
#include "resample/source.h"
#include "resample/stream.h"

/* One run of a plan over a few like images. */
typedef struct qx_pass {
    const qx_plan *plan;
    const qx_layout_class *source_layout, *target_layout;
    qx_source sources[QX_MAX_PLANES];
    qx_image targets[QX_MAX_PLANES];
    int image_count;
} qx_pass;

/* The target is worked on in tiles, so that the source that one reads stays in the cache. */
typedef struct qx_tiling {
    int width, height;      /* of a full tile, in target pixels */
    size_t position_floats; /* what a tile's positions take; 0 if they cannot be kept */
    size_t scratch_floats;
} qx_tiling;

typedef struct qx_tile {
    int face;
    qx_rect rect;
    float *positions; /* that the mapping keeps; null to find them anew */
} qx_tile;

typedef struct qx_kernel_table {
    qx_tiling (*tiling)(const qx_plan *plan);
    /* Fills in the tile's kept positions. The pass needs no images. */
    void (*locate_tile)(const qx_pass *pass, qx_tile tile);
    void (*render_tile)(const qx_pass *pass, qx_tile tile, float *scratch);
    /* Rows of an equirect source that include all those which a tile reads. */
    qx_rows (*rows_read)(const qx_pass *pass, qx_tile tile);
    /* Fills each target with transparency, or the background. */
    void (*clear)(const qx_pass *pass);
    qx_status (*shrink)(const qx_plan *plan, const qx_source *from, qx_supply supply,
                        const qx_source *to);
} qx_kernel_table;

QX_DECLARE_PER_ISA(const qx_kernel_table, qx_kernels);
