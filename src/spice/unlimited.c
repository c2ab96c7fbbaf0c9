#include "spice/unlimited.h"

#include "netlist/writer.h"

#include <math.h>
#include <string.h>

/* The slew is seen only as a mean over a step, and the swing only behind the second pole. */
static const double SHARE_OF_SLEW = 0.25, SHARE_OF_CURRENT = 0.9, SPARE_VOLTS = 0.05;

bool unlimited_suits(const Circuit *circuit) {
    const CircuitSpec *spec = &circuit->spec;
    return spec->cell->real && !spec->opamp.model && !spec->templates && spec->dialect != DIALECT_SPICE3;
}

/* As templates/opamp.cir gets it. */
static double figure(const Netlist *netlist, const char *name) {
    for (size_t k = 0; k < netlist->vocabulary_count; k++)
        if (strcmp(netlist->vocabulary[k].name, name) == 0)
            return netlist->shared[netlist->vocabulary[k].index];
    return NAN;
}

OpAmpLimits unlimited_limits(const Netlist *netlist) {
    return (OpAmpLimits){figure(netlist, "output_resistance"),
                         SHARE_OF_CURRENT * figure(netlist, "current_limit"),
                         SHARE_OF_SLEW * figure(netlist, "slew_current") / figure(netlist, "pole_capacitor"),
                         figure(netlist, "headroom") + SPARE_VOLTS};
}

/* The limits are all in the model's behavioural sources. */
void unlimited_write(FILE *stream, const Netlist *netlist) {
    const double siemens = figure(netlist, "transconductance");
    for (Part part = parts_of(netlist, BLOCK_MODELS, 0); part_next_statement(&part);) {
        if (spice_card_starts(&part.statement->card, ".ends"))
            fprintf(
                stream, "Gin 0 x inp inn %.10g\nIin 0 x %.10g\nGout 0 out " OPAMP_INNER_NODE " out %.10g\n",
                siemens, siemens * figure(netlist, "input_offset"), 1 / figure(netlist, "output_resistance"));
        if (part.statement->kind != PART_BEHAVIOURAL && !statement_is_comment(part.statement))
            part_write(stream, &part);
    }
}
