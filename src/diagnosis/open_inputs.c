#include "diagnosis/open_inputs.h"

#include "diagnosis/counterparts.h"
#include "diagnosis/structure.h"

#include <math.h>

static bool is_global(const Netlist *deck, Span node) {
    for (Part line = parts_of(deck, BLOCK_COMMON, 0); part_next_statement(&line);)
        for (size_t k = 1; spice_card_starts(&line.statement->card, ".global") &&
                           spice_word(&line.statement->card, k).length;
             k++)
            if (span_equal(spice_word(&line.statement->card, k), node))
                return true;
    return false;
}

static bool is_alone(const Structure *structure, Span node) {
    return !span_is(node, "0") && name_index_find(&structure->nodes, node).count == 1 &&
           !name_index_find(&structure->outputs, node).count && !is_global(structure->deck, node);
}

static bool is_named(const Faults *faults, Span name) {
    for (size_t k = 0; k < faults->count; k++)
        for (size_t p = 0; p < faults->items[k].part_count; p++)
            if (span_is(name, faults->items[k].parts[p].text))
                return true;
    return false;
}

static bool inspect(const Structure *structure, const Statement *opamp, Faults *faults, Error *error) {
    const Span name = spice_word(&opamp->card, 0);
    for (size_t pin = 0; pin < 2; pin++) {
        if (!is_alone(structure, statement_node(opamp, pin)) ||
            is_alone(structure, statement_node(opamp, opamp->opamp.output)) || is_named(faults, name))
            continue;
        Fault fault = {FAULT_AMPLIFIER, 0, 0, NAN, NAN, .evidence = EVIDENCE_OF_NETLIST};
        snprintf(fault.remark, sizeof fault.remark, "nothing is joined to the %c input of %s",
                 pin == opamp->opamp.input ? '+' : '-', short_name(name).text);
        fault_add_part(&fault, name);
        if (!faults_add(faults, fault, error))
            return false;
    }
    return true;
}

bool open_inputs_find(const Netlist *deck, Faults *faults, Error *error) {
    Structure structure = {0};
    bool ok = true;
    for (Part part = parts_of(deck, BLOCK_COMMON, 0); ok && part_next(&part);)
        if (part.statement->kind == PART_OPAMP && part.statement->opamp.known &&
            part.statement->opamp.input < 2)
            ok = (structure.deck || structure_init(&structure, deck, error)) &&
                 inspect(&structure, part.statement, faults, error);
    faults_sort(faults);
    structure_free(&structure);
    return ok;
}
