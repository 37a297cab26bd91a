/* The projection as Petroff's paper states it, equation by equation with libm. It shares nothing
 * with the library, which makes it an outside answer and the benchmark's baseline. It loses digits,
 * or gives NaN, near the edges and vertices of its triangles. */
#pragma once

/* Longitude and latitude in radians; (x, y) in map units. */
void paper_forward(double lambda, double phi, double *x, double *y);
void paper_inverse(double x, double y, double *lambda, double *phi);
