#include "trials/literals.h"

#include "base/memory.h"
#include "netlist/part.h"
#include "netlist/subcircuits.h"
#include "trials/sampler.h"

#include <string.h>

static const BlockId DRAWN_BLOCKS[] = {BLOCK_COMMON, BLOCK_CELL};

typedef struct {
    const Netlist *netlist;
    Span *models; /* the names of the resistors' and capacitors' .model cards */
    size_t model_count, model_capacity;
    size_t *users; /* [columns] how many parts take their value from each */
} Census;

static bool is_passive(const Statement *statement) {
    return statement->built && !statement->card.is_ours &&
           (statement->kind == PART_RESISTOR || statement->kind == PART_CAPACITOR);
}

/* The column that fills the slot with the part's value or one of its parameters, or SIZE_MAX. */
static size_t column_in(const Netlist *netlist, const Statement *statement, const Slot *slot) {
    const Placeholder *placeholder = &netlist->vocabulary[slot->placeholder];
    return slot->field.offset >= statement->value.offset && placeholder->supplier == FROM_ROW &&
                   placeholder->form == AS_NUMBER
               ? placeholder->index
               : SIZE_MAX;
}

size_t literals_column_of(const Netlist *netlist, const Statement *statement) {
    size_t column = SIZE_MAX;
    for (size_t k = 0; column == SIZE_MAX && k < statement->slot_count; k++)
        column = column_in(netlist, statement, &statement->slots[k]);
    return column;
}

/* The parts in a subcircuit are drawn there, whatever parameters they take their values from. */
static bool passes_column_on(const Netlist *netlist, const Statement *statement, size_t column) {
    for (size_t k = 0; statement->is_unshared && k < statement->slot_count; k++)
        if (column_in(netlist, statement, &statement->slots[k]) == column)
            return true;
    return false;
}

static bool count_block(const Block *block, Census *census, Error *error) {
    for (size_t s = 0; s < block->count; s++) {
        const Statement *statement = &block->statements[s];
        const SpiceCard *card = &statement->card;
        if (is_passive(statement) && literals_column_of(census->netlist, statement) != SIZE_MAX)
            census->users[literals_column_of(census->netlist, statement)]++;
        for (size_t column = 0; statement->is_unshared && column < census->netlist->columns; column++)
            census->users[column] += passes_column_on(census->netlist, statement, column);
        if (!spice_card_starts(card, ".model") || !text_is_one_of(spice_word(card, 2).at[0], "rRcC"))
            continue;
        if (!RESERVE(census->models, census->model_capacity, census->model_count + 1, error))
            return false;
        census->models[census->model_count++] = spice_word(card, 1);
    }
    return true;
}

/* A number, a parameter or an expression; not a model's name, nor a charge as in Q=... */
static bool can_be_scaled(const Census *census, Span value) {
    for (size_t k = 0; k < census->model_count; k++)
        if (span_equal(census->models[k], value))
            return false;
    return value.length && (text_is_one_of(value.at[0], "{'") || !memchr(value.at, '=', value.length));
}

static void mark_block(const Census *census, Block *block, const Monitor *monitor, LiteralCounts *counts) {
    const Statement *first_left = NULL;
    size_t left = 0;
    for (size_t s = 0; s < block->count; s++) {
        Statement *statement = &block->statements[s];
        const size_t column = literals_column_of(census->netlist, statement);
        counts->opamps += statement->built && statement->kind == PART_OPAMP;
        if (!is_passive(statement) || (column != SIZE_MAX && census->users[column] == 1))
            continue;
        statement->has_tolerance = can_be_scaled(census, statement_text(statement, statement->value));
        *(statement->kind == PART_RESISTOR ? &counts->resistors : &counts->capacitors) +=
            statement->has_tolerance;
        if (!statement->has_tolerance && !left++)
            first_left = statement;
    }
    if (first_left)
        monitor_warn(monitor, "%s:%ld: %.*s has no value of its own, so trials do not draw it%s",
                     first_left->card.path, first_left->card.line,
                     SPAN_SHOWN(spice_word(&first_left->card, 0)), left > 1 ? ", nor others like it" : "");
}

bool literals_prepare(Netlist *design, const char *source, const Monitor *monitor, LiteralCounts *counts,
                      Error *error) {
    Census census = {.netlist = design};
    Name kept_whole;
    *counts = (LiteralCounts){0};
    bool ok = subcircuits_find_opamps(design, error) && subcircuits_unshare(design, &kept_whole, error) &&
              ALLOCATE(census.users, design->columns, error);
    for (size_t k = 0; ok && k < COUNT_OF(DRAWN_BLOCKS); k++)
        ok = count_block(&design->blocks[DRAWN_BLOCKS[k]], &census, error);
    for (size_t k = 0; ok && k < COUNT_OF(DRAWN_BLOCKS); k++)
        mark_block(&census, &design->blocks[DRAWN_BLOCKS[k]], monitor, counts);
    if (ok && kept_whole.text[0])
        monitor_warn(
            monitor,
            "%s: trials draw nothing inside %s; a subcircuit stays whole if it looks like an op-amp's model, "
            "or is defined twice or inside another",
            source, kept_whole.text);
    free(census.models);
    free(census.users);
    return ok;
}

bool literals_use_column(const Netlist *netlist, size_t column) {
    for (size_t b = 0; b < COUNT_OF(DRAWN_BLOCKS); b++) {
        const Block *block = &netlist->blocks[DRAWN_BLOCKS[b]];
        for (size_t k = 0; k < block->count; k++)
            if ((block->statements[k].has_tolerance &&
                 literals_column_of(netlist, &block->statements[k]) == column) ||
                passes_column_on(netlist, &block->statements[k], column))
                return true;
    }
    return false;
}

static bool draw_copy(const Options *options, Sampler *sampler, Part part, Netlist *specimen, Error *error) {
    const Block *block = &specimen->blocks[part.block];
    for (size_t k = 0; k < block->count; k++) {
        part.statement = &block->statements[k];
        const double tolerance =
            part.statement->kind == PART_RESISTOR ? options->resistor_tol : options->capacitor_tol;
        if (part.statement->has_tolerance &&
            !part_deviate(specimen, &part, sampler_factor(sampler, tolerance) - 1, error))
            return false;
    }
    return true;
}

bool literals_draw(const Options *options, size_t trial, Netlist *specimen, Error *error) {
    Sampler sampler = sampler_start(options, STREAM_LITERAL_PARTS, trial);
    bool ok = draw_copy(options, &sampler, parts_of(specimen, BLOCK_COMMON, 0), specimen, error);
    for (size_t i = 0; ok && i < specimen->n; i++)
        ok = draw_copy(options, &sampler, parts_of(specimen, BLOCK_CELL, i), specimen, error);
    return ok;
}
