/* The linear equations of the fit only suggest suspects. Each is then confirmed: the board is fitted again
 * with that fault in it, and the one that explains the captures best is named. */
#include "captures/board_faults.h"

#include "base/memory.h"
#include "captures/board_values.h"

#include <math.h>
#include <string.h>

static const char ACTIVITY[] = "fitting the board";

enum { MOST_FAULTS = 3, CONFIRMED = 12 };

/* A cause whose cost is within this of the best cannot be ruled out: it is less than four standard errors
 * worse. */
static const double AS_GOOD = 14;

/* A suspect is fitted while it could rival the best so far, were it this much better than the linear
 * equations say. */
static const double HOPE = 2;

/* A fault of this significance has bent the fit of a sound board so far that it is no place to start from. */
static const double GROSS = 100;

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
    return finding_of(board->values[k], board->priors[k].spread,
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

/* The most significant parameter of a cause that is not among the first `taken`; or SIZE_MAX. */
static size_t next_suspect(const Search *search, const size_t *suspects, size_t taken) {
    const Board *board = &search->fit->board;
    size_t best = SIZE_MAX;
    for (size_t k = 0; k < board->count; k++) {
        bool is_new =
            search->findings[k].significance > (best == SIZE_MAX ? 0 : search->findings[best].significance);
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
} Tried;

static bool try_suspect(const Search *search, Tried *tried) {
    BoardFit *fit = search->fit;
    copy_snapshot(fit, search->before, true);
    const double of_freedom = set_free(&fit->board, tried->parameter);
    if (!(search->findings[tried->parameter].significance > GROSS || fit->span < 1
              ? board_fit_anew(fit, fit->span, search->error)
              : estimate_fit(&fit->estimate, fit->span, search->error)))
        return false;
    tried->cost = fit->estimate.cost + of_freedom;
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
    const Board *board = &search->fit->board;
    add_inverters_twin(board->network, fault);
    for (size_t k = 0; k < count; k++)
        if (tried[k].cost < best->cost + AS_GOOD)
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
 * it was, and `parameter` as SIZE_MAX. */
static bool confirm_best(const Search *search, size_t *parameter, Fault *fault) {
    BoardFit *fit = search->fit;
    const double cost_before = fit->estimate.cost;
    size_t suspects[CONFIRMED], count = 0;
    Tried tried[CONFIRMED], best = {SIZE_MAX, INFINITY, false};
    copy_snapshot(fit, search->before, false);
    for (; count < CONFIRMED && (suspects[count] = next_suspect(search, suspects, count)) != SIZE_MAX;
         count++) {
        if (HOPE * search->findings[suspects[count]].significance < cost_before - best.cost - AS_GOOD)
            break;
        tried[count].parameter = suspects[count];
        if (!try_suspect(search, &tried[count]))
            return false;
        if (tried[count].cost < best.cost)
            best = tried[count], copy_snapshot(fit, search->best, false);
    }
    *parameter = best.is_beyond ? best.parameter : SIZE_MAX;
    if (best.is_beyond) {
        *fault = board_fault(&fit->board, best.parameter, 0);
        fault->evidence = cost_before - best.cost;
        add_rivals(search, tried, count, &best, fault);
    }
    copy_snapshot(fit, best.is_beyond ? search->best : search->before, true);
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
        const bool is_bend = k >= BOARD_BEND && k < BOARD_PARAMETERS;
        if (!(is_open(search, k) || is_bend) || board->priors[k].spread == 0)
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
    return board_find_symptoms(search->fit, faults, search->error) &&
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

/* A fault that was taken early may prove sound once the others are in. */
static bool add_fault(const Search *search, size_t parameter, const Fault *found, Faults *faults) {
    const Board *board = &search->fit->board;
    Fault fault = board_fault(board, parameter, board->values[parameter]);
    fault.evidence = found->evidence;
    memcpy(fault.rivals, found->rivals, sizeof fault.rivals);
    fault.rival_count = found->rival_count, fault.has_more_rivals = found->has_more_rivals;
    return !is_beyond(finding_now(search, parameter)) || faults_add(faults, fault, search->error);
}

static bool free_faults(Search *search, const Monitor *monitor) {
    for (; take_findings(search) && search->count < MOST_FAULTS; search->count++) {
        monitor_progress(monitor, ACTIVITY, (double)search->count / MOST_FAULTS);
        if (!confirm_best(search, &search->parameters[search->count], &search->found[search->count]))
            return false;
        if (search->parameters[search->count] == SIZE_MAX)
            break;
    }
    return true;
}

/* A gross fault leads the fit of a sound board astray, so it is looked for early in the captures. */
static bool search_faults(Search *search, const Monitor *monitor, Faults *faults) {
    BoardFit *fit = search->fit;
    if (estimate_misfit(&fit->estimate) &&
        !(board_fit_anew(fit, EARLY_SPAN, search->error) && free_faults(search, monitor) &&
          board_fit_afar(fit, search->error)))
        return false;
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

bool board_find_faults(BoardFit *fit, const Monitor *monitor, Faults *faults, Error *error) {
    const size_t count = fit->board.count;
    Search search = {fit, .error = error};
    bool ok = ALLOCATE(search.sound, count, error) && ALLOCATE(search.findings, count, error) &&
              ALLOCATE(search.before, snapshot_size(fit), error) &&
              ALLOCATE(search.best, snapshot_size(fit), error);
    faults->captures = fit->count;
    if (ok) {
        memcpy(search.sound, fit->board.priors, count * sizeof *search.sound);
        ok = search_faults(&search, monitor, faults);
    }
    faults_sort(faults);
    free(search.sound);
    free(search.findings);
    free(search.before);
    free(search.best);
    return ok;
}
