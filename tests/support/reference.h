/* The reference points in tests/data. */
#pragma once

#include <stddef.h>

typedef struct reference_point {
    double lon, lat; /* degrees */
    double x, y;     /* map units */
    double dir[3], uv[2];
} reference_point;

enum {
    MAX_REFERENCE_POINTS = 400
};

/* Reads tests/data/NAME.csv and returns the count. Fails the test if there are under 100. */
size_t read_reference_points(const char *name, reference_point points[MAX_REFERENCE_POINTS]);
