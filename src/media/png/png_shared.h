/* What the files of the PNG codec share. */
#pragma once

#include <png.h>

#include "media/codec.h"

#define PNG_XMP_KEYWORD "XML:com.adobe.xmp"

/* Callbacks for libpng, whose error pointer is an app_error with no failure in it yet. */
void png_on_error(png_structp png, png_const_charp cause);
void png_on_warning(png_structp png, png_const_charp cause);

bool png_encode(const frame *pic, const encode_options *options, FILE *stream, app_error *error);

/* Filters and compresses the pixels on threads, and writes the IDAT chunks. */
bool png_write_pixels(const qx_image *image, int threads, FILE *stream, app_error *error);
