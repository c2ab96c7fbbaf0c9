/* The cards that begin with a dot. */
#include "netlist/dialects/parts.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

static const double USUAL_CELSIUS = 27;

/* These are read when something needs them, or before all else. */
static const char READ_ELSEWHERE[] = ".model|.param|.params|.parameter|.func|.function|.if|.elseif|.else|."
                                     "endif|.step|.temp|.tran|.end|.eom|.global";
static const char OF_NO_CONSEQUENCE[] =
    ".print|.plot|.save|.probe|.probe64|.meas|.measure|.four|.width|.title|.backanno|.op|.csparam|.watch";
static const char OTHER_ANALYSES[] = ".ac|.dc|.noise|.tf|.sens|.pz|.disto|.pss|.sp|.net|.fra|.mc|.wcase|."
                                     "wave|.savebias|.savestate|.autoconverge|.distribution";

static void read_starts(Line *line) {
    Translation *t = line->t;
    const Scope scope = line_scope(line);
    const char *list = "";
    Span rest = span_of(line->at), name, text;
    while (!t->failed && assignment_next(&rest, &name, &text)) {
        const double volts = term_constant(t, expression_whole(&scope, text));
        Line nodes = *line;
        nodes.at = scratch(t, "%.*s", (int)name.length, name.at);
        if (span_is(name, "all")) {
            list = scratch(t, "%s all=%s", list, number_text(t, volts));
            continue;
        }
        if (!line_takes(&nodes, "v"))
            refuse(t, "%s can set voltages, as in V(a)=1; for an inductor's current, give it IC= and uic",
                   line->name);
        const char *plus = line_node(&nodes), *minus = line_is_done(&nodes) ? "0" : line_node(&nodes);
        if (strcmp(minus, "0") == 0)
            list = scratch(t, "%s v(%s)=%s", list, plus, number_text(t, volts));
        else if (t->skips_operating_point)
            refuse(t, "with uic, a start between two nodes must be the capacitor's IC=");
        else if (span_is(line->part, ".ic"))
            add_start(line, scratch(t, "ic%zu", ++line->instance->helper_count), plus, minus, volts);
    }
    if (span_trim(rest).length)
        refuse(t, "write %s V(node)=value", line->name);
    if (list[0])
        emit(t, line->cards, "%s%s", line->name, list);
}

static void read_options(Line *line) {
    static const char OF_LTSPICES_PLOTS[] = "plotwinsize|numdgt|measdgt|plotreltol|plotvntol|plotabstol";
    const char *list = "";
    while (!line_is_done(line)) {
        const bool has_value = line_has_label(line, NULL);
        const Span name = line_word(line);
        const char *value = "";
        if (has_value) {
            line->at = strchr(line->at, '=') + 1;
            value = line_has_value(line) ? number_text(line->t, line_number(line))
                                         : plain_name(line->t, line_word(line));
        }
        if (span_is(span_of(value), "modtrap"))
            note_dropped(line->t, name);
        else if (!span_is(name, "temp") && !spice_word_is_among(name, OF_LTSPICES_PLOTS))
            list =
                scratch(line->t, "%s %s%s%s", list, plain_name(line->t, name), has_value ? "=" : "", value);
    }
    if (list[0])
        emit(line->t, line->cards, ".options%s", list);
}

void read_directive(Line *line) {
    Translation *t = line->t;
    if (spice_word_is_among(line->part, ".ic|.nodeset"))
        read_starts(line);
    else if (spice_word_is_among(line->part, ".opt|.option|.options"))
        line->instance->caller ? note_dropped(t, line->part) : read_options(line);
    else if (span_starts(line->part, ".inc") || span_is(line->part, ".lib"))
        refuse(t, "the file that this line includes is not here; put it beside this one");
    else if (spice_word_is_among(line->part, OTHER_ANALYSES) && is_first_time(t, line->name))
        monitor_warn(t->monitor, "%s:%ld: %s is left out", t->card->path, t->card->line, line->name);
    else if (!spice_word_is_among(line->part, OTHER_ANALYSES) &&
             !spice_word_is_among(line->part, READ_ELSEWHERE) &&
             !spice_word_is_among(line->part, OF_NO_CONSEQUENCE) && !span_starts(line->part, ".ends"))
        refuse(t, "hopspice does not know %.*s; if the circuit does not need it, put * before the line",
               SPAN_SHOWN(line->part));
}

/* ".tran step stop ...", or LTspice's ".tran stop". One from a .control block may have variables for numbers.
 */
static void read_transient(Line *line) {
    Translation *t = line->t;
    double numbers[4] = {0};
    for (size_t k = 0; k < 4 && line_has_value(line); k++)
        numbers[k] = line_number(line);
    t->stop_seconds = numbers[1] > 0 ? numbers[1] : numbers[0];
    t->step_seconds = numbers[1] > 0 ? numbers[0] : 0;
    t->skips_operating_point = false;
    while (!line_is_done(line)) {
        if (line_takes(line, "uic|skipbp")) {
            t->skips_operating_point = true;
            continue;
        }
        const Span word = line_peek(line);
        line->at += word.length ? word.length : 1;
        if (span_is(word, "startup"))
            note(t, "startup is left out: the sources are on from the start");
    }
}

static void read_temperature(Line *line, bool is_option) {
    while (is_option && !line_is_done(line) && !line_has_label(line, "temp"))
        line->at += line_peek(line).length ? line_peek(line).length : 1;
    if (is_option && !line_takes(line, "temp"))
        return;
    line->at += !line_is_done(line) && *line->at == '=';
    line->t->celsius = line_number(line);
    if (!is_option && !line_is_done(line))
        note(line->t, "only the first temperature is simulated");
}

/* Finds the next active card with one of these names outside all subcircuits. */
static bool next_setting(Translation *t, const char *names, size_t *card, Line *line) {
    const SpiceText *text = t->catalogue->text;
    for (; *card < text->count && !t->failed; ++*card) {
        const SpiceCard *found = &text->cards[*card];
        if (found->text[0] == '.' && t->catalogue->standings[*card].owner == NO_CARD &&
            spice_word_is_among(spice_word(found, 0), names) && card_is_active(t, t->top, *card)) {
            *line = line_open(t, t->top, (*card)++);
            return true;
        }
    }
    return false;
}

/* The first .step changes fastest. Parameters that were worked out before it are forgotten. */
static void read_steps(Translation *t, size_t run) {
    size_t runs = 1;
    const char *values = "";
    Line line;
    for (size_t card = 0; next_setting(t, ".step", &card, &line);) {
        runs *= read_step(&line, (run ? run - 1 : 0) / runs);
        t->top->id = ++t->instance_count;
    }
    for (size_t k = 0; k < t->stepped_count; k++)
        values = scratch(t, "%s, %.*s = %g", values, SPAN_SHOWN(t->stepped[k].name), t->stepped[k].value);
    if (run > runs)
        refuse(t, "--run %zu is too many; the deck has %zu run%s", run, runs, text_plural(runs));
    if (runs > 1)
        note(t, ".step makes %zu runs, and this is run %zu%s%s", runs, run ? run : 1, values,
             run ? "" : "; --run chooses another");
}

void read_settings(Translation *t, size_t run) {
    Line line;
    t->celsius = USUAL_CELSIUS;
    for (size_t card = 0; next_setting(t, ".global", &card, &line);)
        while (!line_is_done(&line))
            emit(t, &t->definitions, ".global %s", line_node(&line));
    if (t->is_library)
        return;
    read_steps(t, run);
    const double stepped_celsius = t->celsius;
    for (size_t card = 0; next_setting(t, ".temp|.opt|.option|.options", &card, &line);)
        read_temperature(&line, !span_is(line.part, ".temp"));
    for (size_t k = 0; k < t->stepped_count; k++)
        t->celsius = span_is(t->stepped[k].name, "temp") ? stepped_celsius : t->celsius;
    t->top->id = ++t->instance_count;
    if (t->celsius != USUAL_CELSIUS)
        emit(t, &t->definitions, ".temp %s", number_text(t, t->celsius));
    bool has_own = false; /* a .tran counts before a command in a .control block */
    for (size_t card = 0; next_setting(t, ".tran|.tran/op", &card, &line);) {
        if (!has_own || !t->card->is_ours)
            read_transient(&line);
        has_own |= !t->card->is_ours;
    }
}
