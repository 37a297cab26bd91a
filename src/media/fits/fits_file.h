/* A FITS file, plain or gzipped, opened in memory. CFITSIO never sees its name, in which it would
 * find URLs, filters and output files. */
#pragma once

#include <fitsio.h>

#include "media/codec.h"

/* Must stay in place while it is open. */
typedef struct fits_input {
    fitsfile *fits;
    void *bytes;
    size_t size; /* in whole FITS blocks */
    size_t read; /* of those, the bytes that the file had */
} fits_input;

/* Opens up to the first `wanted` bytes. With `verify`, a gzipped file is read on to its checksum.
 * Close the input whatever the result. */
bool fits_input_open(fits_input *input, input_file *file, size_t wanted, bool verify,
                     app_error *error);
void fits_input_close(fits_input *input);

/* Returns whether a CFITSIO status is 0, and otherwise makes an error of it. */
bool fits_check(int status, app_error *error);
