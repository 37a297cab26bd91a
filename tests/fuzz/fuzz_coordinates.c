/* Any bytes, as a list for `project` and as one for --views. */
#include <math.h>
#include <string.h>

#include "cli/common/coordinate_list.h"
#include "fuzz.h"

static bool check_pair(void *context, const double pair[2]) {
    (void)context;
    require(isfinite(pair[0]) && fabs(pair[1]) <= 90);
    return true;
}

static bool check_view(void *context, const double *angles) {
    (void)context;
    require(isfinite(angles[0]) && fabs(angles[1]) <= 360 && fabs(angles[2]) <= 360);
    return true;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    FILE *stream = open_bytes(bytes, size);
    app_error error;
    require(read_coordinates(stream, COORDINATES_LON_LAT, check_pair, NULL, &error) ||
            strncmp(error.message, "line ", 5) == 0);
    fclose(stream);
    stream = open_bytes(bytes, size);
    require(read_coordinates(stream, COORDINATES_VIEW, check_view, NULL, &error) ||
            strncmp(error.message, "line ", 5) == 0);
    fclose(stream);
    return 0;
}
