/* One resistor for each weight, or two in series. */
#include "circuit/scale.h"

#include <math.h>

static bool begin(const Network *network, Circuit *circuit, Error *error) {
    Netlist *netlist = &circuit->netlist;
    for (size_t i = 0; i < network->n; i++) {
        const WeightRow row = weights_row(network->weights, i);
        for (size_t k = 0; k < row.count; k++)
            if (row.values[k] < 0)
                netlist_edit_row(netlist, weight_column(row, k))[VALUE_INVERTED] = 1;
    }
    const bool ok = weights_copy(&netlist->array, network->weights, error);
    netlist->array.symmetric = false; /* each row gets its own scale and rounding */
    return ok;
}

/* One that a single resistor would miss by more than the refinement allows takes two. */
static void round_row(const CircuitSpec *spec, size_t count, double *siemens) {
    double largest = 0;
    for (size_t k = 0; k < count; k++)
        largest = fmax(largest, fabs(siemens[k]));
    const double most_error =
        spec->refinement.most_rounding > 0 ? spec->refinement.most_rounding * largest : INFINITY;
    for (size_t k = 0; k < count; k++) {
        if (siemens[k] == 0)
            continue;
        const double exact = 1 / fabs(siemens[k]), single = series_round(spec->series, exact);
        const ValuePair pair = fabs(1 / single - 1 / exact) > most_error ? series_pair(spec->series, exact)
                                                                         : (ValuePair){single, 0};
        siemens[k] = copysign(1 / (pair.first + pair.second), siemens[k]);
    }
}

static NeuronScale build_row(const Network *network, size_t i, NeuronScale wanted, Circuit *circuit) {
    const double per_weight = scale_siemens_per_weight(network, i, wanted);
    const WeightRow weights = weights_row(network->weights, i);
    double *siemens = weights_edit_row(&circuit->netlist.array, i);
    for (size_t k = 0; k < weights.count; k++)
        siemens[k] = weights.values[k] * per_weight;
    if (circuit->spec.series != SERIES_EXACT)
        round_row(&circuit->spec, weights.count, siemens);
    return wanted;
}

static double designed_load(const Circuit *circuit, size_t i) {
    return weights_row_load(&circuit->netlist.array, i);
}

const ArrayType resistors_array = {"resistors", begin, build_row, designed_load};
