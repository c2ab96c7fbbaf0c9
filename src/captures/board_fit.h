/* One board fitted to all captures of an experiment. */
#pragma once

#include "captures/estimate.h"
#include "captures/experiment.h"

/* It borrows from itself, so it must not be moved. A zeroed value is empty. */
typedef struct {
    Board board;
    Binned *captures;
    size_t count;
    size_t *neurons; /* [count * n], for the captures */
    Estimate estimate;
    double span; /* that it looks at, as in bins_within */
} BoardFit;

/* What the options say of the board. */
BoardKind board_kind(const Options *options, CellId parts, Scales scales, PartTolerances tolerances);

/* Fits a sound board. The caller frees the fit, also on failure. */
bool board_fit(const Network *network, const Options *options, BoardKind kind, Experiment *experiment,
               BoardFit *fit, Error *error);
/* Sets every parameter to 0. */
void board_fit_forget(BoardFit *fit);

/* Fits them from where they are, over spans that grow to this one. */
bool board_fit_gradually(BoardFit *fit, double span, Error *error);

/* Both in turn. */
bool board_fit_anew(BoardFit *fit, double span, Error *error);

/* The same, as far as the horizon. Beyond the first response a sound board may take another way than the
 * model, so the span then ends where the fit turns poor. */
bool board_fit_afar(BoardFit *fit, Error *error);

/* A span in which even a gross fault has not yet led the board far from the equations. */
static const double EARLY_SPAN = 0.4;

void board_fit_free(BoardFit *fit);

Scales board_fit_scales(const BoardFit *fit);
double board_fit_release_seconds(const BoardFit *fit, size_t capture);
