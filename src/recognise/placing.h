/* What the steps of recognise.c share. */
#pragma once

#include "recognise/recognise.h"
#include "recognise/seams.h"

typedef struct placing {
    evidence found;
    const tag_set *tags;
    const placement_flags *flags;
    notice_sink notices;
    placement *place;
    bool forced; /* the flags give the layout */
    bool placed; /* the tags have */
    bool knows_stereo;

    const frame *pic; /* null if it cannot be had */
    bool looked, out_of_memory;
} placing;

/* The width over the height above which a photo is a sweep. */
#define SWEEP_ASPECT 2.25

/* placing.c */

/* Takes the layout if the shape suits it. */
bool take_layout(qx_geometry *geometry, qx_layout layout);
bool is_two_to_one(const qx_geometry *geometry);
/* Makes it an equirect with this span. */
void set_span(qx_geometry *geometry, qx_span span);

/* Narrows the placement to the eye that the flags choose. `reason` completes "it is stereo, as
 * ...", and is null if the user has said so. */
void take_eye(placing *job, stereo_packing packing, bool swapped, const char *reason);

/* The picture, which is read when it is first asked for; and the part of it that is being placed.
 */
const frame *picture_of(placing *job);
region region_of(const placing *job);

/* A sketch of that part, whose sides are multiples of the two counts. It has square pixels, and
 * about `side` of them along the longer way. Returns false if there is none to be had. */
bool sketch_of(placing *job, int side, int columns, int rows, sketch *small);

/* That part's seams, as if it had this layout. With no picture they are zero, which says nothing.
 */
seam_steps measure_layout(placing *job, qx_layout layout);

/* by_tags.c. These set `placed` if the tags say what the picture is. */
bool apply_stereo_tags(placing *job, app_error *error);
bool apply_layout_tags(placing *job, app_error *error);

/* by_content.c */
bool apply_content(placing *job, app_error *error);
void find_stereo_pair(placing *job);

/* cubes.c. The first sets the geometry's order if it is not the usual one, and gives its reason. */
seam_verdict find_cube_faces(placing *job, char *reason, size_t size);
bool is_eac(placing *job);

/* by_shape.c */
bool take_shape(qx_geometry *geometry);
bool apply_shape(const placing *job, app_error *error);

/* unplaced.c. The second is for a picture that has been refused. It returns false, and leaves the
 * error, unless the flags ask for any picture and the fault was its shape. */
void take_as_flat(const placing *job);
bool place_anyhow(placing *job, const app_error *error);

/* lenses.c: completes a layout that needs more than a size. `reason` is why it was guessed, or
 * null. */
bool place_lens(placing *job, const char *reason, app_error *error);
