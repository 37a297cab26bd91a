/* EXIF blocks, which start at their TIFF header. */
#pragma once

#include "metadata/credits.h"

typedef struct exif_content {
    int orientation;     /* 1 to 8, or 0 if not given */
    char camera[32];     /* its model */
    double focal_length; /* in mm, as on 35 mm film; 0 if not known */
    picture_credits credits;
    byte_block carried; /* as carried_metadata.exif */
} exif_content;

/* Fills a zeroed `content`, whose credits and block the caller frees, even after a failure. Damaged
 * parts are skipped. */
bool exif_read(byte_block block, exif_content *content, app_error *error);

/* Makes a block from a carried one, which may be empty, and the credits that it lacks. Makes none
 * if there is nothing to say. */
bool exif_write(byte_block carried, const picture_credits *credits, byte_block *block,
                app_error *error);
