#include "spice/cuts/boxes.h"

#include "base/memory.h"
#include "netlist/references.h"
#include "netlist/subcircuits.h"
#include "netlist/writer.h"

#include <ctype.h>
#include <string.h>

/* A subcircuit with more is no model of a part, and no single neuron. */
enum { MOST_PINS_OF_A_CELL = 8, MOST_LINES_OF_A_CELL = 500, DEEPEST = 20 };

/* An instance that is being opened. */
typedef struct {
    Span name;
    Lexicon pins;
    Span *outer; /* the node at each pin */
} Instance;

typedef struct {
    const Netlist *deck;
    Boxes *boxes;
    Error *error;
    size_t lines_met;
} Opener;

Part deck_part(const Netlist *deck, size_t index) {
    return (Part){deck, BLOCK_COMMON, &deck->blocks[BLOCK_COMMON].statements[index], .neuron = 0};
}

const Statement *deck_line_statement(const Netlist *deck, DeckLine line) {
    return line.opened ? line.opened : &deck->blocks[BLOCK_COMMON].statements[line.index];
}

Part deck_line_part(const Netlist *deck, DeckLine line) {
    return (Part){deck, BLOCK_COMMON, deck_line_statement(deck, line), .neuron = 0};
}

bool statement_sets_start(const Statement *statement) {
    return statement->kind == PART_NONE &&
           spice_word_is_among(spice_word(&statement->card, 0), ".ic|.nodeset");
}

void deck_line_write(FILE *stream, const Netlist *deck, DeckLine line) {
    const Part part = deck_part(deck, line.index);
    if (line.opened)
        fprintf(stream, "%s\n", line.opened->card.text);
    else
        part_write(stream, &part);
}

static void judge_definition(const Statement *statements, Definition *definition) {
    bool only_resistors = true;
    definition->can_open = true;
    for (const Statement *line = statements + definition->first + 1; line < statements + definition->last;
         line++) {
        definition->can_open &= line->kind == PART_NONE
                                    ? statement_sets_start(line) && strchr(line->card.text, '(')
                                    : references_are_known(line);
        only_resistors &= line->kind == PART_RESISTOR;
    }
    definition->is_worth_opening =
        only_resistors || definition->last - definition->first > MOST_LINES_OF_A_CELL ||
        spice_word(&statements[definition->first].card, 2 + MOST_PINS_OF_A_CELL).length;
}

static bool note_directive(const Block *block, size_t *k, Boxes *boxes, Error *error) {
    const SpiceCard *card = &block->statements[*k].card;
    size_t number;
    if (spice_card_starts(card, ".global"))
        for (Span rest = span_of(spice_word(card, 1).at), word; span_next_word(&rest, " \t", &word);)
            if (!lexicon_add(&boxes->globals, word, &number, error))
                return false;
    if (!spice_card_starts(card, ".subckt"))
        return true;
    Definition definition = {.first = *k, .last = *k};
    while (definition.last + 1 < block->count &&
           (block->statements[definition.last].card.depth > 1 ||
            !spice_card_starts(&block->statements[definition.last].card, ".ends")))
        definition.last++;
    judge_definition(block->statements, &definition);
    *k = definition.last;
    if (!lexicon_add(&boxes->subcircuits, spice_word(card, 1), &number, error) ||
        !RESERVE(boxes->definitions, boxes->definition_capacity, number + 1, error))
        return false;
    boxes->definitions[number] = definition;
    return true;
}

static Definition *definition_of(const Boxes *boxes, const Statement *statement) {
    const size_t number = statement_is_instance(statement)
                              ? lexicon_find(&boxes->subcircuits, statement_text(statement, statement->value))
                              : NO_NAME;
    return number == NO_NAME ? NULL : &boxes->definitions[number];
}

// NOLINTBEGIN(misc-no-recursion): subcircuits hold subcircuits, as deep as the reader allows.
static void mark_used(const Opener *opener, Definition *definition) {
    if (!definition || definition->is_used)
        return;
    definition->is_used = true;
    for (size_t k = definition->first; k < definition->last; k++)
        mark_used(opener, definition_of(opener->boxes, deck_part(opener->deck, k).statement));
}

typedef struct {
    const Boxes *boxes;
    const Instance *instance;
    const Statement *statement;
} Renaming;

static void write_name(FILE *stream, const Renaming *renaming, Reference reference) {
    const Instance *instance = renaming->instance;
    Span name = reference.name;
    const size_t pin = reference.is_part ? NO_NAME : lexicon_find(&instance->pins, name);
    const bool is_shared = !reference.is_part && (spice_word_is_among(name, "0|gnd") ||
                                                  lexicon_find(&renaming->boxes->globals, name) != NO_NAME);
    if (reference.is_part && !span_starts(name, "x"))
        fprintf(stream, "%c.", name.at[0]);
    if (pin != NO_NAME && !is_shared)
        name = instance->outer[pin];
    else if (!is_shared)
        fprintf(stream, "%.*s.", (int)instance->name.length, instance->name.at);
    fwrite(name.at, 1, name.length, stream);
}

static bool write_renamed(FILE *stream, const void *subject, Error *error) {
    const Renaming *renaming = subject;
    Reference reference = {.name = spice_word(&renaming->statement->card, 0), .is_part = true};
    const char *written = reference.name.at;
    References walk = references_of(renaming->statement);
    (void)error;
    do {
        fwrite(written, 1, (size_t)(reference.name.at - written), stream);
        if (reference.is_part && renaming->statement->kind == PART_NONE)
            fwrite(reference.name.at, 1, reference.name.length, stream);
        else
            write_name(stream, renaming, reference);
        written = reference.name.at + reference.name.length;
    } while (references_next(&walk, &reference));
    fputs(written, stream);
    return true;
}

static bool write_part(FILE *stream, const void *part, Error *error) {
    (void)error;
    part_write(stream, part);
    return true;
}

static void statement_delete(Statement *statement) {
    if (statement)
        free(statement->card.text);
    free(statement);
}

static bool add_line(Opener *opener, DeckLine line, size_t depth);

/* A part with a deviation may be written as two lines. */
static bool add_inner_part(Opener *opener, const Instance *instance, size_t index, size_t depth) {
    const Part part = deck_part(opener->deck, index);
    char *text = text_written(write_part, &part, opener->error), *rest = text;
    bool ok = text != NULL;
    while (ok && rest && *rest) {
        Statement inner = {.card = {.text = strsep(&rest, "\n")}}, *opened;
        statement_classify(&inner);
        ok = ALLOCATE(opened, 1, opener->error) &&
             (opened->card.text =
                  text_written(write_renamed, &(Renaming){opener->boxes, instance, &inner}, opener->error));
        if (ok)
            statement_classify(opened);
        else
            statement_delete(opened);
        ok = ok && add_line(opener, (DeckLine){index, opened}, depth + 1);
    }
    free(text);
    return ok;
}

/* `fits` tells whether the instance has a node for each pin. If not, it stays as it is, for ngspice to judge.
 */
static bool join_pins(Opener *opener, const Statement *statement, const Definition *definition,
                      Instance *instance, bool *fits) {
    Span pins = span_of(spice_word(&deck_part(opener->deck, definition->first).statement->card, 2).at), pin;
    References walk = references_of(statement);
    size_t count = 0, number = 0;
    if (!ALLOCATE(instance->outer, statement->pin_count, opener->error))
        return false;
    for (Reference outer;
         span_next_word(&pins, " \t", &pin) && count < statement->pin_count && references_next(&walk, &outer);
         count++) {
        if (!lexicon_add(&instance->pins, pin, &number, opener->error))
            return false;
        instance->outer[number] = outer.name;
    }
    *fits = !pin.length && instance->pins.count == statement->pin_count;
    return true;
}

/* Takes over the line's statement, also on failure. An instance with a multiplier stays shut. */
static bool add_line(Opener *opener, DeckLine line, size_t depth) {
    Boxes *boxes = opener->boxes;
    const Statement *statement = deck_line_statement(opener->deck, line);
    Definition *definition = definition_of(boxes, statement);
    Instance instance = {0};
    opener->lines_met++;
    bool opens = definition && definition->is_worth_opening && definition->can_open &&
                 statement->kind == PART_SUBCIRCUIT && depth < DEEPEST &&
                 opener->lines_met < MOST_EXPANDED_STATEMENTS && !strchr(statement->card.text, '=');
    bool ok = !opens || join_pins(opener, statement, definition, &instance, &opens);
    if (ok && opens) {
        instance.name = spice_word(&statement->card, 0);
        for (size_t k = definition->first + 1; ok && k < definition->last; k++)
            ok = add_inner_part(opener, &instance, k, depth);
    } else if (ok && (ok = RESERVE(boxes->lines, boxes->capacity, boxes->count + 1, opener->error))) {
        mark_used(opener, definition);
        boxes->has_shut_a_box |= definition && definition->is_worth_opening;
        boxes->lines[boxes->count++] = line;
        line.opened = NULL;
    }
    statement_delete(line.opened);
    lexicon_free(&instance.pins);
    free(instance.outer);
    return ok;
}

// NOLINTEND(misc-no-recursion)

bool boxes_open(const Netlist *deck, Boxes *boxes, Error *error) {
    const Block *block = &deck->blocks[BLOCK_COMMON];
    Opener opener = {deck, boxes, error, 0};
    bool ok = true;
    for (size_t k = 0; ok && k < block->count; k++)
        ok = block->statements[k].kind != PART_NONE || note_directive(block, &k, boxes, error);
    for (size_t k = 0; ok && k < block->count; k++)
        if (!block->statements[k].card.depth)
            ok = add_line(&opener, (DeckLine){k, NULL}, 0);
    return ok;
}

void boxes_free(Boxes *boxes) {
    for (size_t k = 0; k < boxes->count; k++)
        statement_delete(boxes->lines[k].opened);
    free(boxes->lines);
    free(boxes->definitions);
    lexicon_free(&boxes->subcircuits);
    lexicon_free(&boxes->globals);
    *boxes = (Boxes){0};
}
