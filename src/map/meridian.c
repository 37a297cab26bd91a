#include "map/meridian.h"

#include <math.h>

static double step_to(polyline line, size_t i) {
    return line.points[i].lon - line.points[i - 1].lon;
}

/* A whole turn is the edge of a world-wide box. */
static bool is_leap(double step) {
    return fabs(step) > 270 && fabs(fabs(step) - 360) > 1e-6;
}

static double short_step(double step) {
    return is_leap(step) ? remainder(step, 360) : step;
}

/* Whether the line is walking toward the meridian just before a leap, or away from it just after.
 */
static bool walks_across(polyline line) {
    for (size_t i = 2; i < line.count; i++) {
        const double before = step_to(line, i - 1), after = step_to(line, i);
        if (is_leap(before) != is_leap(after) && short_step(before) * short_step(after) > 0 &&
            fabs(is_leap(before) ? after : before) <= 60)
            return true;
    }
    return false;
}

/* An outline runs counter-clockwise, by the RFC. This is whether only the short way makes it so. */
static bool winds_across(polyline ring) {
    double stated = 0, crossing = 0, turned = 0;
    for (size_t i = 1; i < ring.count; i++) {
        const double step = step_to(ring, i), lat = ring.points[i].lat + ring.points[i - 1].lat;
        stated -= step * lat;
        crossing -= short_step(step) * lat;
        turned += short_step(step);
    }
    return fabs(turned) < 180 ? stated < 0 && crossing > 0 : fabs(stated) < 1e-9;
}

bool mend_crossings(polyline *lines, size_t count, bool are_rings) {
    const bool outline_crosses =
        count > 0 && (walks_across(lines[0]) || (are_rings && winds_across(lines[0])));
    bool mended = false;
    for (const polyline *line = lines; line < lines + count; line++) {
        if (!outline_crosses && !walks_across(*line))
            continue;
        double turns = 0;
        for (size_t i = 1; i < line->count; i++) {
            const double step = step_to(*line, i) + turns;
            mended |= is_leap(step);
            turns += short_step(step) - step;
            line->points[i].lon += turns;
        }
    }
    return mended;
}
