#include "base/random.h"

#include <math.h>

uint64_t random_bits(Random *random) {
    uint64_t z = random->state += 0x9E3779B97F4A7C15U;
    z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9U;
    z = (z ^ (z >> 27)) * 0x94D049BB133111EBU;
    return z ^ (z >> 31);
}

Random random_stream(uint64_t seed, RandomUse use, uint64_t index) {
    Random random = {seed};
    random.state = random_bits(&random) + (uint64_t)use;
    random.state = random_bits(&random) + index;
    random.state = random_bits(&random);
    return random;
}

double random_uniform(Random *random, double low, double high) {
    return low + (high - low) * ((double)(random_bits(random) >> 12) + 0.5) * 0x1p-52;
}

double random_normal(Random *random) {
    const double radius = sqrt(-2 * log(random_uniform(random, 0, 1)));
    return radius * cos(random_uniform(random, 0, 2 * M_PI));
}

size_t random_below(Random *random, size_t bound) {
    return (size_t)(random_bits(random) % bound);
}

void random_shuffle(Random *random, size_t *items, size_t count) {
    for (size_t k = count; k > 1; k--) {
        const size_t other = random_below(random, k), held = items[k - 1];
        items[k - 1] = items[other];
        items[other] = held;
    }
}
