// Trigonometry for the converter, as in src/projection/trig.h.
const float PI = 3.14159265358979;

// The built-in sine and arctangent may be off by a good part of a pixel in a large picture. These
// take and give half turns.
vec2 sincospi(float x) {
    float reduced = x - 2.0 * floor(0.5 * x + 0.5);
    vec2 a = PI * vec2(min(abs(reduced), 1.0 - abs(reduced)), 0.5 - abs(reduced));
    vec2 a2 = a * a;
    vec2 tail = -0.000198408945 + a2 * (2.75266392e-06 - a2 * 2.39095963e-08);
    vec2 both = a * (1.0 + a2 * (-0.166666666 + a2 * (0.00833333133 + a2 * tail)));
    return vec2(reduced < 0.0 ? -both.x : both.x, both.y);
}

float atan2pi(float y, float x) {
    float r = min(abs(x), abs(y)) / max(max(abs(x), abs(y)), 1e-30);
    float r2 = r * r;
    float tail = -0.0758057546 + r2 * (0.0435535041 + r2 * (-0.0165811601 + r2 * 0.00297458389));
    tail = 0.199941372 + r2 * (-0.142142089 + r2 * (0.106789392 + r2 * tail));
    float angle = r / PI * (1.0 + r2 * (-0.33333167 + r2 * tail));
    angle = abs(y) > abs(x) ? 0.5 - angle : angle;
    angle = x < 0.0 ? 1.0 - angle : angle;
    return y < 0.0 ? -angle : angle;
}
