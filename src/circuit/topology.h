/* A topology: how a neuron sums its inputs and holds its state. Its parts are in templates/CELL-NAME.cir. */
#pragma once

#include "netlist/series.h"

#include <stdbool.h>

/* What an amplifier of real parts asks of the stage before it. It takes its input as a current. */
typedef struct {
    Series series;
    double volts_per_unit; /* at the outputs, for V = 1 */
    double peak_volts;     /* that any op-amp may be asked for */
    double amps_per_unit;  /* the input current for u = 1 */
} Feed;

/* What the first stage of a real cell works with. Zeroed but for `siemens`, it is that of ideal parts. */
typedef struct {
    double siemens;                 /* of the weights, the bias and the signal together */
    double switch_ohms;             /* between those and the neuron; 0 in a cell without such a switch */
    double offset_volts, bias_amps; /* of its op-amp */
} Surroundings;

/* The stage's equations, with x the volts on its capacitor times state_sign, and J the sum of each input's
 * volts times its siemens:
 *
 *     C dx/dt = input_share J + amps - leak_siemens x,        un = output_gain x + output_volts. */
typedef struct {
    double input_share, amps, leak_siemens;
    double output_gain, output_volts;
    double start_volts; /* x(0) */
} FirstStage;

/* Below, k is the state scale: the state node carries u/k of the outputs' scale. `values` is a neuron's row.
 */
typedef struct {
    const char *name;
    const char *summing_node, *state_node; /* without the neuron's number */
    double state_sign;                     /* -1 if the state node carries -u */

    /* The share of the state's voltage that stands on the summing node: 1 on a passive node, and 0 on a
     * virtual ground. Every resistor into that node adds this share of its conductance to the leak. */
    double summing_share;

    const char *klu_options; /* what ngspice's KLU solver needs for it with ideal parts, or NULL */

    FirstStage (*first_stage)(const double *values, Surroundings around);

    /* The rest serves real parts. */
    bool inverts_start;                      /* so it needs VALUE_HOLD_INPUT and VALUE_HOLD_FEEDBACK */
    bool leak_feeds_amplifier;               /* so the leak resistor also sets the amplifier's gain */
    double (*least_scale)(const Feed *feed); /* the least k for a state that reaches u = 1 */
    double (*tied_ohms)(const Feed *feed);   /* k times a resistor that k alone sets; 0 if there is none */
    void (*set_feed)(const Feed *feed, double reach, double *values); /* VALUE_INPUT and VALUE_PREAMP */
    double (*feed_amps)(const double *values);                        /* what they really give for u = 1 */

} Topology;

extern const Topology *const topologies[TOPOLOGY_COUNT];
