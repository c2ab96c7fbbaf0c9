#include "report/capacity.h"
#include "svg/plot.h"

#include <math.h>

static void write_rows(FILE *stream, const Capacity *capacity, const char *format) {
    for (const CapacityRow *row = capacity->rows; row < capacity->rows + capacity->count; row++)
        fprintf(stream, format, row->load, row->patterns, row->error_rate, row->theory, row->overlap,
                row->recalled);
}

bool capacity_write_text(FILE *stream, const void *capacity, Error *error) {
    (void)error;
    fprintf(stream,
            "The Hebb rule with random patterns, in %zu two-state neurons\n"
            "                   bits that one update flips    after settling\n"
            "  load  patterns      measured      theory     overlap  recalled\n",
            ((const Capacity *)capacity)->neurons);
    write_rows(stream, capacity, "%6.3g %9zu %13.3g %11.3g %11.3f %9.2f\n");
    return true;
}

bool capacity_write_csv(FILE *stream, const void *capacity, Error *error) {
    (void)error;
    fputs("load,patterns,error_rate,theory,overlap,recalled\n", stream);
    write_rows(stream, capacity, "%.10g,%zu,%.6g,%.6g,%.6g,%.6g\n");
    return true;
}

json_t *capacity_json(const Capacity *capacity) {
    json_t *rows = json_array();
    for (const CapacityRow *row = capacity->rows; row < capacity->rows + capacity->count; row++)
        rows =
            json_appended(rows, json_pack("{s:f, s:I, s:f, s:f, s:f, s:f}", "load", row->load, "patterns",
                                          (json_int_t)row->patterns, "error_rate", row->error_rate, "theory",
                                          row->theory, "overlap", row->overlap, "recalled", row->recalled));
    return json_pack("{s:i, s:I, s:o}", "format", 1, "neurons", (json_int_t)capacity->neurons, "rows", rows);
}

enum { THEORY_POINTS = 100 };

static Axis load_axis(const Capacity *capacity, double *loads) {
    Axis axis = {"load, in patterns per neuron", 0, 0, false};
    for (size_t k = 0; k < capacity->count; k++)
        axis.high = fmax(axis.high, 1.05 * (loads[k] = capacity->rows[k].load));
    return axis;
}

static bool figure_errors(FILE *stream, const void *report, Error *error) {
    const Capacity *capacity = ((const CapacityReport *)report)->capacity;
    double loads[MOST_LOADS], rates[MOST_LOADS], x[THEORY_POINTS], theory[THEORY_POINTS];
    const Axis across = load_axis(capacity, loads);
    Axis up = {"share of bits flipped", 0, 0, false};
    (void)error;
    for (size_t k = 0; k < capacity->count; k++)
        up.high = fmax(up.high, rates[k] = capacity->rows[k].error_rate);
    for (int k = 0; k < THEORY_POINTS; k++)
        up.high = fmax(up.high, theory[k] = capacity_theory(x[k] = across.high * (k + 1) / THEORY_POINTS));
    Plot plot;
    plot_open(&plot, stream, "Errors against load", across, up, 1, false);
    plot_keyed_curve(&plot, &(Curve){"theory", INK, STROKE_DASHED, THEORY_POINTS, x, .y = theory});
    plot_keyed_curve(&plot,
                     &(Curve){"measured", PALETTE[0], STROKE_DOTS, capacity->count, loads, .y = rates});
    plot_close(&plot);
    return true;
}

static bool figure_recall(FILE *stream, const void *report, Error *error) {
    const Capacity *capacity = ((const CapacityReport *)report)->capacity;
    double loads[MOST_LOADS], overlaps[MOST_LOADS];
    (void)error;
    for (size_t k = 0; k < capacity->count; k++)
        overlaps[k] = capacity->rows[k].overlap;
    Plot plot;
    plot_open(&plot, stream, "Recall against load", load_axis(capacity, loads),
              (Axis){"overlap after settling", 0, 1, false}, 0, false);
    plot_curve(&plot, &(Curve){"overlap", PALETTE[0], STROKE_DOTS, capacity->count, loads, .y = overlaps});
    plot_close(&plot);
    return true;
}

const Figure capacity_figures[] = {
    {"capacity", "One update", "The share of a stored pattern's bits that one update would flip.",
     figure_errors, NULL},
    {"recall", "After settling",
     "Past a load of about 0.14 the few errors start an avalanche, and the memory is lost.", figure_recall,
     NULL},
    {0},
};

static void write_facts(FILE *stream, const Capacity *capacity) {
    size_t most = 0;
    char value[40] = "none";
    for (const CapacityRow *row = capacity->rows; row < capacity->rows + capacity->count; row++)
        if (row->recalled >= 0.5 && row->patterns > most)
            snprintf(value, sizeof value, "%zu patterns", most = row->patterns);
    page_open_facts(stream);
    page_fact(
        stream, "Largest load that is held", value,
        "in %zu neurons, among the loads that were tried. At least half of the runs then keep their pattern.",
        capacity->neurons);
    page_close_facts(stream);
}

bool capacity_page_write(FILE *stream, const void *report, Error *error) {
    const CapacityReport *what = report;
    page_open(stream, "Capacity of the Hebb rule");
    write_facts(stream, what->capacity);
    return page_figures(stream, capacity_figures, report, error) &&
           page_details(stream, capacity_write_text, what->capacity, error) &&
           page_close(stream, &what->origin, error);
}
