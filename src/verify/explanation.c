#include "verify/explanation.h"

#include "base/memory.h"

#include <string.h>

const CauseWords cause_words[CAUSE_COUNT] = {
    [CAUSE_SHAPER] = {"shaper", "the shaper's curve", "try more --breakpoints or a higher --supply"},
    [CAUSE_PAIR] = {"pair", "the diode pair's curve", "--cell shaper is more exact"},
    [CAUSE_CELL_CURVE] = {"cell: curve", "your amplifier's curve",
                          "--transfer measured holds the circuit to that curve"},
    [CAUSE_CELL_LIMITS] = {"cell: load and lag",
                           "your amplifier's lag, or its load at the input or the output",
                           "raise --tau; a crossbar may need a lower --g-on, which --budget tells"},
    [CAUSE_ROUNDING] = {"value rounding", "the rounding to standard values",
                        "try a finer --series, or with real parts none"},
    [CAUSE_OFFSET] = {"offset", "the op-amps' offset", "try a larger start, or on +-3 V or more the OP07"},
    [CAUSE_BIAS_CURRENT] = {"bias current", "the op-amps' bias current", "choose an op-amp that draws less"},
    [CAUSE_TEMPERATURE] = {"temperature", "the diodes' drift with temperature",
                           "--cell shaper on a high supply drifts least"},
    [CAUSE_OF_CROSSBAR + FLAW_MEASURED] = {"array: measured cells", "the array's measured conductances",
                                           "--effective writes the weights that they give"},
    [CAUSE_OF_CROSSBAR + FLAW_STUCK] = {"array: stuck cells", "the array's stuck cells",
                                        "montecarlo gives the share of chips that work"},
    [CAUSE_OF_CROSSBAR +
        FLAW_DRIFT] = {"array: drift", "the drift of the array's cells", "program them again sooner"},
    [CAUSE_OF_CROSSBAR + FLAW_PROGRAMMING] = {"array: programming error",
                                              "the error of programming the array's cells",
                                              "montecarlo gives the share of chips that work"},
    [CAUSE_OF_CROSSBAR +
        FLAW_LEVELS] = {"array: levels", "the few levels of the array's cells", "raise --levels"},
    [CAUSE_OF_CROSSBAR +
        FLAW_WIRES] = {"array: wires", "the resistance of the array's wires",
                       "try a smaller --tile, a lower --g-on, or --compensate with --topology integrator"},
    [CAUSE_OF_CROSSBAR + FLAW_LOAD] = {"array: load", "the array's load on the neurons", "lower --g-on"},
    [CAUSE_BANDWIDTH] = {"bandwidth", "the amplifiers' lag", "raise --tau, or choose a faster op-amp"},
    [CAUSE_CLIPPING] = {"clipping", "an op-amp at the end of its swing", "raise --supply"},
    [CAUSE_VENDOR_MODEL] = {"op-amp model", "the vendor's op-amp, beyond its offset and bias current",
                            "raise --tau, or try another"},
    [CAUSE_TEMPLATES] = {"templates", "what your templates change", "--diagnose names the part"},
    [CAUSE_SIMULATOR] = {"simulator", "ngspice's own error", "raise --tol"},
    [CAUSE_RESISTORS] = {"resistors", "the resistors' tolerance", "--yield chooses the parts"},
    [CAUSE_CAPACITORS] = {"capacitors", "the capacitors' tolerance", "--yield chooses the parts"},
    [CAUSE_SUPPLY] = {"supply", "the supply's tolerance", "regulate it better, or try --cell pair"},
    [CAUSE_DRAWN_PARTS] = {"part tolerances", "the errors of this trial's parts", "--sensitivity ranks them"},
};

void explanation_consider(Explanation *best, CauseId cause, double effect) {
    if (best->cause == CAUSE_NONE || effect > best->effect)
        *best = (Explanation){cause, effect};
}

CauseId cause_of_curve(const CircuitSpec *spec) {
    return spec->own.shape ? CAUSE_CELL_CURVE : spec->curve == CURVE_PAIR ? CAUSE_PAIR : CAUSE_SHAPER;
}

CauseId explain_unpredicted(const Circuit *circuit, const Verdict *verdict) {
    const CircuitSpec *spec = &circuit->spec;
    if (spec->templates || !spec->cell->real)
        return spec->templates ? CAUSE_TEMPLATES : spec->own.shape ? CAUSE_CELL_LIMITS : CAUSE_SIMULATOR;
    if (simulation_clips(&verdict->simulation, spec->opamp.figures[OPAMP_HEADROOM]))
        return CAUSE_CLIPPING;
    return spec->opamp.model ? CAUSE_VENDOR_MODEL : CAUSE_BANDWIDTH;
}

typedef struct {
    const Baseline *baseline;
    size_t count; /* of the outputs that are compared */
    double *before, *after;
    Circuit circuit; /* without the causes so far */
    Explanation *best;
} Peeling;

/* The circuit has just lost the cause. */
static bool measure(Peeling *work, CauseId cause, Error *error) {
    if (!predict(work->baseline, &work->circuit, work->after, NULL, error))
        return false;
    if (cause != CAUSE_NONE)
        explanation_consider(work->best, cause, largest_difference(work->count, work->before, work->after));
    memcpy(work->before, work->after, baseline_size(work->baseline) * sizeof *work->after);
    return true;
}

static bool build_anew(Peeling *work, const Circuit *designed, Series series, Error *error) {
    CircuitSpec spec = work->circuit.spec;
    spec.fitted_shaper = series == designed->spec.series ? &designed->shaper : NULL;
    spec.series = series, spec.seconds_per_unit = designed->seconds_per_unit;
    circuit_free(&work->circuit);
    return circuit_build(work->baseline->network, &spec, NULL, &work->circuit, error);
}

static bool peel_figure(Peeling *work, OpAmpFigure figure, CauseId cause, Error *error) {
    OpAmp *opamp = &work->circuit.spec.opamp;
    opamp->figures[figure] = 0;
    opamp->own_offset = opamp->figures[OPAMP_OFFSET];
    circuit_set_start(work->baseline->network, &work->circuit);
    return measure(work, cause, error);
}

static bool peel_crossbar(Peeling *work, const Circuit *designed, Error *error) {
    bool ok = true;
    for (Flaw flaw = 0; ok && flaw < FLAW_COUNT; flaw++) {
        if (!crossbar_has_flaw(&work->circuit.spec.crossbar, flaw))
            continue;
        crossbar_remove_flaw(&work->circuit.spec.crossbar, flaw);
        ok = build_anew(work, designed, designed->spec.series, error) &&
             measure(work, CAUSE_OF_CROSSBAR + flaw, error);
    }
    return ok;
}

static bool peel(Peeling *work, const Circuit *circuit, Error *error) {
    const CircuitSpec *spec = &circuit->spec;
    work->circuit.spec.celsius = DESIGN_CELSIUS;
    if ((spec->cell->real && spec->celsius != DESIGN_CELSIUS && !measure(work, CAUSE_TEMPERATURE, error)) ||
        (circuit->specimen[0] &&
         !(build_anew(work, circuit, spec->series, error) && measure(work, CAUSE_DRAWN_PARTS, error))) ||
        !peel_crossbar(work, circuit, error) ||
        (spec->cell->real && !(peel_figure(work, OPAMP_OFFSET, CAUSE_OFFSET, error) &&
                               peel_figure(work, OPAMP_BIAS_CURRENT, CAUSE_BIAS_CURRENT, error))) ||
        (spec->series != SERIES_EXACT &&
         !(build_anew(work, circuit, SERIES_EXACT, error) && measure(work, CAUSE_ROUNDING, error))))
        return false;
    if (spec->cell != cell_types[CELL_IDEAL])
        explanation_consider(work->best, cause_of_curve(spec),
                             largest_difference(work->count, work->before, work->baseline->expected.outputs));
    return true;
}

bool explain_departure(const Baseline *baseline, const Circuit *circuit, const Verdict *verdict, double time,
                       Explanation *best, Error *error) {
    Peeling work = {baseline, baseline_size_until(baseline, time), .best = best};
    *best = (Explanation){0};
    bool ok = ALLOCATE(work.before, baseline_size(baseline), error) &&
              ALLOCATE(work.after, baseline_size(baseline), error) &&
              circuit_specimen(circuit, &work.circuit, error);
    if (ok && verdict)
        baseline_take_observed(baseline, verdict, work.before);
    ok = ok && measure(&work, verdict ? explain_unpredicted(circuit, verdict) : CAUSE_NONE, error) &&
         peel(&work, circuit, error);
    circuit_free(&work.circuit);
    free(work.before);
    free(work.after);
    return ok;
}
