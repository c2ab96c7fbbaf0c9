#include "model/noise.h"

#include "base/random.h"

double noise_strength(const Noise *noise, size_t k) {
    const double share = fmin(1, noise->spacing * (double)k / noise->ramp_time);
    return k + 1 < noise->count ? noise->from + (noise->to - noise->from) * share : 0;
}

/* Samples of deviation s, a share x of the time constant apart, give u the variance s^2 x / 2 if x is small.
 * The lines between them spread each sample as a cubic B-spline does, which keeps the mean of exp(-x |lag|)
 * of that variance. */
double noise_factor(const Noise *noise, double time_constant) {
    const double x = noise->spacing / time_constant, kept = 1 - x * (7.0 / 15 - x * (1.0 / 6 - x * 31 / 630));
    return sqrt(2 / (x * kept));
}

uint32_t noise_key(uint64_t seed, size_t k) {
    return (uint32_t)random_stream(seed, STREAM_NOISE, k).state;
}

static double sample(const Noise *noise, size_t neuron, size_t k) {
    return noise_strength(noise, k) * noise_normal(noise_key(noise->seed, k), (uint32_t)neuron);
}

double noise_at(const Noise *noise, size_t neuron, double time_constant, double time) {
    const double place = time / noise->spacing, share = place - floor(place);
    return noise_factor(noise, time_constant) * ((1 - share) * sample(noise, neuron, (size_t)place) +
                                                 share * sample(noise, neuron, (size_t)place + 1));
}
