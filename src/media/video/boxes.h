/* What libavformat does not tell or write, read from a container's own structure. Nothing here uses
 * that library. Only a few levels of boxes are walked, and no block passes MAX_METADATA_SIZE. */
#pragma once

#include "media/codec.h"

/* Whether an MP4, QuickTime, Matroska or AVI file is shorter than its own sizes say. */
bool container_is_cut_short(input_file *file);

/* What one track of an MP4 or QuickTime file has. */
typedef struct track_boxes {
    byte_block spherical_v1; /* its XML, to free */
    bool has_spherical_v2, has_mesh, has_spatial_audio;
} track_boxes;

/* Tracks count from 0, in the file's order. It finds nothing in any other kind of file. */
bool read_track_boxes(input_file *file, int track, track_boxes *found, app_error *error);

/* Adds each block that is not empty to a finished file whose last box is its index, and whose first
 * track is its picture. */
bool add_boxes(FILE *stream, byte_block spherical_v1, byte_block xmp, app_error *error);
