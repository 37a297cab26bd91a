// A row of spheres across the window, lit by the panorama. It follows quincunx_lighting.glsl.
#if MODE == MODE_SPHERES
uniform sampler2D baked;    // in the level panorama's axes
uniform float half_window;  // its width on the lens's plane, halved

const float SPHERES = 6.0;  // five of metal, from roughness 0 to 0.8, and a matte one
const float REFLECTANCE = 0.8;

// Each is seen from far away along the ray to its centre, so that it stays round in a wide view.
// Returns its light, and in alpha the share of the pixel that it covers.
vec4 sphere_light(vec2 point, mat3 to_world) {
    float index = clamp(floor(0.5 * SPHERES * (point.x / half_window + 1.0)), 0.0, SPHERES - 1.0);
    vec2 centre = vec2(half_window * ((2.0 * index + 1.0) / SPHERES - 1.0), 0.0);
    float radius = 0.9 * half_window / SPHERES, pixel = plane_step.x / radius;
    vec2 offset = (point - centre) / radius;
    float coverage = clamp(0.5 + (1.0 - length(offset)) / pixel, 0.0, 1.0);
    if (coverage == 0.0)
        return vec4(0.0);

    vec3 ray = normalize(lens_ray(centre));
    float facing = sqrt(max(1.0 - dot(offset, offset), pixel));
    vec3 normal = normalize(vec3(-ray.z * offset.x, offset.y, ray.x * offset.x) - facing * ray);
    // No lobe is narrower than what a pixel reflects, or the mirror would sparkle.
    float roughness = max(0.2 * index, 0.4 * sqrt(pixel / facing));
    vec4 light = index == SPHERES - 1.0
                     ? qx_sample_diffuse(baked, to_world * normal)
                     : qx_sample_rough(baked, to_world * reflect(ray, normal), roughness);
    return vec4(REFLECTANCE * light.rgb, coverage);
}
#endif
