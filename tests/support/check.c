#include "support/check.h"

#include <math.h>
#include <stdlib.h>

#include "projection/sphere.h"

void fail_at(const char *file, int line, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vprint_error(format, arguments);
    va_end(arguments);
    print_error("\n");
    _fail(file, line);
    abort();
}

void check_near(double actual, double expected, double tolerance, const char *text,
                const char *file, int line) {
    if (!(fabs(actual - expected) <= tolerance))
        fail_at(file, line, "%s is %.17g, not within %g of %.17g", text, actual, tolerance,
                expected);
}

void check_at_most(double actual, double limit, const char *text, const char *file, int line) {
    if (!(actual <= limit))
        fail_at(file, line, "%s is %.17g, above %g", text, actual, limit);
}

/* The top 53 bits of a 64-bit linear congruential generator. */
double random_unit(uint64_t *seed) {
    *seed = *seed * 6364136223846793005u + 1442695040888963407u;
    return (double)(*seed >> 11) * 0x1p-53;
}

void random_direction(uint64_t *seed, double dir[3]) {
    const double lat = asin(2 * random_unit(seed) - 1) / QX_RADIANS_PER_DEGREE;
    qx_lon_lat_to_dir(360 * random_unit(seed) - 180, lat, dir);
}

double distance3(const double a[3], const double b[3]) {
    return hypot(hypot(a[0] - b[0], a[1] - b[1]), a[2] - b[2]);
}
