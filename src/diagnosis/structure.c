#include "diagnosis/structure.h"

#include "base/memory.h"
#include "diagnosis/counterparts.h"
#include "netlist/pins.h"

enum { MOST_AMPLIFIERS = 4 };

static const Statement *statement_of(const Structure *structure, const IndexEntry *entry) {
    return &structure->deck->blocks[BLOCK_COMMON].statements[entry->part];
}

bool structure_init(Structure *structure, const Netlist *deck, Error *error) {
    bool ok = true;
    *structure = (Structure){.deck = deck};
    for (Part part = parts_of(deck, BLOCK_COMMON, 0); ok && part_next(&part);)
        for (size_t pin = 0; ok && pin < part.statement->pin_count; pin++)
            ok = name_index_add(
                &structure->nodes,
                (IndexEntry){statement_node(part.statement, pin), part.next_statement - 1, pin}, error);
    for (size_t i = 0; ok && i < deck->n; i++)
        ok = name_index_add(&structure->outputs,
                            (IndexEntry){span_of(deck->nodes[NODE_OUTPUT].names[i].text), i, 0}, error);
    name_index_sort(&structure->nodes);
    name_index_sort(&structure->outputs);
    return ok;
}

void structure_free(Structure *structure) {
    free(structure->nodes.entries);
    free(structure->outputs.entries);
}

static bool is_zero(Span node) {
    return span_is(node, "0") || span_is(node, MID_RAIL);
}

/* The sources that the reader adds to hold a capacitor's start are no amplifiers. */
const Statement *structure_amplifier(const Structure *structure, Span node) {
    const IndexRange pins = is_zero(node) ? (IndexRange){0} : name_index_find(&structure->nodes, node);
    for (size_t k = 0; k < pins.count; k++) {
        const Statement *statement = statement_of(structure, &pins.first[k]);
        if (!statement->card.is_ours && statement_output_pin(statement) == pins.first[k].pin)
            return statement;
    }
    return NULL;
}

static bool has_source(const Structure *structure, Span node) {
    const IndexRange pins = name_index_find(&structure->nodes, node);
    for (size_t k = 0; k < pins.count; k++)
        if (statement_of(structure, &pins.first[k])->kind == PART_VOLTAGE_SOURCE)
            return true;
    return false;
}

static bool is_output(const Structure *structure, Span node) {
    return name_index_find(&structure->outputs, node).count > 0;
}

static bool is_driven(const Structure *structure, Span node) {
    return is_zero(node) || is_output(structure, node) || has_source(structure, node) ||
           structure_amplifier(structure, node);
}

/* What feeds an amplifier: the region at its inputs, and the amplifiers' outputs that reach that. */
typedef struct {
    Region region;
    Span feeder;
    size_t feeder_count; /* 2 stands for more too */
    bool is_too_large;
} Inputs;

static void reach(const Structure *structure, Span node, Inputs *inputs) {
    Region *region = &inputs->region;
    for (size_t k = 0; k < region->count; k++)
        if (span_equal(node, region->nodes[k]))
            return;
    if (!node.length || span_equal(node, region->output))
        return;
    if (!is_driven(structure, node)) {
        inputs->is_too_large |= region->count == MOST_IN_A_REGION;
        region->count -= inputs->is_too_large && region->count == MOST_IN_A_REGION;
        region->nodes[region->count++] = node;
    } else if ((is_output(structure, node) || structure_amplifier(structure, node)) &&
               !span_equal(node, inputs->feeder)) {
        inputs->feeder = node, inputs->feeder_count += inputs->feeder_count < 2;
    }
}

static double farads_of(const Structure *structure, const Statement *capacitor) {
    return capacitor ? part_value(&(Part){structure->deck, BLOCK_COMMON, .statement = capacitor}) : 0;
}

static void grow(const Structure *structure, Span node, Inputs *inputs) {
    const IndexRange pins = name_index_find(&structure->nodes, node);
    for (const IndexEntry *pin = pins.first; pin && pin < pins.first + pins.count && !inputs->is_too_large;
         pin++) {
        const Statement *part = statement_of(structure, pin);
        if (part->kind == PART_CAPACITOR &&
            farads_of(structure, part) > farads_of(structure, inputs->region.capacitor))
            inputs->region.capacitor = part;
        if (pin->pin < 2 &&
            (part->kind == PART_RESISTOR || part->kind == PART_SWITCH || part->kind == PART_DIODE))
            reach(structure, statement_node(part, 1 - pin->pin), inputs);
    }
}

static Inputs inputs_at(const Structure *structure, Span output, Span first, Span second) {
    Inputs inputs = {{.output = output}, .feeder = span_of("")};
    reach(structure, first, &inputs);
    reach(structure, second, &inputs);
    for (size_t k = 0; k < inputs.region.count && !inputs.is_too_large; k++)
        grow(structure, inputs.region.nodes[k], &inputs);
    return inputs;
}

/* Of two inputs, one that no amplifier feeds is only a reference, such as a divider that all neurons share.
 */
static Inputs inputs_of(const Structure *structure, Span output) {
    const Statement *amplifier = structure_amplifier(structure, output);
    const Span none = span_of("");
    const size_t pin = amplifier && amplifier->kind == PART_OPAMP ? 0 : 2;
    if (amplifier && amplifier->kind == PART_BEHAVIOURAL)
        return inputs_at(structure, output, statement_text(amplifier, statement_sensed_node(amplifier)),
                         none);
    if (!amplifier ||
        (amplifier->kind == PART_OPAMP && !(amplifier->opamp.known && amplifier->opamp.input < 2)) ||
        amplifier->pin_count < pin + 2)
        return inputs_at(structure, output, none, none);
    const Span plus = statement_node(amplifier, pin), minus = statement_node(amplifier, pin + 1);
    const Inputs of_plus = inputs_at(structure, output, plus, none),
                 of_minus = inputs_at(structure, output, minus, none);
    return !of_plus.feeder_count == !of_minus.feeder_count ? inputs_at(structure, output, plus, minus)
           : of_plus.feeder_count                          ? of_plus
                                                           : of_minus;
}

Region structure_summing_region(const Structure *structure, size_t neuron) {
    Region best = {.count = 0};
    Span output = span_of(structure->deck->nodes[NODE_OUTPUT].names[neuron].text);
    for (int stage = 0; stage < MOST_AMPLIFIERS; stage++) {
        const Inputs inputs = inputs_of(structure, output);
        if (inputs.is_too_large && inputs.feeder_count != 1)
            return (Region){.count = 0};
        if (farads_of(structure, inputs.region.capacitor) > farads_of(structure, best.capacitor))
            best = inputs.region;
        if (inputs.feeder_count != 1 || is_output(structure, inputs.feeder))
            break;
        output = inputs.feeder;
    }
    return best;
}

/* A weight hangs on an output, or on an amplifier that only that output feeds. */
FarEnd structure_far_end(const Structure *structure, const Region *region, Span far_node) {
    bool is_leak =
        is_zero(far_node) || (span_equal(far_node, region->output) && !is_output(structure, far_node));
    for (size_t k = 0; k < region->count; k++)
        is_leak |= span_equal(far_node, region->nodes[k]);
    if (is_leak)
        return (FarEnd){ROLE_LEAK, 0};
    const Inputs inputs = is_output(structure, far_node) ? (Inputs){.feeder = far_node, .feeder_count = 1}
                                                         : inputs_of(structure, far_node);
    if (inputs.feeder_count == 1 && is_output(structure, inputs.feeder))
        return (FarEnd){ROLE_WEIGHT, name_index_find(&structure->outputs, inputs.feeder).first->part};
    return (FarEnd){inputs.feeder_count ? ROLE_NONE : ROLE_BIAS, 0};
}
