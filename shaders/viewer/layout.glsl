// From a direction to a place in the picture, and how much of the picture a pixel covers there.
uniform vec2 picture_size;

// Each layout has:
//   vec2 picture_point(vec3 dir)          from 0 to 1 across the picture
//   float footprint2(vec3 dir, vec2 uv)   the square of a pixel's longer side, in texels
//   float picture_coverage(vec2 uv)       the share of the pixel that the picture reaches
#if MODE == MODE_PHOTO

uniform float photo_aspect;

vec2 picture_point(vec3 dir) {
    return 0.5 + dir.xy * vec2(0.5 / photo_aspect, -0.5);
}

vec2 pixel_share() {
    return abs(plane_step) * vec2(0.5 / photo_aspect, 0.5);
}

float footprint2(vec3 dir, vec2 uv) {
    vec2 texels = pixel_share() * picture_size;
    return max(texels.x * texels.x, texels.y * texels.y);
}

float picture_coverage(vec2 uv) {
    vec2 inside = clamp(0.5 + min(uv, 1.0 - uv) / pixel_share(), 0.0, 1.0);
    return inside.x * inside.y;
}

#elif CUBE_SOURCE

// A cube-3x2, each of whose faces goes on past its edges, so that no filter meets another face.
uniform float face_share;  // of a cell's side

// The unit normal of the face that a direction meets.
vec3 face_axis(vec3 dir) {
    vec3 size = abs(dir);
    return sign(dir) * (size.y > max(size.x, size.z) ? vec3(0.0, 1.0, 0.0)
                        : size.x > size.z            ? vec3(1.0, 0.0, 0.0)
                                                     : vec3(0.0, 0.0, 1.0));
}

// The faces are as in src/projection/layouts/cube_side.h.
vec2 picture_point(vec3 dir) {
    vec3 axis = face_axis(dir), on = dir / dot(dir, axis);
    vec2 at = axis.y != 0.0 ? vec2(on.x, -axis.y * on.z)
                            : vec2(axis.x * on.z - axis.z * on.x, -on.y);
    vec2 cell = axis.x != 0.0   ? vec2(0.5 - 0.5 * axis.x, 0.0)
                : axis.y != 0.0 ? vec2(1.0 + axis.y, 0.5 - 0.5 * axis.y)
                                : vec2(1.5 + 0.5 * axis.z, 1.0);
    return (cell + 0.5 + 0.5 * face_share * at) * vec2(1.0 / 3.0, 0.5);
}

// The point jumps between faces, but the direction does not, so its change is carried to the face.
float footprint2(vec3 dir, vec2 uv) {
    vec3 axis = face_axis(dir), across = dFdx(dir), up = dFdy(dir);
    float depth = dot(dir, axis), texels = 0.25 * face_share * picture_size.y / depth;
    across -= dir * (dot(across, axis) / depth);
    up -= dir * (dot(up, axis) / depth);
    return max(dot(across, across), dot(up, up)) * texels * texels;
}

float picture_coverage(vec2 uv) {
    return 1.0;
}

#elif SQUARE_SOURCE

vec2 picture_point(vec3 dir) {
    return qx_dir_to_uv(dir);
}

float shorter2(vec2 a, vec2 b) {
    return min(dot(a, a), dot(b, b));
}

// The point jumps at the southern cuts. Mirrored in the equator it has the same scale, and jumps in
// the north instead, so the shorter of the two derivatives is the true one.
float footprint2(vec3 dir, vec2 uv) {
    vec2 point = uv - 0.5;
    vec2 mirrored = (0.5 - abs(point.yx)) * mix(vec2(1.0), vec2(-1.0), lessThan(point, vec2(0.0)));
    return max(shorter2(dFdx(point), dFdx(mirrored)), shorter2(dFdy(point), dFdy(mirrored))) *
           (picture_size.x * picture_size.x);
}

float picture_coverage(vec2 uv) {
    return 1.0;
}

#else

uniform vec2 span_centre;  // longitude and latitude, in turns
uniform vec2 span_scale;   // pictures to a turn; y is negative, as rows run south
uniform vec4 span_joins;   // left, top, right, bottom: 1 where the sphere closes, 0 at an edge

vec2 picture_point(vec3 dir) {
    return 0.5 + shortest_turn(turns_of(dir) - span_centre) * span_scale;
}

// Columns crowd together toward a pole. Counting them all would choose ever coarser levels and
// pinch the pole into a blur, so a step in longitude counts by its length on the sphere. The quick
// filter has one tap to the fine one's four, and so needs a wider margin against shimmer.
float footprint2(vec3 dir, vec2 uv) {
    float cosine2 = dot(dir.xz, dir.xz) / dot(dir, dir);
    vec2 texels = picture_size * span_scale;
    vec2 weights = texels * texels * vec2(min(cosine2 * (FINE == 1 ? 1.0 : 2.0), 1.0), 1.0);
    vec2 turns = uv * (1.0 / span_scale);
    vec2 across = shortest_turn(dFdx(turns)), up = shortest_turn(dFdy(turns));
    return max(dot(across * across, weights), dot(up * up, weights));
}

float picture_coverage(vec2 uv) {
    vec2 turns = uv / span_scale;
    vec2 pixel = (abs(shortest_turn(dFdx(turns))) + abs(shortest_turn(dFdy(turns)))) *
                 abs(span_scale);
    vec4 depths = vec4(uv, 1.0 - uv) / max(pixel, 1e-9).xyxy;
    vec4 sides = max(clamp(0.5 + depths, 0.0, 1.0), span_joins);
    vec2 inside = min(sides.xy, sides.zw);
    return inside.x * inside.y;
}

#endif
