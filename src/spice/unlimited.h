/* Our op-amp model without its limits, which ngspice solves in a third of the time.
 *
 * While no op-amp reaches its slew rate, its swing or its current limit, the equations are the same with and
 * without them. So the split solver first leaves them out, watches every op-amp, and starts again with the
 * whole model if one comes near a limit.
 */
#pragma once

#include "circuit/circuit.h"

typedef struct {
    double output_ohms;
    double most_amps, most_volts_per_second, headroom_volts; /* each with a margin */
} OpAmpLimits;

/* The node inside the model that its output follows. */
#define OPAMP_INNER_NODE "y"

/* Whether the circuit has that model. */
bool unlimited_suits(const Circuit *circuit);

OpAmpLimits unlimited_limits(const Netlist *netlist);

/* The subcircuit. Its output current comes from ground, and not from the rails. */
void unlimited_write(FILE *stream, const Netlist *netlist);
