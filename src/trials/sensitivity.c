/* Each part is moved alone. The worst corner follows from the sum of those changes: at the output and the
 * time where they can add up to most, each part goes to the end of its tolerance that pushes that way. */
#include "trials/sensitivity.h"

#include "base/memory.h"
#include "circuit/vocabulary.h"
#include "trials/specimen.h"
#include "verify/equations.h"
#include "verify/prediction.h"

#include <math.h>
#include <string.h>

static const char ACTIVITY[] = "moving each part";

/* Each part costs a prediction, or where that would be wrong a run of ngspice. */
enum { MOST_PREDICTED = 20000, MOST_SIMULATED = 2000 };

typedef struct {
    const Options *options;
    const Network *network;
    const Plan *plan;
    const Circuit *design;
    Tolerances tolerances;
    Sensitivity *found;
    Baseline baseline;
    size_t size; /* baseline_size */
    bool needs_ngspice;
    double *nominal, *moved, *sums; /* [size] each; the sums are of the changes' sizes */
    unsigned char *rises;           /* a bit for each part and output: whether that rises with the part */
} Work;

static double tolerance_of(const Work *work, const Part *part, Influence *item) {
    const Statement *statement = part->statement;
    const double passive =
        statement->kind == PART_CAPACITOR ? work->tolerances.capacitors : work->tolerances.resistors;
    item->kind = part->block == BLOCK_ARRAY ? OF_WEIGHT : part_is_chosen_opamp(part) ? OF_OFFSET : OF_LITERAL;
    item->index = part->next_entry - 1;
    if (item->kind == OF_OFFSET || statement->role == ROLE_SUPPLY)
        return item->kind == OF_OFFSET ? work->tolerances.offset_volts : work->tolerances.supply;
    if (item->kind == OF_WEIGHT || statement->has_tolerance)
        return passive;
    item->kind = OF_COLUMN, item->index = literals_column_of(part->netlist, statement);
    return item->index != SIZE_MAX &&
                   vocabulary_column(work->design->spec.cell, item->index).tolerance != TOLERANCE_NONE
               ? passive
               : 0;
}

static bool add_item(Sensitivity *found, Influence item, Error *error) {
    if (item.tolerance == 0)
        return true;
    if (found->count == MOST_PREDICTED)
        return FAIL(error, "--sensitivity: it moves each part alone, so it takes at most %d parts",
                    MOST_PREDICTED);
    if (!RESERVE(found->items, found->capacity, found->count + 1, error))
        return false;
    found->items[found->count++] = item;
    return true;
}

static bool list_part(void *context, const Part *part, Error *error) {
    const Work *work = context;
    Influence item = {.part = *part};
    if (part->block == BLOCK_ARRAY && part->netlist->crossbar.n) /* whose cells have no tolerance */
        return true;
    snprintf(item.name, sizeof item.name, "%.*s", (int)sizeof item.name - 1, part_name(part).text);
    item.tolerance = tolerance_of(work, part, &item);
    return add_item(work->found, item, error);
}

/* `sign` is 1 for the top of the tolerance, and -1 for the bottom. */
static bool move(const Influence *item, double sign, Circuit *specimen, Error *error) {
    Netlist *netlist = &specimen->netlist;
    const double amount = sign * item->tolerance;
    Part part = item->part;
    part.netlist = netlist;
    if (item->kind == OF_WEIGHT)
        weights_edit_row(&netlist->array, part.neuron)[item->index] /= 1 + amount;
    else if (item->kind == OF_COLUMN)
        netlist_edit_row(netlist, part.neuron)[item->index] *= 1 + amount;
    else if (item->kind == OF_TEMPERATURE)
        specimen->spec.celsius += amount;
    else
        return part_deviate(netlist, &part, part_deviation(&part) + amount, error);
    return true;
}

static bool evaluate(const Work *work, const Circuit *circuit, double *outputs, Error *error) {
    if (!work->needs_ngspice)
        return predict(&work->baseline, circuit, outputs, NULL, error);
    Trace trace = work->baseline.expected; /* borrows the times */
    Transient transient = work->plan->transient;
    Simulation simulation;
    trace.outputs = outputs, trace.rows = 0;
    transient_refine(&transient, 10);
    return solve_samples(circuit, &transient, NULL, &trace, &simulation, error);
}

/* A trial with all its parts in the middle of their tolerances, and so without offsets. */
static bool make_centre(const Work *work, Circuit *centre, Error *error) {
    Options exact = *work->options;
    exact.resistor_tol = exact.capacitor_tol = exact.supply_tol = exact.temperature_tol = exact.offset_tol =
        0;
    if (!circuit_specimen(work->design, centre, error))
        return false;
    centre->spec.opamp.figures[OPAMP_OFFSET] = 0;
    return specimen_draw_parts(&exact, 1, work->network, centre, error);
}

static bool move_one(Work *work, const Circuit *centre, size_t index, Error *error) {
    Influence *item = &work->found->items[index];
    Circuit specimen;
    const bool ok = circuit_specimen(centre, &specimen, error) && move(item, 1, &specimen, error) &&
                    evaluate(work, &specimen, work->moved, error);
    circuit_free(&specimen);
    for (size_t k = 0, bit = index * work->size; ok && k < work->size; k++, bit++) {
        const double change = work->moved[k] - work->nominal[k];
        item->effect = fmax(item->effect, fabs(change));
        work->sums[k] += fabs(change);
        work->rises[bit / 8] |= (unsigned char)((change > 0) << bit % 8);
    }
    return ok;
}

static bool simulate_corner(const Work *work, const Circuit *centre, double direction, Error *error) {
    const double *expected = work->baseline.expected.outputs;
    size_t worst = 0;
    for (size_t k = 1; k < work->size; k++)
        if (work->sums[k] + direction * (work->nominal[k] - expected[k]) >
            work->sums[worst] + direction * (work->nominal[worst] - expected[worst]))
            worst = k;
    Circuit corner;
    Verdict verdict = {0};
    bool ok = circuit_specimen(centre, &corner, error);
    for (size_t k = 0, bit = worst; ok && k < work->found->count; k++, bit += work->size)
        ok = work->found->items[k].effect == 0 ||
             move(&work->found->items[k], work->rises[bit / 8] >> bit % 8 & 1 ? direction : -direction,
                  &corner, error);
    ok = ok && check_circuit(work->network, work->plan, &corner, NULL, &verdict, error);
    work->found->worst_error = fmax(work->found->worst_error, verdict.findings.deviation.max);
    verdict_free(&verdict);
    circuit_free(&corner);
    return ok;
}

/* Predictions know neither a user's templates nor what makes ngspice differ from them. */
static bool choose_method(Work *work, const Verdict *verdict, Error *error) {
    static const double CLOSE_SHARE = 0.1; /* of the tolerance */
    const Circuit *design = work->design;
    if (!predict(&work->baseline, design, work->nominal, NULL, error))
        return false;
    baseline_take_observed(&work->baseline, verdict, work->moved);
    work->needs_ngspice =
        design->spec.templates ||
        ((design->is_lagging || design->spec.opamp.model) &&
         largest_difference(work->size, work->nominal, work->moved) > CLOSE_SHARE * work->plan->tolerance);
    return !work->needs_ngspice || work->found->count <= MOST_SIMULATED ||
           FAIL(error,
                "--sensitivity: this circuit needs a run of ngspice for each of its %zu parts, and may have "
                "at most %d",
                work->found->count, MOST_SIMULATED);
}

static int largest_first(const void *first, const void *second) {
    const Influence *a = first, *b = second;
    return a->effect != b->effect ? (a->effect < b->effect) - (a->effect > b->effect)
                                  : strcmp(a->name, b->name);
}

bool sensitivity_measure(const Options *options, const Network *network, const Plan *plan,
                         const Circuit *design, const Verdict *verdict, const Monitor *monitor,
                         Sensitivity *sensitivity, Error *error) {
    Work work = {options, network, plan, design, specimen_tolerances(options, design), .found = sensitivity};
    Circuit centre = {0};
    *sensitivity = (Sensitivity){0};
    bool ok =
        parts_visit(&design->netlist, list_part, &work, error) &&
        add_item(sensitivity,
                 (Influence){"temperature", OF_TEMPERATURE, .tolerance = work.tolerances.degrees}, error) &&
        baseline_make(network, plan, plan->survey.t_end, PREDICT_FINELY, &work.baseline, error);
    work.size = baseline_size(&work.baseline);
    ok = ok && ALLOCATE(work.nominal, work.size, error) && ALLOCATE(work.moved, work.size, error) &&
         ALLOCATE(work.sums, work.size, error) &&
         ALLOCATE(work.rises, sensitivity->count * work.size / 8 + 1, error) &&
         choose_method(&work, verdict, error) && make_centre(&work, &centre, error) &&
         evaluate(&work, &centre, work.nominal, error);
    for (size_t k = 0; ok && k < sensitivity->count; k++) {
        monitor_progress(monitor, ACTIVITY, (double)k / (double)sensitivity->count);
        ok = move_one(&work, &centre, k, error);
    }
    ok = ok && simulate_corner(&work, &centre, 1, error) && simulate_corner(&work, &centre, -1, error);
    monitor_progress(monitor, ACTIVITY, 1);
    if (ok && sensitivity->count)
        qsort(sensitivity->items, sensitivity->count, sizeof *sensitivity->items, largest_first);
    while (sensitivity->count && sensitivity->items[sensitivity->count - 1].effect == 0)
        sensitivity->count--;
    circuit_free(&centre);
    baseline_free(&work.baseline);
    free(work.nominal), free(work.moved), free(work.sums), free(work.rises);
    return ok;
}
