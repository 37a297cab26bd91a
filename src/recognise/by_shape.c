/* The last resort, for a picture whose content says nothing. */
#include <stdio.h>

#include "recognise/placing.h"

static bool refuse_shape(const qx_geometry *geometry, app_error *error) {
    char choices[256] = "";
    size_t used = 0;
    for (int i = 0; i < QX_LAYOUT_COUNT && used < sizeof choices; i++)
        if (qx_layout_info((qx_layout)i)->from_dir)
            used += (size_t)snprintf(choices + used, sizeof choices - used, "%s%s",
                                     used ? ", " : "", qx_layout_info((qx_layout)i)->name);
    return fail(error, ERROR_SHAPE,
                "its shape, %d x %d, does not tell its layout as 2:1, 1:1, 4:3, 3:4, 6:1 or 1:6 "
                "would; give --from (%s), or --span for a partial panorama",
                qx_display_width(geometry), geometry->height, choices);
}

bool take_shape(qx_geometry *geometry) {
    static const qx_layout by_shape[] = {QX_LAYOUT_QUINCUNX, QX_LAYOUT_CUBE_CROSS,
                                         QX_LAYOUT_CUBE_6X1, QX_LAYOUT_CUBE_1X6};
    geometry->layout = QX_LAYOUT_EQUIRECT;
    bool suits = is_two_to_one(geometry);
    for (size_t i = 0; i < sizeof by_shape / sizeof *by_shape && !suits; i++)
        suits = take_layout(geometry, by_shape[i]);
    return suits;
}

bool apply_shape(const placing *job, app_error *error) {
    qx_geometry *geometry = &job->place->geometry;
    if (!take_shape(geometry))
        return refuse_shape(geometry, error);
    if (geometry->layout != QX_LAYOUT_EQUIRECT)
        notify(job->notices, "it has no layout tag; guessing %s from its shape (see --from)",
               qx_layout_info(geometry->layout)->name);
    return true;
}
