#include "diagnosis/naming.h"

#include <math.h>
#include <string.h>

/* A kind's parts are the first that has its role, and those that take one of these values. An ideal amplifier
 * is one part, which also sets the gain. */
static const struct {
    Role role;
    const char *values;
} PARTS[FAULT_KIND_COUNT] = {
    [FAULT_WEIGHT] = {ROLE_WEIGHT, ""},
    [FAULT_LEAK] = {ROLE_LEAK, ""},
    [FAULT_BIAS] = {ROLE_BIAS, ""},
    [FAULT_INPUT] = {ROLE_SIGNAL, ""},
    [FAULT_CAPACITOR] = {ROLE_CAPACITOR, ""},
    [FAULT_GAIN] = {ROLE_GAIN, "input|preamp"},
    [FAULT_INVERTER] = {ROLE_INVERTER, "inverter_input|inverter_feedback"},
    [FAULT_DEAD] = {ROLE_AMPLIFIER, ""},
    [FAULT_SATURATED] = {ROLE_AMPLIFIER, ""},
    [FAULT_CLIPPING] = {ROLE_AMPLIFIER, ""},
};

static const Counterpart *counterpart_of(const Counterparts *deck, const Part *part) {
    for (const Counterpart *item = deck->items; item && item < deck->items + deck->count; item++)
        if (item->design.statement == part->statement && item->design.neuron == part->neuron &&
            (part->block != BLOCK_ARRAY || item->design.source == part->source))
            return item;
    return NULL;
}

/* A part that the deck lacks is named only where its value is missing too. */
static void add_part(const Part *part, const Counterparts *deck, Fault *fault) {
    const Counterpart *item = deck ? counterpart_of(deck, part) : NULL;
    const bool is_missing = !fault->part_count && fabs(fault->measured) < 0.05 * fabs(fault->intended);
    if (item && item->found)
        fault_add_part(fault, span_of(item->name.text));
    else if (!deck || is_missing)
        fault_add_part(fault, span_of(part_name(part).text));
}

static bool takes_one_of(const Part *part, const char *values) {
    const Statement *statement = part->statement;
    for (size_t k = 0; k < statement->slot_count; k++)
        if (text_choice(values, part->netlist->vocabulary[statement->slots[k].placeholder].name) >= 0)
            return true;
    return false;
}

static void add_parts(const Netlist *design, const Counterparts *deck, Suspect value, Fault *fault) {
    const Role role = PARTS[value.kind].role;
    const size_t i = value.neuron - 1, j = value.source ? value.source - 1 : 0;
    Part part;
    if (role == ROLE_NONE)
        return;
    if (part_with_role(design, role, i, j, &part) ||
        (role == ROLE_AMPLIFIER && part_with_role(design, ROLE_GAIN, i, j, &part)))
        add_part(&part, deck, fault);
    for (part = parts_of(design, BLOCK_CELL, i); part_next(&part);)
        if (takes_one_of(&part, PARTS[value.kind].values))
            add_part(&part, deck, fault);
}

/* Any other weight or bias would be a stray resistor, which has no name. */
static bool is_designed(const Netlist *design, Suspect value) {
    return value.kind == FAULT_WEIGHT
               ? weights_at(&design->array, value.neuron - 1, value.source - 1) != 0
               : value.kind != FAULT_BIAS || !isnan(netlist_row(design, value.neuron - 1)[VALUE_REFERENCE]);
}

void faults_name_parts(const Netlist *design, const Counterparts *deck, Faults *faults) {
    for (Fault *fault = faults->items; fault < faults->items + faults->count; fault++) {
        if (fault->part_count)
            continue;
        add_parts(design, deck, fault_suspect(fault), fault);
        for (size_t k = 0; fault->part_count && k < fault->rival_count; k++)
            if (is_designed(design, fault->rivals[k]))
                add_parts(design, deck, fault->rivals[k], fault);
    }
}
