// The viewer's picture. It follows quincunx.glsl, tonemap.glsl and the view_*.glsl files.
// Texels are premultiplied by alpha, so that a transparent one lends its neighbours no colour.
uniform mat3 camera_to_world;
uniform mat3 camera_to_picture;
uniform float max_lod;
uniform float gain;
uniform int curve;
uniform vec3 background;
uniform float graticule_lines;  // to a turn
uniform float line_width;       // in pixels

out vec4 colour;

vec3 picture_ray(vec2 pixel) {
    return camera_to_picture * lens_ray(plane_point(pixel));
}

vec2 within_picture(vec2 uv) {
    return clamp(uv, 0.0, 1.0);
}

#if FINE

// From b to c along a row of four texels: the Catmull-Rom cubic. Beside a sun its lobes would
// outweigh the whole sky, so for HDR each end's slope is held to three times the gentler step there,
// and to zero at a turn. The curve then runs one way from b to c, and cannot ring.
vec4 cubic(vec4 a, vec4 b, vec4 c, vec4 d, float t) {
    vec4 rise = c - b, start = 0.5 * (c - a), end = 0.5 * (d - b);
#if HDR
    vec4 way = sign(rise);
    start = way * min(abs(start), 3.0 * clamp(way * (b - a), vec4(0.0), abs(rise)));
    end = way * min(abs(end), 3.0 * clamp(way * (d - c), vec4(0.0), abs(rise)));
#endif
    float s = 1.0 - t;
    return s * s * ((1.0 + 2.0 * t) * b + t * start) + t * t * ((1.0 + 2.0 * s) * c - s * end);
}

vec4 bicubic(vec2 uv) {
    vec3 place = full_size_place(uv) - vec3(0.5, 0.5, 0.0);
    ivec3 corner = ivec3(floor(place)) - ivec3(1, 1, 0);
    vec4 rows[4];
    for (int y = 0; y < 4; y++)
        rows[y] = cubic(texel(corner + ivec3(0, y, 0)), texel(corner + ivec3(1, y, 0)),
                        texel(corner + ivec3(2, y, 0)), texel(corner + ivec3(3, y, 0)),
                        fract(place.x));
    return cubic(rows[0], rows[1], rows[2], rows[3], fract(place.y));
}

// Four taps spread over the pixel follow its true shape, and can use a sharper level than one tap.
vec4 supersample(float lod) {
    vec4 sum = vec4(0.0);
    for (int i = 0; i < 4; i++) {
        vec3 dir = picture_ray(gl_FragCoord.xy + 0.5 * vec2(i & 1, i >> 1) - 0.25);
        sum += trilinear(dir, within_picture(picture_point(dir)), clamp(lod - 0.5, 0.0, max_lod));
    }
    return 0.25 * sum;
}

vec4 filtered(vec3 dir, vec2 uv, float lod) {
    return mix(bicubic(uv), supersample(lod), smoothstep(0.0, 0.7, lod));
}

#else

vec4 filtered(vec3 dir, vec2 uv, float lod) {
    return trilinear(dir, uv, clamp(lod, 0.0, max_lod));
}

#endif

// A light line on a dark one shows on any picture. The equator and the front meridian are amber.
vec3 with_graticule(vec3 under, vec3 dir) {
    vec2 turns = turns_of(dir);
    vec2 across = shortest_turn(dFdx(turns)), up = shortest_turn(dFdy(turns));
    vec2 per_pixel = sqrt(across * across + up * up) * graticule_lines + 1e-12;
    vec2 nearest = round(turns * graticule_lines);
    vec2 pixels = abs(turns * graticule_lines - nearest) / per_pixel;
    vec2 uncrowded = 1.0 - smoothstep(0.08, 0.25, per_pixel * line_width);
    vec2 line = clamp(0.5 + 0.6 * line_width - pixels, 0.0, 1.0) * uncrowded;
    vec2 shade = clamp(0.5 + 1.6 * line_width - pixels, 0.0, 1.0) * uncrowded;
    bool chief = (line.x > line.y ? nearest.x : nearest.y) == 0.0;
    return mix(under * (1.0 - 0.35 * max(shade.x, shade.y)),
               chief ? vec3(1.0, 0.75, 0.2) : vec3(1.0), 0.8 * max(line.x, line.y));
}

void main() {
    vec3 dir = picture_ray(gl_FragCoord.xy);
    vec2 uv = picture_point(dir);
    float lod = 0.5 * log2(max(footprint2(dir, uv), 1e-6));
    vec4 value = filtered(dir, within_picture(uv), lod);
#if !ALPHA
    value.a = 1.0;
#endif
#if HDR && MODE == MODE_LIGHT
    value.rgb = clamp(value.rgb, 0.0, 1e29);
#elif HDR
    value.rgb = tonemap(value.rgb / max(value.a, 1e-6), gain, curve) * clamp(value.a, 0.0, 1.0);
#endif
#if PARTIAL
    value *= picture_coverage(uv);
#endif
    vec3 shown = value.rgb + background * (1.0 - value.a);
    vec2 point = plane_point(gl_FragCoord.xy);
#if GRATICULE
    shown = with_graticule(shown, camera_to_world * lens_ray(point));
#endif
#if MODE == MODE_SQUARE || MODE == MODE_EQUIRECT || MODE == MODE_GLOBE
    shown = mix(background, shown, lens_coverage(point));
#endif
#if MODE == MODE_SPHERES
    vec4 sphere = sphere_light(point, camera_to_world);
    vec3 lit = HDR == 1 ? tonemap(sphere.rgb, gain, curve) : linear_to_srgb(sphere.rgb);
    shown = mix(shown, lit, sphere.a);
#endif
#if DITHER
    // Evenly spread over less than one step, so that a colour which the screen has stays as it is.
    // The two numbers are the inverses of the plastic ratio and of its square.
    shown += (fract(dot(gl_FragCoord.xy, vec2(0.7548777, 0.5698403))) - 0.5) * (0.98 / 255.0);
#endif
    colour = vec4(shown, 1.0);
}
