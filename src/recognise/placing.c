#include "recognise/placing.h"

#include <math.h>
#include <stdlib.h>

/* Scaling a video changes its pixel aspect to keep the old shape, so a stated aspect may be only a
 * trace of that. It gives way if the layout fits without it, and not with it. */
bool take_layout(qx_geometry *geometry, qx_layout layout) {
    qx_geometry tried = *geometry;
    tried.layout = layout;
    if (!qx_shape_fits(&tried))
        tried.pixel_aspect = 0;
    const bool suits = qx_shape_fits(&tried);
    *geometry = suits ? tried : *geometry;
    return suits;
}

/* An odd width has no exact half. */
bool is_two_to_one(const qx_geometry *geometry) {
    const int width = qx_display_width(geometry);
    return width > geometry->height && abs(width - 2 * geometry->height) <= 1;
}

void take_eye(placing *job, stereo_packing packing, bool swapped, const char *reason) {
    placement *place = job->place;
    const bool beside = packing == STEREO_SIDE_BY_SIDE;
    int *side = beside ? &place->geometry.width : &place->geometry.height;
    job->knows_stereo = true;
    if (packing == STEREO_MONO || *side < 2)
        return;
    const eye_choice eye = job->flags->eye;
    const int second = *side - *side / 2;
    const bool takes_second = (eye == EYE_RIGHT) != swapped;
    *side /= 2;
    place->stereo = packing;
    place->both_eyes = eye == EYE_BOTH;
    *(beside ? &place->left : &place->top) = takes_second ? second : 0;
    *(beside ? &place->to_other_x : &place->to_other_y) = takes_second ? -second : second;
    if (reason)
        notify(job->notices, "it is %s stereo, as %s%s (see --stereo and --eye)",
               stereo_names[packing], reason, eye == EYE_UNSTATED ? "; using the left eye" : "");
    else if (eye == EYE_UNSTATED)
        notify(job->notices, "using the left eye (see --eye)");
}

const frame *picture_of(placing *job) {
    if (!job->looked && job->found.look)
        job->pic = job->found.look(job->found.context);
    job->looked = true;
    return job->pic;
}

region region_of(const placing *job) {
    const placement *place = job->place;
    const double width = job->found.width, height = job->found.height;
    return (region){place->left / width, place->top / height, place->geometry.width / width,
                    place->geometry.height / height};
}

bool sketch_of(placing *job, int side, int columns, int rows, sketch *small) {
    *small = (sketch){0};
    const frame *pic = picture_of(job);
    if (!pic)
        return false;
    const region part = region_of(job);
    const double width = qx_display_width(&job->place->geometry),
                 height = job->place->geometry.height;
    const double scale =
        fmin(side / fmax(width, height), fmin(part.width * pic->planes->width / width,
                                              part.height * pic->planes->height / height));
    const sketch_options options = {(int)(width * scale / columns + 1e-6) * columns,
                                    (int)(height * scale / rows + 1e-6) * rows, side < 128 ? 2 : 4,
                                    false};
    if (options.width < 8 * columns || options.height < 8 * rows)
        return false;
    const bool made = sketch_make(pic, part, options, small);
    job->out_of_memory |= !made;
    return made;
}

void set_span(qx_geometry *geometry, qx_span span) {
    span.west = remainder(span.west + span.width / 2, 360) - span.width / 2;
    const bool whole =
        span.width > 360 - 1e-9 && span.height > 180 - 1e-9 && fabs(span.west + 180) < 1e-9;
    geometry->layout = QX_LAYOUT_EQUIRECT;
    geometry->span = whole ? (qx_span){0} : span;
}

seam_steps measure_layout(placing *job, qx_layout layout) {
    sketch small;
    const seam_steps steps = sketch_of(job, 256, 1, 1, &small)
                                 ? measure_seams(&small, (qx_geometry){.layout = layout})
                                 : (seam_steps){0};
    sketch_free(&small);
    return steps;
}
