/* A topology: how a neuron sums its inputs and holds its state. Its parts are in templates/CELL-NAME.cir. */
#pragma once

#include "circuit/opamp.h"
#include "netlist/series.h"

/* What an amplifier of real parts asks of the stage before it. It takes its input as a current. */
typedef struct {
    Series series;
    double volts_per_unit; /* at the outputs, for V = 1 */
    double peak_volts;     /* that any op-amp may be asked for */
    double amps_per_unit;  /* the input current for u = 1 */
} Feed;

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

    /* The rest serves real parts. */
    bool leak_feeds_amplifier;               /* so the leak resistor also sets the amplifier's gain */
    double (*least_scale)(const Feed *feed); /* the least k for a state that reaches u = 1 */
    double (*tied_ohms)(const Feed *feed);   /* k times a resistor that k alone sets; 0 if there is none */
    void (*set_feed)(const Feed *feed, double reach, double *values); /* VALUE_INPUT and VALUE_PREAMP */
    double (*feed_amps)(const double *values);                        /* what they really give for u = 1 */
    double (*start_trim)(const OpAmp *opamp,
                         const double *values); /* volts that cancel offset and bias current */
} Topology;

extern const Topology *const topologies[TOPOLOGY_COUNT];
