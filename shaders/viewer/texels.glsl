// Where the picture's texels are kept. Both stores have:
//   vec4 trilinear(vec3 dir, vec2 uv, float lod)
//   vec3 full_size_place(vec2 uv)   a position in the store, in texels, and a layer
//   vec4 texel(ivec3 place)         good within two texels of such a position
#if VIDEO

// A video frame is one ordinary texture, which repeats sideways if it is a whole equirect.
uniform sampler2D texels;

vec4 trilinear(vec3 dir, vec2 uv, float lod) {
#if SQUARE_SOURCE
    return qx_sample_lod(texels, dir, lod);
#else
    return textureLod(texels, uv, lod);
#endif
}

vec3 full_size_place(vec2 uv) {
    return vec3(uv * picture_size, 0.0);
}

vec4 texel(ivec3 place) {
    vec2 uv = (vec2(place.xy) + 0.5) / picture_size;
    return textureLod(texels, SQUARE_SOURCE == 1 ? qx_wrap_uv(uv) : uv, 0.0);
}

#else

// A still is cut into pages, level by level: see src/viewer/render/atlas.h. A page's apron holds what lies
// beyond it on the sphere, so no filter here need know of an edge.
uniform sampler2DArray texels;
uniform float page_side;
uniform float first_page[24];  // of each level
const float APRON = 2.0;

vec3 page_place(vec2 uv, vec2 size, float first) {
    float inner = page_side - 2.0 * APRON;
    vec2 position = uv * size;
    // The quarter texel keeps a level's far edge on its last page.
    vec2 page = trunc((position - 0.25) * (1.0 / inner));
    float columns = ceil((size.x - 0.5) * (1.0 / inner));
    return vec3(position - page * inner + APRON, first + page.y * columns + page.x);
}

vec4 bilinear(vec2 uv, vec2 size, int level) {
    vec3 place = page_place(uv, size, first_page[level]);
    return texture(texels, vec3(place.xy * (1.0 / page_side), place.z));
}

vec4 trilinear(vec3 dir, vec2 uv, float lod) {
    int level = int(lod);
    float halved = intBitsToFloat((127 - level) << 23);  // exp2 need not be exact; this is
    vec2 size = ceil(picture_size * halved);
    return mix(bilinear(uv, size, level), bilinear(uv, ceil(0.5 * size), level + 1), fract(lod));
}

vec3 full_size_place(vec2 uv) {
    return page_place(uv, picture_size, 0.0);
}

vec4 texel(ivec3 place) {
    return texelFetch(texels, place, 0);
}

#endif
