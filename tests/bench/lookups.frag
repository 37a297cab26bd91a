// A sky, drawn with one of the lookups that the benchmark compares. LOOKUP names it.
#ifndef LOOKUP
#define LOOKUP seamless
#endif

uniform sampler2D sky;
uniform mat3 camera;
uniform vec2 viewport;
out vec4 colour;

vec4 equirect(vec3 dir) {
    vec2 angles = vec2(atan(dir.x, -dir.z), asin(normalize(dir).y));
    return texture(sky, 0.5 + angles * vec2(0.159154943, -0.318309886));
}

vec4 collignon(vec3 dir) {
    return texture(sky, qx_collignon_dir_to_uv(dir));
}

vec4 one_fetch(vec3 dir) {
    return texture(sky, qx_dir_to_uv(dir));
}

vec4 seamless(vec3 dir) {
    return qx_sample(sky, dir);
}

void main() {
    colour = LOOKUP(camera * vec3((2.0 * gl_FragCoord.xy - viewport) / viewport.x, -1.0));
}
