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

typedef struct tiff_shape {
    uint16_t photometric, bits, samples, format, orientation;
    int colours;      /* 1, 3, or 4 inks */
    int alpha_sample; /* 0 for none */
    bool separate, premultiplied, as_stored;
    bool is_data; /* signed or 32-bit whole numbers, which no picture format shares */
    uint32_t block_width, block_height; /* of a strip or a tile */
} tiff_shape;

bool tiff_read_pixels(tiff_file *file, const tiff_shape *shape, const media_header *header,
                      const decode_options *options, const qx_image *image, app_error *error);

/* Leaves the picture's directory for the next. */
bool tiff_read_metadata(tiff_file *file, notice_sink notices, media_header *header,
                        app_error *error);
/* Writes the EXIF and GPS directories, and starts the picture's with its metadata. */
bool tiff_write_metadata(tiff_file *file, const encode_options *options, app_error *error);

bool tiff_encode(const frame *pic, const encode_options *options, FILE *stream, app_error *error);
