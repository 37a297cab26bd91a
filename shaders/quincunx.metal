// quincunx: the whole sphere in one seamless, equal-area square texture. MIT licence.
// Paste or #include this in a Metal shader. It has not been run on Metal.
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

#include <metal_stdlib>
using namespace metal;

// ---- Symmetry -----------------------------------------------------------------------------------
// Mirrors cut the sphere into 16 like parts. The first holds the directions x >= y >= 0, z >= 0,
// with z up, and lands on the plane triangle p >= q >= 0, p + q <= 1.

constant float QX_IMPL_TINY = 1e-30f;

// Any point of the tiled plane, folded into [0, 1]^2. Odd tiles are turned by 180 degrees.
inline float2 qx_wrap_uv(float2 uv) {
    float2 tile = floor(uv) - float2(uv.x == 1.0f ? 1.0f : 0.0f, uv.y == 1.0f ? 1.0f : 0.0f);
    float2 odd = fract(0.5f * tile);
    float2 inside = uv - tile;
    return odd.x != odd.y ? 1.0f - inside : inside;
}

// A direction as a unit vector in the first part; w is the scale that made it so. Dividing by the
// largest component first keeps the squares in range.
inline float4 qx_impl_fold_dir(float3 dir) {
    float3 size = abs(dir);
    float4 folded = float4(max(size.x, size.z), min(size.x, size.z), size.y, 1.0f);
    folded *= 1.0f / max(max(folded.x, folded.z), QX_IMPL_TINY);
    return folded * rsqrt(max(dot(folded.xyz, folded.xyz), 0.5f));
}

// Takes a step in the first triangle to the part of the texture where `dir` lands. sign() would not
// do: it is 0 at 0, and would send the nadir to the zenith.
inline float2 qx_impl_orient(float2 pq, float3 dir) {
    float2 size = abs(dir.x) > abs(dir.z) ? pq : pq.yx;
    return size * float2(dir.x < 0.0f ? -0.5f : 0.5f, dir.z < 0.0f ? 0.5f : -0.5f);
}

// The texture point of `dir`, given where its folded form lands.
inline float2 qx_impl_unfold_uv(float2 pq, float3 dir) {
    return 0.5f + qx_impl_orient(dir.y < 0.0f ? 1.0f - pq.yx : pq, dir);
}

// A texture point as a map point in [-1, 1]^2, with y up.
inline float2 qx_impl_uv_to_map(float2 uv) {
    return qx_wrap_uv(uv) * float2(2.0f, -2.0f) + float2(-1.0f, 1.0f);
}

// A map point as (p, q) in the first triangle.
inline float2 qx_impl_fold_map(float2 map) {
    float2 size = abs(map);
    float2 pq = float2(max(size.x, size.y), min(size.x, size.y));
    return size.x + size.y > 1.0f ? 1.0f - pq.yx : pq;
}

// The direction at `map`, given the direction at its folded form.
inline float3 qx_impl_unfold_dir(float3 folded, float2 map) {
    float2 size = abs(map);
    float3 dir = size.x > size.y ? folded.xzy : folded.yzx;
    bool southern = size.x + size.y > 1.0f;
    return dir * float3(map.x < 0.0f ? -1.0f : 1.0f, southern ? -1.0f : 1.0f,
        map.y < 0.0f ? -1.0f : 1.0f);
}

// ---- The maps -----------------------------------------------------------------------------------
// A dividing point D cuts each part into three right triangles: polar, middle and equator. Each has
// an axis as its apex. A point has a slice t, the share of the triangle's area on one side of the
// ray from the apex, and a dice s, whose square is its share of the area along that ray.

// x / z at D
constant float QX_IMPL_SLOPE = 0.292893219f;
// D lands on (d, d), and its foot on the meridian lands on (e, 0).
constant float QX_IMPL_D = 0.156212884f;
constant float QX_IMPL_E = 0.161161156f;
// For each triangle: 1 - cos(the leg at the apex), and the area.
constant float3 QX_IMPL_VERSINE = float3(0.0403170177f, 0.718915362f, 0.292893219f);
constant float3 QX_IMPL_AREA = float3(0.0395455026f, 0.205833121f, 0.540019539f);

// The value, out of one for each triangle, that applies.
inline float qx_impl_pick(bool polar, bool equator, float3 values) {
    return polar ? values.x : equator ? values.z : values.y;
}

// Where a direction lands, and the steps on the way that the map's derivative needs again.
struct qx_impl_site {
    bool polar;
    bool equator;
    float scale;
    float3 fan; // along the triangle's apex, toward its right angle, and across
    float versine;
    float per_area;
    float reach;
    float s;
    float2 side; // in the plane, the side that faces the apex
    float2 ray;  // from the apex, through the point, to that side
    float2 uv;
};

inline qx_impl_site qx_impl_locate(float3 dir) {
    float4 folded = qx_impl_fold_dir(dir);
    qx_impl_site at;
    at.scale = folded.w;
    at.polar = QX_IMPL_SLOPE * folded.z > folded.x;
    at.equator = QX_IMPL_SLOPE * folded.z <= folded.y;
    at.fan = at.polar ? folded.zxy : at.equator ? folded.xyz : folded.xzy;
    at.fan.y = max(at.fan.y, 1e-12f); // the apex itself lies on no one ray
    at.versine = qx_impl_pick(at.polar, at.equator, QX_IMPL_VERSINE);
    at.per_area = qx_impl_pick(at.polar, at.equator, 1.0f / QX_IMPL_AREA);
    float sine2 = at.versine * (2.0f - at.versine);

    // The slice, by the tangent of half its area. That is below 0.278, where four terms give atan
    // to float precision; GPU built-ins promise much less.
    at.reach = sqrt(at.fan.y * at.fan.y + at.fan.z * at.fan.z * sine2);
    float x = at.versine * at.fan.z / (at.fan.y + at.reach);
    float x2 = x * x;
    float angle = x * (1.0f + x2 * (-0.333325191f + x2 * (0.199346696f - x2 * 0.127763648f)));
    float t = 2.0f * at.per_area * angle;

    // The dice is the root of a ratio of versines, in a form that does not cancel at the apex.
    float spread = at.reach * (at.reach + at.fan.y * (1.0f - at.versine));
    at.s = sqrt(spread / ((1.0f + at.fan.x) * sine2));

    float2 apex = float2(at.polar ? 0.0f : 1.0f, 0.0f);
    float2 foot = at.equator ? float2(0.5f, 0.5f) : float2(QX_IMPL_E, 0.0f);
    at.side = QX_IMPL_D - foot;
    at.ray = foot - apex + t * at.side;
    at.uv = qx_impl_unfold_uv(apex + at.s * at.ray, dir);
    return at;
}

// Direction, of any length, to texture point. Zero gives a finite point.
inline float2 qx_dir_to_uv(float3 dir) {
    return qx_impl_locate(dir).uv;
}

// Texture point, anywhere on the tiled plane, to unit direction.
inline float3 qx_uv_to_dir(float2 uv) {
    float2 map = qx_impl_uv_to_map(uv);
    float2 pq = qx_impl_fold_map(map);

    // Find the triangle, then the dice s and its product with the slice t.
    float base = pq.x + pq.y * ((QX_IMPL_E - QX_IMPL_D) / QX_IMPL_D);
    float rest = 1.0f - pq.x;
    bool polar = base < QX_IMPL_E;
    bool equator = pq.y * (1.0f - QX_IMPL_D) >= QX_IMPL_D * rest;
    float3 dices = float3(base / QX_IMPL_E, (1.0f - base) / (1.0f - QX_IMPL_E), rest + pq.y);
    float s = qx_impl_pick(polar, equator, dices);
    float st = equator ? (rest - pq.y) / (1.0f - 2.0f * QX_IMPL_D) : pq.y / QX_IMPL_D;
    float t = clamp(st / max(s, QX_IMPL_TINY), 0.0f, 1.0f);

    // The slice's area e, at most 0.541, fixes the ray from the apex. Cosines are kept as versines,
    // so that the small polar triangle keeps its digits.
    float e = t * qx_impl_pick(polar, equator, QX_IMPL_AREA);
    float e2 = e * e;
    float versine_e = e2 * (0.5f + e2 * (-0.0416657549f + e2 * 0.00137881275f));
    float sinc_e = 1.0f + e2 * (-0.166666654f + e2 * (0.00833307142f - e2 * 0.000196868043f));
    float versine = qx_impl_pick(polar, equator, QX_IMPL_VERSINE);
    float2 ray = float2(versine - versine_e, e * sinc_e);

    // The dice fixes the distance from the apex, whose versine is `drop`.
    float w = s * s / (versine + versine_e * (1.0f - versine));
    float drop = w * dot(ray, ray);
    float3 fan = float3(1.0f - drop, ray * sqrt(w * (2.0f - drop)));
    return qx_impl_unfold_dir(polar ? fan.yzx : equator ? fan.xyz : fan.xzy, map);
}

// The steradians that each texel of a size x size square covers: the same for all of them.
inline float qx_texel_solid_angle(float size) {
    return 12.5663706f / (size * size);
}

// How far the texture point moves when `dir` moves by `change`. Differences between neighbouring
// pixels' points would not do: those jump at the four cuts, and slip where the polar and middle
// triangles meet.
inline float2 qx_impl_derivative(qx_impl_site at, float3 dir, float3 change) {
    float3 d = change * at.scale;
    d *= float3(dir.x < 0.0f ? -1.0f : 1.0f, dir.y < 0.0f ? -1.0f : 1.0f,
        dir.z < 0.0f ? -1.0f : 1.0f);
    d = abs(dir.x) > abs(dir.z) ? d.xzy : d.zxy;
    d = at.polar ? d.zxy : at.equator ? d.xyz : d.xzy;
    d -= at.fan * dot(at.fan, d);

    // The dice's square is differentiated as it stands. The slice follows from equal area: it grows
    // with the turn about the apex.
    float sine2 = at.versine * (2.0f - at.versine);
    float cosine = 1.0f - at.versine;
    float d_reach = (at.fan.y * d.y + at.fan.z * sine2 * d.z) * (1.0f / at.reach);
    float d_spread = (2.0f * at.reach + at.fan.y * cosine) * d_reach + at.reach * cosine * d.y;
    float ds = (d_spread * (1.0f / sine2) - at.s * at.s * d.x) * 0.5f;
    float s_dt = (at.fan.y * d.z - at.fan.z * d.y) * at.per_area;
    float2 pq = (ds * at.ray + s_dt * at.side) * (1.0f / (at.s * (1.0f + at.fan.x)));
    return qx_impl_orient(dir.y < 0.0f ? -pq.yx : pq, dir);
}

// ---- Sampling -----------------------------------------------------------------------------------
// Within half a texel of an edge, a filter needs the texels beyond it, which are that edge's own in
// reverse order. A clamping sampler returns just those when it is given the same point as the next
// tile sees it. So a lookup is one fetch inside the square, two at an edge and four at a corner.
// Tiles are numbered by bits: 1 is across the nearer side edge, 2 across the top or the bottom.

inline int qx_impl_size(texture2d<float> tex) {
    return int(tex.get_width());
}

// The share of a filter, on each axis, that falls beyond the nearer edge.
inline float2 qx_impl_beyond(float2 uv, float texels) {
    return max(0.5f - min(uv, 1.0f - uv) * texels, float2(0.0f, 0.0f));
}

// The point as `tile` sees it, and in z that tile's weight.
inline float3 qx_impl_tap(float2 uv, float2 beyond, int tile) {
    float2 across = float2(float(tile & 1), float(tile >> 1));
    float2 seen = uv + across * float2(uv.x < 0.5f ? 1.0f : -1.0f, uv.y < 0.5f ? 1.0f : -1.0f);
    float2 weight = mix(1.0f - beyond, beyond, across);
    return float3(across.x != across.y ? 1.0f - seen : seen, weight.x * weight.y);
}

// The next tile that has any weight, or 0 after the last.
inline int qx_impl_next_tile(float2 beyond, int tile) {
    int crossed = int(beyond.x > 0.0f) + 2 * int(beyond.y > 0.0f);
    return (tile - crossed) & crossed;
}

// Bilinear filtering of one whole level of the tiled plane.
inline float4 qx_impl_bilinear(texture2d<float> tex, sampler smp, float2 uv, float mip) {
    float2 beyond = qx_impl_beyond(uv, float(max(qx_impl_size(tex) >> int(mip), 1)));
    float4 sum = float4(0.0f, 0.0f, 0.0f, 0.0f);
    int tile = 0;
    do {
        float3 tap = qx_impl_tap(uv, beyond, tile);
        sum += tap.z * tex.sample(smp, tap.xy, level(mip));
        tile = qx_impl_next_tile(beyond, tile);
    } while (tile != 0);
    return sum;
}

// Trilinear filtering of the tiled plane at a given level, in any shader stage.
inline float4 qx_sample_lod(texture2d<float> tex, sampler smp, float3 dir, float lod) {
    // Some drivers take one level for each 2 x 2 pixels. As even and odd, unlike lower and upper,
    // a level changes only where it has no weight.
    float mip = clamp(lod, 0.0f, 30.0f);
    float even = 2.0f * floor(0.5f * mip + 0.5f);
    float odd = 2.0f * floor(0.5f * mip) + 1.0f;
    float2 uv = qx_dir_to_uv(dir);
    float4 sum = abs(mip - odd) * qx_impl_bilinear(tex, smp, uv, even);
    return sum + abs(mip - even) * qx_impl_bilinear(tex, smp, uv, odd);
}

// Seamless, mipmapped sampling in any shader stage, given the change of `dir` from this pixel to
// the next in x and in y. The sampler gets the true footprint, so it can filter anisotropically.
inline float4 qx_sample_grad(texture2d<float> tex, sampler smp, float3 dir, float3 dir_dx,
    float3 dir_dy) {
    qx_impl_site at = qx_impl_locate(dir);
    float2 dx = qx_impl_derivative(at, dir, dir_dx);
    float2 dy = qx_impl_derivative(at, dir, dir_dy);
    float footprints = rsqrt(max(max(dot(dx, dx), dot(dy, dy)), QX_IMPL_TINY));
    float2 beyond = qx_impl_beyond(at.uv, clamp(footprints, 1.0f, float(qx_impl_size(tex))));
    float4 sum = float4(0.0f, 0.0f, 0.0f, 0.0f);
    int tile = 0;
    do {
        float3 tap = qx_impl_tap(at.uv, beyond, tile);
        sum += tap.z * tex.sample(smp, tap.xy, gradient2d(dx, dy));
        tile = qx_impl_next_tile(beyond, tile);
    } while (tile != 0);
    return sum;
}

// Seamless, mipmapped sampling in the fragment stage, outside branches that differ between pixels.
inline float4 qx_sample(texture2d<float> tex, sampler smp, float3 dir) {
    return qx_sample_grad(tex, smp, dir, dfdx(dir), dfdy(dir));
}

// Catmull-Rom's weights for four texels, at `t` of the way from the second to the third.
inline float4 qx_impl_cubic(float t) {
    float4 terms = float4(-0.5f, 1.5f, -1.5f, 0.5f) * t + float4(1.0f, -2.5f, 2.0f, -0.5f);
    return (terms * t + float4(-0.5f, 0.0f, 0.5f, 0.0f)) * t + float4(0.0f, 1.0f, 0.0f, 0.0f);
}

// Seamless Catmull-Rom filtering of level 0, for magnification. It overshoots beside sharp edges,
// so clamp the result at 0 if the picture has a sun in it.
inline float4 qx_sample_bicubic(texture2d<float> tex, sampler smp, float3 dir) {
    float size = float(qx_impl_size(tex));
    float2 position = qx_dir_to_uv(dir) * size - 0.5f;
    float2 first = floor(position) - 0.5f;
    float4 columns = qx_impl_cubic(fract(position.x));
    float4 rows = qx_impl_cubic(fract(position.y));
    float4 sum = float4(0.0f, 0.0f, 0.0f, 0.0f);
    for (int j = 0; j < 4; j++) {
        for (int i = 0; i < 4; i++) {
            float2 centre = qx_wrap_uv((first + float2(float(i), float(j))) / size);
            sum += columns[i] * rows[j] * tex.read(uint2(centre * size), 0);
        }
    }
    return sum;
}

// One fetch from a square that has `border` folded texels all round, in any shader stage. It is
// seamless up to the level at which the border is one texel wide.
inline float4 qx_sample_bordered(texture2d<float> tex, sampler smp, float3 dir, float border,
    float lod) {
    float margin = border / float(qx_impl_size(tex));
    return tex.sample(smp, margin + qx_dir_to_uv(dir) * (1.0f - 2.0f * margin), level(lod));
}

#endif
