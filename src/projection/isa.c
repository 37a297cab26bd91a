#include "projection/isa.h"

#include <stdlib.h>
#include <string.h>

static qx_isa widest_supported(void) {
#ifdef QX_HAS_AVX
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma"))
        return QX_ISA_PORTABLE;
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
        __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl"))
        return QX_ISA_AVX512;
    return QX_ISA_AVX2;
#else
    return QX_ISA_PORTABLE;
#endif
}

const char *qx_isa_name(qx_isa isa) {
    static const char *const names[QX_ISA_COUNT] = {"portable", "avx2", "avx512"};
    return names[isa];
}

qx_isa qx_best_isa(void) {
    const qx_isa widest = widest_supported();
    const char *cap = widest > QX_ISA_PORTABLE ? getenv("QUINCUNX_ISA") : NULL;
    for (qx_isa isa = QX_ISA_PORTABLE; cap && isa < widest; isa++)
        if (strcmp(cap, qx_isa_name(isa)) == 0)
            return isa;
    return widest;
}
