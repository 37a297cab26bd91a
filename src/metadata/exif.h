/* EXIF blocks, which start at their TIFF header. */
#pragma once

#include "metadata/credits.h"
#include "metadata/extras.h"
#include "metadata/ifd.h"

typedef struct exif_content {
    int orientation;     /* 1 to 8, or 0 if not given */
    char camera[32];     /* its model */
    double focal_length; /* in mm, for the same diagonal field on 35 mm film; 0 if not known */
    bool has_heading;
    double heading;
    bool is_adobe_rgb;
    picture_credits credits;
    byte_block carried; /* as carried_metadata.exif */
} exif_content;

/* Fills a zeroed `content`, whose credits and block the caller frees, even after a failure. */
bool exif_read(ifd_source source, exif_content *content, extra_list *extras, app_error *error);

/* Where a picture's middle looks, in degrees. */
typedef struct picture_pose {
    bool has_heading;
    double heading, pitch;
    double fov; /* across a flat picture; 0 for any other */
} picture_pose;

/* What EXIF must say of the picture that it goes with. */
typedef struct exif_subject {
    int width, height;
    bool is_srgb;
    bool in_tiff; /* which describes its pixels itself */
    bool no_location;
    picture_pose pose;
} exif_subject;

/* Makes a block from a carried one, which may be empty, and the credits that it lacks. Makes none
 * if there is nothing to say. */
bool exif_write(byte_block carried, const picture_credits *credits, const exif_subject *subject,
                byte_block *block, app_error *error);
