/* What the files of the TIFF codec share. */
#pragma once

#include <tiffio.h>

#include "media/codec.h"

/* A TIFF that is read from `input`, or written to `output`. Set one of them and zero the rest. */
typedef struct tiff_file {
    input_file *input;
    FILE *output;
    uint64_t position;
    uint64_t budget; /* if not 0, the bytes that may be read */
    uint64_t spent;
    bool ran_out, corrupt;
    char cause[256]; /* libtiff's first complaint */
    TIFF *tiff;
} tiff_file;

bool tiff_open(tiff_file *file, const char *mode, app_error *error);
/* Reports why a call to libtiff failed. Returns false. */
bool tiff_fail(const tiff_file *file, app_error *error);
/* Fails if libtiff has passed over missing or corrupt data with only a warning. */
bool tiff_check(const tiff_file *file, app_error *error);
/* Writes nothing more. */
void tiff_close(tiff_file *file);

/* Leaves the picture's directory for its EXIF and GPS ones. */
bool tiff_read_metadata(tiff_file *file, media_header *header, app_error *error);
/* Writes the EXIF and GPS directories, and starts the picture's with its metadata. */
bool tiff_write_metadata(TIFF *tiff, const encode_options *options);

bool tiff_encode(const frame *pic, const encode_options *options, FILE *stream, app_error *error);
