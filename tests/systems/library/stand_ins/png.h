/* Without libpng, a test that fails says that it could not save the picture of the difference. */
#pragma once

typedef unsigned png_uint_32;
typedef struct png_image {
    png_uint_32 version, width, height, format;
} png_image;

#define PNG_IMAGE_VERSION 1
#define PNG_FORMAT_RGB 2
#define png_image_write_to_file(image, ...) ((void)(image), 0)
