/* Checks of what callers pass to the public functions. */
#pragma once

#include <stdbool.h>

#include "quincunx.h"

/* Its pixels may be null. */
qx_status qx_check_image(const qx_image *image);

/* Copies a caller's option struct, which may be null, into this release's. Members that the caller
 * does not know keep their defaults. Members that this release does not know must be at theirs.
 * `first_size` is what the struct held when it was first released. */
bool qx_read_options(const void *given, size_t first_size, void *options, size_t size);
