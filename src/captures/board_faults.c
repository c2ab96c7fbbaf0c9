/* The linear equations of the fit only suggest suspects. Each is then confirmed: the board is fitted again
 * with that fault in it, and the one that explains the captures best is named. */
#include "captures/board_faults.h"

#include "base/memory.h"
#include "captures/board_values.h"

#include <math.h>
#include <string.h>

static const char ACTIVITY[] = "fitting the board";

enum { MOST_FAULTS = 3, CONFIRMED = 20 };

/* A cause whose cost is within this of the best cannot be ruled out: it is less than four standard errors
 * worse. */
static const double AS_GOOD = 14;

/* A suspect is fitted while it could rival the best so far, were it this much better than the linear
 * equations say. */
static const double HOPE = 2;

/* A fault of this significance has bent the fit of a sound board so far that it is no place to start from. */
static const double GROSS = 100;

/* A value that is off by this factor is far from where the linear equations hold, and from what the model was
 * made for. So all parts of its neuron are tried, and a rival may miss by this share of what it explains. */
static const double EXTREME = 3, MISSED_IF_EXTREME = 0.1;

/* What each further free parameter must explain, for a cause that has several. */
static const double COST_OF_FREEDOM = 5;

typedef struct {
    BoardFit *fit;
    Prior *sound;          /* [parameters], before any was freed */
    Finding *findings;     /* [parameters] */
    double *before, *best; /* snapshots: the board's values and spreads, then each capture's own values */
    size_t parameters[MOST_FAULTS], count; /* those that were freed, */
    Fault found[MOST_FAULTS];              /* and what they were then */
    Error *error;
} Search;

static size_t snapshot_size(const BoardFit *fit) {
    return 2 * fit->board.count + fit->count * board_own_count(&fit->board, fit->board.network->n);
}

static void copy_number(double *kept, double *live, bool restores) {
    *(restores ? live : kept) = *(restores ? kept : live);
}

static void copy_snapshot(BoardFit *fit, double *snapshot, bool restores) {
    for (size_t k = 0; k < fit->board.count; k++) {
        copy_number(snapshot++, &fit->board.values[k], restores);
        copy_number(snapshot++, &fit->board.priors[k].spread, restores);
    }
    for (Binned *capture = fit->captures; capture < fit->captures + fit->count; capture++)
        for (size_t k = 0; k < board_own_count(&fit->board, capture->channels); k++)
            copy_number(snapshot++, &capture->own[k], restores);
}

static Finding finding_now(const Search *search, size_t k) {
    const Board *board = &search->fit->board;
    return finding_of(search->fit->estimate.aims[k], board->priors[k].spread,
                      search->fit->estimate.information[k * board->count + k], search->sound[k].bound);
}

static bool is_beyond(Finding finding) {
    return fabs(finding.value) > finding.threshold;
}

static bool is_open(const Search *search, size_t k) {
    const Board *board = &search->fit->board;
    return board_suspect(board, k).kind != FAULT_UNEXPLAINED &&
           board->priors[k].spread == search->sound[k].spread;
}

/* Returns whether some parameter that is not yet free is beyond its threshold. */
static bool take_findings(const Search *search) {
    bool any = false;
    for (size_t k = 0; k < search->fit->board.count; k++) {
        search->findings[k] = is_open(search, k) ? finding_now(search, k) : (Finding){0, INFINITY, 0};
        any |= is_beyond(search->findings[k]);
    }
    return any;
}

/* A wrong shaper bends its curve anywhere. A wrong gain moves a start that was set in volts, and its rivals
 * get the same freedom. Returns the cost of that freedom; a stray resistor has one too, since it is less
 * likely than a wrong one. */
static double set_free(Board *board, size_t parameter) {
    const Suspect value = board_suspect(board, parameter);
    const double spread = board->priors[parameter].spread = board_free_spread(board, parameter);
    Prior *own = value.neuron ? board->priors + board_neuron(value.neuron - 1, 0) : NULL;
    if (own)
        own[NEURON_START_GAIN].spread = 1;
    for (size_t k = 0; own && value.kind == FAULT_SHAPER && k < 2 * (size_t)BEND_POINTS; k++)
        own[NEURON_BEND + k].spread = spread;
    return COST_OF_FREEDOM * (value.kind == FAULT_SHAPER ? 2 * BEND_POINTS - 1
                                                         : board_fault(board, parameter, 0).intended == 0);
}

static bool is_designed_in(const Board *board, size_t parameter, size_t neuron) {
    const Suspect value = board_suspect(board, parameter);
    return value.neuron == neuron && value.kind < (FaultKind)VALUE_KINDS &&
           board_fault(board, parameter, 0).intended != 0;
}

/* The most significant parameter of a cause that is not among the first `taken`; or SIZE_MAX. Unless `neuron`
 * is 0, it is one of that neuron's parts. */
static size_t next_suspect(const Search *search, const size_t *suspects, size_t taken, size_t neuron) {
    const Board *board = &search->fit->board;
    size_t best = SIZE_MAX;
    for (size_t k = 0; k < board->count; k++) {
        bool is_new =
            search->findings[k].significance > (best == SIZE_MAX ? 0 : search->findings[best].significance);
        is_new &= !neuron || is_designed_in(board, k, neuron);
        for (size_t m = 0; is_new && m < taken; m++)
            is_new =
                suspects[m] != k && (board_suspect(board, k).kind != FAULT_SHAPER ||
                                     !suspect_is(board_suspect(board, k), board_suspect(board, suspects[m])));
        best = is_new ? k : best;
    }
    return best;
}

/* A cause that has been fitted. */
typedef struct {
    size_t parameter;
    double cost;
    bool is_beyond;
    double factor;   /* as from board_factor */
    bool is_extreme; /* it is off by over EXTREME times */
} Tried;

/* A rival of an extreme fault starts as far off as that is: `hint` is the factor on its rate, or else 1. */
static bool try_suspect(const Search *search, double hint, Tried *tried) {
    BoardFit *fit = search->fit;
    const size_t parameter = tried->parameter;
    const bool starts_anew = hint != 1 || search->findings[parameter].significance > GROSS || fit->span < 1;
    copy_snapshot(fit, search->before, true);
    const double of_freedom = set_free(&fit->board, parameter);
    if (starts_anew) {
        board_fit_forget(fit);
        fit->board.values[parameter] = board_value_for_factor(&fit->board, parameter, hint);
    }
    if (!(starts_anew ? board_fit_gradually(fit, fit->span, search->error)
                      : estimate_fit(&fit->estimate, fit->span, search->error)))
        return false;
    tried->cost = fit->estimate.cost + of_freedom;
    tried->factor = board_factor(&fit->board, parameter);
    tried->is_extreme = tried->factor > EXTREME ||
                        (tried->factor < 1 / EXTREME && board_is_logarithm(&fit->board, parameter));
    tried->is_beyond = is_beyond(finding_now(search, tried->parameter));
    return true;
}

/* An inverter that feeds one weight acts just as that weight does. */
static void add_inverters_twin(const Network *network, Fault *fault) {
    const bool is_inverter = fault->kind == FAULT_INVERTER;
    const size_t source = is_inverter ? fault->neuron : fault->source;
    size_t fed = 0, last = 0;
    if (!is_inverter && !(fault->kind == FAULT_WEIGHT && fault->intended < 0))
        return;
    for (size_t i = 0; i < network->n; i++)
        if (weights_at(network->weights, i, source - 1) < 0)
            fed++, last = i + 1;
    if (fed == 1)
        fault_add_rival(fault, is_inverter ? (Suspect){FAULT_WEIGHT, last, source}
                                           : (Suspect){FAULT_INVERTER, source, 0});
}

/* The suspects that were not fitted count as rivals by their linear significance. */
static void add_rivals(const Search *search, const Tried *tried, size_t count, const Tried *best,
                       Fault *fault) {
    const double margin =
        AS_GOOD + (best->is_extreme ? MISSED_IF_EXTREME * fmin(fault->evidence, 10 * best->cost) : 0);
    const Board *board = &search->fit->board;
    add_inverters_twin(board->network, fault);
    if (best->is_extreme &&
        (fault->kind == FAULT_LEAK || fault->kind == FAULT_CAPACITOR)) /* so fast that only its speed shows */
        fault_add_rival(
            fault, (Suspect){fault->kind == FAULT_LEAK ? FAULT_CAPACITOR : FAULT_LEAK, fault->neuron, 0});
    for (size_t k = 0; k < count; k++)
        if (tried[k].cost < best->cost + margin)
            fault_add_rival(fault, board_suspect(board, tried[k].parameter));
    for (size_t k = 0; k < board->count; k++) {
        bool is_rival = search->findings[k].significance >
                        fmax(AS_GOOD / 2, search->findings[best->parameter].significance - AS_GOOD);
        for (size_t m = 0; m < count; m++)
            is_rival &= tried[m].parameter != k;
        if (is_rival)
            fault_add_rival(fault, board_suspect(board, k));
    }
}

/* Leaves the fit with the best cause free. If that needs no value beyond the tolerances, it leaves the fit as
 * it was, and `parameter` as SIZE_MAX. Early in the captures a value is too vague for that test, which then
 * comes later. */
static bool confirm_best(const Search *search, size_t *parameter, Fault *fault) {
    BoardFit *fit = search->fit;
    const double cost_before = fit->estimate.cost;
    size_t suspects[CONFIRMED], count = 0;
    Tried tried[CONFIRMED], best = {SIZE_MAX, .cost = INFINITY};
    copy_snapshot(fit, search->before, false);
    for (; count < CONFIRMED; count++) {
        const size_t neuron = best.is_extreme ? board_suspect(&fit->board, best.parameter).neuron : 0;
        suspects[count] = neuron ? next_suspect(search, suspects, count, neuron) : SIZE_MAX;
        if (suspects[count] == SIZE_MAX) {
            suspects[count] = next_suspect(search, suspects, count, 0);
            if (suspects[count] == SIZE_MAX ||
                HOPE * search->findings[suspects[count]].significance < cost_before - best.cost - AS_GOOD)
                break;
        }
        tried[count].parameter = suspects[count];
        if (!try_suspect(search,
                         neuron && is_designed_in(&fit->board, suspects[count], neuron) ? best.factor : 1,
                         &tried[count]))
            return false;
        if (tried[count].cost < best.cost)
            best = tried[count], copy_snapshot(fit, search->best, false);
    }
    const bool is_taken = best.is_beyond || (fit->span < 1 && best.cost < cost_before - AS_GOOD);
    *parameter = is_taken ? best.parameter : SIZE_MAX;
    if (is_taken) {
        *fault = board_fault(&fit->board, best.parameter, 0);
        fault->evidence = cost_before - best.cost;
        add_rivals(search, tried, count, &best, fault);
    }
    copy_snapshot(fit, is_taken ? search->best : search->before, true);
    return estimate_fit(&fit->estimate, fit->span, search->error);
}

/* Many values can each be within their tolerance only by all standing near its end, or beyond what the
 * captures can pin on any one. Then this returns the neuron of the most significant, from 1; or else 0. Among
 * sound boards, the sum of x^2 is about the number of values that the captures determine, and three times
 * that at the corners. */
static size_t find_strain(const Search *search) {
    static const double AT_CORNERS = 3, BY_CHANCE = 25;
    const Board *board = &search->fit->board;
    double excess = -BY_CHANCE, largest = 0;
    size_t neuron = 1;
    for (size_t k = 0; k < board->count; k++) {
        const Suspect value = board_suspect(board, k);
        /* A scale that is far off is no fault, but a part is not named on the strength of it. */
        const bool is_shared = k < BOARD_PARAMETERS && (k >= BOARD_BEND || search->count);
        if (!(is_open(search, k) || is_shared) || board->priors[k].spread == 0)
            continue;
        excess += pow(board->values[k] / board->priors[k].spread, 2) -
                  AT_CORNERS * (1 - search->fit->estimate.information[k * board->count + k]);
        if (value.neuron && search->findings[k].significance > largest)
            largest = search->findings[k].significance, neuron = value.neuron;
    }
    return excess > 0 ? neuron : 0;
}

static bool add_unexplained(const Search *search, size_t neuron, Faults *faults) {
    const size_t before = faults->count;
    Fault fault = {FAULT_UNEXPLAINED, neuron, 0, NAN, .measured = NAN};
    snprintf(fault.remark, sizeof fault.remark,
             "no few wrong values make the equations follow the captures; check its wiring, "
             "its probe, the starts and the order of the channels");
    return board_find_symptoms(search->fit, SYMPTOM_SHORT, faults, search->error) &&
           (faults->count > before || faults_add(faults, fault, search->error));
}

static bool add_reach(const Search *search, Reach *reach) {
    const Board *board = &search->fit->board;
    for (size_t k = 0; k < board->count; k++) {
        const double own = is_open(search, k) ? board_reach(board, k, search->findings[k].threshold) : NAN;
        if (!isnan(own) && !reach_add(reach, board_suspect(board, k), own, search->error))
            return false;
    }
    return true;
}

/* A fault that was taken early may prove sound once the others are in. One that is extreme hides all else in
 * its neuron. */
static bool add_fault(const Search *search, size_t parameter, const Fault *found, Faults *faults) {
    const Board *board = &search->fit->board;
    Fault fault = board_fault(board, parameter, board->values[parameter]);
    for (const size_t *other = search->parameters; *other != parameter; other++)
        if (board_suspect(board, *other).neuron == fault.neuron && board_factor(board, *other) > EXTREME)
            return true;
    fault.evidence = found->evidence;
    memcpy(fault.rivals, found->rivals, sizeof fault.rivals);
    fault.rival_count = found->rival_count, fault.has_more_rivals = found->has_more_rivals;
    return !is_beyond(finding_now(search, parameter)) || faults_add(faults, fault, search->error);
}

static bool free_one(Search *search, const Monitor *monitor, bool *is_freed) {
    monitor_progress(monitor, ACTIVITY, (double)search->count / MOST_FAULTS);
    const bool ok = confirm_best(search, &search->parameters[search->count], &search->found[search->count]);
    *is_freed = ok && search->parameters[search->count] != SIZE_MAX;
    search->count += *is_freed;
    return ok;
}

/* A gross fault leads the fit of a sound board astray, so it is looked for early in the captures. */
static bool free_faults(Search *search, const Monitor *monitor) {
    BoardFit *fit = search->fit;
    bool ok = true, is_freed = true;
    while (ok && is_freed && search->count < MOST_FAULTS && estimate_misfit(&fit->estimate)) {
        ok = board_fit_anew(fit, EARLY_SPAN, search->error);
        take_findings(search);
        ok = ok && free_one(search, monitor, &is_freed) && board_fit_afar(fit, search->error);
    }
    for (is_freed = true; ok && is_freed && search->count < MOST_FAULTS && take_findings(search);)
        ok = free_one(search, monitor, &is_freed);
    return ok;
}

static bool search_faults(Search *search, const Monitor *monitor, Faults *faults) {
    BoardFit *fit = search->fit;
    if (!free_faults(search, monitor))
        return false;
    monitor_progress(monitor, ACTIVITY, 1);
    const size_t *parameters = search->parameters, count = search->count;
    const Fault *found = search->found;
    const bool needs_more = take_findings(search) && count == MOST_FAULTS;
    const size_t misfit =
        estimate_misfit(&fit->estimate) ? estimate_misfit(&fit->estimate) : find_strain(search);
    if (misfit || needs_more)
        return add_unexplained(search, misfit ? misfit : found[0].neuron, faults);
    bool ok = add_reach(search, &faults->reach);
    for (size_t k = 0; ok && k < count; k++)
        ok = add_fault(search, parameters[k], &found[k], faults);
    return ok;
}

/* One wrong rail bends every curve, in ways that the model can only put down to several parts. */
static void keep_supply_alone(Faults *faults) {
    for (size_t k = 0; k < faults->count; k++)
        if (faults->items[k].kind == FAULT_SUPPLY)
            faults->items[0] = faults->items[k], faults->count = 1;
}

/* A slip in taking the captures replaces the faults, if a sound board explains them once it is allowed for.
 * Where one wrong part explains them as well, the two are rivals. */
static bool prefer_slips(Search *search, size_t worst_capture, Faults *faults) {
    BoardFit *fit = search->fit;
    const double cost_of_part =
        faults->count == 1 && faults->items[0].kind < FAULT_DEAD ? fit->estimate.cost : INFINITY;
    bool ok = true, is_a_slip = false;
    Fault fault;
    copy_snapshot(fit, search->before, false);
    memcpy(fit->board.priors, search->sound, fit->board.count * sizeof *search->sound);
    for (Slip slip = 0; ok && !is_a_slip && slip < SLIP_COUNT; slip++) {
        ok = board_try_slip(fit, slip, worst_capture, &is_a_slip, &fault, search->error);
        is_a_slip = ok && is_a_slip && !take_findings(search);
    }
    if (is_a_slip && fit->estimate.cost < cost_of_part - AS_GOOD) {
        faults->count = 0;
        return faults_add(faults, fault, search->error);
    }
    if (is_a_slip && fit->estimate.cost < cost_of_part + AS_GOOD)
        fault_add_rival(faults->items, (Suspect){FAULT_START, fault.neuron, 0});
    copy_snapshot(fit, search->before, true);
    return ok;
}

static size_t find_worst_capture(const BoardFit *fit) {
    size_t worst = 0;
    for (size_t k = 0; k < fit->count; k++)
        worst = fit->captures[k].cost > fit->captures[worst].cost ? k : worst;
    return worst;
}

static bool diagnose(Search *search, const Monitor *monitor, Faults *faults) {
    BoardFit *fit = search->fit;
    const size_t worst = find_worst_capture(fit);
    memcpy(search->sound, fit->board.priors, fit->board.count * sizeof *search->sound);
    copy_snapshot(fit, search->before, false);
    if (!board_find_symptoms(fit, SYMPTOM_STUCK, faults, search->error))
        return false;
    copy_snapshot(fit, search->before, true);
    if (faults->count && estimate_misfit(&fit->estimate))
        return true;
    faults->count = 0;
    const bool ok = search_faults(search, monitor, faults) &&
                    (!(faults->count || board_hints_at_slip(fit)) || prefer_slips(search, worst, faults));
    keep_supply_alone(faults);
    return ok;
}

bool board_find_faults(BoardFit *fit, const Monitor *monitor, Faults *faults, Error *error) {
    const size_t count = fit->board.count;
    Search search = {fit, .error = error};
    bool ok = ALLOCATE(search.sound, count, error) && ALLOCATE(search.findings, count, error) &&
              ALLOCATE(search.before, snapshot_size(fit), error) &&
              ALLOCATE(search.best, snapshot_size(fit), error);
    faults->captures = fit->count;
    ok = ok && diagnose(&search, monitor, faults);
    faults_sort(faults);
    free(search.sound);
    free(search.findings);
    free(search.before);
    free(search.best);
    return ok;
}
