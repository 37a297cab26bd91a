/* The one place that decides what a file shows: by the flags, then its tags, then its shape. */
#pragma once

#include "metadata/tags.h"
#include "recognise/placement.h"
#include "support/error.h"

enum {
    TAGS_VERSION = 1
};

/* What the user says. Zero is each member's default. */
typedef struct placement_flags {
    bool has_layout; /* --from */
    qx_layout layout;
    qx_span span;  /* of an untagged partial equirect; a zero height follows from square pixels */
    bool no_level; /* ignore the pose */
} placement_flags;

/* What the file says. */
typedef struct evidence {
    int width, height;  /* upright */
    float pixel_aspect; /* 0 means 1 */
    const tag_set *tags;
} evidence;

/* Neither errors nor notices name the file. */
bool recognise(evidence found, const placement_flags *flags, notice_sink notices, placement *place,
               app_error *error);

/* The tags by which an output is recognised in its turn. A flat view has none. */
tag_set tags_for_output(const placement *place);
