#include "trials/sampler.h"

Sampler sampler_start(const Options *options, RandomUse use, size_t trial) {
    return (Sampler){random_stream(options->seed, use, trial), options->distribution == DISTRIBUTION_NORMAL};
}

double sampler_deviation(Sampler *sampler, double tolerance) {
    return tolerance *
           (sampler->normal ? random_normal(&sampler->random) / 3 : random_uniform(&sampler->random, -1, 1));
}

double sampler_factor(Sampler *sampler, double tolerance) {
    for (;;) {
        const double value = 1 + sampler_deviation(sampler, tolerance);
        if (value > 0)
            return value;
    }
}
