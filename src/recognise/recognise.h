/* The one place that decides what a file shows: by the flags, then its tags, then its content, and
 * last its shape. */
#pragma once

#include "metadata/tags.h"
#include "pixels/frame.h"
#include "recognise/placement.h"
#include "support/error.h"

enum {
    TAGS_VERSION = 1
};

typedef enum eye_choice {
    EYE_UNSTATED, /* the left, with a notice */
    EYE_LEFT,
    EYE_RIGHT,
    EYE_BOTH
} eye_choice;

/* What the user says. Zero is each member's default. */
typedef struct placement_flags {
    bool has_layout; /* --from */
    qx_layout layout;
    qx_span span;  /* of an untagged partial equirect; a zero height follows from square pixels */
    bool no_level; /* ignore the pose */
    double fov;    /* --in-fov */
    const char *faces; /* a valid order, or null */
    bool has_stereo;
    stereo_packing stereo;
    eye_choice eye;
    /* For a caller that can show a picture with no place on the sphere: see is_flat_picture. */
    bool flat;        /* take it as one */
    bool any_picture; /* take it as one, or as a sweep, where it would be refused for its shape */
} placement_flags;

/* What the file says. */
typedef struct evidence {
    int width, height;  /* upright */
    float pixel_aspect; /* 0 means 1 */
    const tag_set *tags;
    /* Gives the whole picture, upright and at any size, or null. It is called once at most, and
     * only if the flags and the tags leave something open. May be null. */
    const frame *(*look)(void *context);
    void *context;
    /* An untagged 2:1 picture is nearly always an equirect, so it is taken as one, and marked as
     * unseen. The caller turns to recognise_content once it has the pixels anyway. */
    bool may_wait;
} evidence;

/* Neither errors nor notices name the file. */
bool recognise(evidence found, const placement_flags *flags, notice_sink notices, placement *place,
               app_error *error);

/* Completes a placement that is marked as unseen. */
bool recognise_content(evidence found, const placement_flags *flags, notice_sink notices,
                       placement *place, app_error *error);

/* A likely width in degrees for a sweep of this shape, whose own is not known. */
double likely_sweep_width(const qx_geometry *geometry);

/* Whether the flags describe one particular file, and would misread another. */
static inline bool flags_describe_file(const placement_flags *flags) {
    return flags->has_layout || flags->span.width > 0 || flags->fov > 0 || flags->faces ||
           flags->has_stereo;
}

/* The tags by which an output is recognised in its turn. A flat view has none. */
tag_set tags_for_output(const placement *place);
