#include "support/reference.h"

#include <stdio.h>
#include <stdlib.h>

#include "projection/sphere.h"
#include "support/check.h"

size_t read_reference_points(const char *name, reference_point points[MAX_REFERENCE_POINTS]) {
    char line[4096];
    snprintf(line, sizeof line, "%s/tests/data/%s.csv", SOURCE_DIR, name);
    FILE *file = fopen(line, "r");
    if (!file || !fgets(line, sizeof line, file)) /* the header */
        fail_msg("cannot read %s.csv", name);
    size_t count = 0;
    while (count < MAX_REFERENCE_POINTS && fgets(line, sizeof line, file)) {
        reference_point *point = &points[count++];
        char *rest = line;
        point->lon = strtod(rest, &rest);
        point->lat = strtod(rest + 1, &rest);
        point->x = strtod(rest + 1, &rest);
        point->y = strtod(rest + 1, &rest);
        qx_lon_lat_to_dir(point->lon, point->lat, point->dir);
        point->uv[0] = (point->x + 1) / 2;
        point->uv[1] = (1 - point->y) / 2;
    }
    fclose(file);
    assert_true(count >= 100);
    return count;
}
