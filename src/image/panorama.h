/* The one way in: a file, as pixels that have a place on the sphere. Opening reads the header and
 * the metadata; decoding reads the pixels. Error messages name the file. */
#pragma once

#include <stdint.h>
#include <stdio.h>

#include "image/sky_colours.h"
#include "image/terms.h"
#include "projection/layout.h"

#define DEFAULT_MAX_PIXELS ((int64_t)1 << 30)

/* What travels from an input to its output: the ICC profile, date, author, copyright, location. */
typedef struct carried_metadata {
    byte_block icc; /* for grey or RGB samples */
    /* Without a profile, the x and y of red, green, blue and white; all zero means sRGB's. */
    float primaries[8];
    bool linear; /* the samples that these two describe are float */
    picture_credits credits;
    byte_block exif; /* a TIFF structure, with only the tags that stay true of any output */
    byte_block xmp;  /* likewise: RDF property elements, with the prefixes of xmp_names.h */
} carried_metadata;

/* Zero is each member's default. */
typedef struct open_options {
    bool has_layout; /* --from */
    qx_layout layout;
    qx_span span;  /* of an untagged partial equirect; a zero height follows from square pixels */
    bool no_level; /* ignore the pose */
    int64_t max_pixels;
    sky_options sky;
    FILE *stream; /* read this, and use the path only as a name; the caller closes it */
    notice_sink notices;
} open_options;

static inline int64_t pixel_limit(const open_options *options) {
    return options->max_pixels ? options->max_pixels : DEFAULT_MAX_PIXELS;
}

/* Angles in degrees, in the level panorama. */
typedef struct initial_view {
    bool has_direction;
    double yaw, pitch, roll;
    double fov; /* 0 if not given */
} initial_view;

typedef struct panorama {
    const char *format;   /* "JPEG", "PNG", ... */
    qx_geometry geometry; /* after EXIF orientation; six face files are one stacked picture */
    int channels;
    sample_depth depth;
    bool has_planes; /* it can be decoded as three planes: see picture.h */
    int max_shrink;  /* the largest decode_options.shrink that it offers; at least 1 */

    int border; /* pixels round a square in its file, which the geometry and decoding leave out */

    qx_rotation stored; /* picture direction = stored * level direction */
    bool has_heading;
    double heading; /* the compass bearing of the level panorama's front */
    initial_view view;
    carried_metadata carried;

    struct panorama_source *source;
} panorama;

/* `path` may be "-" for standard input, or have a %s that names six cube faces. On failure there is
 * nothing to close. */
bool panorama_open(panorama *pano, const char *path, const open_options *options, app_error *error);

/* May be called more than once. Float samples come back finite. On failure there is nothing to
 * free. */
bool panorama_decode(const panorama *pano, const decode_options *options, picture *pic,
                     app_error *error);

/* The path of each file that it reads, counting from 0, and then null. */
const char *panorama_input_path(const panorama *pano, int index);

void panorama_close(panorama *pano);
