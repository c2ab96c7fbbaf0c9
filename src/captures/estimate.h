/* The board that best explains some captures. With r the bins' residuals over their errors, and x each
 * parameter over its spread, it has the least
 *
 *     cost = |r|^2 + |x|^2
 *
 * which Gauss-Newton steps find. Each capture's own parameters are fitted for every trial of the board's, and
 * eliminated from its equations. */
#pragma once

#include "captures/board.h"

typedef struct {
    Board *board;
    Binned *captures;
    size_t count;
    double cost;
    double *information; /* [parameters^2] of x; its inverse after estimate_fit */
    double *gradient;    /* [parameters] */
    double *aims;        /* [parameters] where the last linear equations put them */
    double *kept;        /* the captures' own parameters before a step */
    double *misfits;     /* [2 n]: each neuron's sum of r^2, then how many there are */
} Estimate;

/* It borrows the board and the captures. The caller frees it, also on failure. */
bool estimate_init(Estimate *estimate, Board *board, Binned *captures, size_t count, Error *error);
void estimate_free(Estimate *estimate);

/* Moves the parameters from where they are, looking at this span of each capture, as in bins_within. */
bool estimate_fit(Estimate *estimate, double span, Error *error);

/* The neuron that the fit describes worst, from 1; or 0 if it describes all. */
size_t estimate_misfit(const Estimate *estimate);

/* Adds to information [parameters^2] what the capture would tell of the board as it is. */
bool estimate_add_information(const Board *board, Binned *capture, double *information, Error *error);

/* What the captures alone say of one parameter, if all others are those of a sound board. */
typedef struct {
    double value;
    double threshold;    /* beyond which the value is a fault */
    double significance; /* how far the cost would fall if the parameter were free */
} Finding;

/* `variance` is that of x_k, from the inverse of the information. `spread` is the one that the fit used. */
Finding finding_of(double value, double spread, double variance, double bound);
