/* What AVX2 and AVX-512 spell alike. X86(name) is the intrinsic of the vector's width. */
#pragma once

#define X86_REALS(name) BY_PRECISION(X86(name##_ps), X86(name##_pd))

QX_INLINE reals v_min(reals a, reals b) {
    return X86_REALS(min)(a, b);
}

QX_INLINE reals v_max(reals a, reals b) {
    return X86_REALS(max)(a, b);
}

QX_INLINE reals v_sqrt(reals value) {
    return X86_REALS(sqrt)(value);
}

QX_INLINE reals v_floor(reals value) {
    return X86_REALS(floor)(value);
}

QX_INLINE reals v_fma(reals a, reals b, reals c) {
    return X86_REALS(fmadd)(a, b, c);
}

/* Plain loads and a 4 x 4 transpose in each 16-byte block: several times faster than gathers. */
QX_INLINE void v_load_words(lane_address from[], ptrdiff_t offset, words out[4]) {
    const x86_integers a = load_blocks(from + 0, offset), b = load_blocks(from + 1, offset);
    const x86_integers c = load_blocks(from + 2, offset), d = load_blocks(from + 3, offset);
    const x86_integers ab_low = X86(unpacklo_epi32)(a, b), ab_high = X86(unpackhi_epi32)(a, b);
    const x86_integers cd_low = X86(unpacklo_epi32)(c, d), cd_high = X86(unpackhi_epi32)(c, d);
    out[0] = (words)X86(unpacklo_epi64)(ab_low, cd_low);
    out[1] = (words)X86(unpackhi_epi64)(ab_low, cd_low);
    out[2] = (words)X86(unpacklo_epi64)(ab_high, cd_high);
    out[3] = (words)X86(unpackhi_epi64)(ab_high, cd_high);
}
