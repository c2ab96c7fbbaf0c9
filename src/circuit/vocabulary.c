#include "circuit/vocabulary.h"

#include "base/memory.h"
#include "base/number.h"
#include "circuit/support.h"

#include <math.h>
#include <string.h>

/* Large, so that the op-amp's pole holds a charge that ngspice's step control takes seriously. */
static const double POLE_FARADS = 1e-6;

/* The clamp at the end of the op-amp's swing takes the whole slew current within this. */
static const double CLAMP_VOLTS = 0.01;

/* With the macromodel's 1 kΩ. */
static const double SECOND_POLE_OHMS = 1e3;

static const char JUNCTION[] = "junction", JUNCTION_PREFIX[] = "j";

static const Column common_columns[COMMON_VALUES] = {
    [VALUE_START] = {"start", TOLERANCE_NONE, ROLE_START},
    [VALUE_CAPACITOR] = {"capacitor", TOLERANCE_CAPACITOR, ROLE_CAPACITOR},
    [VALUE_LEAK] = {"leak", TOLERANCE_RESISTOR, ROLE_LEAK},
    [VALUE_BIAS] = {"bias", TOLERANCE_RESISTOR, ROLE_BIAS},
    [VALUE_SIGNAL] = {"signal", TOLERANCE_RESISTOR, ROLE_SIGNAL},
    [VALUE_PREAMP] = {"preamp", TOLERANCE_RESISTOR, ROLE_NONE},
    [VALUE_INPUT] = {"input", TOLERANCE_RESISTOR, ROLE_AMPLIFIER_INPUT},
    /* The trimmer makes up for their errors, so trials do not draw them. */
    [VALUE_HOLD_INPUT] = {"hold_input", TOLERANCE_NONE, ROLE_NONE},
    [VALUE_HOLD_FEEDBACK] = {"hold_feedback", TOLERANCE_NONE, ROLE_NONE},
};

Column vocabulary_column(const CellType *cell, size_t column) {
    return column < COMMON_VALUES ? common_columns[column] : cell->columns[column - COMMON_VALUES];
}

static const char *const REFERENCES[] = {"ref", "refn"};

/* A reference is a source if a bias needs it, or if a template wires a part to it by name; unless a divider
 * makes it. */
static double reference_volts(const Circuit *circuit, bool negative) {
    const Block *cell = &circuit->netlist.blocks[BLOCK_CELL];
    const double sign = negative ? -1 : 1;
    bool used = false;
    for (size_t i = 0; !used && i < circuit->n; i++)
        used = netlist_row(&circuit->netlist, i)[VALUE_REFERENCE] == sign;
    for (size_t k = 0; !used && k < cell->count; k++)
        for (size_t pin = 1; pin <= cell->statements[k].pin_count; pin++)
            used |= span_is(spice_word(&cell->statements[k].card, pin), REFERENCES[negative]);
    return used && circuit->references[negative].upper_ohms == 0 ? sign * circuit->volts_per_unit : NAN;
}

typedef struct {
    struct {
        const char *name; /* NULL after the last */
        double number;
        Role role;
    } items[MOST_SHARED + 1];
} SharedNumbers;

static double tidy(double number) {
    return number_round_digits(number, 6);
}

/* With two poles, the gain is 1 at the gain-bandwidth product times the sine of the margin. */
static double second_pole_radians(const double *figures) {
    const double margin = figures[OPAMP_PHASE_MARGIN] * M_PI / 180;
    return 2 * M_PI * figures[OPAMP_GBW] * sin(margin) * tan(margin);
}

static double control_volts(const Circuit *circuit, double gain) {
    return tidy(CONTROL_VOLTS * log(circuit_steepest_transfer(circuit).gain / gain));
}

static SharedNumbers shared_numbers(const Circuit *circuit) {
    const double if_two_rails = circuit->spec.single_supply ? NAN : 1,
                 decoupling = tidy(DECOUPLING_FARADS * (double)circuit->packages);
    const double *figures = circuit->spec.opamp.figures, radians = 2 * M_PI * figures[OPAMP_GBW];
    const bool for_gnucap = circuit->spec.dialect == DIALECT_SPICE3; /* which a diode's capacitance stalls */
    return (SharedNumbers){{
        {"supply", tidy(circuit_supply_volts(circuit)), ROLE_SUPPLY},
        {"negative_supply", if_two_rails * tidy(circuit->spec.supply), ROLE_SUPPLY},
        {"decoupling", decoupling, ROLE_DECOUPLING},
        {"negative_decoupling", if_two_rails * decoupling, ROLE_DECOUPLING},
        {"reservoir", RESERVOIR_FARADS, ROLE_RESERVOIR},
        {"negative_reservoir", if_two_rails * RESERVOIR_FARADS, ROLE_RESERVOIR},
        {"compensation", support_compensation(circuit), ROLE_NONE},

        {"switch_resistance", SWITCH_OHMS, ROLE_NONE},
        {"divider_upper", circuit->references[0].upper_ohms, ROLE_NONE},
        {"divider_lower", circuit->references[0].lower_ohms, ROLE_NONE},
        {"negative_divider_upper", circuit->references[1].upper_ohms, ROLE_NONE},
        {"negative_divider_lower", circuit->references[1].lower_ohms, ROLE_NONE},
        {"control_volts", CONTROL_VOLTS, ROLE_NONE},
        {"ramp_from", control_volts(circuit, circuit->transfer.gain), ROLE_NONE},
        {"ramp_to", control_volts(circuit, circuit->ramp.final_gain), ROLE_NONE},
        {"ramp_seconds", circuit->ramp.duration * circuit->seconds_per_unit, ROLE_NONE},
        {"release", tidy(circuit->release_seconds), ROLE_RELEASE},
        {"reference_volts", reference_volts(circuit, false), ROLE_NONE},
        {"negative_reference_volts", reference_volts(circuit, true), ROLE_NONE},
        {"diode_is", SHAPER_DIODE.saturation_amps, ROLE_NONE},
        {"diode_n", SHAPER_DIODE.emission, ROLE_NONE},
        {"diode_rs", SHAPER_DIODE.series_ohms, ROLE_NONE},
        {"diode_cjo", for_gnucap ? 0 : SHAPER_DIODE.farads, ROLE_NONE},
        {"input_offset", tidy(figures[OPAMP_OFFSET]), ROLE_NONE},
        {"bias_current", tidy(figures[OPAMP_BIAS_CURRENT]), ROLE_NONE},
        {"supply_current", tidy(figures[OPAMP_SUPPLY_CURRENT]), ROLE_NONE},
        {"output_resistance", tidy(figures[OPAMP_OUTPUT_OHMS]), ROLE_NONE},
        {"headroom", tidy(figures[OPAMP_HEADROOM]), ROLE_NONE},
        {"current_limit", tidy(figures[OPAMP_CURRENT_LIMIT]), ROLE_NONE},
        {"input_capacitance", tidy(figures[OPAMP_INPUT_FARADS]), ROLE_NONE},
        {"second_pole_capacitor", tidy(1 / (second_pole_radians(figures) * SECOND_POLE_OHMS)), ROLE_NONE},
        {"pole_capacitor", POLE_FARADS, ROLE_NONE},
        {"pole_resistor", tidy(figures[OPAMP_GAIN] / (radians * POLE_FARADS)), ROLE_NONE},
        {"transconductance", tidy(radians * POLE_FARADS), ROLE_NONE},
        {"slew_current", tidy(figures[OPAMP_SLEW] * POLE_FARADS), ROLE_NONE},
        {"clamp", tidy(figures[OPAMP_SLEW] * POLE_FARADS / CLAMP_VOLTS), ROLE_NONE},
    }};
}

void vocabulary_set_shared(Circuit *circuit) {
    const SharedNumbers shared = shared_numbers(circuit);
    for (size_t k = 0; shared.items[k].name; k++)
        circuit->netlist.shared[k] = shared.items[k].number;
}

static bool define(Netlist *netlist, const char *name, Placeholder placeholder, const char *text,
                   const char *if_negative, Error *error) {
    snprintf(placeholder.name, sizeof placeholder.name, "%s", name);
    snprintf(placeholder.texts[0], sizeof placeholder.texts[0], "%s", text);
    snprintf(placeholder.texts[1], sizeof placeholder.texts[1], "%s", if_negative);
    return netlist_define(netlist, placeholder, error);
}

static const char *shaped_prefix(const Circuit *circuit) {
    return circuit->transfer.unipolar ? "y" : circuit->netlist.nodes[NODE_OUTPUT].prefix;
}

Name vocabulary_shaped_node(const Circuit *circuit, size_t i) {
    Name name;
    snprintf(name.text, sizeof name.text, "%s%zu", shaped_prefix(circuit), i + 1);
    return name;
}

static bool define_words(Circuit *circuit, Error *error) {
    const NodeNames *nodes = circuit->netlist.nodes;
    const double ramp_seconds = circuit->ramp.duration * circuit->seconds_per_unit;
    char offset[64] = "", ramp[64] = "";
    if (circuit->transfer.unipolar)
        snprintf(offset, sizeof offset, "%.10g+", circuit->volts_per_unit / 2);
    if (ramp_seconds > 0)
        snprintf(ramp, sizeof ramp, "*exp(%.11g*min(time,%.11g))",
                 log(circuit->ramp.final_gain / circuit->transfer.gain) / ramp_seconds, ramp_seconds);
    const struct {
        const char *name;
        Supplier supplier;
        ValueId column;
        Form form;
        Role role;
        const char *text, *if_negative;
    } words[] = {
        {"i", FROM_NO_NUMBER, 0, AS_NEURONS_NET, ROLE_NONE, "", ""},
        {"state", FROM_NO_NUMBER, 0, AS_NEURONS_NET, ROLE_NONE, nodes[NODE_STATE].prefix, ""},
        {"summing", FROM_NO_NUMBER, 0, AS_NEURONS_NET, ROLE_NONE, nodes[NODE_SUMMING].prefix, ""},
        {JUNCTION, FROM_NO_NUMBER, 0, AS_NEURONS_NET, ROLE_NONE, JUNCTION_PREFIX, ""},
        {"fed", FROM_NO_NUMBER, 0, AS_NEURONS_NET, ROLE_NONE, ramp_seconds > 0 ? "xi" : "x", ""},
        {"mid", FROM_NO_NUMBER, 0, AS_TEXT, ROLE_NONE, circuit->spec.single_supply ? MID_RAIL : "0", ""},
        {"vee", FROM_NO_NUMBER, 0, AS_TEXT, ROLE_NONE, circuit->spec.single_supply ? "0" : "vee", ""},
        {"shaped", FROM_NO_NUMBER, 0, AS_NEURONS_NET, ROLE_NONE, shaped_prefix(circuit), ""},
        {"inverted", FROM_ROW, VALUE_INVERTED, AS_NEURONS_NET, ROLE_NONE, nodes[NODE_INVERTED].prefix, ""},
        {"reference", FROM_ROW, VALUE_REFERENCE, AS_TEXT, ROLE_NONE, REFERENCES[0], REFERENCES[1]},
        {"waveform", FROM_ROW, VALUE_WAVEFORM, AS_WAVEFORM, ROLE_NONE, "", ""},
        {"offset", FROM_NO_NUMBER, 0, AS_TEXT, ROLE_NONE, offset, ""},
        {"ramp", FROM_NO_NUMBER, 0, AS_TEXT, ROLE_NONE, ramp, ""},
        {"j", FROM_ARRAY, 0, AS_SOURCES_NET, ROLE_NONE, "", ""},
        {"source", FROM_ARRAY, 0, AS_SOURCES_NET, ROLE_NONE, nodes[NODE_OUTPUT].prefix,
         nodes[NODE_INVERTED].prefix},
        {"weight", FROM_ARRAY, 0, AS_MAGNITUDE, ROLE_WEIGHT, "", ""},
    };
    bool ok = true;
    for (size_t k = 0; ok && k < COUNT_OF(words); k++)
        ok = define(
            &circuit->netlist, words[k].name,
            (Placeholder){.supplier = words[k].supplier, words[k].column, words[k].form, words[k].role},
            words[k].text, words[k].if_negative, error);
    return ok;
}

static bool define_crossbar(Netlist *netlist, Error *error) {
    static const struct {
        const char *name;
        Supplier supplier;
        Form form;
        Role role;
        const char *letter; /* of its nodes, as in wp3_7 */
    } words[] = {{"cell", FROM_CELL, AS_NUMBER, ROLE_WEIGHT, ""},
                 {"word", FROM_NO_NUMBER, AS_WORD_LINE, ROLE_NONE, "w"},
                 {"word_before", FROM_WIRE, AS_WORD_LINE, ROLE_NONE, "w"},
                 {"bit", FROM_NO_NUMBER, AS_BIT_LINE, ROLE_NONE, "b"},
                 {"bit_before", FROM_WIRE, AS_BIT_LINE, ROLE_NONE, "b"}};
    bool ok = define(netlist, "wire", (Placeholder){.supplier = FROM_WIRE}, "", "", error);
    for (size_t k = 0; ok && k < PLANES * COUNT_OF(words); k++) {
        const size_t plane = k % PLANES, word = k / PLANES;
        char name[32], prefix[8];
        snprintf(name, sizeof name, "%s_%s", plane == PLUS_PLANE ? "plus" : "minus", words[word].name);
        snprintf(prefix, sizeof prefix, "%s%c", words[word].letter, "pn"[plane]);
        ok =
            define(netlist, name,
                   (Placeholder){.supplier = words[word].supplier, plane, words[word].form, words[word].role},
                   prefix, "", error);
    }
    return ok;
}

static bool define_number(Netlist *netlist, const char *name, Supplier supplier, size_t index, Role role,
                          Error *error) {
    return !name ||
           define(netlist, name, (Placeholder){.supplier = supplier, index, AS_NUMBER, role}, "", "", error);
}

/* The values of the other cell types come last. A template may name them, but they are absent. */
bool vocabulary_define(Circuit *circuit, Error *error) {
    Netlist *netlist = &circuit->netlist;
    const SharedNumbers shared = shared_numbers(circuit);
    bool ok = define_words(circuit, error) && (!netlist->crossbar.n || define_crossbar(netlist, error));
    for (size_t k = 0; ok && k < netlist->columns; k++) {
        const Column column = vocabulary_column(circuit->spec.cell, k);
        ok = define_number(netlist, column.name, FROM_ROW, k, column.role, error);
    }
    for (size_t k = 0; ok && shared.items[k].name; k++)
        ok = define_number(netlist, shared.items[k].name, FROM_SHARED, k, shared.items[k].role, error);
    for (CellId id = 0; id < CELL_COUNT; id++)
        for (size_t k = 0; ok && cell_types[id] != circuit->spec.cell && k < cell_types[id]->column_count;
             k++)
            ok = define_number(netlist, cell_types[id]->columns[k].name, FROM_NOWHERE, 0, ROLE_NONE, error);
    return ok;
}

void vocabulary_settle_junction(Circuit *circuit) {
    Netlist *netlist = &circuit->netlist;
    const Block *cell = &netlist->blocks[BLOCK_CELL];
    Placeholder *junction = netlist->vocabulary;
    while (strcmp(junction->name, JUNCTION) != 0)
        junction++;
    for (size_t s = 0; s < cell->count; s++)
        for (size_t k = 0; cell->statements[s].kind != PART_NONE && k < cell->statements[s].slot_count; k++)
            circuit->has_junction |=
                &netlist->vocabulary[cell->statements[s].slots[k].placeholder] == junction;
    if (circuit->has_junction)
        netlist->nodes[NODE_SUMMING].prefix = JUNCTION_PREFIX;
    snprintf(junction->texts[0], sizeof junction->texts[0], "%s", netlist->nodes[NODE_SUMMING].prefix);
}
