/* GPano places a crop within a full panorama, in pixels. Only their ratios are used, so the tags of
 * a resized picture scale by themselves. */
#include "recognise/gpano.h"

#include <math.h>

/* One direction's sizes. NaN for those that are missing. */
typedef struct crop_axis {
    double start, length, full;
} crop_axis;

static crop_axis read_axis(const tag_set *tags, tag_id start, tag_id length, tag_id full) {
    crop_axis axis = {NAN, NAN, NAN};
    tag_get_number(tags, start, &axis.start);
    tag_get_number(tags, length, &axis.length);
    tag_get_number(tags, full, &axis.full);
    axis.length = axis.length >= 1 ? axis.length : NAN; /* some writers put 0 for unknown */
    axis.full = axis.full >= 1 ? axis.full : NAN;
    return axis;
}

/* Either side may have been rounded, before the resizing or after. */
static bool same_shape(double width, double height, double other_width, double other_height) {
    const double slack = 1.01 * (1 / fmin(width, other_width) + 1 / fmin(height, other_height));
    return fabs(log(width * other_height / (height * other_width))) <= slack;
}

static void fill_missing(crop_axis *x, crop_axis *y, double width, double height) {
    if (isnan(x->full))
        x->full = 2 * y->full;
    if (isnan(y->full))
        y->full = x->full / 2;
    if (isnan(x->length) && isnan(y->length)) {
        const bool whole = !(x->start > 0) && !(y->start > 0) &&
                           (width > x->full || same_shape(width, height, x->full, y->full));
        x->length = whole && !isnan(x->full) ? x->full : width;
    }
    if (isnan(x->length))
        x->length = y->length * width / height;
    if (isnan(y->length))
        y->length = x->length * height / width;
    if (isnan(x->full)) {
        x->full = x->length;
        y->full = x->length / 2;
    }
    if (isnan(x->start))
        x->start = (x->full - x->length) / 2;
    if (isnan(y->start))
        y->start = (y->full - y->length) / 2;
}

bool gpano_span(const tag_set *tags, int width, int height, qx_span *span, app_error *why) {
    crop_axis x = read_axis(tags, TAG_CROP_LEFT, TAG_CROP_WIDTH, TAG_FULL_WIDTH);
    crop_axis y = read_axis(tags, TAG_CROP_TOP, TAG_CROP_HEIGHT, TAG_FULL_HEIGHT);
    /* A video's picture is stretched over its span, which is the whole sphere unless it says. */
    const bool stretches = has_tag(tags, TAG_SPHERICAL);
    if (stretches && isnan(x.length + y.length + x.full + y.full)) {
        *span = (qx_span){-180, 90, 360, 180};
        return true;
    }
    if (isnan(x.full) && isnan(y.full) && !same_shape(width, height, 2.0 * height, height))
        return fail(why, ERROR_SHAPE, "its GPano tags do not give the size of the full panorama");
    fill_missing(&x, &y, width, height);
    if (!stretches && !same_shape(width, height, x.length, y.length))
        return fail(why, ERROR_SHAPE,
                    "its GPano tags are for a picture of %.0f x %.0f, and no longer fit %d x %d",
                    x.length, y.length, width, height);
    const double slack = 1 + y.full / height;
    if (x.length > x.full + slack || y.start < -slack || y.start + y.length > y.full + slack)
        return fail(why, ERROR_SHAPE, "its GPano tags put it outside the full panorama");
    span->width = fmin(360 * x.length / x.full, 360);
    span->height = fmin(180 * y.length / y.full, 180);
    span->west = 360 * x.start / x.full - 180;
    span->north = fmax(fmin(90 - 180 * y.start / y.full, 90), span->height - 90);
    return true;
}

qx_span cylinder_span(double west, double width, double middle, const qx_geometry *geometry) {
    const double half =
        width * QX_RADIANS_PER_DEGREE * geometry->height / qx_display_width(geometry) / 2;
    const double north = atan(middle + half) / QX_RADIANS_PER_DEGREE;
    return (qx_span){remainder(west + width / 2, 360) - width / 2, north, width,
                     north - atan(middle - half) / QX_RADIANS_PER_DEGREE};
}

/* Writers agree on the columns. The rows always have square pixels, but the horizon is found in one
 * of three ways: with no full height, the top counts down from it; with one, it is halfway down;
 * and some give the rows that an equirect of the same latitudes would have, which then do not fit
 * the shape. */
bool gpano_cylinder(const tag_set *tags, qx_geometry *geometry) {
    crop_axis x = read_axis(tags, TAG_CROP_LEFT, TAG_CROP_WIDTH, TAG_FULL_WIDTH);
    const crop_axis y = read_axis(tags, TAG_CROP_TOP, TAG_CROP_HEIGHT, TAG_FULL_HEIGHT);
    x.length = isnan(x.length) ? geometry->width : x.length;
    if (isnan(x.full) || x.length > x.full + 2)
        return false;
    const double radius = x.full / (2 * QX_PI),
                 rows = x.length * geometry->height / qx_display_width(geometry);
    double middle = 0;
    if (isnan(y.full) && y.start < 0)
        middle = -(y.start + rows / 2) / radius;
    else if (y.start >= 0 && y.start + y.length < y.full &&
             !same_shape(geometry->width, geometry->height, x.length, y.length))
        middle = (tan(QX_PI * (0.5 - y.start / y.full)) +
                  tan(QX_PI * (0.5 - (y.start + y.length) / y.full))) /
                 2;
    else if (!isnan(y.start + y.full))
        middle = (y.full / 2 - y.start - rows / 2) / radius;
    const double width = fmin(360 * x.length / x.full, 360);
    geometry->span = cylinder_span(isnan(x.start) ? -width / 2 : 360 * x.start / x.full - 180,
                                   width, fmax(fmin(middle, 10), -10), geometry);
    return qx_parameters_are_valid(geometry);
}
