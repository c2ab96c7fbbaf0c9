/* Independent sources. */
#include "base/memory.h"
#include "netlist/dialects/parts.h"

#include <math.h>
#include <string.h>

enum { MOST_CYCLES = 1000 };

/* In place of "for ever". */
static const double LONG_SECONDS = 1e9;

typedef struct {
    double *items;
    size_t count, capacity;
} Numbers;

static void append(Translation *t, Numbers *numbers, double value) {
    t->failed = t->failed || !RESERVE(numbers->items, numbers->capacity, numbers->count + 1, t->error);
    if (!t->failed)
        numbers->items[numbers->count++] = value;
}

static bool write_numbers(FILE *stream, const void *subject, Error *error) {
    const Numbers *numbers = subject;
    (void)error;
    for (size_t k = 0; k < numbers->count; k++)
        fprintf(stream, "%s%.15g", k ? " " : "", numbers->items[k]);
    return true;
}

/* Frees the numbers. */
static const char *waveform_text(Translation *t, const char *name, Numbers *numbers) {
    char *list = t->failed ? NULL : text_written(write_numbers, numbers, t->error);
    t->failed = !list;
    const char *text = scratch(t, "%s(%s)", name, list ? list : "");
    free(list);
    free(numbers->items);
    return text;
}

/* In LTspice a corner's time may be "+2m", counted from the corner before. */
static Numbers read_numbers(Line *line, bool has_corners) {
    Numbers numbers = {0};
    while (line_has_value(line)) {
        const bool is_relative = has_corners && *line->at == '+' && numbers.count >= 2 &&
                                 numbers.count % 2 == 0 && line->t->card->tool == TOOL_LTSPICE;
        append(line->t, &numbers, line_number(line) + (is_relative ? numbers.items[numbers.count - 2] : 0));
    }
    return numbers;
}

enum { LOW, HIGH, DELAY, RISE, FALL, WIDTH, PERIOD, CYCLES, PULSE_COUNT };

/* An edge of 0 takes the deck's time step; in LTspice, a tenth of the shorter of the on and off times. */
static double default_edge(Translation *t, const double *p) {
    const double off = p[PERIOD] > p[WIDTH] ? p[PERIOD] - p[WIDTH] : INFINITY;
    const double edge = t->card->tool == TOOL_LTSPICE && p[WIDTH] > 0 ? fmin(p[WIDTH], off) / 10
                        : t->step_seconds > 0                         ? t->step_seconds
                                                                      : fmax(1e-9, t->stop_seconds * 1e-6);
    note(t, "this pulse gives no rise or fall time, so %g s is taken", edge);
    return edge;
}

/* ngspice would fill what is missing from our .tran, not from the deck's. */
static const char *read_pulse(Line *line) {
    Translation *t = line->t;
    double p[PULSE_COUNT] = {0};
    size_t count = 0;
    while (count < PULSE_COUNT && line_has_value(line))
        p[count++] = line_number(line);
    if (count < 2 || p[CYCLES] > MOST_CYCLES)
        refuse(t, "a PULSE needs two levels, and may count up to %d cycles", MOST_CYCLES);
    p[RISE] = p[RISE] > 0 ? p[RISE] : default_edge(t, p);
    p[FALL] = p[FALL] > 0 ? p[FALL] : count > FALL ? default_edge(t, p) : p[RISE];
    if (p[WIDTH] <= 0)
        p[WIDTH] = count > WIDTH && t->card->tool != TOOL_NGSPICE ? p[RISE] * 1e-6 : LONG_SECONDS;
    p[PERIOD] = p[PERIOD] > 0 ? p[PERIOD] : 2 * LONG_SECONDS;
    Numbers numbers = {0};
    for (size_t k = 0; p[CYCLES] <= 0 && k < CYCLES; k++)
        append(t, &numbers, p[k]);
    for (int cycle = 0; cycle < p[CYCLES] && !t->failed; cycle++) {
        const double up = p[DELAY] + cycle * p[PERIOD], down = up + p[RISE] + p[WIDTH];
        const double corners[] = {up, p[LOW], up + p[RISE], p[HIGH], down, p[HIGH], down + p[FALL], p[LOW]};
        const bool follows_at_once = cycle && up <= numbers.items[numbers.count - 2];
        for (size_t k = follows_at_once ? 2 : 0; k < COUNT_OF(corners); k++)
            append(t, &numbers, corners[k]);
    }
    return waveform_text(t, p[CYCLES] > 0 ? "PWL" : "PULSE", &numbers);
}

static const struct {
    const char *keywords, *plain;
    size_t least, most;
} shapes[] = {{"sin|sine", "SIN", 2, 6},     {"exp", "EXP", 2, 6},
              {"sffm", "SFFM", 2, 7},        {"am", "AM", 2, 7},
              {"pwl", "PWL", 2, SIZE_MAX},   {"trnoise", "TRNOISE", 2, 7},
              {"trrandom", "TRRANDOM", 2, 5}};

/* NULL if none comes next. */
static const char *read_waveform(Line *line) {
    if (line_takes(line, "pulse"))
        return read_pulse(line);
    for (size_t k = 0; k < COUNT_OF(shapes); k++) {
        if (!line_takes(line, shapes[k].keywords))
            continue;
        const bool has_corners = shapes[k].most == SIZE_MAX;
        Numbers numbers = read_numbers(line, has_corners);
        while (numbers.count > shapes[k].most && numbers.items[numbers.count - 1] == 0)
            numbers.count--;
        if (has_corners && (numbers.count < 2 || numbers.count % 2))
            refuse(line->t, "PWL takes pairs of a time and a value; files and REPEAT are not supported");
        if (numbers.count < shapes[k].least || numbers.count > shapes[k].most)
            refuse(line->t, "%s takes %zu to %zu numbers; a count of cycles is not supported",
                   shapes[k].plain, shapes[k].least, shapes[k].most);
        return waveform_text(line->t, shapes[k].plain, &numbers);
    }
    return NULL;
}

static double stepped_level(const Line *line, double level) {
    for (size_t k = 0; !line->instance->caller && k < line->t->stepped_count; k++)
        if (line->t->stepped[k].kind == ENTRY_SENSED && span_equal(line->t->stepped[k].name, line->part))
            level = line->t->stepped[k].value;
    return level;
}

void read_source(Line *line) {
    enum { RSER, RPAR, CPAR, LOAD, COUNT };
    static const double LOAD_VOLTS = 0.25; /* below this, LTspice's load is a resistor */
    Translation *t = line->t;
    const char *plus = line_first_node(line), *minus = line_node(line), *waveform = NULL;
    if (span_starts(line->part, "i") && line_takes(line, "tbl|table")) { /* of its own voltage, in LTspice */
        line_emit_formula(line, plus, minus, 'I', read_table(line, term_voltage(t, plus, minus)));
        line_close(line);
        return;
    }
    double level = line_has_value(line) ? term_constant(t, line_main_value(line)) : 0, p[COUNT] = {0};
    for (const char *found = ""; found;) {
        if (line_takes(line, "dc"))
            level = line_has_value(line) ? term_constant(t, line_main_value(line)) : 0;
        else if (line_takes(line, "ac|distof1|distof2"))
            free(read_numbers(line, false).items);
        else if ((found = read_waveform(line)))
            waveform = found;
    }
    const bool is_voltage = span_starts(line->part, "v");
    const char *attributes = line_attributes(line, "rser|rpar|cpar|load", p, waveform ? "r|td|m" : "m");
    level = stepped_level(line, level);
    add_across(line, 'R', "rpar", plus, minus, p[RPAR]);
    add_across(line, 'C', "cpar", plus, minus, p[CPAR]);
    minus = add_in_series(line, 'R', "rser", minus, p[RSER]);
    if (p[LOAD] != 0 && (is_voltage || waveform))
        refuse(t, "load is supported only for a constant current");
    if (p[LOAD] != 0)
        line_emit_formula(line, plus, minus, 'I',
                          FORMULA(t, "amps,x,knee", "amps*min(1,x/knee)", term_of(level),
                                  term_voltage(t, plus, minus), term_of(LOAD_VOLTS)));
    else
        emit(t, line->cards, "%s %s %s %s%s", line->name, plus, minus,
             waveform ? waveform : number_text(t, level), attributes);
}
