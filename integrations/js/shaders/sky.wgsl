// The lookups that engines make in a chain from sky.js.
// Paste this after quincunx_lighting.wgsl.
// scripts/make_dialects.py makes it from sky.glsl.

// Engines give a sky's texture no uniforms of its own, so its 1 x 1 level holds them: in x the
// scale of its light, and in y the same if its levels are plain mips, or else 0.
fn qx_sky_uniforms(tex: texture_2d<f32>, smp: sampler) -> vec4f {
    return textureSampleLevel(tex, smp, vec2f(0.5, 0.5), qx_impl_top_mip(tex, smp));
}

fn qx_sky_rough(tex: texture_2d<f32>, smp: sampler, dir: vec3f, roughness: f32) -> vec3f {
    return qx_sky_uniforms(tex, smp).x * qx_sample_rough(tex, smp, dir, roughness).xyz;
}

fn qx_sky_diffuse(tex: texture_2d<f32>, smp: sampler, normal: vec3f) -> vec3f {
    return qx_sky_uniforms(tex, smp).x * qx_sample_diffuse(tex, smp, normal).xyz;
}

// A baked chain's smaller levels are not mips, so it is read at level 0 alone.
fn qx_sky_sharp(tex: texture_2d<f32>, smp: sampler, dir: vec3f, dx: vec3f, dy: vec3f) -> vec3f {
    let own = qx_sky_uniforms(tex, smp);
    let plain = select(0.0, 1.0, own.y > 0.0);
    return own.x * qx_sample_grad(tex, smp, dir, plain * dx, plain * dy).xyz;
}
