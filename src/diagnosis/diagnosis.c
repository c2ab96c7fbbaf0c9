#include "diagnosis/diagnosis.h"

#include "base/memory.h"
#include "base/random.h"
#include "diagnosis/first_break.h"
#include "diagnosis/fit.h"
#include "netlist/part.h"

#include <math.h>
#include <string.h>

static const char ACTIVITY[] = "probing the circuit";

/* Each run adds a few independent equations, so a run for each unknown is ample. */
enum { SPARE_PROBES = 10, CALIBRATIONS = 8, WINDOWS_PER_PROBE = 8 };
static const double PROBE_TIME_CONSTANTS = 0.6;

/* Finds the volts that take each neuron to the knee of its transfer, by trying them. */
static bool find_amplitudes(const Network *network, const Probed *probed, Netlist *specimen, Transient brief,
                            double *amplitudes, Error *error) {
    const Transfer *transfer = &network->transfer;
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
            const double knees = transfer_input(&(Transfer){transfer->shape, 1, false}, g);
            const double next =
                fmin(amplitudes[i] * fmin(10, 0.8 / fmax(knees, 1e-9)), full_volts * (has_rails ? 0.7 : 100));
            settled &= fabs(next / amplitudes[i] - 1) < 0.3;
            amplitudes[i] = round + 2 < CALIBRATIONS || !brief.with_states ? next : amplitudes[i];
        }
    }
    trace_free(&first);
    return ok;
}

static bool run_probes(const Network *network, const Probed *probed, Netlist *specimen, const Plan *plan,
                       const Monitor *monitor, Windows *windows, size_t probes, Error *error) {
    Transient transient =
        transient_plan(network, windows->longest * WINDOWS_PER_PROBE * 1.1, plan->tolerance, 1);
    transient.timeout_seconds = plan->transient.timeout_seconds;
    transient.longest_step = windows->longest / 4;
    transient.with_states = windows->has_states;
    Random random = random_stream(1, STREAM_PROBES, 0);
    double *amplitudes;
    bool ok = ALLOCATE(amplitudes, network->n, error) &&
              find_amplitudes(network, probed, specimen, transient, amplitudes, error);
    for (size_t probe = 0; ok && probe < probes; probe++) {
        monitor_progress(monitor, ACTIVITY, (double)probe / (double)probes);
        for (size_t i = 0; i < network->n; i++)
            netlist_edit_row(specimen, i)[COLUMN_START] = amplitudes[i] * random_uniform(&random, -1.4, 1.4);
        ok = probed->simulate(probed->context, specimen, &transient, windows_sink(windows), error);
    }
    monitor_progress(monitor, ACTIVITY, 1);
    free(amplitudes);
    return ok;
}

static void remove_where(Faults *faults, FaultKind kind, size_t source, bool only_negative) {
    size_t kept = 0;
    for (size_t k = 0; k < faults->count; k++) {
        const Fault *fault = &faults->items[k];
        if (fault->kind != kind || fault->source != source || (only_negative && fault->intended >= 0))
            faults->items[kept++] = *fault;
    }
    faults->count = kept;
}

/* Where all the negative weights from a neuron are wrong by one factor, it is their inverter. */
static bool merge_inverter(const Network *network, size_t j, Faults *faults, Error *error) {
    size_t negatives = 0, alike = 0;
    Fault inverter = {FAULT_INVERTER, j + 1, .intended = -1};
    for (size_t i = 0; i < network->n; i++)
        negatives += weights_at(network->weights, i, j) < 0;
    for (size_t k = 0; k < faults->count; k++) {
        const Fault *fault = &faults->items[k];
        if (fault->kind != FAULT_WEIGHT || fault->source != j + 1 || fault->intended >= 0)
            continue;
        inverter.measured = alike ? inverter.measured : -fault->measured / fault->intended;
        alike += fabs(inverter.measured + fault->measured / fault->intended) < 0.15;
        inverter.evidence += fault->evidence;
    }
    if (alike < 2 || 4 * alike < 3 * negatives)
        return true;
    remove_where(faults, FAULT_WEIGHT, j + 1, true);
    return faults_add(faults, inverter, error);
}

/* A wrong part may well make a network ring; that is no second fault. But where most neurons seem wrong, it
 * is the amplifiers' lag that makes it ring, and the fit, which knows no lag, means nothing. */
static void settle_oscillation(size_t n, Faults *faults) {
    size_t ringing = 0, blamed = 0, kept = 0;
    for (size_t i = 1; i <= n; i++) {
        bool has_part = false;
        for (size_t k = 0; k < faults->count; k++) {
            const Fault *fault = &faults->items[k];
            ringing += fault->neuron == i && fault->kind == FAULT_OSCILLATION;
            has_part |= fault->neuron == i && fault->kind != FAULT_OSCILLATION;
        }
        blamed += has_part;
    }
    const bool lags = !blamed || (blamed > 1 && 2 * blamed > n);
    for (size_t k = 0; ringing && k < faults->count; k++)
        if ((faults->items[k].kind == FAULT_OSCILLATION) == lags)
            faults->items[kept++] = faults->items[k];
    faults->count = ringing ? kept : faults->count;
}

/* Whether the deck has parts named like this one, but for the numbers. */
static bool uses_such_names(const Netlist *deck, const Name *name) {
    const Span letters = {name->text, strcspn(name->text, "0123456789")};
    for (Part part = parts_of(deck, BLOCK_COMMON, 0); part_next(&part);) {
        const Name other = part_name(&part);
        if (span_equal(letters, (Span){other.text, strcspn(other.text, "0123456789")}))
            return true;
    }
    return false;
}

/* An ideal amplifier is one part, which also sets the gain. A deck may keep our header, and not our names. */
static void name_part(const Probed *probed, Fault *fault) {
    const Netlist *design = &probed->design->netlist;
    const Role role = fault_kinds[fault->kind].role;
    const size_t i = fault->neuron - 1, j = fault->source ? fault->source - 1 : 0;
    Part part;
    if (role == ROLE_NONE || !(part_with_role(design, role, i, j, &part) ||
                               (role == ROLE_AMPLIFIER && part_with_role(design, ROLE_GAIN, i, j, &part))))
        return;
    const Name name = part_name(&part);
    const bool is_missing = fabs(fault->measured) < 0.05 * fabs(fault->intended);
    if (probed->netlist->blocks[BLOCK_CELL].count || is_missing || uses_such_names(probed->netlist, &name))
        snprintf(fault->part, sizeof fault->part, "%s", name.text);
}

/* In a deck from elsewhere, any resistor may load the summing node. */
static Allowance allowance_of(const Probed *probed, double tolerance) {
    const CircuitSpec *spec = probed->design ? &probed->design->spec : NULL;
    const double rounding = probed->series == SERIES_EXACT ? 0 : 0.6 / series_size(probed->series);
    return (Allowance){fmax(0.0025, fmin(0.02, tolerance / 5)) + rounding,
                       !spec || spec->topology->summing_share > 0,
                       spec && spec->cell->real && spec->topology->leak_feeds_amplifier,
                       fabs(probed->netlist->scales.volts_per_unit)};
}

static bool is_stuck_or_clipping(const Faults *faults, size_t i) {
    for (size_t k = 0; k < faults->count; k++)
        if (faults->items[k].neuron == i + 1 && fault_kinds[faults->items[k].kind].spoils_the_fit)
            return true;
    return false;
}

static bool starts_wrong(const Verdict *verdict, size_t i) {
    return verdict->outcome == OUTCOME_FAIL &&
           fabs(verdict->findings.observed.outputs[i] - verdict->findings.expected.outputs[i]) >
               verdict->tolerance;
}

/* A wrong amplifier also moves the first output, so this names only the neurons that have no other fault. */
static bool add_wrong_starts(size_t n, const Verdict *verdict, Faults *faults, Error *error) {
    for (size_t i = 0, others = faults->count; i < n; i++) {
        bool explained = !starts_wrong(verdict, i);
        for (size_t k = 0; !explained && k < others; k++)
            explained = faults->items[k].neuron == i + 1;
        const Fault fault = {FAULT_START, i + 1, .intended = verdict->findings.expected.outputs[i],
                             .measured = verdict->findings.observed.outputs[i]};
        if (!explained && !faults_add(faults, fault, error))
            return false;
    }
    return true;
}

bool diagnose_by_probing(const Network *network, const Probed *probed, const Plan *plan,
                         const Verdict *verdict, const Monitor *monitor, Faults *faults, Error *error) {
    Windows windows;
    Netlist specimen = {0};
    faults->probes = network->n + SPARE_PROBES;
    bool ok = windows_init(&windows, network, netlist_knows_node(probed->netlist, NODE_STATE),
                           PROBE_TIME_CONSTANTS * network_slowest_time(network) / WINDOWS_PER_PROBE, error) &&
              netlist_specimen(probed->netlist, &specimen, error) &&
              run_probes(network, probed, &specimen, plan, monitor, &windows, faults->probes, error) &&
              symptoms_find(network, &windows, verdict, faults, error);
    for (size_t i = 0; ok && i < network->n; i++)
        ok = is_stuck_or_clipping(faults, i) ||
             fit_find_faults(&windows, i, allowance_of(probed, plan->tolerance), faults, error);
    for (size_t j = 0; ok && j < network->n; j++)
        ok = merge_inverter(network, j, faults, error);
    settle_oscillation(network->n, faults);
    ok = ok && add_wrong_starts(network->n, verdict, faults, error);
    for (size_t k = 0; probed->design && k < faults->count; k++)
        name_part(probed, &faults->items[k]);
    netlist_free(&specimen);
    faults_sort(faults);
    windows_free(&windows);
    return ok;
}

bool diagnose_trajectory(const Network *network, Subject subject, const Plan *plan, const Verdict *verdict,
                         Faults *faults, Error *error) {
    Windows windows;
    Simulation simulation;
    /* After a failure the largest residual is worth naming, however small, if it stands out of the noise; but
     * not where a wrong start already explains the failure. */
    double threshold = 6 * subject.noise;
    for (size_t i = 0; i < network->n; i++)
        threshold = starts_wrong(verdict, i) ? fmax(threshold, verdict->tolerance) : threshold;
    const bool ok =
        windows_init(&windows, network, false, network_slowest_time(network) / 2, error) &&
        symptoms_find(network, NULL, verdict, faults, error) &&
        subject.play(subject.context, &plan->transient, windows_sink(&windows), NULL, &simulation, error) &&
        (verdict->outcome != OUTCOME_FAIL || first_break_find(&windows, threshold, faults, error)) &&
        add_wrong_starts(network->n, verdict, faults, error);
    faults_sort(faults);
    windows_free(&windows);
    return ok;
}
