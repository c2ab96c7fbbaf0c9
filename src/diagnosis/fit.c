/* Least squares measures a neuron's parameters. The parts' tolerances and the fit's errors make a Row of
 * them, and its explanations become faults. */
#include "diagnosis/fit.h"

#include "base/linalg.h"
#include "base/memory.h"

#include <math.h>

enum { SPARE_ROWS = 5 }; /* beyond one a term, without which the residual says too little of the noise */

/* ---- Measuring ---- */

/* Of the largest diagonal element of A'A. It is far above rounding, so that the matrix can be inverted, and
 * far below what a term has that the data determines. */
static const double RIDGE = 1e-10;

/* In V^2. However well the rows agree, none is trusted to better than 1e-7. */
static const double LEAST_VARIANCE = 1e-14;

/* Standard errors that bound a measurement's error. A normal error passes four once in 16,000, and half as
 * much again is added because the residuals of one run's windows are not independent. */
static const double STANDARD_ERRORS = 6;

/* Where g is straight, a neuron's weight on itself acts just as its leak does. If it should have none, all
 * goes to the leak. */
static void hold_self_weight(const Regression *regression, size_t i, double *normal) {
    static const double ALIKE = 1 - 1e-6, FIRM = 1e6;
    const size_t terms = regression->terms, leak = regression->n + TERM_LEAK;
    if (regression->intended[i] == 0 &&
        pow(normal[i * terms + leak], 2) > ALIKE * normal[i * terms + i] * normal[leak * terms + leak])
        normal[i * terms + i] *= FIRM;
}

/* Least squares about the intended values. With A the matrix, and r the residuals of the intended values,
 *
 *     N = A'A + ridge I,    d = N^-1 A'r,    s_k^2 = (N^-1)_kk |r - A d|^2 / (rows - terms)
 *
 * so that s_k is the standard error of d_k. The ridge keeps what the data cannot determine at its intended
 * value, with a large error. `work` is [terms^2 + 2 terms], and zero. `residual` gets the rows' RMS, in V. */
static bool measure(const Regression *regression, size_t i, double *work, Term *measured, double *residual,
                    Error *error) {
    const size_t terms = regression->terms;
    double *normal = work, *fitted = work + terms * terms, *moments = fitted + terms;
    double largest = 1e-300, squares = 0;
    for (size_t row = 0; row < regression->rows; row++) {
        const double *values = regression->matrix + row * terms;
        const double miss = regression_residual(regression, row, regression->intended);
        for (size_t a = 0; a < terms; a++)
            moments[a] += values[a] * miss;
    }
    if (!linalg_gram(regression->rows, terms, regression->matrix, normal, error))
        return false;
    for (size_t a = 0; a < terms; a++)
        largest = fmax(largest, normal[a * terms + a]);
    for (size_t a = 0; a < terms; a++)
        normal[a * terms + a] += RIDGE * largest;
    hold_self_weight(regression, i, normal);
    if (!linalg_invert_positive(terms, normal, error))
        return false;
    for (size_t a = 0; a < terms; a++) {
        fitted[a] = regression->intended[a];
        for (size_t b = 0; b < terms; b++)
            fitted[a] += normal[a * terms + b] * moments[b];
    }
    for (size_t row = 0; row < regression->rows; row++)
        squares += pow(regression_residual(regression, row, fitted), 2);
    *residual = sqrt(squares / (double)(regression->rows - terms) + LEAST_VARIANCE);
    for (size_t a = 0; a < terms; a++)
        measured[a] = (Term){fitted[a], regression->intended[a],
                             .error = STANDARD_ERRORS * sqrt(normal[a * terms + a]) * *residual};
    return true;
}

/* ---- What a sound neuron may measure ---- */

/* What the equations leave out, such as the amplifiers' output resistance and lag, may make a value seem off
 * by most of the check's tolerance, within these limits. Less is granted where more is known: in a deck of
 * ours, and where the tolerances are stated. */
static const double LEAST_SLACK = 0.01, MOST_SLACK = 0.08, SLACK_IF_KNOWN = 0.02;

static double slack(const Allowance *allowance) {
    return fmax(LEAST_SLACK, fmin(MOST_SLACK, 0.8 * allowance->tolerance));
}

static double slack_of_term(const Allowance *allowance) {
    return allowance->is_ours || allowance->tolerances.resistor > 0 ? fmin(SLACK_IF_KNOWN, slack(allowance))
                                                                    : slack(allowance);
}

double allowance_for_resistor(const Allowance *allowance) {
    return allowance->tolerances.resistor + allowance->rounding + slack_of_term(allowance);
}

/* The factors of a product or a ratio of so many resistors, and a share beside. They are conductances. */
static Interval of_resistors(const Allowance *allowance, int divisors, int multipliers, double beside) {
    const double tolerance = allowance->tolerances.resistor;
    return (Interval){pow(1 - tolerance, multipliers) / pow(1 + tolerance, divisors) / (1 + beside),
                      pow(1 + tolerance, multipliers) / pow(1 - tolerance, divisors) * (1 + beside)};
}

/* A real amplifier is one or two stages of two resistors each. Its curve is only near g, so the gain that
 * fits it best is a little off. */
Interval allowance_for_gain(const Allowance *allowance) {
    const int stages = !allowance->is_ours || allowance->leak_feeds_amplifier ? 2 : allowance->real_parts;
    const double of_curve = fmax(slack_of_term(allowance), slack(allowance) - allowance->tolerances.resistor);
    return of_resistors(allowance, stages, stages,
                        allowance->real_parts ? of_curve + allowance->rounding : 0);
}

/* A share of nothing is nothing, so a weight or a bias has a floor. A weight's is a little of the largest in
 * its row, whose errors spill into it. The bias's stands for offsets: those of the outputs, which each weight
 * passes on, and that of the neuron's own amplifier, which acts through the leak. Each is times the slack. */
static const double WEIGHT_FLOOR = 0.05, BIAS_FLOOR_OF_WEIGHTS = 0.03, BIAS_FLOOR_OF_LEAK = 0.2;

static double offset_volts(const Allowance *allowance) {
    const double stated = allowance->tolerances.offset_volts;
    return !allowance->real_parts ? 0 : stated > 0 ? stated : USUAL_OFFSET_VOLTS;
}

/* An inverter doubles its offset. The first stage's stands on every resistor into a virtual ground, or else
 * on the leak's. */
static double floor_of_offsets(const Regression *regression, const Allowance *allowance) {
    double drives = 0, inverted = 0;
    for (size_t j = 0; j < regression->n; j++)
        drives += fabs(regression->intended[j]), inverted += fmax(0, -regression->intended[j]);
    const double on_drives = drives / allowance->volts_per_unit,
                 on_leak = regression->state_volts > 0
                               ? regression->intended[regression->n + TERM_LEAK] / regression->state_volts
                               : 0;
    return offset_volts(allowance) *
           (2 * inverted / allowance->volts_per_unit +
            (allowance->node == NODE_PASSIVE ? fmax(0, on_leak - on_drives) : on_leak + on_drives));
}

/* A negative weight passes an inverter, and the bias comes from a divider; each is two more resistors. */
static void allow_for_parts(const Regression *regression, const Allowance *allowance, double gain, Row *row) {
    const size_t n = regression->n;
    const double *intended = regression->intended;
    const double leak = intended[n + TERM_LEAK] / gain; /* as a weight, since V is about gain * u */
    const double beside = allowance->rounding + slack_of_term(allowance);
    const int of_stage = allowance->real_parts || !allowance->is_ours;
    double largest = leak, load = 0;
    for (size_t j = 0; j < n; j++) {
        largest = fmax(largest, fabs(intended[j]));
        load += fabs(intended[j]);
    }
    for (size_t k = 0; k < regression->terms; k++) {
        const int stages = k < n && intended[k] < 0 ? of_stage : 0;
        row->terms[k].factor = of_resistors(allowance, 1 + stages, stages, beside);
        row->terms[k].floor = k < n ? slack(allowance) * WEIGHT_FLOOR * largest : 0;
    }
    Term *bias = &row->terms[n + TERM_BIAS];
    bias->factor = of_resistors(allowance, 1 + of_stage, of_stage,
                                beside + of_stage * allowance->rounding + allowance->tolerances.supply);
    bias->floor = fmax(slack(allowance) * (BIAS_FLOOR_OF_WEIGHTS * load + BIAS_FLOOR_OF_LEAK * leak),
                       floor_of_offsets(regression, allowance));
    row->capacitor =
        (Interval){1 / (1 + allowance->tolerances.capacitor), 1 / (1 - allowance->tolerances.capacitor)};
    row->gain = allowance_for_gain(allowance);
}

/* Whether the amplifier's curve is another than g, or has an offset that would otherwise count as a bias. */
static bool has_wrong_curve(const Regression *regression, const Allowance *allowance, double gain) {
    const double in_output = fmax(allowance->tolerance, LEAST_SLACK) + 2 * allowance->tolerances.resistor;
    const double offsets = 8 * offset_volts(allowance) / fmax(regression->state_volts, 1e-300);
    return regression->curve_error > in_output ||
           (allowance->is_ours && fabs(regression->shift) > in_output / gain + offsets);
}

/* ---- From explanations to faults ---- */

static bool names(const Explanation *explanation, Suspect value) {
    for (size_t k = 0; k < explanation->count; k++)
        if (suspect_is(explanation->wrong[k], value))
            return true;
    return false;
}

/* Every parameter is divided by C: it is T_ij/C, 1/(R C), I/C or 1/C. */
static Fault measure_fault(const Network *network, const Row *row, const Explanation *best, Suspect value) {
    const double farads = network->capacitance[row->neuron - 1], gain = network->transfer.gain;
    Fault fault = {value.kind, value.neuron, .source = value.source};
    if (value.kind == FAULT_CAPACITOR) {
        fault.intended = farads, fault.measured = farads / best->capacitor;
    } else if (value.kind == FAULT_GAIN) {
        fault.intended = gain, fault.measured = gain * best->scale / best->capacitor;
    } else {
        const Term *term = &row->terms[row_term(row, value)];
        fault.intended = term->intended * farads;
        fault.measured = term->measured * farads / (value.kind == FAULT_LEAK ? best->capacitor : best->scale);
    }
    if (value.kind == FAULT_LEAK) /* from a conductance to R */
        fault.intended = 1 / fault.intended, fault.measured = 1 / fault.measured;
    const double larger = fmax(fabs(fault.intended), fabs(fault.measured));
    fault.evidence =
        fabs(fault.measured - fault.intended) /
        (fault.intended != 0 ? larger : fmax(larger, 1 / gain / network->resistance[row->neuron - 1]));
    return fault;
}

/* A value's rivals are what the explanations that do without it have in its place. */
static bool add_faults(const Network *network, const Row *row, const Explanations *found, Faults *faults,
                       Error *error) {
    const Explanation *best = found->items;
    for (size_t k = 0; k < best->count; k++) {
        Fault fault = measure_fault(network, row, best, best->wrong[k]);
        for (const Explanation *other = best + 1; other < best + found->count; other++)
            for (size_t m = 0; !names(other, best->wrong[k]) && m < other->count; m++)
                if (!names(best, other->wrong[m]))
                    fault_add_rival(&fault, other->wrong[m]);
        if (!faults_add(faults, fault, error))
            return false;
    }
    return true;
}

/* Without a sound row, all of its values are untested. */
static bool add_reach(const Regression *regression, size_t neuron, Row *sound, Reach *reach, Error *error) {
    const Row named = {regression->n, .neuron = neuron};
    bool ok = true;
    for (size_t k = 0; ok && k < regression->terms + 2; k++) {
        const Suspect value =
            k < regression->terms
                ? row_suspect(&named, k)
                : (Suspect){k == regression->terms ? FAULT_CAPACITOR : FAULT_GAIN, neuron, 0};
        if (k >= regression->terms || regression->intended[k] != 0)
            ok = reach_add(reach, value, sound ? row_reach(sound, value) : INFINITY, error);
    }
    return ok;
}

static bool add_remark(Faults *faults, Fault fault, const char *remark, Error *error) {
    snprintf(fault.remark, sizeof fault.remark, "%s", remark);
    return faults_add(faults, fault, error);
}

/* With a wrong curve the gain has no meaning, so it is left free. With a large residual no parameter has. */
static bool explain(const Network *network, const Regression *regression, const Allowance *allowance,
                    double residual, Row *row, Faults *faults, double *ratios, Error *error) {
    Explanations found;
    row_explain(row, &found);
    const bool is_suspect = allowance->has_failed || !found.count || found.items[0].count;
    const bool curve_is_wrong = is_suspect && has_wrong_curve(regression, allowance, network->transfer.gain);
    if (curve_is_wrong) {
        row->gain = (Interval){0.1, 10};
        row_explain(row, &found);
        if (!add_remark(faults, (Fault){FAULT_SHAPER, row->neuron, 0, NAN, NAN, .evidence = 1},
                        "its output is not g of its state, at any gain; the fault is in its amplifier",
                        error))
            return false;
    }
    if (!found.count || (is_suspect && residual > fmax(allowance->tolerance / 2, LEAST_SLACK)))
        return curve_is_wrong ||
               add_remark(faults, (Fault){FAULT_UNEXPLAINED, row->neuron, 0, NAN, NAN, .evidence = 0},
                          found.count ? "no values of its parts make it follow its equation"
                                      : "no few wrong values explain what it does",
                          error);
    for (size_t j = 0; j <= row->n; j++) {
        const Term *term = &row->terms[j < row->n ? j : row->n + TERM_BIAS];
        ratios[j] = term->intended != 0 ? term->measured / term->intended / found.items[0].scale : NAN;
    }
    return add_faults(network, row, &found, faults, error);
}

static bool fit_row(const Network *network, const Regression *regression, const Allowance *allowance,
                    Row *row, Faults *faults, double *ratios, Error *error) {
    const size_t before = faults->count;
    double *work, residual;
    const bool ok = ALLOCATE(work, regression->terms * (regression->terms + 2), error) &&
                    measure(regression, row->neuron - 1, work, row->terms, &residual, error);
    free(work);
    if (!ok)
        return false;
    if (allowance->is_ours) /* the amplifier's offset is no part of the bias */
        row->terms[row->n + TERM_BIAS].measured -=
            regression->shift * row->terms[row->n + TERM_LEAK].measured;
    allow_for_parts(regression, allowance, network->transfer.gain, row);
    if (!explain(network, regression, allowance, residual, row, faults, ratios, error))
        return false;
    if (faults->count == before)
        return add_reach(regression, row->neuron, row, &faults->reach, error);
    return faults->items[faults->count - 1].kind != FAULT_UNEXPLAINED ||
           add_reach(regression, row->neuron, NULL, &faults->reach, error);
}

bool fit_find_faults(const Windows *windows, size_t i, const Allowance *allowance, Faults *faults,
                     double *ratios, Error *error) {
    Regression regression;
    Row row = {windows->network->n, i + 1, .node = allowance->node,
               .leak_feeds_amplifier = allowance->leak_feeds_amplifier};
    bool ok = windows_regression(windows, i, &regression, error);
    row.loading = regression.state_volts / allowance->volts_per_unit;
    if (ok && regression.rows < regression.terms + SPARE_ROWS) {
        faults->unseen++;
        ok = add_reach(&regression, i + 1, NULL, &faults->reach, error);
    } else if (ok) {
        ok = ALLOCATE(row.terms, regression.terms, error) &&
             fit_row(windows->network, &regression, allowance, &row, faults, ratios, error);
    }
    free(row.terms);
    free(regression.matrix);
    return ok;
}
