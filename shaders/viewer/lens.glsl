// From a pixel of the window to a direction. src/viewer/render/camera.c has the same lenses, and
// src/viewer/render/renderer.c defines MODE and the other switches of the view shaders.
#define MODE_RECTILINEAR 0
#define MODE_PLANET 1
#define MODE_SQUARE 2
#define MODE_TILED 3
#define MODE_EQUIRECT 4
#define MODE_GLOBE 5
#define MODE_SPHERES 6
#define MODE_PHOTO 7  // a picture with no place on the sphere
#define MODE_LIGHT 8  // the square with no tone curve, from which the spheres' light is baked

const float PI = 3.14159265;

uniform vec2 plane_origin;  // where the view's first corner lies on the lens's plane
uniform vec2 tile_corner;   // whole pixels from there, so that every tiling gives the same bits
uniform vec2 plane_step;    // the size of a pixel there

vec2 plane_point(vec2 pixel) {
    return plane_origin + (pixel + tile_corner) * plane_step;
}

// A direction in the camera, of any length.
vec3 lens_ray(vec2 point) {
#if MODE == MODE_RECTILINEAR || MODE == MODE_SPHERES
    return vec3(point, -1.0);
#elif MODE == MODE_PLANET
    return vec3(point, 0.25 * dot(point, point) - 1.0);
#elif MODE == MODE_PHOTO
    return vec3(point, 0.0);
#elif MODE == MODE_GLOBE
    return vec3(point, -sqrt(max(1.0 - dot(point, point), 0.0)));
#elif MODE == MODE_EQUIRECT
    vec2 angles = 0.5 * PI * point;
    return vec3(sin(angles.x), 0.0, -cos(angles.x)) * cos(angles.y) + vec3(0.0, sin(angles.y), 0.0);
#else
    return qx_uv_to_dir(0.5 + vec2(0.5, -0.5) * point);
#endif
}

// The share of the pixel that lies within the outline of the map or the globe.
float lens_coverage(vec2 point) {
#if MODE == MODE_GLOBE
    float inside = 1.0 - length(point);
#elif MODE == MODE_EQUIRECT
    float inside = 1.0 - abs(point.y);
#elif MODE == MODE_SQUARE
    float inside = 1.0 - max(abs(point.x), abs(point.y));
#else
    float inside = 1e6;
#endif
    return clamp(0.5 + inside / plane_step.x, 0.0, 1.0);
}

// Longitude and latitude, in turns.
vec2 turns_of(vec3 dir) {
    // atan(0, 0) is undefined, and a pole may fall exactly on a pixel.
    float forward = dir.z == 0.0 ? 1e-20 : -dir.z;
    return vec2(atan(dir.x, forward), atan(dir.y, length(dir.xz))) * (0.5 / PI);
}

// A change of longitude and latitude, with the jump at the 180 degree meridian taken out.
vec2 shortest_turn(vec2 change) {
    return vec2(change.x - round(change.x), change.y);
}
