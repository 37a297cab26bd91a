// One panel of the overlay: white text on a dark, rounded box that fills the viewport.
uniform sampler2D text;  // coverage, one texel to a pixel, top row first
uniform vec2 corner;     // the viewport's origin
uniform float radius;

out vec4 colour;  // premultiplied by alpha

void main() {
    vec2 size = vec2(textureSize(text, 0));
    vec2 pixel = gl_FragCoord.xy - corner;
    float ink = texelFetch(text, ivec2(pixel.x, size.y - pixel.y), 0).r;
    float beyond = length(max(abs(pixel - 0.5 * size) - (0.5 * size - radius), 0.0)) - radius;
    colour = mix(vec4(0.05, 0.05, 0.06, 0.76) * clamp(0.5 - beyond, 0.0, 1.0), vec4(1.0), ink);
}
