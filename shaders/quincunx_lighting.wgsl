// quincunx: lighting from one square. MIT licence.
// Paste this after quincunx.wgsl. It works in any shader stage, with the same sampler state.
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
fn qx_impl_top_mip(tex: texture_2d<f32>, smp: sampler) -> f32 {
    return floor(log2(f32(qx_impl_size(tex)) + 0.5));
}

fn qx_impl_matte_mip(tex: texture_2d<f32>, smp: sampler) -> f32 {
    return max(qx_impl_top_mip(tex, smp) - 4.0, 1.0);
}

// A measure of roughness in which a lobe changes most nearly as a parabola, fitted to real skies.
fn qx_impl_lobe_scale(roughness: vec3f) -> vec3f {
    let cube = roughness * roughness * roughness;
    return cube / (cube + 0.25);
}

// Prefiltered radiance about `dir`, which is usually the reflected ray. Alpha is roughness squared.
fn qx_sample_rough(tex: texture_2d<f32>, smp: sampler, dir: vec3f, roughness: f32) -> vec4f {
    let r = clamp(roughness, 0.0, 1.0);
    let matte = qx_impl_matte_mip(tex, smp);
    let lod = matte * 2.0 * r / (1.0 + r);

    // Two lobes mix into a sharp core on a wide skirt, not into the lobe between them. A parabola
    // through three halves that error. Each fetch keeps to one remainder modulo 3, so that, as in
    // qx_sample_lod, a level changes only where it has no weight.
    let first = max(min(floor(lod), matte - 2.0), 0.0);
    let mips = vec3f(0.0, 1.0, 2.0) + 3.0 * floor((first + vec3f(2.5, 1.5, 0.5)) / 3.0);
    let known = qx_impl_lobe_scale(mips / max(2.0 * matte - mips, vec3f(0.5, 0.5, 0.5)));
    let away = qx_impl_lobe_scale(vec3f(r, r, r)) - known;
    let curved = away.yzx * away.zxy / ((known - known.yzx) * (known - known.zxy));

    // The mirror is too sharp to take a negative weight. It fades out as the next lobe widens.
    let eased = lod * min(lod, 1.0);
    let straight = max(1.0 - abs(mips - eased), vec3f(0.0, 0.0, 0.0));
    let weights = select(curved, straight, first < 1.0);

    let uv = qx_dir_to_uv(dir);
    let a = qx_impl_bilinear(tex, smp, uv, mips.x);
    let b = qx_impl_bilinear(tex, smp, uv, mips.y);
    let c = qx_impl_bilinear(tex, smp, uv, mips.z);
    var sum = weights.x * a + weights.y * b + weights.z * c;

    // With a negative weight, a sun's core in the sharpest level would dent the highlight. So that
    // level then counts only up to 2.25 times the next.
    let is_sharpest = max(1.0 - abs(mips - first), vec3f(0.0, 0.0, 0.0));
    let shares = is_sharpest - 2.25 * is_sharpest.zxy;
    let excess = max(shares.x * a + shares.y * b + shares.z * c, vec4f(0.0, 0.0, 0.0, 0.0));
    sum -= min(dot(weights, is_sharpest), 0.0) * excess;
    return max(sum, vec4f(0.0, 0.0, 0.0, 0.0));
}

// Irradiance over pi. At roughness 1, GGX's lobe is just the cosine.
fn qx_sample_diffuse(tex: texture_2d<f32>, smp: sampler, normal: vec3f) -> vec4f {
    return qx_impl_bilinear(tex, smp, qx_dir_to_uv(normal), qx_impl_matte_mip(tex, smp));
}

// ---- Light sampling -----------------------------------------------------------------------------
// Texels have equal areas, so the mip chain is already a table of chances. A sample goes down it,
// choosing one of four cells at each level, and is then spread as bilinear filtering spreads that
// texel. The density is thus in step with qx_sample_lod(tex, dir, 0.0), even round a tiny sun.
// qx_light_pdf retraces the choices, so it is exact for rounded or compressed levels too.

fn qx_impl_luminance(colour: vec4f) -> f32 {
    return max(dot(colour.xyz, vec3f(0.2126, 0.7152, 0.0722)), QX_IMPL_TINY);
}

// The chances of the 2 x 2 cells from `corner` on, in reading order, in a grid of that side. None
// is quite 0, in case a level has rounded some light away.
fn qx_impl_chances(tex: texture_2d<f32>, smp: sampler, corner: vec2f, side: f32,
    mip: f32) -> vec4f {
    let near = (corner + 0.5) / side;
    let far = (corner + 1.5) / side;
    let a = qx_impl_luminance(textureSampleLevel(tex, smp, near, mip));
    let b = qx_impl_luminance(textureSampleLevel(tex, smp, vec2f(far.x, near.y), mip));
    let c = qx_impl_luminance(textureSampleLevel(tex, smp, vec2f(near.x, far.y), mip));
    let d = qx_impl_luminance(textureSampleLevel(tex, smp, far, mip));
    return vec4f(a, b, c, d) / (a + b + c + d) * 0.999996 + 0.000001;
}

// Bilinear weights, in reading order.
fn qx_impl_corner_weights(t: vec2f) -> vec4f {
    return vec4f(1.0 - t.x, t.x, 1.0 - t.x, t.x) * vec4f(1.0 - t.y, 1.0 - t.y, t.y, t.y);
}

// The chance of the cell that holds `uv`, once its parent is chosen.
fn qx_impl_chance(tex: texture_2d<f32>, smp: sampler, uv: vec2f, side: f32, mip: f32) -> f32 {
    let corner = 2.0 * floor(0.5 * side * uv);
    let which = qx_impl_corner_weights(floor(side * uv) - corner);
    return dot(qx_impl_chances(tex, smp, corner, side, mip), which);
}

// The density of qx_sample_light's directions, per steradian.
fn qx_light_pdf(tex: texture_2d<f32>, smp: sampler, dir: vec3f) -> f32 {
    let top = qx_impl_top_mip(tex, smp);
    let size = f32(1 << u32(top));
    let position = qx_dir_to_uv(dir) * size - 0.5;
    let first = floor(position) + 0.5;
    let a = qx_wrap_uv(first / size);
    let b = qx_wrap_uv((first + vec2f(1.0, 0.0)) / size);
    let c = qx_wrap_uv((first + vec2f(0.0, 1.0)) / size);
    let d = qx_wrap_uv((first + 1.0) / size);
    let low = min(min(a, b), min(c, d));
    let high = max(max(a, b), max(c, d));

    // The four texels usually share their way down for all but the last few levels.
    var chances = vec4f(1.0, 1.0, 1.0, 1.0);
    var side = 2.0;
    for (var mip = top - 1.0; mip >= 0.0; mip -= 1.0) {
        let apart = floor(side * high) - floor(side * low);
        let own = qx_impl_chance(tex, smp, a, side, mip);
        var each = vec4f(own, own, own, own);
        if (apart.x + apart.y > 0.0) {
            each =
                vec4f(own, qx_impl_chance(tex, smp, b, side, mip),
                    qx_impl_chance(tex, smp, c, side, mip), qx_impl_chance(tex, smp, d, side, mip));
        }
        chances *= each;
        side *= 2.0;
    }
    return dot(chances, qx_impl_corner_weights(fract(position))) / qx_texel_solid_angle(size);
}

// A unit direction for two random numbers in [0, 1), and in w its density per steradian.
fn qx_sample_light(tex: texture_2d<f32>, smp: sampler, random: vec2f) -> vec4f {
    var rest = random;
    var cell = vec2f(0.0, 0.0);
    var side = 1.0;
    for (var mip = qx_impl_top_mip(tex, smp) - 1.0; mip >= 0.0; mip -= 1.0) {
        side *= 2.0;
        let chances = qx_impl_chances(tex, smp, 2.0 * cell, side, mip);

        // Choose the column and then the row. What is left of each number is stretched for reuse.
        let left = chances.x + chances.z;
        let column = select(chances.yw, chances.xz, rest.x < left);
        let cut = vec2f(left, column.x / (column.x + column.y));
        let later = step(cut, rest);
        rest = min((rest - later * cut) / abs(later - cut), vec2f(1.0, 1.0));
        cell = 2.0 * cell + later;
    }
    let half_way = step(vec2f(0.5, 0.5), rest);
    let tent = (2.0 * half_way - 1.0) * (1.0 - sqrt(2.0 * abs(half_way - rest)));
    let dir = qx_uv_to_dir((cell + 0.5 + tent) / side);
    return vec4f(dir.x, dir.y, dir.z, qx_light_pdf(tex, smp, dir));
}

// ---- Prefiltering -------------------------------------------------------------------------------
// The lobe is summed over the mip chain as over a tree: small cells near its middle and where the
// sky is bright, large ones elsewhere. Every texel counts once, so there is no noise.

// The texel at `pixel` (as gl_FragCoord.xy) of level `mip`, in a baked square as large as `tex`,
// whose side is a power of two. qx_sample_rough needs the levels down to 16 x 16.
fn qx_prefilter(tex: texture_2d<f32>, smp: sampler, pixel: vec2f, mip: f32) -> vec4f {
    let size = f32(max(qx_impl_size(tex) >> u32(mip), 1));
    if (mip < 0.5) {
        return textureSampleLevel(tex, smp, pixel / size, 0.0);
    }
    let matte = qx_impl_matte_mip(tex, smp);
    let r = min(mip, matte) / (2.0 * matte - min(mip, matte));
    let alpha2 = r * r * r * r;
    let normal = qx_uv_to_dir(pixel / size);

    // Each 2 x 2 pixels take one walk, so that they read the same levels.
    let middle = qx_uv_to_dir((2.0 * floor(0.5 * pixel) + 1.0) / size);
    let top = qx_impl_top_mip(tex, smp);
    let mean = qx_impl_luminance(textureSampleLevel(tex, smp, vec2f(0.5, 0.5), top));
    var sum = vec4f(0.0, 0.0, 0.0, 0.0);
    var total = 0.0;
    var cell = vec2f(0.0, 0.0);
    var depth = 1.0;
    while (depth > 0.0) {
        let side = f32(1 << u32(depth));
        let dir = qx_uv_to_dir((cell + 0.5) / side);
        let colour = textureSampleLevel(tex, smp, (cell + 0.5) / side, top - depth);
        let area = qx_texel_solid_angle(side);
        let gap = max(length(dir - middle) - 3.0 / size, 0.0);
        let allowed = 0.1 * min(gap * gap + 4.0 * alpha2, 0.5);
        let coarse = area * max(2.0 * qx_impl_luminance(colour) / mean, 1.0) > allowed;
        if (coarse && depth < top && gap < 1.42 + 4.0 / side) {
            cell *= 2.0;
            depth += 1.0;
            continue;
        }
        let q = dot(dir - normal, dir - normal);
        let u = alpha2 + 0.25 * (1.0 - alpha2) * q;
        let weight = area * max(2.0 - q, 0.0) * (alpha2 / u) * (alpha2 / u);
        sum += weight * colour;
        total += weight;

        // Go up from each last child, and then on to the next.
        while (fract(0.5 * cell.x) + fract(0.5 * cell.y) == 1.0) {
            cell = floor(0.5 * cell);
            depth -= 1.0;
        }
        cell += select(vec2f(-1.0, 1.0), vec2f(1.0, 0.0), fract(0.5 * cell.x) == 0.0);
    }
    return sum / total;
}
