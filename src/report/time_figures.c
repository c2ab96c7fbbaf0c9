#include "base/memory.h"
#include "base/number.h"
#include "report/check_figures.h"

#include <math.h>

static double error_at(const Findings *findings, size_t row, size_t i) {
    return fabs(trace_row(&findings->observed, row)[i] - trace_row(&findings->expected, row)[i]);
}

Shown shown_neurons(const Verdict *verdict) {
    Shown shown = {0};
    const size_t most = verdict->n <= MOST_SHOWN ? verdict->n : PALETTE_SIZE;
    double worst[MOST_SHOWN];
    for (size_t i = 0; i < verdict->n; i++) {
        double size = i == verdict->findings.deviation.worst_neuron ? verdict->findings.deviation.max : 0;
        for (size_t row = 0; row < verdict->findings.observed.rows; row++)
            size = fmax(size, error_at(&verdict->findings, row, i));
        size_t place = shown.count < most ? shown.count++ : most;
        for (; verdict->n > PALETTE_SIZE && place > 0 && worst[place - 1] < size; place--)
            if (place < most)
                worst[place] = worst[place - 1], shown.neurons[place] = shown.neurons[place - 1];
        if (place < most)
            worst[place] = size, shown.neurons[place] = i;
    }
    return shown;
}

/* Logarithmic where nine tenths of the movement take less than an eighth of the time. */
static Axis time_axis(const CheckReport *report, char *label, size_t size) {
    const Trace *trace = &report->verdict->findings.expected;
    double path = 0, covered = 0, early = 0, late = 0;
    for (size_t row = 1; row < trace->rows; row++)
        path += largest_difference(trace->n, trace_row(trace, row), trace_row(trace, row - 1));
    for (size_t row = 1; row < trace->rows && covered < 0.9 * path; row++) {
        covered += largest_difference(trace->n, trace_row(trace, row), trace_row(trace, row - 1));
        late = trace->times[row];
        early = covered < 0.02 * path || early == 0 ? late : early;
    }
    const double t_end = trace->times[trace->rows - 1];
    const bool log = late > 0 && late < t_end / 8;
    snprintf(label, size, "time%s, in units of %s", log ? " (log scale)" : "",
             number_with_unit(report->seconds_per_unit, "s").text);
    return (Axis){label, log ? fmax(early / 2, t_end * 1e-6) : trace->times[0], t_end, log};
}

static void draw_neuron(Plot *plot, const Shown *shown, size_t place, const char *what, Curve curve) {
    char label[60];
    curve.neuron = shown->neurons[place] + 1;
    snprintf(label, sizeof label, "neuron %zu, %s", curve.neuron, what);
    curve.label = label;
    curve.colour = curve.colour ? curve.colour : place < PALETTE_SIZE ? PALETTE[place] : FAINT;
    plot_curve(plot, &curve);
}

static void key_neurons(Plot *plot, const Shown *shown) {
    for (size_t place = 0; place < shown->count && place < PALETTE_SIZE; place++) {
        char label[30];
        snprintf(label, sizeof label, "v%zu", shown->neurons[place] + 1);
        plot_key(plot, label, PALETTE[place], STROKE_SOLID);
    }
}

bool figure_trajectories(FILE *stream, const void *subject, Error *error) {
    const CheckReport *report = subject;
    const Trace *observed = &report->verdict->findings.observed,
                *expected = &report->verdict->findings.expected;
    const size_t n = observed->n, rows = observed->rows;
    const Shown shown = shown_neurons(report->verdict);
    char label[80];
    double *low;
    if (!ALLOCATE(low, 2 * rows, error))
        return false;
    Axis outputs = axis_empty("output V, in model units", false);
    axis_include(&outputs, rows * n, expected->outputs, 1);
    for (size_t row = 0; row < rows; row++) {
        Axis range = axis_empty("", false);
        axis_include(&range, n, trace_row(observed, row), 1);
        low[row] = range.low, low[rows + row] = range.high;
    }
    axis_include(&outputs, 2 * rows, low, 1);
    Plot plot;
    plot_open(&plot, stream, "Outputs over time", time_axis(report, label, sizeof label), outputs,
              n > 4 ? 2 : 1, false);
    if (shown.count < n)
        plot_band(&plot, rows, observed->times, low, low + rows);
    for (size_t place = shown.count; place-- > 0;) {
        const size_t i = shown.neurons[place];
        draw_neuron(&plot, &shown, place, "circuit",
                    (Curve){.count = rows, .x = observed->times, .y = observed->outputs + i, .y_stride = n});
        draw_neuron(&plot, &shown, place, "equations",
                    (Curve){.colour = place < PALETTE_SIZE ? INK : "#888",
                            .stroke = STROKE_DASHED,
                            .count = rows,
                            .x = expected->times,
                            .y = expected->outputs + i,
                            .y_stride = n});
    }
    key_neurons(&plot, &shown);
    plot_key(&plot, "equations", INK, STROKE_DASHED);
    if (n > PALETTE_SIZE)
        plot_key(&plot, "the other neurons", shown.count < n ? "#e0e0e0" : FAINT,
                 shown.count < n ? STROKE_AREA : STROKE_SOLID);
    plot_close(&plot);
    free(low);
    return true;
}

bool figure_difference(FILE *stream, const void *subject, Error *error) {
    const CheckReport *report = subject;
    const Verdict *verdict = report->verdict;
    const Findings *findings = &verdict->findings;
    const size_t rows = findings->observed.rows;
    const double *times = findings->observed.times, top = fmax(verdict->tolerance, findings->deviation.max);
    const Shown shown = shown_neurons(verdict);
    char label[80];
    double *errors;
    if (!ALLOCATE(errors, 2 * rows, error))
        return false;
    Plot plot;
    const Axis size = {"|circuit \u2212 equations| (log scale)",
                       fmin(verdict->tolerance, fmax(findings->deviation.max, 1e-12)) * 1e-3, top, true};
    plot_open(&plot, stream, "Difference over time", time_axis(report, label, sizeof label), size,
              verdict->n > 2 ? 2 : 1, false);
    for (size_t row = 0; row < rows; row++)
        errors[row] = largest_difference(verdict->n, trace_row(&findings->observed, row),
                                         trace_row(&findings->expected, row));
    if (shown.count < verdict->n)
        plot_band(&plot, rows, times, errors + rows, errors);
    for (size_t place = shown.count; place-- > 0;) {
        for (size_t row = 0; row < rows; row++)
            errors[row] = error_at(findings, row, shown.neurons[place]);
        draw_neuron(&plot, &shown, place, "error", (Curve){.count = rows, .x = times, .y = errors});
    }
    key_neurons(&plot, &shown);
    plot_keyed_curve(&plot, &(Curve){"tolerance", INK, STROKE_DASHED, 2, (double[]){plot.x.low, plot.x.high},
                                     .y = (double[]){verdict->tolerance, verdict->tolerance}});
    plot_keyed_curve(&plot, &(Curve){"largest", INK, STROKE_DOTS, 1,
                                     (double[]){fmax(plot.x.low, findings->deviation.worst_time)},
                                     .y = &findings->deviation.max});
    plot_close(&plot);
    free(errors);
    return true;
}

bool figure_energy(FILE *stream, const void *subject, Error *error) {
    const CheckReport *report = subject;
    const Findings *findings = &report->verdict->findings;
    const size_t rows = findings->observed.rows;
    const double *times = findings->observed.times;
    char label[80];
    Energy energy;
    double *expected = NULL;
    const bool ok = energy_init(&energy, report->network, error) && ALLOCATE(expected, rows, error);
    if (ok) {
        for (size_t row = 0; row < rows; row++)
            expected[row] = energy_at(&energy, times[row], trace_row(&findings->expected, row));
        Axis values = axis_empty("energy E, in model units", false);
        axis_include(&values, rows, expected, 1);
        axis_include(&values, rows, findings->energies, 1);
        Plot plot;
        plot_open(&plot, stream, "Energy over time", time_axis(report, label, sizeof label), values, 1,
                  false);
        plot_keyed_curve(&plot,
                         &(Curve){"circuit", PALETTE[0], STROKE_SOLID, rows, times, .y = findings->energies});
        plot_keyed_curve(&plot, &(Curve){"equations", INK, STROKE_DASHED, rows, times, .y = expected});
        plot_close(&plot);
    }
    energy_free(&energy);
    free(expected);
    return ok;
}
