/* Between interleaved pixels and planes of floats. The loops that interleave are plain C, with the
 * format as constants, which compilers turn into shuffles. */
#include "resample/stages.h"

QX_INLINE void split_pixels(const uint8_t *restrict pixels, int count, float *restrict out,
                            size_t step, int channels, qx_sample_type type) {
    const int colours = qx_colour_count(channels);
    const float unit = 1 / qx_white(type);
    for (ptrdiff_t i = 0; i < count; i++) {
        float scale = unit;
        if (qx_has_alpha(channels)) {
            const float alpha = qx_read_sample(pixels, i * channels + colours, type) * unit;
            out[(size_t)colours * step + (size_t)i] = alpha;
            scale *= alpha;
        }
        for (int c = 0; c < colours; c++)
            out[(size_t)c * step + (size_t)i] =
                qx_read_sample(pixels, i * channels + c, type) * scale;
    }
}

static void load_slowly(const qx_source *source, int face, int x, int y, int count, qx_planes out) {
    for (int done = 0; done < count; done += QX_MAX_POINTS) {
        qx_texel texels[QX_MAX_POINTS];
        const qx_rect run = {x + done, y, smaller(count - done, QX_MAX_POINTS), 1};
        qx_read_patch(source, face, run, texels);
        for (int c = 0; c < source->image.channels; c++)
            for (int i = 0; i < run.width; i++)
                plane(out, c)[done + i] = texels[i].channel[c];
    }
}

void qx_load_row(const qx_source *source, int face, int x, int y, int count, qx_planes out) {
    const qx_rect bounds = source->faces[face];
    const int before = x < bounds.x ? bounds.x - x : 0;
    const int inside = smaller(count, bounds.x + bounds.width - x) - before;
    if (inside <= 0 || y < bounds.y || y >= bounds.y + bounds.height) {
        load_slowly(source, face, x, y, count, out);
        return;
    }
    load_slowly(source, face, x, y, before, out);
    FOR_FORMAT(&source->image, split_pixels, qx_pixel_at(&source->image, x + before, y), inside,
               out.first + before, out.step);
    const int done = before + inside;
    load_slowly(source, face, x + done, y, count - done, planes_from(out, done));
}

/* x^(1/2.4) is the cube root of x^(5/4). A third of the bits is a first guess, good to 4%. One of
 * Halley's steps reaches a hundredth of an 8-bit step, and two reach float precision. */
QX_INLINE reals to_srgb(reals linear, int steps) {
    const reals x = v_clamp(linear, 0.001f, 1), cube = x * v_sqrt(v_sqrt(x));
    const reals third = V_CONVERT(v_bits(cube), reals) * (1.0f / 3);
    reals root = v_from_bits(V_CONVERT(third, ints) + 0x2a510000);
    for (int step = 0; step < steps; step++) {
        const reals guess = root * root * root;
        root = root * (guess + 2 * cube) / (2 * guess + cube);
    }
    return v_select(linear <= (float)QX_SRGB_TOE_LINEAR, (float)QX_SRGB_TOE_SLOPE * linear,
                    (float)QX_SRGB_GAIN * root - (float)QX_SRGB_OFFSET);
}

/* Undoes the weighting by alpha, and encodes. Without alpha in the target, lays the result over the
 * background. */
static void finish_planes(const qx_finish *finish, qx_planes planes, int count,
                          const qx_image *target) {
    const int channels = target->channels, colours = qx_colour_count(channels);
    for (int i = 0; i < count; i += LANES) {
        reals cover = v_splat(1), per_alpha = cover;
        if (finish->has_alpha) {
            const reals alpha = v_load(plane(planes, colours) + i);
            cover = v_clamp(alpha, 0, 1);
            per_alpha = v_select(alpha > 1e-6f, v_ratio(v_splat(1), alpha), v_splat(0));
        }
        for (int c = 0; c < colours; c++) {
            reals colour = v_load(plane(planes, c) + i) * per_alpha;
            if (finish->to_srgb)
                colour = target->type == QX_SAMPLE_U8 ? to_srgb(colour, 1) : to_srgb(colour, 2);
            if (!qx_has_alpha(channels))
                colour = colour * cover + finish->background[c] * (1 - cover);
            v_store(plane(planes, c) + i, colour);
        }
        if (qx_has_alpha(channels))
            v_store(plane(planes, colours) + i, cover);
    }
}

/* Leaves each plane holding the bits to store: an integer's value, or a finite float's. */
QX_INLINE void quantise(float *values, int count, float ceiling, qx_sample_type type) {
    for (int i = 0; i < count; i += LANES) {
        const reals value = v_load(values + i);
        if (type == QX_SAMPLE_F32) {
            v_store(values + i, v_clamp(value, -FLT_MAX, FLT_MAX));
        } else {
            const reals scaled = v_clamp(value, 0, ceiling) * qx_white(type) + 0.5f;
            v_store(values + i, v_from_bits(V_CONVERT(scaled, ints)));
        }
    }
}

QX_INLINE void join_pixels(float *restrict in, size_t step, float ceiling, int count,
                           uint8_t *restrict pixels, int channels, qx_sample_type type) {
    for (int c = 0; c < channels; c++)
        quantise(in + (size_t)c * step, count, ceiling, type);
    for (ptrdiff_t i = 0; i < count; i++) {
        for (int c = 0; c < channels; c++) {
            uint32_t bits;
            memcpy(&bits, in + (size_t)c * step + i, sizeof bits);
            const uint16_t half = (uint16_t)bits;
            if (type == QX_SAMPLE_U8)
                pixels[i * channels + c] = (uint8_t)bits;
            else if (type == QX_SAMPLE_U16)
                memcpy(pixels + 2 * (i * channels + c), &half, sizeof half);
            else
                memcpy(pixels + 4 * (i * channels + c), &bits, sizeof bits);
        }
    }
}

void qx_store_row(const qx_finish *finish, qx_planes in, const qx_image *target, int x, int y,
                  int count) {
    if (finish->has_alpha || finish->to_srgb || qx_has_alpha(target->channels))
        finish_planes(finish, in, count, target);
    FOR_FORMAT(target, join_pixels, in.first, in.step, finish->ceiling, count,
               qx_pixel_at(target, x, y));
}
