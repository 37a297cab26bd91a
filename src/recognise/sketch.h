/* A small grey copy of part of a picture, on which its content is tested. */
#pragma once

#include "pixels/frame.h"

/* In shares of a picture's width and height. */
typedef struct region {
    double x, y, width, height;
} region;

typedef struct sketch {
    float *values; /* 0 is black and 1 white, row after row */
    int width, height;
} sketch;

typedef struct sketch_options {
    int width, height; /* no more than the region's own pixels are taken */
    int most_samples;  /* along each side of a pixel */
    bool linear;       /* float samples stay as they are, and are not made to look like a photo */
} sketch_options;

/* Returns false if there is no memory. */
bool sketch_make(const frame *pic, region part, sketch_options options, sketch *out);
void sketch_free(sketch *small);

static inline float sketch_at(const sketch *small, int x, int y) {
    return small->values[(ptrdiff_t)y * small->width + x];
}

/* Bilinear, at a position in pixels that is held inside the outermost centres. */
float sketch_between(const sketch *small, float x, float y);

/* The standard deviation. */
double sketch_contrast(const sketch *small);
