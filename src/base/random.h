/* Seeded random streams (SplitMix64): the same on every machine. */
#pragma once

#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint64_t state;
} Random;

/* Each use has its own stream, so that adding a draw to one leaves the others as they were. */
typedef enum {
    STREAM_START,
    STREAM_NUDGE,
    STREAM_SPECTRUM,
    STREAM_FLIPS,
    STREAM_UPDATES,
    STREAM_RECIPE,
    STREAM_PROBES,
    STREAM_TRIAL,
    STREAM_LITERAL_PARTS,
    STREAM_SURROUNDINGS,
    STREAM_CELLS,
    STREAM_NOISE
} RandomUse;

Random random_stream(uint64_t seed, RandomUse use, uint64_t index);
uint64_t random_bits(Random *random);
double random_uniform(Random *random, double low, double high);
double random_normal(Random *random);
size_t random_below(Random *random, size_t bound);
void random_shuffle(Random *random, size_t *items, size_t count);
