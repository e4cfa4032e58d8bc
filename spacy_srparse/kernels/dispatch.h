/* One loop, compiled twice: for every processor, and for those with AVX2. Both do the same arithmetic in
   the same order, so they give the same bits. SRPARSE_SIMD=0 in the environment chooses the first. */
#pragma once
#include <stdlib.h>

#if defined(__GNUC__) || defined(__clang__)
#define SRPARSE_INLINE static inline __attribute__((always_inline))
#else
#define SRPARSE_INLINE static __forceinline
#endif

#if defined(__x86_64__) && (defined(__GNUC__) || defined(__clang__)) && !defined(_MSC_VER)
static inline bool srparse_detect_avx2() {
    const char *setting = getenv("SRPARSE_SIMD");
    __builtin_cpu_init();
    return __builtin_cpu_supports("avx2") && !(setting && setting[0] == '0');
}
static const bool srparse_has_avx2 = srparse_detect_avx2();
static const bool srparse_has_avx512 = srparse_has_avx2 && __builtin_cpu_supports("avx512f");
#define SRPARSE_AVX512 __attribute__((target("avx512f")))

#define SRPARSE_DISPATCHED(name, parameters, arguments)                                          \
    SRPARSE_INLINE void name##_body parameters;                                                  \
    __attribute__((target("avx2"))) static inline void name##_avx2 parameters {                  \
        name##_body arguments;                                                                   \
    }                                                                                            \
    static inline void name parameters {                                                         \
        if (srparse_has_avx2) name##_avx2 arguments;                                             \
        else name##_body arguments;                                                              \
    }                                                                                            \
    SRPARSE_INLINE void name##_body parameters
#else
static const bool srparse_has_avx2 = false;
#define SRPARSE_DISPATCHED(name, parameters, arguments) static inline void name parameters
#endif
