/* The layer's types as the vectors of GCC and Clang, and what needs their syntax. See simd.h. */
#pragma once

#define QX_INLINE static inline __attribute__((always_inline))
#define QX_OUT_OF_LINE static __attribute__((noinline))

#if defined(QX_ISA_IS_avx512)
#define VECTOR_BYTES 64
#elif defined(QX_ISA_IS_avx2)
#define VECTOR_BYTES 32
#else
#define VECTOR_BYTES 16
#endif

typedef real reals __attribute__((vector_size(VECTOR_BYTES)));
typedef real_bits masks __attribute__((vector_size(VECTOR_BYTES)));
typedef int32_t ints __attribute__((vector_size(VECTOR_BYTES)));
typedef uint32_t words __attribute__((vector_size(VECTOR_BYTES)));
enum {
    LANES = VECTOR_BYTES / sizeof(real)
};

#define V_LANE(vector, lane) (vector)[lane]
#define V_IS_TRUE(mask, lane) (mask)[lane]
#define V_PREFETCH(address) __builtin_prefetch(address, 0, 2)
#define V_CONVERT(vector, type) __builtin_convertvector(vector, type)

QX_INLINE reals v_splat(real value) {
    return value - (reals){0}; /* unlike adding zero, this folds away */
}

QX_INLINE masks v_bits(reals value) {
    return (masks)value;
}

QX_INLINE reals v_from_bits(masks bits) {
    return (reals)bits;
}

/* A comparison sets every bit of a true lane. */
QX_INLINE reals v_select(masks when, reals yes, reals no) {
    return (reals)((when & (masks)yes) | (~when & (masks)no));
}

QX_INLINE reals v_negate_if(masks when, reals value) {
    return (reals)((masks)value ^ (when & (masks)v_splat((real)-0.0)));
}
