// quincunx: the whole sphere in one seamless, equal-area square texture. MIT licence.
// Paste this after #version 450, for Vulkan or naga, and before any `precision mediump`.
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
#ifndef QX_IMPL_INCLUDED
#define QX_IMPL_INCLUDED

// ---- Symmetry -----------------------------------------------------------------------------------
// Mirrors cut the sphere into 16 like parts. The first holds the directions x >= y >= 0, z >= 0,
// with z up, and lands on the plane triangle p >= q >= 0, p + q <= 1.

const float QX_IMPL_TINY = 1e-30;

// Any point of the tiled plane, folded into [0, 1]^2. Odd tiles are turned by 180 degrees.
vec2 qx_wrap_uv(vec2 uv) {
    vec2 tile = floor(uv) - vec2(uv.x == 1.0 ? 1.0 : 0.0, uv.y == 1.0 ? 1.0 : 0.0);
    vec2 odd = fract(0.5 * tile);
    vec2 inside = uv - tile;
    return odd.x != odd.y ? 1.0 - inside : inside;
}

// A direction as a unit vector in the first part; w is the scale that made it so. Dividing by the
// largest component first keeps the squares in range.
vec4 qx_impl_fold_dir(vec3 dir) {
    vec3 size = abs(dir);
    vec4 folded = vec4(max(size.x, size.z), min(size.x, size.z), size.y, 1.0);
    folded *= 1.0 / max(max(folded.x, folded.z), QX_IMPL_TINY);
    return folded * inversesqrt(max(dot(folded.xyz, folded.xyz), 0.5));
}

// Takes a step in the first triangle to the part of the texture where `dir` lands. sign() would not
// do: it is 0 at 0, and would send the nadir to the zenith.
vec2 qx_impl_orient(vec2 pq, vec3 dir) {
    vec2 size = abs(dir.x) > abs(dir.z) ? pq : pq.yx;
    return size * vec2(dir.x < 0.0 ? -0.5 : 0.5, dir.z < 0.0 ? 0.5 : -0.5);
}

// The texture point of `dir`, given where its folded form lands.
vec2 qx_impl_unfold_uv(vec2 pq, vec3 dir) {
    return 0.5 + qx_impl_orient(dir.y < 0.0 ? 1.0 - pq.yx : pq, dir);
}

// A texture point as a map point in [-1, 1]^2, with y up.
vec2 qx_impl_uv_to_map(vec2 uv) {
    return qx_wrap_uv(uv) * vec2(2.0, -2.0) + vec2(-1.0, 1.0);
}

// A map point as (p, q) in the first triangle.
vec2 qx_impl_fold_map(vec2 map) {
    vec2 size = abs(map);
    vec2 pq = vec2(max(size.x, size.y), min(size.x, size.y));
    return size.x + size.y > 1.0 ? 1.0 - pq.yx : pq;
}

// The direction at `map`, given the direction at its folded form.
vec3 qx_impl_unfold_dir(vec3 folded, vec2 map) {
    vec2 size = abs(map);
    vec3 dir = size.x > size.y ? folded.xzy : folded.yzx;
    bool southern = size.x + size.y > 1.0;
    return dir * vec3(map.x < 0.0 ? -1.0 : 1.0, southern ? -1.0 : 1.0, map.y < 0.0 ? -1.0 : 1.0);
}

// ---- The maps -----------------------------------------------------------------------------------
// A dividing point D cuts each part into three right triangles: polar, middle and equator. Each has
// an axis as its apex. A point has a slice t, the share of the triangle's area on one side of the
// ray from the apex, and a dice s, whose square is its share of the area along that ray.

// x / z at D
const float QX_IMPL_SLOPE = 0.292893219;
// D lands on (d, d), and its foot on the meridian lands on (e, 0).
const float QX_IMPL_D = 0.156212884;
const float QX_IMPL_E = 0.161161156;
// For each triangle: 1 - cos(the leg at the apex), and the area.
const vec3 QX_IMPL_VERSINE = vec3(0.0403170177, 0.718915362, 0.292893219);
const vec3 QX_IMPL_AREA = vec3(0.0395455026, 0.205833121, 0.540019539);

// The value, out of one for each triangle, that applies.
float qx_impl_pick(bool polar, bool equator, vec3 values) {
    return polar ? values.x : equator ? values.z : values.y;
}

// Where a direction lands, and the steps on the way that the map's derivative needs again.
struct qx_impl_site {
    bool polar;
    bool equator;
    float scale;
    vec3 fan; // along the triangle's apex, toward its right angle, and across
    float versine;
    float per_area;
    float reach;
    float s;
    vec2 side; // in the plane, the side that faces the apex
    vec2 ray;  // from the apex, through the point, to that side
    vec2 uv;
};

qx_impl_site qx_impl_locate(vec3 dir) {
    vec4 folded = qx_impl_fold_dir(dir);
    qx_impl_site at;
    at.scale = folded.w;
    at.polar = QX_IMPL_SLOPE * folded.z > folded.x;
    at.equator = QX_IMPL_SLOPE * folded.z <= folded.y;
    at.fan = at.polar ? folded.zxy : at.equator ? folded.xyz : folded.xzy;
    at.fan.y = max(at.fan.y, 1e-12); // the apex itself lies on no one ray
    at.versine = qx_impl_pick(at.polar, at.equator, QX_IMPL_VERSINE);
    at.per_area = qx_impl_pick(at.polar, at.equator, 1.0 / QX_IMPL_AREA);
    float sine2 = at.versine * (2.0 - at.versine);

    // The slice, by the tangent of half its area. That is below 0.278, where four terms give atan
    // to float precision; GPU built-ins promise much less.
    at.reach = sqrt(at.fan.y * at.fan.y + at.fan.z * at.fan.z * sine2);
    float x = at.versine * at.fan.z / (at.fan.y + at.reach);
    float x2 = x * x;
    float angle = x * (1.0 + x2 * (-0.333325191 + x2 * (0.199346696 - x2 * 0.127763648)));
    float t = 2.0 * at.per_area * angle;

    // The dice is the root of a ratio of versines, in a form that does not cancel at the apex.
    float spread = at.reach * (at.reach + at.fan.y * (1.0 - at.versine));
    at.s = sqrt(spread / ((1.0 + at.fan.x) * sine2));

    vec2 apex = vec2(at.polar ? 0.0 : 1.0, 0.0);
    vec2 foot = at.equator ? vec2(0.5, 0.5) : vec2(QX_IMPL_E, 0.0);
    at.side = QX_IMPL_D - foot;
    at.ray = foot - apex + t * at.side;
    at.uv = qx_impl_unfold_uv(apex + at.s * at.ray, dir);
    return at;
}

// Direction, of any length, to texture point. Zero gives a finite point.
vec2 qx_dir_to_uv(vec3 dir) {
    return qx_impl_locate(dir).uv;
}

// Texture point, anywhere on the tiled plane, to unit direction.
vec3 qx_uv_to_dir(vec2 uv) {
    vec2 map = qx_impl_uv_to_map(uv);
    vec2 pq = qx_impl_fold_map(map);

    // Find the triangle, then the dice s and its product with the slice t.
    float base = pq.x + pq.y * ((QX_IMPL_E - QX_IMPL_D) / QX_IMPL_D);
    float rest = 1.0 - pq.x;
    bool polar = base < QX_IMPL_E;
    bool equator = pq.y * (1.0 - QX_IMPL_D) >= QX_IMPL_D * rest;
    vec3 dices = vec3(base / QX_IMPL_E, (1.0 - base) / (1.0 - QX_IMPL_E), rest + pq.y);
    float s = qx_impl_pick(polar, equator, dices);
    float st = equator ? (rest - pq.y) / (1.0 - 2.0 * QX_IMPL_D) : pq.y / QX_IMPL_D;
    float t = clamp(st / max(s, QX_IMPL_TINY), 0.0, 1.0);

    // The slice's area e, at most 0.541, fixes the ray from the apex. Cosines are kept as versines,
    // so that the small polar triangle keeps its digits.
    float e = t * qx_impl_pick(polar, equator, QX_IMPL_AREA);
    float e2 = e * e;
    float versine_e = e2 * (0.5 + e2 * (-0.0416657549 + e2 * 0.00137881275));
    float sinc_e = 1.0 + e2 * (-0.166666654 + e2 * (0.00833307142 - e2 * 0.000196868043));
    float versine = qx_impl_pick(polar, equator, QX_IMPL_VERSINE);
    vec2 ray = vec2(versine - versine_e, e * sinc_e);

    // The dice fixes the distance from the apex, whose versine is `drop`.
    float w = s * s / (versine + versine_e * (1.0 - versine));
    float drop = w * dot(ray, ray);
    vec3 fan = vec3(1.0 - drop, ray * sqrt(w * (2.0 - drop)));
    return qx_impl_unfold_dir(polar ? fan.yzx : equator ? fan.xyz : fan.xzy, map);
}

// The steradians that each texel of a size x size square covers: the same for all of them.
float qx_texel_solid_angle(float size) {
    return 12.5663706 / (size * size);
}

// How far the texture point moves when `dir` moves by `change`. Differences between neighbouring
// pixels' points would not do: those jump at the four cuts, and slip where the polar and middle
// triangles meet.
vec2 qx_impl_derivative(qx_impl_site at, vec3 dir, vec3 change) {
    vec3 d = change * at.scale;
    d *= vec3(dir.x < 0.0 ? -1.0 : 1.0, dir.y < 0.0 ? -1.0 : 1.0, dir.z < 0.0 ? -1.0 : 1.0);
    d = abs(dir.x) > abs(dir.z) ? d.xzy : d.zxy;
    d = at.polar ? d.zxy : at.equator ? d.xyz : d.xzy;
    d -= at.fan * dot(at.fan, d);

    // The dice's square is differentiated as it stands. The slice follows from equal area: it grows
    // with the turn about the apex.
    float sine2 = at.versine * (2.0 - at.versine);
    float cosine = 1.0 - at.versine;
    float d_reach = (at.fan.y * d.y + at.fan.z * sine2 * d.z) * (1.0 / at.reach);
    float d_spread = (2.0 * at.reach + at.fan.y * cosine) * d_reach + at.reach * cosine * d.y;
    float ds = (d_spread * (1.0 / sine2) - at.s * at.s * d.x) * 0.5;
    float s_dt = (at.fan.y * d.z - at.fan.z * d.y) * at.per_area;
    vec2 pq = (ds * at.ray + s_dt * at.side) * (1.0 / (at.s * (1.0 + at.fan.x)));
    return qx_impl_orient(dir.y < 0.0 ? -pq.yx : pq, dir);
}

// ---- Sampling -----------------------------------------------------------------------------------
// Within half a texel of an edge, a filter needs the texels beyond it, which are that edge's own in
// reverse order. A clamping sampler returns just those when it is given the same point as the next
// tile sees it. So a lookup is one fetch inside the square, two at an edge and four at a corner.
// Tiles are numbered by bits: 1 is across the nearer side edge, 2 across the top or the bottom.

int qx_impl_size(texture2D tex, sampler smp) {
    return textureSize(sampler2D(tex, smp), 0).x;
}

// The share of a filter, on each axis, that falls beyond the nearer edge.
vec2 qx_impl_beyond(vec2 uv, float texels) {
    return max(0.5 - min(uv, 1.0 - uv) * texels, vec2(0.0, 0.0));
}

// The point as `tile` sees it, and in z that tile's weight.
vec3 qx_impl_tap(vec2 uv, vec2 beyond, int tile) {
    vec2 across = vec2(float(tile & 1), float(tile >> 1));
    vec2 seen = uv + across * vec2(uv.x < 0.5 ? 1.0 : -1.0, uv.y < 0.5 ? 1.0 : -1.0);
    vec2 weight = mix(1.0 - beyond, beyond, across);
    return vec3(across.x != across.y ? 1.0 - seen : seen, weight.x * weight.y);
}

// The next tile that has any weight, or 0 after the last.
int qx_impl_next_tile(vec2 beyond, int tile) {
    int crossed = int(beyond.x > 0.0) + 2 * int(beyond.y > 0.0);
    return (tile - crossed) & crossed;
}

// Bilinear filtering of one whole level of the tiled plane.
vec4 qx_impl_bilinear(texture2D tex, sampler smp, vec2 uv, float mip) {
    vec2 beyond = qx_impl_beyond(uv, float(max(qx_impl_size(tex, smp) >> int(mip), 1)));
    vec4 sum = vec4(0.0, 0.0, 0.0, 0.0);
    int tile = 0;
    do {
        vec3 tap = qx_impl_tap(uv, beyond, tile);
        sum += tap.z * textureLod(sampler2D(tex, smp), tap.xy, mip);
        tile = qx_impl_next_tile(beyond, tile);
    } while (tile != 0);
    return sum;
}

// Trilinear filtering of the tiled plane at a given level, in any shader stage.
vec4 qx_sample_lod(texture2D tex, sampler smp, vec3 dir, float lod) {
    // Some drivers take one level for each 2 x 2 pixels. As even and odd, unlike lower and upper,
    // a level changes only where it has no weight.
    float mip = clamp(lod, 0.0, 30.0);
    float even = 2.0 * floor(0.5 * mip + 0.5);
    float odd = 2.0 * floor(0.5 * mip) + 1.0;
    vec2 uv = qx_dir_to_uv(dir);
    vec4 sum = abs(mip - odd) * qx_impl_bilinear(tex, smp, uv, even);
    return sum + abs(mip - even) * qx_impl_bilinear(tex, smp, uv, odd);
}

// Seamless, mipmapped sampling in any shader stage, given the change of `dir` from this pixel to
// the next in x and in y. The sampler gets the true footprint, so it can filter anisotropically.
vec4 qx_sample_grad(texture2D tex, sampler smp, vec3 dir, vec3 dir_dx, vec3 dir_dy) {
    qx_impl_site at = qx_impl_locate(dir);
    vec2 dx = qx_impl_derivative(at, dir, dir_dx);
    vec2 dy = qx_impl_derivative(at, dir, dir_dy);
    float footprints = inversesqrt(max(max(dot(dx, dx), dot(dy, dy)), QX_IMPL_TINY));
    vec2 beyond = qx_impl_beyond(at.uv, clamp(footprints, 1.0, float(qx_impl_size(tex, smp))));
    vec4 sum = vec4(0.0, 0.0, 0.0, 0.0);
    int tile = 0;
    do {
        vec3 tap = qx_impl_tap(at.uv, beyond, tile);
        sum += tap.z * textureGrad(sampler2D(tex, smp), tap.xy, dx, dy);
        tile = qx_impl_next_tile(beyond, tile);
    } while (tile != 0);
    return sum;
}

// Seamless, mipmapped sampling in the fragment stage, outside branches that differ between pixels.
// It is a macro: other stages reject dFdx.
#define qx_sample(tex, smp, dir) qx_sample_grad(tex, smp, dir, dFdx(dir), dFdy(dir))

// Catmull-Rom's weights for four texels, at `t` of the way from the second to the third.
vec4 qx_impl_cubic(float t) {
    vec4 terms = vec4(-0.5, 1.5, -1.5, 0.5) * t + vec4(1.0, -2.5, 2.0, -0.5);
    return (terms * t + vec4(-0.5, 0.0, 0.5, 0.0)) * t + vec4(0.0, 1.0, 0.0, 0.0);
}

// Seamless Catmull-Rom filtering of level 0, for magnification. It overshoots beside sharp edges,
// so clamp the result at 0 if the picture has a sun in it.
vec4 qx_sample_bicubic(texture2D tex, sampler smp, vec3 dir) {
    float size = float(qx_impl_size(tex, smp));
    vec2 position = qx_dir_to_uv(dir) * size - 0.5;
    vec2 first = floor(position) - 0.5;
    vec4 columns = qx_impl_cubic(fract(position.x));
    vec4 rows = qx_impl_cubic(fract(position.y));
    vec4 sum = vec4(0.0, 0.0, 0.0, 0.0);
    for (int j = 0; j < 4; j++) {
        for (int i = 0; i < 4; i++) {
            vec2 centre = qx_wrap_uv((first + vec2(float(i), float(j))) / size);
            sum += columns[i] * rows[j] * texelFetch(sampler2D(tex, smp), ivec2(centre * size), 0);
        }
    }
    return sum;
}

// One fetch from a square that has `border` folded texels all round, in any shader stage. It is
// seamless up to the level at which the border is one texel wide.
vec4 qx_sample_bordered(texture2D tex, sampler smp, vec3 dir, float border, float lod) {
    float margin = border / float(qx_impl_size(tex, smp));
    return textureLod(sampler2D(tex, smp), margin + qx_dir_to_uv(dir) * (1.0 - 2.0 * margin), lod);
}

#endif
