#include "diagnosis/diagnosis.h"

#include "base/memory.h"

#include "diagnosis/first_break.h"
#include "diagnosis/fit.h"
#include "diagnosis/naming.h"
#include "diagnosis/probes.h"
#include "diagnosis/shared_causes.h"

#include <math.h>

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

/* A series rounds by half its widest gap, which is up to this many of its mean steps, ln 10 / size. */
static const double WORST_ROUNDING = 0.76;

static Allowance allowance_of(const Probed *probed, const Plan *plan, const Verdict *verdict,
                              const Faults *faults) {
    const CircuitSpec *spec = probed->design ? &probed->design->spec : NULL;
    return (Allowance){
        .tolerances = faults->tolerances,
        .rounding =
            probed->series == SERIES_EXACT ? 0 : WORST_ROUNDING * M_LN10 / series_size(probed->series),
        .tolerance = plan->tolerance,
        .real_parts = spec ? spec->cell->real : plan->real_parts,
        .is_ours = spec && !spec->templates,
        .node = !spec                               ? NODE_EITHER
                : spec->topology->summing_share > 0 ? NODE_PASSIVE
                                                    : NODE_VIRTUAL,
        .leak_feeds_amplifier = spec && spec->cell->real && spec->topology->leak_feeds_amplifier,
        .volts_per_unit = fabs(probed->netlist->scales.volts_per_unit),
        .has_failed = verdict->outcome == OUTCOME_FAIL};
}

static bool is_stuck_or_clipping(const Faults *faults, size_t i) {
    for (size_t k = 0; k < faults->count; k++)
        if (faults->items[k].neuron == i + 1 && fault_kinds[faults->items[k].kind].spoils_the_fit)
            return true;
    return false;
}

/* A start is set in volts, so the tolerances of the amplifier and its offsets move the first output. */
static bool starts_wrong(const Network *network, const Verdict *verdict, const Faults *faults, size_t i) {
    enum { RESISTORS_IN_THE_OUTPUT = 6 };
    const double expected = verdict->findings.expected.outputs[i];
    return verdict->outcome == OUTCOME_FAIL &&
           fabs(verdict->findings.observed.outputs[i] - expected) >
               verdict->tolerance + RESISTORS_IN_THE_OUTPUT * faults->tolerances.resistor *
                                        fabs(expected - transfer_centre(&network->transfer));
}

/* A wrong amplifier also moves the first output, so this names only the neurons that have no other fault. */
static bool add_wrong_starts(const Network *network, const Verdict *verdict, Faults *faults, Error *error) {
    for (size_t i = 0; i < network->n; i++) {
        const Fault fault = {FAULT_START, i + 1, .intended = verdict->findings.expected.outputs[i],
                             .measured = verdict->findings.observed.outputs[i]};
        if (starts_wrong(network, verdict, faults, i) && !faults_touch(faults, i + 1) &&
            !faults_add(faults, fault, error))
            return false;
    }
    return true;
}

static bool fit_neurons(const Windows *windows, const Allowance *allowance, Faults *faults, Error *error) {
    const size_t n = windows->network->n;
    double *ratios;
    bool ok = ALLOCATE(ratios, n * (n + 1), error);
    for (size_t k = 0; ok && k < n * (n + 1); k++)
        ratios[k] = NAN;
    for (size_t i = 0; ok && i < n; i++)
        ok = is_stuck_or_clipping(faults, i) ||
             fit_find_faults(windows, i, allowance, faults, ratios + i * (n + 1), error);
    ok = ok && shared_causes_merge(windows->network, allowance, ratios, faults, error);
    free(ratios);
    return ok;
}

static bool name_parts(const Probed *probed, Faults *faults, Error *error) {
    const bool is_a_deck = !probed->netlist->blocks[BLOCK_CELL].count;
    Counterparts deck = {0};
    const bool ok = !is_a_deck || counterparts_find(probed->netlist, probed->design, &deck, error);
    if (ok)
        faults_name_parts(&probed->design->netlist, is_a_deck ? &deck : NULL, faults);
    counterparts_free(&deck);
    return ok;
}

bool diagnose_by_probing(const Network *network, const Probed *probed, const Plan *plan,
                         const Verdict *verdict, const Monitor *monitor, Faults *faults, Error *error) {
    Windows windows;

    const Allowance allowance = allowance_of(probed, plan, verdict, faults);
    faults->probes = probes_needed(network);
    bool ok = probes_run(network, probed, plan, monitor, &windows, error) &&
              symptoms_find(network, &windows, verdict, faults, error) &&
              fit_neurons(&windows, &allowance, faults, error);
    settle_oscillation(network->n, faults);
    ok = ok && add_wrong_starts(network, verdict, faults, error);
    ok = ok && (!probed->design || !faults->count || name_parts(probed, faults, error));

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
        threshold =
            starts_wrong(network, verdict, faults, i) ? fmax(threshold, verdict->tolerance) : threshold;
    const bool ok =
        windows_init(&windows, network, false, network_slowest_time(network) / 2, error) &&
        symptoms_find(network, NULL, verdict, faults, error) &&
        subject.play(subject.context, &plan->transient, windows_sink(&windows), NULL, &simulation, error) &&
        (verdict->outcome != OUTCOME_FAIL || first_break_find(&windows, threshold, faults, error)) &&
        add_wrong_starts(network, verdict, faults, error);
    faults_sort(faults);
    windows_free(&windows);
    return ok;
}
