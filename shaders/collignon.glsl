// Collignon's quincuncial map, the simpler equal-area square that the paper compares against. It
// has the same axes and edges as quincunx.glsl, which must come before it. These names are internal
// to the program and its benchmark.
#ifndef QX_IMPL_COLLIGNON_INCLUDED
#define QX_IMPL_COLLIGNON_INCLUDED

// Parallels are the lines p + q = sqrt(1 - sin lat), along which longitude runs evenly.
highp vec2 qx_collignon_dir_to_uv(highp vec3 dir) {
    highp vec3 folded = qx_impl_fold_dir(dir).xyz;
    highp float cosine = length(folded.xy);
    highp float radius = cosine * inversesqrt(1.0 + folded.z); // 1 - z would cancel at the pole

    // The tangent of half the longitude is below 0.415, where five terms give atan.
    highp float x = folded.y / max(folded.x + cosine, QX_IMPL_TINY);
    highp float x2 = x * x;
    highp float tail = -0.333327566 + x2 * (0.199718761 + x2 * (-0.138244213 + x2 * 0.0790249623));
    highp float q = radius * 1.27323954 * x * (1.0 + x2 * tail); // 4 / pi
    return qx_impl_unfold_uv(vec2(radius - q, q), dir);
}

highp vec3 qx_collignon_uv_to_dir(highp vec2 uv) {
    highp vec2 map = qx_impl_uv_to_map(uv);
    highp vec2 pq = qx_impl_fold_map(map);
    highp float radius = pq.x + pq.y;
    highp float drop = radius * radius;

    // Taylor's series for the cosine and sine of a longitude of at most pi / 4.
    highp float lon = 1.57079633 * pq.y / max(radius, QX_IMPL_TINY);
    highp float lon2 = lon * lon;
    highp vec2 series = 1.0 - lon2 / vec2(56.0, 72.0);
    series = 1.0 - series * lon2 / vec2(30.0, 42.0);
    series = 1.0 - series * lon2 / vec2(12.0, 20.0);
    series = 1.0 - series * lon2 / vec2(2.0, 6.0);
    highp vec2 level = vec2(series.x, series.y * lon) * radius * sqrt(2.0 - drop);
    return qx_impl_unfold_dir(vec3(level, 1.0 - drop), map);
}

#endif
