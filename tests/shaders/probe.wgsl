// probe.frag, in WGSL.
@group(0) @binding(0) var tex: texture_2d<f32>;
@group(0) @binding(1) var smp: sampler;
@group(0) @binding(2) var queries: texture_2d<f32>;

@vertex fn cover(@builtin(vertex_index) index: u32) -> @builtin(position) vec4f {
    return vec4f(4.0 * vec2f(f32(index & 1), f32(index >> 1)) - 1.0, 0.0, 1.0);
}

@fragment fn answer(@builtin(position) position: vec4f) -> @location(0) vec4f {
    let pixel = vec2i(position.xy);
    let first = pixel / 2 * vec2i(3, 1);
    let asked = textureLoad(queries, first, 0);
    let dx = textureLoad(queries, first + vec2i(1, 0), 0);
    let dy = textureLoad(queries, first + vec2i(2, 0), 0);
    let answers = array(
        qx_sample(tex, smp, asked.xyz + dx.xyz * f32(pixel.x & 1) + dy.xyz * f32(pixel.y & 1)),
        vec4f(qx_dir_to_uv(asked.xyz), 0, 0),
        vec4f(qx_uv_to_dir(asked.xy), 0),
        vec4f(qx_wrap_uv(asked.xy), 0, 0),
        vec4f(qx_texel_solid_angle(asked.x), 0, 0, 0),
        qx_sample_grad(tex, smp, asked.xyz, dx.xyz, dy.xyz),
        qx_sample_lod(tex, smp, asked.xyz, dx.w),
        qx_sample_bicubic(tex, smp, asked.xyz),
        qx_sample_bordered(tex, smp, asked.xyz, dy.w, dx.w));
    switch i32(asked.w) {
        case 9: { return qx_sample_rough(tex, smp, asked.xyz, dx.w); }
        case 10: { return qx_sample_diffuse(tex, smp, asked.xyz); }
        case 11: { return qx_sample_light(tex, smp, asked.xy); }
        case 12: { return vec4f(qx_light_pdf(tex, smp, asked.xyz), 0, 0, 0); }
        case 13: { return qx_prefilter(tex, smp, asked.xy, dx.w); }
        default: { return answers[i32(asked.w)]; }
    }
}

@compute @workgroup_size(1) fn in_another_stage() {
    _ = qx_sample_lod(tex, smp, vec3f(1, 2, 3), 1.5);
}
