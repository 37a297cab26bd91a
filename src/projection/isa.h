/* Choosing an instruction set at run time, and naming the symbols that exist once for each. */
#pragma once

/* Any compiler but GCC and Clang gets plain C11, with no extensions. Defining QX_PLAIN asks for it.
 */
#if !defined(QX_PLAIN) && !defined(__GNUC__)
#define QX_PLAIN
#endif
#if defined(__x86_64__) && !defined(QX_PLAIN)
#define QX_HAS_AVX
#endif

typedef enum qx_isa {
    QX_ISA_PORTABLE,
    QX_ISA_AVX2,
    QX_ISA_AVX512,
    QX_ISA_COUNT
} qx_isa;

/* The widest set that this CPU has, capped by the QUINCUNX_ISA environment variable. */
qx_isa qx_best_isa(void);
const char *qx_isa_name(qx_isa isa);

/* In a file that is compiled once for each set, QX_PER_ISA(qx_name) is qx_name_avx2, say. */
#define QX_JOIN_TOKENS(a, b) a##_##b
#define QX_JOIN(a, b) QX_JOIN_TOKENS(a, b)
#define QX_PER_ISA(name) QX_JOIN(name, QX_ISA)

#define QX_DECLARE_PER_ISA(type, name) extern type name##_portable, name##_avx2, name##_avx512

/* The address of the object `name` that was compiled for `isa`. */
#ifdef QX_HAS_AVX
#define QX_FOR_ISA(name, isa)                                                                      \
    ((isa) == QX_ISA_AVX512 ? &name##_avx512                                                       \
     : (isa) == QX_ISA_AVX2 ? &name##_avx2                                                         \
                            : &name##_portable)
#else
#define QX_FOR_ISA(name, isa) ((void)(isa), &name##_portable)
#endif
