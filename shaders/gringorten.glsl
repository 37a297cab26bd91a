// Gringorten's equal-area square, for the converter. src/projection/rivals.h has the derivation.
// quincunx.glsl and convert_trig.glsl must come before it.
struct Parallel {
    float r, g, g_per_root, g2_slope;
    vec3 terms; // the swept area's factors on u, on u w and on atan2(u, w)
};

Parallel parallel_at(float drop) {
    float z = 1.0 - drop, r = z * z, r2 = r * r;
    float arc = PI * atan2pi(1.0, r);
    float per_drop = 1.0 / (1.0 - r2 + r * (1.0 + r2) * arc), g2 = drop * per_drop;
    float slope = -per_drop * (1.0 + g2 * 2.0 * z * ((1.0 + 3.0 * r2) * arc - 3.0 * r));
    return Parallel(r, sqrt(g2), sqrt(per_drop), slope,
                    vec3(4.0 * r * z * g2 - 0.5 * slope * (1.0 - r2), -z * g2,
                         -z * g2 * (1.0 + 3.0 * r2) - 0.5 * r * slope * (1.0 + r2)));
}

// At u along a parallel: V, the swept area, and that area's derivative.
vec3 along_parallel(Parallel at, float u) {
    float r2 = at.r * at.r, w = sqrt(r2 + (1.0 - u) * (1.0 + u));
    float over_w = at.terms.z - at.terms.y * (1.0 + r2);
    return vec3(at.g * (1.0 - r2 + at.r * w), dot(at.terms, vec3(u, u * w, PI * atan2pi(u, w))),
                at.terms.x + 2.0 * at.terms.y * w + over_w / max(w, 1.2e-7));
}

vec2 qx_gringorten_dir_to_uv(vec3 dir) {
    vec3 folded = qx_impl_fold_dir(dir).xyz;
    Parallel at = parallel_at(dot(folded.xy, folded.xy) / (1.0 + folded.z));
    float area = 0.5 - 2.0 * atan2pi(folded.y, folded.x), u = 2.0 * area;
    for (int i = 0; i < 4; i++) {
        vec3 here = along_parallel(at, u);
        u = clamp(u - (here.y - area) / here.z, 0.0, 1.0);
    }
    return qx_impl_unfold_uv(0.5 * (along_parallel(at, u).x + at.g * vec2(u, -u)), dir);
}

vec3 qx_gringorten_uv_to_dir(vec2 uv) {
    vec2 map = qx_impl_uv_to_map(uv), pq = qx_impl_fold_map(map);
    float root = pq.x + pq.y, drop = 0.0, area = 0.0;
    for (int i = 0; i < 5; i++) {
        drop = root * root;
        Parallel at = parallel_at(drop);
        vec3 here = along_parallel(at, min((pq.x - pq.y) / max(at.g, 1e-30), 1.0));
        area = here.y;
        float short_by = max(pq.x - pq.y - at.g, 0.0);
        float miss = (here.x + short_by - pq.x - pq.y) / (2.0 * here.z);
        root = clamp(root - at.g_per_root * (short_by / at.g2_slope + miss), 0.0, 1.0);
    }
    vec2 level = sincospi(0.25 - 0.5 * area).yx * sqrt(drop * (2.0 - drop));
    return qx_impl_unfold_dir(vec3(level, 1.0 - drop), map);
}
