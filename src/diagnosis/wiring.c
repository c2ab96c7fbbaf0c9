/* A deck of ours is held against its outline, part by part. The values of weights, biases and time constants
 * are left to the fit. A part's twins are the same part in the other neurons. */
#include "base/memory.h"
#include "base/number.h"
#include "circuit/support.h"
#include "diagnosis/bridges.h"

#include <math.h>
#include <string.h>

/* From this on a resistor is open. */
static const double OPEN_OHMS = 1e9;

/* A rail may be off by this share beyond its stated tolerance, as a bench supply is. */
static const double RAIL_SLACK = 0.03;

/* Twins are designed alike, so only a value typed with few digits differs from them by this share. */
static const double TWIN_SLACK = 0.02;

/* For a missing part that has no twin. */
static const double USUAL_OHMS = 1e5;

typedef struct {
    Counterparts all;
    const UserDeck *deck;
    PartTolerances tolerances;
    bool real_parts;
    double gain;
    double *scratch; /* [n] */
    Defects *defects;
    Error *error;
} Inspection;

/* ---- What a part is for ---- */

static bool is_a_drive(const Counterpart *item) {
    const Role role = item->design.statement->role;
    return role == ROLE_WEIGHT || role == ROLE_BIAS || role == ROLE_SIGNAL;
}

static const Placeholder *value_of(const Counterpart *item) {
    const Statement *statement = item->design.statement;
    return statement->kind == PART_RESISTOR && statement->slot_count
               ? &item->design.netlist->vocabulary[statement->slots[statement->slot_count - 1].placeholder]
               : NULL;
}

/* The cell type's own values are the same in every neuron. */
static const Placeholder *value_alike_in_twins(const Counterpart *item) {
    const Placeholder *value = value_of(item);
    return value && value->supplier == FROM_ROW && value->index >= COMMON_VALUES ? value : NULL;
}

/* The op-amp whose feedback the item is, or NULL. */
static const Counterpart *opamp_around(const Counterparts *all, const Counterpart *item) {
    const IndexRange pins = name_index_find(&all->designed_nodes, span_of(item->pins[0].text));
    for (size_t k = 0; item->design.statement->kind == PART_RESISTOR && k < pins.count; k++) {
        const Counterpart *other = &all->items[pins.first[k].part];
        if (other->design.statement->kind == PART_OPAMP &&
            counterpart_joins(item, span_of(other->pins[PIN_MINUS_INPUT].text),
                              span_of(other->pins[PIN_OUTPUT].text)))
            return other;
    }
    return NULL;
}

static Suspect place_of(const Counterpart *item, FaultKind otherwise) {
    static const FaultKind of_roles[] = {[ROLE_WEIGHT] = FAULT_WEIGHT,
                                         [ROLE_LEAK] = FAULT_LEAK,
                                         [ROLE_BIAS] = FAULT_BIAS,
                                         [ROLE_SIGNAL] = FAULT_INPUT,
                                         [ROLE_CAPACITOR] = FAULT_CAPACITOR};
    const Statement *statement = item->design.statement;
    const Placeholder *value = value_of(item);
    const bool shapes =
        statement->kind == PART_DIODE || (value && (span_starts(span_of(value->name), "upper_") ||
                                                    span_starts(span_of(value->name), "lower_")));
    const bool has_role = statement->role != ROLE_NONE && statement->role < COUNT_OF(of_roles);
    return (Suspect){has_role ? of_roles[statement->role]
                     : shapes ? FAULT_SHAPER
                              : otherwise,
                     item->design.block == BLOCK_COMMON ? 0 : item->design.neuron + 1,
                     statement->role == ROLE_WEIGHT ? item->design.source + 1 : 0};
}

/* ---- Twins ---- */

/* With the resistors that were added beside it, and in series. */
static double ohms_or_farads(const Counterparts *all, const Statement *found) {
    const Part part = counterparts_part(all, found);
    if (found->kind != PART_RESISTOR)
        return part_value(&part);
    return 1 / (1 / part_value(&part) + counterparts_siemens_beside(all, found)) +
           counterparts_follow(all, found, 0).ohms + counterparts_follow(all, found, 1).ohms;
}

static bool is_broken(const Statement *found, double value) {
    return found->kind == PART_RESISTOR && (fabs(value) <= SHORT_OHMS || value >= OPEN_OHMS);
}

typedef struct {
    const Statement *example; /* one that the deck has, or NULL */
    size_t valued;
    double median; /* of the values that are not broken */
} Twins;

/* They include the item itself. A weight's are the first weights. */
static Twins twins_of(const Inspection *work, const Counterpart *item) {
    Twins twins = {.median = NAN};
    for (const Counterpart *other = work->all.items; other && other < work->all.items + work->all.count;
         other++) {
        if (other->design.block > item->design.block || twins.valued == work->deck->netlist.n)
            break;
        if (other->design.statement != item->design.statement || !other->found)
            continue;
        const double value = ohms_or_farads(&work->all, other->found);
        twins.example = other->found;
        if (!isnan(value) && !is_broken(other->found, value))
            work->scratch[twins.valued++] = value;
    }
    qsort(work->scratch, twins.valued, sizeof *work->scratch, number_compare);
    twins.median = twins.valued ? work->scratch[twins.valued / 2] : NAN;
    return twins;
}

/* Whether the deck has some other part of this item's stage. */
static bool stage_is_there(const Counterparts *all, const Counterpart *item) {
    for (const Counterpart *other = all->items;
         other && other < all->items + all->count && other->design.block <= item->design.block; other++)
        if (other->found && other->design.neuron == item->design.neuron &&
            other->design.block == item->design.block &&
            other->design.statement->file == item->design.statement->file)
            return true;
    return false;
}

/* ---- Defects ---- */

static Defect *blame(Inspection *work, const Counterpart *item, FaultKind kind, Proof proof,
                     const char *words) {
    const Counterpart *opamp = opamp_around(&work->all, item);
    const bool breaks_feedback = opamp && kind == FAULT_WIRING;
    Defect *defect =
        defects_add(work->defects, place_of(item, breaks_feedback ? FAULT_AMPLIFIER : kind), proof,
                    work->error, "%s %s%s%s%s", item->name.text, words, breaks_feedback ? ", so " : "",
                    breaks_feedback ? opamp->name.text : "", breaks_feedback ? " has no feedback" : "");
    if (!defect)
        return NULL;
    defect->designed = item->design.statement;
    fault_add_part(&defect->fault, span_of(item->name.text));
    if (breaks_feedback)
        fault_add_part(&defect->fault, span_of(opamp->name.text));
    return defect;
}

/* A part that no neuron has may have been left out on purpose. A short in its place is its defect. */
static bool inspect_missing(Inspection *work, const Counterpart *item) {
    const Statement *designed = item->design.statement;
    const Twins twins = twins_of(work, item);
    const bool is_vital =
        designed->kind == PART_RESISTOR || designed->kind == PART_DIODE || designed->kind == PART_OPAMP;
    if (!stage_is_there(&work->all, item) || !(twins.example || is_vital))
        return true;
    Defect *defect = designed->pin_count == 2 ? bridge_between(work->defects, span_of(item->pins[0].text),
                                                               span_of(item->pins[1].text))
                                              : NULL;
    defect = defect ? defect
                    : blame(work, item, FAULT_WIRING, twins.example ? PROOF_EFFECT : PROOF_IMPROVEMENT,
                            "is missing");
    if (!defect)
        return false;
    const Name tail = twins.example ? part_field(&(Part){work->all.deck, .statement = twins.example},
                                                 statement_tail(twins.example))
                                    : part_field(&item->design, statement_tail(designed));
    const bool has_value = designed->kind == PART_RESISTOR || designed->kind == PART_CAPACITOR;
    const ShortName *pins = item->pins;
    defect->guesses_a_value |= has_value && !(twins.valued && value_alike_in_twins(item));
    return defects_edit(work->defects, defect, (Edit){.kind = EDIT_ADD}, work->error, "%s %s %s %s %s %s %s",
                        item->name.text, pins[0].text, pins[1].text, pins[2].text, pins[3].text, pins[4].text,
                        has_value ? number_exact(twins.valued ? twins.median : USUAL_OHMS).text : tail.text);
}

static bool set_value(Inspection *work, const Defect *defect, const Statement *statement, double value) {
    return defects_edit(work->defects, defect, (Edit){EDIT_TAIL, .statement = statement, .word = 3},
                        work->error, "%.10g", value);
}

static bool inspect_broken_resistor(Inspection *work, const Counterpart *item, Twins twins, bool is_open) {
    if (is_open && (is_a_drive(item) || !work->real_parts))
        return true;
    Defect *defect = blame(work, item, is_open ? FAULT_WIRING : FAULT_SHORT,
                           twins.valued ? PROOF_EFFECT : PROOF_IMPROVEMENT,
                           is_open ? "is open" : "is shorted or far too small");
    if (defect)
        defect->guesses_a_value = !twins.valued || !value_alike_in_twins(item);
    return defect && set_value(work, defect, item->found, twins.valued ? twins.median : USUAL_OHMS);
}

/* Each is within the tolerance, so two sound parts of one value differ by at most its two ends. */
static bool differ(const Inspection *work, double first, double second) {
    const double tolerance = work->tolerances.resistor;
    return fmax(first / second, second / first) > (1 + tolerance) / (1 - tolerance) * (1 + TWIN_SLACK);
}

static NumberText rounded(double value, int digits, const char *unit) {
    return number_with_unit(number_round_digits(value, digits), unit);
}

/* Nothing says which of two is right, so the later one blames both, and they meet half way. */
static bool inspect_against_one_twin(Inspection *work, const Counterpart *item, double ohms) {
    const Counterpart *twin = work->all.items;
    while (twin->design.statement != item->design.statement || !twin->found)
        twin++;
    const double other = ohms_or_farads(&work->all, twin->found);
    if (!differ(work, ohms, other) || is_broken(twin->found, other))
        return true;
    Defect *defect = defects_add(
        work->defects, (Suspect){FAULT_SHAPER, 0, 0}, PROOF_EFFECT, work->error,
        "%s has %s and %s has %s, but the design has them alike; hold both against the parts list",
        twin->name.text, rounded(other, 3, "\u03A9").text, item->name.text, rounded(ohms, 3, "\u03A9").text);
    if (!defect)
        return false;
    defect->guesses_a_value = true;
    fault_add_part(&defect->fault, span_of(twin->name.text));
    fault_add_part(&defect->fault, span_of(item->name.text));
    return set_value(work, defect, item->found, sqrt(ohms * other)) &&
           set_value(work, defect, twin->found, sqrt(ohms * other));
}

/* Only the ratio of an inverter's two resistors counts. They follow each other in the template. */
static bool inverts_rightly(const Inspection *work, const Counterpart *item, Span value, double ohms) {
    const Counterpart *partner = span_is(value, "inverter_input") ? item + 1 : item - 1;
    return partner->found && !differ(work, ohms, ohms_or_farads(&work->all, partner->found));
}

static bool inspect_against_twins(Inspection *work, const Counterpart *item, Span value, Twins twins,
                                  double ohms) {
    const bool sets_gain = item->design.statement->role == ROLE_GAIN,
               inverts = span_starts(value, "inverter_");
    if (twins.valued == 2 && !sets_gain && !inverts)
        return inspect_against_one_twin(work, item, ohms);
    if (twins.valued < 3 || !differ(work, ohms, twins.median) ||
        (inverts && inverts_rightly(work, item, value, ohms)))
        return true;
    char words[180];
    snprintf(words, sizeof words, "has %s, where the other neurons have about %s",
             rounded(ohms, 3, "\u03A9").text, rounded(twins.median, 2, "\u03A9").text);
    Defect *defect = blame(work, item,
                           sets_gain ? FAULT_GAIN
                           : inverts ? FAULT_INVERTER
                                     : FAULT_SHAPER,
                           PROOF_EFFECT, words);
    if (defect && (sets_gain || inverts)) {
        defect->fault.intended = sets_gain ? work->gain : -1;
        defect->fault.measured =
            defect->fault.intended *
            (span_is(value, "inverter_input") ? twins.median / ohms : ohms / twins.median);
    }
    return defect && set_value(work, defect, item->found, twins.median);
}

/* Some parts have one value in every design, which only a gross error makes matter: the mid-rail's divider,
 * and the small capacitors across the feedback. */
static bool inspect_against_design(Inspection *work, const Counterpart *item, double value) {
    const Statement *designed = item->design.statement;
    const bool is_resistor = designed->kind == PART_RESISTOR;
    const bool compensates = !is_resistor && designed->role == ROLE_NONE && item->design.block == BLOCK_CELL;
    const double meant = compensates ? COMPENSATION_FARADS : part_value(&item->design);
    if (compensates ? !(value > 100 * meant)
                    : !is_resistor || designed->slot_count || !(fmax(value / meant, meant / value) > 2))
        return true;
    char words[180];
    snprintf(words, sizeof words, "has %s, where the design has %s",
             rounded(value, 3, is_resistor ? "\u03A9" : "F").text,
             rounded(meant, 3, is_resistor ? "\u03A9" : "F").text);
    const Defect *defect = blame(work, item, FAULT_WIRING, PROOF_EFFECT, words);
    return defect && set_value(work, defect, item->found, meant);
}

static bool inspect_value(Inspection *work, const Counterpart *item) {
    const double value = ohms_or_farads(&work->all, item->found);
    const bool seems_broken = is_broken(item->found, value);
    const Placeholder *alike = value_alike_in_twins(item);
    const Twins twins = seems_broken || alike ? twins_of(work, item) : (Twins){0};
    if (seems_broken && (value >= OPEN_OHMS || !twins.valued || twins.median > 10 * SHORT_OHMS))
        return inspect_broken_resistor(work, item, twins, value >= OPEN_OHMS);
    return alike ? inspect_against_twins(work, item, span_of(alike->name),
                                         (Twins){twins.example, twins.valued + seems_broken, twins.median},
                                         value)
                 : inspect_against_design(work, item, value);
}

/* A node of the design that has only been renamed is gone from the deck. One that was cut in two is not. An
 * output that has lost its name cannot be mended pin by pin. */
static bool leads_astray(const Counterparts *all, Lead lead, const ShortName *designed) {
    const bool is_there = name_index_find(&all->deck_nodes, span_of(designed->text)).count > 0;
    if (!is_there && counterparts_node_is(all, span_of(designed->text), NODE_OUTPUT))
        return false;
    return lead.is_loose || (lead.is_apart && is_there) ||
           (lead.node.length && !span_is(lead.node, designed->text) &&
            !nodes_are_merged(all, span_of(designed->text), lead.node));
}

static bool move_pin(Inspection *work, const Defect *defect, const Counterpart *item, size_t pin, Span node) {
    return defects_edit(work->defects, defect, (Edit){EDIT_WORD, .statement = item->found, .word = pin + 1},
                        work->error, "%.*s", (int)node.length, node.at);
}

static bool inspect_pins(Inspection *work, const Counterpart *item) {
    const PartKind kind = item->found->kind;
    const size_t count = item->design.statement->pin_count;
    Lead leads[OPAMP_PINS];
    if (item->found->pin_count != count || count < 2 || count > OPAMP_PINS)
        return true;
    for (size_t pin = 0; pin < count; pin++)
        leads[pin] = counterparts_follow(&work->all, item->found, pin);
    const bool first_crosses = span_is(leads[0].node, item->pins[1].text),
               second_crosses = span_is(leads[1].node, item->pins[0].text);
    const bool has_direction = kind != PART_RESISTOR && kind != PART_CAPACITOR && kind != PART_SWITCH;
    const bool is_swapped = has_direction && first_crosses && second_crosses;
    const Defect *defect = NULL;
    if (is_swapped) { /* a symbol that was mirrored has its rails swapped too */
        const bool with_rails =
            kind == PART_OPAMP && span_is(leads[PIN_POSITIVE_RAIL].node, item->pins[PIN_NEGATIVE_RAIL].text);
        defect = blame(work, item, kind == PART_OPAMP ? FAULT_AMPLIFIER : FAULT_WIRING, PROOF_EFFECT,
                       with_rails           ? "has its inputs swapped, and its rails too"
                       : kind == PART_OPAMP ? "has its inputs swapped"
                                            : "is reversed");
        if (!defect || !move_pin(work, defect, item, 0, statement_node(item->found, 1)) ||
            !move_pin(work, defect, item, 1, statement_node(item->found, 0)))
            return false;
    }
    const bool is_turned =
        !has_direction && (first_crosses || second_crosses) && !span_equal(leads[0].node, leads[1].node);
    for (size_t pin = is_swapped ? 2 : 0; pin < count; pin++) {
        const ShortName *designed = &item->pins[is_turned && pin < 2 ? 1 - pin : pin];
        const bool is_rail = kind == PART_OPAMP && (pin == PIN_POSITIVE_RAIL || pin == PIN_NEGATIVE_RAIL);
        char words[140];
        if (!leads_astray(&work->all, leads[pin], designed))
            continue;
        snprintf(words, sizeof words, "has a %spin %s%.*s that belongs on %s", is_rail ? "supply " : "",
                 leads[pin].is_loose   ? "loose"
                 : leads[pin].is_apart ? "cut off"
                                       : "on ",
                 SPAN_SHOWN(leads[pin].node), designed->text);
        defect =
            defect ? defect : blame(work, item, is_rail ? FAULT_SUPPLY : FAULT_WIRING, PROOF_EFFECT, words);
        if (!defect || !move_pin(work, defect, item, pin, span_of(designed->text)))
            return false;
    }
    return true;
}

/* Both rails make one defect. Each source of the outline has its + pin on its rail. */
static bool inspect_supply(Inspection *work) {
    const double supply = work->deck->header.supply;
    Defect *defect = NULL;
    for (const Counterpart *item = work->all.items; item->design.block == BLOCK_COMMON; item++) {
        const Span rail = span_of(item->pins[0].text);
        if (item->design.statement->role != ROLE_SUPPLY ||
            (work->deck->header.single_supply && span_is(rail, "vee")))
            continue;
        const double designed = span_is(rail, "vee") ? -supply : supply;
        const double sign = item->found && span_equal(statement_node(item->found, 1), rail) ? -1 : 1;
        const double volts = item->found ? sign * ohms_or_farads(&work->all, item->found) : 0;
        if (!(fabs(volts / designed - 1) > RAIL_SLACK + work->tolerances.supply))
            continue;
        defect = defect ? defect
                        : defects_add(work->defects, (Suspect){FAULT_SUPPLY, 0, 0}, PROOF_EFFECT, work->error,
                                      "the supply is wrong");
        if (!defect)
            return false;
        Fault *fault = &defect->fault;
        const size_t used = strlen(fault->remark);
        char found[40] = "is missing";
        if (item->found)
            snprintf(found, sizeof found, "gives %+.3g V", volts);
        snprintf(fault->remark + used, sizeof fault->remark - used,
                 "%s %s %s, and the design needs %+.3g V on %s", fault->part_count ? ";" : ":",
                 item->name.text, found, designed, item->pins[0].text);
        fault->intended = designed, fault->measured = volts;
        fault_add_part(fault, span_of(item->name.text));
        if (!(item->found ? set_value(work, defect, item->found, sign * designed)
                          : defects_edit(work->defects, defect, (Edit){.kind = EDIT_ADD}, work->error,
                                         "%s %s 0 %.10g", item->name.text, item->pins[0].text, designed)))
            return false;
    }
    return true;
}

/* An ideal cell has no wiring that the fit cannot judge, and neither has a drive or the start. */
static bool inspect(Inspection *work, const Counterpart *item) {
    const Role role = item->design.statement->role;
    const bool has_wiring =
        work->real_parts && !is_a_drive(item) && role != ROLE_START && role != ROLE_SUPPLY;
    if (!item->found)
        return !has_wiring || inspect_missing(work, item);
    return (!has_wiring || inspect_pins(work, item)) &&
           ((item->found->kind != PART_RESISTOR && item->found->kind != PART_CAPACITOR) ||
            inspect_value(work, item));
}

/* What differs in every neuron alike is one mistake, or else the user's own design. */
static void join_systematic(size_t n, Defects *defects) {
    for (size_t first = 0; n > 1 && first < defects->count; first++) {
        Defect *leader = &defects->items[first];
        size_t alike = 0;
        for (size_t k = first; leader->designed && k < defects->count; k++)
            alike += defects->items[k].designed == leader->designed;
        if (alike < n)
            continue;
        for (size_t k = defects->count - 1; k > first; k--)
            if (defects->items[k].designed == leader->designed)
                defects_join(defects, first, k);
        const size_t used = strlen(leader->fault.remark);
        snprintf(leader->fault.remark + used, sizeof leader->fault.remark - used,
                 "; so it is in every neuron");
        leader->proof = PROOF_IMPROVEMENT;
    }
}

bool wiring_find_defects(const UserDeck *deck, const Circuit *outline, PartTolerances tolerances,
                         Defects *defects, Error *error) {
    Inspection work = {.deck = deck,
                       .tolerances = tolerances,
                       .real_parts = outline->spec.cell->real,
                       .gain = outline->transfer.gain,
                       .defects = defects,
                       .error = error};
    bool ok = counterparts_find(&deck->netlist, outline, &work.all, error) &&
              ALLOCATE(work.scratch, outline->n, error) &&
              (deck->header.supply == 0 || inspect_supply(&work)) && bridges_find(&work.all, defects, error);
    for (size_t k = 0; ok && k < work.all.count; k++)
        ok = inspect(&work, &work.all.items[k]);
    join_systematic(outline->n, defects);
    counterparts_free(&work.all);
    free(work.scratch);
    return ok;
}
