// quincunx: the whole sphere in one seamless, equal-area square texture. MIT licence.
// Paste this after your own #version line: GLSL 130, ESSL 300 or later.
//
// Axes      +X right, +Y up, -Z front. The zenith is at the centre of the texture and the nadir at
//           its corners. v = 0 is the file's first row, so do not flip the picture on upload.
// Sampler   CLAMP_TO_EDGE on both axes, LINEAR magnification, LINEAR_MIPMAP_LINEAR minification.
#ifndef QX_QUINCUNX_GLSL
#define QX_QUINCUNX_GLSL

// Mirrors cut the sphere into 16 like parts, and a dividing point D cuts each part into three right
// triangles: polar, middle and equator. A vec3 of constants has one value for each.
const float QX_SLOPE = 0.292893219;  // x / z at D
const float QX_D = 0.156212884;      // D lands on (QX_D, QX_D)
const float QX_E = 0.161161156;      // the foot of D on the meridian lands on (QX_E, 0)
const vec3 QX_VERSINE = vec3(0.0403170177, 0.718915362, 0.292893219);  // 1 - cos(leg at the apex)
const vec3 QX_AREA = vec3(0.0395455026, 0.205833121, 0.540019539);
const float QX_TINY = 1e-30;

// Any point of the tiled plane, folded into [0, 1]^2. Odd tiles are turned by 180 degrees.
vec2 qx_wrap_uv(vec2 uv) {
    vec2 tile = floor(uv) - vec2(equal(uv, vec2(1.0)));
    vec2 inside = uv - tile;
    return mod(tile.x + tile.y, 2.0) > 0.5 ? 1.0 - inside : inside;
}

// Direction, of any length, to texture point.
vec2 qx_dir_to_uv(vec3 dir) {
    vec3 size = abs(dir);
    vec3 p = vec3(max(size.x, size.z), min(size.x, size.z), size.y);
    p /= max(max(p.x, p.z), QX_TINY);
    p *= inversesqrt(max(dot(p, p), QX_TINY));

    // (f, a, n) runs along the triangle's apex, toward its right angle, and across.
    bool polar = QX_SLOPE * p.z > p.x;
    bool equator = QX_SLOPE * p.z <= p.y;
    vec3 fan = polar ? p.zxy : equator ? p.xyz : p.xzy;
    float versine = polar ? QX_VERSINE.x : equator ? QX_VERSINE.z : QX_VERSINE.y;
    float per_area = polar ? 2.0 / QX_AREA.x : equator ? 2.0 / QX_AREA.z : 2.0 / QX_AREA.y;
    float sine2 = versine * (2.0 - versine);

    // The slice t is a share of the triangle's area. The tangent is below 0.278, where four terms
    // give atan to float precision; GPU built-ins promise much less.
    float reach = sqrt(fan.y * fan.y + fan.z * fan.z * sine2);
    float x = versine * fan.z / max(fan.y + reach, QX_TINY);
    float x2 = x * x;
    float t = per_area * x * (1.0 + x2 * (-0.333325191 + x2 * (0.199346696 - x2 * 0.127763648)));

    // The dice s is the root of a ratio of versines, in a form that does not cancel at the apex.
    float s = sqrt(reach * (reach + fan.y * (1.0 - versine)) / ((1.0 + fan.x) * sine2));

    vec2 apex = vec2(polar ? 0.0 : 1.0, 0.0);
    vec2 foot = equator ? vec2(0.5) : vec2(QX_E, 0.0);
    vec2 pq = apex + s * (foot - apex + t * (QX_D - foot));

    // Undo the mirrors. sign() would not do: it is 0 at 0, and would send the nadir to the zenith.
    pq = dir.y < 0.0 ? 1.0 - pq.yx : pq;
    pq = size.x > size.z ? pq : pq.yx;
    return 0.5 + pq * vec2(dir.x < 0.0 ? -0.5 : 0.5, dir.z < 0.0 ? 0.5 : -0.5);
}

// Texture point, anywhere on the tiled plane, to unit direction.
vec3 qx_uv_to_dir(vec2 uv) {
    vec2 map = (2.0 * qx_wrap_uv(uv) - 1.0) * vec2(1.0, -1.0);
    vec2 size = abs(map);
    bool southern = size.x + size.y > 1.0;
    vec2 pq = vec2(max(size.x, size.y), min(size.x, size.y));
    pq = southern ? 1.0 - pq.yx : pq;

    // Find the triangle, then the dice s and its product with the slice t.
    float base = pq.x + pq.y * ((QX_E - QX_D) / QX_D);
    bool polar = base < QX_E;
    bool equator = !polar && pq.y * (1.0 - QX_D) >= QX_D * (1.0 - pq.x);
    float s = polar ? base / QX_E : equator ? (1.0 - pq.x) + pq.y : (1.0 - base) / (1.0 - QX_E);
    float st = equator ? ((1.0 - pq.x) - pq.y) / (1.0 - 2.0 * QX_D) : pq.y / QX_D;
    float versine = polar ? QX_VERSINE.x : equator ? QX_VERSINE.z : QX_VERSINE.y;
    float area = polar ? QX_AREA.x : equator ? QX_AREA.z : QX_AREA.y;

    // The slice's area e, at most 0.541, fixes the ray from the apex. Cosines are kept as versines,
    // so that the small polar triangle keeps its digits.
    float e = area * clamp(st / max(s, QX_TINY), 0.0, 1.0);
    float e2 = e * e;
    float versine_e = e2 * (0.5 + e2 * (-0.0416657549 + e2 * 0.00137881275));
    float sine_e = e * (1.0 + e2 * (-0.166666654 + e2 * (0.00833307142 - e2 * 0.000196868043)));
    vec2 ray = vec2(versine - versine_e, sine_e);

    // The dice fixes the distance from the apex, whose versine is `drop`.
    float w = s * s / (versine + versine_e * (1.0 - versine));
    float drop = w * dot(ray, ray);
    vec3 fan = vec3(1.0 - drop, ray * sqrt(w * (2.0 - drop)));

    vec3 p = polar ? fan.yzx : equator ? fan.xyz : fan.xzy;
    vec2 level = size.x > size.y ? p.xy : p.yx;
    return vec3(map.x < 0.0 ? -level.x : level.x, southern ? -p.z : p.z,
                map.y < 0.0 ? -level.y : level.y);
}

// Bilinear filtering of one level of the tiled plane. Within half a texel of an edge, the texels
// beyond it are that edge's own in reverse order, and clamping makes the sampler return just those.
vec4 qx_sample_level(sampler2D tex, vec2 uv, float level) {
    vec2 texels = max(floor(vec2(textureSize(tex, 0)) * exp2(-level)), 1.0);
    vec2 beyond = max(0.5 - min(uv, 1.0 - uv) * texels, 0.0);
    vec4 near = mix(textureLod(tex, uv, level), textureLod(tex, vec2(uv.x, 1.0 - uv.y), level),
                    beyond.x);
    vec4 far = mix(textureLod(tex, vec2(1.0 - uv.x, uv.y), level), textureLod(tex, 1.0 - uv, level),
                   beyond.x);
    return mix(near, far, beyond.y);
}

// Seamless trilinear sampling at a given level, in any shader stage.
vec4 qx_sample_lod(sampler2D tex, vec3 dir, float lod) {
    vec2 uv = qx_dir_to_uv(dir);
    float level = max(lod, 0.0);
    return mix(qx_sample_level(tex, uv, floor(level)), qx_sample_level(tex, uv, ceil(level)),
               fract(level));
}

// Seamless, mipmapped sampling in the fragment stage. The level comes from the direction, which
// does not jump at a cut as the texture point does.
vec4 qx_sample(sampler2D tex, vec3 dir) {
    vec3 unit = normalize(dir);
    float angle = max(length(dFdx(unit)), length(dFdy(unit)));
    float texels_per_radian = float(textureSize(tex, 0).x) * 0.282094792;  // N / sqrt(4 pi)
    return qx_sample_lod(tex, dir, log2(max(angle * texels_per_radian, 1.0)));
}

#endif
