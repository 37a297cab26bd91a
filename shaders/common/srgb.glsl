// The sRGB curve, as in src/pixels/srgb.h. The clamp keeps pow defined in the branch that is not taken.
vec3 linear_to_srgb(vec3 colour) {
    return mix(1.055 * pow(clamp(colour, 0.001, 1.0), vec3(1.0 / 2.4)) - 0.055, 12.92 * colour,
               lessThanEqual(colour, vec3(0.0031308)));
}
