// Finding and reading the source, as in src/resample/locate.c and source.c. Colours are multiplied
// by alpha. The converter defines ALIGNED, PARTIAL and PAGED as 0 or 1.
uniform sampler2DArray pixels;
uniform ivec3 page; // the size of one, and how many are in a row
uniform mat3 rotation;

// Where a position in the target falls in the source, with the face in z.
vec3 locate(vec2 at) {
    if (ALIGNED == 1)
        return vec3(at * (source.size / target.size), tile_face);
    return from_dir(rotation * to_dir(TARGET, target, tile_face, at));
}

vec4 read_inside(vec2 index) {
    ivec2 which = PAGED == 1 ? ivec2((index + 0.5) / vec2(page.xy)) : ivec2(0);
    ivec3 at = ivec3(ivec2(index) - which * page.xy, which.y * page.z + which.x);
    vec4 texel = texelFetch(pixels, at, 0);
    return vec4(texel.rgb * texel.a, texel.a);
}

// Bilinear, with the position held inside its face's outermost pixel centres.
vec4 read_between(vec3 at) {
    vec2 first = source.face_corners[int(at.z)], last = first + source.face_size - 1.0;
    vec2 point = clamp(at.xy - 0.5, first, last);
    vec2 low = floor(point), high = min(low + 1.0, last), t = point - low;
    return mix(mix(read_inside(low), read_inside(vec2(high.x, low.y)), t.x),
               mix(read_inside(vec2(low.x, high.y)), read_inside(high), t.x), t.y);
}

bool spans_all_longitudes() {
    return source.span.z >= 2.0;
}

bvec2 reaches_poles() {
    return bvec2(source.span.y >= 0.5, source.span.y - source.span.w <= -0.5);
}

// The pixel at a whole-number index on the plane of a face, wherever that lies on the sphere.
vec4 read_pixel(int face, vec2 index) {
    vec2 last = source.size - 1.0;
    vec2 copy = floor((index + 0.5) / source.size);
    vec2 within = index - copy * source.size;
    if (SOURCE == EQUIRECT) {
        bool over_pole = copy.y < 0.0 ? reaches_poles().x : reaches_poles().y;
        if (!spans_all_longitudes())
            return read_inside(clamp(index, vec2(0.0), last));
        if (!over_pole)
            return read_inside(vec2(within.x, clamp(index.y, 0.0, last.y)));
        if (mod(copy.y, 2.0) > 0.5) {
            within = vec2(within.x + floor(0.5 * source.size.x), last.y - within.y);
            within.x -= within.x > last.x ? source.size.x : 0.0;
        }
        return read_inside(within);
    }
    if (SOURCE_HAS_FACES) {
        vec2 local = index - source.face_corners[face];
        if (local == clamp(local, vec2(0.0), source.face_size - 1.0))
            return read_inside(index);
        return read_between(from_dir(to_dir(SOURCE, source, face, index + 0.5)));
    }
    return read_inside(mod(copy.x + copy.y, 2.0) > 0.5 ? last - within : within);
}

// How much of a partial picture there is at a position.
float coverage(vec2 at, bool sharp) {
    if (PARTIAL == 0)
        return 1.0;
    vec3 inside = vec3(spans_all_longitudes() ? 1.0 : min(at.x, source.size.x - at.x),
                       reaches_poles().x ? 1.0 : at.y,
                       reaches_poles().y ? 1.0 : source.size.y - at.y);
    vec3 share = sharp ? step(0.0, inside) : clamp(inside + 0.5, 0.0, 1.0);
    return share.x * share.y * share.z;
}
