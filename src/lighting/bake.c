/* The public baking calls: the levels of a chain, and the steps that fill them. */
#include <math.h>
#include <stdlib.h>

#include "lighting/harmonics.h"
#include "lighting/prefilter.h"
#include "lighting/sun.h"
#include "resample/arguments.h"
#include "resample/job.h"

static int faces_of(qx_layout layout) {
    return qx_layout_info(layout)->face_count;
}

/* The last level is the smallest that still holds a cosine lobe to about 1%. A quincunx's roughness
 * rule spreads the error of blending two levels evenly, and keeps each lobe a few texels wide. The
 * others follow the rule that most renderers have. qx_sample_rough is the inverse of this. */
int qx_bake_levels(qx_layout layout, int width, float roughness[QX_MAX_LEVELS]) {
    if (layout != QX_LAYOUT_QUINCUNX && layout != QX_LAYOUT_OCTAHEDRAL &&
        layout != QX_LAYOUT_CUBE_FACES)
        return 0;
    const int smallest = faces_of(layout) > 1 ? 8 : 16;
    if (width <= smallest || width > 1 << (QX_MAX_LEVELS - 1) || (width & (width - 1)) != 0)
        return 0;
    int last = 0;
    while (width >> last > smallest)
        last++;
    for (int level = 0; roughness && level <= last; level++)
        roughness[level] =
            (float)level / (float)(layout == QX_LAYOUT_QUINCUNX ? 2 * last - level : last);
    return last + 1;
}

static qx_status check_levels(const qx_image *levels, int count) {
    if (!levels || count < 1 || count > QX_MAX_LEVELS)
        return QX_ERROR_ARGUMENT;
    for (int i = 0; i < count; i++) {
        const qx_status status = qx_check_image(&levels[i]);
        if (status != QX_OK)
            return status;
        if (!levels[i].pixels || levels[i].type != QX_SAMPLE_F32 || levels[i].channels < 3 ||
            levels[i].layout != levels[0].layout)
            return QX_ERROR_ARGUMENT;
        if (levels[i].width != levels[0].width >> i)
            return QX_ERROR_SHAPE;
    }
    const int needed = qx_bake_levels(levels[0].layout, levels[0].width, NULL);
    return needed == 0 ? QX_ERROR_SHAPE : count < needed ? QX_ERROR_ARGUMENT : QX_OK;
}

static bool read_options(const qx_bake_options *given, qx_bake_options *options) {
    const size_t first_size = offsetof(qx_bake_options, threads) + sizeof given->threads;
    return qx_read_options(given, first_size, options, sizeof *options) && isfinite(options->yaw) &&
           isfinite(options->pitch) && isfinite(options->roll) && options->threads >= 0;
}

/* A small chain is made from a larger sky, so that the sun's place and size are still sharp. */
static int sky_width(const qx_image *source, const qx_image *top) {
    const qx_geometry from = qx_geometry_of(source);
    const int detailed = qx_default_geometry(&from, top->layout).width;
    int width = top->width;
    while (width < detailed && width < (faces_of(top->layout) > 1 ? 256 : 512))
        width *= 2;
    return width;
}

static qx_status fill_levels(const qx_sky *sky, const qx_tree *tree, const qx_image *levels,
                             int count) {
    float roughness[QX_MAX_LEVELS];
    const int used = qx_bake_levels(levels[0].layout, levels[0].width, roughness);
    qx_status status = qx_move_light(&sky->image, &levels[0], QX_NO_ROTATION, sky->threads);
    for (int i = 1; i < count && status == QX_OK; i++)
        status = i < used ? QX_FOR_ISA(qx_prefilter, sky->isa)(tree, roughness[i], &levels[i],
                                                               sky->threads)
                          : qx_move_light(&levels[i - 1], &levels[i], QX_NO_ROTATION, 1);
    return status;
}

static qx_status bake_sky(const qx_sky *sky, const qx_image *levels, int count, bool extract_sun,
                          qx_lighting *lighting) {
    qx_tree tree;
    qx_status status = extract_sun ? qx_extract_sun(sky, lighting) : QX_OK;
    if (status == QX_OK)
        status = qx_tree_create(sky, &tree);
    if (status != QX_OK)
        return status;
    qx_find_harmonics(&tree, lighting->sh);
    status = fill_levels(sky, &tree, levels, count);
    qx_tree_free(&tree);
    return status;
}

qx_status qx_bake(const qx_image *source, const qx_image *levels, int count,
                  const qx_bake_options *options, qx_lighting *lighting) {
    qx_status status = source && source->pixels ? qx_check_image(source) : QX_ERROR_ARGUMENT;
    if (status == QX_OK)
        status = check_levels(levels, count);
    if (status != QX_OK)
        return status;
    if (!qx_is_whole_layout(source->layout))
        return QX_ERROR_LAYOUT;
    qx_bake_options chosen;
    if (!read_options(options, &chosen))
        return QX_ERROR_ARGUMENT;

    qx_sky sky;
    status = qx_sky_create(source, levels[0].layout, sky_width(source, &levels[0]), &chosen, &sky);
    if (status != QX_OK)
        return status;
    qx_lighting found = {0};
    status = bake_sky(&sky, levels, count, chosen.extract_sun != 0, &found);
    free(sky.image.pixels);
    if (status == QX_OK && lighting)
        *lighting = found;
    return status;
}
