// A quincunx square as the sky and its light, in Godot 4. MIT licence. It has not been run there.
// Give the environment's Sky a ShaderMaterial with this shader. Import the square with mipmaps.
// scripts/make_dialects.py fills in the library, from quincunx.glsl.
shader_type sky;

uniform sampler2D square : source_color, filter_linear_mipmap, repeat_disable;
uniform float energy = 1.0;
// For a square that is stored turned: the matrix that `quincunx info` prints.
uniform mat3 turn = mat3(vec3(1.0, 0.0, 0.0), vec3(0.0, 1.0, 0.0), vec3(0.0, 0.0, 1.0));

const float QX_IMPL_TINY = 1e-30;
vec2 qx_wrap_uv(vec2 qx_uv) {
    vec2 qx_tile = floor(qx_uv) - vec2((qx_uv.x == 1.0 ? 1.0 : 0.0), (qx_uv.y == 1.0 ? 1.0 : 0.0));
    vec2 qx_odd = fract(0.5 * qx_tile);
    vec2 qx_inside = qx_uv - qx_tile;
    return (qx_odd.x != qx_odd.y ? 1.0 - qx_inside : qx_inside);
}
vec4 qx_impl_fold_dir(vec3 qx_dir) {
    vec3 qx_size = abs(qx_dir);
    vec4 qx_folded = vec4(max(qx_size.x, qx_size.z), min(qx_size.x, qx_size.z), qx_size.y, 1.0);
    qx_folded *= 1.0 / max(max(qx_folded.x, qx_folded.z), QX_IMPL_TINY);
    return qx_folded * inversesqrt(max(dot(qx_folded.xyz, qx_folded.xyz), 0.5));
}
vec2 qx_impl_orient(vec2 qx_pq, vec3 qx_dir) {
    vec2 qx_size = (abs(qx_dir.x) > abs(qx_dir.z) ? qx_pq : qx_pq.yx);
    return qx_size * vec2((qx_dir.x < 0.0 ? -0.5 : 0.5), (qx_dir.z < 0.0 ? 0.5 : -0.5));
}
vec2 qx_impl_unfold_uv(vec2 qx_pq, vec3 qx_dir) {
    return 0.5 + qx_impl_orient((qx_dir.y < 0.0 ? 1.0 - qx_pq.yx : qx_pq), qx_dir);
}
vec2 qx_impl_uv_to_map(vec2 qx_uv) {
    return qx_wrap_uv(qx_uv) * vec2(2.0, -2.0) + vec2(-1.0, 1.0);
}
vec2 qx_impl_fold_map(vec2 qx_map) {
    vec2 qx_size = abs(qx_map);
    vec2 qx_pq = vec2(max(qx_size.x, qx_size.y), min(qx_size.x, qx_size.y));
    return (qx_size.x + qx_size.y > 1.0 ? 1.0 - qx_pq.yx : qx_pq);
}
vec3 qx_impl_unfold_dir(vec3 qx_folded, vec2 qx_map) {
    vec2 qx_size = abs(qx_map);
    vec3 qx_dir = (qx_size.x > qx_size.y ? qx_folded.xzy : qx_folded.yzx);
    bool qx_southern = qx_size.x + qx_size.y > 1.0;
    return qx_dir * vec3((qx_map.x < 0.0 ? -1.0 : 1.0), (qx_southern ? -1.0 : 1.0),
        (qx_map.y < 0.0 ? -1.0 : 1.0));
}
const float QX_IMPL_SLOPE = (0.292893 + 2.19e-07);
const float QX_IMPL_D = (0.156213 - 1.16e-07);
const float QX_IMPL_E = (0.161161 + 1.56e-07);
const vec3 QX_IMPL_VERSINE =
    vec3((0.040317 + 1.77e-08), (0.718915 + 3.62e-07), (0.292893 + 2.19e-07));
const vec3 QX_IMPL_AREA = vec3((0.0395455 + 2.60e-09), (0.205833 + 1.21e-07), (0.54002 - 4.61e-07));
float qx_impl_pick(bool qx_polar, bool qx_equator, vec3 qx_values) {
    return (qx_polar ? qx_values.x : (qx_equator ? qx_values.z : qx_values.y));
}
void qx_impl_locate(vec3 qx_dir, out bool qx_at_polar, out bool qx_at_equator,
    out float qx_at_scale, out vec3 qx_at_fan, out float qx_at_versine, out float qx_at_per_area,
        out float qx_at_reach, out float qx_at_s, out vec2 qx_at_side, out vec2 qx_at_ray,
            out vec2 qx_at_uv) {
    vec4 qx_folded = qx_impl_fold_dir(qx_dir);
    qx_at_scale = qx_folded.w;
    qx_at_polar = QX_IMPL_SLOPE * qx_folded.z > qx_folded.x;
    qx_at_equator = QX_IMPL_SLOPE * qx_folded.z <= qx_folded.y;
    qx_at_fan = (qx_at_polar ? qx_folded.zxy : (qx_at_equator ? qx_folded.xyz : qx_folded.xzy));
    qx_at_fan.y = max(qx_at_fan.y, 1e-12);
    qx_at_versine = qx_impl_pick(qx_at_polar, qx_at_equator, QX_IMPL_VERSINE);
    qx_at_per_area = qx_impl_pick(qx_at_polar, qx_at_equator, 1.0 / QX_IMPL_AREA);
    float qx_sine2 = qx_at_versine * (2.0 - qx_at_versine);
    qx_at_reach = sqrt(qx_at_fan.y * qx_at_fan.y + qx_at_fan.z * qx_at_fan.z * qx_sine2);
    float qx_x = qx_at_versine * qx_at_fan.z / (qx_at_fan.y + qx_at_reach);
    float qx_x2 = qx_x * qx_x;
    float qx_angle =
        qx_x *
            (1.0 + qx_x2 *
                (-(0.333325 + 1.91e-07) + qx_x2 *
                    ((0.199347 - 3.04e-07) - qx_x2 * (0.127764 - 3.52e-07))));
    float qx_t = 2.0 * qx_at_per_area * qx_angle;
    float qx_spread = qx_at_reach * (qx_at_reach + qx_at_fan.y * (1.0 - qx_at_versine));
    qx_at_s = sqrt(qx_spread / ((1.0 + qx_at_fan.x) * qx_sine2));
    vec2 qx_apex = vec2((qx_at_polar ? 0.0 : 1.0), 0.0);
    vec2 qx_foot = (qx_at_equator ? vec2(0.5, 0.5) : vec2(QX_IMPL_E, 0.0));
    qx_at_side = QX_IMPL_D - qx_foot;
    qx_at_ray = qx_foot - qx_apex + qx_t * qx_at_side;
    qx_at_uv = qx_impl_unfold_uv(qx_apex + qx_at_s * qx_at_ray, qx_dir);
}
vec2 qx_dir_to_uv(vec3 qx_dir) {
    bool qx_at_polar;
    bool qx_at_equator;
    float qx_at_scale;
    vec3 qx_at_fan;
    float qx_at_versine;
    float qx_at_per_area;
    float qx_at_reach;
    float qx_at_s;
    vec2 qx_at_side;
    vec2 qx_at_ray;
    vec2 qx_at_uv;
    qx_impl_locate(qx_dir, qx_at_polar, qx_at_equator, qx_at_scale, qx_at_fan, qx_at_versine,
        qx_at_per_area, qx_at_reach, qx_at_s, qx_at_side, qx_at_ray, qx_at_uv);
    return qx_at_uv;
}
vec3 qx_uv_to_dir(vec2 qx_uv) {
    vec2 qx_map = qx_impl_uv_to_map(qx_uv);
    vec2 qx_pq = qx_impl_fold_map(qx_map);
    float qx_base = qx_pq.x + qx_pq.y * ((QX_IMPL_E - QX_IMPL_D) / QX_IMPL_D);
    float qx_rest = 1.0 - qx_pq.x;
    bool qx_polar = qx_base < QX_IMPL_E;
    bool qx_equator = qx_pq.y * (1.0 - QX_IMPL_D) >= QX_IMPL_D * qx_rest;
    vec3 qx_dices =
        vec3(qx_base / QX_IMPL_E, (1.0 - qx_base) / (1.0 - QX_IMPL_E), qx_rest + qx_pq.y);
    float qx_s = qx_impl_pick(qx_polar, qx_equator, qx_dices);
    float qx_st =
        (qx_equator ? (qx_rest - qx_pq.y) / (1.0 - 2.0 * QX_IMPL_D) : qx_pq.y / QX_IMPL_D);
    float qx_t = clamp(qx_st / max(qx_s, QX_IMPL_TINY), 0.0, 1.0);
    float qx_e = qx_t * qx_impl_pick(qx_polar, qx_equator, QX_IMPL_AREA);
    float qx_e2 = qx_e * qx_e;
    float qx_versine_e =
        qx_e2 * (0.5 + qx_e2 * (-(0.0416658 - 4.51e-08) + qx_e2 * (0.00137881 + 2.75e-09)));
    float qx_sinc_e =
        1.0 + qx_e2 *
            (-(0.166667 - 3.46e-07) + qx_e2 *
                ((0.00833307 + 1.42e-09) - qx_e2 * (0.000196868 + 4.30e-11)));
    float qx_versine = qx_impl_pick(qx_polar, qx_equator, QX_IMPL_VERSINE);
    vec2 qx_ray = vec2(qx_versine - qx_versine_e, qx_e * qx_sinc_e);
    float qx_w = qx_s * qx_s / (qx_versine + qx_versine_e * (1.0 - qx_versine));
    float qx_drop = qx_w * dot(qx_ray, qx_ray);
    vec3 qx_fan = vec3(1.0 - qx_drop, qx_ray * sqrt(qx_w * (2.0 - qx_drop)));
    return qx_impl_unfold_dir((qx_polar ? qx_fan.yzx : (qx_equator ? qx_fan.xyz : qx_fan.xzy)),
        qx_map);
}
float qx_texel_solid_angle(float qx_size) {
    return (12.5664 - 2.94e-05) / (qx_size * qx_size);
}
vec2 qx_impl_derivative(bool qx_at_polar, bool qx_at_equator, float qx_at_scale, vec3 qx_at_fan,
    float qx_at_versine, float qx_at_per_area, float qx_at_reach, float qx_at_s, vec2 qx_at_side,
        vec2 qx_at_ray, vec2 qx_at_uv, vec3 qx_dir, vec3 qx_change) {
    vec3 qx_d = qx_change * qx_at_scale;
    qx_d *= vec3((qx_dir.x < 0.0 ? -1.0 : 1.0), (qx_dir.y < 0.0 ? -1.0 : 1.0),
        (qx_dir.z < 0.0 ? -1.0 : 1.0));
    qx_d = (abs(qx_dir.x) > abs(qx_dir.z) ? qx_d.xzy : qx_d.zxy);
    qx_d = (qx_at_polar ? qx_d.zxy : (qx_at_equator ? qx_d.xyz : qx_d.xzy));
    qx_d -= qx_at_fan * dot(qx_at_fan, qx_d);
    float qx_sine2 = qx_at_versine * (2.0 - qx_at_versine);
    float qx_cosine = 1.0 - qx_at_versine;
    float qx_d_reach =
        (qx_at_fan.y * qx_d.y + qx_at_fan.z * qx_sine2 * qx_d.z) * (1.0 / qx_at_reach);
    float qx_d_spread =
        (2.0 * qx_at_reach + qx_at_fan.y * qx_cosine) * qx_d_reach + qx_at_reach * qx_cosine *
            qx_d.y;
    float qx_ds = (qx_d_spread * (1.0 / qx_sine2) - qx_at_s * qx_at_s * qx_d.x) * 0.5;
    float qx_s_dt = (qx_at_fan.y * qx_d.z - qx_at_fan.z * qx_d.y) * qx_at_per_area;
    vec2 qx_pq =
        (qx_ds * qx_at_ray + qx_s_dt * qx_at_side) * (1.0 / (qx_at_s * (1.0 + qx_at_fan.x)));
    return qx_impl_orient((qx_dir.y < 0.0 ? -qx_pq.yx : qx_pq), qx_dir);
}
int qx_impl_size(sampler2D qx_tex) {
    return textureSize(qx_tex, 0).x;
}
vec2 qx_impl_beyond(vec2 qx_uv, float qx_texels) {
    return max(0.5 - min(qx_uv, 1.0 - qx_uv) * qx_texels, vec2(0.0, 0.0));
}
vec3 qx_impl_tap(vec2 qx_uv, vec2 qx_beyond, int qx_tile) {
    vec2 qx_across = vec2(float(qx_tile & 1), float(qx_tile >> 1));
    vec2 qx_seen =
        qx_uv + qx_across * vec2((qx_uv.x < 0.5 ? 1.0 : -1.0), (qx_uv.y < 0.5 ? 1.0 : -1.0));
    vec2 qx_weight = mix(1.0 - qx_beyond, qx_beyond, qx_across);
    return vec3((qx_across.x != qx_across.y ? 1.0 - qx_seen : qx_seen), qx_weight.x * qx_weight.y);
}
int qx_impl_next_tile(vec2 qx_beyond, int qx_tile) {
    int qx_crossed = int(qx_beyond.x > 0.0) + 2 * int(qx_beyond.y > 0.0);
    return (qx_tile - qx_crossed) & qx_crossed;
}
vec4 qx_impl_bilinear(sampler2D qx_tex, vec2 qx_uv, float qx_mip) {
    vec2 qx_beyond = qx_impl_beyond(qx_uv, float(max(qx_impl_size(qx_tex) >> int(qx_mip), 1)));
    vec4 qx_sum = vec4(0.0, 0.0, 0.0, 0.0);
    int qx_tile = 0;
    do {
        vec3 qx_tap = qx_impl_tap(qx_uv, qx_beyond, qx_tile);
        qx_sum += qx_tap.z * textureLod(qx_tex, qx_tap.xy, qx_mip);
        qx_tile = qx_impl_next_tile(qx_beyond, qx_tile);
    } while (qx_tile != 0);
    return qx_sum;
}
vec4 qx_sample_lod(sampler2D qx_tex, vec3 qx_dir, float qx_lod) {
    float qx_mip = clamp(qx_lod, 0.0, 30.0);
    float qx_even = 2.0 * floor(0.5 * qx_mip + 0.5);
    float qx_odd = 2.0 * floor(0.5 * qx_mip) + 1.0;
    vec2 qx_uv = qx_dir_to_uv(qx_dir);
    vec4 qx_sum = abs(qx_mip - qx_odd) * qx_impl_bilinear(qx_tex, qx_uv, qx_even);
    return qx_sum + abs(qx_mip - qx_even) * qx_impl_bilinear(qx_tex, qx_uv, qx_odd);
}
vec4 qx_sample_grad(sampler2D qx_tex, vec3 qx_dir, vec3 qx_dir_dx, vec3 qx_dir_dy) {
    bool qx_at_polar;
    bool qx_at_equator;
    float qx_at_scale;
    vec3 qx_at_fan;
    float qx_at_versine;
    float qx_at_per_area;
    float qx_at_reach;
    float qx_at_s;
    vec2 qx_at_side;
    vec2 qx_at_ray;
    vec2 qx_at_uv;
    qx_impl_locate(qx_dir, qx_at_polar, qx_at_equator, qx_at_scale, qx_at_fan, qx_at_versine,
        qx_at_per_area, qx_at_reach, qx_at_s, qx_at_side, qx_at_ray, qx_at_uv);
    vec2 qx_dx =
        qx_impl_derivative(qx_at_polar, qx_at_equator, qx_at_scale, qx_at_fan, qx_at_versine,
            qx_at_per_area, qx_at_reach, qx_at_s, qx_at_side, qx_at_ray, qx_at_uv, qx_dir,
                qx_dir_dx);
    vec2 qx_dy =
        qx_impl_derivative(qx_at_polar, qx_at_equator, qx_at_scale, qx_at_fan, qx_at_versine,
            qx_at_per_area, qx_at_reach, qx_at_s, qx_at_side, qx_at_ray, qx_at_uv, qx_dir,
                qx_dir_dy);
    float qx_footprints = inversesqrt(max(max(dot(qx_dx, qx_dx), dot(qx_dy, qx_dy)), QX_IMPL_TINY));
    vec2 qx_beyond =
        qx_impl_beyond(qx_at_uv, clamp(qx_footprints, 1.0, float(qx_impl_size(qx_tex))));
    vec4 qx_sum = vec4(0.0, 0.0, 0.0, 0.0);
    int qx_tile = 0;
    do {
        vec3 qx_tap = qx_impl_tap(qx_at_uv, qx_beyond, qx_tile);
        qx_sum += qx_tap.z * textureGrad(qx_tex, qx_tap.xy, qx_dx, qx_dy);
        qx_tile = qx_impl_next_tile(qx_beyond, qx_tile);
    } while (qx_tile != 0);
    return qx_sum;
}
vec4 qx_sample(sampler2D qx_tex, vec3 qx_dir) {
    return qx_sample_grad(qx_tex, qx_dir, dFdx(qx_dir), dFdy(qx_dir));
}
vec4 qx_impl_cubic(float qx_t) {
    vec4 qx_terms = vec4(-0.5, 1.5, -1.5, 0.5) * qx_t + vec4(1.0, -2.5, 2.0, -0.5);
    return (qx_terms * qx_t + vec4(-0.5, 0.0, 0.5, 0.0)) * qx_t + vec4(0.0, 1.0, 0.0, 0.0);
}
vec4 qx_sample_bicubic(sampler2D qx_tex, vec3 qx_dir) {
    float qx_size = float(qx_impl_size(qx_tex));
    vec2 qx_position = qx_dir_to_uv(qx_dir) * qx_size - 0.5;
    vec2 qx_first = floor(qx_position) - 0.5;
    vec4 qx_columns = qx_impl_cubic(fract(qx_position.x));
    vec4 qx_rows = qx_impl_cubic(fract(qx_position.y));
    vec4 qx_sum = vec4(0.0, 0.0, 0.0, 0.0);
    for (int qx_j = 0; qx_j < 4; qx_j++) {
        for (int qx_i = 0; qx_i < 4; qx_i++) {
            vec2 qx_centre = qx_wrap_uv((qx_first + vec2(float(qx_i), float(qx_j))) / qx_size);
            qx_sum += dot(qx_columns, vec4(equal(ivec4(qx_i), ivec4(0, 1, 2, 3)))) * dot(qx_rows,
                vec4(equal(ivec4(qx_j), ivec4(0, 1, 2, 3)))) * texelFetch(qx_tex,
                    ivec2(qx_centre * qx_size), 0);
        }
    }
    return qx_sum;
}
vec4 qx_sample_bordered(sampler2D qx_tex, vec3 qx_dir, float qx_border, float qx_lod) {
    float qx_margin = qx_border / float(qx_impl_size(qx_tex));
    return textureLod(qx_tex, qx_margin + qx_dir_to_uv(qx_dir) * (1.0 - 2.0 * qx_margin), qx_lod);
}

void sky() {
    // The middle of a PanoramaSkyMaterial is +Z.
    vec3 dir = turn * vec3(-EYEDIR.x, EYEDIR.y, -EYEDIR.z);
    COLOR = energy * qx_sample_grad(square, dir, dFdx(dir), dFdy(dir)).rgb;
}
