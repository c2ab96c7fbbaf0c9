#include "captures/estimate.h"

#include "base/cancel.h"
#include "base/linalg.h"
#include "base/memory.h"
#include "captures/bins.h"

#include <math.h>
#include <string.h>

/* Of a parameter, for its derivative. */
static const double NUDGE = 1e-6;

/* A fall of the cost that is not worth another step. One standard error in one parameter is 1. */
static const double SETTLED = 0.5, SETTLED_SHARE = 2e-3;

/* A normal error passes this once in 2000, and a sound value must also stand at the end of its tolerance. */
static const double STANDARD_ERRORS = 3.5;

/* The mean squared residual of a neuron, in errors, beyond which the model does not describe it. */
static const double POOR_FIT = 3;

/* A run that has blown up counts as this many errors off. */
static const double WILD = 1e4;

enum { MOST_STEPS = 15, MOST_OWN_STEPS = 4, MOST_HALVINGS = 5 };

/* One capture's equations. The matrices are stored by columns, each the change of the predictions, over their
 * errors, for one spread of a parameter. */
typedef struct {
    const Board *board;
    Binned *capture;
    size_t bins, rows, own;
    double *predicted, *residuals, *nudged; /* [rows] */
    double *own_columns;                    /* [own * rows] */
    double *own_inverse;                    /* [own^2], of their information */
    double *moments, *step;                 /* [own] */
} Equations;

VECTORISED static double dot(size_t count, const double *a, const double *b) {
    double sums[4] = {0};
    size_t k = 0;
    for (; k + 4 <= count; k += 4)
        for (size_t lane = 0; lane < 4; lane++)
            sums[lane] += a[k + lane] * b[k + lane];
    for (; k < count; k++)
        sums[0] += a[k] * b[k];
    return sums[0] + sums[1] + sums[2] + sums[3];
}

/* The caller frees `predicted`. */
static bool equations_init(Equations *equations, const Board *board, Binned *capture, double span,
                           Error *error) {
    const size_t bins = bins_within(board, capture, span), rows = bins * capture->channels,
                 own = board_own_count(board, capture->channels);
    double *work;
    *equations = (Equations){.board = board};
    if (!ALLOCATE(work, (3 + own) * rows + own * (own + 2), error))
        return false;
    double *inverse = work + (3 + own) * rows;
    *equations = (Equations){board,
                             capture,
                             bins,
                             rows,
                             own,
                             work,
                             work + rows,
                             work + 2 * rows,
                             work + 3 * rows,
                             inverse,
                             inverse + own * own,
                             inverse + own * (own + 1)};
    return true;
}

static double tame(double value) {
    return fabs(value) < WILD ? value : WILD;
}

/* Returns the capture's share of the cost. */
static double find_residuals(const Equations *equations) {
    const Binned *capture = equations->capture;
    double cost = 0;
    board_predict(equations->board, capture, equations->bins, equations->predicted);
    for (size_t row = 0; row < equations->rows; row++)
        equations->residuals[row] = tame((capture->volts[row] - equations->predicted[row]) /
                                         capture->errors[row / capture->channels]);
    for (size_t k = 0; k < equations->own; k++)
        cost += pow(capture->own[k] / board_own_spread(equations->board, capture, k), 2);
    return cost + dot(equations->rows, equations->residuals, equations->residuals);
}

static void find_column(const Equations *equations, double *parameter, double spread, double *column) {
    const Binned *capture = equations->capture;
    const double before = *parameter;
    *parameter += NUDGE;
    board_predict(equations->board, capture, equations->bins, equations->nudged);
    *parameter = before;
    for (size_t row = 0; row < equations->rows; row++) {
        const double slope = (equations->nudged[row] - equations->predicted[row]) / NUDGE * spread /
                             capture->errors[row / capture->channels];
        column[row] = fabs(slope) < WILD ? slope : 0;
    }
}

static bool find_own_columns(const Equations *equations, Error *error) {
    const size_t rows = equations->rows, own = equations->own;
    for (size_t a = 0; a < own; a++) {
        find_column(equations, &equations->capture->own[a],
                    board_own_spread(equations->board, equations->capture, a),
                    equations->own_columns + a * rows);
        for (size_t b = 0; b <= a; b++)
            equations->own_inverse[a * own + b] = equations->own_inverse[b * own + a] =
                (a == b) + dot(rows, equations->own_columns + a * rows, equations->own_columns + b * rows);
    }
    return linalg_invert_positive(own, equations->own_inverse, error);
}

/* step = own_inverse (own_columns' side - x), where x is left out unless `with_priors`. */
static void solve_own(const Equations *equations, const double *side, bool with_priors) {
    const size_t own = equations->own;
    for (size_t k = 0; k < own; k++)
        equations->moments[k] = dot(equations->rows, equations->own_columns + k * equations->rows, side) -
                                (with_priors ? equations->capture->own[k] /
                                                   board_own_spread(equations->board, equations->capture, k)
                                             : 0);
    for (size_t k = 0; k < own; k++)
        equations->step[k] = dot(own, equations->own_inverse + k * own, equations->moments);
}

static void move_own(const Equations *equations, double share) {
    for (size_t k = 0; k < equations->own; k++)
        equations->capture->own[k] +=
            share * equations->step[k] * board_own_spread(equations->board, equations->capture, k);
}

/* Leaves the residuals of the parameters that it ends with. */
static bool fit_own(const Equations *equations, double *cost, Error *error) {
    *cost = find_residuals(equations);
    for (int round = 0; round < MOST_OWN_STEPS; round++) {
        const double before = *cost;
        if (!find_own_columns(equations, error))
            return false;
        solve_own(equations, equations->residuals, true);
        double share = 1;
        move_own(equations, share);
        for (int halvings = 0; (*cost = find_residuals(equations)) > before && halvings <= MOST_HALVINGS;
             halvings++) {
            share /= halvings < MOST_HALVINGS ? 2 : 1;
            move_own(equations, -share);
        }
        if (before - *cost < SETTLED + 10 * SETTLED_SHARE * before)
            break;
    }
    return true;
}

/* What the capture's own parameters can mimic of a column is taken out of it, and what that costs them is put
 * below it. The information is the products of such columns. `gradient` may be NULL. */
static bool add_equations(const Equations *equations, double *information, double *gradient, Error *error) {
    const Board *board = equations->board;
    const size_t rows = equations->rows, length = rows + equations->own, count = board->count;
    double *columns = NULL;
    const bool ok = find_own_columns(equations, error) && ALLOCATE(columns, count * length, error);
    for (size_t a = 0; ok && a < count; a++) {
        double *column = columns + a * length;
        if (board->priors[a].spread == 0)
            continue;
        find_column(equations, &board->values[a], board->priors[a].spread, column);
        if (gradient)
            gradient[a] += dot(rows, column, equations->residuals);
        solve_own(equations, column, false);
        for (size_t k = 0; k < equations->own; k++) {
            column[rows + k] = equations->step[k];
            for (size_t row = 0; row < rows; row++)
                column[row] -= equations->step[k] * equations->own_columns[k * rows + row];
        }
        for (size_t b = 0; b <= a; b++)
            information[b * count + a] = information[a * count + b] +=
                dot(length, column, columns + b * length);
    }
    free(columns);
    return ok;
}

bool estimate_add_information(const Board *board, Binned *capture, double *information, Error *error) {
    Equations equations;
    bool ok = equations_init(&equations, board, capture, INFINITY, error);
    if (ok) {
        find_residuals(&equations);
        ok = add_equations(&equations, information, NULL, error);
    }
    free(equations.predicted);
    return ok;
}

static double scaled_value(const Board *board, size_t k) {
    return board->priors[k].spread > 0 ? board->values[k] / board->priors[k].spread : 0;
}

static bool find_cost(Estimate *estimate, double span, Error *error) {
    const size_t n = estimate->board->network->n;
    bool ok = true;
    estimate->cost = 0;
    memset(estimate->misfits, 0, 2 * n * sizeof *estimate->misfits);
    for (size_t k = 0; k < estimate->board->count; k++)
        estimate->cost += pow(scaled_value(estimate->board, k), 2);
    for (Binned *capture = estimate->captures; ok && capture < estimate->captures + estimate->count;
         capture++) {
        Equations equations;
        double cost = 0;
        ok = equations_init(&equations, estimate->board, capture, span, error) &&
             fit_own(&equations, &cost, error);
        estimate->cost += capture->cost = cost;
        for (size_t row = 0; ok && row < equations.rows; row++) {
            const size_t i = capture->neurons[row % capture->channels];
            estimate->misfits[i] += pow(equations.residuals[row], 2), estimate->misfits[n + i]++;
        }
        free(equations.predicted);
    }
    return ok;
}

/* Leaves the inverse of the information. */
static bool linearise(Estimate *estimate, double span, Error *error) {
    const Board *board = estimate->board;
    bool ok = true;
    memset(estimate->information, 0, board->count * board->count * sizeof *estimate->information);
    for (size_t k = 0; k < board->count; k++)
        estimate->information[k * board->count + k] = 1, estimate->gradient[k] = -scaled_value(board, k);
    for (Binned *capture = estimate->captures; ok && capture < estimate->captures + estimate->count;
         capture++) {
        Equations equations;
        ok = equations_init(&equations, board, capture, span, error);
        if (ok) {
            find_residuals(&equations);
            ok = add_equations(&equations, estimate->information, estimate->gradient, error);
        }
        free(equations.predicted);
    }
    ok = ok && linalg_invert_positive(board->count, estimate->information, error);
    for (size_t k = 0; ok && k < board->count; k++)
        estimate->aims[k] = board->values[k] + board->priors[k].spread *
                                                   dot(board->count, estimate->information + k * board->count,
                                                       estimate->gradient);
    return ok;
}

static void move_board(const Estimate *estimate, double share) {
    Board *board = estimate->board;
    for (size_t k = 0; k < board->count; k++)
        board->values[k] += share * board->priors[k].spread *
                            dot(board->count, estimate->information + k * board->count, estimate->gradient);
}

/* A trial that fails has also led the captures' own parameters astray. */
static void copy_own(const Estimate *estimate, bool restores) {
    double *kept = estimate->kept;
    for (const Binned *capture = estimate->captures; capture < estimate->captures + estimate->count;
         capture++) {
        const size_t count = board_own_count(estimate->board, capture->channels);
        memcpy(restores ? capture->own : kept, restores ? kept : capture->own, count * sizeof *kept);
        kept += count;
    }
}

bool estimate_fit(Estimate *estimate, double span, Error *error) {
    if (!cancel_allows(error))
        return false;
    bool ok = find_cost(estimate, span, error);
    for (int round = 0; ok && round < MOST_STEPS; round++) {
        const double before = estimate->cost;
        double length = 1;
        if (!linearise(estimate, span, error))
            return false;
        copy_own(estimate, false);
        move_board(estimate, length);
        for (int halvings = 0;
             (ok = find_cost(estimate, span, error)) && estimate->cost > before && halvings <= MOST_HALVINGS;
             halvings++) {
            length /= halvings < MOST_HALVINGS ? 2 : 1;
            move_board(estimate, -length);
            copy_own(estimate, true);
        }
        if (before - estimate->cost < SETTLED + SETTLED_SHARE * before)
            break;
    }
    return ok;
}

size_t estimate_misfit(const Estimate *estimate) {
    const size_t n = estimate->board->network->n;
    const double *misfits = estimate->misfits;
    size_t worst = 0;
    double largest = POOR_FIT;
    for (size_t i = 0; i < n; i++)
        if (misfits[i] > largest * misfits[n + i])
            largest = misfits[i] / misfits[n + i], worst = i + 1;
    return worst;
}

bool estimate_init(Estimate *estimate, Board *board, Binned *captures, size_t count, Error *error) {
    *estimate = (Estimate){board, captures, .count = count};
    return ALLOCATE(estimate->information, board->count * board->count, error) &&
           ALLOCATE(estimate->gradient, board->count, error) &&
           ALLOCATE(estimate->aims, board->count, error) &&
           ALLOCATE(estimate->kept, count * board_own_count(board, board->network->n), error) &&
           ALLOCATE(estimate->misfits, 2 * board->network->n, error);
}

void estimate_free(Estimate *estimate) {
    free(estimate->information);
    free(estimate->gradient);
    free(estimate->aims);
    free(estimate->kept);
    free(estimate->misfits);
    *estimate = (Estimate){0};
}

/* The fit has drawn the value towards 0 by the factor 1 - variance, which is the captures' share in it. */
Finding finding_of(double value, double spread, double variance, double bound) {
    const double seen = fmax(1 - variance, 1e-12);
    if (spread == 0)
        return (Finding){0, INFINITY, 0};
    return (Finding){value / seen, bound + STANDARD_ERRORS * spread * sqrt(variance / seen),
                     pow(value / spread, 2) / seen};
}
