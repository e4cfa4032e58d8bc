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

/* Add 64 signed bytes, from byte `offset` of each row, to the totals. Their sums must fit in 16 bits. */
SRPARSE_DISPATCHED(srparse_add_rows, (const uint8_t **rows, int n_rows, size_t offset, int32_t *totals),
                   (rows, n_rows, offset, totals)) {
#if (defined(__GNUC__) || defined(__clang__)) && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
    /* Shifts take each pair of bytes apart. */
    typedef int16_t Pairs __attribute__((vector_size(32), may_alias));
    typedef uint16_t Bits __attribute__((vector_size(32)));
    Pairs even[2] = {}, odd[2] = {};
    for (int i = 0; i < n_rows; i++)
        for (int half = 0; half < 2; half++) {
            Pairs pairs = ((const Pairs *)(rows[i] + offset))[half];
            even[half] += (Pairs)((Bits)pairs << 8) >> 8, odd[half] += pairs >> 8;
        }
    int16_t evens[32], odds[32];
    memcpy(evens, even, sizeof even), memcpy(odds, odd, sizeof odd);
    for (int pair = 0; pair < 32; pair++) totals[2 * pair] += evens[pair], totals[2 * pair + 1] += odds[pair];
#else
    for (int i = 0; i < n_rows; i++)
        for (int column = 0; column < 64; column++) totals[column] += (int8_t)rows[i][offset + column];
#endif
}
