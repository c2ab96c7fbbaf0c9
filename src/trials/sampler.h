/* The random errors of one trial's parts. */
#pragma once

#include "base/random.h"
#include "options/options.h"

typedef struct {
    Random random;
    bool normal; /* with the tolerance at three standard deviations; else uniform */
} Sampler;

Sampler sampler_start(const Options *options, RandomUse use, size_t trial);

double sampler_deviation(Sampler *sampler, double tolerance);

/* 1 + a deviation, and above 0. */
double sampler_factor(Sampler *sampler, double tolerance);
