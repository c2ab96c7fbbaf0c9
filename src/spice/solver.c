#include "spice/solver.h"
#include "spice/flat.h"
#include "spice/split.h"

#include <math.h>
#include <string.h>

/* Measured: `auto` splits where the whole deck's step costs this many of the split solver's. */
static const double WORTH_SPLITTING = 2;

/* The coupling may have a tenth of the tolerance, as the reference does. */
static const double COUPLING_SHARE = 0.1;

/* What a step of the whole deck costs in steps of the split solver. The array fills ngspice's matrix in, so
 * factoring it takes about the cube of its connected part; real cells weigh more beside it. */
static double cost_of_flat(const Circuit *circuit) {
    const double n = (double)circuit->n, weights = (double)circuit->netlist.array.nonzeros;
    const double filled = fmin(n, weights / 4);
    return 1 + (weights / 60 + filled * filled * filled / 400) / (n * (double)circuit->spec.cell->flat_work);
}

bool solver_whole_deck_is_quick(const Circuit *circuit) {
    return cost_of_flat(circuit) <= 4 * WORTH_SPLITTING;
}

static bool restart(Sink sink, Error *error) {
    return sink.restart(sink.context, error);
}

/* A second, finer run is cheaper than the whole deck. `reason` stays NULL if the result is good. */
static bool solve_split(const Circuit *circuit, const Transient *transient, Sink sink, const Monitor *monitor,
                        Simulation *simulation, const char **reason, Error *error) {
    const size_t spare_steps = (size_t)fmin(1e12, 2000 * cost_of_flat(circuit));
    const double allowed = COUPLING_SHARE * transient->tolerance,
                 deadline = monitor_clock() + transient->timeout_seconds;
    Transient finer = *transient;
    for (int attempt = 0;; attempt++) {
        if (!split_simulate(circuit, &finer, spare_steps, sink, monitor, simulation, error)) {
            *reason = "the coupling was not stable";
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

bool solve_circuit(const Circuit *circuit, const Transient *transient, Sink sink, const Monitor *monitor,
                   Simulation *simulation, Error *error) {
    const char *reason = NULL;
    if (transient->solver == SOLVER_SPLIT ||
        (transient->solver == SOLVER_AUTO && cost_of_flat(circuit) >= WORTH_SPLITTING)) {
        if (!solve_split(circuit, transient, sink, monitor, simulation, &reason, error))
            return false;
        if (!reason)
            return true;
        if (transient->solver == SOLVER_SPLIT || cost_of_flat(circuit) > 100)
            monitor_warn(monitor, "the split solver falls back to the whole deck, because %s", reason);
        if (!restart(sink, error))
            return false;
    }
    const bool ok = flat_simulate(circuit, transient, sink, monitor, simulation, error);
    simulation->fallback = reason;
    return ok;
}

static bool keep_sample(void *context, double time, const double *outputs, Error *error) {
    Trace *trace = context;
    (void)error;
    while (trace->rows < trace->planned && trace->times[trace->rows] <= time * (1 + 1e-9))
        memcpy(trace_row(trace, trace->rows++), outputs, trace->n * sizeof *outputs);
    return true;
}

static bool forget_samples(void *trace, Error *error) {
    (void)error;
    ((Trace *)trace)->rows = 0;
    return true;
}

bool solve_samples(const Circuit *circuit, const Transient *transient, const Monitor *monitor, Trace *trace,
                   Simulation *simulation, Error *error) {
    Transient landing = *transient;
    landing.output_times = trace->times;
    landing.output_time_count = trace->planned;
    return solve_circuit(circuit, &landing, (Sink){keep_sample, trace, forget_samples}, monitor, simulation,
                         error) &&
           (trace->rows == trace->planned ||
            FAIL_SIMULATOR(error, "ngspice stopped just short of the last sample"));
}
