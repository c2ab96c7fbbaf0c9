/* A Circuit through ngspice, in model units. */
#pragma once

#include "circuit/circuit.h"
#include "model/trace.h"
#include "spice/transient.h"
#include "spice/worker.h"

/* What a simulation tells besides the outputs. */
typedef struct {
    const char *solver;
    size_t points;
    double reltol;
    /* With real parts: */
    double mean_watts, peak_watts; /* from the rails */
    double rail_margin_volts;      /* the closest that an op-amp's output came to a rail, */
    char rail_node[sizeof(Probe)]; /* and which */
} Simulation;

bool simulate_circuit(const Circuit *circuit, const Transient *transient, Sink sink, const Monitor *monitor,
                      Simulation *simulation, Error *error);

/* Fills the planned rows: ngspice is made to end a step on each. */
bool simulate_samples(const Circuit *circuit, const Transient *transient, const Monitor *monitor,
                      Trace *trace, Simulation *simulation, Error *error);
