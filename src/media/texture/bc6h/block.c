#include "media/texture/bc6h/block.h"

#include <string.h>

/* clang-format off */
const bc6h_mode bc6h_modes[BC6H_MODES] = {
    {15, 1, 16, {4, 4, 4},    {44, 54, 64}, {0},      {0},      {0},      {0}},
    {11, 1, 12, {8, 8, 8},    {44, 54, 64}, {0},      {0},      {0},      {0}},
    {7,  1, 11, {9, 9, 9},    {44, 54, 64}, {0},      {0},      {0},      {0}},
    {3,  1, 10, {10, 10, 10}, {0},          {0},      {0},      {0},      {0}},
    {2,  2, 11, {5, 4, 4},    {40, 49, 59}, {0},      {0},      {0},      {50, 60, 70, 76}},
    {6,  2, 11, {4, 5, 4},    {39, 50, 59}, {75},     {40},     {0},      {69, 60, 70, 76}},
    {10, 2, 11, {4, 4, 5},    {39, 49, 60}, {0},      {0},      {40},     {50, 69, 70, 76, 75}},
    {0,  2, 10, {5, 5, 5},    {0},          {2},      {40},     {3},      {50, 60, 70, 76, 4}},
    {14, 2, 9,  {5, 5, 5},    {0},          {24},     {40},     {14},     {50, 60, 70, 76, 34}},
    {18, 2, 8,  {6, 5, 5},    {0},          {24},     {13},     {14},     {50, 60, 23, 33, 34}},
    {22, 2, 8,  {5, 6, 5},    {0},          {24, 23}, {40, 33}, {14},     {13, 60, 70, 76, 34}},
    {26, 2, 8,  {5, 5, 6},    {0},          {24},     {40},     {14, 23}, {50, 13, 70, 76, 34, 33}},
    {1,  2, 7,  {6, 6, 6},    {0},          {24, 2},  {3, 4},   {14, 22}, {12, 13, 23, 32, 34, 33}},
    {30, 2, 6,  {6, 6, 6},    {0},          {24, 21}, {11, 31}, {14, 22}, {12, 13, 23, 32, 34, 33}},
};
/* clang-format on */

unsigned bc6h_second_subset(int subsets, int partition) {
    static const uint16_t shapes[BC6H_PARTITIONS] = {
        0xcccc, 0x8888, 0xeeee, 0xecc8, 0xc880, 0xfeec, 0xfec8, 0xec80, 0xc800, 0xffec, 0xfe80,
        0xe800, 0xffe8, 0xff00, 0xfff0, 0xf000, 0xf710, 0x008e, 0x7100, 0x08ce, 0x008c, 0x7310,
        0x3100, 0x8cce, 0x088c, 0x3110, 0x6666, 0x366c, 0x17e8, 0x0ff0, 0x718e, 0x399c};
    return subsets == 1 ? 0 : shapes[partition];
}

int bc6h_anchor(int partition, int subset) {
    static const uint8_t later[16] = {15, 2, 8, 2, 2, 8, 8, 15, 2, 8, 2, 2, 8, 8, 2, 2};
    return subset == 0 ? 0 : partition < 16 ? 15 : later[partition - 16];
}

int bc6h_widen(int endpoint, int bits, bool is_signed) {
    const int top = 1 << (bits - is_signed);
    const bool negative = is_signed && endpoint >= top;
    int size = negative ? 2 * top - endpoint : endpoint;
    if (bits < 16 && size > 0)
        size = size >= top - 1 ? 0xffff >> is_signed : (2 * size + 1) << (15 - bits);
    return negative ? -size : size;
}

static int place_of(const bc6h_mode *mode, int endpoint, int channel, int bit) {
    if (endpoint == 0)
        return bit < 10 ? 5 + 10 * channel + bit : mode->bit_10[channel] - (bit - 10);
    if (endpoint == 1)
        return 35 + 10 * channel + bit;
    if (channel == 0)
        return (endpoint == 2 ? 65 : 71) + bit;
    if (channel == 1 && endpoint == 2)
        return bit < 4 ? 41 + bit : mode->green_2[bit - 4];
    if (channel == 1)
        return bit < 4 ? 51 + bit : mode->green_3[bit - 4];
    if (endpoint == 2)
        return bit < 4 ? 61 + bit : mode->blue_2[bit - 4];
    return mode->blue_3[bit];
}

/* One walk over the fields serves both ways: each bit is set in whichever side lacks it. */
static inline void join_bit(uint8_t bytes[16], int place, int *field, int bit) {
    bytes[place / 8] |= (uint8_t)((*field >> bit & 1) << place % 8);
    *field |= (bytes[place / 8] >> place % 8 & 1) << bit;
}

static void join_fields(uint8_t bytes[16], bc6h_block *block) {
    const bc6h_mode *mode = block->mode;
    for (int end = 0; end < 2 * mode->subsets; end++)
        for (int c = 0; c < 3; c++)
            for (int bit = 0; bit < (end ? mode->delta_bits[c] : mode->bits); bit++)
                join_bit(bytes, place_of(mode, end, c, bit), &block->endpoints[end][c], bit);
    int place = mode->subsets == 1 ? 65 : 77;
    for (int bit = 0; mode->subsets == 2 && bit < 5; bit++)
        join_bit(bytes, place++, &block->partition, bit);
    for (int i = 0; i < 16; i++) {
        const bool is_anchor = i == 0 || i == bc6h_anchor(block->partition, mode->subsets - 1);
        for (int bit = 0; bit < bc6h_index_bits(mode->subsets) - is_anchor; bit++)
            join_bit(bytes, place++, &block->indices[i], bit);
    }
}

static bool has_deltas(const bc6h_mode *mode) {
    return mode->delta_bits[0] < mode->bits;
}

bool bc6h_unpack(const uint8_t bytes[16], bc6h_block *block) {
    const int code = bytes[0] & (bytes[0] & 2 ? 31 : 1);
    const bc6h_mode *mode = bc6h_modes;
    while (mode->code != code)
        if (++mode == bc6h_modes + BC6H_MODES)
            return false;
    *block = (bc6h_block){.mode = mode};
    uint8_t copy[16];
    memcpy(copy, bytes, sizeof copy);
    join_fields(copy, block);
    for (int end = 1; has_deltas(mode) && end < 2 * mode->subsets; end++) {
        for (int c = 0; c < 3; c++) {
            const int sign = 1 << (mode->delta_bits[c] - 1);
            const int delta = (block->endpoints[end][c] ^ sign) - sign;
            block->endpoints[end][c] = (block->endpoints[0][c] + delta) & ((1 << mode->bits) - 1);
        }
    }
    return true;
}

void bc6h_pack(const bc6h_block *block, uint8_t bytes[16]) {
    bc6h_block stored = *block;
    for (int end = 1; has_deltas(block->mode) && end < 4; end++)
        for (int c = 0; c < 3; c++)
            stored.endpoints[end][c] -= block->endpoints[0][c];
    memset(bytes, 0, 16);
    bytes[0] = block->mode->code;
    join_fields(bytes, &stored);
}
