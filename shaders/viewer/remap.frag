// Turns a video's frame into an equirect. Each texel is two weighted taps, which were found once.
uniform sampler2D picture;
uniform sampler2D positions;  // of both taps
uniform sampler2D weights;    // a quarter of each tap's, and then the coverage
out vec4 colour;

void main() {
    ivec2 texel = ivec2(gl_FragCoord.xy);
    vec4 at = texelFetch(positions, texel, 0);
    vec3 share = texelFetch(weights, texel, 0).rgb;
    vec3 sum = share.x * textureLod(picture, at.xy, 0.0).rgb;
    sum += share.y * textureLod(picture, at.zw, 0.0).rgb;
    colour = vec4(4.0 * sum, 1.0) * share.z;
}
