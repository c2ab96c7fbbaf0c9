#include "diagnosis/own_names.h"

#include "diagnosis/counterparts.h"
#include "diagnosis/structure.h"

#include <ctype.h>
#include <math.h>

static const double GONE = 0.05; /* of its value */

static void add_statement(Fault *fault, const Statement *statement) {
    if (statement && !statement->card.is_ours)
        fault_add_part(fault, spice_word(&statement->card, 0));
}

static void add_resistors(const Structure *structure, const Region *region, FarEnd wanted, Fault *fault) {
    for (size_t k = 0; k < region->count; k++) {
        const IndexRange pins = name_index_find(&structure->nodes, region->nodes[k]);
        for (const IndexEntry *pin = pins.first; pin && pin < pins.first + pins.count; pin++) {
            const Statement *part = &structure->deck->blocks[BLOCK_COMMON].statements[pin->part];
            if (part->kind != PART_RESISTOR)
                continue;
            const FarEnd end = structure_far_end(structure, region, statement_node(part, 1 - pin->pin));
            if (end.role == wanted.role && end.source == wanted.source)
                add_statement(fault, part);
        }
    }
}

/* With two resistors in series, one would be taken for a leak and the other for the weight. So a region must
 * be one node, but for its switches. */
static bool is_plain(const Structure *structure, const Region *region) {
    for (size_t k = 0; k < region->count; k++) {
        const IndexRange pins = name_index_find(&structure->nodes, region->nodes[k]);
        size_t resistors = 0;
        for (const IndexEntry *pin = pins.first; pin && pin < pins.first + pins.count; pin++)
            resistors += structure->deck->blocks[BLOCK_COMMON].statements[pin->part].kind == PART_RESISTOR;
        if (resistors == pins.count && resistors)
            return false;
    }
    return region->count > 0;
}

/* As where a label is mistyped. */
static void add_dead_ends(const Structure *structure, const Region *region, Fault *fault) {
    for (size_t k = 0; k < region->count; k++) {
        const IndexRange pins = name_index_find(&structure->nodes, region->nodes[k]);
        if (pins.count == 1)
            add_statement(fault, &structure->deck->blocks[BLOCK_COMMON].statements[pins.first->part]);
    }
}

static void add_parts(const Structure *structure, Suspect value, Fault *fault) {
    const Region region = structure_summing_region(structure, value.neuron - 1);
    const Statement *amplifier = structure_amplifier(
        structure, span_of(structure->deck->nodes[NODE_OUTPUT].names[value.neuron - 1].text));
    const Role role = value.kind == FAULT_WEIGHT ? ROLE_WEIGHT
                      : value.kind == FAULT_BIAS ? ROLE_BIAS
                      : value.kind == FAULT_LEAK ? ROLE_LEAK
                                                 : ROLE_NONE;
    if (role != ROLE_NONE && is_plain(structure, &region))
        add_resistors(structure, &region, (FarEnd){role, role == ROLE_WEIGHT ? value.source - 1 : 0}, fault);
    else if (role != ROLE_NONE && fabs(fault->measured) < GONE * fabs(fault->intended))
        add_dead_ends(structure, &region, fault);
    else if (value.kind == FAULT_CAPACITOR)
        add_statement(fault, region.capacitor);
    else if (value.kind == FAULT_GAIN && amplifier && amplifier->kind == PART_BEHAVIOURAL &&
             span_equal(region.output, statement_node(amplifier, 0)))
        add_statement(fault, amplifier);
}

/* Two neurons whose weights meet on one node have that one fault, whatever their values seem to be. */
static void merge_shorted_neurons(const Structure *structure, Faults *faults) {
    enum { MOST_COMPARED = 50 };
    for (size_t k = 0; k < faults->count && faults->count <= MOST_COMPARED; k++) {
        const size_t first = faults->items[k].neuron;
        const Region region = first ? structure_summing_region(structure, first - 1) : (Region){.count = 0};
        for (size_t m = k + 1; region.count && m < faults->count; m++) {
            const size_t second = faults->items[m].neuron;
            const Region other = second && second != first ? structure_summing_region(structure, second - 1)
                                                           : (Region){.count = 0};
            if (!other.count || other.capacitor != region.capacitor)
                continue;
            size_t kept = 0;
            for (size_t f = 0; f < faults->count; f++)
                if (faults->items[f].neuron != first && faults->items[f].neuron != second)
                    faults->items[kept++] = faults->items[f];
            Fault *merged = &faults->items[kept];
            *merged = (Fault){FAULT_SHORT, first < second ? first : second, 0, NAN,
                              NAN,         .evidence = EVIDENCE_OF_NETLIST};
            snprintf(merged->remark, sizeof merged->remark,
                     "its weights and those of neuron %zu meet on one node, %.*s",
                     first + second - merged->neuron, SPAN_SHOWN(region.nodes[0]));
            faults->count = kept + 1;
            return;
        }
    }
}

bool faults_find_parts(const Netlist *deck, Faults *faults, Error *error) {
    Structure structure = {0};
    const bool ok = !faults->count || structure_init(&structure, deck, error);
    if (ok)
        merge_shorted_neurons(&structure, faults);
    for (size_t k = 0; ok && k < faults->count; k++) {
        Fault *fault = &faults->items[k];
        if (fault->part_count || !fault->neuron || fault->remark[0])
            continue;
        add_parts(&structure, fault_suspect(fault), fault);
        for (size_t r = 0; fault->part_count && r < fault->rival_count; r++)
            if (fault->rivals[r].neuron)
                add_parts(&structure, fault->rivals[r], fault);
    }
    structure_free(&structure);
    return ok;
}

static bool is_in_a_name(char c) {
    return isalnum((unsigned char)c) || c == '_';
}

static void drop_letter(char *text, Span name) {
    for (char *at = text; (at = memmem(at, strlen(at), name.at, name.length)); at++)
        if ((at == text || !is_in_a_name(at[-1])) && !is_in_a_name(at[name.length]))
            memmove(at, at + 1, strlen(at));
}

void faults_use_references(const Netlist *deck, Faults *faults) {
    for (Part part = parts_of(deck, BLOCK_COMMON, 0); faults->count && part_next(&part);) {
        const SpiceCard *card = &part.statement->card;
        for (size_t k = 0; card->has_added_letter && !card->is_ours && k < faults->count; k++) {
            drop_letter(faults->items[k].remark, spice_word(card, 0));
            for (size_t p = 0; p < faults->items[k].part_count; p++)
                drop_letter(faults->items[k].parts[p].text, spice_word(card, 0));
        }
    }
}
