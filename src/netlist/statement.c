#include "netlist/statement.h"

#include "base/memory.h"
#include "base/number.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

static const char BLANKS[] = " \t\n";

typedef struct {
    const char *letters;
    PartKind kind;
    size_t pins;    /* the fewest */
    bool has_model; /* further pins may come before the model's name */
} Element;

static const Element elements[] = {
    {"r", PART_RESISTOR, 2, false},       {"c", PART_CAPACITOR, 2, false},
    {"l", PART_INDUCTOR, 2, false},       {"d", PART_DIODE, 2, false},
    {"qjmz", PART_TRANSISTOR, 3, true},   {"s", PART_SWITCH, 4, false},
    {"w", PART_SWITCH, 2, false},         {"v", PART_VOLTAGE_SOURCE, 2, false},
    {"i", PART_CURRENT_SOURCE, 2, false}, {"e", PART_VOLTAGE_AMPLIFIER, 4, false},
    {"g", PART_TRANSCONDUCTOR, 4, false}, {"fh", PART_CURRENT_CONTROLLED, 2, false},
    {"b", PART_BEHAVIOURAL, 2, false},    {"x", PART_SUBCIRCUIT, 0, true},
    {"to", PART_OTHER, 4, false},         {"abcdefghijklmnopqrstuvwxyz", PART_OTHER, 0, false},
};

double spice_number(Span text) {
    static const struct {
        const char *prefix;
        double scale;
    } scales[] = {{"meg", 1e6}, {"mil", 25.4e-6}, {"t", 1e12}, {"g", 1e9},   {"k", 1e3},   {"m", 1e-3},
                  {"u", 1e-6},  {"\u00B5", 1e-6}, {"n", 1e-9}, {"p", 1e-12}, {"f", 1e-15}, {"", 1}};
    enum { LONGEST = 40 };
    double number = NAN;
    size_t length = 0;
    while (length < text.length && length < LONGEST &&
           (isdigit((unsigned char)text.at[length]) || text_is_one_of(text.at[length], "+-.eE")))
        length++;
    while (length && !number_parse((Span){text.at, length}, '.', &number))
        length--;
    const Span unit = span_after(text, length);
    for (size_t k = 0; k < unit.length; k++)
        if (!isalnum((unsigned char)unit.at[k]) && (unsigned char)unit.at[k] < 0x80)
            return NAN;
    size_t k = unit.length ? 0 : COUNT_OF(scales) - 1;
    while (!span_starts(unit, scales[k].prefix))
        k++;
    return length ? number * scales[k].scale : NAN;
}

Span statement_text(const Statement *statement, Field field) {
    return (Span){statement->card.text + field.offset, field.length};
}

static Field field_of(const Statement *statement, Span text) {
    return (Field){(size_t)(text.at - statement->card.text), text.length};
}

Field statement_word(const Statement *statement, size_t index) {
    return field_of(statement, spice_word(&statement->card, index));
}

Field statement_tail(const Statement *statement) {
    return field_of(statement, span_trim(span_of(spice_word(&statement->card, statement->pin_count + 1).at)));
}

bool statement_is_comment(const Statement *statement) {
    return statement->card.text[0] == '*';
}

bool line_is_placement(Span line) {
    Span words[4] = {0};
    for (size_t k = 0; k < COUNT_OF(words); k++)
        if (!span_next_word(&line, BLANKS, &words[k]) || !span_is(words[0], "*@"))
            return false;
    return spice_word_is_among(words[1], "part|wire|in|out|beside") && !isnan(spice_number(words[3]));
}

size_t statement_output_pin(const Statement *statement) {
    switch (statement->kind) {
    case PART_OPAMP:
        return statement->opamp.output;
    case PART_VOLTAGE_AMPLIFIER:
    case PART_TRANSCONDUCTOR:
    case PART_CURRENT_CONTROLLED:
    case PART_BEHAVIOURAL:
        return 0;
    default:
        return SIZE_MAX;
    }
}

Field statement_sensed_node(const Statement *statement) {
    const char *tail = statement->card.text + statement_tail(statement).offset;
    Span found = {tail, 0};
    for (const char *at = tail; (at = strcasestr(at, "v(")); at++) {
        const Span node = span_trim((Span){at + 2, strcspn(at + 2, ")")});
        if (isalnum((unsigned char)at[-1]))
            continue;
        if (memchr(node.at, ',', node.length) ||
            (found.length && (found.length != node.length || memcmp(found.at, node.at, node.length) != 0)))
            return (Field){0};
        found = node;
    }
    return field_of(statement, found);
}

/* In place of its two controlling nodes, an E or G source may have a formula or a table. */
static bool has_formula(const SpiceCard *card) {
    static const char *const openings[] = {"value", "table", "poly", "laplace", "freq", "vol", "cur"};
    const Span word = spice_word(card, 3);
    for (size_t k = 0; k < COUNT_OF(openings); k++) {
        const size_t length = strlen(openings[k]);
        if (span_starts(word, openings[k]) && (word.length == length || strchr("=({", word.at[length])))
            return word.length > length || strchr("=({'", spice_word(card, 4).at[0]);
    }
    return false;
}

/* The model's name is the last plain word, but for a transistor's area and "off". */
static size_t pins_before_model(const SpiceCard *card, const Element *element) {
    size_t words = spice_plain_words(card);
    double area;
    while (element->pins && words > element->pins + 2 &&
           (span_is(spice_word(card, words - 1), "off") ||
            number_parse(spice_word(card, words - 1), '.', &area)))
        words--;
    return words > 2 ? words - 2 : 0;
}

Field statement_term(const Statement *statement, const char *at) {
    const char *text = at + strspn(at, BLANKS);
    while (text > statement->card.text && text[-1] == '\n' && *text == '+') /* a template's continuation */
        text += 1 + strspn(text + 1, BLANKS);
    size_t length = 0, depth = 0;
    for (bool quoted = false; text[length] && (depth || quoted || !text_is_one_of(text[length], BLANKS));
         length++) {
        quoted ^= text[length] == '\'';
        depth += text[length] == '{' || text[length] == '(';
        depth -= depth && (text[length] == '}' || text[length] == ')');
    }
    return field_of(statement, (Span){text, length});
}

/* What follows "label=" in the tail, for any of the labels "a|b"; or NULL. */
static const char *after_label(const Statement *statement, const char *labels) {
    const char *text = statement->card.text;
    for (Field term = statement_term(statement, text + statement_tail(statement).offset); term.length;
         term = statement_term(statement, text + term.offset + term.length)) {
        const Span label = {text + term.offset, strcspn(text + term.offset, "= \t\n")};
        const char *next = label.at + label.length + strspn(label.at + label.length, BLANKS);
        if (*next == '=' && spice_word_is_among(label, labels))
            return next + 1;
    }
    return NULL;
}

static bool is_number_or_formula(Span term) {
    return term.length && text_is_one_of(term.at[0], "0123456789.+-{'");
}

/* Passes over what may stand before a value: "DC", a label as in "R=", or the name of a model. */
static const char *start_of_value(const Statement *statement) {
    static const char *const labels[PART_KIND_COUNT] = {[PART_RESISTOR] = "r|resistance",
                                                        [PART_CAPACITOR] = "c|cap|capacitance",
                                                        [PART_INDUCTOR] = "l|inductance",
                                                        [PART_VOLTAGE_SOURCE] = "dc",
                                                        [PART_CURRENT_SOURCE] = "dc"};
    const char *tail = statement->card.text + statement_tail(statement).offset;
    if (!labels[statement->kind])
        return tail;
    if (isdigit((unsigned char)*tail) && !strchr(tail, '='))
        return tail;
    const char *labelled = after_label(statement, labels[statement->kind]);
    const Span first = statement_text(statement, statement_term(statement, tail)),
               second = statement_text(statement, statement_term(statement, first.at + first.length));
    if (labelled)
        return labelled;
    if (statement->kind == PART_VOLTAGE_SOURCE || statement->kind == PART_CURRENT_SOURCE)
        return span_is(first, "dc") ? second.at : tail;
    return !is_number_or_formula(first) && !memchr(first.at, '=', first.length) &&
                   is_number_or_formula(second)
               ? second.at
               : tail;
}

void statement_classify(Statement *statement) {
    const SpiceCard *card = &statement->card;
    if (!isalpha((unsigned char)card->text[0]))
        return;
    const Element *element = elements;
    while (!strchr(element->letters, tolower((unsigned char)card->text[0])))
        element++;
    statement->kind = element->kind;
    statement->pin_count = element->has_model ? pins_before_model(card, element) : element->pins;
    if ((element->kind == PART_VOLTAGE_AMPLIFIER || element->kind == PART_TRANSCONDUCTOR) &&
        has_formula(card))
        statement->pin_count = 2;
    while (statement->pin_count && !spice_word(card, statement->pin_count).length)
        statement->pin_count--; /* ngspice will say what is missing */
    statement->value = statement_term(statement, start_of_value(statement));
}

bool statement_is_ic(const Statement *statement) {
    return statement->kind == PART_NONE && !statement->card.depth &&
           span_is(spice_word(&statement->card, 0), ".ic");
}
