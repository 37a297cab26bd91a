// One sample by an interpolating filter, as in src/resample/interpolate.c. The converter defines
// TAPS: 1 for nearest, 2 for linear, 4 for Catmull-Rom and 6 for Lanczos.
out vec4 colour;

// Weights along both axes, not normalised.
vec2 weight(vec2 offset) {
    vec2 d = abs(offset);
    if (TAPS == 1)
        return vec2(1.0);
    if (TAPS == 2)
        return 1.0 - d;
    if (TAPS == 4)
        return mix((1.5 * d - 2.5) * d * d + 1.0, -0.5 * (d - 1.0) * (d - 2.0) * (d - 2.0),
                   step(1.0, d));
    d = max(d, 1e-6);
    return vec2(sincospi(d.x).x * sincospi(d.x / 3.0).x, sincospi(d.y).x * sincospi(d.y / 3.0).x) /
           (d * d);
}

void main() {
    vec3 at = locate(tile_corner + gl_FragCoord.xy / float(subdivisions));
    vec2 first = TAPS == 1 ? floor(at.xy) : floor(at.xy - 0.5) - float(TAPS / 2 - 1);
    vec2 weights[TAPS], total = vec2(0.0);
    for (int tap = 0; tap < TAPS; tap++) {
        weights[tap] = weight((at.xy - first) - (float(tap) + 0.5));
        total += weights[tap];
    }
    vec4 sum = vec4(0.0);
    for (int row = 0; row < TAPS; row++)
        for (int column = 0; column < TAPS; column++)
            sum += weights[column].x * weights[row].y *
                   read_pixel(int(at.z), first + vec2(column, row));
    colour = sum * (coverage(at.xy, TAPS == 1) / (total.x * total.y));
}
