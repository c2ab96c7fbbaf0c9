#include "reference/lanes.h"

#include "base/linalg.h"

static inline float clamp(float x, float most) {
    return x > most ? most : x < -most ? -most : x;
}

/* Lambert's continued fraction, cut after nine terms. It reaches 1 at 6.297, and is within 7e-6. */
static inline float quick_tanh(float input) {
    const float x = clamp(input, 6.297F), y = x * x;
    return x * (34459425.0F + y * (4729725 + y * (135135 + y * (990 + y)))) /
           (34459425.0F + y * (16216200 + y * (945945 + y * (13860 + y * 45))));
}

/* Abramowitz and Stegun's 4.4.47, which is within 1e-5, for the input or its reciprocal. */
static inline float quick_arctan(float input) {
    const float a = fabsf((float)M_PI_2 * input), x = (a > 1 ? 1 : a) / (a > 1 ? a : 1), y = x * x;
    const float angle =
        (float)M_2_PI * x *
        (0.9998660F + y * (-0.3302995F + y * (0.1801410F + y * (-0.0851330F + y * 0.0208351F))));
    return copysignf(a > 1 ? 1 - angle : angle, input);
}

/* A macro, so that each shape has a loop without a branch. */
#define SHAPE_ALL(shape_of_x)                                                                                \
    for (size_t i = 0; i < n; i++) {                                                                         \
        _Pragma("omp simd") for (size_t lane = 0; lane < LANES; lane++) {                                    \
            const float x = gain[lane] * u[i][lane];                                                         \
            s[i][lane] = (shape_of_x);                                                                       \
        }                                                                                                    \
    }

VECTORISED static void shape_all(const Transfer *transfer, size_t n, const float *gain, Lanes *u, Lanes *s) {
    if (transfer->table)
        SHAPE_ALL((float)shape_table_output(transfer->table, x))
    else if (transfer->shape == SHAPE_TANH)
        SHAPE_ALL(quick_tanh(x))
    else if (transfer->shape == SHAPE_ARCTAN)
        SHAPE_ALL(quick_arctan(x))
    else
        SHAPE_ALL(clamp(x, 1))
}

void lanes_shape(const Ensemble *ensemble, const Lanes gain, const LaneState *state) {
    shape_all(&ensemble->network->transfer, ensemble->network->n, gain, state->u, state->s);
}

/* Half the lanes, which fill an AVX2 register. */
typedef float Half __attribute__((vector_size(sizeof(Lanes) / 2), aligned(sizeof(float))));

/* Even and odd entries have sums of their own, so that an addition need not wait for the one before. */
static inline void add_row(size_t count, const float *weights, const uint32_t *columns, const Half *s,
                           Half sums[2]) {
    Half low = {0}, high = {0}, other_low = {0}, other_high = {0};
    size_t k = 0;
    for (; k + 1 < count; k += 2) {
        const Half *first = s + 2 * (columns ? columns[k] : k),
                   *second = s + 2 * (columns ? columns[k + 1] : k + 1);
        low += weights[k] * first[0], high += weights[k] * first[1];
        other_low += weights[k + 1] * second[0], other_high += weights[k + 1] * second[1];
    }
    if (k < count) {
        const Half *last = s + 2 * (columns ? columns[k] : k);
        low += weights[k] * last[0], high += weights[k] * last[1];
    }
    sums[0] = low + other_low, sums[1] = high + other_high;
}

VECTORISED static void slope_all(const Ensemble *ensemble, const float *floor, LaneState state,
                                 float *change) {
    const Weights *weights = ensemble->network->weights;
    const size_t n = weights->n, *starts = weights->row_start;
    Lanes total = {0};
    for (size_t i = 0; i < n; i++) {
        const float bias = ensemble->bias[i], rate = ensemble->rate[i];
        Half halves[2];
        Lanes sums;
        if (starts)
            add_row(starts[i + 1] - starts[i], ensemble->weights + starts[i], weights->columns + starts[i],
                    (const Half *)state.s, halves);
        else
            add_row(n, ensemble->weights + i * n, NULL, (const Half *)state.s, halves);
        memcpy(sums, halves, sizeof sums);
#pragma omp simd
        for (size_t lane = 0; lane < LANES; lane++) {
            const float u = state.u[i][lane], slope = rate * (sums[lane] + bias - u);
            const float share = (slope - state.slope[i][lane]) / (floor[lane] + fabsf(u));
            total[lane] += share * share;
            state.slope[i][lane] = slope;
        }
    }
    memcpy(change, total, sizeof total);
}

void lanes_slopes(const Ensemble *ensemble, const Lanes floor, const LaneState *state, Lanes change) {
    slope_all(ensemble, floor, *state, change);
}

VECTORISED static void draw_all(const Ensemble *ensemble, LaneMove move, LaneState state) {
    for (size_t i = 0; i < ensemble->network->n; i++) {
        const float factor = ensemble->noise_factor[i];
#pragma omp simd
        for (size_t lane = 0; lane < LANES; lane++) {
            const float now = state.noise_now[i][lane], next = state.noise_next[i][lane];
            const float drawn = move.strength[lane] * factor * noise_normal(move.key[lane], (uint32_t)i);
            state.noise_now[i][lane] = move.is_due[lane] ? next : now;
            state.noise_next[i][lane] = move.is_due[lane] ? drawn : next;
        }
    }
}

/* An Euler step of x time constants lets noise build up to 1 + x/4 of its strength, which is taken off again.
 */
VECTORISED static void advance_all(const Ensemble *ensemble, LaneMove move, LaneState state) {
    for (size_t i = 0; i < ensemble->network->n; i++) {
        const float rate = ensemble->rate[i];
#pragma omp simd
        for (size_t lane = 0; lane < LANES; lane++) {
            const float now = state.noise_now[i][lane],
                        noise = now + move.noise_share[lane] * (state.noise_next[i][lane] - now);
            state.u[i][lane] += move.step[lane] *
                                (state.slope[i][lane] + rate * noise * (1 - 0.25F * rate * move.step[lane]));
        }
    }
}

void lanes_advance(const Ensemble *ensemble, const LaneMove *move, const LaneState *state) {
    bool is_due = false;
    for (size_t lane = 0; lane < LANES; lane++)
        is_due |= move->is_due[lane] != 0;
    if (is_due)
        draw_all(ensemble, *move, *state);
    advance_all(ensemble, *move, *state);
}
