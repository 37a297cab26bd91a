// One cell of the area filter. src/resample/area.c has the method.
uniform float texel_width;
uniform float widening;
uniform float polar_variance;
uniform float widest_box;
uniform float wedge_box;
uniform float bright;
uniform int refinement, wedges; // uniforms, so that compilers leave their loops rolled

out vec4 colour;

// Beside an equirect's pole, a box or a turn of wedges can be thousands of pixels wide. Each is
// read in about this many steps at most, which keeps a fragment's work bounded.
const float MOST_STEPS = 64.0, MOST_STEPS_ROUND = 1024.0;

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

vec4 box_mean(int face, vec2 centre, vec2 size, float step_wanted) {
    float spread = 0.5 * (texel_width - 1.0);
    vec2 first = floor(centre - 0.5 * size - spread);
    vec2 start = (centre - first) - 0.5 * size + spread, end = start + size;
    float stride = 2.0 * floor(0.5 * min(step_wanted, size.x)) + 1.0; // odd, to meet both parities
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

float clear_of_poles(float y) {
    float to_pole = min(y, source.size.y - y);
    float shift = polar_variance > 0.0 ? sqrt(to_pole * to_pole + polar_variance) - to_pole : 0.0;
    return y > 0.5 * source.size.y ? y - shift : y + shift;
}

// `columns` gets the middle and the width of the cell's box.
vec4 cell_mean(vec2 corner, float side, out bool misfit, out vec2 columns) {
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
    centre.y = clear_of_poles(centre.y);
    columns = vec2(centre.x, size.x);
    float cover = coverage(centre, false);
    return cover > 0.0 ? cover * box_mean(int(anchor.z), centre, size, size.x / MOST_STEPS)
                       : vec4(0.0);
}

// A cell near an equirect's pole, as stretches of meridians.
vec4 wedge_mean(vec2 corner, float side, vec2 columns, vec4 otherwise) {
    vec2 a = locate(corner).xy, b = locate(corner + vec2(side, 0.0)).xy;
    vec2 c = locate(corner + side).xy, d = locate(corner + vec2(0.0, side)).xy;
    bool south = a.y > 0.5 * source.size.y;
    vec4 distances = south ? source.size.y - vec4(a.y, b.y, c.y, d.y) : vec4(a.y, b.y, c.y, d.y);
    float span = columns.y - widening > source.size.x / 3.0 ? source.size.x : columns.y - widening;
    vec4 sum = vec4(0.0);
    float total = 0.0;
    for (int i = 0; i < wedges; i++) {
        float x = columns.x + span * ((float(i) + 0.5) / float(wedges) - 0.5);
        vec4 angles = (vec4(a.x, b.x, c.x, d.x) - x) * (2.0 / source.size.x);
        mat2x4 turned = transpose(mat4x2(sincospi(angles.x), sincospi(angles.y),
                                         sincospi(angles.z), sincospi(angles.w)));
        vec4 across = distances * turned[0], along = distances * turned[1];
        vec4 share = abs(across) / max(abs(across - across.wxyz), 1e-30);
        vec4 at = max(mix(along, along.wxyz, share), 0.0);
        bvec4 crosses = notEqual(lessThan(across, vec4(0.0)), lessThan(across.wxyz, vec4(0.0)));
        vec4 ends = mix(vec4(0.0), at, crosses), starts = mix(source.size.yyyy, at, crosses);
        float far = max(max(ends.x, ends.y), max(ends.z, ends.w));
        float near = min(min(min(starts.x, starts.y), min(starts.z, starts.w)), far);
        float top = clear_of_poles(near), bottom = clear_of_poles(far), y = 0.5 * (top + bottom);
        vec2 size = vec2(span / float(wedges) + widening, length(vec2(bottom - top, widening)));
        float weight = (far - near) * (far + near);
        if (weight > 0.0)
            sum += weight * box_mean(0, vec2(x, south ? source.size.y - y : y),
                                     max(size, 1.0 / 64.0), source.size.x / MOST_STEPS_ROUND);
        total += weight;
    }
    return total > 0.0 ? sum / total : otherwise;
}

bool is_bright(vec4 mean) {
    return any(greaterThan(abs(mean.rgb), vec3(bright)));
}

void main() {
    float side = 1.0 / float(subdivisions);
    vec2 corner = tile_corner + floor(gl_FragCoord.xy) * side;
    bool misfit;
    vec2 columns;
    colour = cell_mean(corner, side, misfit, columns);
    if (!misfit && !is_bright(colour))
        return;

    float part = side / float(refinement), total = 0.0;
    vec4 sum = vec4(0.0);
    for (int i = 0; i < refinement * refinement; i++) {
        vec2 at = corner + part * vec2(i % refinement, i / refinement);
        float weight = solid_angle(tile_face, at + 0.5 * part);
        vec4 mean = cell_mean(at, part, misfit, columns);
        if (SOURCE == EQUIRECT && wedge_box > 0.0 &&
            (misfit || (is_bright(mean) && columns.y >= wedge_box)))
            mean = wedge_mean(at, part, columns, mean);
        sum += weight * mean;
        total += weight;
    }
    colour = sum / total;
}
