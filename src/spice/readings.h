/* What is probed in a netlist, and its way from volts and seconds to model units. */
#pragma once

#include "netlist/netlist.h"
#include "spice/transient.h"
#include "spice/unlimited.h"
#include "spice/worker.h"

/* What a simulation tells besides the outputs. */
typedef struct {
    const char *solver;
    size_t points;
    double reltol;
    double coupling_error; /* the split solver's estimate, in V */
    const char *fallback;  /* why the split solver was given up, or NULL */

    const Aid *aid;     /* without which ngspice failed, or NULL */
    double array_watts; /* of a crossbar, on average */
    /* With real parts: */
    double mean_watts, peak_watts; /* from the rails */
    double rail_margin_volts;      /* the closest that an op-amp's output came to a rail, */
    char rail_node[sizeof(Probe)]; /* and which */
} Simulation;

/* Whether an op-amp came to the end of a swing that stops so far from the rails. */
static inline bool simulation_clips(const Simulation *simulation, double headroom_volts) {
    return simulation->rail_margin_volts < headroom_volts + 0.1;
}

/* Some nodes of each neuron. The first is always the output. */
typedef struct {
    const NeuronNode *items;
    size_t count;
} NodeList;

/* The node, or the output in place of an inverted output that no weight needs. */
Probe probe_of(const Netlist *netlist, NeuronNode node, size_t i);

/* For the neurons order[first] to order[last - 1]: each node of the list in turn. Then comes the mid-rail, if
 * there is one. Where the netlist has supplies, there follow their currents, then every op-amp's output, and
 * then the currents of output stages that bypass the rails. Last come the inner node and the output of each
 * op-amp that is without its limits. */
typedef struct {
    const size_t *order; /* NULL for their own */
    size_t first, last;
    NodeList nodes;
    Probe *items;
    size_t count, capacity;
    size_t first_supply, first_opamp, first_output_stage, first_unlimited;
    const OpAmpModel *unlimited; /* of those, if there are any */
    double *supply_volts;        /* of each supply */
    double highest_rail, lowest_rail;
} Probes;

/* The outputs, and the state nodes if the run asks for them. Nothing is listed yet. */
Probes probes_of(const Transient *transient, const size_t *order, size_t first, size_t last);

/* The caller frees the probes, also on failure. */
bool probes_list(const Netlist *netlist, Probes *probes, Error *error);
bool probes_add_unlimited(Probes *probes, Span instance, Span output, Error *error);
void probes_free(Probes *probes);

/* The job for a deck and its probes. */
SpiceJob probes_job(const Netlist *netlist, const Transient *transient, const char *deck,
                    const Probes *probes);

typedef struct {
    const Netlist *netlist;
    double t_end;
    Sink sink;
    Simulation *simulation;
    double *outputs;       /* [2 n] and then the state nodes' volts, where those are probed */
    double repeated_watts; /* of common parts that several partitions hold, beyond the first */
    double watts, last_watts, last_seconds, joules;
    double last_array_watts, array_joules;
} Readings;

/* The caller frees `outputs`. */
bool readings_init(Readings *readings, const Netlist *netlist, const Transient *transient, Sink sink,
                   Simulation *simulation, Error *error);

/* Forgets all points. */
void readings_restart(Readings *readings);

/* Takes the values of some cells at the present time point. */
void readings_add(Readings *readings, const Probes *probes, const double *values);

/* Whether the op-amps that are without their limits have kept clear of them. `before` holds the values of the
 * point `step` seconds earlier; the step is 0 at the first. */
bool probes_keep_limits(const Probes *probes, const double *values, const double *before, double step);

/* Passes the time point on, once all cells are in. */
bool readings_deliver(Readings *readings, double seconds, Error *error);
