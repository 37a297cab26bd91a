// Every layout's maps between pixel positions and directions, as in src/projection. The converter
// defines SOURCE and TARGET as one of these kinds, so each test on a kind folds away.
#define QUINCUNX 0
#define EQUIRECT 1
#define RECTILINEAR 2
#define STEREOGRAPHIC 3
#define CUBE 4
#define EAC 5
#define COLLIGNON 6
#define GRINGORTEN 7
#define HEALPIX 8
#define OCTAHEDRAL 9
#define SOURCE_HAS_FACES (SOURCE == CUBE || SOURCE == EAC || SOURCE == HEALPIX)

const float EAC_PADDING = 2.0;

struct Picture {
    vec2 size;
    vec2 face_size;
    vec2 face_corners[12];
    vec4 span;        // equirect: west, north, width and height, in half turns
    float pixel_side; // flat views: on the plane at distance 1
    bool back_turned; // cubes: the back face is upside down
};

uniform Picture source;
uniform Picture target;

// A cube's sides are right, left, up, down, front, back. Each has the axes right, down and out.
const mat3 SIDES[6] = mat3[](mat3(0, 0, 1, 0, -1, 0, 1, 0, 0), mat3(0, 0, -1, 0, -1, 0, -1, 0, 0),
                             mat3(1, 0, 0, 0, 0, -1, 0, 1, 0), mat3(1, 0, 0, 0, 0, 1, 0, -1, 0),
                             mat3(1, 0, 0, 0, -1, 0, 0, 0, -1), mat3(-1, 0, 0, 0, -1, 0, 0, 0, 1));

int side_of(vec3 dir) {
    vec3 size = abs(dir);
    if (size.y > size.x && size.y > size.z)
        return dir.y > 0.0 ? 2 : 3;
    if (size.x > size.z)
        return dir.x > 0.0 ? 0 : 1;
    return dir.z > 0.0 ? 5 : 4;
}

vec2 cube_half_side(Picture picture, int side) {
    return picture.face_size * (side == 5 && picture.back_turned ? -0.5 : 0.5);
}

vec2 face_centre(Picture picture, int face) {
    return picture.face_corners[face] + 0.5 * picture.face_size;
}

vec2 eac_pixels_per_half_turn(Picture picture) {
    return (picture.face_size - 2.0 * EAC_PADDING) * vec2(2.0 / 3.0, 2.0);
}

// The point on a side's plane, and that side's place in the strip: -1, 0 or 1.
vec3 eac_side_point(Picture picture, int strip, vec2 at) {
    vec2 angles = (at - face_centre(picture, strip)) / eac_pixels_per_half_turn(picture);
    float column = clamp(floor(2.0 * angles.x + 0.5), -1.0, 1.0);
    angles = clamp(angles - vec2(0.5 * column, 0.0), -0.49, 0.49);
    vec2 along = sincospi(angles.x), down = sincospi(angles.y);
    return vec3(along.x / along.y, down.x / down.y, column);
}

vec2 equirect_angles(Picture picture, vec2 at) {
    return picture.span.xy + vec2(1.0, -1.0) * picture.span.zw * at / picture.size;
}

// A point of a base face, from 0 to 1, to a direction. See src/projection/layouts/healpix.c.
vec3 healpix_to_dir(int face, vec2 at) {
    int row = face / 4;
    float ring = 3.0 - at.x - at.y, across = at.x - at.y, turn = 0.0;
    if (row != 1) {
        vec2 ab = row == 0 ? 1.0 - at : at.yx;
        ring = abs(ab.x) + abs(ab.y);
        across = (ab.x < 0.0 != ab.y < 0.0 ? -1.0 : 1.0) * (abs(ab.y) - abs(ab.x));
        turn = ab.x < 0.0 ? (ab.y < 0.0 ? 4.0 : 2.0) : (ab.y < 0.0 ? -2.0 : 0.0);
    }
    bool south = (row == 2) != (ring > 2.0);
    ring = min(ring, 4.0 - ring);
    float drop = ring < 1.0 ? ring * ring / 3.0 : (2.0 * ring - 1.0) / 3.0;
    float centre = float(2 * (face % 4) + (row == 1 ? 0 : 1));
    vec2 level = sincospi(0.25 * (centre + turn + across / clamp(ring, 1e-30, 1.0)));
    level *= -sqrt(max(drop * (2.0 - drop), 0.0));
    return vec3(level.x, south ? drop - 1.0 : 1.0 - drop, level.y);
}

// A unit direction to a point of a base face, with the face in z.
vec3 healpix_from_dir(vec3 dir) {
    float quarters = 2.0 * atan2pi(-dir.x, -dir.z) + 4.0;
    if (abs(dir.y) <= 2.0 / 3.0) {
        vec2 lines = quarters + 0.5 + vec2(0.75, -0.75) * dir.y, whole = floor(lines);
        float row = 1.0 + whole.y - whole.x;
        return vec3(lines.x - whole.x, 1.0 - (lines.y - whole.y),
                    4.0 * row + mod(min(whole.x, whole.y), 4.0));
    }
    vec2 ab = vec2(1.0 - fract(quarters), fract(quarters)) *
              sqrt(3.0 * dot(dir.xz, dir.xz) / (1.0 + abs(dir.y)));
    float column = mod(floor(quarters), 4.0);
    return dir.y > 0.0 ? vec3(1.0 - ab, column) : vec3(ab.yx, column + 8.0);
}

// A position on one face, or a little beyond it, to a direction of any length.
vec3 to_dir(int kind, Picture picture, int face, vec2 at) {
    if (kind == QUINCUNX)
        return qx_uv_to_dir(at / picture.size);
    if (kind == COLLIGNON)
        return qx_collignon_uv_to_dir(at / picture.size);
    if (kind == GRINGORTEN)
        return qx_gringorten_uv_to_dir(at / picture.size);
    if (kind == OCTAHEDRAL) {
        vec2 map = qx_impl_uv_to_map(at / picture.size), pq = qx_impl_fold_map(map);
        return qx_impl_unfold_dir(vec3(pq, 1.0 - pq.x - pq.y), map);
    }
    if (kind == EQUIRECT) {
        vec2 angles = equirect_angles(picture, at);
        vec2 lon = sincospi(angles.x), lat = sincospi(angles.y);
        return vec3(lat.y * lon.x, lat.x, -lat.y * lon.y);
    }
    if (kind == HEALPIX)
        return healpix_to_dir(face, (at - picture.face_corners[face]) / picture.face_size);
    if (kind == CUBE)
        return SIDES[face] *
               vec3((at - face_centre(picture, face)) / cube_half_side(picture, face), 1.0);
    if (kind == EAC) {
        vec3 point = eac_side_point(picture, face, at);
        vec2 level = point.z == 0.0 ? vec2(point.x, 1.0) : vec2(point.z, -point.z * point.x);
        return face == 1 ? vec3(-point.y, level) : vec3(level.x, -point.y, -level.y);
    }
    vec2 plane = (at - 0.5 * picture.size) * vec2(1.0, -1.0) * picture.pixel_side;
    return vec3(plane, kind == RECTILINEAR ? -1.0 : 0.25 * dot(plane, plane) - 1.0);
}

// A direction to a position in the source, with its face in z.
vec3 from_dir(vec3 dir) {
    if (SOURCE == QUINCUNX)
        return vec3(qx_dir_to_uv(dir) * source.size, 0.0);
    if (SOURCE == COLLIGNON)
        return vec3(qx_collignon_dir_to_uv(dir) * source.size, 0.0);
    if (SOURCE == GRINGORTEN)
        return vec3(qx_gringorten_dir_to_uv(dir) * source.size, 0.0);
    if (SOURCE == OCTAHEDRAL) {
        vec3 folded = qx_impl_fold_dir(dir).xyz;
        return vec3(qx_impl_unfold_uv(folded.xy / dot(folded, vec3(1.0)), dir) * source.size, 0.0);
    }
    if (SOURCE == EQUIRECT) {
        float lon = atan2pi(dir.x, -dir.z) - (source.span.x + 0.5 * source.span.z);
        lon -= abs(lon) > 1.0 ? 2.0 * floor(0.5 * lon + 0.5) : 0.0;
        vec2 angles = vec2(lon, source.span.y - atan2pi(dir.y, length(dir.xz)));
        return vec3((vec2(0.5, 0.0) + angles / source.span.zw) * source.size, 0.0);
    }
    if (SOURCE == HEALPIX) {
        vec3 at = healpix_from_dir(normalize(dir));
        return vec3((at.xy + vec2(0.0, at.z)) * source.face_size, at.z);
    }
    int side = side_of(dir);
    vec3 local = dir * SIDES[side];
    vec2 point = local.xy / max(local.z, 1e-30);
    if (SOURCE == CUBE)
        return vec3(face_centre(source, side) + point * cube_half_side(source, side), side);

    // Each side's column, strip, and quarter turns clockwise.
    const vec3 places[6] = vec3[](vec3(1, 0, 0), vec3(-1, 0, 0), vec3(1, 1, -1), vec3(-1, 1, -1),
                                  vec3(0, 0, 0), vec3(0, 1, 1));
    vec3 place = places[side];
    point = place.z == 0.0 ? point : place.z * vec2(-point.y, point.x);
    vec2 angles = vec2(atan2pi(point.x, 1.0) + 0.5 * place.x, atan2pi(point.y, 1.0));
    return vec3(face_centre(source, int(place.y)) + angles * eac_pixels_per_half_turn(source),
                place.y);
}

// The solid angle of a target pixel, up to a constant factor.
float solid_angle(int face, vec2 at) {
    if (TARGET == EQUIRECT)
        return abs(sincospi(equirect_angles(target, at).y).y);
    if (TARGET == CUBE || TARGET == OCTAHEDRAL)
        return pow(length(to_dir(TARGET, target, face, at)), -3.0);
    if (TARGET == EAC) {
        vec2 point = eac_side_point(target, face, at).xy;
        vec2 stretch = 1.0 + point * point;
        return stretch.x * stretch.y * pow(1.0 + dot(point, point), -1.5);
    }
    return 1.0;
}

// The tile that is being drawn. Fragment (0, 0) is the top left sample of its grid.
uniform int tile_face;
uniform vec2 tile_corner; // in target pixels, with the margin
uniform int subdivisions;
