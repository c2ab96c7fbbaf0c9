#include "netlist/part.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

Part parts_of(const Netlist *netlist, BlockId block, size_t neuron) {
    return (Part){.netlist = netlist, .block = block, .neuron = neuron};
}

static size_t neuron_of(const Part *part, const Slot *slot) {
    return slot->neuron == EACH_NEURON ? part->neuron : slot->neuron;
}

static double cell_ohms(const Part *part, size_t plane) {
    const Crossbar *crossbar = &part->netlist->crossbar;
    const double siemens =
        part->block == BLOCK_ARRAY && crossbar->n
            ? crossbar->cells[(plane * crossbar->n + part->neuron) * crossbar->n + part->source]
            : 0;
    return siemens > 0 ? 1 / siemens : NAN;
}

double part_slot_number(const Part *part, const Slot *slot) {
    const Netlist *netlist = part->netlist;
    const Placeholder *placeholder = &netlist->vocabulary[slot->placeholder];
    switch (placeholder->supplier) {
    case FROM_NO_NUMBER:
        return 0;
    case FROM_ROW:
        return netlist_row(netlist, neuron_of(part, slot))[placeholder->index];
    case FROM_SHARED:
        return netlist->shared[placeholder->index];
    case FROM_ARRAY:
        return part->block == BLOCK_ARRAY ? 1 / part->siemens : NAN;
    case FROM_CELL:
        return cell_ohms(part, placeholder->index);
    case FROM_WIRE:
        return netlist->crossbar.wire_ohms > 0 ? netlist->crossbar.wire_ohms : NAN;
    default:
        return NAN;
    }
}

static bool holds(Field field, const Slot *slot) {
    return slot->field.offset >= field.offset && slot->field.offset < field.offset + field.length;
}

bool part_has(const Part *part, Field field) {
    const Statement *statement = part->statement;
    for (size_t k = 0; k < statement->slot_count; k++) {
        const Slot *slot = &statement->slots[k];
        if (holds(field, slot) && isnan(part_slot_number(part, slot)) &&
            part->netlist->vocabulary[slot->placeholder].form != AS_OVERRIDE)
            return false;
    }
    return true;
}

static bool next_entry(Part *part) {
    if (part->block != BLOCK_ARRAY || !part->netlist->array.n)
        return false;
    if (part->netlist->crossbar.n) {
        if (part->next_entry == part->netlist->n)
            return false;
        part->source = part->next_entry++, part->siemens = 1, part->next_statement = 0;
        return true;
    }
    const WeightRow row = weights_row(&part->netlist->array, part->neuron);
    while (part->next_entry < row.count && row.values[part->next_entry] == 0)
        part->next_entry++;
    if (part->next_entry == row.count)
        return false;
    part->source = weight_column(row, part->next_entry);
    part->siemens = row.values[part->next_entry++];
    part->next_statement = 0;
    return true;
}

bool part_next_statement(Part *part) {
    const Block *block = &part->netlist->blocks[part->block];
    if (!block->count || (part->block == BLOCK_ARRAY && !part->next_entry && !next_entry(part)))
        return false;
    while (part->next_statement < block->count || next_entry(part)) {
        part->statement = &block->statements[part->next_statement++];
        if (!part->statement->slot_count ||
            part_has(part, (Field){0, strcspn(part->statement->card.text, "\n")}))
            return true;
    }
    return false;
}

bool part_next(Part *part) {
    while (part_next_statement(part))
        if (part->statement->kind != PART_NONE && !part->statement->card.depth)
            return true;
    return false;
}

static bool visit_copy(Part part, PartVisitor *visit, void *context, Error *error) {
    while (part_next(&part))
        if (!visit(context, &part, error))
            return false;
    return true;
}

bool parts_visit(const Netlist *netlist, PartVisitor *visit, void *context, Error *error) {
    bool ok = visit_copy(parts_of(netlist, BLOCK_COMMON, 0), visit, context, error);
    for (size_t i = 0; ok && i < netlist->n; i++)
        ok = visit_copy(parts_of(netlist, BLOCK_CELL, i), visit, context, error);
    for (size_t i = 0; ok && i < netlist->n; i++)
        ok = visit_copy(parts_of(netlist, BLOCK_ARRAY, i), visit, context, error);
    return ok;
}

bool part_with_role(const Netlist *netlist, Role role, size_t i, size_t j, Part *part) {
    static const BlockId of_neurons[] = {BLOCK_CELL, BLOCK_ARRAY};
    for (size_t b = 0; b < COUNT_OF(of_neurons); b++) {
        const Block *block = &netlist->blocks[of_neurons[b]];
        for (size_t k = 0; k < block->count; k++) {
            if (block->statements[k].role != role || block->statements[k].card.depth)
                continue;
            *part = (Part){netlist, of_neurons[b], &block->statements[k], i, .source = j, .siemens = 1};
            return true;
        }
    }
    return false;
}

/* Before a tile's first cell lies the line's terminal. Without wires that is the whole line. */
static void name_line_node(const Part *part, const Placeholder *placeholder, char *text, size_t size) {
    const Crossbar *crossbar = &part->netlist->crossbar;
    const bool is_word = placeholder->form == AS_WORD_LINE, is_before = placeholder->supplier == FROM_WIRE;
    const size_t along = is_word ? part->neuron : part->source;
    const NeuronNode terminal = !is_word                           ? NODE_SUMMING
                                : placeholder->index == PLUS_PLANE ? NODE_OUTPUT
                                                                   : NODE_INVERTED;
    if (crossbar->wire_ohms == 0 || (is_before && along % crossbar->tile == 0))
        snprintf(text, size, "%.60s",
                 netlist_node(part->netlist, terminal, is_word ? part->source : part->neuron).text);
    else
        snprintf(text, size, "%s%zu_%zu", placeholder->texts[0], part->neuron + !(is_before && is_word),
                 part->source + !(is_before && !is_word));
}

static Span fill(const Part *part, const Slot *slot, char *text, size_t size) {
    const Placeholder *placeholder = &part->netlist->vocabulary[slot->placeholder];
    const double number = part_slot_number(part, slot);
    const char *word = placeholder->texts[number < 0];
    if (placeholder->form == AS_OVERRIDE && isnan(number))
        return statement_text(part->statement, slot->field);
    switch (placeholder->form) {
    case AS_TEXT:
        return span_of(word);
    case AS_WAVEFORM: /* the writer continues the line with the corners */
        return span_of("PWL");
    case AS_NEURONS_NET:
        snprintf(text, size, "%s%zu", word, neuron_of(part, slot) + 1);
        break;
    case AS_SOURCES_NET:
        snprintf(text, size, "%s%zu", word, part->source + 1);
        break;
    case AS_WORD_LINE:
    case AS_BIT_LINE:
        name_line_node(part, placeholder, text, size);
        break;
    default:
        snprintf(text, size, "%.10g",
                 placeholder->form == AS_MAGNITUDE || number == 0 ? fabs(number) : number);
    }
    return span_of(text);
}

bool pieces_next(Pieces *pieces, Span *piece) {
    const Statement *statement = pieces->part->statement;
    Field *rest = &pieces->rest, used = *rest;
    if (!rest->length)
        return false;
    while (pieces->next_slot < statement->slot_count &&
           statement->slots[pieces->next_slot].field.offset < rest->offset)
        pieces->next_slot++;
    const Slot *slot =
        pieces->next_slot < statement->slot_count ? &statement->slots[pieces->next_slot] : NULL;
    if (slot && slot->field.offset == rest->offset) {
        used.length = slot->field.length < rest->length ? slot->field.length : rest->length;
        *piece = fill(pieces->part, slot, pieces->filling, sizeof pieces->filling);
    } else {
        used.length = slot && holds(*rest, slot) ? slot->field.offset - rest->offset : rest->length;
        *piece = statement_text(statement, used);
    }
    *rest = (Field){rest->offset + used.length, rest->length - used.length};
    return true;
}

Name part_field(const Part *part, Field field) {
    Name name;
    size_t length = 0;
    Span piece;
    for (Pieces pieces = {.part = part, .rest = field}; pieces_next(&pieces, &piece);) {
        const size_t room = sizeof name.text - 1 - length, taken = piece.length < room ? piece.length : room;
        memcpy(name.text + length, piece.at, taken);
        length += taken;
    }
    name.text[length] = '\0';
    return name;
}

Name part_name(const Part *part) {
    return part_field(part, statement_word(part->statement, 0));
}

Name part_reference(const Part *part) {
    const Field name = statement_word(part->statement, 0);
    const size_t added = part->statement->card.has_added_letter;
    return part_field(part, (Field){name.offset + added, name.length - added});
}

Name part_pin(const Part *part, size_t pin) {
    return part_field(part, statement_word(part->statement, pin + 1));
}

static size_t place_of_deviation(const Part *part) {
    const Block *block = &part->netlist->blocks[part->block];
    return (part->block == BLOCK_CELL ? part->neuron : 0) * block->count +
           (size_t)(part->statement - block->statements);
}

double part_deviation(const Part *part) {
    const double *deviations = part->netlist->blocks[part->block].deviations;
    return deviations ? deviations[place_of_deviation(part)] : 0;
}

bool part_deviate(Netlist *netlist, const Part *part, double amount, Error *error) {
    Block *block = &netlist->blocks[part->block];
    if (!block->deviations &&
        !ALLOCATE(block->deviations, (part->block == BLOCK_CELL ? netlist->n : 1) * block->count, error))
        return false;
    block->deviations[place_of_deviation(part)] = amount;
    return true;
}

double part_value(const Part *part) {
    const PartKind kind = part->statement->kind;
    if (kind == PART_DIODE || kind == PART_TRANSISTOR || kind == PART_OPAMP || kind == PART_SUBCIRCUIT)
        return NAN; /* a model such as 1N4148 would read as a number */
    return spice_number(span_of(part_field(part, part->statement->value).text)) * (1 + part_deviation(part));
}

bool part_is_chosen_opamp(const Part *part) {
    return part->statement->kind == PART_OPAMP &&
           span_is(statement_text(part->statement, part->statement->value), CHOSEN_OPAMP);
}

ValuePair part_pair(const Part *part) {
    const Series series = part->netlist->pair_series;
    if (series == SERIES_EXACT || part->statement->kind != PART_RESISTOR ||
        part->statement->role == ROLE_NONE || (part->block == BLOCK_ARRAY && part->netlist->crossbar.n))
        return (ValuePair){NAN, 0};
    return series_pair(series, part_value(part));
}

Name part_second_name(const Part *part) {
    Name name;
    snprintf(name.text, sizeof name.text, "%.120sb", part_name(part).text);
    return name;
}

bool parts_touch_node(Part walk, const char *node) {
    while (part_next(&walk)) {
        for (size_t pin = 0; pin < walk.statement->pin_count; pin++) {
            const Name name = part_pin(&walk, pin);
            if (name_is(&name, node))
                return true;
        }
    }
    return false;
}
