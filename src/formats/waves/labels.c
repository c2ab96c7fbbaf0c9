#include "formats/waves/labels.h"

#include "base/number.h"

#include <ctype.h>
#include <string.h>

static const char WORD_ENDS[] = " \t_-.,:;/*()[]";
static const char TIME_WORDS[] = "timestamp|timer|time|elapsed|zeit|temps|tiempo|tempo|tijd|tid|czas|t";
static const char AXIS_NAMES[] = "x|x-axis|x axis|x_axis|xaxis|x_value";
static const char INDEX_WORDS[] = "index|idx|sample|samples|sequence|seq|point|points|row|no|nr|n|i|k|#|id|"
                                  "run|step|stepnum|number|count|unnamed";
/* These may follow the word for time without being its unit. */
static const char FILLERS[] = "in|axis|stamp|base|value|values|rel|relative|abs|since|from|start|trigger|of";
/* With a number after them or not: sources, parts, channels, and the axes of other analyses. */
static const char NO_TIME_WORDS[] =
    "v|u|r|c|l|ch|chan|channel|out|output|in|input|bias|gain|sweep|param|current|"
    "freq|frequency|f|temp|temperature";

bool name_split_number(Span name, Span *stem, size_t *number) {
    *stem = name;
    while (stem->length && isdigit((unsigned char)stem->at[stem->length - 1]))
        stem->length--;
    return stem->length < name.length && number_parse_count(span_after(name, stem->length), number);
}

/* "CH1", "neuron 2" or "3" says which signal is meant, and is no unit. "x10" is a scale. */
static bool is_designator(Span text) {
    Span stem;
    size_t number;
    if (!name_split_number(span_trim(text), &stem, &number))
        return false;
    for (size_t k = 0; k < stem.length; k++)
        if (!isalpha((unsigned char)stem.at[k]) && !text_is_one_of(stem.at[k], " _"))
            return false;
    return !span_is(span_trim(stem), "x") && unit_read(stem).dimension != UNIT_TIME;
}

static void cut_name(Label *label, const char *end) {
    label->name.length = (size_t)(end - label->name.at);
    while (label->name.length && text_is_one_of(label->name.at[label->name.length - 1], " _-,:"))
        label->name.length--;
}

/* Where the unit that a mark at `at` opens ends: "(ms)", "[ms]", "/ms", "in ms". NULL if there is no mark. */
static const char *marked_until(Span text, size_t at, size_t *mark_length) {
    const Span rest = span_after(text, at);
    *mark_length = 1;
    if (text_is_one_of(rest.at[0], "([{<")) {
        size_t close = 1;
        while (close < rest.length && !text_is_one_of(rest.at[close], "([{<)]}>"))
            close++;
        return rest.at + close;
    }
    if (rest.at[0] == '/' && text.at[0] != '/') /* KiCad's names begin with a slash */
        return rest.at + rest.length;
    *mark_length = 3;
    return span_starts(rest, "in ") && (!at || text.at[at - 1] == ' ') ? rest.at + rest.length : NULL;
}

/* Looks from byte `from` on. The first unit that we know wins, or else the first that we do not. */
static void take_marked_unit(Label *label, size_t from) {
    const Span text = label->text;
    for (size_t at = from, mark_length; at < text.length; at++) {
        const char *end = marked_until(text, at, &mark_length);
        if (!end)
            continue;
        const Span inner = {text.at + at + mark_length, (size_t)(end - text.at) - at - mark_length};
        const Unit unit = unit_read(inner);
        if (unit.dimension != UNIT_NONE && !is_designator(inner) &&
            (!label->unit_is_marked ||
             (label->unit.dimension == UNIT_UNKNOWN && unit.dimension != UNIT_UNKNOWN))) {
            label->unit = unit, label->unit_is_marked = true;
            cut_name(label, text.at + at);
        }
        at = (size_t)(end - text.at) - 1;
    }
}

/* "v1_mV", "CH1V", "ms". A lone A is a channel's letter, and no ampere. */
static void take_last_word_as_unit(Label *label) {
    const Span text = label->name;
    size_t at = text.length;
    while (at && !text_is_one_of(text.at[at - 1], WORD_ENDS) && !isdigit((unsigned char)text.at[at - 1]))
        at--;
    const Unit unit = unit_read(span_after(text, at));
    if (unit.dimension == UNIT_NONE || unit.dimension == UNIT_UNKNOWN ||
        (unit.dimension == UNIT_CURRENT && !span_is_among(unit.text, "ma|ua|\u00B5a|\u03BCa|amps")) ||
        (unit.dimension == UNIT_OTHER && !at))
        return;
    label->unit = unit;
    if (at)
        cut_name(label, text.at + at);
}

/* Whether the word stands for time, as do "t", "t2", "TimeMs" and "SimTime". `tail` gets what follows. */
static bool is_time_word(Span word, Span *tail) {
    for (Span rest = span_of(TIME_WORDS), known; span_next_word(&rest, "|", &known);) {
        if (word.length < known.length || !span_equal((Span){word.at, known.length}, known))
            continue;
        size_t number;
        *tail = span_after(word, known.length);
        if (known.length > 3 || !tail->length || number_parse_count(*tail, &number) ||
            (unit_read(*tail).dimension == UNIT_TIME && !span_is(*tail, "h")))
            return true;
    }
    *tail = span_after(word, word.length);
    return word.length > 4 && span_is(span_after(word, word.length - 4), "time");
}

/* Whatever follows the word for time must be a unit, a filler or a channel: "time_ticks" is not seconds, and
 * neither is "time 10 ms". */
static void take_time_unit(Label *label, Span tail) {
    bool after_number = false;
    for (Span rest = tail, word; span_next_word(&rest, WORD_ENDS, &word);) {
        Span ignored;
        size_t number;
        const Unit unit = unit_read(span_starts(word, "in") && word.length > 2 ? span_after(word, 2) : word);
        const bool is_number = number_parse_count(word, &number);
        if (unit.dimension == UNIT_TIME && !after_number) {
            label->unit = unit;
        } else if (is_number ? word.length > 2
                             : !span_is_among(word, FILLERS) && !is_designator(word) &&
                                   !(is_time_word(word, &ignored) && !ignored.length)) {
            label->unit = (Unit){UNIT_UNKNOWN, 1, after_number ? span_trim(tail) : word};
            return;
        }
        after_number = is_number && word.at != tail.at; /* the 2 of "t2_ms" is part of the name */
    }
}

static bool read_as_time(Label *label) {
    const char *end = label->name.at + label->name.length;
    Unit before = {0};
    for (Span rest = label->name, word, tail; span_next_word(&rest, WORD_ENDS, &word);) {
        const Unit own = unit_read(word);
        if (word.at == label->name.at && word.length > 1 && rest.length && own.dimension == UNIT_TIME &&
            own.factor <= 1) {
            before = own, tail = rest; /* "seconds since start" */
        } else if (!is_time_word(word, &tail)) {
            before = own.dimension == UNIT_TIME && word.length > 1 ? own : before;
            continue;
        }
        label->meaning = MEANS_TIME;
        if (!label->unit_is_marked) {
            label->unit = before;
            take_time_unit(label, (Span){tail.at, (size_t)(end - tail.at)});
        }
        return true;
    }
    return false;
}

static Meaning meaning_of(Span name) {
    Span rest = name, word, stem;
    size_t number;
    if (span_is_among(name, AXIS_NAMES))
        return MEANS_AXIS;
    if (!span_next_word(&rest, WORD_ENDS, &word))
        return MEANS_NOTHING;
    if (span_is_among(word, INDEX_WORDS))
        return MEANS_INDEX;
    name_split_number(word, &stem, &number);
    return span_is_among(stem, NO_TIME_WORDS) || span_is(stem, "i") ||
                   (span_starts(stem, "v") && !span_is(stem, "var"))
               ? MEANS_NO_TIME
               : MEANS_NOTHING;
}

Label label_of_variable(Span text, bool is_current) {
    Label label = {text, text, is_current ? MEANS_CURRENT : MEANS_NODE, {0}, false};
    if (span_starts(text, "v(") && text.length > 3 && text.at[text.length - 1] == ')')
        label.name = (Span){text.at + 2, text.length - 3};
    if (label.name.length > 1 && label.name.at[0] == '/')
        label.name = span_after(label.name, 1);
    return label;
}

/* V(out), I(R1) or Ix(u1:3), perhaps with a unit after it. "V(mV)" is a name and a unit. */
static bool read_as_probe(Span text, Label *label) {
    const char *open = memchr(text.at, '(', text.length < 3 ? text.length : 3),
               *close = memchr(text.at, ')', text.length);
    const bool is_current = span_starts(text, "i");
    if (!(is_current || span_starts(text, "v(")) || !open || !close || close < open || open[-1] == ' ')
        return false;
    const Span inner = {open + 1, (size_t)(close - open) - 1};
    if (unit_read(inner).dimension == UNIT_VOLTAGE && close[-1] == 'V' &&
        (inner.length == 1 || !isupper((unsigned char)inner.at[0])))
        return false;
    const Span probe = {text.at, (size_t)(close - text.at) + 1};
    const bool is_expression = probe.length < text.length && text_is_one_of(close[1], "+-*");
    Label marked = {.text = text, .name = text};
    if (!is_expression)
        take_marked_unit(&marked, probe.length);
    if (!is_expression && !marked.unit_is_marked)
        take_last_word_as_unit(&marked);
    *label = label_of_variable(marked.name, is_current);
    label->text = text, label->unit = marked.unit, label->unit_is_marked = marked.unit_is_marked;
    return true;
}

/* A plot's traces come as pairs of columns: "/out X" and "/out Y" from Cadence, "X--Trace 1::[V(1)]" and
 * "Y--Trace 1::[V(1)]" from Multisim. */
static bool read_as_trace(Span text, Label *label) {
    const bool leads = span_starts(text, "X--") || span_starts(text, "Y--");
    const bool trails = text.length > 2 && text_is_one_of(text.at[0], "/vV") &&
                        span_is_among(span_after(text, text.length - 2), " X| Y");
    if (!leads && !trails)
        return false;
    const char *open = memchr(text.at, '[', text.length);
    const Span name = !leads ? (Span){text.at, text.length - 2}
                      : open && text.at[text.length - 1] == ']'
                          ? (Span){open + 1, text.length - (size_t)(open - text.at) - 2}
                          : text;
    *label = (Label){.text = text, .name = label_of_variable(name, false).name};
    label->meaning = text_is_one_of(text.at[leads ? 0 : text.length - 1], "xX") ? MEANS_AXIS : MEANS_NO_TIME;
    return true;
}

Label label_read(Span text) {
    text = span_trim(text);
    Label label = {.text = text, .name = text};
    if (!text.length || read_as_trace(text, &label) || read_as_probe(text, &label))
        return label;
    if (text.at[0] == '{' && memchr(text.at, '(', text.length)) /* Xyce's {V(a)-V(b)} */
        return label_of_variable(text, span_starts(text, "{i("));
    if (memmem(text.at, text.length, "#branch", 7))
        return label_of_variable(text, true);
    take_marked_unit(&label, 0);
    if (read_as_time(&label))
        return label;
    if (!label.unit_is_marked)
        take_last_word_as_unit(&label);
    const size_t suffix = strlen("_voltage");
    if (label.name.length > suffix &&
        span_is_among(span_after(label.name, label.name.length - suffix), "_voltage| voltage"))
        label.name.length -= suffix;
    label.meaning = meaning_of(label.name);
    return label;
}
