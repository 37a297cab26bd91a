/* The fields of a BC6H block, which its decoder and encoder share. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum {
    BC6H_MODES = 14,
    BC6H_PARTITIONS = 32
};

typedef struct bc6h_mode {
    uint8_t code, subsets;
    uint8_t bits; /* of an endpoint */
    uint8_t
        delta_bits[3]; /* of all but the first, as differences; equal to `bits` if they are not */
    /* Most fields have fixed places. These are the places of the bits that fill the gaps. */
    uint8_t bit_10[3];                         /* of the first endpoint; higher ones run downward */
    uint8_t green_2[2], green_3[2], blue_2[2]; /* bits 4 and 5 */
    uint8_t blue_3[6];
} bc6h_mode;

/* One subset and then two, each from the finest endpoints to the coarsest. */
extern const bc6h_mode bc6h_modes[BC6H_MODES];

typedef struct bc6h_block {
    const bc6h_mode *mode;
    int partition;
    int endpoints[4][3]; /* whole, and `bits` wide */
    int indices[16];
} bc6h_block;

/* Bit i is set if texel i is in the second subset. */
unsigned bc6h_second_subset(int subsets, int partition);

/* The texel of a subset whose index has no top bit, and so is in the lower half. */
int bc6h_anchor(int partition, int subset);

static inline int bc6h_index_bits(int subsets) {
    return subsets == 1 ? 4 : 3;
}

/* How far along its line an index is, in 64ths. */
static inline int bc6h_weight(int subsets, int index) {
    return subsets == 1 ? (64 * index + 7) / 15 : (64 * index + 3) / 7;
}

static inline int bc6h_between(int first, int second, int weight) {
    return (first * (64 - weight) + second * weight + 32) >> 6;
}

/* An endpoint on the scale that lines are drawn in: a half's bits times 64 / 31, or if signed,
 * times 32 / 31. */
int bc6h_widen(int endpoint, int bits, bool is_signed);

/* Returns false for a reserved mode. */
bool bc6h_unpack(const uint8_t bytes[16], bc6h_block *block);
void bc6h_pack(const bc6h_block *block, uint8_t bytes[16]);
