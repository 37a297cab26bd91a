// quincunx: the whole sphere in one seamless, equal-area square texture. MIT licence.
// Join this to your own WGSL, once: the language has no include guards.
// scripts/make_dialects.py makes it from quincunx.glsl.
//
// Axes      +X right, +Y up, -Z front. The zenith is at the centre of the texture and the nadir at
//           its corners. v = 0 is the file's first row, so do not flip the picture on upload.
// Texture   N x N for any N, with no border, and with mipmaps down to 1 x 1.
// Sampler   Clamp to edge on both axes, with linear filtering within and between levels.
//           Anisotropic filtering is optional. Leave it off on Mesa 22's llvmpipe, which then
//           ignores the gradients that it is given, and draws lines along the cuts.
//
// Public    qx_dir_to_uv            direction, of any length, to texture point
//           qx_uv_to_dir            texture point to unit direction
//           qx_wrap_uv              any point of the tiled plane, folded into the square
//           qx_texel_solid_angle    the steradians that each texel covers
//           qx_sample               seamless and mipmapped; fragment stage only
//           qx_sample_grad          the same, given the direction's gradients
//           qx_sample_lod           seamless and trilinear, at a given level
//           qx_sample_bicubic       seamless Catmull-Rom, for magnification
//           qx_sample_bordered      one fetch, from a square made by `quincunx convert --border`
// Internal  Names that begin with qx_impl_ or QX_IMPL_ may change in any release.

// ---- Symmetry -----------------------------------------------------------------------------------
// Mirrors cut the sphere into 16 like parts. The first holds the directions x >= y >= 0, z >= 0,
// with z up, and lands on the plane triangle p >= q >= 0, p + q <= 1.

const QX_IMPL_TINY: f32 = 1e-30;

// Any point of the tiled plane, folded into [0, 1]^2. Odd tiles are turned by 180 degrees.
fn qx_wrap_uv(uv: vec2f) -> vec2f {
    let tile = floor(uv) - vec2f(select(0.0, 1.0, uv.x == 1.0), select(0.0, 1.0, uv.y == 1.0));
    let odd = fract(0.5 * tile);
    let inside = uv - tile;
    return select(inside, 1.0 - inside, odd.x != odd.y);
}

// A direction as a unit vector in the first part; w is the scale that made it so. Dividing by the
// largest component first keeps the squares in range.
fn qx_impl_fold_dir(dir: vec3f) -> vec4f {
    let size = abs(dir);
    var folded = vec4f(max(size.x, size.z), min(size.x, size.z), size.y, 1.0);
    folded *= 1.0 / max(max(folded.x, folded.z), QX_IMPL_TINY);
    return folded * inverseSqrt(max(dot(folded.xyz, folded.xyz), 0.5));
}

// Takes a step in the first triangle to the part of the texture where `dir` lands. sign() would not
// do: it is 0 at 0, and would send the nadir to the zenith.
fn qx_impl_orient(pq: vec2f, dir: vec3f) -> vec2f {
    let size = select(pq.yx, pq, abs(dir.x) > abs(dir.z));
    return size * vec2f(select(0.5, -0.5, dir.x < 0.0), select(-0.5, 0.5, dir.z < 0.0));
}

// The texture point of `dir`, given where its folded form lands.
fn qx_impl_unfold_uv(pq: vec2f, dir: vec3f) -> vec2f {
    return 0.5 + qx_impl_orient(select(pq, 1.0 - pq.yx, dir.y < 0.0), dir);
}

// A texture point as a map point in [-1, 1]^2, with y up.
fn qx_impl_uv_to_map(uv: vec2f) -> vec2f {
    return qx_wrap_uv(uv) * vec2f(2.0, -2.0) + vec2f(-1.0, 1.0);
}

// A map point as (p, q) in the first triangle.
fn qx_impl_fold_map(map: vec2f) -> vec2f {
    let size = abs(map);
    let pq = vec2f(max(size.x, size.y), min(size.x, size.y));
    return select(pq, 1.0 - pq.yx, size.x + size.y > 1.0);
}

// The direction at `map`, given the direction at its folded form.
fn qx_impl_unfold_dir(folded: vec3f, map: vec2f) -> vec3f {
    let size = abs(map);
    let dir = select(folded.yzx, folded.xzy, size.x > size.y);
    let southern = size.x + size.y > 1.0;
    return dir * vec3f(select(1.0, -1.0, map.x < 0.0), select(1.0, -1.0, southern),
        select(1.0, -1.0, map.y < 0.0));
}

// ---- The maps -----------------------------------------------------------------------------------
// A dividing point D cuts each part into three right triangles: polar, middle and equator. Each has
// an axis as its apex. A point has a slice t, the share of the triangle's area on one side of the
// ray from the apex, and a dice s, whose square is its share of the area along that ray.

// x / z at D
const QX_IMPL_SLOPE: f32 = 0.292893219;
// D lands on (d, d), and its foot on the meridian lands on (e, 0).
const QX_IMPL_D: f32 = 0.156212884;
const QX_IMPL_E: f32 = 0.161161156;
// For each triangle: 1 - cos(the leg at the apex), and the area.
const QX_IMPL_VERSINE: vec3f = vec3f(0.0403170177, 0.718915362, 0.292893219);
const QX_IMPL_AREA: vec3f = vec3f(0.0395455026, 0.205833121, 0.540019539);

// The value, out of one for each triangle, that applies.
fn qx_impl_pick(polar: bool, equator: bool, values: vec3f) -> f32 {
    return select(select(values.y, values.z, equator), values.x, polar);
}

// Where a direction lands, and the steps on the way that the map's derivative needs again.
struct qx_impl_site {
    polar: bool,
    equator: bool,
    scale: f32,
    fan: vec3f, // along the triangle's apex, toward its right angle, and across
    versine: f32,
    per_area: f32,
    reach: f32,
    s: f32,
    side: vec2f, // in the plane, the side that faces the apex
    ray: vec2f,  // from the apex, through the point, to that side
    uv: vec2f,
}

fn qx_impl_locate(dir: vec3f) -> qx_impl_site {
    let folded = qx_impl_fold_dir(dir);
    var at: qx_impl_site;
    at.scale = folded.w;
    at.polar = QX_IMPL_SLOPE * folded.z > folded.x;
    at.equator = QX_IMPL_SLOPE * folded.z <= folded.y;
    at.fan = select(select(folded.xzy, folded.xyz, at.equator), folded.zxy, at.polar);
    at.fan.y = max(at.fan.y, 1e-12); // the apex itself lies on no one ray
    at.versine = qx_impl_pick(at.polar, at.equator, QX_IMPL_VERSINE);
    at.per_area = qx_impl_pick(at.polar, at.equator, 1.0 / QX_IMPL_AREA);
    let sine2 = at.versine * (2.0 - at.versine);

    // The slice, by the tangent of half its area. That is below 0.278, where four terms give atan
    // to float precision; GPU built-ins promise much less.
    at.reach = sqrt(at.fan.y * at.fan.y + at.fan.z * at.fan.z * sine2);
    let x = at.versine * at.fan.z / (at.fan.y + at.reach);
    let x2 = x * x;
    let angle = x * (1.0 + x2 * (-0.333325191 + x2 * (0.199346696 - x2 * 0.127763648)));
    let t = 2.0 * at.per_area * angle;

    // The dice is the root of a ratio of versines, in a form that does not cancel at the apex.
    let spread = at.reach * (at.reach + at.fan.y * (1.0 - at.versine));
    at.s = sqrt(spread / ((1.0 + at.fan.x) * sine2));

    let apex = vec2f(select(1.0, 0.0, at.polar), 0.0);
    let foot = select(vec2f(QX_IMPL_E, 0.0), vec2f(0.5, 0.5), at.equator);
    at.side = QX_IMPL_D - foot;
    at.ray = foot - apex + t * at.side;
    at.uv = qx_impl_unfold_uv(apex + at.s * at.ray, dir);
    return at;
}

// Direction, of any length, to texture point. Zero gives a finite point.
fn qx_dir_to_uv(dir: vec3f) -> vec2f {
    return qx_impl_locate(dir).uv;
}

// Texture point, anywhere on the tiled plane, to unit direction.
fn qx_uv_to_dir(uv: vec2f) -> vec3f {
    let map = qx_impl_uv_to_map(uv);
    let pq = qx_impl_fold_map(map);

    // Find the triangle, then the dice s and its product with the slice t.
    let base = pq.x + pq.y * ((QX_IMPL_E - QX_IMPL_D) / QX_IMPL_D);
    let rest = 1.0 - pq.x;
    let polar = base < QX_IMPL_E;
    let equator = pq.y * (1.0 - QX_IMPL_D) >= QX_IMPL_D * rest;
    let dices = vec3f(base / QX_IMPL_E, (1.0 - base) / (1.0 - QX_IMPL_E), rest + pq.y);
    let s = qx_impl_pick(polar, equator, dices);
    let st = select(pq.y / QX_IMPL_D, (rest - pq.y) / (1.0 - 2.0 * QX_IMPL_D), equator);
    let t = clamp(st / max(s, QX_IMPL_TINY), 0.0, 1.0);

    // The slice's area e, at most 0.541, fixes the ray from the apex. Cosines are kept as versines,
    // so that the small polar triangle keeps its digits.
    let e = t * qx_impl_pick(polar, equator, QX_IMPL_AREA);
    let e2 = e * e;
    let versine_e = e2 * (0.5 + e2 * (-0.0416657549 + e2 * 0.00137881275));
    let sinc_e = 1.0 + e2 * (-0.166666654 + e2 * (0.00833307142 - e2 * 0.000196868043));
    let versine = qx_impl_pick(polar, equator, QX_IMPL_VERSINE);
    let ray = vec2f(versine - versine_e, e * sinc_e);

    // The dice fixes the distance from the apex, whose versine is `drop`.
    let w = s * s / (versine + versine_e * (1.0 - versine));
    let drop = w * dot(ray, ray);
    let fan = vec3f(1.0 - drop, ray * sqrt(w * (2.0 - drop)));
    return qx_impl_unfold_dir(select(select(fan.xzy, fan.xyz, equator), fan.yzx, polar), map);
}

// The steradians that each texel of a size x size square covers: the same for all of them.
fn qx_texel_solid_angle(size: f32) -> f32 {
    return 12.5663706 / (size * size);
}

// How far the texture point moves when `dir` moves by `change`. Differences between neighbouring
// pixels' points would not do: those jump at the four cuts, and slip where the polar and middle
// triangles meet.
fn qx_impl_derivative(at: qx_impl_site, dir: vec3f, change: vec3f) -> vec2f {
    var d = change * at.scale;
    d *= vec3f(select(1.0, -1.0, dir.x < 0.0), select(1.0, -1.0, dir.y < 0.0),
        select(1.0, -1.0, dir.z < 0.0));
    d = select(d.zxy, d.xzy, abs(dir.x) > abs(dir.z));
    d = select(select(d.xzy, d.xyz, at.equator), d.zxy, at.polar);
    d -= at.fan * dot(at.fan, d);

    // The dice's square is differentiated as it stands. The slice follows from equal area: it grows
    // with the turn about the apex.
    let sine2 = at.versine * (2.0 - at.versine);
    let cosine = 1.0 - at.versine;
    let d_reach = (at.fan.y * d.y + at.fan.z * sine2 * d.z) * (1.0 / at.reach);
    let d_spread = (2.0 * at.reach + at.fan.y * cosine) * d_reach + at.reach * cosine * d.y;
    let ds = (d_spread * (1.0 / sine2) - at.s * at.s * d.x) * 0.5;
    let s_dt = (at.fan.y * d.z - at.fan.z * d.y) * at.per_area;
    let pq = (ds * at.ray + s_dt * at.side) * (1.0 / (at.s * (1.0 + at.fan.x)));
    return qx_impl_orient(select(pq, -pq.yx, dir.y < 0.0), dir);
}

// ---- Sampling -----------------------------------------------------------------------------------
// Within half a texel of an edge, a filter needs the texels beyond it, which are that edge's own in
// reverse order. A clamping sampler returns just those when it is given the same point as the next
// tile sees it. So a lookup is one fetch inside the square, two at an edge and four at a corner.
// Tiles are numbered by bits: 1 is across the nearer side edge, 2 across the top or the bottom.

fn qx_impl_size(tex: texture_2d<f32>) -> i32 {
    return i32(textureDimensions(tex).x);
}

// The share of a filter, on each axis, that falls beyond the nearer edge.
fn qx_impl_beyond(uv: vec2f, texels: f32) -> vec2f {
    return max(0.5 - min(uv, 1.0 - uv) * texels, vec2f(0.0, 0.0));
}

// The point as `tile` sees it, and in z that tile's weight.
fn qx_impl_tap(uv: vec2f, beyond: vec2f, tile: i32) -> vec3f {
    let across = vec2f(f32(tile & 1), f32(tile >> 1));
    let seen = uv + across * vec2f(select(-1.0, 1.0, uv.x < 0.5), select(-1.0, 1.0, uv.y < 0.5));
    let weight = mix(1.0 - beyond, beyond, across);
    return vec3f(select(seen, 1.0 - seen, across.x != across.y), weight.x * weight.y);
}

// The next tile that has any weight, or 0 after the last.
fn qx_impl_next_tile(beyond: vec2f, tile: i32) -> i32 {
    let crossed = i32(beyond.x > 0.0) + 2 * i32(beyond.y > 0.0);
    return (tile - crossed) & crossed;
}

// Bilinear filtering of one whole level of the tiled plane.
fn qx_impl_bilinear(tex: texture_2d<f32>, smp: sampler, uv: vec2f, mip: f32) -> vec4f {
    let beyond = qx_impl_beyond(uv, f32(max(qx_impl_size(tex) >> u32(mip), 1)));
    var sum = vec4f(0.0, 0.0, 0.0, 0.0);
    var tile = 0;
    loop {
        let tap = qx_impl_tap(uv, beyond, tile);
        sum += tap.z * textureSampleLevel(tex, smp, tap.xy, mip);
        tile = qx_impl_next_tile(beyond, tile);
        if tile == 0 { break; }
    }
    return sum;
}

// Trilinear filtering of the tiled plane at a given level, in any shader stage.
fn qx_sample_lod(tex: texture_2d<f32>, smp: sampler, dir: vec3f, lod: f32) -> vec4f {
    // Some drivers take one level for each 2 x 2 pixels. As even and odd, unlike lower and upper,
    // a level changes only where it has no weight.
    let mip = clamp(lod, 0.0, 30.0);
    let even = 2.0 * floor(0.5 * mip + 0.5);
    let odd = 2.0 * floor(0.5 * mip) + 1.0;
    let uv = qx_dir_to_uv(dir);
    let sum = abs(mip - odd) * qx_impl_bilinear(tex, smp, uv, even);
    return sum + abs(mip - even) * qx_impl_bilinear(tex, smp, uv, odd);
}

// Seamless, mipmapped sampling in any shader stage, given the change of `dir` from this pixel to
// the next in x and in y. The sampler gets the true footprint, so it can filter anisotropically.
fn qx_sample_grad(tex: texture_2d<f32>, smp: sampler, dir: vec3f, dir_dx: vec3f,
    dir_dy: vec3f) -> vec4f {
    let at = qx_impl_locate(dir);
    let dx = qx_impl_derivative(at, dir, dir_dx);
    let dy = qx_impl_derivative(at, dir, dir_dy);
    let footprints = inverseSqrt(max(max(dot(dx, dx), dot(dy, dy)), QX_IMPL_TINY));
    let beyond = qx_impl_beyond(at.uv, clamp(footprints, 1.0, f32(qx_impl_size(tex))));
    var sum = vec4f(0.0, 0.0, 0.0, 0.0);
    var tile = 0;
    loop {
        let tap = qx_impl_tap(at.uv, beyond, tile);
        sum += tap.z * textureSampleGrad(tex, smp, tap.xy, dx, dy);
        tile = qx_impl_next_tile(beyond, tile);
        if tile == 0 { break; }
    }
    return sum;
}

// Seamless, mipmapped sampling in the fragment stage, outside branches that differ between pixels.
fn qx_sample(tex: texture_2d<f32>, smp: sampler, dir: vec3f) -> vec4f {
    return qx_sample_grad(tex, smp, dir, dpdx(dir), dpdy(dir));
}

// Catmull-Rom's weights for four texels, at `t` of the way from the second to the third.
fn qx_impl_cubic(t: f32) -> vec4f {
    let terms = vec4f(-0.5, 1.5, -1.5, 0.5) * t + vec4f(1.0, -2.5, 2.0, -0.5);
    return (terms * t + vec4f(-0.5, 0.0, 0.5, 0.0)) * t + vec4f(0.0, 1.0, 0.0, 0.0);
}

// Seamless Catmull-Rom filtering of level 0, for magnification. It overshoots beside sharp edges,
// so clamp the result at 0 if the picture has a sun in it.
fn qx_sample_bicubic(tex: texture_2d<f32>, smp: sampler, dir: vec3f) -> vec4f {
    let size = f32(qx_impl_size(tex));
    let position = qx_dir_to_uv(dir) * size - 0.5;
    let first = floor(position) - 0.5;
    let columns = qx_impl_cubic(fract(position.x));
    let rows = qx_impl_cubic(fract(position.y));
    var sum = vec4f(0.0, 0.0, 0.0, 0.0);
    for (var j = 0; j < 4; j++) {
        for (var i = 0; i < 4; i++) {
            let centre = qx_wrap_uv((first + vec2f(f32(i), f32(j))) / size);
            sum += columns[i] * rows[j] * textureLoad(tex, vec2i(centre * size), 0);
        }
    }
    return sum;
}

// One fetch from a square that has `border` folded texels all round, in any shader stage. It is
// seamless up to the level at which the border is one texel wide.
fn qx_sample_bordered(tex: texture_2d<f32>, smp: sampler, dir: vec3f, border: f32,
    lod: f32) -> vec4f {
    let margin = border / f32(qx_impl_size(tex));
    return textureSampleLevel(tex, smp, margin + qx_dir_to_uv(dir) * (1.0 - 2.0 * margin), lod);
}
