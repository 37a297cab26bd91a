// The sky, and a metal ball in front of the camera that grows rougher from left to right.
uniform sampler2D sky;
uniform float yaw;
in vec2 screen;
out vec4 colour;

// The mean of the sky over a cone of `steradians` about `axis`. All texels have the same solid
// angle, so one level suits every direction.
vec3 cone_mean(vec3 axis, float steradians) {
    const int taps = 24;
    float texel = qx_texel_solid_angle(float(textureSize(sky, 0).x));
    float lod = 0.5 * log2(max(4.0 * steradians / (float(taps) * texel), 1.0));
    vec3 side = normalize(cross(axis, abs(axis.y) < 0.999 ? vec3(0, 1, 0) : vec3(1, 0, 0)));
    vec3 sum = vec3(0.0);
    for (int i = 0; i < taps; i++) {
        float drop = steradians / 6.2831853 * (float(i) + 0.5) / float(taps);
        float turn = 2.3999632 * float(i); // the golden angle
        vec3 outward = cos(turn) * side + sin(turn) * cross(axis, side);
        vec3 dir = (1.0 - drop) * axis + sqrt(drop * (2.0 - drop)) * outward;
        sum += qx_sample_lod(sky, dir, lod).rgb;
    }
    return sum / float(taps);
}

void main() {
    mat3 camera = mat3(cos(yaw), 0, sin(yaw), 0, 1, 0, -sin(yaw), 0, cos(yaw));
    vec3 ray = normalize(vec3(screen, -1.0));
    colour = qx_sample(sky, camera * ray);

    // The ball has radius 1, and its centre is 2.5 ahead.
    float along = -2.5 * ray.z, inside = along * along - 5.25;
    if (inside > 0.0) {
        vec3 normal = ray * (along - sqrt(inside)) + vec3(0.0, 0.0, 2.5);
        float roughness = 0.45 + 0.35 * normal.x;
        colour.rgb = cone_mean(camera * reflect(ray, normal), 3.1415927 * pow(roughness, 4.0));
    }
    colour.rgb = mix(12.92 * colour.rgb, 1.055 * pow(colour.rgb, vec3(1.0 / 2.4)) - 0.055,
                     step(0.0031308, colour.rgb));
}
