/* A circuit for CircuitJS, Paul Falstad's simulator in a browser. Its op-amps are ideal up to their swing. */
#include "base/memory.h"
#include "circuit/support.h"
#include "export/editors/circuitjs_start.h"
#include "export/editors/sheets.h"
#include "export/editors/spice_fields.h"

#include <math.h>

enum { SMALL_TEXT = 14, LARGE_TEXT = 24, MOST_SCOPES = 8 };

// clang-format off
#define OPAMP(minus, plus, out) .pins = {{minus, {0, 0}, {10, 0}}, {plus, {0, 20}, {10, 20}}, {out, {60, 10}, {50, 10}}}, 3, \
    {0, -10}, {60, 30}, {40, 40}
#define CHIP(input) .pins = {{input, {0, 0}, {10, 0}}, {0, {60, 0}, {50, 0}}, {1, {60, 20}, {60, 19}}}, 3, {0, -12}, {60, 30}, {10, -18}

static const SymbolRow symbols[] = {
    {PART_SWITCH, ROLE_NONE, 4, {"switch", "", .pins = {TWO_PINS(10, 50), {2, {30, 10}, {30, 5}}}, 3, {0, -10}, {60, 10}}},
    {PART_OPAMP, ROLE_NONE, 5, {"opamp", "", OPAMP(1, 0, 4), .implied_pins = 1U << 2 | 1U << 3}},
    {PART_TRANSCONDUCTOR, ROLE_INTEGRATOR, 4, {"opamp", "", OPAMP(2, 3, 0)}},
    {PART_VOLTAGE_AMPLIFIER, ROLE_NONE, 4, {"amplifier", "", CHIP(2)}},
    {PART_BEHAVIOURAL, ROLE_NONE, 2, {"amplifier", "", CHIP(SENSED_PIN)}},
    {0},
};

static const Symbol waveform = {"waveform", "", .pins = {{0, {60, 0}, {50, 0}}, {1, {60, 20}, {50, 20}}}, 2, {-10, -12}, {60, 30}, {20, -18}};

/* The voltage-controlled amplifier of a gain ramp: in, zero, control and out. */
static const Symbol multiplier = {"multiplier", "", .pins = {{0, {0, 0}, {10, 0}}, {3, {0, 40}, {10, 40}}, {2, {0, 60}, {10, 60}},
    {1, {120, 20}, {110, 20}}}, 4, {0, -20}, {120, 80}, {20, -24}};
// clang-format on

static bool changes_with_time(const Part *part) {
    return part->statement->kind == PART_VOLTAGE_SOURCE && isnan(item_number(&(Item){.part = *part}));
}

static Symbol symbol_of(const Part *part) {
    const Symbol *symbol = changes_with_time(part) ? &waveform : symbol_among(symbols, part);
    if (part->statement->pin_count == multiplier.pin_count &&
        span_is(statement_text(part->statement, part->statement->value), "hs_vca"))
        return multiplier;
    symbol = symbol ? symbol : symbol_among(two_pin_symbols, part);
    return symbol ? *symbol : symbol_of_box(part->statement);
}

/* CircuitJS refuses a capacitor straight across a source. */
static Standing standing(const Part *part) {
    const Role role = part->statement->role;
    return role == ROLE_DECOUPLING || role == ROLE_RESERVOIR || role == ROLE_RELEASE ? IS_LEFT_OUT
           : changes_with_time(part)                                                 ? STANDS_APART
                                                                                     : STANDS_IN_PLACE;
}

/* CircuitJS writes the values itself, on the line below the name. */
static bool label(const Circuit *circuit, Item *item) {
    (void)circuit;
    item->stacked = !isnan(item_number(item)) && item->part.statement->pin_count == 2;
    snprintf(item->value, sizeof item->value, "%s", item->stacked ? "000.0k" : "");
    return true;
}

static const Style style = {symbol_of, sheets_neuron_symbol, label, standing, GRID, 100, true};

typedef struct {
    Elements elements;
    const Circuit *circuit;
    const Item *item; /* the symbol; its pins follow it */
    double charge;
    const Drawing *drawing;
    bool *is_named; /* of each item: a label has been written on its stretch of wires */
    Error *error;
} Writing;

static bool write_passive(Writing *w) {
    /* Backward Euler: the trapezoidal rule would ring on the small capacitors across the op-amps. */
    enum { BACKWARD_EULER = 2 };
    const Item *item = w->item;
    const PartKind kind = item->part.statement->kind;
    const NumberText value = circuitjs_number(item_number(item)), charge = circuitjs_number(w->charge);
    if (isnan(item_number(item)))
        return FAIL(w->error, "CircuitJS needs a plain number for its value");
    if (kind == PART_VOLTAGE_SOURCE) { /* whose value it does not show */
        Name volts;
        snprintf(volts.text, sizeof volts.text, "%.4gV", item_number(item));
        element_write_text(&w->elements, item_caption(item).lines[1].at, SMALL_TEXT, volts.text);
    }
    if (kind == PART_CAPACITOR)
        element_write(
            &w->elements, "c", item[1].at, item[2].at, "%d %s %s %s",
            item->part.statement->role == ROLE_CAPACITOR && !w->circuit->spec.cell->real ? 0 : BACKWARD_EULER,
            value.text, charge.text, charge.text);
    else if (kind == PART_VOLTAGE_SOURCE)
        element_write(&w->elements, "v", item[2].at, item[1].at, "0 0 40 %s 0 0 0.5", value.text);
    else
        element_write(&w->elements, kind == PART_RESISTOR ? "r" : "i", item[1].at, item[2].at, "0 %s",
                      value.text);
    return true;
}

static bool has_model(const Writing *w, const char *model) {
    const Name name = part_field(&w->item->part, statement_tail(w->item->part.statement));
    return name_is(&name, model) || FAIL(w->error, "CircuitJS cannot take the model '%.40s'", name.text);
}

static bool write_diode(Writing *w) {
    element_write(&w->elements, "d", w->item[1].at, w->item[2].at, "2 shaper");
    return has_model(w, "shaper_diode");
}

/* Its control is to the right of the way from its first end to its second. */
static bool write_switch(Writing *w) {
    const bool is_mirrored = w->item->facing == FACING_LEFT || w->item->facing == FACING_UP;
    element_write(&w->elements, "159", w->item[1 + is_mirrored].at, w->item[2 - is_mirrored].at, "0 %g 1e12",
                  SWITCH_OHMS);
    return has_model(w, "start_switch");
}

static bool write_opamp(Writing *w) {
    enum { HAS_GAIN = 8 };
    static const double IDEAL_GAIN = 1e7, IDEAL_SWING = 1e4;
    const CircuitSpec *spec = &w->circuit->spec;
    const Item *item = w->item;
    const bool is_ideal = item->part.statement->kind != PART_OPAMP;
    const double swing = is_ideal ? IDEAL_SWING : spec->supply - spec->opamp.figures[OPAMP_HEADROOM],
                 middle = !is_ideal && spec->single_supply ? spec->supply : 0;
    element_write(&w->elements, "a", point_plus(item->at, (Point){0, GRID}), item[3].at,
                  "%d %s %s 1e6 0 0 %s", HAS_GAIN, circuitjs_number(middle + swing).text,
                  circuitjs_number(middle - swing).text,
                  circuitjs_number(is_ideal ? IDEAL_GAIN : spec->opamp.figures[OPAMP_GAIN]).text);
    return is_ideal || has_model(w, CHOSEN_OPAMP);
}

static bool write_source(Writing *w) {
    char *text = item_spice_text(w->item, w->error),
         *formula = text ? text_written(circuitjs_write_formula, text, w->error) : NULL;
    if (formula)
        circuitjs_write_chip(&w->elements, w->item->at, formula);
    if (strcmp(w->item->symbol->name, "waveform") == 0) /* its input is idle */
        element_write_net(&w->elements, w->item->at, FACING_DOWN, &(Name){"0"});
    free(text);
    free(formula);
    return formula != NULL;
}

/* A resistor of 1 Ω measures the current, and a current source passes on its share. */
static bool write_multiplier(Writing *w) {
    const Item *pins = w->item + 1;
    const Point chip = point_plus(w->item->at, (Point){60, 20}), corner = {chip.x - GRID, pins[0].at.y},
                below = point_plus(pins[0].at, (Point){GRID, 40});
    Name formula;
    snprintf(formula.text, sizeof formula.text, "(a-b)*exp((b-c)/%s)", circuitjs_number(CONTROL_VOLTS).text);
    element_write_wire(&w->elements, pins[0].at, (Point){below.x, corner.y});
    element_write(&w->elements, "r", (Point){below.x, corner.y}, below, "0 1");
    element_write_wire(&w->elements, (Point){below.x, corner.y}, corner);
    element_write_wire(&w->elements, corner, (Point){corner.x, chip.y});
    element_write_wire(&w->elements, (Point){corner.x, chip.y}, chip);
    element_write_wire(&w->elements, pins[1].at, below);
    element_write_wire(&w->elements, below, (Point){chip.x, below.y});
    element_write_wire(&w->elements, pins[2].at, (Point){chip.x, pins[2].at.y});
    element_write_with_text(&w->elements, "213", chip, point_plus(chip, (Point){20, 0}), "0 3", formula.text);
    element_write_net(&w->elements, point_plus(chip, CHIP_MINUS), FACING_RIGHT, &pins[1].name);
    return true;
}

static bool write_cell_box(Writing *w) {
    const Box box = item_outline(w->item);
    Name text;
    snprintf(text.text, sizeof text.text, "Cell %s", w->item->inside);
    element_write(&w->elements, "b", box.low, box.high, "0");
    element_write_text(&w->elements, point_plus(w->item->at, (Point){30, GRID}), SMALL_TEXT, text.text);
    return true;
}

static bool write_symbol(Writing *w) {
    static const struct {
        const char *names;
        bool (*write)(Writing *w);
        bool may_turn;
    } writers[] = {{"resistor|capacitor|source|current", write_passive, true},
                   {"diode", write_diode, true},
                   {"switch", write_switch, true},
                   {"opamp", write_opamp, false},
                   {"amplifier|waveform", write_source, false},
                   {"multiplier", write_multiplier, false},
                   {"neuron", write_cell_box, false}};
    const Item *item = w->item;
    const Caption caption = item_caption(item);
    const double left = caption.lines[0].anchor == ANCHOR_MIDDLE ? 0.35 * text_width(item->name.text) : 0;
    size_t k = 0;
    while (k < COUNT_OF(writers) && text_choice(writers[k].names, item->symbol->name) < 0)
        k++;
    if (item->name.text[0])
        element_write_text(&w->elements,
                           point_plus(caption.lines[0].at, (Point){-left, item->facing % 2 ? -3 : 3}),
                           SMALL_TEXT, item->name.text);
    const bool ok = k == COUNT_OF(writers) ? FAIL(w->error, "CircuitJS has no such part")
                    : !writers[k].may_turn && item->facing != FACING_RIGHT
                        ? FAIL(w->error, "for CircuitJS it must face right")
                        : writers[k].write(w);
    return ok || (!memory_was_exhausted(w->error) &&
                  FAIL_AT(w->error, "%s:%ld: %s", item->part.statement->card.path,
                          item->part.statement->card.line, item->name.text));
}

static void note_as_named(Writing *w, Point at) { // NOLINT(misc-no-recursion): once for each wire of a net
    for (size_t k = 0; k < w->drawing->count; k++) {
        const Item *item = &w->drawing->items[k];
        if (w->is_named[k] || !item_conducts(item) || !(point_is(item->at, at) || point_is(item->to, at)))
            continue;
        w->is_named[k] = true;
        if (item->kind == ITEM_WIRE)
            note_as_named(w, point_is(item->at, at) ? item->to : item->at);
    }
}

/* CircuitJS takes two labels of one name for a wire, and stops at a loop of wires. So a second one on the
 * same stretch is only a text. */
static void write_label(Writing *w, size_t *scopes) {
    const Item *item = w->item;
    if (w->is_named[item - w->drawing->items]) {
        element_write_text(&w->elements,
                           point_plus(item->at, (Point){-0.35 * text_width(item->name.text), -6}), SMALL_TEXT,
                           item->name.text);
        return;
    }
    for (size_t i = 0; i < w->circuit->n && i < MOST_SCOPES; i++)
        if (name_is(&item->name, netlist_node(&w->circuit->netlist, NODE_OUTPUT, i).text))
            scopes[i] = w->elements.count;
    element_write_net(&w->elements, item->at, item->facing, &item->name);
    note_as_named(w, item->at);
}

static bool write_item(Writing *w, size_t *scopes) {
    const Item *item = w->item;
    if (item->kind == ITEM_WIRE)
        element_write_wire(&w->elements, item->at, item->to);
    if (item->kind == ITEM_HEADING || item->kind == ITEM_NOTE)
        element_write_text(&w->elements, item->at, item->kind == ITEM_HEADING ? LARGE_TEXT : SMALL_TEXT,
                           item->name.text);
    if (item->kind == ITEM_TERMINAL || item->kind == ITEM_NET_NAME || item->kind == ITEM_GROUND)
        write_label(w, scopes);
    return item->kind != ITEM_SYMBOL || write_symbol(w);
}

/* Its steps are fixed. Those of a real circuit are of first order, and must be the shorter. */
static double step_in_units(const EditorExport *export) {
    const double share = export->circuit->spec.cell->real ? 0.004 : 0.02;
    return number_round_up_125(0.4 * fmin(share / network_fastest_rate(export->transient->network),
                                          export->transient->t_end / 2000));
}

/* CircuitJS takes 160 steps a second for each unit of speed. */
static void write_settings(FILE *stream, const EditorExport *export, double steps) {
    static const double SECONDS_TO_WATCH = 8, STEPS_A_SECOND = 160;
    const Circuit *circuit = export->circuit;
    const Diode *diode = &SHAPER_DIODE;
    fprintf(stream, "$ 1 %s %.3g 50 %s 50 5e-11\n",
            circuitjs_number(step_in_units(export) * circuit->seconds_per_unit).text,
            fmin(900, steps / SECONDS_TO_WATCH / STEPS_A_SECOND),
            circuitjs_number(circuit->volts_per_unit).text);
    if (circuit->spec.cell->real)
        fprintf(stream, "34 shaper 0 %g %g %g 0\n", diode->saturation_amps, diode->series_ohms,
                diode->emission);
}

static bool write_circuit(FILE *stream, const void *subject, Error *error) {
    enum { SCOPE_PIXELS = 300, SHOWS_VOLTS = 4098, SCOPES_ABREAST = 4 };
    const EditorExport *export = subject;
    const double steps = export->transient->t_end / step_in_units(export);
    Sheets sheets;
    Writing writing = {{stream, 0}, export->circuit, .drawing = &sheets.main, .error = error};
    size_t scopes[MOST_SCOPES] = {0};
    double *charges = NULL;
    bool ok = sheets_draw(&sheets, export->circuit, &style, false, error);
    sheets_write_line(&sheets, ITEM_HEADING, "Press the switch to hold the start, and let go to run");
    ok = ok && sheets_finish(&sheets, error) && ALLOCATE(writing.is_named, sheets.main.count, error) &&
         (charges = circuitjs_find_charges(&sheets.main, export, error)) != NULL;
    write_settings(stream, export, steps);
    for (size_t k = 0; ok && k < sheets.main.count; k++) {
        writing.item = &sheets.main.items[k], writing.charge = charges[k];
        ok = write_item(&writing, scopes);
    }
    if (ok)
        circuitjs_write_button(&writing.elements, &sheets.main, export->circuit, charges,
                               sheets.bottom + GRID);
    const size_t count = export->circuit->n < MOST_SCOPES ? export->circuit->n : MOST_SCOPES;
    for (size_t i = 0; i < count; i++)
        fprintf(stream, "o %zu %.0f 0 %d %s 0.1 %zu 1\n", scopes[i], ceil(steps / SCOPE_PIXELS), SHOWS_VOLTS,
                circuitjs_number(export->circuit->volts_per_unit).text, count > SCOPES_ABREAST ? i / 2 : i);
    free(writing.is_named);
    free(charges);
    sheets_free(&sheets);
    return ok;
}

/* It solves a full matrix at every step, so a larger circuit would hardly move. */
const Editor circuitjs_editor = {"CircuitJS", ".circuitjs", 32, write_circuit};
