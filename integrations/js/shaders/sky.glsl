// The lookups that engines make in a chain from sky.js.
// Paste this after quincunx_lighting.glsl.

// Engines give a sky's texture no uniforms of its own, so its 1 x 1 level holds them: in x the
// scale of its light, and in y the same if its levels are plain mips, or else 0.
highp vec4 qx_sky_uniforms(highp sampler2D tex) {
    return textureLod(tex, vec2(0.5, 0.5), qx_impl_top_mip(tex));
}

highp vec3 qx_sky_rough(highp sampler2D tex, highp vec3 dir, highp float roughness) {
    return qx_sky_uniforms(tex).x * qx_sample_rough(tex, dir, roughness).xyz;
}

highp vec3 qx_sky_diffuse(highp sampler2D tex, highp vec3 normal) {
    return qx_sky_uniforms(tex).x * qx_sample_diffuse(tex, normal).xyz;
}

// A baked chain's smaller levels are not mips, so it is read at level 0 alone.
highp vec3 qx_sky_sharp(highp sampler2D tex, highp vec3 dir, highp vec3 dx, highp vec3 dy) {
    highp vec4 own = qx_sky_uniforms(tex);
    highp float plain = own.y > 0.0 ? 1.0 : 0.0;
    return own.x * qx_sample_grad(tex, dir, plain * dx, plain * dy).xyz;
}
