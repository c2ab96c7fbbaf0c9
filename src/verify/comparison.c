#include "verify/comparison.h"

#include "base/memory.h"

#include <math.h>

enum { KEPT_ROWS = 601, FEWEST_KEPT_ROWS = 101, KEPT_VALUES = 1000000 };

/* Times go as the square of the row, because most happens early. */
static bool plan_rows(Trace *trace, size_t n, double t_end, Error *error) {
    const size_t affordable = KEPT_VALUES / (n + 1);
    const size_t rows = affordable > KEPT_ROWS          ? KEPT_ROWS
                        : affordable < FEWEST_KEPT_ROWS ? FEWEST_KEPT_ROWS
                                                        : affordable;
    if (!trace_init(trace, n, rows, t_end, error))
        return false;
    for (size_t row = 0; row + 1 < rows; row++)
        trace->times[row] *= trace->times[row] / t_end;
    return true;
}

bool comparison_init(Comparison *comparison, const Network *network, const ComparisonRules *rules,
                     Findings *findings, Error *error) {
    *comparison = (Comparison){
        .rules = *rules, .findings = findings, .lowest_energy = INFINITY, .lowest_bound = INFINITY};
    *findings = (Findings){.deviation = {.first_time = INFINITY},
                           .descent = {.symmetric = rules->descended->weights->symmetric, .monotone = true}};
    for (size_t i = 0; i < network->n; i++)
        comparison->coupling += weights_row_load(rules->descended->weights, i);
    const bool ok =
        stepper_init(&comparison->reference, network, rules->step_tolerance, 0, rules->t_end, error);
    comparison->reference.replaying = rules->track;
    return ok && energy_init(&comparison->energy, rules->descended, error) &&
           ALLOCATE(comparison->expected, network->n, error) &&
           plan_rows(&findings->observed, network->n, rules->t_end, error) &&
           plan_rows(&findings->expected, network->n, rules->t_end, error) &&
           ALLOCATE(findings->energies, findings->observed.planned, error);
}

void comparison_free(Comparison *comparison) {
    stepper_free(&comparison->reference);
    energy_free(&comparison->energy);
    free(comparison->expected);
    *comparison = (Comparison){0};
}

void findings_free(Findings *findings) {
    trace_free(&findings->observed);
    trace_free(&findings->expected);
    free(findings->energies);
    findings->energies = NULL;
}

static void track_deviation(Comparison *comparison, double time, const double *outputs) {
    Deviation *deviation = &comparison->findings->deviation;
    const size_t n = comparison->reference.network->n;
    const double centre = transfer_centre(&comparison->reference.network->transfer);
    double largest = 0, square = 0;
    size_t worst = 0;
    for (size_t i = 0; i < n; i++) {
        const double error = fabs(outputs[i] - comparison->expected[i]);
        square += error * error;
        const double signal = fabs(comparison->expected[i] - centre);
        deviation->signal = signal > deviation->signal ? signal : deviation->signal;
        if (error > largest)
            largest = error, worst = i;
    }
    square /= (double)n;
    if (largest > deviation->max)
        deviation->max = largest, deviation->worst_neuron = worst, deviation->worst_time = time;
    if (largest > comparison->rules.tolerance && isinf(deviation->first_time))
        deviation->first_time = time, deviation->first_neuron = worst;
    if (time <= comparison->rules.trusted_until)
        deviation->trusted_max = deviation->max;
    deviation->final = largest;
    if (comparison->points) /* a mean over time, since the points crowd where the state moves */
        comparison->square_integral +=
            (time - comparison->last_time) * (square + comparison->last_square) / 2;
    deviation->rms =
        sqrt(time > comparison->first_time ? comparison->square_integral / (time - comparison->first_time)
                                           : square);
    comparison->last_square = square;
}

/* A rise counts when no trajectory within the margin of this one would descend. Rises are measured from
 * the lowest energy so far, so that a slow climb in many small steps counts in full. */
static void track_descent(Comparison *comparison, double time, const double *outputs) {
    Descent *descent = &comparison->findings->descent;
    const EnergyBand band =
        energy_band(&comparison->energy, time, outputs, comparison->rules.margin, comparison->coupling);
    if (!comparison->points)
        descent->initial = band.value;
    descent->final = band.value;
    if (comparison->points && network_is_steady(comparison->reference.network, comparison->last_time, time)) {
        descent->applies = descent->symmetric;
    } else if (comparison->points) {
        descent->partly = true;
        comparison->lowest_energy = comparison->lowest_bound = INFINITY;
    }
    if (band.value - comparison->lowest_energy > descent->largest_rise)
        descent->largest_rise = band.value - comparison->lowest_energy, descent->rise_time = time;
    if (band.low > comparison->lowest_bound + 1e-12 * fabs(band.value))
        descent->monotone = false;
    comparison->lowest_energy = fmin(comparison->lowest_energy, band.value);
    comparison->lowest_bound = fmin(comparison->lowest_bound, band.high);
}

static bool accept_point(void *context, double time, const double *outputs, Error *error) {
    Comparison *comparison = context;
    if (!stepper_outputs(&comparison->reference, time, comparison->expected, error))
        return false;
    if (!comparison->points)
        comparison->first_time = time;
    track_deviation(comparison, time, outputs);
    track_descent(comparison, time, outputs);
    size_t same_plan = comparison->next_plan;
    if (trace_offer(&comparison->findings->observed, time, outputs, &comparison->next_plan))
        comparison->findings->energies[comparison->findings->observed.rows - 1] =
            comparison->findings->descent.final;
    trace_offer(&comparison->findings->expected, time, comparison->expected, &same_plan);
    comparison->last_time = time;
    comparison->points++;
    return true;
}

static bool start_again(void *context, Error *error) {
    Comparison *comparison = context;
    const Comparison before = *comparison;
    comparison_free(comparison);
    findings_free(before.findings);
    return comparison_init(comparison, before.reference.network, &before.rules, before.findings, error);
}

Sink comparison_sink(Comparison *comparison) {
    return (Sink){accept_point, comparison, start_again};
}

bool comparison_is_complete(const Comparison *comparison) {
    return comparison->points > 1 && comparison->last_time >= comparison->rules.t_end * (1 - 1e-6);
}
