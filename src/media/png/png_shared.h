/* What the files of the PNG codec share. */
#pragma once

#include <png.h>

#include "media/codec.h"

#define PNG_XMP_KEYWORD "XML:com.adobe.xmp"

/* Makes libpng's structure for reading or for writing. A failure fills `error`, even one that
 * libpng passes over. */
png_structp png_start(bool to_read, app_error *error);

/* What was seen of the chunks as they went by. Set `extras`, and zero the rest. */
typedef struct png_findings {
    extra_list *extras;
    int texts;
    bool has_profile, has_exif, may_overflow, has_codes, is_srgb;
    uint8_t codes[4];
    uint32_t gamma; /* its inverse, in 100,000ths */
    float primaries[8];
} png_findings;

void png_watch_chunks(png_structp png, png_findings *found);
/* `head` is a chunk's length and name. */
void png_count_chunk(png_findings *found, const uint8_t head[8]);
bool png_keep_metadata(png_structp png, png_infop info, const png_findings *found,
                       notice_sink notices, media_header *header, app_error *error);

bool png_encode(const frame *pic, const encode_options *options, FILE *stream, app_error *error);

/* Filters and compresses the pixels on threads, and writes the IDAT chunks. */
bool png_write_pixels(const qx_image *image, int threads, FILE *stream, app_error *error);
