#include "verify/fit.h"

#include "base/linalg.h"
#include "base/memory.h"
#include "verify/causes.h"

#include <math.h>

static const double SIGNIFICANT = 4; /* spreads */
enum { MOST_FAULTS_IN_A_NEURON = 8 };

/* Least squares about the intended values, with each estimate's standard error. A slight ridge keeps what the
 * data cannot determine at its intended value, with a large error. `work` is [terms^2 + 2 terms]. */
static bool estimate(const Regression *regression, double *work, double *deviations, double *errors,
                     Error *error) {
    const size_t terms = regression->terms;
    double *normal = work, *column = work + terms * terms, *moments = column + terms, largest = 1e-300,
           squares = 0;
    for (size_t row = 0; row < regression->rows; row++) {
        const double *values = regression->matrix + row * terms,
                     residual = regression_residual(regression, row, regression->intended);
        for (size_t a = 0; a < terms; a++) {
            moments[a] += values[a] * residual;
            for (size_t b = 0; b < terms; b++)
                normal[a * terms + b] += values[a] * values[b];
            largest = fmax(largest, normal[a * terms + a]);
        }
    }
    for (size_t a = 0; a < terms; a++)
        normal[a * terms + a] += 1e-10 * largest;
    if (!linalg_invert_positive(terms, normal, error))
        return false;
    for (size_t a = 0; a < terms; a++) {
        for (size_t b = 0; b < terms; b++)
            deviations[a] += normal[a * terms + b] * moments[b];
        column[a] = regression->intended[a] + deviations[a];
    }
    for (size_t row = 0; row < regression->rows; row++)
        squares += pow(regression_residual(regression, row, column), 2);
    for (size_t a = 0; a < terms; a++)
        errors[a] = sqrt(normal[a * terms + a] * (squares / (double)(regression->rows - terms) + 1e-14));
    return true;
}

/* A sound value is off by its share; a weight of 0 by a little of its row's; and a bias by the offsets that
 * the weights pass on. */
static void add_allowance(const Network *network, const Regression *regression, double share,
                          double *spreads) {
    const size_t n = network->n;
    const double leak = regression->intended[n + TERM_LEAK] / network->transfer.gain;
    double largest = leak, load = 0;
    for (size_t j = 0; j < n; j++) {
        largest = fmax(largest, fabs(regression->intended[j]));
        load += fabs(regression->intended[j]);
    }
    for (size_t k = 0; k < regression->terms; k++) {
        const double floor = k == n + TERM_BIAS ? 0.03 * load + 0.2 * leak : k < n ? 0.05 * largest : 0;
        spreads[k] = hypot(1.5 * spreads[k], share * hypot(regression->intended[k], floor));
    }
}

/* On a passive node a weight's or the bias's resistor is part of the leak: what its change explains there. */
static double gain_in_leak(const Regression *regression, const double *deviations, const double *spreads,
                           size_t cause, double loading) {
    const size_t leak = regression->terms - EXTRA_TERMS + TERM_LEAK;
    if (cause == leak || cause > leak + TERM_BIAS)
        return 0;
    const double meant = regression->intended[cause],
                 change = loading * (fabs(meant + deviations[cause]) - fabs(meant));
    return fmax(0, pow(deviations[leak], 2) - pow(deviations[leak] - change, 2)) / pow(spreads[leak], 2);
}

/* The cause that lowers chi squared most. The gain is no candidate where one or two terms would do. */
static size_t best_cause(const Regression *regression, const double *deviations, const double *spreads,
                         double loading, double *amount, double *gain) {
    size_t best = 0, drives = 0;
    for (size_t k = 0; k + 1 < regression->terms; k++)
        drives += regression->intended[k] != 0;
    *gain = -1;
    for (size_t cause = 0; cause < regression->terms + (drives > 2 ? 2 : 1); cause++) {
        double along = 0, length = 1e-300;
        for (size_t k = 0; k < regression->terms; k++) {
            along += cause_direction(regression, cause, k) * deviations[k] / (spreads[k] * spreads[k]);
            length += pow(cause_direction(regression, cause, k) / spreads[k], 2);
        }
        const double explained =
            along * along / length + gain_in_leak(regression, deviations, spreads, cause, loading);
        if (explained > *gain * 1.02)
            best = cause, *gain = explained, *amount = along / length;
    }
    return best;
}

/* A leak that feeds the amplifier scales every drive, as the gain and the capacitor do. Of the node's
 * conductance the gain changes nothing, the capacitor seemingly all, and the leak its own share. If that
 * share fits better than `cause`, this measures the leak's `fault` and takes it out of the deviations. */
static bool blame_feeding_leak(const Regression *regression, size_t cause, double loading,
                               const double *spreads, double *deviations, Fault *fault) {
    const size_t terms = regression->terms, leak = terms - EXTRA_TERMS + TERM_LEAK, gain = terms + 1;
    const double *intended = regression->intended;
    double along = 0, length = 1e-300, load = 0;
    for (size_t k = 0; k < terms; k++) {
        along += cause_direction(regression, gain, k) * deviations[k] / (spreads[k] * spreads[k]);
        length += pow(cause_direction(regression, gain, k) / spreads[k], 2);
        load += k <= leak + TERM_BIAS ? fabs(cause_direction(regression, gain, k)) : 0;
    }
    const double amount = along / length, own = intended[leak] - loading * (1 + amount) * load;
    const double other_miss = fabs(deviations[leak] - amount * cause_direction(regression, cause, leak));
    if (own <= 0 || fabs(deviations[leak] - amount * own) + spreads[leak] >= other_miss)
        return false;

    fault->measured = fault->intended * intended[leak] / (intended[leak] + deviations[leak]);
    for (size_t k = 0; k < terms; k++)
        deviations[k] -= k == leak ? deviations[k] : amount * intended[k];
    for (size_t k = 0; k < terms; k++)
        deviations[k] /= fmax(1, fabs(1 + amount));
    return true;
}

static bool explain(const Network *network, size_t i, const Regression *regression, double *deviations,
                    const double *spreads, Allowance allowance, Faults *faults, Error *error) {
    Fault leak = {0};
    const double loading = allowance.passive ? regression->state_volts / allowance.volts_per_unit : 0;
    bool loaded = false;
    for (int round = 0; round < MOST_FAULTS_IN_A_NEURON; round++) {
        double worst = 0, amount = 0, gain;
        for (size_t k = 0; k < regression->terms; k++)
            worst = fmax(worst, fabs(deviations[k]) / spreads[k]);
        if (worst < SIGNIFICANT)
            break;
        const size_t cause = best_cause(regression, deviations, spreads, loading, &amount, &gain);
        Fault fault = cause_fault(network, i, regression, cause, amount);
        fault.evidence = sqrt(gain);
        Fault feeding = {FAULT_LEAK, i + 1, .intended = network->resistance[i], .evidence = fault.evidence};
        if (cause >= regression->terms && allowance.leak_feeds_amplifier && !leak.neuron &&
            blame_feeding_leak(regression, cause, loading, spreads, deviations, &feeding)) {
            leak = feeding;
            continue;
        }
        for (size_t k = 0; k < regression->terms; k++)
            deviations[k] -= amount * cause_direction(regression, cause, k);
        loaded |= allowance.passive && fault.kind != FAULT_LEAK && fault.kind < FAULT_CAPACITOR;
        if (fault.kind == FAULT_LEAK && !leak.neuron)
            leak = fault;
        else if (fault.kind != FAULT_LEAK && !faults_add(faults, fault, error))
            return false;
        if (allowance.passive && fault.kind != FAULT_LEAK && fault.kind < FAULT_CAPACITOR)
            deviations[network->n + TERM_LEAK] = 0;
        if (cause >= regression->terms) /* what is left has been scaled too */
            for (size_t k = 0; k < regression->terms; k++)
                deviations[k] /= fmax(1, fabs(1 + amount));
    }
    return !leak.neuron || loaded || faults_add(faults, leak, error);
}

bool fit_find_faults(const Windows *windows, size_t i, Allowance allowance, Faults *faults, Error *error) {
    Regression regression;
    double *work = NULL;
    bool ok = windows_regression(windows, i, &regression, error);
    const size_t terms = regression.terms;
    if (ok && regression.rows < terms + 5) {
        faults->unseen++;
    } else if (ok && (ok = ALLOCATE(work, terms * (terms + 4), error))) {
        double *deviations = work + terms * (terms + 2), *spreads = deviations + terms;
        ok = estimate(&regression, work, deviations, spreads, error);
        add_allowance(windows->network, &regression, allowance.share, spreads);
        ok = ok && explain(windows->network, i, &regression, deviations, spreads, allowance, faults, error);
    }
    free(work);
    free(regression.matrix);
    return ok;
}
