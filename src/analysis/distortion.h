/* Tissot's measures of how a square projection distorts. Angles are in radians. */
#pragma once

#include "pixels/frame.h"
#include "projection/lattice.h"
#include "projection/squares.h"

typedef struct studied_map {
    qx_projection projection;
    double phi0; /* for Petroff's */
} studied_map;

typedef struct indicatrix {
    double angle; /* the most that any angle is changed by */
    double area;  /* map area for each steradian */
} indicatrix;

indicatrix indicatrix_at(studied_map map, const sphere_frame *axes);

typedef struct distortion_summary {
    double mean, deviation, maximum;
    double area; /* the mean */
} distortion_summary;

distortion_summary summarise_distortion(studied_map map, int points);

/* The dividing point at which Petroff's projection has the least mean distortion. */
double best_phi0(int points);

/* The square coloured by its distortion, beside a colour bar. */
bool draw_distortion(studied_map map, int side, frame *pic, app_error *error);
