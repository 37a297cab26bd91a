/* Frames on the sphere, to a file: adds the tags, and parts six faces. */
#pragma once

#include "media/writer.h"
#include "recognise/placement.h"

/* How many pictures a frame of this layout is written as. */
static inline int faces_in_files(qx_layout layout) {
    return layout == QX_LAYOUT_CUBE_FACES ? FACE_COUNT : 1;
}

/* Writes a frame whose samples the format holds. The frame has the geometry, and `place` the
 * rest. A texture gets its mips, fitted as the frame is, if `fit` is not 0. */
bool write_placed(media_writer *writer, const frame *pic, placement place, qx_filter fit,
                  app_error *error);

/* The same for a texture whose levels are made already. */
bool write_levels(media_writer *writer, const frame *levels, int count, placement place,
                  app_error *error);

/* Saves one level frame whole. First it changes the frame's sample type, if the format needs that.
 */
bool save_frame(frame *pic, const char *path, writer_options options, app_error *error);
