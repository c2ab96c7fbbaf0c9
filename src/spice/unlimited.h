/* Our op-amp model without its limits, which ngspice solves in a third of the time.
 *
 * While no op-amp reaches its slew rate, its swing or its current limit, the equations are the same with and
 * without them. So the split solver first leaves them out, watches every op-amp, and starts again with the
 * whole model if one comes near a limit.
 */
#pragma once

#include "netlist/part.h"

/* A zeroed value stands for any other model. */
typedef struct {
    double input_siemens, offset_volts, output_ohms;
    double slew_amps, pole_farads, most_amps, headroom_volts;
    double highest_rail, lowest_rail; /* of all its instances */
} OpAmpModel;

/* The node inside the model that its output follows. */
#define OPAMP_INNER_NODE "y"

/* That of a circuit with templates/opamp.cir, but for the rails. */
OpAmpModel unlimited_of_template(const Netlist *netlist);

/* The same from a deck's subcircuit, if its lines are those of that template, with any figures. */
OpAmpModel unlimited_of_subcircuit(const Statement *lines, size_t count);

/* One line of the subcircuit, as it is without limits. The output current then comes from ground, and not
 * from the rails. */
void unlimited_write_line(FILE *stream, const OpAmpModel *model, const Part *line);

/* Whether an op-amp is clear of its limits. Its inner node was at `before`, `step` seconds earlier; the step
 * is 0 at the start. */
bool unlimited_holds(const OpAmpModel *model, double inner, double output, double before, double step);
