/* The baseline is the same design with exact values and a perfect op-amp. What separates it from the
 * equations is the shaper's; what each change adds to it is that cause's. */
#include "verify/budget.h"

#include "base/memory.h"
#include "verify/explanation.h"

#include <math.h>
#include <string.h>

static const char ACTIVITY[] = "trying each cause";

/* A near-perfect figure leaves about a hundredth of what a common op-amp causes. Still better ones would make
 * ngspice's equations so ill-conditioned that its steps collapse. */
static const struct {
    const char *name;
    OpAmpFigure figure;
    double perfect;
    double (*better)(double, double); /* NULL where only `perfect` will do */
} figures[] = {{"offset", OPAMP_OFFSET, 0, NULL},      {"bias current", OPAMP_BIAS_CURRENT, 0, NULL},
               {"finite gain", OPAMP_GAIN, 1e8, fmax}, {"bandwidth", OPAMP_GBW, 3e8, fmax},
               {"slew rate", OPAMP_SLEW, 1e9, fmax},   {"output resistance", OPAMP_OUTPUT_OHMS, 2, fmin}};

typedef struct {
    const Network *network;
    const Trace *expected; /* its times are those of every run */
    Transient transient;
    Trace baseline, trial, other;
    const Trace *perfect; /* the baseline, or NULL if its run failed */
    Budget *budget;
    const Monitor *monitor;
    Error *error;
} Experiments;

/* The verdict is already in, so a run that fails costs only its line of the budget. */
static bool run(const Experiments *runs, const Circuit *circuit, const char *name, Trace *trace) {
    Simulation simulation;
    Error failure;
    trace->rows = 0;
    const bool ran = solve_samples(circuit, &runs->transient, NULL, trace, &simulation, &failure);
    if (!ran)
        monitor_warn(runs->monitor, "--budget: the run with %s failed: %s", name, failure.message);
    return ran;
}

static void add(const Experiments *runs, const char *name, bool measured, const Trace *first,
                const Trace *second) {
    runs->budget->causes[runs->budget->count++] = (BudgetLine){
        name, measured ? largest_difference(first->rows * first->n, first->outputs, second->outputs) : NAN};
}

/* `kept` is the one figure that stays as designed, or OPAMP_FIGURES. */
static void perfect_opamp(const Experiments *runs, const OpAmp *designed, OpAmpFigure kept,
                          Circuit *circuit) {
    if (!circuit->spec.cell->real)
        return;
    memcpy(circuit->spec.opamp.figures, designed->figures, sizeof designed->figures);
    for (size_t k = 0; k < COUNT_OF(figures); k++)
        if (figures[k].figure != kept)
            circuit->spec.opamp.figures[figures[k].figure] =
                figures[k].better
                    ? figures[k].better(figures[k].perfect, designed->figures[figures[k].figure])
                    : figures[k].perfect;
    circuit->spec.opamp.without_compensation =
        designed->without_compensation || kept != OPAMP_GBW; /* its lag counts as bandwidth */
    circuit_set_start(runs->network, circuit);
}

/* What a variant keeps of the design, as a sum. Each flaw of a crossbar has a bit above these. */
enum {
    WITH_VENDOR = 1,
    WITH_TEMPLATES = 2,
    WITH_TEMPERATURE = 4,
    WITH_ROUNDING = 8,
    WITH_CELL = 16,
    WITH_SPEED = 32
};

static unsigned with_flaw(Flaw flaw) {
    return 2U * WITH_SPEED << flaw;
}

/* A vendor's model and a user's templates have no figures to switch. Each gives way to our own, and counts as
 * one cause. The user's amplifier gives way to an ideal one with its curve, or gets all the time that it
 * needs. */
static bool variant(Experiments *runs, const Circuit *designed, unsigned kept, Circuit *circuit) {
    CircuitSpec spec = designed->spec;
    Network network = *runs->network;
    spec.series = kept & WITH_ROUNDING ? spec.series : SERIES_EXACT;
    spec.seconds_per_unit = spec.own.shape && !(kept & WITH_SPEED) ? 0 : designed->seconds_per_unit;
    spec.dialect = DIALECT_NGSPICE;
    spec.celsius = kept & WITH_TEMPERATURE ? spec.celsius : DESIGN_CELSIUS;
    spec.templates = kept & WITH_TEMPLATES ? spec.templates : NULL;
    spec.opamp.model = kept & WITH_VENDOR ? spec.opamp.model : NULL;
    if (spec.own.shape && !(kept & (WITH_CELL | WITH_TEMPLATES | with_flaw(FLAW_LOAD)))) {
        network.transfer = circuit_own_transfer(designed, network.transfer);
        spec.cell = cell_types[CELL_IDEAL], spec.own = (OwnCell){0}, spec.crossbar.loads_amplifiers = false;
        spec.seconds_per_unit = designed->seconds_per_unit;
    }
    for (Flaw flaw = 0; flaw < FLAW_COUNT; flaw++)
        if (!(kept & with_flaw(flaw)))
            crossbar_remove_flaw(&spec.crossbar, flaw);
    circuit_free(circuit);
    if (!circuit_build(&network, &spec, NULL, circuit, runs->error))
        return false;
    if (!(kept & WITH_VENDOR))
        perfect_opamp(runs, &designed->spec.opamp, OPAMP_FIGURES, circuit);
    return true;
}

/* `without` may be NULL, if its run failed. */
static void try_cause(Experiments *runs, const char *name, const Circuit *circuit, const Trace *without) {
    char alone[60];
    snprintf(alone, sizeof alone, "%s alone", name);
    add(runs, name, without && run(runs, circuit, alone, &runs->trial), &runs->trial, without);
}

/* Some causes mean nothing without others. Those are then `beside` them in both runs. */
static bool try_variant(Experiments *runs, const char *name, const Circuit *designed, unsigned cause,
                        unsigned beside, Circuit *circuit) {
    if (beside && !variant(runs, designed, beside, circuit))
        return false;
    const Trace *without = !beside                                  ? runs->perfect
                           : run(runs, circuit, name, &runs->other) ? &runs->other
                                                                    : NULL;
    if (!variant(runs, designed, cause | beside, circuit))
        return false;
    try_cause(runs, name, circuit, without);
    return true;
}

/* Measured cells were programmed for the wires and the levels. */
static bool try_crossbar(Experiments *runs, const Circuit *designed, Circuit *circuit) {
    bool ok = true;
    for (Flaw flaw = 0; ok && flaw < FLAW_COUNT; flaw++)
        ok = !crossbar_has_flaw(&designed->spec.crossbar, flaw) ||
             try_variant(runs, cause_words[CAUSE_OF_CROSSBAR + flaw].name, designed, with_flaw(flaw),
                         flaw == FLAW_MEASURED ? with_flaw(FLAW_WIRES) | with_flaw(FLAW_LEVELS) : 0, circuit);
    return ok;
}

static bool try_causes(Experiments *runs, const Circuit *designed, Circuit *circuit) {
    const CircuitSpec *spec = &designed->spec;
    if (!variant(runs, designed, 0, circuit))
        return false;
    runs->perfect = run(runs, circuit, "perfect parts", &runs->baseline) ? &runs->baseline : NULL;
    if (spec->cell != cell_types[CELL_IDEAL])
        add(runs, cause_words[cause_of_curve(spec)].name, runs->perfect, &runs->baseline, runs->expected);
    for (size_t k = 0; spec->cell->real && !spec->opamp.model && k < COUNT_OF(figures); k++) {
        monitor_progress(runs->monitor, ACTIVITY, (double)(k + 1) / (OPAMP_FIGURES + 3));
        perfect_opamp(runs, &spec->opamp, figures[k].figure, circuit);
        try_cause(runs, figures[k].name, circuit, runs->perfect);
    }
    return try_crossbar(runs, designed, circuit) &&
           (!spec->opamp.model || try_variant(runs, "op-amp model", designed, WITH_VENDOR, 0, circuit)) &&
           (!spec->own.shape ||
            try_variant(runs, cause_words[CAUSE_CELL_LIMITS].name, designed, WITH_CELL | WITH_SPEED,
                        designed->netlist.crossbar.n ? with_flaw(FLAW_LOAD) : 0, circuit)) &&
           (!spec->templates ||
            try_variant(runs, "templates", designed, WITH_TEMPLATES | WITH_SPEED, 0, circuit)) &&
           (!spec->cell->real || spec->celsius == DESIGN_CELSIUS ||
            try_variant(runs, "temperature", designed, WITH_TEMPERATURE, 0, circuit)) &&
           try_variant(runs, "value rounding", designed, WITH_ROUNDING, 0, circuit);
}

static int largest_first(const void *first, const void *second) {
    const double a = ((const BudgetLine *)first)->max_error, b = ((const BudgetLine *)second)->max_error;
    return isnan(a) || isnan(b) ? !isnan(b) - !isnan(a) : (a < b) - (a > b);
}

bool budget_measure(const Network *network, const Circuit *circuit, const Plan *plan, const Verdict *verdict,
                    double euler_error, const Monitor *monitor, Budget *budget, Error *error) {
    Experiments runs = {.network = network,
                        .expected = &verdict->findings.expected,
                        .transient = plan->transient,
                        .budget = budget,
                        .monitor = monitor,
                        .error = error};
    const size_t rows = runs.expected->rows;
    Circuit changed = {0};
    *budget = (Budget){0};
    bool ok = trace_init(&runs.baseline, network->n, rows, 1, error) &&
              trace_init(&runs.trial, network->n, rows, 1, error) &&
              trace_init(&runs.other, network->n, rows, 1, error);
    if (ok) {
        memcpy(runs.baseline.times, runs.expected->times, rows * sizeof(double));
        memcpy(runs.trial.times, runs.expected->times, rows * sizeof(double));
        memcpy(runs.other.times, runs.expected->times, rows * sizeof(double));
        while (transient_refine(&runs.transient, 5) && runs.transient.reltol >= verdict->simulation.reltol)
            continue;
        add(&runs, "simulator", run(&runs, circuit, "finer steps", &runs.trial), &runs.trial,
            &verdict->findings.observed);
    }
    ok = ok && try_causes(&runs, circuit, &changed);
    budget->causes[budget->count++] = (BudgetLine){"euler", euler_error};
    qsort(budget->causes, budget->count, sizeof(BudgetLine), largest_first);
    monitor_progress(monitor, ACTIVITY, 1);
    circuit_free(&changed);
    trace_free(&runs.baseline);
    trace_free(&runs.trial);
    trace_free(&runs.other);
    return ok;
}
