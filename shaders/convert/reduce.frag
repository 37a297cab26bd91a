// Brings a grid of samples down to pixels along one axis: across first, then down.
uniform sampler2D samples;
uniform ivec2 axis;        // (1, 0) or (0, 1)
uniform int taps;
uniform bool by_area;      // weigh by solid angle, and not by the table
uniform float weights[56]; // QX_MAX_REDUCE_TAPS

out vec4 colour;

void main() {
    ivec2 first = ivec2(gl_FragCoord.xy) * (1 + axis * (subdivisions - 1));
    vec2 per_pixel = vec2(axis.x == 1 ? subdivisions : 1, subdivisions);
    vec4 sum = vec4(0.0);
    float total = 0.0;
    for (int tap = 0; tap < taps; tap++) {
        ivec2 index = first + tap * axis;
        vec2 at = tile_corner + (vec2(index) + 0.5) / per_pixel;
        float weight = by_area ? solid_angle(tile_face, at) : weights[min(tap, 55)];
        sum += weight * texelFetch(samples, index, 0);
        total += weight;
    }
    colour = sum / total;
}
