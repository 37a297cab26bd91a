#include "projection/layout.h"

#include <assert.h>
#include <string.h>

const qx_layout_class *qx_layout_info(qx_layout layout) {
    assert((unsigned)layout < QX_LAYOUT_COUNT);
    return qx_layouts_portable.classes[layout];
}

bool qx_layout_from_name(const char *name, qx_layout *layout) {
    for (int i = 0; i < QX_LAYOUT_COUNT; i++) {
        if (strcmp(name, qx_layout_info((qx_layout)i)->name) == 0) {
            *layout = (qx_layout)i;
            return true;
        }
    }
    return false;
}

qx_rect qx_face_rect(const qx_geometry *geometry, int index) {
    const qx_layout_class *info = qx_layout_info(geometry->layout);
    assert(index >= 0 && index < info->face_count);
    return info->face ? info->face(geometry, index)
                      : (qx_rect){0, 0, geometry->width, geometry->height};
}

bool qx_has_gaps(const qx_geometry *geometry) {
    const qx_rect face = qx_face_rect(geometry, 0);
    return (double)face.width * face.height * qx_layout_info(geometry->layout)->face_count <
           (double)geometry->width * geometry->height;
}

double qx_field_of_view(const qx_geometry *geometry) {
    return geometry->fov > 0 ? geometry->fov : qx_layout_info(geometry->layout)->default_fov;
}

bool qx_shape_fits(const qx_geometry *geometry) {
    if (!qx_layout_info(geometry->layout)->fits(qx_display_width(geometry), geometry->height))
        return false;
    const int face_width = qx_face_rect(geometry, 0).width;
    return face_width > 0 && geometry->width % face_width == 0;
}

bool qx_parameters_are_valid(const qx_geometry *geometry) {
    const qx_layout_class *info = qx_layout_info(geometry->layout);
    return !info->accepts || info->accepts(geometry);
}

bool qx_is_partial(const qx_geometry *geometry) {
    const qx_layout_class *info = qx_layout_info(geometry->layout);
    return info->is_partial && info->is_partial(geometry);
}

bool qx_is_plain(const qx_geometry *geometry) {
    return qx_is_whole_layout(geometry->layout) && !qx_is_partial(geometry) &&
           !geometry->order.given && geometry->overlap_x == 0 && geometry->overlap_y == 0;
}

qx_span qx_extent(const qx_geometry *geometry) {
    return qx_is_partial(geometry) ? qx_layout_info(geometry->layout)->extent(geometry)
                                   : QX_WHOLE_SPHERE;
}

qx_geometry qx_default_geometry(const qx_geometry *source, qx_layout layout) {
    const qx_layout_class *info = qx_layout_info(layout);
    qx_geometry target = {.layout = layout};
    if (layout == source->layout && !qx_is_partial(source)) {
        target.width = qx_display_width(source);
        target.height = source->height;
    } else {
        const double density = qx_layout_info(source->layout)->density(source);
        target.width = info->width_for ? info->width_for(density) : 1920;
        target.height = info->height_for(target.width);
    }
    return target;
}
