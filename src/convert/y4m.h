/* YUV4MPEG2: uncompressed planar video, with a line of text before the stream and each frame.
 * Error messages do not name the file. */
#pragma once

#include <stdint.h>
#include <stdio.h>

#include "projection/layout.h"
#include "support/error.h"

/* What the C tag says. */
typedef struct y4m_sampling {
    const char *tag;
    int plane_count, bits;
    int step_x, step_y;     /* luma samples for each chroma sample */
    float shift_x, shift_y; /* as in qx_geometry */
} y4m_sampling;

typedef enum y4m_range {
    Y4M_RANGE_UNKNOWN,
    Y4M_RANGE_LIMITED,
    Y4M_RANGE_FULL
} y4m_range;

typedef struct y4m_header {
    int width, height;
    const y4m_sampling *sampling;
    int rate[2]; /* frames a second, as a fraction; 0:0 if not given */
    y4m_range range;
    bool has_layout;
    qx_layout layout;
} y4m_header;

/* Whether a stream that has not been read looks like Y4M. It is left unread. */
bool y4m_starts(FILE *stream);

bool y4m_read_header(FILE *stream, y4m_header *header, app_error *error);
bool y4m_write_header(FILE *stream, const y4m_header *header, app_error *error);

/* A frame's planes lie one after another, with packed rows. Above 8 bits a sample is 16. */
size_t y4m_frame_size(const y4m_header *header);
qx_image y4m_plane(const y4m_header *header, uint8_t *frame, int index);

/* At the stream's end this succeeds and sets `ended`. */
bool y4m_read_frame(FILE *stream, const y4m_header *header, uint8_t *frame, bool *ended,
                    app_error *error);
bool y4m_write_frame(FILE *stream, const y4m_header *header, const uint8_t *frame,
                     app_error *error);
