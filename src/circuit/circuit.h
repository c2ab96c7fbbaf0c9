/* The circuit: every part with its value in SI units, and the scale to model units. */
#pragma once

#include "base/monitor.h"
#include "model/network.h"
#include "settings/settings.h"

typedef enum { TOPOLOGY_HOPFIELD, TOPOLOGY_INTEGRATOR } Topology;

typedef struct {
    Topology topology;
    double seconds_per_unit; /* 0: chosen here */
    const char *templates;   /* a folder, or NULL */
} CircuitSpec;

/* The numbers that a cell template can name. */
typedef enum {
    VALUE_CAPACITOR, /* farads */
    VALUE_LEAK,      /* ohms */
    VALUE_BIAS,      /* ohms, from a reference */
    VALUE_START,     /* volts at the state node at t = 0 */
    VALUE_SLOPE,     /* of an ideal amplifier, per volt */
    VALUE_HEIGHT,    /* of an ideal amplifier, volts */
    VALUE_COUNT
} ValueId;

typedef struct {
    double values[VALUE_COUNT]; /* NaN where the cell has no such part */
    double state_volts;         /* at the state node for u = 1; negative where the cell inverts */
    bool negative_bias;
    bool inverted; /* some negative weight needs the inverted output */
} Cell;

typedef struct {
    const char *name; /* borrowed */
    size_t n;
    Topology topology;
    Transfer transfer;
    double seconds_per_unit;
    double volts_per_unit; /* at an output, for V = 1 */
    Weights array;         /* siemens; a negative entry is a resistor from the inverted output */
    Cell *cells;           /* [n] */
    char *cell_template;
} Circuit;

CircuitSpec circuit_spec(const Settings *settings);

/* The caller frees the circuit, also on failure. */
bool circuit_build(const Network *network, const CircuitSpec *spec, const Monitor *monitor, Circuit *circuit,
                   Error *error);
void circuit_free(Circuit *circuit);

const char *circuit_topology_name(const Circuit *circuit);

/* Node names without the neuron's number: where the weights meet, and where the state is held. */
const char *circuit_summing_node(const Circuit *circuit);
const char *circuit_state_node(const Circuit *circuit);

bool circuit_uses_reference(const Circuit *circuit, bool negative);
