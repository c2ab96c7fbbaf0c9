#include "reference/nudges.h"

#include "base/random.h"

#include <math.h>

enum { MOST_WITH_OWN_COPY = 32, MOST_WITH_MANY = 150, MANY_RANDOM = 8, FEW_RANDOM = 4 };

static const double SPEED_SHARE = 0.12; /* of the nudge */

size_t nudges_count(size_t n) {
    return n <= MOST_WITH_OWN_COPY ? n + FEW_RANDOM : n <= MOST_WITH_MANY ? MANY_RANDOM : FEW_RANDOM;
}

/* Adds a vector of that length, in a random direction, to values that stand `stride` apart. */
static void add_random(Random *random, double length, size_t count, size_t stride, double *values) {
    double direction[MANY_RANDOM], squares = 0;
    for (size_t k = 0; k < count; k++) {
        direction[k] = random_normal(random);
        squares += direction[k] * direction[k];
    }
    for (size_t k = 0; k < count; k++)
        values[k * stride] += length * direction[k] / sqrt(squares);
}

void nudges_apply(const Network *network, double nudge, double *u, double *speeds) {
    const size_t n = network->n, count = nudges_count(n), own = n <= MOST_WITH_OWN_COPY ? n : 0;
    const double move = nudge / network->transfer.gain;
    Random random = random_stream(1, STREAM_NUDGE, 0);
    for (size_t k = n; k < (1 + count) * n; k++)
        u[k] = u[k - n];
    for (size_t i = 0; i < n; i++) {
        if (own)
            u[(1 + i) * n + i] += move;
        else
            add_random(&random, move, count, n, u + n + i);
        add_random(&random, SPEED_SHARE * nudge, count - own, n, speeds + (1 + own) * n + i);
    }
}

double nudges_distance(size_t n, size_t copies, const double *values) {
    double largest = 0;
    for (size_t i = 0; i < n; i++) {
        double squares = 0;
        for (size_t k = 1; k < copies; k++)
            squares += (values[k * n + i] - values[i]) * (values[k * n + i] - values[i]);
        largest = squares > largest ? squares : largest;
    }
    return sqrt(largest);
}
