#include "base/memory.h"
#include "recipes/table.h"
#include "report/trials.h"
#include "svg/plot.h"

#include <math.h>

enum { MOST_NEURONS_DRAWN = 4, MOST_DOTS = 1500 };

static const Summary *summary_of(const void *report) {
    return ((const TrialsReport *)report)->summary;
}

static bool has_measure(const void *report, Measure measure) {
    return summary_of(report)->statistics.measures[measure].count > 0;
}

static bool is_sweep(const void *report) {
    return summary_of(report)->row_count && has_measure(report, MEASURE_MAX_ERROR);
}

static bool has_errors(const void *report) {
    return !is_sweep(report) && has_measure(report, MEASURE_MAX_ERROR);
}

static bool has_settled(const void *report) {
    return has_errors(report) && has_measure(report, MEASURE_SETTLING_TIME);
}

static bool has_yields(const void *report) {
    return is_sweep(report) && summary_has_yields(summary_of(report));
}

/* The key of the readout's own number, where it has one. Stored trials do not name their recipe. */
static const char *answer_key(const Summary *summary) {
    const TrialResult *best = summary->statistics.best;
    for (RecipeKind kind = 0; best && kind < RECIPE_COUNT; kind++) {
        const char *key = recipe_type(kind)->swept_key;
        if (key && json_object_get(best->circuit.readout, key))
            return key;
    }
    return NULL;
}

static bool has_answers(const void *report) {
    return is_sweep(report) && answer_key(summary_of(report));
}

/* ---- Monte Carlo: cumulative distributions ---- */

static bool write_distribution(FILE *stream, const Summary *summary, Measure measure, const char *label,
                               Error *error) {
    const size_t trials = summary->result_count;
    double *values;
    if (!ALLOCATE(values, 2 * trials, error))
        return false;
    double *shares = values + trials;
    const size_t count = statistics_sort_measure(summary->results, trials, measure, values);
    const size_t stride = count / MOST_DOTS + 1;
    for (size_t k = 0; k < count; k++)
        shares[k] = (double)(k + 1) / (double)trials;
    Axis across = axis_empty(label, false);
    axis_include(&across, count, values, 1);
    Plot plot;
    plot_open(&plot, stream, label, across, (Axis){"share of trials at or below", 0, 1, false}, 0, false);
    plot_curve(&plot, &(Curve){"share", PALETTE[0], count > 1 ? STROKE_SOLID : STROKE_DOTS, count / stride,
                               values + stride - 1, shares + stride - 1, stride, stride, 0});
    plot_close(&plot);
    free(values);
    return true;
}

static bool figure_errors(FILE *stream, const void *report, Error *error) {
    return write_distribution(stream, summary_of(report), MEASURE_MAX_ERROR, "largest error in V", error);
}

static bool figure_settling(FILE *stream, const void *report, Error *error) {
    return write_distribution(stream, summary_of(report), MEASURE_SETTLING_TIME, "settling time", error);
}

/* ---- Sweeps: quantities against the varied value ---- */

typedef enum {
    SWEPT_OUTPUT,
    SWEPT_ANSWER,
    SWEPT_ERROR,
    SWEPT_YIELD,
    SWEPT_YIELD_LOW,
    SWEPT_YIELD_HIGH
} SweptQuantity;

/* Dots show each trial's circuit. A line shows each row: its statistics, or the ending of its equations. */
typedef struct {
    char label[32];
    const char *colour;
    Stroke stroke;
    SweptQuantity quantity;
    size_t neuron; /* of SWEPT_OUTPUT */
} SweepCurve;

static double height_of_ending(const Summary *summary, const SweepCurve *curve, const Ending *ending) {
    if (curve->quantity == SWEPT_OUTPUT)
        return ending_output(ending, curve->neuron);
    const json_t *answer = json_object_get(ending->readout, answer_key(summary));
    return json_is_number(answer) ? json_number_value(answer) : NAN;
}

static double height_of_trial(const Summary *summary, const SweepCurve *curve, const TrialResult *result) {
    return curve->quantity == SWEPT_ERROR ? result->measures[MEASURE_MAX_ERROR]
                                          : height_of_ending(summary, curve, &result->circuit);
}

static double height_of_row(const Summary *summary, const SweepCurve *curve, const SweepRow *row) {
    switch (curve->quantity) {
    case SWEPT_YIELD:
        return row->statistics.yield;
    case SWEPT_YIELD_LOW:
        return row->statistics.yield_low;
    case SWEPT_YIELD_HIGH:
        return row->statistics.yield_high;
    default:
        return height_of_ending(summary, curve, &row->shown->ideal);
    }
}

/* Fills `x` and `y`, each [MOST_DOTS], with the points that can be drawn. Returns how many there are. */
static size_t gather(const Summary *summary, const SweepCurve *curve, bool positive, double *x, double *y) {
    const bool of_trials = curve->stroke == STROKE_DOTS;
    const size_t items = of_trials ? summary->result_count : summary->row_count;
    size_t count = 0;
    for (size_t k = 0; k < items; k += items / MOST_DOTS + 1) {
        x[count] = of_trials ? summary->results[k].value : summary->rows[k].shown->value;
        y[count] = of_trials ? height_of_trial(summary, curve, &summary->results[k])
                             : height_of_row(summary, curve, &summary->rows[k]);
        count += isfinite(y[count]) && (!positive || y[count] > 0);
    }
    return count;
}

static bool write_against_value(FILE *stream, const Summary *summary, Axis up, const SweepCurve *curves,
                                size_t count) {
    double x[MOST_DOTS + 1], y[MOST_DOTS + 1];
    Axis across = axis_empty(head_varied_name(&summary->head), summary->head.logarithmic);
    for (size_t k = 0; k < count; k++) {
        const size_t points = gather(summary, &curves[k], up.log, x, y);
        axis_include(&across, points, x, 1);
        axis_include(&up, points, y, 1);
    }
    Plot plot;
    plot_open(&plot, stream, up.label, across, up, count > 1 ? (int)(count + 3) / 4 : 0, false);
    for (size_t k = 0; k < count; k++) {
        const Curve curve = {
            curves[k].label, curves[k].colour, curves[k].stroke, gather(summary, &curves[k], up.log, x, y), x,
            .y = y};
        plot_curve(&plot, &curve);
        if (count > 1)
            plot_key(&plot, curve.label, curve.colour, curve.stroke);
    }
    plot_close(&plot);
    return true;
}

static bool figure_finals(FILE *stream, const void *report, Error *error) {
    const Summary *summary = summary_of(report);
    SweepCurve curves[2 * MOST_NEURONS_DRAWN];
    size_t neurons = 0;
    (void)error;
    for (size_t k = 0; k < summary->row_count && !neurons; k++)
        neurons = ending_output_count(&summary->rows[k].shown->ideal);
    neurons = neurons < MOST_NEURONS_DRAWN ? neurons : MOST_NEURONS_DRAWN;
    for (size_t i = 0; i < neurons; i++) {
        SweepCurve *ideal = &curves[2 * i], *simulated = &curves[2 * i + 1];
        *ideal = (SweepCurve){"", PALETTE[i], STROKE_DASHED, SWEPT_OUTPUT, i};
        *simulated = (SweepCurve){"", PALETTE[i], STROKE_DOTS, SWEPT_OUTPUT, i};
        snprintf(ideal->label, sizeof ideal->label, "V%zu ideal", i + 1);
        snprintf(simulated->label, sizeof simulated->label, "V%zu", i + 1);
    }
    return write_against_value(stream, summary, axis_empty("final output V", false), curves, 2 * neurons);
}

static bool figure_answers(FILE *stream, const void *report, Error *error) {
    const Summary *summary = summary_of(report);
    const SweepCurve curves[] = {{"ideal", INK, STROKE_DASHED, SWEPT_ANSWER, 0},
                                 {"simulated", PALETTE[0], STROKE_DOTS, SWEPT_ANSWER, 0}};
    (void)error;
    return write_against_value(stream, summary, axis_empty(answer_key(summary), false), curves,
                               COUNT_OF(curves));
}

static bool figure_departure(FILE *stream, const void *report, Error *error) {
    const Summary *summary = summary_of(report);
    const bool logarithmic = summary->statistics.measures[MEASURE_MAX_ERROR].max > 0;
    (void)error;
    return write_against_value(stream, summary, axis_empty("largest error in V", logarithmic),
                               &(SweepCurve){"error", PALETTE[0], STROKE_DOTS, SWEPT_ERROR, 0}, 1);
}

static bool figure_yield(FILE *stream, const void *report, Error *error) {
    const SweepCurve curves[] = {{"yield", PALETTE[0], STROKE_SOLID, SWEPT_YIELD, 0},
                                 {"95% low", FAINT, STROKE_DASHED, SWEPT_YIELD_LOW, 0},
                                 {"95% high", FAINT, STROKE_DASHED, SWEPT_YIELD_HIGH, 0}};
    (void)error;
    return write_against_value(stream, summary_of(report), (Axis){"yield", 0, 1, false}, curves,
                               COUNT_OF(curves));
}

const Figure trials_figures[] = {
    {"band", "Trajectories",
     "The equations of the first neurons dashed, and about each the band that the first 200 trials stay in. "
     "Where each trial has its own start, the band is that of their errors.",
     trials_figure_band, trials_have_band},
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

static void write_facts(FILE *stream, const Summary *summary) {
    const Statistics *statistics = &summary->statistics;
    const MeasureStatistics *errors = &statistics->measures[MEASURE_MAX_ERROR];
    char value[80];
    page_open_facts(stream);
    if (summary->row_count) {
        snprintf(value, sizeof value, "%.4g to %.4g", summary->rows[0].shown->value,
                 summary->rows[summary->row_count - 1].shown->value);
        page_fact(stream, head_varied_name(&summary->head), value, "in %zu steps.", summary->row_count);
    }
    page_fact(stream, "Circuits that pass", page_percent(statistics->yield).text,
              "or %zu of %zu. To pass, a circuit must %s.", statistics->verdicts[TRIAL_PASS],
              statistics->trials,
              summary->head.of_checkpoint   ? "meet the rule of its study"
              : summary->head.pass_if_final ? "end in the same state as the equations"
                                            : "stay within the tolerance of the equations");
    snprintf(value, sizeof value, "%.2g%%", 100 * errors->median);
    if (errors->count)
        page_fact(stream, "Typical error", value,
                  "of a full output, at its largest. In the worst circuit it is %.3g%%.", 100 * errors->max);
    if (statistics->outcome_count)
        page_fact(stream, "Commonest ending", statistics->outcomes->outcome, "in %s of the circuits.",
                  page_percent(statistics->outcomes->share).text);
    page_close_facts(stream);
}

bool trials_page_write(FILE *stream, const void *report, Error *error) {
    page_open(stream, head_title(&summary_of(report)->head));
    write_facts(stream, summary_of(report));
    return page_figures(stream, trials_figures, report, error) &&
           page_details(stream, trials_write_text, report, error) &&
           page_close(stream, &((const TrialsReport *)report)->origin, error);
}
