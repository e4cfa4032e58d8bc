/* The neural scorer's vector loops. Every width is a multiple of 16.

   Each result is summed in one fixed order. BLAS chooses its order by the size of the batch, and a
   sentence's tree would then depend on its neighbours. */
#pragma once
#include <stddef.h>

#include "dispatch.h"

#if defined(__GNUC__) || defined(__clang__)
typedef float Floats __attribute__((vector_size(32), aligned(4), may_alias));
#else
struct Floats {
    float lanes[8];
    float operator[](int i) const { return lanes[i]; }
    void operator+=(const Floats &other) {
        for (int i = 0; i < 8; i++) lanes[i] += other[i];
    }
    Floats operator*(const Floats &other) const {
        Floats product;
        for (int i = 0; i < 8; i++) product.lanes[i] = lanes[i] * other[i];
        return product;
    }
    Floats operator*(float x) const { return *this * Floats{{x, x, x, x, x, x, x, x}}; }
};
#endif

template <int ROWS>
SRPARSE_INLINE void srparse_tile(const float **in, float **out, const Floats *panel, int depth, int column) {
    Floats low[ROWS], high[ROWS];
    for (int row = 0; row < ROWS; row++)
        low[row] = *(Floats *)(out[row] + column), high[row] = *(Floats *)(out[row] + column + 8);
    for (int k = 0; k < depth; k++)
        for (int row = 0; row < ROWS; row++)
            low[row] += panel[2 * k] * in[row][k], high[row] += panel[2 * k + 1] * in[row][k];
    for (int row = 0; row < ROWS; row++)
        *(Floats *)(out[row] + column) = low[row], *(Floats *)(out[row] + column + 8) = high[row];
}

SRPARSE_DISPATCHED(srparse_multiply_narrow,
                   (const float **in, float **out, int n_rows, const float *panels, int depth, int start, int width),
                   (in, out, n_rows, panels, depth, start, width)) {
    for (int column = start; column < width; column += 16) {
        const Floats *panel = (const Floats *)(panels + (size_t)column * depth);
        int row = 0;
        for (; row + 5 <= n_rows; row += 5) srparse_tile<5>(in + row, out + row, panel, depth, column);
        switch (n_rows - row) {
            case 4: srparse_tile<4>(in + row, out + row, panel, depth, column); break;
            case 3: srparse_tile<3>(in + row, out + row, panel, depth, column); break;
            case 2: srparse_tile<2>(in + row, out + row, panel, depth, column); break;
            case 1: srparse_tile<1>(in + row, out + row, panel, depth, column); break;
        }
    }
}

#ifdef SRPARSE_AVX512
typedef float WideFloats __attribute__((vector_size(64), aligned(4), may_alias));

/* Two panels at once. */
template <int ROWS>
SRPARSE_INLINE void srparse_wide_tile(const float **in, float **out, const WideFloats *panel, int depth, int column) {
    WideFloats low[ROWS], high[ROWS];
    for (int row = 0; row < ROWS; row++)
        low[row] = *(WideFloats *)(out[row] + column), high[row] = *(WideFloats *)(out[row] + column + 16);
    for (int k = 0; k < depth; k++)
        for (int row = 0; row < ROWS; row++)
            low[row] += panel[k] * in[row][k], high[row] += panel[depth + k] * in[row][k];
    for (int row = 0; row < ROWS; row++)
        *(WideFloats *)(out[row] + column) = low[row], *(WideFloats *)(out[row] + column + 16) = high[row];
}

/* Takes as many columns as there are in pairs of panels, and returns their number. */
SRPARSE_AVX512 static inline int srparse_multiply_wide(const float **in, float **out, int n_rows, const float *panels,
                                                       int depth, int width) {
    int column = 0;
    for (; column + 32 <= width; column += 32) {
        const WideFloats *panel = (const WideFloats *)(panels + (size_t)column * depth);
        int row = 0;
        for (; row + 8 <= n_rows; row += 8) srparse_wide_tile<8>(in + row, out + row, panel, depth, column);
        if (n_rows & 4) srparse_wide_tile<4>(in + row, out + row, panel, depth, column), row += 4;
        if (n_rows & 2) srparse_wide_tile<2>(in + row, out + row, panel, depth, column), row += 2;
        if (n_rows & 1) srparse_wide_tile<1>(in + row, out + row, panel, depth, column);
    }
    return column;
}
#endif

/* out[i] += in[i] times a matrix, which lies in panels of 16 columns: [width / 16, depth, 16]. */
static inline void srparse_multiply(const float **in, float **out, int n_rows, const float *panels, int depth,
                                    int width) {
    int done = 0;
#ifdef SRPARSE_AVX512
    if (srparse_has_avx512) done = srparse_multiply_wide(in, out, n_rows, panels, depth, width);
#endif
    srparse_multiply_narrow(in, out, n_rows, panels, depth, done, width);
}

/* Lambert's continued fraction, cut where its error is under 1e-4. */
SRPARSE_INLINE float srparse_tanh(float x) {
    x = x > 4.97f ? 4.97f : x;
    x = x < -4.97f ? -4.97f : x;
    float s = x * x;
    return x * (135135 + s * (17325 + s * (378 + s))) / (135135 + s * (62370 + s * (3150 + s * 28)));
}

/* An LSTM cell whose forget gate is one less its input gate. `gates` holds the input gate, the output gate
   and the candidate, which are activated in place. */
SRPARSE_DISPATCHED(srparse_cell,
                   (float *__restrict gates, const float *__restrict before, float *__restrict cell,
                    float *__restrict output, int width),
                   (gates, before, cell, output, width)) {
    for (int i = 0; i < 2 * width; i++) gates[i] = 0.5f + 0.5f * srparse_tanh(0.5f * gates[i]);
    for (int i = 2 * width; i < 3 * width; i++) gates[i] = srparse_tanh(gates[i]);
    for (int i = 0; i < width; i++) {
        cell[i] = before[i] + gates[i] * (gates[2 * width + i] - before[i]);
        output[i] = gates[width + i] * srparse_tanh(cell[i]);
    }
}

/* Turn the gates into their gradients, and the cell's gradient into that of the cell before. */
SRPARSE_DISPATCHED(srparse_backprop_cell,
                   (float *__restrict input, float *__restrict output, float *__restrict candidate,
                    const float *__restrict before, const float *__restrict cell,
                    const float *__restrict d_output, float *__restrict d_cell, int width),
                   (input, output, candidate, before, cell, d_output, d_cell, width)) {
    for (int i = 0; i < width; i++) {
        float squashed = srparse_tanh(cell[i]), in = input[i], out = output[i], value = candidate[i];
        float d = d_cell[i] + d_output[i] * out * (1 - squashed * squashed);
        input[i] = d * (value - before[i]) * in * (1 - in);
        output[i] = d_output[i] * squashed * out * (1 - out);
        candidate[i] = d * in * (1 - value * value);
        d_cell[i] = d * (1 - in);
    }
}

/* hidden = max(0, the sum of the rows) * mask */
SRPARSE_DISPATCHED(srparse_activate,
                   (const float **rows, int n_rows, const float *__restrict mask, float *__restrict hidden,
                    int width),
                   (rows, n_rows, mask, hidden, width)) {
    int done = 0;
    for (; done + 64 <= width; done += 64) { /* Eight sums at once hide an addition's latency. */
        Floats sums[8] = {};
        for (int row = 0; row < n_rows; row++)
            for (int i = 0; i < 8; i++) sums[i] += *(const Floats *)(rows[row] + done + 8 * i);
        for (int i = 0; i < 8; i++) *(Floats *)(hidden + done + 8 * i) = sums[i];
    }
    for (; done < width; done += 16) {
        Floats low = {}, high = {};
        for (int row = 0; row < n_rows; row++)
            low += *(const Floats *)(rows[row] + done), high += *(const Floats *)(rows[row] + done + 8);
        *(Floats *)(hidden + done) = low, *(Floats *)(hidden + done + 8) = high;
    }
    for (int i = 0; i < width; i++) hidden[i] = (hidden[i] > 0 ? hidden[i] : 0) * mask[i];
}

/* results[i] = hidden . matrix[rows[i]] + biases[rows[i]] */
SRPARSE_DISPATCHED(srparse_dots,
                   (const float *hidden, const float *matrix, const float *biases, const int *rows, int n_rows,
                    int width, float *__restrict results),
                   (hidden, matrix, biases, rows, n_rows, width, results)) {
    for (int row = 0; row < n_rows; row++) {
        const float *weights = matrix + (size_t)rows[row] * width;
        Floats sums = {}, others = {};
        for (int i = 0; i < width; i += 16) {
            sums += *(const Floats *)(hidden + i) * *(const Floats *)(weights + i);
            others += *(const Floats *)(hidden + i + 8) * *(const Floats *)(weights + i + 8);
        }
        sums += others;
        float halves[4];
        for (int i = 0; i < 4; i++) halves[i] = sums[i] + sums[i + 4];
        results[row] = ((halves[0] + halves[1]) + (halves[2] + halves[3])) + biases[rows[row]];
    }
}

/* to += scale * from */
SRPARSE_DISPATCHED(srparse_add_scaled, (float *to, const float *from, float scale, int width),
                   (to, from, scale, width)) {
    for (int i = 0; i < width; i += 8) *(Floats *)(to + i) += *(const Floats *)(from + i) * scale;
}
