#include "base/number.h"
#include "report/crossbar.h"
#include "report/own_cell.h"
#include "report/recording.h"
#include "report/verdict.h"

#include <math.h>

enum { SHOWN_OUTPUTS = 8 };

static void write_failure(FILE *stream, const Verdict *verdict, const Faults *faults) {
    const Deviation *deviation = &verdict->findings.deviation;
    const Descent *descent = &verdict->findings.descent;
    if (isinf(deviation->first_time)) {
        fputs("FAIL: the circuit stays within the tolerance, but its energy rises.", stream);
        return;
    }
    fprintf(stream, "FAIL: the circuit departs from the equations, first in neuron %zu at t = %.4g%s.",
            deviation->first_neuron + 1, deviation->first_time,
            descent->applies && !descent->monotone ? ", and its energy rises" : "");
    if (faults && !faults->count && (faults->probes || faults->captures) &&
        faults->tolerances.resistor + faults->tolerances.capacitor > 0)
        fputs(" No part was found outside its tolerance.", stream);
}

void verdict_write_headline(FILE *stream, const CheckReport *report) {
    // NOLINTBEGIN(bugprone-suspicious-missing-comma): long messages span lines.
    static const char *const doubts[] = {
        [DOUBT_SENSITIVE] =
            "the equations are too sensitive here to judge a circuit by; move the start, or shorten --t-end",
        [DOUBT_REFERENCE] =
            "the equations could not be solved to a tenth of the tolerance; raise --tol, or shorten --t-end",
        [DOUBT_TOLERANCE] = "the error is within the tolerance, but more than half the size of the outputs "
                            "themselves; lower --tol",
        [DOUBT_SHORT] =
            "the record is too short to judge, for it ends before the network has settled or before --t-end",
        [DOUBT_LATE] =
            "the record starts too late to judge, after most of the movement; record from the release on",
        [DOUBT_COARSE] =
            "the record is too coarse to judge, for the outputs move far between its samples; sample faster",
        [DOUBT_NOISE] = "the record is too noisy to tell whether it is within the tolerance; raise --tol, or "
                        "average more",
        [DOUBT_STILL] =
            "nothing moves from this start, so nothing is tested; start away from rest, with an .ic",
        [DOUBT_JOINED] = "the deck gives one node two starts, so a short between two neurons may be hidden; "
                         "keep one start for each node, or name the intended start with --v0",
        [DOUBT_SCALES] =
            "the record fails with the release, time unit and volts as given, but passes with those below; "
            "if the given ones are right, the whole board is off by that much",
        [DOUBT_SIMULATOR] =
            "ngspice's own error is too large even at its finest steps; raise --tol, or shorten --t-end",
    };
    // NOLINTEND(bugprone-suspicious-missing-comma)
    const Verdict *verdict = report->verdict;
    if (verdict->outcome == OUTCOME_PASS)
        fprintf(stream, "PASS: %s the equations%s.",
                verdict->findings.descent.lacks_neurons ? "the recorded outputs follow"
                                                        : "the circuit follows",
                verdict->findings.descent.applies ? " and descends the energy" : "");
    else if (report->is_broken)
        fputs("FAIL: a fault keeps the circuit from being simulated. The figures are those of the mended "
              "circuit.",
              stream);
    else if (report->faults && report->faults->count && isinf(verdict->findings.deviation.first_time))
        fputs("FAIL: this trajectory stays within the tolerance, but the circuit has a fault.", stream);
    else if (verdict->outcome == OUTCOME_FAIL)
        write_failure(stream, verdict, report->faults);
    else
        fprintf(stream, "INCONCLUSIVE: %s.", doubts[verdict->doubt]);
}

const char *energy_lacks(const CheckReport *report) {
    const Descent *descent = &report->verdict->findings.descent;
    return descent->lacks_neurons         ? "every neuron's output"
           : report->network->noise.count ? "a network without noise"
           : descent->symmetric           ? "constant inputs and gain"
                                          : "symmetric weights";
}

static void write_energy(FILE *stream, const CheckReport *report) {
    const Descent *descent = &report->verdict->findings.descent;
    if (descent->lacks_neurons) {
        fprintf(stream, "  energy     not judged, because it needs %s\n", energy_lacks(report));
        return;
    }
    fprintf(stream, "  energy     %.6g to %.6g", descent->initial, descent->final);
    if (!descent->applies)
        fprintf(stream, "; not judged, because the theorem needs %s\n", energy_lacks(report));
    else if (!descent->monotone)
        fprintf(stream, "; RISES by %.3g at t = %.4g\n", descent->largest_rise, descent->rise_time);
    else if (descent->largest_rise > 1e-6 * fabs(descent->initial - descent->final) + 1e-12)
        fprintf(stream, "; its largest rise, %.2g, is within the margin of the outputs\n",
                descent->largest_rise);
    else
        fputs(descent->partly ? ", never rising while the inputs and the gain are constant\n"
                              : ", never rising\n",
              stream);
}

static void write_ending(FILE *stream, const CheckReport *report) {
    const Verdict *verdict = report->verdict;
    const Trace *trace = &verdict->findings.observed;
    if (isnan(verdict->settling_time))
        fprintf(stream, "  settling   not seen to settle by t = %g\n", verdict->t_end);
    else
        fprintf(
            stream, "  settling   t = %.3g (%s) of %g simulated\n", verdict->settling_time,
            number_with_unit(number_round_digits(verdict->settling_time * report->seconds_per_unit, 3), "s")
                .text,
            verdict->t_end);
    fputs("  final V   ", stream);
    for (size_t i = 0; i < trace->n && i < SHOWN_OUTPUTS; i++)
        if (report->measurement && !measurement_worst(report->measurement)->recording.channels[i])
            fputs(" -", stream);
        else
            fprintf(stream, " %.4f", trace_last(trace)[i]);
    fputs(trace->n > SHOWN_OUTPUTS ? " ...\n" : "\n", stream);
}

static void write_real_parts(FILE *stream, const Circuit *circuit, const Simulation *simulation) {
    const Shaper *shaper = &circuit->shaper;
    const double swing = transfer_swing(&circuit->transfer);
    fprintf(stream,
            "  %-10s within %.2g of g for |u| up to %.3g, with %zu diode%s a side; it drifts by %.1g for "
            "each \u00B0C from %g\n",
            curve_name(circuit->spec.curve), shaper->error * swing, shaper->range, shaper->branch_count,
            text_plural(shaper->branch_count), shaper_drift(shaper) * swing, DESIGN_CELSIUS);
    fprintf(stream, "  supply     %s on average, %s at most; closest to a rail: %s, by %.2f V%s\n",
            number_with_unit(number_round_digits(simulation->mean_watts, 3), "W").text,
            number_with_unit(number_round_digits(simulation->peak_watts, 3), "W").text, simulation->rail_node,
            simulation->rail_margin_volts,
            simulation_clips(simulation, circuit->spec.opamp.figures[OPAMP_HEADROOM]) ? " (CLIPPING)" : "");
}

static void write_notes(FILE *stream, const CheckReport *report) {
    const Verdict *verdict = report->verdict;
    if (isfinite(verdict->sensitive_from))
        fprintf(stream,
                "  sensitive  a nudge of %.0e moves the equations' own solution by more than the "
                "tolerance from t = %.3g\n",
                verdict->nudge, verdict->sensitive_from);
    if (report->dt > 0)
        fprintf(
            stream,
            "  Euler      plain Euler at dt = %g is itself off by %.3g; the verdict does not rest on it\n",
            report->dt, report->euler_error);
    if (report->start_is_observed)
        fputs("  start      taken from the first sample; --v0 or --u0 sets another\n", stream);
    if (report->default_start)
        fprintf(stream,
                "  start      none given, so small and random (seed %zu); set one with --v0 or --u0\n",
                report->seed);
}

static void write_subject(FILE *stream, const CheckReport *report) {
    const size_t n = report->verdict->n;
    fprintf(stream, "  circuit    %s: %zu neuron%s, ", report->network->name, n, text_plural(n));
    if (report->source) {
        char source[200];
        snprintf(source, sizeof source, "%s", report->source);
        text_make_plain(source);
        fprintf(stream, "from %s; V = 1 is %g V, and a time unit is %s\n", source, report->volts_per_unit,
                number_with_unit(report->seconds_per_unit, "s").text);
    } else {
        fprintf(stream, "%s topology, %s\n", report->circuit->spec.topology->name,
                circuit_parts_text(report->circuit).text);
    }
}

static void write_solvers(FILE *stream, const Verdict *verdict) {
    fprintf(stream, "  reference  error-controlled Euler, good to %.0e", verdict->reference.error_estimate);
    if (verdict->simulation.coupling_error > 0)
        fprintf(stream, "; the split solver's coupling to %.0e", verdict->simulation.coupling_error);
    fputc('\n', stream);
    if (verdict->simulation.fallback)
        fprintf(stream, "  solver     the whole deck, because in the split solver %s\n",
                verdict->simulation.fallback);
}

static void write_details(FILE *stream, const CheckReport *what, bool verbose) {
    const Verdict *verdict = what->verdict;
    const Deviation *deviation = &verdict->findings.deviation;
    write_subject(stream, what);
    if (what->measurement)
        measurement_write(stream, what->measurement, what->verbose);
    fprintf(stream, "  error      largest %.2e (neuron %zu, t = %.3g), RMS %.1e, final %.1e; tolerance %g\n",
            deviation->max, deviation->worst_neuron + 1, deviation->worst_time, deviation->rms,
            deviation->final, verdict->tolerance);
    if (verbose)
        write_solvers(stream, verdict);
    write_energy(stream, what);
    write_ending(stream, what);
    if (!what->source && what->circuit->spec.cell->real)
        write_real_parts(stream, what->circuit, &verdict->simulation);
    if (!what->source && what->circuit->spec.own.shape)
        own_cell_write_lines(stream, what->circuit, &verdict->simulation);
    if (what->effective)
        crossbar_write_lines(stream, what);
    write_notes(stream, what);
    readout_write_line(stream, &what->answer);
    building_write(stream, what->building, NULL);
    if (what->faults)
        faults_write(stream, what->faults);
    else if (what->source && verdict->outcome == OUTCOME_PASS)
        fprintf(stream, "  untested   %s not test every part; --diagnose looks further\n",
                what->measurement && what->measurement->experiment.count > 1 ? "a few trajectories may"
                                                                             : "one trajectory does");
    if (what->budget)
        budget_write(stream, what->budget);
}

bool verdict_write_details(FILE *stream, const void *report, Error *error) {
    (void)error;
    write_details(stream, report, true);
    return true;
}

bool verdict_write_text(FILE *stream, const void *report, Error *error) {
    const CheckReport *what = report;
    verdict_write_headline(stream, what);
    fputc('\n', stream);
    write_details(stream, what, what->verbose);
    return readout_draw(stream, &what->answer, error);
}
