/* A noise current into each neuron: seeded normal samples at even times, joined by straight lines. A sample
 * follows from the seed, its number and the neuron alone. So a solver may store the samples, or draw them as
 * it goes. */
#pragma once

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* Zeroed for none. */
typedef struct {
    double from, to, ramp_time; /* of its strength, which is the standard deviation of a lone neuron's u */
    double spacing;             /* of the samples in time */
    size_t count;               /* of the samples; the last is 0 */
    double duration;            /* if it lasts, so that the network never settles; else 0 */
    uint64_t seed;
    bool is_stored; /* its samples are among the network's inputs; else the solver draws them */
} Noise;

/* Sample k of R_i times the current into neuron i is
 *
 *     noise_strength(noise, k) * noise_factor(noise, R_i C_i) * noise_normal(noise_key(seed, k), i). */
double noise_strength(const Noise *noise, size_t k);
double noise_factor(const Noise *noise, double time_constant);
uint32_t noise_key(uint64_t seed, size_t k);

/* R_i times the current, between the samples too. */
double noise_at(const Noise *noise, size_t neuron, double time_constant, double time);

/* ln x = e ln 2 + 2 atanh((m - 1)/(m + 1)) for x = m 2^e, to 2e-5. Unlike logf, it vectorises. */
static inline float noise_logarithm(float x) {
    int32_t bits;
    float m;
    memcpy(&bits, &x, sizeof bits);
    const int32_t of_mantissa = (bits & 0x7FFFFF) | 0x3F800000;
    memcpy(&m, &of_mantissa, sizeof m);
    const float z = (m - 1) / (m + 1), square = z * z;
    return (float)((bits >> 23) - 127) * 0.69314718F +
           z * (2 + square * (2.0F / 3 + square * (0.4F + square * (2.0F / 7))));
}

/* A standard normal number. Two multiplications mix the bits, as at the end of MurmurHash3. One bit is the
 * sign, and the others a probability, whose quantile is within 5e-4 by Abramowitz and Stegun's 26.2.23. */
static inline float noise_normal(uint32_t key, uint32_t neuron) {
    uint32_t bits = key ^ neuron * 0x9E3779B9U;
    bits = (bits ^ bits >> 16) * 0x85EBCA6BU;
    bits = (bits ^ bits >> 13) * 0xC2B2AE35U;
    bits ^= bits >> 16;
    const float tail = (float)(int32_t)(bits >> 1 | 1) * 0x1p-32F, t = sqrtf(-2 * noise_logarithm(tail));
    const float size = t - (2.515517F + t * (0.802853F + t * 0.010328F)) /
                               (1 + t * (1.432788F + t * (0.189269F + t * 0.001308F)));
    return bits & 1 ? size : -size;
}
