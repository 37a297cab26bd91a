// quincunx: lighting from one square. MIT licence.
// Paste this after quincunx.glsl. It works in any shader stage, with the same sampler state.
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
highp float qx_impl_top_mip(highp sampler2D tex) {
    return floor(log2(float(qx_impl_size(tex)) + 0.5));
}

highp float qx_impl_matte_mip(highp sampler2D tex) {
    return max(qx_impl_top_mip(tex) - 4.0, 1.0);
}

// A measure of roughness in which a lobe changes most nearly as a parabola, fitted to real skies.
highp vec3 qx_impl_lobe_scale(highp vec3 roughness) {
    highp vec3 cube = roughness * roughness * roughness;
    return cube / (cube + 0.25);
}

// Prefiltered radiance about `dir`, which is usually the reflected ray. Alpha is roughness squared.
highp vec4 qx_sample_rough(highp sampler2D tex, highp vec3 dir, highp float roughness) {
    highp float r = clamp(roughness, 0.0, 1.0);
    highp float matte = qx_impl_matte_mip(tex);
    highp float lod = matte * 2.0 * r / (1.0 + r);

    // Two lobes mix into a sharp core on a wide skirt, not into the lobe between them. A parabola
    // through three halves that error. Each fetch keeps to one remainder modulo 3, so that, as in
    // qx_sample_lod, a level changes only where it has no weight.
    highp float first = max(min(floor(lod), matte - 2.0), 0.0);
    highp vec3 mips = vec3(0.0, 1.0, 2.0) + 3.0 * floor((first + vec3(2.5, 1.5, 0.5)) / 3.0);
    highp vec3 known = qx_impl_lobe_scale(mips / max(2.0 * matte - mips, vec3(0.5, 0.5, 0.5)));
    highp vec3 away = qx_impl_lobe_scale(vec3(r, r, r)) - known;
    highp vec3 curved = away.yzx * away.zxy / ((known - known.yzx) * (known - known.zxy));

    // The mirror is too sharp to take a negative weight. It fades out as the next lobe widens.
    highp float eased = lod * min(lod, 1.0);
    highp vec3 straight = max(1.0 - abs(mips - eased), vec3(0.0, 0.0, 0.0));
    highp vec3 weights = first < 1.0 ? straight : curved;

    highp vec2 uv = qx_dir_to_uv(dir);
    highp vec4 a = qx_impl_bilinear(tex, uv, mips.x);
    highp vec4 b = qx_impl_bilinear(tex, uv, mips.y);
    highp vec4 c = qx_impl_bilinear(tex, uv, mips.z);
    highp vec4 sum = weights.x * a + weights.y * b + weights.z * c;

    // With a negative weight, a sun's core in the sharpest level would dent the highlight. So that
    // level then counts only up to 2.25 times the next.
    highp vec3 is_sharpest = max(1.0 - abs(mips - first), vec3(0.0, 0.0, 0.0));
    highp vec3 shares = is_sharpest - 2.25 * is_sharpest.zxy;
    highp vec4 excess = max(shares.x * a + shares.y * b + shares.z * c, vec4(0.0, 0.0, 0.0, 0.0));
    sum -= min(dot(weights, is_sharpest), 0.0) * excess;
    return max(sum, vec4(0.0, 0.0, 0.0, 0.0));
}

// Irradiance over pi. At roughness 1, GGX's lobe is just the cosine.
highp vec4 qx_sample_diffuse(highp sampler2D tex, highp vec3 normal) {
    return qx_impl_bilinear(tex, qx_dir_to_uv(normal), qx_impl_matte_mip(tex));
}

// ---- Light sampling -----------------------------------------------------------------------------
// Texels have equal areas, so the mip chain is already a table of chances. A sample goes down it,
// choosing one of four cells at each level, and is then spread as bilinear filtering spreads that
// texel. The density is thus in step with qx_sample_lod(tex, dir, 0.0), even round a tiny sun.
// qx_light_pdf retraces the choices, so it is exact for rounded or compressed levels too.

highp float qx_impl_luminance(highp vec4 colour) {
    return max(dot(colour.xyz, vec3(0.2126, 0.7152, 0.0722)), QX_IMPL_TINY);
}

// The chances of the 2 x 2 cells from `corner` on, in reading order, in a grid of that side. None
// is quite 0, in case a level has rounded some light away.
highp vec4 qx_impl_chances(highp sampler2D tex, highp vec2 corner, highp float side,
                           highp float mip) {
    highp vec2 near = (corner + 0.5) / side;
    highp vec2 far = (corner + 1.5) / side;
    highp float a = qx_impl_luminance(textureLod(tex, near, mip));
    highp float b = qx_impl_luminance(textureLod(tex, vec2(far.x, near.y), mip));
    highp float c = qx_impl_luminance(textureLod(tex, vec2(near.x, far.y), mip));
    highp float d = qx_impl_luminance(textureLod(tex, far, mip));
    return vec4(a, b, c, d) / (a + b + c + d) * 0.999996 + 0.000001;
}

// Bilinear weights, in reading order.
highp vec4 qx_impl_corner_weights(highp vec2 t) {
    return vec4(1.0 - t.x, t.x, 1.0 - t.x, t.x) * vec4(1.0 - t.y, 1.0 - t.y, t.y, t.y);
}

// The chance of the cell that holds `uv`, once its parent is chosen.
highp float qx_impl_chance(highp sampler2D tex, highp vec2 uv, highp float side, highp float mip) {
    highp vec2 corner = 2.0 * floor(0.5 * side * uv);
    highp vec4 which = qx_impl_corner_weights(floor(side * uv) - corner);
    return dot(qx_impl_chances(tex, corner, side, mip), which);
}

// The density of qx_sample_light's directions, per steradian.
highp float qx_light_pdf(highp sampler2D tex, highp vec3 dir) {
    highp float top = qx_impl_top_mip(tex);
    highp float size = float(1 << int(top));
    highp vec2 position = qx_dir_to_uv(dir) * size - 0.5;
    highp vec2 first = floor(position) + 0.5;
    highp vec2 a = qx_wrap_uv(first / size);
    highp vec2 b = qx_wrap_uv((first + vec2(1.0, 0.0)) / size);
    highp vec2 c = qx_wrap_uv((first + vec2(0.0, 1.0)) / size);
    highp vec2 d = qx_wrap_uv((first + 1.0) / size);
    highp vec2 low = min(min(a, b), min(c, d));
    highp vec2 high = max(max(a, b), max(c, d));

    // The four texels usually share their way down for all but the last few levels.
    highp vec4 chances = vec4(1.0, 1.0, 1.0, 1.0);
    highp float side = 2.0;
    for (highp float mip = top - 1.0; mip >= 0.0; mip -= 1.0) {
        highp vec2 apart = floor(side * high) - floor(side * low);
        highp float own = qx_impl_chance(tex, a, side, mip);
        highp vec4 each = vec4(own, own, own, own);
        if (apart.x + apart.y > 0.0) {
            each = vec4(own, qx_impl_chance(tex, b, side, mip), qx_impl_chance(tex, c, side, mip),
                        qx_impl_chance(tex, d, side, mip));
        }
        chances *= each;
        side *= 2.0;
    }
    return dot(chances, qx_impl_corner_weights(fract(position))) / qx_texel_solid_angle(size);
}

// A unit direction for two random numbers in [0, 1), and in w its density per steradian.
highp vec4 qx_sample_light(highp sampler2D tex, highp vec2 random) {
    highp vec2 rest = random;
    highp vec2 cell = vec2(0.0, 0.0);
    highp float side = 1.0;
    for (highp float mip = qx_impl_top_mip(tex) - 1.0; mip >= 0.0; mip -= 1.0) {
        side *= 2.0;
        highp vec4 chances = qx_impl_chances(tex, 2.0 * cell, side, mip);

        // Choose the column and then the row. What is left of each number is stretched for reuse.
        highp float left = chances.x + chances.z;
        highp vec2 column = rest.x < left ? chances.xz : chances.yw;
        highp vec2 cut = vec2(left, column.x / (column.x + column.y));
        highp vec2 later = step(cut, rest);
        rest = min((rest - later * cut) / abs(later - cut), vec2(1.0, 1.0));
        cell = 2.0 * cell + later;
    }
    highp vec2 half_way = step(vec2(0.5, 0.5), rest);
    highp vec2 tent = (2.0 * half_way - 1.0) * (1.0 - sqrt(2.0 * abs(half_way - rest)));
    highp vec3 dir = qx_uv_to_dir((cell + 0.5 + tent) / side);
    return vec4(dir.x, dir.y, dir.z, qx_light_pdf(tex, dir));
}

// ---- Prefiltering -------------------------------------------------------------------------------
// The lobe is summed over the mip chain as over a tree: small cells near its middle and where the
// sky is bright, large ones elsewhere. Every texel counts once, so there is no noise.

// The texel at `pixel` (as gl_FragCoord.xy) of level `mip`, in a baked square as large as `tex`,
// whose side is a power of two. qx_sample_rough needs the levels down to 16 x 16.
highp vec4 qx_prefilter(highp sampler2D tex, highp vec2 pixel, highp float mip) {
    highp float size = float(max(qx_impl_size(tex) >> int(mip), 1));
    if (mip < 0.5) {
        return textureLod(tex, pixel / size, 0.0);
    }
    highp float matte = qx_impl_matte_mip(tex);
    highp float r = min(mip, matte) / (2.0 * matte - min(mip, matte));
    highp float alpha2 = r * r * r * r;
    highp vec3 normal = qx_uv_to_dir(pixel / size);

    // Each 2 x 2 pixels take one walk, so that they read the same levels.
    highp vec3 middle = qx_uv_to_dir((2.0 * floor(0.5 * pixel) + 1.0) / size);
    highp float top = qx_impl_top_mip(tex);
    highp float mean = qx_impl_luminance(textureLod(tex, vec2(0.5, 0.5), top));
    highp vec4 sum = vec4(0.0, 0.0, 0.0, 0.0);
    highp float total = 0.0;
    highp vec2 cell = vec2(0.0, 0.0);
    highp float depth = 1.0;
    while (depth > 0.0) {
        highp float side = float(1 << int(depth));
        highp vec3 dir = qx_uv_to_dir((cell + 0.5) / side);
        highp vec4 colour = textureLod(tex, (cell + 0.5) / side, top - depth);
        highp float area = qx_texel_solid_angle(side);
        highp float gap = max(length(dir - middle) - 3.0 / size, 0.0);
        highp float allowed = 0.1 * min(gap * gap + 4.0 * alpha2, 0.5);
        bool coarse = area * max(2.0 * qx_impl_luminance(colour) / mean, 1.0) > allowed;
        if (coarse && depth < top && gap < 1.42 + 4.0 / side) {
            cell *= 2.0;
            depth += 1.0;
            continue;
        }
        highp float q = dot(dir - normal, dir - normal);
        highp float u = alpha2 + 0.25 * (1.0 - alpha2) * q;
        highp float weight = area * max(2.0 - q, 0.0) * (alpha2 / u) * (alpha2 / u);
        sum += weight * colour;
        total += weight;

        // Go up from each last child, and then on to the next.
        while (fract(0.5 * cell.x) + fract(0.5 * cell.y) == 1.0) {
            cell = floor(0.5 * cell);
            depth -= 1.0;
        }
        cell += fract(0.5 * cell.x) == 0.0 ? vec2(1.0, 0.0) : vec2(-1.0, 1.0);
    }
    return sum / total;
}

#endif
