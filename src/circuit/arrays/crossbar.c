/* Pairs of cells on resistive wires. Their conductances are given, so each neuron is scaled round them. */
#include "base/number.h"
#include "circuit/scale.h"

#include <math.h>

/* A passive node's whole conductance is at least so many times that of its inputs. The leak is the rest. */
static const double HEADROOM = 1.3;

static bool begin(const Network *network, Circuit *circuit, Error *error) {
    const CircuitSpec *spec = &circuit->spec;
    Netlist *netlist = &circuit->netlist;
    for (size_t i = 0; i < network->n; i++)
        netlist_edit_row(netlist, i)[VALUE_INVERTED] = 1;
    if (!crossbar_build(&circuit->spec.crossbar, network->weights, &netlist->crossbar, error))
        return false;
    if (spec->crossbar.is_lightened)
        crossbar_scale(&netlist->crossbar, fmin(1, spec->cell->light_siemens(spec) /
                                                       (spec->crossbar.on_siemens * (double)network->n)));
    netlist->crossbar.is_passive = spec->topology->summing_share > 0;
    return netlist_follow_crossbar(netlist, error);
}

static double designed_load(const Circuit *circuit, size_t i) {
    return circuit->netlist.crossbar.designed_loads[i];
}

/* The cells that are off carry no weight, but they load a passive node all the same. */
static NeuronScale build_row(const Network *network, size_t i, NeuronScale wanted, Circuit *circuit) {
    const double per_weight = circuit->netlist.crossbar.siemens_per_weight,
                 resistance = network->resistance[i];
    const double beside_weights =
        network_drive(network, i) - resistance * weights_row_load(network->weights, i);
    const double least = circuit->spec.topology->summing_share * HEADROOM *
                         (resistance * designed_load(circuit, i) / per_weight + beside_weights);
    const double state_scale = least > wanted.state_scale ? number_round_up_125(least) : wanted.state_scale;
    return (NeuronScale){state_scale, resistance / (per_weight * state_scale)};
}

const ArrayType crossbar_array = {"crossbar", begin, build_row, designed_load};
