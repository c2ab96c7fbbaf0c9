#include "circuit/effective.h"

#include "base/memory.h"
#include "circuit/equations.h"
#include "circuit/scale.h"

#include <math.h>

/* All rows of a crossbar have one scale, so its symmetry shows whatever the neurons' capacitors are. */
static bool of_crossbar(const Network *network, const Circuit *circuit, Effective *effective, Error *error) {
    const Crossbar *crossbar = &circuit->netlist.crossbar;
    const double amps_per_weight = crossbar->siemens_per_weight * circuit->volts_per_unit;
    if (!crossbar_weights(crossbar, crossbar->siemens_per_weight, &effective->weights, error) ||
        !ALLOCATE(effective->resistance, network->n, error))
        return false;
    effective->network.resistance = effective->resistance;
    for (size_t i = 0; i < network->n; i++) {
        const double siemens = scale_leak_siemens(circuit, i);
        double lateral = 0;
        effective->resistance[i] =
            amps_per_weight / (siemens * fabs(netlist_row(&circuit->netlist, i)[VALUE_STATE_VOLTS]));
        for (size_t k = 0; crossbar->is_passive && k < network->n; k++)
            lateral += crossbar->among_senses[i * network->n + k];
        effective->crosstalk = fmax(effective->crosstalk, network_peak_gain(network) *
                                                              network_drive(network, i) * lateral / siemens);
    }
    return true;
}

static bool of_resistors(const Network *network, const Circuit *circuit, Effective *effective, Error *error) {
    CircuitEquations equations;
    const bool ok = circuit_equations(network, circuit, 1, &equations, error);
    effective->weights = equations.weights, equations.weights = (Weights){0};
    circuit_equations_free(&equations);
    return ok;
}

static void compare(const Weights *intended, Effective *effective) {
    double product = 0, intended_squares = 0, squares = 0;
    for (size_t i = 0; i < intended->n; i++) {
        const WeightRow meant = weights_row(intended, i), found = weights_row(&effective->weights, i);
        for (size_t k = 0; k < meant.count; k++) {
            const double value = weights_at(&effective->weights, i, weight_column(meant, k));
            product += meant.values[k] * value, intended_squares += meant.values[k] * meant.values[k];
            effective->largest_miss = fmax(effective->largest_miss, fabs(value - meant.values[k]));
        }
        for (size_t k = 0; k < found.count; k++) {
            squares += found.values[k] * found.values[k];
            effective->largest_miss =
                fmax(effective->largest_miss,
                     fabs(found.values[k] - weights_at(intended, i, weight_column(found, k))));
        }
    }
    effective->scale = product / intended_squares;
    effective->misfit = sqrt(fmax(0, squares / (effective->scale * product) - 1));
}

bool effective_find(const Network *network, const Circuit *circuit, Effective *effective, Error *error) {
    *effective = (Effective){.network = *network};
    effective->network.weights = &effective->weights;
    if (!(circuit->netlist.crossbar.n ? of_crossbar : of_resistors)(network, circuit, effective, error))
        return false;
    compare(network->weights, effective);
    return true;
}

void effective_free(Effective *effective) {
    weights_free(&effective->weights);
    free(effective->resistance);
    *effective = (Effective){0};
}

bool effective_difference(const Effective *effective, const Weights *intended, Weights *difference,
                          Error *error) {
    const size_t n = intended->n;
    double *values;
    *difference = (Weights){0};
    if (!ALLOCATE(values, n * n, error))
        return false;
    for (size_t k = 0; k < n * n; k++)
        values[k] = weights_at(&effective->weights, k / n, k % n) - weights_at(intended, k / n, k % n);
    return weights_from_dense(difference, n, values, error);
}
