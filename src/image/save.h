/* The one way out: a picture and its tags, to a file. Error messages name the file. */
#pragma once

#include "image/panorama.h"

typedef struct image_format image_format;

/* The format to write: the one that `name` (an extension, as in --format) gives, or else the one of
 * the path's extension. An unknown one is ERROR_USAGE; one left out of this build is
 * ERROR_UNSUPPORTED. Returns null on failure. */
const image_format *format_for_output(const char *path, const char *name, app_error *error);

bool format_has_alpha(const image_format *format);
bool format_takes_planes(const image_format *format);
/* `wanted` if the format can hold it, or else the depth of the format's that loses least. */
sample_depth format_nearest_depth(const image_format *format, sample_depth wanted);
/* Fails if the format cannot hold a picture of this size. */
bool format_check_size(const image_format *format, int width, int height, app_error *error);

/* Zero is each member's default. */
typedef struct save_options {
    const image_format *format;
    sample_depth depth; /* one that the format holds, and the picture's type carries */
    int quality;        /* 1 to 100; 0 = 90 */
    int threads;        /* the file is the same for any count */

    /* The picture's layout decides its tags: GPano for equirect, ours for the others. */
    qx_rotation stored; /* for a square that is stored turned; all zero means level */
    int border;         /* the pixels of folded border on each side of a square */
    bool has_heading;
    double heading;
    initial_view view;
    const carried_metadata *carried; /* null for none */
    notice_sink notices;
} save_options;

/* The picture has alpha only if the format does. `path` may be "-" for standard output; for the
 * cube-faces layout it has a %s. The file appears whole or not at all. */
bool picture_save(const picture *pic, const char *path, const save_options *options,
                  app_error *error);

/* The path of one of the six files that a path with %s names, in the order of cube-faces. Returns
 * memory to free, or null if there is no memory. */
char *face_output_path(const char *pattern, int face);
