/* Flags that several commands take, as rows for their tables. */
#pragma once

#include "cli/common/flags.h"
#include "pipeline/panorama.h"
#include "pixels/tonemap.h"
#include "projection/squares.h"

/* Zero for what was not given. */
typedef struct size_choice {
    int width, height;
} size_choice;

typedef struct camera_choice {
    double yaw, pitch, roll;
    double fov; /* 0 if not given */
    bool has_yaw, has_pitch, has_roll;
} camera_choice;

bool parse_size(const flag *self, const char *text, app_error *error);   /* size_choice */
bool parse_span(const flag *self, const char *text, app_error *error);   /* qx_span */
bool parse_colour(const flag *self, const char *text, app_error *error); /* float[3], sRGB 0..1 */

bool parse_faces(const flag *self, const char *text, app_error *error); /* const char * */
bool parse_range(const flag *self, const char *text, app_error *error); /* double[2] */

extern const char *const filter_names[], *const sky_scale_names[], *const tonemap_names[];
extern const char *const encoding_names[], *const eye_names[];

/* The layouts that can be read, or else written, for parse_choice on a qx_layout. */
const char *const *layout_choices(bool as_source);

/* clang-format off */

/* For an open_options. */
#define MAX_PIXELS_FLAG(open) \
    {"max-pixels", "N", "Refuse larger images. Default: 2^30.", \
     .parse = parse_int64, .value = &(open).file.max_pixels, .low = 1, .high = 0x1p40}

#define INPUT_FLAGS(open) \
    {"from", "LAYOUT", "The input's layout. Default: by its tags, its content or its shape.", \
     .parse = parse_choice, .value = &(open).flags.layout, .choices = layout_choices(true), \
     .given = &(open).flags.has_layout}, \
    {"span", "H[xV][@LON,LAT]", \
     "The degrees that a partial equirect covers, and where its centre is.", \
     .parse = parse_span, .value = &(open).flags.span}, \
    {"in-fov", "DEG", "The degrees across a photo, a cylinder or a fisheye's circle.", \
     .parse = parse_number, .value = &(open).flags.fov, .low = 0.01, .high = 360}, \
    {"faces", "ORDER", "A cube's faces, as in frblud. Default: as they join, else rludfb.", \
     .parse = parse_faces, .value = &(open).flags.faces}, \
    {"stereo", "NAME", "How the input holds two eyes. Default: by its tags or its content.", \
     .parse = parse_choice, .value = &(open).flags.stereo, .choices = stereo_names, \
     .given = &(open).flags.has_stereo}, \
    {"eye", "NAME", "Which eye of a stereo pair to use. Default: left.", \
     .parse = parse_choice, .value = &(open).flags.eye, .choices = eye_names}, \
    {"no-level", NULL, "Ignore the pose in the metadata.", .value = &(open).flags.no_level}, \
    {"level", "N", "The mip level to read from a texture. Default: 0.", .parse = parse_int, \
     .value = &(open).file.level, .low = 0, .high = MAX_TEXTURE_LEVELS - 1}, \
    MAX_PIXELS_FLAG(open)

/* For an open_options, where pixels are shown or written. */
#define SKY_FLAGS(open) \
    {"column", "NAME", "A FITS sky map's column, by name or from 1. Default: the first.", \
     .parse = parse_text, .value = &(open).file.sky.column}, \
    {"scale", "NAME", "How a sky map's values become colours. Default: linear.", \
     .parse = parse_choice, .value = &(open).file.sky.scale, .choices = sky_scale_names}, \
    {"range", "LOW,HIGH", "The values at the ends of those colours. Default: the middle 99%.", \
     .parse = parse_range, .value = (open).file.sky.range}

#define ANGLE_FLAG(name, help, camera, member) \
    {name, "DEG", help, .parse = parse_number, .value = &(camera).member, .low = -1e6, \
     .high = 1e6, .given = &(camera).has_##member}

/* For a camera_choice. */
#define TURN_FLAGS(camera) \
    ANGLE_FLAG("yaw", "Look to the right.", camera, yaw), \
    ANGLE_FLAG("pitch", "Look up.", camera, pitch), \
    ANGLE_FLAG("roll", "Lower the camera's right side.", camera, roll)

/* The command checks the field against its kind of view. */
#define CAMERA_FLAGS(camera) \
    TURN_FLAGS(camera), \
    {"fov", "DEG", "The horizontal field of a flat view. Default: 90; a little planet's is 270.", \
     .parse = parse_number, .value = &(camera).fov, .low = 0.01, .high = 359}

/* For a tonemap. `has_exposure` is a bool *, or null. */
#define TONEMAP_FLAGS(tones, has_exposure) \
    {"exposure", "STOPS", "Brighten float pixels as they become sRGB.", .parse = parse_number, \
     .value = &(tones).exposure, .low = -64, .high = 64, .given = (has_exposure)}, \
    {"tonemap", "NAME", "The curve from float to sRGB. Default: neutral.", \
     .parse = parse_choice, .value = &(tones).curve, .choices = tonemap_names}

#define FILTER_FLAG(filter) \
    {"filter", "NAME", "Default: lanczos, or area for float input.", \
     .parse = parse_choice, .value = &(filter), .choices = filter_names}

#define ENCODING_FLAG(texels, help) \
    {"encoding", "NAME", help, .parse = parse_choice, .value = &(texels), \
     .choices = encoding_names}

#define PROJECTION_FLAG(projection) \
    {"projection", "NAME", "Which equal-area square. Default: quincunx.", \
     .parse = parse_choice, .value = &(projection), .choices = qx_projection_names}

#define THREADS_FLAG(threads) \
    {"threads", "N", "Workers. Default: the CPUs that the process may use.", \
     .parse = parse_int, .value = &(threads), .low = 1, .high = 1024}

/* clang-format on */
