// The least that an equirect viewer can do: one trilinear lookup, seam and pinch included.
uniform sampler2D picture;
uniform mat3 rotation;
uniform vec2 middle;

out vec4 colour;

void main() {
    vec3 dir = rotation * normalize(vec3((gl_FragCoord.xy - middle) / middle.x, -1.0));
    vec2 uv = 0.5 + vec2(atan(dir.x, -dir.z), -2.0 * asin(dir.y)) / 6.28318531;
    colour = texture(picture, uv);
}
