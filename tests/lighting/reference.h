/* The lighting integrals by brute force, straight from an equirect's pixels and the textbook form
 * of GGX. Nothing here uses the library. */
#pragma once

#include <stddef.h>

#include "quincunx.h"

typedef struct light {
    double dir[3], solid_angle, radiance[3];
} light;

typedef struct light_list {
    light *items; /* free this */
    size_t count;
} light_list;

/* From a packed RGB float equirect. To save time, a `block` x `block` patch with no pixel above 8
 * times the mean becomes one light. Negative pixels count as black. */
light_list lights_of(const qx_image *equirect, int block);

/* The mean radiance, weighted by D(h) n.l, with n = v and alpha the square of the roughness. */
void ggx_mean(const light_list *lights, const double normal[3], double roughness, double mean[3]);

/* The integral of the radiance over the sphere. */
void total_light(const light_list *lights, double total[3]);

/* Point `index` of `count`, spread evenly over the sphere. */
void even_direction(int index, int count, double dir[3]);

/* Two measures of error. The first is dominated by what is bright; the second is not. */
typedef struct error_sum {
    double difference, expected, relative, count;
} error_sum;

void add_error(error_sum *sum, const float actual[3], const double expected[3]);
double error_of_the_light(const error_sum *sum); /* sum |a - e| / sum e */
double error_by_direction(const error_sum *sum); /* mean of |a - e| / e */
