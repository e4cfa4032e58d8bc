/* Matrix products in 16-bit integers, which a processor multiplies twice as fast as floats.

   Each vector is scaled by its Euclidean length, so by the Cauchy-Schwarz inequality no sum overflows 32 bits,
   and a number keeps about 11 bits. Sums are exact: every processor and every batch gives the same result.

   A matrix lies in panels of 16 columns, two rows at a time: [width / 16, depth / 2, 16, 2]. */
#pragma once
#include <math.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include "dispatch.h"
#ifdef SRPARSE_AVX512
#include <immintrin.h>
#endif

/* Writes `values` as integers of the given Euclidean length, or less if one would not fit, and their unit. */
SRPARSE_DISPATCHED(srparse_round,
                   (const float *__restrict values, int size, float length, int16_t *__restrict rounded, float *unit),
                   (values, size, length, rounded, unit)) {
    float squares[16] = {}, total = 0, largest = 0;
    int i = 0;
    for (; i + 16 <= size; i += 16)
        for (int lane = 0; lane < 16; lane++) squares[lane] += values[i + lane] * values[i + lane];
    for (; i < size; i++) total += values[i] * values[i];
    for (int lane = 0; lane < 8; lane++) squares[lane] += squares[lane + 8];
    for (int lane = 0; lane < 4; lane++) squares[lane] += squares[lane + 4];
    total += (squares[0] + squares[2]) + (squares[1] + squares[3]);
    if (!(total > 1e-30f && total < 1e30f)) {
        memset(rounded, 0, size * sizeof(int16_t));
        *unit = 0;
        return;
    }
    float scale = length / sqrtf(total);
    if (length > 32000) {
        int32_t bits, most = 0; /* Without their signs, floats are ordered as their bits are. */
        for (i = 0; i < size; i++) {
            memcpy(&bits, values + i, 4);
            most = (bits & 0x7fffffff) > most ? bits & 0x7fffffff : most;
        }
        memcpy(&largest, &most, 4);
        scale = scale * largest > 32000 ? 32000 / largest : scale;
    }
    for (i = 0; i < size; i++) {
        float shifted = values[i] * scale + 12582912.f; /* 1.5 * 2^23 leaves the nearest integer in the low bits. */
        uint32_t bits;
        memcpy(&bits, &shifted, 4);
        rounded[i] = (int16_t)bits;
    }
    *unit = 1 / scale;
}

struct SrparseProduct {
    const int16_t *rows; /* [n_rows, depth] */
    const float *row_units;
    const int16_t *panels;
    const float *column_units;
    const float **bases; /* For each row, what the product is added to. It may be the row's own output. */
    float **outputs;
    int n_rows, depth, width;
};

static inline void srparse_product_portable(const SrparseProduct &p) {
    for (int column = 0; column < p.width; column += 16)
        for (int row = 0; row < p.n_rows; row++) {
            const int16_t *panel = p.panels + (size_t)column * p.depth, *in = p.rows + (size_t)row * p.depth;
            int32_t sums[32] = {};
            for (int k = 0; k < p.depth; k += 2, panel += 32)
                for (int i = 0; i < 32; i += 2) sums[i] += panel[i] * in[k], sums[i + 1] += panel[i + 1] * in[k + 1];
            for (int i = 0; i < 16; i++)
                p.outputs[row][column + i] =
                    p.bases[row][column + i] +
                    (float)(sums[2 * i] + sums[2 * i + 1]) * (p.column_units[column + i] * p.row_units[row]);
        }
}

#ifdef SRPARSE_AVX512
#define SRPARSE_AVX2_INLINE __attribute__((target("avx2"), always_inline)) static inline

SRPARSE_AVX2_INLINE void srparse_store_sums(const SrparseProduct &p, int row, int column, __m256i sums) {
    __m256 units = _mm256_mul_ps(_mm256_loadu_ps(p.column_units + column), _mm256_set1_ps(p.row_units[row]));
    __m256 product = _mm256_mul_ps(_mm256_cvtepi32_ps(sums), units);
    _mm256_storeu_ps(p.outputs[row] + column, _mm256_add_ps(_mm256_loadu_ps(p.bases[row] + column), product));
}

template <int ROWS>
SRPARSE_AVX2_INLINE void srparse_integer_tile(const SrparseProduct &p, int first, int column) {
    const size_t depth = p.depth;
    const int16_t *in = p.rows + first * depth, *end = in + depth;
    const __m256i *panel = (const __m256i *)(p.panels + column * depth);
    __m256i low[ROWS], high[ROWS];
    for (int row = 0; row < ROWS; row++) low[row] = high[row] = _mm256_setzero_si256();
    for (; in < end; in += 2, panel += 2) {
        __m256i left = _mm256_loadu_si256(panel), right = _mm256_loadu_si256(panel + 1);
        for (int row = 0; row < ROWS; row++) {
            int32_t both;
            memcpy(&both, in + row * depth, 4);
            __m256i pair = _mm256_set1_epi32(both);
            low[row] = _mm256_add_epi32(low[row], _mm256_madd_epi16(left, pair));
            high[row] = _mm256_add_epi32(high[row], _mm256_madd_epi16(right, pair));
            __asm__("" : "+x"(low[row]), "+x"(high[row])); /* Or GCC multiplies first and runs out of registers. */
        }
    }
    for (int row = 0; row < ROWS; row++)
        srparse_store_sums(p, first + row, column, low[row]), srparse_store_sums(p, first + row, column + 8, high[row]);
}

__attribute__((target("avx2"))) static inline void srparse_product_avx2(const SrparseProduct &p) {
    for (int column = 0; column < p.width; column += 16) {
        int row = 0;
        for (; row + 6 <= p.n_rows; row += 6) srparse_integer_tile<6>(p, row, column);
        switch (p.n_rows - row) {
            case 5: srparse_integer_tile<5>(p, row, column); break;
            case 4: srparse_integer_tile<4>(p, row, column); break;
            case 3: srparse_integer_tile<3>(p, row, column); break;
            case 2: srparse_integer_tile<2>(p, row, column); break;
            case 1: srparse_integer_tile<1>(p, row, column); break;
        }
    }
}
#endif

static inline void srparse_product(const SrparseProduct &p) {
#ifdef SRPARSE_AVX512
    if (srparse_has_avx2) return srparse_product_avx2(p);
#endif
    srparse_product_portable(p);
}
