// quincunx: lighting from one square. MIT licence.
// Paste this after quincunx.hlsl. It works in any shader stage, with the same sampler state.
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
float qx_impl_top_mip(Texture2D<float4> tex, SamplerState smp) {
    return floor(log2(float(qx_impl_size(tex)) + 0.5));
}

float qx_impl_matte_mip(Texture2D<float4> tex, SamplerState smp) {
    return max(qx_impl_top_mip(tex, smp) - 4.0, 1.0);
}

// A measure of roughness in which a lobe changes most nearly as a parabola, fitted to real skies.
float3 qx_impl_lobe_scale(float3 roughness) {
    float3 cube = roughness * roughness * roughness;
    return cube / (cube + 0.25);
}

// Prefiltered radiance about `dir`, which is usually the reflected ray. Alpha is roughness squared.
float4 qx_sample_rough(Texture2D<float4> tex, SamplerState smp, float3 dir, float roughness) {
    float r = clamp(roughness, 0.0, 1.0);
    float matte = qx_impl_matte_mip(tex, smp);
    float lod = matte * 2.0 * r / (1.0 + r);

    // Two lobes mix into a sharp core on a wide skirt, not into the lobe between them. A parabola
    // through three halves that error. Each fetch keeps to one remainder modulo 3, so that, as in
    // qx_sample_lod, a level changes only where it has no weight.
    float first = max(min(floor(lod), matte - 2.0), 0.0);
    float3 mips = float3(0.0, 1.0, 2.0) + 3.0 * floor((first + float3(2.5, 1.5, 0.5)) / 3.0);
    float3 known = qx_impl_lobe_scale(mips / max(2.0 * matte - mips, float3(0.5, 0.5, 0.5)));
    float3 away = qx_impl_lobe_scale(float3(r, r, r)) - known;
    float3 curved = away.yzx * away.zxy / ((known - known.yzx) * (known - known.zxy));

    // The mirror is too sharp to take a negative weight. It fades out as the next lobe widens.
    float eased = lod * min(lod, 1.0);
    float3 straight = max(1.0 - abs(mips - eased), float3(0.0, 0.0, 0.0));
    float3 weights = first < 1.0 ? straight : curved;

    float2 uv = qx_dir_to_uv(dir);
    float4 a = qx_impl_bilinear(tex, smp, uv, mips.x);
    float4 b = qx_impl_bilinear(tex, smp, uv, mips.y);
    float4 c = qx_impl_bilinear(tex, smp, uv, mips.z);
    float4 sum = weights.x * a + weights.y * b + weights.z * c;

    // With a negative weight, a sun's core in the sharpest level would dent the highlight. So that
    // level then counts only up to 2.25 times the next.
    float3 is_sharpest = max(1.0 - abs(mips - first), float3(0.0, 0.0, 0.0));
    float3 shares = is_sharpest - 2.25 * is_sharpest.zxy;
    float4 excess = max(shares.x * a + shares.y * b + shares.z * c, float4(0.0, 0.0, 0.0, 0.0));
    sum -= min(dot(weights, is_sharpest), 0.0) * excess;
    return max(sum, float4(0.0, 0.0, 0.0, 0.0));
}

// Irradiance over pi. At roughness 1, GGX's lobe is just the cosine.
float4 qx_sample_diffuse(Texture2D<float4> tex, SamplerState smp, float3 normal) {
    return qx_impl_bilinear(tex, smp, qx_dir_to_uv(normal), qx_impl_matte_mip(tex, smp));
}

// ---- Light sampling -----------------------------------------------------------------------------
// Texels have equal areas, so the mip chain is already a table of chances. A sample goes down it,
// choosing one of four cells at each level, and is then spread as bilinear filtering spreads that
// texel. The density is thus in step with qx_sample_lod(tex, dir, 0.0), even round a tiny sun.
// qx_light_pdf retraces the choices, so it is exact for rounded or compressed levels too.

float qx_impl_luminance(float4 colour) {
    return max(dot(colour.xyz, float3(0.2126, 0.7152, 0.0722)), QX_IMPL_TINY);
}

// The chances of the 2 x 2 cells from `corner` on, in reading order, in a grid of that side. None
// is quite 0, in case a level has rounded some light away.
float4 qx_impl_chances(Texture2D<float4> tex, SamplerState smp, float2 corner, float side,
    float mip) {
    float2 near = (corner + 0.5) / side;
    float2 far = (corner + 1.5) / side;
    float a = qx_impl_luminance(tex.SampleLevel(smp, near, mip));
    float b = qx_impl_luminance(tex.SampleLevel(smp, float2(far.x, near.y), mip));
    float c = qx_impl_luminance(tex.SampleLevel(smp, float2(near.x, far.y), mip));
    float d = qx_impl_luminance(tex.SampleLevel(smp, far, mip));
    return float4(a, b, c, d) / (a + b + c + d) * 0.999996 + 0.000001;
}

// Bilinear weights, in reading order.
float4 qx_impl_corner_weights(float2 t) {
    return float4(1.0 - t.x, t.x, 1.0 - t.x, t.x) * float4(1.0 - t.y, 1.0 - t.y, t.y, t.y);
}

// The chance of the cell that holds `uv`, once its parent is chosen.
float qx_impl_chance(Texture2D<float4> tex, SamplerState smp, float2 uv, float side, float mip) {
    float2 corner = 2.0 * floor(0.5 * side * uv);
    float4 which = qx_impl_corner_weights(floor(side * uv) - corner);
    return dot(qx_impl_chances(tex, smp, corner, side, mip), which);
}

// The density of qx_sample_light's directions, per steradian.
float qx_light_pdf(Texture2D<float4> tex, SamplerState smp, float3 dir) {
    float top = qx_impl_top_mip(tex, smp);
    float size = float(1 << int(top));
    float2 position = qx_dir_to_uv(dir) * size - 0.5;
    float2 first = floor(position) + 0.5;
    float2 a = qx_wrap_uv(first / size);
    float2 b = qx_wrap_uv((first + float2(1.0, 0.0)) / size);
    float2 c = qx_wrap_uv((first + float2(0.0, 1.0)) / size);
    float2 d = qx_wrap_uv((first + 1.0) / size);
    float2 low = min(min(a, b), min(c, d));
    float2 high = max(max(a, b), max(c, d));

    // The four texels usually share their way down for all but the last few levels.
    float4 chances = float4(1.0, 1.0, 1.0, 1.0);
    float side = 2.0;
    for (float mip = top - 1.0; mip >= 0.0; mip -= 1.0) {
        float2 apart = floor(side * high) - floor(side * low);
        float own = qx_impl_chance(tex, smp, a, side, mip);
        float4 each = float4(own, own, own, own);
        if (apart.x + apart.y > 0.0) {
            each =
                float4(own, qx_impl_chance(tex, smp, b, side, mip),
                    qx_impl_chance(tex, smp, c, side, mip), qx_impl_chance(tex, smp, d, side, mip));
        }
        chances *= each;
        side *= 2.0;
    }
    return dot(chances, qx_impl_corner_weights(frac(position))) / qx_texel_solid_angle(size);
}

// A unit direction for two random numbers in [0, 1), and in w its density per steradian.
float4 qx_sample_light(Texture2D<float4> tex, SamplerState smp, float2 random) {
    float2 rest = random;
    float2 cell = float2(0.0, 0.0);
    float side = 1.0;
    for (float mip = qx_impl_top_mip(tex, smp) - 1.0; mip >= 0.0; mip -= 1.0) {
        side *= 2.0;
        float4 chances = qx_impl_chances(tex, smp, 2.0 * cell, side, mip);

        // Choose the column and then the row. What is left of each number is stretched for reuse.
        float left = chances.x + chances.z;
        float2 column = rest.x < left ? chances.xz : chances.yw;
        float2 cut = float2(left, column.x / (column.x + column.y));
        float2 later = step(cut, rest);
        rest = min((rest - later * cut) / abs(later - cut), float2(1.0, 1.0));
        cell = 2.0 * cell + later;
    }
    float2 half_way = step(float2(0.5, 0.5), rest);
    float2 tent = (2.0 * half_way - 1.0) * (1.0 - sqrt(2.0 * abs(half_way - rest)));
    float3 dir = qx_uv_to_dir((cell + 0.5 + tent) / side);
    return float4(dir.x, dir.y, dir.z, qx_light_pdf(tex, smp, dir));
}

// ---- Prefiltering -------------------------------------------------------------------------------
// The lobe is summed over the mip chain as over a tree: small cells near its middle and where the
// sky is bright, large ones elsewhere. Every texel counts once, so there is no noise.

// The texel at `pixel` (as gl_FragCoord.xy) of level `mip`, in a baked square as large as `tex`,
// whose side is a power of two. qx_sample_rough needs the levels down to 16 x 16.
float4 qx_prefilter(Texture2D<float4> tex, SamplerState smp, float2 pixel, float mip) {
    float size = float(max(qx_impl_size(tex) >> int(mip), 1));
    if (mip < 0.5) {
        return tex.SampleLevel(smp, pixel / size, 0.0);
    }
    float matte = qx_impl_matte_mip(tex, smp);
    float r = min(mip, matte) / (2.0 * matte - min(mip, matte));
    float alpha2 = r * r * r * r;
    float3 normal = qx_uv_to_dir(pixel / size);

    // Each 2 x 2 pixels take one walk, so that they read the same levels.
    float3 middle = qx_uv_to_dir((2.0 * floor(0.5 * pixel) + 1.0) / size);
    float top = qx_impl_top_mip(tex, smp);
    float mean = qx_impl_luminance(tex.SampleLevel(smp, float2(0.5, 0.5), top));
    float4 sum = float4(0.0, 0.0, 0.0, 0.0);
    float total = 0.0;
    float2 cell = float2(0.0, 0.0);
    float depth = 1.0;
    while (depth > 0.0) {
        float side = float(1 << int(depth));
        float3 dir = qx_uv_to_dir((cell + 0.5) / side);
        float4 colour = tex.SampleLevel(smp, (cell + 0.5) / side, top - depth);
        float area = qx_texel_solid_angle(side);
        float gap = max(length(dir - middle) - 3.0 / size, 0.0);
        float allowed = 0.1 * min(gap * gap + 4.0 * alpha2, 0.5);
        bool coarse = area * max(2.0 * qx_impl_luminance(colour) / mean, 1.0) > allowed;
        if (coarse && depth < top && gap < 1.42 + 4.0 / side) {
            cell *= 2.0;
            depth += 1.0;
            continue;
        }
        float q = dot(dir - normal, dir - normal);
        float u = alpha2 + 0.25 * (1.0 - alpha2) * q;
        float weight = area * max(2.0 - q, 0.0) * (alpha2 / u) * (alpha2 / u);
        sum += weight * colour;
        total += weight;

        // Go up from each last child, and then on to the next.
        while (frac(0.5 * cell.x) + frac(0.5 * cell.y) == 1.0) {
            cell = floor(0.5 * cell);
            depth -= 1.0;
        }
        cell += frac(0.5 * cell.x) == 0.0 ? float2(1.0, 0.0) : float2(-1.0, 1.0);
    }
    return sum / total;
}

#endif
