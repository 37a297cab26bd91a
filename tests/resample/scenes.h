/* Pictures whose right answer is known, for tests of resampling. */
#pragma once

#include "pixels/samples.h"
#include "resample/job.h"
#include "support/check.h"
#include "support/compare.h"

/* Zeroed, and exactly as large as its pixels, so that the sanitizers see a stray read. Free
 * `pixels`. A height of 0 follows from the width. */
qx_image new_image(qx_layout layout, int width, int height, int channels, qx_sample_type type);

qx_geometry geometry_of(const qx_image *image);
qx_job job_between(const qx_image *source, const qx_image *target, qx_filter filter);
void run_job(const qx_job *job, const qx_image *source, const qx_image *target);

/* From 0 to 1. */
double sample_at(const qx_image *image, int x, int y, int channel);
void set_sample(const qx_image *image, int x, int y, int channel, double value);

/* The unit direction at a position, from each layout's definition, in double and without the
 * library's layout code. Returns false in a cross's gaps. */
bool direction_at(const qx_geometry *geometry, double x, double y, double dir[3]);

/* A smooth function of direction with no symmetry, from 0.1 to 0.9. */
double smooth_scene(const double dir[3], int channel);

/* Paints that scene as seen through `rotation`. Gaps stay as they are. */
void paint_scene(const qx_image *image, const qx_geometry *geometry, qx_rotation rotation);
void paint_noise(const qx_image *image, uint64_t seed);

/* The mean of a channel over the sphere, for a square, an equirect or a cube. */
double sphere_mean(const qx_image *image, int channel);

extern const qx_filter all_filters[5];
extern const qx_layout source_layouts[8];
