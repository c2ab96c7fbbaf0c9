#include "reference/stiff.h"

#include "base/linalg.h"
#include "base/memory.h"

#include <math.h>

enum { MOST_COUPLED = 2000 }; /* their factors take 128 MB */

static const double DIFFERENCE = 1e-6; /* of 1/gain + |u|, for the slopes */

static bool is_coupled(const Stiff *stiff) {
    return stiff->count <= MOST_COUPLED;
}

static size_t factor_size(const Stiff *stiff) {
    return stiff->count * (is_coupled(stiff) ? stiff->count : 1);
}

static void find_slopes(Stiff *stiff, double time, const double *u) {
    const Network *network = stiff->network;
    const double knee = 1 / network_peak_gain(network);
    double *moved = stiff->scratch, *outputs = moved + network->n;
    for (size_t i = 0; i < network->n; i++)
        moved[i] = u[i] + DIFFERENCE * (knee + fabs(u[i]));
    network_outputs(network, time, u, outputs);
    network_outputs(network, time, moved, stiff->slopes);
    for (size_t i = 0; i < network->n; i++)
        stiff->slopes[i] = (stiff->slopes[i] - outputs[i]) / (moved[i] - u[i]);
}

/* A neuron's rate is the sum of the magnitudes in its row of the Jacobian. */
bool stiff_choose(Stiff *stiff, const Network *network, double time, const double *u, double rate,
                  Error *error) {
    const size_t n = network->n;
    if (!stiff->members && !(ALLOCATE(stiff->slopes, 4 * n, error) && ALLOCATE(stiff->members, n, error)))
        return false;
    stiff->network = network;
    stiff->drift = stiff->slopes + n;
    stiff->scratch = stiff->drift + n;
    stiff->count = 0;
    find_slopes(stiff, time, u);
    for (size_t i = 0; i < n; i++) {
        const WeightRow row = weights_row(network->weights, i);
        double siemens = 1 / network->resistance[i];
#pragma omp simd reduction(+ : siemens)
        for (size_t k = 0; k < row.count; k++)
            siemens += fabs(row.values[k] * stiff->slopes[weight_column(row, k)]);
        if (siemens > rate * network->capacitance[i])
            stiff->members[stiff->count++] = i;
    }
    return true;
}

void stiff_follow_time(Stiff *stiff, double time, double span, const double *u, const double *slope) {
    const Network *network = stiff->network;
    const double later = time + span;
    if (!stiff->count || (!network->inputs && network->ramp.duration == 0))
        return;
    network_rates(network, 1, &later, u, stiff->scratch, stiff->drift);
    for (size_t i = 0; i < network->n; i++)
        stiff->drift[i] = later > time ? (stiff->drift[i] - slope[i]) / (later - time) : 0;
}

void stiff_free(Stiff *stiff) {
    free(stiff->members);
    free(stiff->slopes);
    free(stiff->factors);
    free(stiff->pivots);
    *stiff = (Stiff){0};
}

/* Four factorisations against seven products with the weights, at three times their speed. */
double stiff_cost(const Stiff *stiff) {
    const double products = 16 * (double)(stiff->network->weights->nonzeros + stiff->network->n);
    return 1 + (double)factor_size(stiff) * (is_coupled(stiff) ? (double)stiff->count : 1) / products;
}

static double jacobian(const Stiff *stiff, size_t i, size_t j) {
    const Network *network = stiff->network;
    return (weights_at(network->weights, i, j) * stiff->slopes[j] -
            (i == j ? 1 / network->resistance[i] : 0)) /
           network->capacitance[i];
}

/* The last crossing's matrix first holds the Jacobian. */
bool stiff_factor(Stiff *stiff, double step, size_t crossings, Error *error) {
    const size_t count = stiff->count, size = factor_size(stiff), stride = is_coupled(stiff) ? count + 1 : 1;
    if (!count)
        return true;
    if (!RESERVE(stiff->factors, stiff->factor_capacity, crossings * size, error) ||
        !RESERVE(stiff->pivots, stiff->pivot_capacity, crossings * count, error))
        return false;
    double *among = stiff->factors + (crossings - 1) * size;
    for (size_t row = 0, k = 0; row < count; row++)
        for (size_t column = is_coupled(stiff) ? 0 : row; column < (is_coupled(stiff) ? count : row + 1);
             column++)
            among[k++] = jacobian(stiff, stiff->members[row], stiff->members[column]);
    for (size_t crossing = 0; crossing < crossings; crossing++) {
        double *matrix = stiff->factors + crossing * size;
        for (size_t k = 0; k < size; k++)
            matrix[k] = -step / (double)(crossing + 1) * among[k];
        for (size_t k = 0; k < count; k++)
            matrix[k * stride] += 1;
        if (is_coupled(stiff) && !linalg_factor(count, matrix, stiff->pivots + crossing * count, error))
            return false;
    }
    return true;
}

void stiff_correct(const Stiff *stiff, size_t crossing, double substep, double *change) {
    const Network *network = stiff->network;
    const size_t count = stiff->count;
    const double *factors = stiff->factors + crossing * factor_size(stiff);
    double *of_others = stiff->scratch, *side = of_others + network->n;
    for (size_t j = 0; j < network->n; j++)
        of_others[j] = stiff->slopes[j] * change[j];
    for (size_t k = 0; k < count; k++)
        of_others[stiff->members[k]] = 0;
    for (size_t k = 0; k < count; k++) {
        const size_t i = stiff->members[k];
        side[k] = change[i] +
                  substep * (substep * stiff->drift[i] +
                             weights_row_times(network->weights, i, of_others) / network->capacitance[i]);
    }
    if (is_coupled(stiff))
        linalg_solve(count, factors, stiff->pivots + crossing * count, side);
    for (size_t k = 0; k < count; k++)
        change[stiff->members[k]] = is_coupled(stiff) ? side[k] : side[k] / factors[k];
}
