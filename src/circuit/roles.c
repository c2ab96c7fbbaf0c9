#include "circuit/roles.h"

#include "circuit/vocabulary.h"
#include "netlist/pins.h"

#include <math.h>
#include <string.h>

static Part in_first_copy(const Netlist *netlist, BlockId block, const Statement *statement) {
    return (Part){.netlist = netlist, .block = block, .statement = statement};
}

static Role role_by_output(const Circuit *circuit, const Part *part) {
    const size_t pin = statement_output_pin(part->statement);
    if (pin == SIZE_MAX || part->statement->card.depth)
        return ROLE_NONE;
    const Name output = part_pin(part, pin);
    return name_is(&output, netlist_node(&circuit->netlist, NODE_INVERTED, 0).text) ? ROLE_INVERTER
           : name_is(&output, netlist_node(&circuit->netlist, NODE_STATE, 0).text)  ? ROLE_INTEGRATOR
           : name_is(&output, vocabulary_shaped_node(circuit, 0).text)              ? ROLE_AMPLIFIER
                                                                                    : ROLE_NONE;
}

static bool is_a_rail(const Netlist *netlist, const Name *net) {
    for (Part part = parts_of(netlist, BLOCK_CELL, 0); !name_is_ground(net) && part_next(&part);)
        if (part.statement->opamp.usual && part.statement->pin_count == OPAMP_PINS &&
            (name_is(net, part_pin(&part, PIN_POSITIVE_RAIL).text) ||
             name_is(net, part_pin(&part, PIN_NEGATIVE_RAIL).text)))
            return true;
    return false;
}

static Role role_in_common(const Circuit *circuit, const Part *part) {
    if (part->statement->kind != PART_VOLTAGE_SOURCE || part->statement->card.depth)
        return ROLE_NONE;
    const Name plus = part_pin(part, 0), minus = part_pin(part, 1);
    return is_a_rail(&circuit->netlist, &plus) || is_a_rail(&circuit->netlist, &minus) ? ROLE_SUPPLY
                                                                                       : ROLE_NONE;
}

/* Plain elements cannot steer an op-amp's output current to one rail or the other. So in the spice3 dialect
 * it comes from a source that stands on ground. */
static Role role_in_model(const Circuit *circuit, const Part *part) {
    const Name return_pin = part_pin(part, 1);
    return circuit->spec.dialect == DIALECT_SPICE3 && part->statement->kind == PART_VOLTAGE_AMPLIFIER &&
                   name_is_ground(&return_pin)
               ? ROLE_OUTPUT_STAGE
               : ROLE_NONE;
}

void roles_complete(Circuit *circuit) {
    static Role (*const finders[BLOCK_COUNT])(const Circuit *, const Part *) = {
        [BLOCK_COMMON] = role_in_common, [BLOCK_MODELS] = role_in_model, [BLOCK_CELL] = role_by_output};
    for (BlockId id = 0; id < BLOCK_COUNT; id++) {
        const Block *block = &circuit->netlist.blocks[id];
        for (size_t k = 0; finders[id] && k < block->count; k++) {
            const Part part = in_first_copy(&circuit->netlist, id, &block->statements[k]);
            if (block->statements[k].role == ROLE_NONE && block->statements[k].kind != PART_NONE)
                block->statements[k].role = finders[id](circuit, &part);
        }
    }
}

Name part_type(const Circuit *circuit, const Part *part) {
    const CellType *cell = circuit->spec.cell;
    Name type = part_field(part, statement_tail(part->statement));
    const char *label = part_is_chosen_opamp(part) ? circuit->spec.opamp.name : NULL;
    for (size_t k = 0; k < cell->label_count; k++)
        label = name_is(&type, cell->labels[k].model) ? cell->labels[k].label : label;
    if (label)
        snprintf(type.text, sizeof type.text, "%s", label);
    else if (part_deviation(part) != 0 && !isnan(part_value(part)))
        snprintf(type.text, sizeof type.text, "%.10g", part_value(part));
    for (char *mark; (mark = strstr(type.text, "\n+"));) /* a continuation */
        memmove(mark + 1, mark + 2 + (mark[2] == ' '), strlen(mark + 1 + (mark[2] == ' '))), *mark = ' ';
    text_make_plain(type.text);
    return type;
}
