/* The input goes up through some points, and down through them again. Slowly, that gives the curve. Quickly,
 * the gap between up and down gives the lag at the output, and the capacitance at the input. */
#include "spice/cell_test.h"

#include "base/memory.h"
#include "base/text.h"
#include "spice/worker.h"

#include <math.h>
#include <string.h>

/* Beside the free amplifier, one for each of these drives it to the centre of the swing. */
static const double LOAD_OHMS[] = {1e9, 1e7, 1e5, 1e3};

enum { INPUT_CURRENT, OUTPUT, LOADED_OUTPUTS, PROBES = LOADED_OUTPUTS + COUNT_OF(LOAD_OHMS) };
enum { MOST_POINTS = 301, MOST_PASSES = 8 };

/* As shares of the swing: what is well above ngspice's error, and a gap that is no lag. */
static const double VISIBLE = 1e-3, HYSTERESIS = 0.02;

static const double LEAST_AMPS = 1e-13; /* that ngspice resolves */

typedef struct {
    const OwnCell *cell;
    double timeout_seconds;
    size_t count; /* of the points */
    double inputs[MOST_POINTS];
    double step_seconds;
    size_t reached;                       /* the last step that ngspice has begun */
    double seen[2 * MOST_POINTS][PROBES]; /* at each point on the way up, and then down */
} Rig;

static size_t last_step(const Rig *rig) {
    return 2 * rig->count - 2;
}

static bool write_rig(FILE *stream, const void *subject, Error *error) {
    const Rig *rig = subject;
    const OwnCell *cell = rig->cell;
    (void)error;
    fputs("cell test\n", stream);
    own_cell_write(stream, cell);
    fprintf(stream, "Vcc vcc 0 %.10g\nVee vee 0 %.10g\nVin source 0 PWL(", cell->rails[1], cell->rails[0]);
    for (size_t k = 0; k <= last_step(rig); k++)
        fprintf(stream, "\n+ %.15g %.15g", rig->step_seconds * (double)k,
                rig->inputs[k < rig->count ? k : last_step(rig) - k]);
    fprintf(stream, ")\nVmeter source in 0\nXfree in out vcc vee " OWN_CELL "\nVcentre centre 0 %.10g\n",
            cell->volts.output_centre);
    for (size_t k = 0; k < COUNT_OF(LOAD_OHMS); k++)
        fprintf(stream, "X%zu source out%zu vcc vee " OWN_CELL "\nR%zu out%zu centre %g\n", k, k, k, k,
                LOAD_OHMS[k]);
    fprintf(stream, ".options method=gear reltol=1e-6 vntol=1e-8 abstol=%g\n.tran %g %.15g 0 %g\n.end\n",
            LEAST_AMPS, rig->step_seconds / 10, job_analysis_end(rig->step_seconds * (double)last_step(rig)),
            rig->step_seconds / (rig->count == MOST_POINTS ? 1 : 20));
    return true;
}

/* A step ends on each corner of the source, so the last one up to a point's time is the point. */
static bool keep_point(void *context, double seconds, const double *values, Error *error) {
    Rig *rig = context;
    const double step = fmax(0, ceil(seconds / rig->step_seconds - 1e-6));
    (void)error;
    if (step <= (double)last_step(rig))
        memcpy(rig->seen[rig->reached = (size_t)step], values, sizeof rig->seen[0]);
    return true;
}

static bool start_again(void *context, Error *error) {
    (void)context, (void)error;
    return true;
}

static bool run(Rig *rig, Error *error) {
    static const Probe probes[PROBES] = {{"vmeter#branch"}, {"out"}, {"out0"}, {"out1"}, {"out2"}, {"out3"}};
    const Aid *aid;
    char *deck = text_written(write_rig, rig, error);
    const SpiceJob job = {.deck = deck,
                          .probes = probes,
                          .probe_count = PROBES,
                          .stop_seconds = rig->step_seconds * (double)last_step(rig),
                          .timeout_seconds = rig->timeout_seconds,
                          .aid_taken = &aid};
    const bool ran = deck && worker_run(&job, (Sink){keep_point, rig, start_again}, NULL, error);
    free(deck);
    return ran;
}

/* ---- The curve ---- */

static double knee_volts(const CurveScales *volts) {
    return volts->swing / fabs(volts->slope);
}

/* From rail to rail: evenly within the knee, and ever wider beyond it. */
static void spread_inputs(Rig *rig, double centre, double knee) {
    const double low = asinh((rig->cell->rails[0] - centre) / knee),
                 high = asinh((rig->cell->rails[1] - centre) / knee);
    rig->count = MOST_POINTS, rig->step_seconds = 1;
    for (size_t k = 0; k < MOST_POINTS; k++)
        rig->inputs[k] = centre + knee * sinh(low + (high - low) * (double)k / (MOST_POINTS - 1));
}

static bool take_curve(const Rig *rig, OwnCell *cell, Error *error) {
    double pairs[MOST_POINTS][2], low = INFINITY, high = -INFINITY;
    size_t bad;
    for (size_t k = 0; k < MOST_POINTS; k++) {
        pairs[k][0] = rig->inputs[k],
        pairs[k][1] = (rig->seen[k][OUTPUT] + rig->seen[last_step(rig) - k][OUTPUT]) / 2;
        low = fmin(low, pairs[k][1]), high = fmax(high, pairs[k][1]);
    }
    if (high - low < VISIBLE * (cell->rails[1] - cell->rails[0]))
        return FAIL(error, "its output stays at %.3g V; check --pins and --supply", high);
    for (size_t k = 0; k < MOST_POINTS; k++)
        if (fabs(rig->seen[k][OUTPUT] - pairs[k][1]) > HYSTERESIS * (high - low) / 2)
            return FAIL(error,
                        "at an input of %.4g V its output is %.3g V on the way up and %.3g V on the way "
                        "down, so it has no one curve",
                        pairs[k][0], rig->seen[k][OUTPUT], rig->seen[last_step(rig) - k][OUTPUT]);
    free(cell->shape);
    cell->shape = shape_table_make((CurveSamples){MOST_POINTS, pairs[0], false}, &cell->volts, &bad, error);
    return cell->shape || (bad < MOST_POINTS && !memory_was_exhausted(error) &&
                           FAIL_AT(error, "at an input of %.4g V", pairs[bad][0]));
}

/* Where positive feedback throws the output over, ngspice cannot go on. */
static bool run_slowly(Rig *rig, Error *error) {
    rig->reached = 0;
    if (run(rig, error))
        return true;
    const size_t point = rig->reached < rig->count ? rig->reached : last_step(rig) - rig->reached;
    return error->gave_up && rig->reached &&
           FAIL(error,
                "ngspice cannot follow it past an input of %.3g V; its output seems to jump there, as a "
                "Schmitt trigger's does",
                rig->inputs[point]);
}

/* Each pass puts its points where the last one found the knee. */
static bool measure_curve(Rig *rig, OwnCell *cell, Error *error) {
    double centre = (cell->rails[0] + cell->rails[1]) / 2, knee = cell->rails[1] - cell->rails[0];
    for (size_t pass = 0; pass < MOST_PASSES; pass++) {
        spread_inputs(rig, centre, knee);
        if (!run_slowly(rig, error) || !take_curve(rig, cell, error))
            return false;
        if (pass && knee_volts(&cell->volts) > knee / 2)
            return true;
        centre = cell->volts.input_centre, knee = knee_volts(&cell->volts);
    }
    return FAIL(error, "its output jumps at an input of %.4g V, and a graded neuron needs a slope", centre);
}

/* By the lightest load that shows. */
static void take_loads(const Rig *rig, OwnCell *cell) {
    double drop = 0;
    for (size_t load = 0; load < COUNT_OF(LOAD_OHMS) && drop < VISIBLE; load++) {
        for (size_t k = 0; k < MOST_POINTS; k++)
            drop = fmax(drop,
                        fabs(rig->seen[k][LOADED_OUTPUTS + load] - rig->seen[k][OUTPUT]) / cell->volts.swing);
        cell->output_ohms = LOAD_OHMS[load] * drop / fmax(VISIBLE, 1 - drop);
    }
    for (size_t k = 0; k < MOST_POINTS; k++)
        cell->input_amps =
            fmax(cell->input_amps,
                 fabs(rig->seen[k][INPUT_CURRENT] + rig->seen[last_step(rig) - k][INPUT_CURRENT]) / 2);
    cell->input_amps *= cell->input_amps > LEAST_AMPS;
}

/* ---- The speed ---- */

/* Through the centre, ten times faster in each run, until the output lags visibly. */
static bool measure_speed(Rig *rig, OwnCell *cell, Error *error) {
    enum { FASTEST_DECADE = 9, UP = 1, DOWN = 3 };
    static const double SHARE_OF_KNEE = 0.5;
    const double reach = SHARE_OF_KNEE * knee_volts(&cell->volts);
    rig->count = 3;
    for (size_t k = 0; k < rig->count; k++)
        rig->inputs[k] = cell->volts.input_centre + reach * ((double)k - 1);
    for (int decade = 1; decade <= FASTEST_DECADE; decade++) {
        rig->step_seconds = pow(10, -decade);
        if (!run(rig, error))
            return false;
        const double per_second = reach / rig->step_seconds,
                     gap = fabs(rig->seen[DOWN][OUTPUT] - rig->seen[UP][OUTPUT]);
        cell->lag_seconds = gap / (2 * fabs(cell->volts.slope) * per_second);
        cell->input_farads =
            fabs(rig->seen[UP][INPUT_CURRENT] - rig->seen[DOWN][INPUT_CURRENT]) / (2 * per_second);
        if (gap > VISIBLE * cell->volts.swing)
            break;
    }
    return true;
}

bool cell_test_run(const Options *options, const Monitor *monitor, OwnCell *cell, Error *error) {
    Rig *rig;
    if (!own_cell_load(options, monitor, cell, error) || !ALLOCATE(rig, 1, error))
        return false;
    rig->cell = cell, rig->timeout_seconds = options->timeout;
    bool ok = measure_curve(rig, cell, error);
    if (ok)
        take_loads(rig, cell);
    ok = ok && measure_speed(rig, cell, error);
    free(rig);
    return ok || (!memory_was_exhausted(error) &&
                  FAIL_AT(error, "%s: %s, between %g V and %g V", option_text(options, OPT_cell),
                          cell->subcircuit.name, cell->rails[0], cell->rails[1]));
}
