// Calls one function of the library for each query. probe.h describes the queries, and the other
// probe files are this one in the other dialects.
uniform highp sampler2D tex;
uniform highp sampler2D queries;
out highp vec4 answer;

void main() {
    highp ivec2 pixel = ivec2(gl_FragCoord.xy);
    highp ivec2 first = pixel / 2 * ivec2(3, 1);
    highp vec4 point = texelFetch(queries, first, 0);
    highp vec4 dx = texelFetch(queries, first + ivec2(1, 0), 0);
    highp vec4 dy = texelFetch(queries, first + ivec2(2, 0), 0);
    highp vec3 moving = point.xyz + dx.xyz * float(pixel.x & 1) + dy.xyz * float(pixel.y & 1);
    answer = qx_sample(tex, moving);

    int call = int(point.w);
    if (call == 1) answer = vec4(qx_dir_to_uv(point.xyz), 0.0, 0.0);
    if (call == 2) answer = vec4(qx_uv_to_dir(point.xy), 0.0);
    if (call == 3) answer = vec4(qx_wrap_uv(point.xy), 0.0, 0.0);
    if (call == 4) answer = vec4(qx_texel_solid_angle(point.x), 0.0, 0.0, 0.0);
    if (call == 5) answer = qx_sample_grad(tex, point.xyz, dx.xyz, dy.xyz);
    if (call == 6) answer = qx_sample_lod(tex, point.xyz, dx.w);
    if (call == 7) answer = qx_sample_bicubic(tex, point.xyz);
    if (call == 8) answer = qx_sample_bordered(tex, point.xyz, dy.w, dx.w);
#ifdef QX_IMPL_LIGHTING_INCLUDED
    if (call == 9) answer = qx_sample_rough(tex, point.xyz, dx.w);
    if (call == 10) answer = qx_sample_diffuse(tex, point.xyz);
    if (call == 11) answer = qx_sample_light(tex, point.xy);
    if (call == 12) answer = vec4(qx_light_pdf(tex, point.xyz), 0.0, 0.0, 0.0);
    if (call == 13) answer = qx_prefilter(tex, point.xy, dx.w);
#endif
#ifdef EXPRESSION
    answer = EXPRESSION;
#endif
}
