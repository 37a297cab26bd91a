// probe.frag, in HLSL.
Texture2D<float4> tex : register(t0);
Texture2D<float4> queries : register(t1);
SamplerState smp : register(s2);

float4 main(float4 position : SV_Position) : SV_Target {
    int2 pixel = int2(position.xy);
    int3 first = int3(pixel / 2 * int2(3, 1), 0);
    float4 asked = queries.Load(first);
    float4 dx = queries.Load(first + int3(1, 0, 0));
    float4 dy = queries.Load(first + int3(2, 0, 0));
#ifdef QX_IMPL_LIGHTING_INCLUDED
    if (asked.w == 9) return qx_sample_rough(tex, smp, asked.xyz, dx.w);
    if (asked.w == 10) return qx_sample_diffuse(tex, smp, asked.xyz);
    if (asked.w == 11) return qx_sample_light(tex, smp, asked.xy);
    if (asked.w == 12) return float4(qx_light_pdf(tex, smp, asked.xyz), 0, 0, 0);
    if (asked.w == 13) return qx_prefilter(tex, smp, asked.xy, dx.w);
#endif
    float4 answers[9] = {
        qx_sample(tex, smp, asked.xyz + dx.xyz * (pixel.x & 1) + dy.xyz * (pixel.y & 1)),
        float4(qx_dir_to_uv(asked.xyz), 0, 0),
        float4(qx_uv_to_dir(asked.xy), 0),
        float4(qx_wrap_uv(asked.xy), 0, 0),
        float4(qx_texel_solid_angle(asked.x), 0, 0, 0),
        qx_sample_grad(tex, smp, asked.xyz, dx.xyz, dy.xyz),
        qx_sample_lod(tex, smp, asked.xyz, dx.w),
        qx_sample_bicubic(tex, smp, asked.xyz),
        qx_sample_bordered(tex, smp, asked.xyz, dy.w, dx.w)};
    return answers[int(asked.w)];
}

float4 vertex_main(float3 dir : POSITION) : SV_Position {
    return qx_sample_lod(tex, smp, dir, 1.5);
}
