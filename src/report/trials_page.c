#include "base/memory.h"
#include "report/trials.h"
#include "svg/plot.h"

#include <math.h>
#include <string.h>

enum { MOST_NEURONS_DRAWN = 4, MOST_DOTS = 1500 };

static const json_t *summary_of(const void *report) {
    return ((const TrialsReport *)report)->summary;
}

static bool is_sweep(const void *report) {
    return json_at(summary_of(report), "rows") && json_is_object(json_at(summary_of(report), "max_error"));
}

static bool has_errors(const void *report) {
    return !is_sweep(report) && json_is_object(json_at(summary_of(report), "max_error"));
}

static bool has_settled(const void *report) {
    return has_errors(report) && json_is_object(json_at(summary_of(report), "settling_time"));
}

static bool has_yields(const void *report) {
    return is_sweep(report) && json_number_at(summary_of(report), "trials_each") > 1;
}

/* The readout's own number, where it has one. */
static const char *answer_key(const void *report) {
    static const char *const keys[] = {"code", "cut", "value", "angle", "overlap", "found"};
    for (size_t k = 0; k < COUNT_OF(keys); k++)
        if (json_object_get(json_at(summary_of(report), "best"), keys[k]))
            return keys[k];
    return NULL;
}

static bool has_answers(const void *report) {
    return is_sweep(report) && answer_key(report);
}

static bool write_distribution(FILE *stream, const void *report, const char *path, const char *label,
                               Error *error) {
    const json_t *results = json_at(summary_of(report), "results");
    const size_t size = json_array_size(results);
    double *values;
    if (!ALLOCATE(values, 2 * size, error))
        return false;
    const size_t count = json_sorted_numbers(results, 0, size, path, values), stride = count / MOST_DOTS + 1;
    for (size_t k = 0; k < count; k++)
        values[size + k] = (double)(k + 1) / (double)size;
    Axis across = axis_empty(label, false);
    axis_include(&across, count, values, 1);
    Plot plot;
    plot_open(&plot, stream, label, across, (Axis){"share of trials at or below", 0, 1, false}, 0, false);
    plot_curve(&plot, &(Curve){"share", PALETTE[0], count > 1 ? STROKE_SOLID : STROKE_DOTS, count / stride,
                               values + stride - 1, values + size + stride - 1, stride, stride, 0});
    plot_close(&plot);
    free(values);
    return true;
}

static bool figure_errors(FILE *stream, const void *report, Error *error) {
    return write_distribution(stream, report, "max_error", "largest error in V", error);
}

static bool figure_settling(FILE *stream, const void *report, Error *error) {
    return write_distribution(stream, report, "settling_time", "settling time", error);
}

/* One quantity against the varied value. Dots show the trials, and lines the rows. */
typedef struct {
    char label[32], path[48];
    const char *colour;
    Stroke stroke;
} Trend;

/* Fills `x` and `y`, each [MOST_DOTS]. */
static size_t gather(const json_t *summary, const Trend *series, bool positive, double *x, double *y) {
    const json_t *items = json_at(summary, series->stroke == STROKE_DOTS ? "results" : "rows");
    size_t count = 0;
    for (size_t k = 0; k < json_array_size(items); k += json_array_size(items) / MOST_DOTS + 1) {
        x[count] = json_number_at(json_array_get(items, k), "value"),
        y[count] = json_number_at(json_array_get(items, k), series->path);
        count += isfinite(x[count]) && isfinite(y[count]) && (!positive || y[count] > 0);
    }
    return count;
}

static bool write_against_value(FILE *stream, const void *report, Axis up, const Trend *series,
                                size_t count) {
    const json_t *summary = summary_of(report);
    double x[MOST_DOTS + 1], y[MOST_DOTS + 1];
    Axis across =
        axis_empty(json_text_at(summary, "vary"), strcmp(json_text_at(summary, "scale"), "log") == 0);
    for (size_t k = 0; k < count; k++) {
        const size_t points = gather(summary, &series[k], up.log, x, y);
        axis_include(&across, points, x, 1);
        axis_include(&up, points, y, 1);
    }
    Plot plot;
    plot_open(&plot, stream, up.label, across, up, count > 1 ? (int)(count + 3) / 4 : 0, false);
    for (size_t k = 0; k < count; k++) {
        const Curve curve = {
            series[k].label, series[k].colour, series[k].stroke, gather(summary, &series[k], up.log, x, y), x,
            .y = y};
        plot_curve(&plot, &curve);
        if (count > 1)
            plot_key(&plot, curve.label, curve.colour, curve.stroke);
    }
    plot_close(&plot);
    return true;
}

static bool figure_finals(FILE *stream, const void *report, Error *error) {
    const json_t *rows = json_at(summary_of(report), "rows");
    Trend series[2 * MOST_NEURONS_DRAWN];
    size_t neurons = 0;
    (void)error;
    for (size_t k = 0; k < json_array_size(rows) && !neurons; k++)
        neurons = json_array_size(json_at(json_array_get(rows, k), "ideal.final"));
    neurons = neurons < MOST_NEURONS_DRAWN ? neurons : MOST_NEURONS_DRAWN;
    for (size_t k = 0; k < 2 * neurons; k++) {
        series[k] = (Trend){.colour = PALETTE[k / 2], .stroke = k % 2 ? STROKE_DOTS : STROKE_DASHED};
        snprintf(series[k].label, sizeof series[k].label, k % 2 ? "V%d" : "V%d ideal", (int)(k / 2 + 1));
        snprintf(series[k].path, sizeof series[k].path, k % 2 ? "final.%d" : "ideal.final.%d", (int)(k / 2));
    }
    return write_against_value(stream, report, axis_empty("final output V", false), series, 2 * neurons);
}

static bool figure_answers(FILE *stream, const void *report, Error *error) {
    Trend series[] = {{"ideal", "", INK, STROKE_DASHED}, {"simulated", "", PALETTE[0], STROKE_DOTS}};
    (void)error;
    snprintf(series[0].path, sizeof series[0].path, "ideal.readout.%s", answer_key(report));
    snprintf(series[1].path, sizeof series[1].path, "readout.%s", answer_key(report));
    return write_against_value(stream, report, axis_empty(answer_key(report), false), series,
                               COUNT_OF(series));
}

static bool figure_departure(FILE *stream, const void *report, Error *error) {
    (void)error;
    return write_against_value(
        stream, report,
        axis_empty("largest error in V", json_number_at(summary_of(report), "max_error.max") > 0),
        &(Trend){"error", "max_error", PALETTE[0], STROKE_DOTS}, 1);
}

static bool figure_yield(FILE *stream, const void *report, Error *error) {
    const Trend series[] = {{"yield", "yield", PALETTE[0], STROKE_SOLID},
                            {"95% low", "interval.0", FAINT, STROKE_DASHED},
                            {"95% high", "interval.1", FAINT, STROKE_DASHED}};
    (void)error;
    return write_against_value(stream, report, (Axis){"yield", 0, 1, false}, series, COUNT_OF(series));
}

const Figure trials_figures[] = {
    {"errors", "Errors", "The share of trials whose largest error stays below each value.", figure_errors,
     has_errors},
    {"settling", "Settling", "The share of trials that have settled by each time.", figure_settling,
     has_settled},
    {"finals", "Final state", "The first neurons' last outputs: the equations dashed, each run as a dot.",
     figure_finals, is_sweep},
    {"answers", "Readout", "The equations' answer, and each run's.", figure_answers, has_answers},
    {"departure", "Departure from the equations", "Each run's largest error.", figure_departure, is_sweep},
    {"yield", "Yield", "The share of trials that pass, with its 95% interval.", figure_yield, has_yields},
    {0},
};

bool trials_page_write(FILE *stream, const void *report, Error *error) {
    page_open(stream, json_text_at(summary_of(report), "name"));
    return page_preformatted(stream, trials_write_text, report, error) &&
           page_figures(stream, trials_figures, report, error) &&
           page_close(stream, &((const TrialsReport *)report)->origin, error);
}
