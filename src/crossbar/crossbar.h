/* A crossbar: each weight is a pair of cells, in two planes. The plus plane's word line j is driven by output
 * j, and the minus plane's by its inverse. Bit line i of both ends on neuron i's summing node. A plane is cut
 * into tiles, each with its own drivers and sense terminals; tile.h has the wires of one. */
#pragma once

#include "crossbar/spec.h"
#include "model/weights.h"

enum { MOST_CROSSBAR_NEURONS = 2048 };

enum { PLUS_PLANE, MINUS_PLANE, PLANES };

/* A zeroed value is no crossbar. All are siemens, in matrices [n * n] with a row for each bit line. */
typedef struct {
    size_t n;
    double wire_ohms;
    size_t tile;               /* lines of each kind; n for a single one */
    bool is_passive;           /* its bit lines end on nodes that move, and not on virtual grounds */
    double siemens_per_weight; /* as the neurons are scaled for */
    double *targets;           /* [PLANES] what the cells are programmed to */
    double *cells;             /* [PLANES] what they have */
    double *designed_loads;    /* [n] what the design expects on each summing node */

    /* The cells and wires, as conductances between the terminals. */
    double *through;       /* [PLANES] from driver j to summing node i */
    double *among_drivers; /* [PLANES] */
    double *among_senses;
} Crossbar;

/* Programs the weights, draws the cells, and reduces the wires. The caller frees it, also on failure. */
bool crossbar_build(CrossbarSpec *spec, const Weights *weights, Crossbar *crossbar, Error *error);
bool crossbar_copy(Crossbar *copy, const Crossbar *crossbar, Error *error);
void crossbar_free(Crossbar *crossbar);

/* Multiplies every conductance, so that the weights stay as they are. */
void crossbar_scale(Crossbar *crossbar, double factor);

/* Draws the cells anew from their targets, as the spec's `draw` gives them. */
bool crossbar_redraw(const CrossbarSpec *spec, Crossbar *crossbar, Error *error);

/* The plus plane's conductances less the minus plane's, over `unit`. Symmetric up to rounding is made exact.
 */
bool crossbar_weights(const Crossbar *crossbar, double unit, Weights *weights, Error *error);

/* terminals.c: finds the conductances between the terminals, for cells [PLANES]. */
bool crossbar_reduce(Crossbar *crossbar, const double *cells, Error *error);

/* All that joins summing node i to the other terminals. */
double crossbar_load(const Crossbar *crossbar, size_t i);

/* A vector [n] for each kind of terminal. */
typedef struct {
    double *drivers[PLANES], *senses;
} Terminals;

/* For each terminal a, the sum over b of G_ab v_b. */
void crossbar_currents(const Crossbar *crossbar, Terminals volts, Terminals currents);

/* What its cells and wires dissipate, where the minus plane has the inverse of the plus plane's volts.
 * `sense_volts` is not read unless it is passive. */
double crossbar_watts(const Crossbar *crossbar, const double *outputs, double volts_per_unit,
                      const double *sense_volts);

/* programming.c: sets the targets, siemens_per_weight and the designed loads. */
bool crossbar_program(const CrossbarSpec *spec, const Weights *weights, Crossbar *crossbar, Error *error);
