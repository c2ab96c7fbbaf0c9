#include "spice/solver.h"
#include "spice/cuts/circuit_cut.h"
#include "spice/flat.h"
#include "spice/split.h"

#include <math.h>

/* Measured: `auto` splits where the whole deck's step costs this many of the split solver's. */
static const double WORTH_SPLITTING = 2;

/* Where the time constants lie far apart, the split solver takes more steps, and in a small network,
 * whose single weights are strong, it often has to give up. */
static const double WORTH_SPLITTING_IF_WIDE = 10;

/* Where the whole deck costs less, it is tried as it is before the shares get an aid. */
static const double WORTH_AN_AID = 10;

enum { MOST_IN_A_WHOLE_CROSSBAR = 128 };

static const char NGSPICE_FAILED[] = "ngspice failed on a part of the circuit";

/* The coupling may have a tenth of the tolerance, as the reference does. */
static const double COUPLING_SHARE = 0.1;

/* The array fills ngspice's matrix in, so factoring it takes about the cube of its connected part. */
double solver_cost_of_flat(double neurons, double resistors, double work) {
    const double filled = fmin(neurons, resistors / 4);
    return 1 + (resistors / 60 + filled * filled * filled / 400) / work;
}

/* A crossbar's wires add 4 n^2 nodes, which take ngspice about n^4 / 100 to factor. */
static double cost_of_flat(const Circuit *circuit) {
    const double n = (double)circuit->n, work = n * (double)circuit->spec.cell->flat_work;
    return solver_cost_of_flat(n, (double)netlist_count_array_parts(&circuit->netlist), work) +
           (circuit->netlist.crossbar.wire_ohms > 0 ? n * n * n * n / 100 / work : 0);
}

bool solver_would_split(const Transient *transient, double cost) {
    const double worth =
        network_has_fast_neurons(transient->network) ? WORTH_SPLITTING_IF_WIDE : WORTH_SPLITTING;
    return transient->solver == SOLVER_SPLIT || (transient->solver == SOLVER_AUTO && cost >= worth);
}

void solver_tell_fallback(const Transient *transient, double cost, const char *reason,
                          const Monitor *monitor) {
    if (transient->solver == SOLVER_SPLIT || cost > 100)
        monitor_warn(monitor, "the split solver falls back to the whole deck, because %s", reason);
}

bool solver_whole_deck_is_quick(const Circuit *circuit) {
    return cost_of_flat(circuit) <= 4 * WORTH_SPLITTING;
}

static bool restart(Sink sink, Error *error) {
    return sink.restart(sink.context, error);
}

/* A second, finer run is cheaper than the whole deck. */
static bool solve_split(SplitRun run, Sink sink, const Monitor *monitor, Simulation *simulation,
                        const char **reason, Error *error) {
    const Transient *transient = run.transient;
    const double allowed = COUPLING_SHARE * transient->tolerance,
                 deadline = monitor_clock() + transient->timeout_seconds;
    Transient finer = *transient;
    run.transient = &finer;
    *reason = NULL;
    for (int attempt = 0;; attempt++) {
        if (!split_simulate(&run, sink, monitor, simulation, error)) {
            *reason = simulation->fallback ? simulation->fallback : NGSPICE_FAILED;
            return error->status == HS_SIMULATOR_FAILED && monitor_clock() < deadline;
        }
        if (simulation->coupling_error <= allowed)
            return true;
        if (attempt == 2 ||
            !transient_refine(&finer, fmin(100, fmax(3, 2 * simulation->coupling_error / allowed)))) {
            *reason = "the coupling could not be made accurate";
            return true;
        }
        if (!restart(sink, error))
            return false;
    }
}

/* Whatever goes wrong without the op-amps' limits is tried again with them. */
static bool has_another_way(SplitRun *run, const char *reason, const Error *failure) {
    if (run->is_unlimited) {
        run->is_unlimited = false;
        return true;
    }
    run->aid = aid_after(run->aid);
    return run->aid && reason == NGSPICE_FAILED && run->cut->is_foreign &&
           run->cost_of_flat >= WORTH_AN_AID && !ngspice_could_not_read(failure->message);
}

bool solve_by_cut(const Cut *cut, const Netlist *netlist, double cost, const Transient *transient, Sink sink,
                  const Monitor *monitor, Simulation *simulation, const char **reason, Error *error) {
    SplitRun run = {cut, netlist, transient, cost, cut->opamp.output_ohms > 0, NULL};
    do {
        if (!solve_split(run, sink, monitor, simulation, reason, error) || (*reason && !restart(sink, error)))
            return false;
    } while (*reason && has_another_way(&run, *reason, error));
    if (*reason)
        solver_tell_fallback(transient, cost, *reason, monitor);
    return true;
}

bool solve_circuit(const Circuit *circuit, const Transient *asked, Sink sink, const Monitor *monitor,
                   Simulation *simulation, Error *error) {
    const double cost = cost_of_flat(circuit);
    const char *reason = NULL;
    Transient watching = *asked, *transient = &watching;
    watching.with_states |= circuit->netlist.crossbar.is_passive; /* for its power */
    if (solver_would_split(transient, cost)) {
        CircuitCut own;
        const bool ok = circuit_cut_init(&own, circuit, error) &&
                        solve_by_cut(&own.cut, &circuit->netlist, cost, transient, sink, monitor, simulation,
                                     &reason, error);
        circuit_cut_free(&own);
        if (!ok || !reason)
            return ok;
    }
    if (circuit->netlist.crossbar.wire_ohms > 0 && circuit->n > MOST_IN_A_WHOLE_CROSSBAR)
        return reason ? FAIL_SIMULATOR(error,
                                       "the split solver gave up, because %s; and ngspice cannot take the "
                                       "whole of so large a crossbar",
                                       reason)
                      : FAIL(error,
                             "--solver: ngspice can take the whole of a crossbar with wires up to %d "
                             "neurons; choose split",
                             MOST_IN_A_WHOLE_CROSSBAR);
    const bool ok = flat_simulate(circuit, transient, sink, monitor, simulation, error);
    simulation->fallback = reason;
    return ok;
}

bool solve_samples(const Circuit *circuit, const Transient *transient, const Monitor *monitor, Trace *trace,
                   Simulation *simulation, Error *error) {
    Transient landing = *transient;
    landing.output_times = trace->times;
    landing.output_time_count = trace->planned;
    return solve_circuit(circuit, &landing, trace_sample_sink(trace), monitor, simulation, error) &&
           (trace->rows == trace->planned ||
            FAIL_SIMULATOR(error, "ngspice stopped just short of the last sample"));
}
