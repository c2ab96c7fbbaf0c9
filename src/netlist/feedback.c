#include "netlist/feedback.h"

static bool joins(const Netlist *netlist, const Name *output, const Name *input) {
    if (name_is_ground(input) || name_is(input, output->text))
        return !name_is_ground(input);
    for (Part part = parts_of(netlist, BLOCK_COMMON, 0); part_next(&part);) {
        const SpiceCard *card = &part.statement->card;
        if (part.statement->kind != PART_RESISTOR && part.statement->kind != PART_CAPACITOR)
            continue;
        const Span first = spice_word(card, 1), second = spice_word(card, 2);
        if (span_is(first, output->text) ? span_is(second, input->text)
                                         : span_is(first, input->text) && span_is(second, output->text))
            return true;
    }
    return false;
}

bool feedback_next_positive(Part *opamp) {
    const Netlist *netlist = opamp->netlist;
    while (part_next(opamp)) {
        const OpAmpPins *pins = &opamp->statement->opamp;
        if (opamp->statement->kind != PART_OPAMP || !pins->known || pins->input > 1)
            continue;
        const Name output = part_pin(opamp, pins->output), plus = part_pin(opamp, pins->input),
                   minus = part_pin(opamp, 1 - pins->input);
        if (joins(netlist, &output, &plus) && !joins(netlist, &output, &minus))
            return true;
    }
    return false;
}

bool feedback_holds_node(const Netlist *netlist, const Name *node) {
    for (Part opamp = parts_of(netlist, BLOCK_COMMON, 0); part_next(&opamp);) {
        const OpAmpPins *pins = &opamp.statement->opamp;
        if (opamp.statement->kind != PART_OPAMP || !pins->known || pins->input > 1)
            continue;
        const Name output = part_pin(&opamp, pins->output), minus = part_pin(&opamp, 1 - pins->input);
        if (name_is(node, minus.text) && !name_is(node, output.text) && joins(netlist, &output, &minus))
            return true;
    }
    return false;
}
