/* What Cython has no words for: two single instructions, and one vector loop. */
#pragma once
#include <stdint.h>
#include <string.h>

#include "dispatch.h"

#if defined(__GNUC__) || defined(__clang__)
#define srparse_prefetch(address) __builtin_prefetch(address)
#define srparse_lowest_bit(bits) __builtin_ctzll(bits)
#else
#include <intrin.h>
#if defined(_M_X64)
#define srparse_prefetch(address) _mm_prefetch((const char *)(address), _MM_HINT_T0)
#else
#define srparse_prefetch(address) ((void)0)
#endif
static inline int srparse_lowest_bit(uint64_t bits) {
    unsigned long index;
    _BitScanForward64(&index, bits);
    return (int)index;
}
#endif

/* Add 32 16-bit columns, from byte `offset` of each row, to the totals. Their sums must fit in 16 bits. */
SRPARSE_DISPATCHED(srparse_add_rows, (const uint8_t **rows, int n_rows, size_t offset, int32_t *totals),
                   (rows, n_rows, offset, totals)) {
    uint16_t sums[32] = {0};
#if defined(__GNUC__) || defined(__clang__)
    typedef uint16_t Vector __attribute__((vector_size(32)));
    Vector low = {0}, high = {0};
    for (int i = 0; i < n_rows; i++)
        low += ((const Vector *)(rows[i] + offset))[0], high += ((const Vector *)(rows[i] + offset))[1];
    memcpy(sums, &low, sizeof low), memcpy(sums + 16, &high, sizeof high);
#else
    for (int i = 0; i < n_rows; i++)
        for (int column = 0; column < 32; column++)
            sums[column] += ((const uint16_t *)(rows[i] + offset))[column];
#endif
    for (int column = 0; column < 32; column++) totals[column] += (int16_t)sums[column];
}
