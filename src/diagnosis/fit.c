/* The fit has three steps. Least squares gives each parameter's deviation d_k from its intended value. The
 * fit's error and the parts' tolerances give the spread s_k of a sound one. Then, while a deviation is
 * significant, the cause that most lowers
 *
 *     chi^2 = sum_k (d_k / s_k)^2
 *
 * is recorded as a fault, and taken out of the deviations. */
#include "diagnosis/fit.h"

#include "base/linalg.h"
#include "base/memory.h"
#include "diagnosis/causes.h"

#include <math.h>

/* In spreads. A normal error passes this once in 16,000, so a sound network's many terms rarely do. */
static const double SIGNIFICANT = 4;

enum {
    MOST_FAULTS_IN_A_NEURON = 8, /* ends the search where no few causes explain the data */
    SPARE_ROWS = 5 /* beyond one a term, without which the residual says too little of the noise */
};

typedef struct {
    const Regression *regression;
    double *deviations, *spreads; /* [terms] */
    double loading; /* what the leak's term gains for each unit of a drive's size; 0 unless the node is
                       passive */
} Fit;

/* The drives are the weights and the bias. */
static bool is_drive(const Regression *regression, size_t term) {
    return term < regression->n || term == regression->n + TERM_BIAS;
}

/* ---- Deviations and spreads ---- */

/* Of the largest diagonal element of A'A. It is far above rounding, so that the matrix can be inverted, and
 * far below what a term has that the data determines. */
static const double RIDGE = 1e-10;

/* In V^2. However well the rows agree, none is trusted to better than 1e-7. */
static const double LEAST_VARIANCE = 1e-14;

/* Least squares about the intended values. With A the matrix, and r the residuals of the intended values,
 *
 *     N = A'A + ridge I,    d = N^-1 A'r,    s_k^2 = (N^-1)_kk |r - A d|^2 / (rows - terms)
 *
 * so that s_k is the standard error of d_k. The ridge keeps what the data cannot determine at its intended
 * value, with a large error. `work` is [terms^2 + 2 terms], and zero. */
static bool estimate(Fit *fit, double *work, Error *error) {
    const Regression *regression = fit->regression;
    const size_t terms = regression->terms;
    double *normal = work, *fitted = work + terms * terms, *moments = fitted + terms;
    double largest = TINY_DIVISOR, squares = 0;
    for (size_t row = 0; row < regression->rows; row++) {
        const double *values = regression->matrix + row * terms;
        const double residual = regression_residual(regression, row, regression->intended);
        for (size_t a = 0; a < terms; a++) {
            moments[a] += values[a] * residual;
            for (size_t b = 0; b < terms; b++)
                normal[a * terms + b] += values[a] * values[b];
            largest = fmax(largest, normal[a * terms + a]);
        }
    }
    for (size_t a = 0; a < terms; a++)
        normal[a * terms + a] += RIDGE * largest;
    if (!linalg_invert_positive(terms, normal, error))
        return false;
    for (size_t a = 0; a < terms; a++) {
        for (size_t b = 0; b < terms; b++)
            fit->deviations[a] += normal[a * terms + b] * moments[b];
        fitted[a] = regression->intended[a] + fit->deviations[a];
    }
    for (size_t row = 0; row < regression->rows; row++)
        squares += pow(regression_residual(regression, row, fitted), 2);
    const double variance = squares / (double)(regression->rows - terms) + LEAST_VARIANCE;
    for (size_t a = 0; a < terms; a++)
        fit->spreads[a] = sqrt(normal[a * terms + a] * variance);
    return true;
}

/* The standard error assumes independent residuals, which those of one run's windows are not. */
static const double ERROR_MARGIN = 1.5;

/* A share of nothing is nothing, so a weight or a bias has a least size, its floor. A weight's is a little of
 * the largest in its row, whose errors spill into it. The bias's stands for offsets: those of the outputs,
 * which each weight passes on, and that of the neuron's own amplifier, which acts through the leak. */
static const double WEIGHT_FLOOR = 0.05, BIAS_FLOOR_OF_WEIGHTS = 0.03, BIAS_FLOOR_OF_LEAK = 0.2;

/* Widens each standard error by what a sound part may be off:
 *
 *     s_k^2 = (ERROR_MARGIN error_k)^2 + share^2 (intended_k^2 + floor_k^2)
 */
static void add_allowance(Fit *fit, double gain, double share) {
    const size_t n = fit->regression->n;
    const double *intended = fit->regression->intended;
    const double leak = intended[n + TERM_LEAK] / gain; /* as a weight, since V is about gain * u */
    double largest = leak, load = 0;
    for (size_t j = 0; j < n; j++) {
        largest = fmax(largest, fabs(intended[j]));
        load += fabs(intended[j]);
    }
    const double bias_floor = BIAS_FLOOR_OF_WEIGHTS * load + BIAS_FLOOR_OF_LEAK * leak;
    for (size_t k = 0; k < fit->regression->terms; k++) {
        const double floor = k == n + TERM_BIAS ? bias_floor : k < n ? WEIGHT_FLOOR * largest : 0;
        fit->spreads[k] = hypot(ERROR_MARGIN * fit->spreads[k], share * hypot(intended[k], floor));
    }
}

/* ---- The best single cause ---- */

/* A cause must explain this many times as much as one before it, so that a near tie goes to the simpler. */
static const double CLEARLY_BETTER = 1.02;

typedef struct {
    Cause cause;
    double amount;
    double explained; /* the fall in chi^2 */
} Explanation;

/* Weighted least squares along the cause's direction e. With <a, b> = sum_k a_k b_k / s_k^2,
 *
 *     amount = <e, d> / <e, e>,    explained = <e, d>^2 / <e, e>
 */
static Explanation project(const Fit *fit, Cause cause) {
    double along = 0, length = TINY_DIVISOR;
    for (size_t k = 0; k < fit->regression->terms; k++) {
        const double direction = cause_direction(fit->regression, cause, k), spread = fit->spreads[k];
        along += direction * fit->deviations[k] / (spread * spread);
        length += pow(direction / spread, 2);
    }
    return (Explanation){cause, along / length, along * along / length};
}

/* On a passive node a drive's resistor is also part of the leak. If the drive is off by d, the leak is by
 *
 *     change = loading * (|intended + d| - |intended|)
 *
 * and this returns how far that lowers the leak's part of chi^2. */
static double explained_in_leak(const Fit *fit, Cause cause) {
    const size_t leak = fit->regression->n + TERM_LEAK;
    if (cause.scales || !is_drive(fit->regression, cause.term))
        return 0;
    const double intended = fit->regression->intended[cause.term], in_leak = fit->deviations[leak];
    const double change = fit->loading * (fabs(intended + fit->deviations[cause.term]) - fabs(intended));
    return fmax(0, pow(in_leak, 2) - pow(in_leak - change, 2)) / pow(fit->spreads[leak], 2);
}

/* With a single drive, a wrong gain looks just like a wrong drive, and is no candidate. */
static Explanation best_explanation(const Fit *fit) {
    const Regression *regression = fit->regression;
    Explanation best = {cause_at(regression, 0), .explained = -1};
    size_t drives = 0;
    for (size_t k = 0; k < regression->terms; k++)
        drives += is_drive(regression, k) && regression->intended[k] != 0;
    for (size_t k = 0; k < cause_count(regression); k++) {
        const Cause cause = cause_at(regression, k);
        if (cause.kind == FAULT_GAIN && drives <= 1)
            continue;
        Explanation next = project(fit, cause);
        next.explained += explained_in_leak(fit, cause);
        if (next.explained > best.explained * CLEARLY_BETTER)
            best = next;
    }
    return best;
}

/* ---- From causes to faults ---- */

/* A cause that has enlarged the parameters by 1 + amount has enlarged the other faults' deviations too. */
static void undo_scaling(Fit *fit, double amount) {
    for (size_t k = 0; k < fit->regression->terms; k++)
        fit->deviations[k] /= fmax(1, fabs(1 + amount));
}

static void take_out(Fit *fit, Explanation found) {
    for (size_t k = 0; k < fit->regression->terms; k++)
        fit->deviations[k] -= found.amount * cause_direction(fit->regression, found.cause, k);
    if (found.cause.scales)
        undo_scaling(fit, found.amount);
}

/* A leak that feeds the amplifier scales every drive by some 1 + a, as the gain and the capacitor do. The
 * three differ in the deviation of the leak's term, which holds the whole conductance of the node:
 *
 *     the gain         0
 *     the capacitor    a * intended_leak
 *     the leak         a * own,    own = intended_leak - loading (1 + a) sum |drives|
 *
 * If the leak comes nearer than the rival by more than a spread, this measures the leak's `fault` and takes
 * it out of the deviations. */
static bool blame_feeding_leak(Fit *fit, Cause rival, Fault *fault) {
    const Regression *regression = fit->regression;
    const size_t leak = regression->n + TERM_LEAK;
    const double *intended = regression->intended, in_leak = fit->deviations[leak];
    const double amount = project(fit, (Cause){FAULT_GAIN, .scales = true}).amount;
    double load = 0;
    for (size_t k = 0; k < regression->terms; k++)
        load += is_drive(regression, k) ? fabs(intended[k]) : 0;
    const double own = intended[leak] - fit->loading * (1 + amount) * load;
    const double rival_miss = fabs(in_leak - amount * cause_direction(regression, rival, leak));
    if (own <= 0 || fabs(in_leak - amount * own) + fit->spreads[leak] >= rival_miss)
        return false;

    fault->measured = fault->intended * intended[leak] / (intended[leak] + in_leak);
    for (size_t k = 0; k < regression->terms; k++)
        fit->deviations[k] -= k == leak ? in_leak : amount * intended[k];
    undo_scaling(fit, amount);
    return true;
}

/* A neuron that is this many times too fast follows its drives at once, so that the data gives only their
 * ratios to the leak. A small capacitor keeps those ratios; a ratio that is off by this share is not its
 * work. */
static const double TOO_FAST_TO_RESOLVE = 30, CHANGED_RATIO = 0.2;

/* On a passive node, a shorted resistor also speeds the neuron up, and its drive then outweighs the others.
 */
static Explanation prefer_short(const Fit *fit, Explanation capacitor) {
    const Regression *regression = fit->regression;
    const size_t leak = regression->n + TERM_LEAK;
    const double *intended = regression->intended, *deviations = fit->deviations;
    size_t strongest = 0;
    for (size_t k = 1; k < regression->terms; k++)
        strongest =
            is_drive(regression, k) && fabs(deviations[k]) > fabs(deviations[strongest]) ? k : strongest;
    const double if_capacitor = intended[strongest] * deviations[leak] / intended[leak];
    if (fabs(deviations[strongest]) <= (1 + CHANGED_RATIO) * fabs(if_capacitor))
        return capacitor;
    size_t index = 0;
    while (cause_at(regression, index).term != strongest)
        index++;
    return (Explanation){cause_at(regression, index), deviations[strongest], capacitor.explained};
}

static bool has_significant_deviation(const Fit *fit) {
    for (size_t k = 0; k < fit->regression->terms; k++)
        if (fabs(fit->deviations[k]) / fit->spreads[k] >= SIGNIFICANT)
            return true;
    return false;
}

/* A wrong leak is held back, and reported only if no wrong resistor on the same node accounts for it. */
static bool explain(const Network *network, size_t i, Fit *fit, Allowance allowance, Faults *faults,
                    Error *error) {
    Fault leak = {0};
    bool loaded = false;
    for (int round = 0; round < MOST_FAULTS_IN_A_NEURON && has_significant_deviation(fit); round++) {
        Explanation best = best_explanation(fit);
        const size_t term = network->n + TERM_LEAK;
        const bool is_too_fast =
            allowance.passive &&
            fit->deviations[term] > TOO_FAST_TO_RESOLVE * fit->regression->intended[term];
        best = is_too_fast && best.cause.kind == FAULT_CAPACITOR ? prefer_short(fit, best) : best;
        Fault fault = cause_fault(network, i, fit->regression, best.cause, best.amount);
        fault.evidence = sqrt(best.explained);
        if (is_too_fast && !best.cause.scales &&
            is_drive(fit->regression, best.cause.term)) /* a short hides all else in its neuron */
            return faults_add(faults, fault, error);
        Fault feeding = {FAULT_LEAK, i + 1, .intended = network->resistance[i], .evidence = fault.evidence};
        if (best.cause.scales && allowance.leak_feeds_amplifier && !leak.neuron &&
            blame_feeding_leak(fit, best.cause, &feeding)) {
            leak = feeding;
            continue;
        }
        take_out(fit, best);
        if (allowance.passive && best.cause.loads_node) {
            loaded = true;
            fit->deviations[network->n + TERM_LEAK] = 0;
        }
        if (fault.kind == FAULT_LEAK && !leak.neuron)
            leak = fault;
        else if (fault.kind != FAULT_LEAK && !faults_add(faults, fault, error))
            return false;
    }
    return !leak.neuron || loaded || faults_add(faults, leak, error);
}

bool fit_find_faults(const Windows *windows, size_t i, Allowance allowance, Faults *faults, Error *error) {
    Regression regression;
    double *work = NULL;
    bool ok = windows_regression(windows, i, &regression, error);
    const size_t terms = regression.terms, for_estimate = terms * (terms + 2);
    if (ok && regression.rows < terms + SPARE_ROWS) {
        faults->unseen++;
    } else if (ok && (ok = ALLOCATE(work, for_estimate + 2 * terms, error))) {
        Fit fit = {&regression, .deviations = work + for_estimate, .spreads = work + for_estimate + terms,
                   .loading = allowance.passive ? regression.state_volts / allowance.volts_per_unit : 0};
        ok = estimate(&fit, work, error);
        add_allowance(&fit, windows->network->transfer.gain, allowance.share);
        ok = ok && explain(windows->network, i, &fit, allowance, faults, error);
    }
    free(work);
    free(regression.matrix);
    return ok;
}
