// quincunx: lighting from one square. MIT licence.
// Paste this after quincunx.gdshaderinc. It works in any shader stage, with the same sampler state.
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

// ---- Baked light --------------------------------------------------------------------------------
// Level n is 16 x 16 and has roughness 1. Roughness r lies at level n 2r / (1 + r).

// The level that is 1 x 1.
float qx_impl_top_mip(sampler2D qx_tex) {
    return floor(log2(float(qx_impl_size(qx_tex)) + 0.5));
}

float qx_impl_matte_mip(sampler2D qx_tex) {
    return max(qx_impl_top_mip(qx_tex) - 4.0, 1.0);
}

// A measure of roughness in which a lobe changes most nearly as a parabola, fitted to real skies.
vec3 qx_impl_lobe_scale(vec3 qx_roughness) {
    vec3 qx_cube = qx_roughness * qx_roughness * qx_roughness;
    return qx_cube / (qx_cube + 0.25);
}

// Prefiltered radiance about `dir`, which is usually the reflected ray. Alpha is roughness squared.
vec4 qx_sample_rough(sampler2D qx_tex, vec3 qx_dir, float qx_roughness) {
    float qx_r = clamp(qx_roughness, 0.0, 1.0);
    float qx_matte = qx_impl_matte_mip(qx_tex);
    float qx_lod = qx_matte * 2.0 * qx_r / (1.0 + qx_r);

    // Two lobes mix into a sharp core on a wide skirt, not into the lobe between them. A parabola
    // through three halves that error. Each fetch keeps to one remainder modulo 3, so that, as in
    // qx_sample_lod, a level changes only where it has no weight.
    float qx_first = max(min(floor(qx_lod), qx_matte - 2.0), 0.0);
    vec3 qx_mips = vec3(0.0, 1.0, 2.0) + 3.0 * floor((qx_first + vec3(2.5, 1.5, 0.5)) / 3.0);
    vec3 qx_known =
        qx_impl_lobe_scale(qx_mips / max(2.0 * qx_matte - qx_mips, vec3(0.5, 0.5, 0.5)));
    vec3 qx_away = qx_impl_lobe_scale(vec3(qx_r, qx_r, qx_r)) - qx_known;
    vec3 qx_curved =
        qx_away.yzx * qx_away.zxy / ((qx_known - qx_known.yzx) * (qx_known - qx_known.zxy));

    // The mirror is too sharp to take a negative weight. It fades out as the next lobe widens.
    float qx_eased = qx_lod * min(qx_lod, 1.0);
    vec3 qx_straight = max(1.0 - abs(qx_mips - qx_eased), vec3(0.0, 0.0, 0.0));
    vec3 qx_weights = (qx_first < 1.0 ? qx_straight : qx_curved);

    vec2 qx_uv = qx_dir_to_uv(qx_dir);
    vec4 qx_a = qx_impl_bilinear(qx_tex, qx_uv, qx_mips.x);
    vec4 qx_b = qx_impl_bilinear(qx_tex, qx_uv, qx_mips.y);
    vec4 qx_c = qx_impl_bilinear(qx_tex, qx_uv, qx_mips.z);
    vec4 qx_sum = qx_weights.x * qx_a + qx_weights.y * qx_b + qx_weights.z * qx_c;

    // With a negative weight, a sun's core in the sharpest level would dent the highlight. So that
    // level then counts only up to 2.25 times the next.
    vec3 qx_is_sharpest = max(1.0 - abs(qx_mips - qx_first), vec3(0.0, 0.0, 0.0));
    vec3 qx_shares = qx_is_sharpest - 2.25 * qx_is_sharpest.zxy;
    vec4 qx_excess =
        max(qx_shares.x * qx_a + qx_shares.y * qx_b + qx_shares.z * qx_c, vec4(0.0, 0.0, 0.0, 0.0));
    qx_sum -= min(dot(qx_weights, qx_is_sharpest), 0.0) * qx_excess;
    return max(qx_sum, vec4(0.0, 0.0, 0.0, 0.0));
}

// Irradiance over pi. At roughness 1, GGX's lobe is just the cosine.
vec4 qx_sample_diffuse(sampler2D qx_tex, vec3 qx_normal) {
    return qx_impl_bilinear(qx_tex, qx_dir_to_uv(qx_normal), qx_impl_matte_mip(qx_tex));
}

// ---- Light sampling -----------------------------------------------------------------------------
// Texels have equal areas, so the mip chain is already a table of chances. A sample goes down it,
// choosing one of four cells at each level, and is then spread as bilinear filtering spreads that
// texel. The density is thus in step with qx_sample_lod(tex, dir, 0.0), even round a tiny sun.
// qx_light_pdf retraces the choices, so it is exact for rounded or compressed levels too.

float qx_impl_luminance(vec4 qx_colour) {
    return max(dot(qx_colour.xyz, vec3(0.2126, 0.7152, 0.0722)), QX_IMPL_TINY);
}

// The chances of the 2 x 2 cells from `corner` on, in reading order, in a grid of that side. None
// is quite 0, in case a level has rounded some light away.
vec4 qx_impl_chances(sampler2D qx_tex, vec2 qx_corner, float qx_side, float qx_mip) {
    vec2 qx_near = (qx_corner + 0.5) / qx_side;
    vec2 qx_far = (qx_corner + 1.5) / qx_side;
    float qx_a = qx_impl_luminance(textureLod(qx_tex, qx_near, qx_mip));
    float qx_b = qx_impl_luminance(textureLod(qx_tex, vec2(qx_far.x, qx_near.y), qx_mip));
    float qx_c = qx_impl_luminance(textureLod(qx_tex, vec2(qx_near.x, qx_far.y), qx_mip));
    float qx_d = qx_impl_luminance(textureLod(qx_tex, qx_far, qx_mip));
    return vec4(qx_a, qx_b, qx_c, qx_d) / (qx_a + qx_b + qx_c + qx_d) * 0.999996 + 0.000001;
}

// Bilinear weights, in reading order.
vec4 qx_impl_corner_weights(vec2 qx_t) {
    return vec4(1.0 - qx_t.x, qx_t.x, 1.0 - qx_t.x, qx_t.x) * vec4(1.0 - qx_t.y, 1.0 - qx_t.y,
        qx_t.y, qx_t.y);
}

// The chance of the cell that holds `uv`, once its parent is chosen.
float qx_impl_chance(sampler2D qx_tex, vec2 qx_uv, float qx_side, float qx_mip) {
    vec2 qx_corner = 2.0 * floor(0.5 * qx_side * qx_uv);
    vec4 qx_which = qx_impl_corner_weights(floor(qx_side * qx_uv) - qx_corner);
    return dot(qx_impl_chances(qx_tex, qx_corner, qx_side, qx_mip), qx_which);
}

// The density of qx_sample_light's directions, per steradian.
float qx_light_pdf(sampler2D qx_tex, vec3 qx_dir) {
    float qx_top = qx_impl_top_mip(qx_tex);
    float qx_size = float(1 << int(qx_top));
    vec2 qx_position = qx_dir_to_uv(qx_dir) * qx_size - 0.5;
    vec2 qx_first = floor(qx_position) + 0.5;
    vec2 qx_a = qx_wrap_uv(qx_first / qx_size);
    vec2 qx_b = qx_wrap_uv((qx_first + vec2(1.0, 0.0)) / qx_size);
    vec2 qx_c = qx_wrap_uv((qx_first + vec2(0.0, 1.0)) / qx_size);
    vec2 qx_d = qx_wrap_uv((qx_first + 1.0) / qx_size);
    vec2 qx_low = min(min(qx_a, qx_b), min(qx_c, qx_d));
    vec2 qx_high = max(max(qx_a, qx_b), max(qx_c, qx_d));

    // The four texels usually share their way down for all but the last few levels.
    vec4 qx_chances = vec4(1.0, 1.0, 1.0, 1.0);
    float qx_side = 2.0;
    for (float qx_mip = qx_top - 1.0; qx_mip >= 0.0; qx_mip -= 1.0) {
        vec2 qx_apart = floor(qx_side * qx_high) - floor(qx_side * qx_low);
        float qx_own = qx_impl_chance(qx_tex, qx_a, qx_side, qx_mip);
        vec4 qx_each = vec4(qx_own, qx_own, qx_own, qx_own);
        if (qx_apart.x + qx_apart.y > 0.0) {
            qx_each =
                vec4(qx_own, qx_impl_chance(qx_tex, qx_b, qx_side, qx_mip),
                    qx_impl_chance(qx_tex, qx_c, qx_side, qx_mip),
                        qx_impl_chance(qx_tex, qx_d, qx_side, qx_mip));
        }
        qx_chances *= qx_each;
        qx_side *= 2.0;
    }
    return dot(qx_chances,
        qx_impl_corner_weights(fract(qx_position))) / qx_texel_solid_angle(qx_size);
}

// A unit direction for two random numbers in [0, 1), and in w its density per steradian.
vec4 qx_sample_light(sampler2D qx_tex, vec2 qx_random) {
    vec2 qx_rest = qx_random;
    vec2 qx_cell = vec2(0.0, 0.0);
    float qx_side = 1.0;
    for (float qx_mip = qx_impl_top_mip(qx_tex) - 1.0; qx_mip >= 0.0; qx_mip -= 1.0) {
        qx_side *= 2.0;
        vec4 qx_chances = qx_impl_chances(qx_tex, 2.0 * qx_cell, qx_side, qx_mip);

        // Choose the column and then the row. What is left of each number is stretched for reuse.
        float qx_left = qx_chances.x + qx_chances.z;
        vec2 qx_column = (qx_rest.x < qx_left ? qx_chances.xz : qx_chances.yw);
        vec2 qx_cut = vec2(qx_left, qx_column.x / (qx_column.x + qx_column.y));
        vec2 qx_later = step(qx_cut, qx_rest);
        qx_rest = min((qx_rest - qx_later * qx_cut) / abs(qx_later - qx_cut), vec2(1.0, 1.0));
        qx_cell = 2.0 * qx_cell + qx_later;
    }
    vec2 qx_half_way = step(vec2(0.5, 0.5), qx_rest);
    vec2 qx_tent = (2.0 * qx_half_way - 1.0) * (1.0 - sqrt(2.0 * abs(qx_half_way - qx_rest)));
    vec3 qx_dir = qx_uv_to_dir((qx_cell + 0.5 + qx_tent) / qx_side);
    return vec4(qx_dir.x, qx_dir.y, qx_dir.z, qx_light_pdf(qx_tex, qx_dir));
}

// ---- Prefiltering -------------------------------------------------------------------------------
// The lobe is summed over the mip chain as over a tree: small cells near its middle and where the
// sky is bright, large ones elsewhere. Every texel counts once, so there is no noise.

// The texel at `pixel` (as gl_FragCoord.xy) of level `mip`, in a baked square as large as `tex`,
// whose side is a power of two. qx_sample_rough needs the levels down to 16 x 16.
vec4 qx_prefilter(sampler2D qx_tex, vec2 qx_pixel, float qx_mip) {
    float qx_size = float(max(qx_impl_size(qx_tex) >> int(qx_mip), 1));
    if (qx_mip < 0.5) {
        return textureLod(qx_tex, qx_pixel / qx_size, 0.0);
    }
    float qx_matte = qx_impl_matte_mip(qx_tex);
    float qx_r = min(qx_mip, qx_matte) / (2.0 * qx_matte - min(qx_mip, qx_matte));
    float qx_alpha2 = qx_r * qx_r * qx_r * qx_r;
    vec3 qx_normal = qx_uv_to_dir(qx_pixel / qx_size);

    // Each 2 x 2 pixels take one walk, so that they read the same levels.
    vec3 qx_middle = qx_uv_to_dir((2.0 * floor(0.5 * qx_pixel) + 1.0) / qx_size);
    float qx_top = qx_impl_top_mip(qx_tex);
    float qx_mean = qx_impl_luminance(textureLod(qx_tex, vec2(0.5, 0.5), qx_top));
    vec4 qx_sum = vec4(0.0, 0.0, 0.0, 0.0);
    float qx_total = 0.0;
    vec2 qx_cell = vec2(0.0, 0.0);
    float qx_depth = 1.0;
    while (qx_depth > 0.0) {
        float qx_side = float(1 << int(qx_depth));
        vec3 qx_dir = qx_uv_to_dir((qx_cell + 0.5) / qx_side);
        vec4 qx_colour = textureLod(qx_tex, (qx_cell + 0.5) / qx_side, qx_top - qx_depth);
        float qx_area = qx_texel_solid_angle(qx_side);
        float qx_gap = max(length(qx_dir - qx_middle) - 3.0 / qx_size, 0.0);
        float qx_allowed = 0.1 * min(qx_gap * qx_gap + 4.0 * qx_alpha2, 0.5);
        bool qx_coarse =
            qx_area * max(2.0 * qx_impl_luminance(qx_colour) / qx_mean, 1.0) > qx_allowed;
        if (qx_coarse && qx_depth < qx_top && qx_gap < 1.42 + 4.0 / qx_side) {
            qx_cell *= 2.0;
            qx_depth += 1.0;
            continue;
        }
        float qx_q = dot(qx_dir - qx_normal, qx_dir - qx_normal);
        float qx_u = qx_alpha2 + 0.25 * (1.0 - qx_alpha2) * qx_q;
        float qx_weight = qx_area * max(2.0 - qx_q, 0.0) * (qx_alpha2 / qx_u) * (qx_alpha2 / qx_u);
        qx_sum += qx_weight * qx_colour;
        qx_total += qx_weight;

        // Go up from each last child, and then on to the next.
        while (fract(0.5 * qx_cell.x) + fract(0.5 * qx_cell.y) == 1.0) {
            qx_cell = floor(0.5 * qx_cell);
            qx_depth -= 1.0;
        }
        qx_cell += (fract(0.5 * qx_cell.x) == 0.0 ? vec2(1.0, 0.0) : vec2(-1.0, 1.0));
    }
    return qx_sum / qx_total;
}
