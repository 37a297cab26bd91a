// quincunx: lighting from one square. MIT licence.
// Paste this after quincunx.metal. It works in any shader stage, with the same sampler state.
// scripts/make_dialects.py makes it from quincunx_lighting.glsl.
//
// Baked     A square from `quincunx bake`, with its own mip levels. Do not generate new ones.
//           Multiply the light by the file's scale, if it has one.
// Plain     A square whose levels are ordinary mipmaps, in linear light.
//
// Public    qx_sample_rough         baked: radiance as a GGX surface of that roughness reflects it
//           qx_sample_diffuse       baked: irradiance over pi, to multiply by the albedo
//           qx_sample_light         plain: a direction, drawn by brightness; w is its density
//           qx_light_pdf            plain: that density for any direction, per steradian
//           qx_prefilter            plain: one texel of the baked square, for a sky that changes
#ifndef QX_IMPL_LIGHTING_INCLUDED
#define QX_IMPL_LIGHTING_INCLUDED

// ---- Baked light --------------------------------------------------------------------------------
// Level n is 16 x 16 and has roughness 1. Roughness r lies at level n 2r / (1 + r).

// The level that is 1 x 1.
inline float qx_impl_top_mip(texture2d<float> tex, sampler smp) {
    return floor(log2(float(qx_impl_size(tex)) + 0.5f));
}

inline float qx_impl_matte_mip(texture2d<float> tex, sampler smp) {
    return max(qx_impl_top_mip(tex, smp) - 4.0f, 1.0f);
}

// A measure of roughness in which a lobe changes most nearly as a parabola, fitted to real skies.
inline float3 qx_impl_lobe_scale(float3 roughness) {
    float3 cube = roughness * roughness * roughness;
    return cube / (cube + 0.25f);
}

// Prefiltered radiance about `dir`, which is usually the reflected ray. Alpha is roughness squared.
inline float4 qx_sample_rough(texture2d<float> tex, sampler smp, float3 dir, float roughness) {
    float r = clamp(roughness, 0.0f, 1.0f);
    float matte = qx_impl_matte_mip(tex, smp);
    float lod = matte * 2.0f * r / (1.0f + r);

    // Two lobes mix into a sharp core on a wide skirt, not into the lobe between them. A parabola
    // through three halves that error. Each fetch keeps to one remainder modulo 3, so that, as in
    // qx_sample_lod, a level changes only where it has no weight.
    float first = max(min(floor(lod), matte - 2.0f), 0.0f);
    float3 mips =
        float3(0.0f, 1.0f, 2.0f) + 3.0f * floor((first + float3(2.5f, 1.5f, 0.5f)) / 3.0f);
    float3 known = qx_impl_lobe_scale(mips / max(2.0f * matte - mips, float3(0.5f, 0.5f, 0.5f)));
    float3 away = qx_impl_lobe_scale(float3(r, r, r)) - known;
    float3 curved = away.yzx * away.zxy / ((known - known.yzx) * (known - known.zxy));

    // The mirror is too sharp to take a negative weight. It fades out as the next lobe widens.
    float eased = lod * min(lod, 1.0f);
    float3 straight = max(1.0f - abs(mips - eased), float3(0.0f, 0.0f, 0.0f));
    float3 weights = first < 1.0f ? straight : curved;

    float2 uv = qx_dir_to_uv(dir);
    float4 a = qx_impl_bilinear(tex, smp, uv, mips.x);
    float4 b = qx_impl_bilinear(tex, smp, uv, mips.y);
    float4 c = qx_impl_bilinear(tex, smp, uv, mips.z);
    float4 sum = weights.x * a + weights.y * b + weights.z * c;

    // With a negative weight, a sun's core in the sharpest level would dent the highlight. So that
    // level then counts only up to 2.25 times the next.
    float3 is_sharpest = max(1.0f - abs(mips - first), float3(0.0f, 0.0f, 0.0f));
    float3 shares = is_sharpest - 2.25f * is_sharpest.zxy;
    float4 excess = max(shares.x * a + shares.y * b + shares.z * c, float4(0.0f, 0.0f, 0.0f, 0.0f));
    sum -= min(dot(weights, is_sharpest), 0.0f) * excess;
    return max(sum, float4(0.0f, 0.0f, 0.0f, 0.0f));
}

// Irradiance over pi. At roughness 1, GGX's lobe is just the cosine.
inline float4 qx_sample_diffuse(texture2d<float> tex, sampler smp, float3 normal) {
    return qx_impl_bilinear(tex, smp, qx_dir_to_uv(normal), qx_impl_matte_mip(tex, smp));
}

// ---- Light sampling -----------------------------------------------------------------------------
// Texels have equal areas, so the mip chain is already a table of chances. A sample goes down it,
// choosing one of four cells at each level, and is then spread as bilinear filtering spreads that
// texel. The density is thus in step with qx_sample_lod(tex, dir, 0.0), even round a tiny sun.
// qx_light_pdf retraces the choices, so it is exact for rounded or compressed levels too.

inline float qx_impl_luminance(float4 colour) {
    return max(dot(colour.xyz, float3(0.2126f, 0.7152f, 0.0722f)), QX_IMPL_TINY);
}

// The chances of the 2 x 2 cells from `corner` on, in reading order, in a grid of that side. None
// is quite 0, in case a level has rounded some light away.
inline float4 qx_impl_chances(texture2d<float> tex, sampler smp, float2 corner, float side,
    float mip) {
    float2 near = (corner + 0.5f) / side;
    float2 far = (corner + 1.5f) / side;
    float a = qx_impl_luminance(tex.sample(smp, near, level(mip)));
    float b = qx_impl_luminance(tex.sample(smp, float2(far.x, near.y), level(mip)));
    float c = qx_impl_luminance(tex.sample(smp, float2(near.x, far.y), level(mip)));
    float d = qx_impl_luminance(tex.sample(smp, far, level(mip)));
    return float4(a, b, c, d) / (a + b + c + d) * 0.999996f + 0.000001f;
}

// Bilinear weights, in reading order.
inline float4 qx_impl_corner_weights(float2 t) {
    return float4(1.0f - t.x, t.x, 1.0f - t.x, t.x) * float4(1.0f - t.y, 1.0f - t.y, t.y, t.y);
}

// The chance of the cell that holds `uv`, once its parent is chosen.
inline float qx_impl_chance(texture2d<float> tex, sampler smp, float2 uv, float side, float mip) {
    float2 corner = 2.0f * floor(0.5f * side * uv);
    float4 which = qx_impl_corner_weights(floor(side * uv) - corner);
    return dot(qx_impl_chances(tex, smp, corner, side, mip), which);
}

// The density of qx_sample_light's directions, per steradian.
inline float qx_light_pdf(texture2d<float> tex, sampler smp, float3 dir) {
    float top = qx_impl_top_mip(tex, smp);
    float size = float(1 << int(top));
    float2 position = qx_dir_to_uv(dir) * size - 0.5f;
    float2 first = floor(position) + 0.5f;
    float2 a = qx_wrap_uv(first / size);
    float2 b = qx_wrap_uv((first + float2(1.0f, 0.0f)) / size);
    float2 c = qx_wrap_uv((first + float2(0.0f, 1.0f)) / size);
    float2 d = qx_wrap_uv((first + 1.0f) / size);
    float2 low = min(min(a, b), min(c, d));
    float2 high = max(max(a, b), max(c, d));

    // The four texels usually share their way down for all but the last few levels.
    float4 chances = float4(1.0f, 1.0f, 1.0f, 1.0f);
    float side = 2.0f;
    for (float mip = top - 1.0f; mip >= 0.0f; mip -= 1.0f) {
        float2 apart = floor(side * high) - floor(side * low);
        float own = qx_impl_chance(tex, smp, a, side, mip);
        float4 each = float4(own, own, own, own);
        if (apart.x + apart.y > 0.0f) {
            each =
                float4(own, qx_impl_chance(tex, smp, b, side, mip),
                    qx_impl_chance(tex, smp, c, side, mip), qx_impl_chance(tex, smp, d, side, mip));
        }
        chances *= each;
        side *= 2.0f;
    }
    return dot(chances, qx_impl_corner_weights(fract(position))) / qx_texel_solid_angle(size);
}

// A unit direction for two random numbers in [0, 1), and in w its density per steradian.
inline float4 qx_sample_light(texture2d<float> tex, sampler smp, float2 random) {
    float2 rest = random;
    float2 cell = float2(0.0f, 0.0f);
    float side = 1.0f;
    for (float mip = qx_impl_top_mip(tex, smp) - 1.0f; mip >= 0.0f; mip -= 1.0f) {
        side *= 2.0f;
        float4 chances = qx_impl_chances(tex, smp, 2.0f * cell, side, mip);

        // Choose the column and then the row. What is left of each number is stretched for reuse.
        float left = chances.x + chances.z;
        float2 column = rest.x < left ? chances.xz : chances.yw;
        float2 cut = float2(left, column.x / (column.x + column.y));
        float2 later = step(cut, rest);
        rest = min((rest - later * cut) / abs(later - cut), float2(1.0f, 1.0f));
        cell = 2.0f * cell + later;
    }
    float2 half_way = step(float2(0.5f, 0.5f), rest);
    float2 tent = (2.0f * half_way - 1.0f) * (1.0f - sqrt(2.0f * abs(half_way - rest)));
    float3 dir = qx_uv_to_dir((cell + 0.5f + tent) / side);
    return float4(dir.x, dir.y, dir.z, qx_light_pdf(tex, smp, dir));
}

// ---- Prefiltering -------------------------------------------------------------------------------
// The lobe is summed over the mip chain as over a tree: small cells near its middle and where the
// sky is bright, large ones elsewhere. Every texel counts once, so there is no noise.

// The texel at `pixel` (as gl_FragCoord.xy) of level `mip`, in a baked square as large as `tex`,
// whose side is a power of two. qx_sample_rough needs the levels down to 16 x 16.
inline float4 qx_prefilter(texture2d<float> tex, sampler smp, float2 pixel, float mip) {
    float size = float(max(qx_impl_size(tex) >> int(mip), 1));
    if (mip < 0.5f) {
        return tex.sample(smp, pixel / size, level(0.0f));
    }
    float matte = qx_impl_matte_mip(tex, smp);
    float r = min(mip, matte) / (2.0f * matte - min(mip, matte));
    float alpha2 = r * r * r * r;
    float3 normal = qx_uv_to_dir(pixel / size);

    // Each 2 x 2 pixels take one walk, so that they read the same levels.
    float3 middle = qx_uv_to_dir((2.0f * floor(0.5f * pixel) + 1.0f) / size);
    float top = qx_impl_top_mip(tex, smp);
    float mean = qx_impl_luminance(tex.sample(smp, float2(0.5f, 0.5f), level(top)));
    float4 sum = float4(0.0f, 0.0f, 0.0f, 0.0f);
    float total = 0.0f;
    float2 cell = float2(0.0f, 0.0f);
    float depth = 1.0f;
    while (depth > 0.0f) {
        float side = float(1 << int(depth));
        float3 dir = qx_uv_to_dir((cell + 0.5f) / side);
        float4 colour = tex.sample(smp, (cell + 0.5f) / side, level(top - depth));
        float area = qx_texel_solid_angle(side);
        float gap = max(length(dir - middle) - 3.0f / size, 0.0f);
        float allowed = 0.1f * min(gap * gap + 4.0f * alpha2, 0.5f);
        bool coarse = area * max(2.0f * qx_impl_luminance(colour) / mean, 1.0f) > allowed;
        if (coarse && depth < top && gap < 1.42f + 4.0f / side) {
            cell *= 2.0f;
            depth += 1.0f;
            continue;
        }
        float q = dot(dir - normal, dir - normal);
        float u = alpha2 + 0.25f * (1.0f - alpha2) * q;
        float weight = area * max(2.0f - q, 0.0f) * (alpha2 / u) * (alpha2 / u);
        sum += weight * colour;
        total += weight;

        // Go up from each last child, and then on to the next.
        while (fract(0.5f * cell.x) + fract(0.5f * cell.y) == 1.0f) {
            cell = floor(0.5f * cell);
            depth -= 1.0f;
        }
        cell += fract(0.5f * cell.x) == 0.0f ? float2(1.0f, 0.0f) : float2(-1.0f, 1.0f);
    }
    return sum / total;
}

#endif
