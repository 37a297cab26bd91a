/* Comparing two pictures, and saving their difference when they do not match. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "quincunx.h"

/* The pictures have the same size and channel count, but any strides and sample types. Samples are
 * compared on a scale where white is 1, so one 8-bit step is 1 / 255.0. NaN differs from all. */

/* The largest difference between two samples; infinite if either picture has a NaN. */
double largest_difference(const qx_image *actual, const qx_image *expected);

/* Whether no sample is off by more than `tolerance`. If one is, this saves the difference as
 * differences/NAME.png in the build folder, and describes the worst sample and the path in
 * `message`. Pixels within the tolerance are grey, up to half white; the others are red. */
bool pictures_match(const qx_image *actual, const qx_image *expected, double tolerance,
                    const char *name, char *message, size_t message_size);

/* Fails the test unless they match. The last arguments are NAME, as for printf. */
#define assert_pictures_match(actual, expected, tolerance, ...)                                    \
    check_pictures_match(actual, expected, tolerance, __FILE__, __LINE__, __VA_ARGS__)
void check_pictures_match(const qx_image *actual, const qx_image *expected, double tolerance,
                          const char *file, int line, const char *name_format, ...)
    __attribute__((format(printf, 6, 7)));
