// Turns filtered samples into the target's pixels, as in src/resample/rows.c.
uniform sampler2D samples;
uniform int channels; // the target's; grey and alpha go in red and green
uniform bool to_srgb;
uniform vec3 background;

out vec4 colour;

void main() {
    vec4 filtered = texelFetch(samples, ivec2(gl_FragCoord.xy), 0);
    vec3 rgb = filtered.a > 1e-6 ? filtered.rgb / filtered.a : vec3(0.0);
    float alpha = clamp(filtered.a, 0.0, 1.0);
    if (to_srgb)
        rgb = linear_to_srgb(rgb);
    if (channels % 2 == 1)
        rgb = rgb * alpha + background * (1.0 - alpha);
    colour = channels == 2 ? vec4(rgb.r, alpha, 0.0, 0.0) : vec4(rgb, alpha);
}
