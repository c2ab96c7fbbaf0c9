#include "diagnosis/mending.h"

#include "base/memory.h"
#include "netlist/subcircuits.h"

#include <math.h>
#include <string.h>

/* In V. A held start is solved to far better than the first, and the brief runs below to better than the
 * second. */
static const double EFFECT_AT_REST = 1e-3, EFFECT_IN_MOTION = 5e-3;

/* More defects than this are tried only together, and no more guesses than that are taken one after another.
 */
enum { MOST_TRIED_ALONE = 12, MOST_ROUNDS = 3 };

typedef struct {
    const Network *network;
    const Options *options;
    const DeckCase *given;
    const Circuit *outline; /* NULL for a deck from elsewhere */
    double given_error, tolerance;
    const Monitor *monitor;
    Mending *mending;
    Error *error;
} Trial;

static void examined_free(Examined *examined) {
    if (!examined)
        return;
    verdict_free(&examined->verdict);
    plan_free(&examined->plan);
    deck_case_free(&examined->found);
    free(examined);
}

/* A simulation that fails is a finding. Only the lack of memory is an error. */
static bool may_go_on(const Trial *trial, const Error *failure) {
    return !memory_was_exhausted(failure) || memory_exhausted(trial->error);
}

/* Checks the deck with the defects mended that are marked so. Returns NULL on failure. */
static Examined *examine(const Trial *trial) {
    Examined *examined;
    Error failure;
    if (!ALLOCATE(examined, 1, trial->error))
        return NULL;
    DeckCase *found = &examined->found;
    *found = *trial->given;
    found->network = *trial->network, found->observed_start = NULL;
    const bool runs = defects_mend(&trial->mending->defects, &trial->given->deck, &found->deck, &failure) &&
                      deck_case_plan(trial->options, NULL, found, &examined->plan, &failure) &&
                      check_subject(&found->network, &examined->plan, subject_of_deck(&found->deck), NULL,
                                    &examined->verdict, &failure);
    examined->error = runs ? examined->verdict.findings.deviation.trusted_max : INFINITY;
    if (runs || may_go_on(trial, &failure))
        return examined;
    examined_free(examined);
    return NULL;
}

static size_t count_mended(const Defects *defects) {
    size_t count = 0;
    for (size_t k = 0; k < defects->count; k++)
        count += defects->items[k].is_mended;
    return count;
}

/* Brings the mending's deck up to date with the marks. */
static bool examine_mended(const Trial *trial) {
    Mending *mending = trial->mending;
    examined_free(mending->mended);
    mending->mended = NULL;
    return !count_mended(&mending->defects) || (mending->mended = examine(trial)) != NULL;
}

static double present_error(const Trial *trial) {
    return trial->mending->mended ? trial->mending->mended->error : trial->given_error;
}

/* The error with the mark of one defect turned over. */
static bool error_if_turned(const Trial *trial, Defect *defect, double *error) {
    defect->is_mended = !defect->is_mended;
    const bool is_as_given = !count_mended(&trial->mending->defects);
    Examined *examined = is_as_given ? NULL : examine(trial);
    *error = examined ? examined->error : trial->given_error;
    defect->is_mended = !defect->is_mended;
    examined_free(examined);
    return is_as_given || examined;
}

/* ---- Effects that the deck's own trajectory hides ---- */

/* Starts as shares of the volts for V = 1, for even neurons and odd ones. The large ones reach every diode.
 */
static const double WIDE_STARTS[][2] = {{0.75, -0.75}, {-0.75, 0.75}, {0.15, 0.15}, {-0.15, -0.15}};

/* Keeps a run's first point and its last. */
static bool keep_ends(void *context, double time, const double *outputs, Error *error) {
    Trace *ends = context;
    (void)time, (void)error;
    memcpy(trace_row(ends, ends->rows > 0), outputs, ends->n * sizeof *outputs);
    ends->rows = 1;
    return true;
}

/* `outputs` is [2 n] for each of the WIDE_STARTS. A run that fails leaves its share as it was. */
static bool run_wide_starts(const Trial *trial, double *outputs) {
    const size_t n = trial->network->n;
    Transient brief =
        transient_plan(trial->network, network_slowest_time(trial->network) / 2, EFFECT_IN_MOTION, 1);
    UserDeck deck;
    Simulation simulation;
    Error failure = {0};
    brief.timeout_seconds = trial->options->timeout;
    bool ok = defects_mend(&trial->mending->defects, &trial->given->deck, &deck, &failure) &&
              user_deck_find_start(&deck, trial->outline, trial->options, &failure);
    for (size_t k = 0; ok && k < COUNT_OF(WIDE_STARTS); k++) {
        Trace ends = {.n = n};
        ends.outputs = outputs + 2 * n * k;
        for (size_t i = 0; i < n; i++)
            netlist_edit_row(&deck.netlist, i)[COLUMN_START] =
                WIDE_STARTS[k][i % 2] * deck.netlist.scales.volts_per_unit;
        ok = user_deck_simulate(&deck, &brief, (Sink){keep_ends, &ends, trace_forget}, NULL, &simulation,
                                &failure);
    }
    user_deck_free(&deck);
    return ok || may_go_on(trial, &failure);
}

static void mark(Defect *const *group, size_t count, bool is_mended) {
    for (size_t k = 0; k < count; k++)
        group[k]->is_mended = is_mended;
}

/* Whether putting these back moves an output: at all, or if `is_lenient`, by half the tolerance. */
static bool has_hidden_effect(const Trial *trial, Defect *const *group, size_t count, bool is_lenient,
                              bool *has) {
    const size_t n = trial->network->n, size = 2 * n * COUNT_OF(WIDE_STARTS);
    double *outputs;
    bool ok = ALLOCATE(outputs, 2 * size, trial->error) && run_wide_starts(trial, outputs);
    mark(group, count, false);
    ok = ok && run_wide_starts(trial, outputs + size);
    mark(group, count, true);
    *has = false;
    for (size_t k = 0; ok && k < size / n; k++)
        *has |= largest_difference(n, outputs + k * n, outputs + size + k * n) > (is_lenient
                                                                                      ? trial->tolerance / 2
                                                                                  : k % 2 ? EFFECT_IN_MOTION
                                                                                          : EFFECT_AT_REST);
    free(outputs);
    return ok;
}

/* ---- Confirming ---- */

/* A change that the user made on purpose shows in a deck that passes with it, and is far worse without. */
static bool confirm_departure(const Trial *trial, Defect *defect) {
    const double without = present_error(trial);
    double with;
    if (!error_if_turned(trial, defect, &with))
        return false;
    const bool is_meant =
        isfinite(with) && (isinf(without) || (with <= trial->tolerance && without > with + trial->tolerance));
    bool matters = !is_meant && !(fabs(with - without) <= trial->tolerance / 2);
    if (!is_meant && !matters &&
        !has_hidden_effect(trial, &defect, 1, defect->proof != PROOF_EFFECT, &matters))
        return false;
    if (matters)
        return true;
    if (!is_meant && defect->proof == PROOF_EFFECT)
        monitor_warn(trial->monitor, "%s: %s; but that changes no output", trial->given->deck.path,
                     defect->fault.remark);
    defect->is_mended = false;
    return examine_mended(trial);
}

/* Several changes in one neuron may make up for each other, as when both diodes of a pair are turned round.
 */
static bool excuse_what_cancels(const Trial *trial, size_t neuron) {
    Defects *defects = &trial->mending->defects;
    Defect *group[MOST_TRIED_ALONE];
    size_t count = 0;
    bool matters = true;
    for (size_t k = 0; k < defects->count; k++)
        if (defects->items[k].is_mended && defects->items[k].fault.neuron == neuron)
            group[count++] = &defects->items[k];
    if (count > 1 && isfinite(trial->given_error) && !has_hidden_effect(trial, group, count, false, &matters))
        return false;
    mark(group, count, matters);
    return true;
}

/* All are mended at once, and each is then put back alone. So one defect does not hide another. */
static bool confirm_departures(const Trial *trial) {
    Defects *defects = &trial->mending->defects;
    for (size_t k = 0; k < defects->count; k++)
        defects->items[k].is_mended = defects->items[k].proof <= PROOF_HARM;
    const bool one_by_one = count_mended(defects) <= MOST_TRIED_ALONE;
    bool ok = true;
    for (size_t neuron = 0; ok && one_by_one && neuron <= trial->network->n; neuron++)
        ok = excuse_what_cancels(trial, neuron);
    ok = ok && examine_mended(trial);
    for (size_t k = 0; ok && one_by_one && k < defects->count; k++)
        ok = !defects->items[k].is_mended || confirm_departure(trial, &defects->items[k]);
    if (!ok || one_by_one || present_error(trial) < trial->given_error / 2)
        return ok;
    for (size_t k = 0; k < defects->count; k++)
        defects->items[k].is_mended = false;
    return examine_mended(trial);
}

/* A sound board may itself be a little beyond the tolerance. So it is enough that removing a short comes near
 * it. */
static bool helps(const Trial *trial, const Defect *defect, double error) {
    static const double NEAR = 1.5, LESS = 0.8;
    const double before = present_error(trial);
    if (defect->fault.kind == FAULT_SHORT && error < fmin(NEAR * trial->tolerance, LESS * before))
        return true;
    return error < before / 2 && (defect->proof != PROOF_CURE || error <= fmax(trial->tolerance, before / 4));
}

/* While the deck fails, takes the suspect whose mending helps most. Mere guesses come last, and are tried
 * only if no other helps. */
static bool confirm_guesses(const Trial *trial) {
    Defects *defects = &trial->mending->defects;
    for (int round = 0; round < MOST_ROUNDS && present_error(trial) > trial->tolerance; round++) {
        double least = INFINITY, error;
        Defect *best = NULL;
        for (Defect *defect = defects->items; defect && defect < defects->items + defects->count; defect++) {
            if (defect->is_mended || defect->proof <= PROOF_HARM || (best && defect->proof > best->proof))
                continue;
            if (!error_if_turned(trial, defect, &error))
                return false;
            if (error < least && helps(trial, defect, error))
                least = error, best = defect;
        }
        if (!best)
            break;
        best->is_mended = true;
        if (!examine_mended(trial))
            return false;
    }
    return true;
}

/* An op-amp that has latched on the right side can pass one trajectory. It is to blame if the deck does about
 * as well with its inputs the other way round, and does something else from other starts. */
static bool confirm_latches(const Trial *trial) {
    Defects *defects = &trial->mending->defects;
    for (Defect *defect = defects->items; defect && defect < defects->items + defects->count; defect++) {
        double error;
        if (defect->is_mended || defect->fault.kind != FAULT_AMPLIFIER || trial->outline)
            continue;
        if (!error_if_turned(trial, defect, &error))
            return false;
        if (!(error <= present_error(trial) + trial->tolerance) || isinf(error))
            continue;
        bool matters;
        defect->is_mended = true;
        if (!has_hidden_effect(trial, &defect, 1, true, &matters))
            return false;
        defect->is_mended = matters;
        return examine_mended(trial);
    }
    return true;
}

bool mending_find(const Network *network, const Options *options, DeckCase *given, const Verdict *verdict,
                  const Monitor *monitor, Mending *mending, Error *error) {
    UserDeck *deck = &given->deck;
    Circuit outline = {0};
    const Trial trial = {network,
                         options,
                         given,
                         deck->header.ours ? &outline : NULL,
                         verdict ? verdict->findings.deviation.trusted_max : INFINITY,
                         given->criteria.tolerance,
                         monitor,
                         mending,
                         error};
    *mending = (Mending){0};
    const bool ok = subcircuits_find_opamps(&deck->netlist, error) &&
                    (deck->header.ours ? header_outline(&deck->header, network, &outline, error) &&
                                             wiring_find_defects(deck, &outline, given->tolerances,
                                                                 &mending->defects, error)
                                       : pitfalls_find_defects(deck, options, &mending->defects, error)) &&
                    confirm_departures(&trial) && confirm_guesses(&trial) && confirm_latches(&trial);
    circuit_free(&outline);
    return ok;
}

void mending_free(Mending *mending) {
    examined_free(mending->mended);
    defects_free(&mending->defects);
    *mending = (Mending){0};
}

/* A guessed value stands where the deck's own is lost. Whatever it sets then seems wrong. */
static bool comes_of_a_guess(const Defects *defects, const Fault *fault) {
    for (const Defect *defect = defects->items; defect && defect < defects->items + defects->count; defect++)
        if (defect->is_mended && defect->guesses_a_value &&
            (defect->fault.neuron == fault->neuron || !defect->fault.neuron ||
             defect->proof == PROOF_IMPROVEMENT) &&
            (fault->kind != FAULT_WEIGHT || fault->source == defect->fault.source))
            return true;
    return false;
}

bool mending_add_faults(const Mending *mending, Faults *faults, Error *error) {
    const Defects *defects = &mending->defects;
    size_t kept = 0;
    for (size_t k = 0; k < faults->count; k++)
        if (!comes_of_a_guess(defects, &faults->items[k]))
            faults->items[kept++] = faults->items[k];
    faults->count = kept;
    for (size_t k = 0; k < defects->count; k++)
        if (defects->items[k].is_mended && !faults_add(faults, defects->items[k].fault, error))
            return false;
    faults_sort(faults);
    return true;
}
