/* In a deck from elsewhere no design says what is right. These are only suspects, until mending one helps. */
#include "diagnosis/counterparts.h"
#include "diagnosis/defects.h"
#include "netlist/feedback.h"

#include <math.h>

/* Each suspect costs a simulation. So with more parts of a kind than this, that kind is not tried. */
enum { MOST_GUESSES = 64 };

/* A rail within this share of --supply is right. */
static const double RAIL_SLACK = 0.03;

static bool exchange_pins(Defects *defects, Defect *defect, const Part *part, Error *error) {
    fault_add_part(&defect->fault, span_of(part_name(part).text));
    for (size_t pin = 0; pin < 2; pin++)
        if (!defects_edit(defects, defect, (Edit){EDIT_WORD, .statement = part->statement, .word = 1 + pin},
                          error, "%s", part_pin(part, 1 - pin).text))
            return false;
    return true;
}

/* One mistake in a symbol swaps them all, and mending one alone would then not help. */
static bool suspect_swapped_inputs(const Netlist *netlist, Defects *defects, Error *error) {
    Defect *defect = NULL;
    for (Part opamp = parts_of(netlist, BLOCK_COMMON, 0); feedback_next_positive(&opamp);) {
        if (defect)
            snprintf(defect->fault.remark, sizeof defect->fault.remark,
                     "%s, %.31s and any other op-amp with feedback to its + input have their inputs swapped",
                     short_name(span_of(defect->fault.parts[0].text)).text,
                     short_name(span_of(part_name(&opamp).text)).text);
        else
            defect = defects_add(defects, (Suspect){FAULT_AMPLIFIER, 0, 0}, PROOF_IMPROVEMENT, error,
                                 "%.31s has its inputs swapped", part_name(&opamp).text);
        if (!defect || !exchange_pins(defects, defect, &opamp, error))
            return false;
    }
    return true;
}

static bool is_powered(const Part *part) {
    return part->statement->kind == PART_OPAMP && part->statement->opamp.usual &&
           part->statement->pin_count == OPAMP_PINS;
}

/* What stands on a rail beside op-amps and capacitors. */
typedef struct {
    Part source; /* from the rail to ground; without a statement if there is none */
    bool may_be_fed,
        is_first; /* by anything but a resistor; the op-amp that was asked about is the first on it */
} Rail;

static Rail survey_rail(const Part *opamp, Span node) {
    Rail rail = {.is_first = true};
    for (Part part = parts_of(opamp->netlist, BLOCK_COMMON, 0); part_next(&part);) {
        const Statement *statement = part.statement;
        for (size_t pin = 0; pin < statement->pin_count; pin++) {
            if (!span_equal(statement_node(statement, pin), node))
                continue;
            if (is_powered(&part) && pin != PIN_OUTPUT)
                rail.is_first &= statement >= opamp->statement;
            else if (statement->kind == PART_VOLTAGE_SOURCE &&
                     span_is(statement_node(statement, 1 - pin), "0"))
                rail.source = part;
            else
                rail.may_be_fed |= statement->kind != PART_CAPACITOR &&
                                   (statement->kind != PART_RESISTOR || part_is_a_short(&part));
        }
    }
    return rail;
}

/* `supply` is the defect that the wrong rails share. */
static bool suspect_rail(const Part *opamp, size_t pin, const Options *options, Defects *defects,
                         Defect **supply, Error *error) {
    const Span node = statement_node(opamp->statement, pin);
    const Rail rail = span_is(node, "0") ? (Rail){0} : survey_rail(opamp, node);
    const double designed = pin == PIN_POSITIVE_RAIL ? options->supply : -options->supply;
    const double sign =
        rail.source.statement && span_equal(statement_node(rail.source.statement, 1), node) ? -1 : 1;
    const double volts = rail.source.statement ? sign * part_value(&rail.source) : 0;
    const bool is_wrong = rail.source.statement
                              ? volts * designed <= 0 || (option_is_set(options, OPT_supply) &&
                                                          fabs(volts / designed - 1) > RAIL_SLACK)
                              : !rail.may_be_fed;
    if (!rail.is_first || !is_wrong)
        return true;
    *supply = *supply ? *supply
                      : defects_add(defects, (Suspect){FAULT_SUPPLY, 0, 0}, PROOF_IMPROVEMENT, error,
                                    "the supply is wrong: %.*s has %+.3g V, and the circuit works with %+.3g "
                                    "V there; it is a supply pin of %.31s",
                                    SPAN_SHOWN(node), volts, designed, part_name(opamp).text);
    if (!*supply)
        return false;
    fault_add_part(&(*supply)->fault, span_of(part_name(rail.source.statement ? &rail.source : opamp).text));
    return rail.source.statement
               ? defects_edit(defects, *supply,
                              (Edit){EDIT_TAIL, .statement = rail.source.statement, .word = 3}, error,
                              "%.10g", sign * designed)
               : defects_edit(defects, *supply, (Edit){.kind = EDIT_ADD}, error,
                              "Vhopspice_rail%zu %.*s 0 %.10g", defects->edit_count, (int)node.length,
                              node.at, designed);
}

static bool suspect_supply(const Netlist *netlist, const Options *options, Defects *defects, Error *error) {
    Defect *supply = NULL;
    for (Part opamp = parts_of(netlist, BLOCK_COMMON, 0); part_next(&opamp);)
        if (is_powered(&opamp) &&
            !(suspect_rail(&opamp, PIN_POSITIVE_RAIL, options, defects, &supply, error) &&
              suspect_rail(&opamp, PIN_NEGATIVE_RAIL, options, defects, &supply, error)))
            return false;
    return true;
}

static bool suspect_short(const Part *part, Defects *defects, Error *error) {
    const Span first = statement_node(part->statement, 0), second = statement_node(part->statement, 1);
    Defect *defect = defects_add(defects, (Suspect){FAULT_SHORT, 0, 0}, PROOF_IMPROVEMENT, error,
                                 "nodes %.*s and %.*s are shorted together by %.31s", SPAN_SHOWN(first),
                                 SPAN_SHOWN(second), part_name(part).text);
    if (!defect)
        return false;
    defect->fault.nodes[0] = short_name(first), defect->fault.nodes[1] = short_name(second);
    fault_add_part(&defect->fault, span_of(part_name(part).text));
    return defects_edit(defects, defect, (Edit){EDIT_REMOVE, .statement = part->statement}, error, "*");
}

static bool is_a_diode(const Part *part) {
    return part->statement->kind == PART_DIODE && part->statement->pin_count == 2;
}

static bool suspect_diode(const Part *part, Defects *defects, Error *error) {
    Defect *defect = defects_add(defects, (Suspect){FAULT_SHAPER, 0, 0}, PROOF_CURE, error,
                                 "%.31s is reversed", part_name(part).text);
    return defect && exchange_pins(defects, defect, part, error);
}

static bool suspect_each(const Netlist *netlist, bool (*is_one)(const Part *),
                         bool (*suspect)(const Part *, Defects *, Error *), Defects *defects, Error *error) {
    size_t count = 0;
    for (Part part = parts_of(netlist, BLOCK_COMMON, 0); part_next(&part);)
        count += is_one(&part);
    for (Part part = parts_of(netlist, BLOCK_COMMON, 0); count <= MOST_GUESSES && part_next(&part);)
        if (is_one(&part) && !suspect(&part, defects, error))
            return false;
    return true;
}

bool pitfalls_find_defects(const UserDeck *deck, const Options *options, Defects *defects, Error *error) {
    const Netlist *netlist = &deck->netlist;
    return suspect_supply(netlist, options, defects, error) &&
           suspect_swapped_inputs(netlist, defects, error) &&
           suspect_each(netlist, part_is_a_short, suspect_short, defects, error) &&
           suspect_each(netlist, is_a_diode, suspect_diode, defects, error);
}
