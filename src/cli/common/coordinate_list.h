/* Reading pairs of coordinates, as people type them and spreadsheets save them: UTF-8, UTF-16 or a
 * Western code page; any line ending; spaces, tabs, commas or semicolons between values; quotes;
 * decimal commas; comments after #; and a header row, which may pick the two columns out of
 * many. */
#pragma once

#include <stdio.h>

#include "support/error.h"

typedef enum coordinate_kind {
    COORDINATES_LON_LAT,
    COORDINATES_MAP,
    COORDINATES_VIEW /* yaw and pitch, and then a roll, which is 0 if it is left out */
} coordinate_kind;

/* Calls `each` on every pair in order, until it returns false. An error names the line and the
 * cause, but not the file. */
bool read_coordinates(FILE *stream, coordinate_kind kind,
                      bool (*each)(void *context, const double *values), void *context,
                      app_error *error);
