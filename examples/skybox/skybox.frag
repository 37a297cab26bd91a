// The sky, and a metal ball in front of the camera that grows rougher from left to right.
uniform sampler2D sky;
uniform float scale;
uniform float yaw;
in vec2 screen;
out vec4 colour;

void main() {
    mat3 camera = mat3(cos(yaw), 0, sin(yaw), 0, 1, 0, -sin(yaw), 0, cos(yaw));
    vec3 ray = normalize(vec3(screen, -1.0));
    colour = qx_sample_rough(sky, camera * ray, 0.0);

    // The ball has radius 1, and its centre is 2.5 ahead.
    float along = -2.5 * ray.z, inside = along * along - 5.25;
    if (inside > 0.0) {
        vec3 normal = ray * (along - sqrt(inside)) + vec3(0.0, 0.0, 2.5);
        colour = qx_sample_rough(sky, camera * reflect(ray, normal), 0.35 + 0.6 * normal.x);
    }
    colour.rgb *= scale;
    colour.rgb = mix(12.92 * colour.rgb, 1.055 * pow(colour.rgb, vec3(1.0 / 2.4)) - 0.055,
                     step(0.0031308, colour.rgb));
}
