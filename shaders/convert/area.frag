// One cell of the area filter. src/resample/area.c has the method.
uniform float texel_width;
uniform float widening;
uniform float polar_variance;
uniform float widest_box;
uniform float bright;
uniform int refinement; // a uniform, so that compilers leave its loops rolled

out vec4 colour;

// A box beside an equirect's pole can be thousands of pixels wide. It is read in this many steps at
// most, which keeps a fragment's work bounded.
const float MOST_STEPS = 64.0;

vec2 nearer(vec2 goal, vec2 a, vec2 b) {
    return dot(abs(a - goal), vec2(1.0)) <= dot(abs(b - goal), vec2(1.0)) ? a : b;
}

// The copy of a position, on the plane that the source tiles, that is nearest to the goal.
vec2 approach(vec2 goal, vec2 at) {
    if (ALIGNED == 1 || SOURCE_HAS_FACES)
        return at;
    if (SOURCE == EQUIRECT) {
        float turn = source.size.x * 2.0 / source.span.z;
        return vec2(at.x - turn * floor((at.x - goal.x) / turn + 0.5), at.y);
    }
    vec2 edge = 2.0 * source.size * step(0.5 * source.size, goal);
    vec2 best = nearer(goal, at, vec2(edge.x, source.size.y) - at);
    best = nearer(goal, best, vec2(source.size.x, edge.y) - at);
    return nearer(goal, best, at + edge - source.size);
}

vec4 box_mean(int face, vec2 centre, vec2 size) {
    float spread = 0.5 * (texel_width - 1.0);
    vec2 first = floor(centre - 0.5 * size - spread);
    vec2 start = (centre - first) - 0.5 * size + spread, end = start + size;
    float stride = 2.0 * floor(end.x / (2.0 * MOST_STEPS)) + 1.0; // odd, to meet both parities
    vec4 sum = vec4(0.0);
    float total = 0.0;
    for (float y = 0.0; y < end.y; y++) {
        for (float x = 0.0; x < end.x; x += stride) {
            vec2 overlap = max(min(end, vec2(x, y) + texel_width) - max(start, vec2(x, y)), 0.0);
            sum += overlap.x * overlap.y * read_pixel(face, first + vec2(x, y));
            total += overlap.x * overlap.y;
        }
    }
    return sum / total;
}

vec4 cell_mean(vec2 corner, float side, out bool misfit) {
    vec3 anchor = locate(corner);
    vec2 low = anchor.xy, high = anchor.xy;
    misfit = false;
    for (int i = 3; i > 0; i--) {
        vec3 other = locate(corner + side * vec2(i & 1, i >> 1));
        misfit = misfit || other.z != anchor.z;
        vec2 at = other.z == anchor.z ? approach(0.5 * (low + high), other.xy) : anchor.xy;
        low = min(low, at);
        high = max(high, at);
    }
    misfit = misfit || high.x - low.x > widest_box;
    vec2 centre = 0.5 * (low + high);
    vec2 size = clamp(high - low + widening, vec2(1.0 / 64.0), source.size);
    float to_pole = min(centre.y, source.size.y - centre.y);
    if (polar_variance > 0.0)
        centre.y += (sqrt(to_pole * to_pole + polar_variance) - to_pole) *
                    (centre.y > 0.5 * source.size.y ? -1.0 : 1.0);
    float cover = coverage(centre, false);
    return cover > 0.0 ? cover * box_mean(int(anchor.z), centre, size) : vec4(0.0);
}

void main() {
    float side = 1.0 / float(subdivisions);
    vec2 corner = tile_corner + floor(gl_FragCoord.xy) * side;
    bool misfit, part_misfit;
    colour = cell_mean(corner, side, misfit);
    bool is_bright = any(greaterThan(abs(colour.rgb), vec3(bright)));
    if (!misfit && !is_bright)
        return;

    float part = side / float(refinement), total = 0.0;
    vec4 sum = vec4(0.0);
    for (int i = 0; i < refinement * refinement; i++) {
        vec2 at = corner + part * vec2(i % refinement, i / refinement);
        float weight = solid_angle(tile_face, at + 0.5 * part);
        sum += weight * cell_mean(at, part, part_misfit);
        total += weight;
    }
    colour = sum / total;
}
