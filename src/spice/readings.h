/* What is probed in a Circuit, and its way from volts and seconds to model units. */
#pragma once

#include "circuit/circuit.h"
#include "spice/transient.h"
#include "spice/worker.h"

/* What a simulation tells besides the outputs. */
typedef struct {
    const char *solver;
    size_t points;
    double reltol;
    double coupling_error; /* the split solver's estimate, in V */
    const char *fallback;  /* why the split solver was given up, or NULL */
    /* With real parts: */
    double mean_watts, peak_watts; /* from the rails */
    double rail_margin_volts;      /* the closest that an op-amp's output came to a rail, */
    char rail_node[sizeof(Probe)]; /* and which */
} Simulation;

/* A cell's nodes that face the array, and its state node. */
typedef enum { BANK_OUTPUT, BANK_INVERTED, BANK_SUMMING, BANK_STATE, BANK_COUNT } Bank;

Probe probe_of(const Circuit *circuit, Bank bank, size_t i);

/* For the neurons first to last - 1: so many banks, then with real parts the two rails' currents and every
 * op-amp's output. Plain elements cannot steer an op-amp's output current to one rail or the other, so in the
 * spice3 dialect those currents follow, and each counts as drawn from a rail. */
typedef struct {
    size_t first, last, banks;
    Probe *items;
    size_t count, capacity, first_output_stage;
} Probes;

/* The caller sets the first three members, and frees `items`. */
bool probes_list(const Circuit *circuit, Probes *probes, Error *error);

/* The job for a deck and its probes. */
SpiceJob probes_job(const Circuit *circuit, const Transient *transient, const char *deck,
                    const Probes *probes);

typedef struct {
    const Circuit *circuit;
    double t_end;
    Sink sink;
    Simulation *simulation;
    double *outputs; /* [n] */
    double watts, last_watts, last_seconds, joules;
} Readings;

/* The caller frees `outputs`. */
bool readings_init(Readings *readings, const Circuit *circuit, const Transient *transient, Sink sink,
                   Simulation *simulation, Error *error);

/* Forgets all points. */
void readings_restart(Readings *readings);

/* Takes the values of some cells at the present time point. */
void readings_add(Readings *readings, const Probes *probes, const double *values);

/* Passes the time point on, once all cells are in. */
bool readings_deliver(Readings *readings, double seconds, Error *error);
