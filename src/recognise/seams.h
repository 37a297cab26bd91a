/* Tests of a sketch. A true layout is continuous across its hidden seams: the step over one is like
 * the step to the next pixel, and far smaller than that to a distant one. */
#pragma once

#include "projection/layout.h"
#include "recognise/sketch.h"

typedef enum seam_verdict {
    SEAMS_SAY_NOTHING, /* as in a flat colour, or noise */
    SEAMS_JOIN,
    SEAMS_BREAK
} seam_verdict;

/* Sums of steps from the pixels along some seams. */
typedef struct seam_steps {
    double across, inward, distant;
} seam_steps;

/* `geometry` gives a layout and its parameters; the sketch gives the size. An equirect's poles are
 * left out. */
seam_steps measure_seams(const sketch *small, qx_geometry geometry);

/* The same for the straight line before a column, or else a row. */
seam_steps measure_line(const sketch *small, bool is_column, int index);

seam_verdict judge_seams(seam_steps steps);

/* Whether the first and last rows are each nearly one colour, as an equirect's poles are. */
bool has_poles(const sketch *small);

/* The correlation of two equal rectangles, from -1 to 1, less what their rows and columns have in
 * common with any other picture's: a bright sky, say. */
double likeness(const sketch *small, qx_rect first, qx_rect second);

/* Whether it has the fine, uneven detail of a scene, unlike a gradient, a chart or noise. */
bool looks_like_a_photo(const sketch *small);
