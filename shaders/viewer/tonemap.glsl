// From linear light to sRGB, with the curves of src/pixels/tonemap.h and in their order.
const int TONEMAP_NEUTRAL = 0;
const int TONEMAP_CLIP = 1;

// Leaves all but the highlights alone, and rolls those off toward white with their hue kept.
vec3 tonemap_neutral(vec3 colour) {
    float peak = max(max(colour.r, colour.g), max(colour.b, 0.75));
    float shown = 1.0 - 1.0 / (16.0 * peak - 8.0);
    return mix(vec3(shown), colour * (shown / peak), 1.0 / (1.0 + 0.15 * (peak - shown)));
}

// `gain` is 2 to the power of the exposure. The upper bound keeps the curves from infinity.
vec3 tonemap(vec3 colour, float gain, int curve) {
    vec3 exposed = clamp(colour * gain, 0.0, 1e30);
    return linear_to_srgb(curve == TONEMAP_NEUTRAL ? tonemap_neutral(exposed)
                          : curve == TONEMAP_CLIP  ? min(exposed, 1.0)
                                                   : exposed / (1.0 + exposed));
}
