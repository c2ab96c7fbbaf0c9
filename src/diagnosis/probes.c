#include "diagnosis/probes.h"

#include "base/memory.h"
#include "base/parallel.h"
#include "base/random.h"

#include <math.h>

/* Each run adds a few independent equations, so a run for each unknown is ample. */
enum { SPARE_PROBES = 10, CALIBRATIONS = 8, WINDOWS_PER_PROBE = 8 };
static const double PROBE_TIME_CONSTANTS = 0.6;

typedef struct {
    Netlist specimen;
    Standby standby;
} Place;

typedef struct {
    const Probed *probed;
    Transient transient;
    double *starts; /* [probes * n] volts */
    Place *places;  /* one for each thread */
    Windows *runs;  /* [probes] until they are joined */
    bool *is_done;  /* [probes + 1] */
    size_t joined;
    Windows *windows;
} Probing;

size_t probes_needed(const Network *network) {
    return network->n + SPARE_PROBES;
}

/* Starts lie within this many times their amplitude, which is about at the knee. */
static const double WIDEST_START = 1.4, KNEES = 0.8;

/* Real parts are sized for the states that the neuron can reach, and at least for half the knee. Beyond that
 * a sound stage clips, and would seem wrong. */
static double knees_to_try(const Network *network, const Probed *probed, size_t i) {
    const bool has_rails = probed->design && probed->design->spec.cell->real;
    const double reach =
        network->transfer.gain * fmax(network_reach(network, i), 0.5 / network_peak_gain(network));
    return has_rails ? fmin(KNEES, reach / WIDEST_START) : KNEES;
}

/* Finds the volts that take each neuron to the knee of its transfer, by trying them. */
static bool find_amplitudes(const Network *network, const Probed *probed, Netlist *specimen, Transient brief,
                            double *amplitudes, Error *error) {
    const Transfer *transfer = &network->transfer, shape = transfer_bipolar(transfer, 1);
    const double full_volts = fabs(specimen->scales.volts_per_unit);
    const bool has_rails = probed->design && probed->design->spec.cell->real;
    Trace first;
    bool ok = trace_init(&first, network->n, 1, 1, error), settled = false;
    brief.t_end = brief.longest_step = brief.first_step;
    for (size_t i = 0; i < network->n; i++)
        amplitudes[i] = 0.1 * full_volts / (1 + transfer->gain * network_drive(network, i));
    for (int round = 0; ok && !settled && round < CALIBRATIONS; round++) {
        for (size_t i = 0; i < network->n; i++)
            netlist_edit_row(specimen, i)[COLUMN_START] = amplitudes[i];
        ok = probed->simulate(probed->context, specimen, &brief, trace_first_point_sink(&first), error);
        settled = true;
        for (size_t i = 0; ok && i < network->n; i++) {
            const double g =
                fmin(0.99, fabs(first.outputs[i] - transfer_centre(transfer)) / transfer_swing(transfer));
            const double knees = transfer_input(&shape, g);
            const double next =
                fmin(amplitudes[i] * fmin(10, knees_to_try(network, probed, i) / fmax(knees, 1e-9)),
                     full_volts * (has_rails ? 0.7 : 100));
            settled &= fabs(next / amplitudes[i] - 1) < 0.3;
            amplitudes[i] = round + 2 < CALIBRATIONS || !brief.with_states ? next : amplitudes[i];
        }
    }
    trace_free(&first);
    return ok;
}

static bool choose_starts(const Network *network, Probing *probing, Error *error) {
    const size_t n = network->n;
    Random random = random_stream(1, STREAM_PROBES, 0);
    Netlist specimen = {0};
    double *amplitudes = NULL;
    const bool ok =
        netlist_specimen(probing->probed->netlist, &specimen, error) && ALLOCATE(amplitudes, n, error) &&
        find_amplitudes(network, probing->probed, &specimen, probing->transient, amplitudes, error);
    for (size_t k = 0; ok && k < probes_needed(network) * n; k++)
        probing->starts[k] = amplitudes[k % n] * random_uniform(&random, -WIDEST_START, WIDEST_START);
    netlist_free(&specimen);
    free(amplitudes);
    return ok;
}

static bool run_probe(void *context, size_t thread, size_t probe, Error *error) {
    const Probing *probing = context;
    const Probed *probed = probing->probed;
    const Windows *all = probing->windows;
    Place *place = &probing->places[thread];
    Transient transient = probing->transient;
    transient.standby = &place->standby;
    if ((!place->specimen.n && !netlist_specimen(probed->netlist, &place->specimen, error)) ||
        !windows_init(&probing->runs[probe], all->network, all->has_states, all->longest, error))
        return false;
    for (size_t i = 0; i < place->specimen.n; i++)
        netlist_edit_row(&place->specimen, i)[COLUMN_START] = probing->starts[probe * place->specimen.n + i];
    return probed->simulate(probed->context, &place->specimen, &transient,
                            windows_sink(&probing->runs[probe]), error);
}

static void clear_place(void *context, size_t thread) {
    Place *place = &((const Probing *)context)->places[thread];
    standby_free(&place->standby);
    netlist_free(&place->specimen);
}

static bool join_runs(void *context, size_t probe, Error *error) {
    Probing *probing = context;
    for (probing->is_done[probe] = true; probing->is_done[probing->joined]; probing->joined++)
        if (!windows_take_over(probing->windows, &probing->runs[probing->joined], error))
            return false;
    return true;
}

bool probes_run(const Network *network, const Probed *probed, const Plan *plan, const Monitor *monitor,
                Windows *windows, Error *error) {
    const size_t count = probes_needed(network);
    const double longest = PROBE_TIME_CONSTANTS * network_slowest_time(network) / WINDOWS_PER_PROBE;
    Probing probing = {probed, transient_plan(network, longest * WINDOWS_PER_PROBE * 1.1, plan->tolerance, 1),
                       .windows = windows};
    const Parallel parallel = {
        count, parallel_count_cores(), "probing the circuit", &probing, run_probe, clear_place, join_runs};
    probing.transient.solver = plan->transient.solver;
    probing.transient.timeout_seconds = plan->transient.timeout_seconds;
    probing.transient.longest_step = longest / 4;
    probing.transient.with_states = netlist_knows_node(probed->netlist, NODE_STATE);
    const bool ok = windows_init(windows, network, probing.transient.with_states, longest, error) &&
                    ALLOCATE(probing.starts, count * network->n, error) &&
                    ALLOCATE(probing.places, parallel.threads, error) &&
                    ALLOCATE(probing.runs, count, error) && ALLOCATE(probing.is_done, count + 1, error) &&
                    choose_starts(network, &probing, error) && parallel_run(&parallel, monitor, error);
    for (size_t k = probing.joined; probing.runs && k < count; k++)
        windows_free(&probing.runs[k]);
    free(probing.starts);
    free(probing.places);
    free(probing.runs);
    free(probing.is_done);
    return ok;
}
