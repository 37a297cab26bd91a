/* Weighted sums of source pixels, for a vector of samples at once. Each lane has its own block of
 * pixels. A row of every block is fetched with plain loads and transposed, so the sums run across
 * the lanes with no gathers, in the same way for every format. */
#pragma once

#include "resample/stages.h"

enum {
    MAX_TAPS = 6,
    LOAD_BYTES = 16
};

/* The part of each face that blocks may be read from directly. */
typedef struct safe_area {
    int face_count;
    float left[QX_MAX_FACES], top[QX_MAX_FACES], width, height;
    float first_row, end_row;
} safe_area;

/* A load may run up to 15 bytes past a block. That is harmless except at the buffer's end, so the
 * row at the highest address is left out, and all are when rows are shorter than a load. */
static inline safe_area safe_area_of(const qx_source *source) {
    const ptrdiff_t stride = source->image.stride;
    safe_area safe = {.face_count = source->layout->face_count,
                      .width = (float)source->faces[0].width,
                      .height = (float)source->faces[0].height,
                      .first_row = stride < 0 && source->image.height > 1 ? 1 : 0,
                      .end_row = (float)(source->image.height - (stride > 0))};
    if ((stride > -LOAD_BYTES && stride < LOAD_BYTES) || source->image.height == 1)
        safe.end_row = 0;
    for (int face = 0; face < safe.face_count; face++) {
        safe.left[face] = (float)source->faces[face].x;
        safe.top[face] = (float)source->faces[face].y;
    }
    return safe;
}

/* The lanes whose block, with its top left pixel at `first`, is safe to read. */
QX_INLINE masks is_safe(const safe_area *safe, const float *faces, reals2 first, float columns,
                        float rows) {
    reals x = first.x, y = first.y;
    if (safe->face_count > 1) {
        const reals face = v_load(faces);
        for (int i = 0; i < safe->face_count; i++) {
            x -= v_choose(face == (float)i, safe->left[i], 0);
            y -= v_choose(face == (float)i, safe->top[i], 0);
        }
    }
    const reals room =
        v_min(v_min(v_min(x, safe->width - columns - x), first.y - safe->first_row),
              v_min(v_min(y, safe->height - rows - y), safe->end_row - rows - first.y));
    return room >= 0;
}

/* Each lane's top left pixel, as integers. A lane that is not safe gets a block that is, provided
 * that some lane is. */
QX_INLINE void store_corners(const safe_area *area, masks safe, reals2 first, int32_t *columns,
                             int32_t *rows) {
    const ints x = V_CONVERT(v_select(safe, first.x, v_splat(0)), ints);
    const ints y = V_CONVERT(v_select(safe, first.y, v_splat(area->first_row)), ints);
    memcpy(columns, &x, sizeof x);
    memcpy(rows, &y, sizeof y);
}

QX_INLINE void find_blocks(const qx_image *image, const int32_t *columns, const int32_t *rows,
                           int count, const uint8_t **blocks) {
    const uint8_t *pixels = image->pixels;
    const ptrdiff_t stride = image->stride;
    const int32_t pixel_size = (int32_t)qx_pixel_size(image);
    for (int i = 0; i < count; i++)
        blocks[i] = pixels + rows[i] * stride + (ptrdiff_t)(columns[i] * pixel_size);
}

QX_INLINE bool is_big_endian(void) {
    const uint16_t one = 1;
    return *(const uint8_t *)&one == 0;
}

/* Sample number `index` of those in `loaded`, as stored. */
QX_INLINE reals unpack(const words *loaded, int index, qx_sample_type type) {
    if (type != QX_SAMPLE_U8 && type != QX_SAMPLE_U16)
        return v_from_bits((masks)loaded[index]);
    const int bits = 8 * qx_sample_size(type), per_word = 32 / bits;
    const int place = is_big_endian() ? per_word - 1 - index % per_word : index % per_word;
    const words value = loaded[index / per_word] >> (bits * place) & ((1u << bits) - 1);
    return V_CONVERT((ints)value, reals);
}

/* Adds `taps` pixels from `offset` bytes into each block, times weights[tap] * row_weight. */
QX_INLINE void add_row(lane_address blocks[LANES], ptrdiff_t offset, const reals *weights,
                       reals row_weight, reals sums[4], int taps, int channels,
                       qx_sample_type type) {
    words loaded[MAX_TAPS * 4];
    const int colours = qx_colour_count(channels), bytes = taps * channels * qx_sample_size(type);
#pragma GCC unroll 6
    for (int done = 0; done < bytes; done += LOAD_BYTES)
        v_load_words(blocks, offset + done, loaded + done / 4);

    reals row[4] = {0};
#pragma GCC unroll 6
    for (int tap = 0; tap < taps; tap++) {
        reals weight = weights[tap];
        if (qx_has_alpha(channels)) {
            weight *= unpack(loaded, tap * channels + colours, type);
            row[colours] += weight;
        }
#pragma GCC unroll 3
        for (int c = 0; c < colours; c++) {
            const reals value = unpack(loaded, tap * channels + c, type);
            row[c] = tap == 0 ? weight * value : v_fma(weight, value, row[c]);
        }
    }
#pragma GCC unroll 4
    for (int c = 0; c < channels; c++)
        sums[c] = v_fma(row_weight, row[c], sums[c]);
}

/* Brings sums of stored values to the scale of a qx_texel. */
QX_INLINE void store_sums(const reals sums[4], qx_planes out, int channels, qx_sample_type type) {
    const float unit = 1 / qx_white(type);
#pragma GCC unroll 4
    for (int c = 0; c < channels; c++) {
        const bool weighted = qx_has_alpha(channels) && c < channels - 1;
        v_store(plane(out, c), sums[c] * (weighted ? unit * unit : unit));
    }
}
