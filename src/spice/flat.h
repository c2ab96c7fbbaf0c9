/* The whole deck in one ngspice. */
#pragma once

#include "circuit/circuit.h"
#include "spice/readings.h"

/* A netlist's deck, and how ngspice is to take it; see SpiceJob. */
typedef struct {
    const char *text;
    bool plain, klu;
    bool is_foreign; /* some of its text is not ours, so it may need an Aid */
} DeckText;

bool flat_run(const Netlist *netlist, DeckText deck, const Transient *transient, Sink sink,
              const Monitor *monitor, Simulation *simulation, Error *error);

/* flat_run, with the deck of our own circuit. */
bool flat_simulate(const Circuit *circuit, const Transient *transient, Sink sink, const Monitor *monitor,
                   Simulation *simulation, Error *error);
