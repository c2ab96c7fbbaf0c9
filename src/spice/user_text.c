#include "spice/user_text.h"

#include "base/memory.h"
#include "netlist/writer.h"
#include "spice/analysis.h"

#include <math.h>
#include <string.h>

/* Keeps the options that do not bear on accuracy. "interp" would replace the results by poor interpolations.
 */
static void write_options(FILE *stream, const SpiceCard *card) {
    static const char *const replaced[] = {"reltol", "trtol",    "vntol", "abstol",
                                           "interp", "autostop", "klu",   "sparse"};
    bool dropping = false, value_follows = false;
    for (Span rest = span_of(card->text), word; span_next_word(&rest, " ", &word);) {
        const bool continues = value_follows || word.at[0] == '=';
        for (size_t k = 0; !continues && k < COUNT_OF(replaced); k++)
            dropping = (k && dropping) || span_starts(word, replaced[k]);
        value_follows = word.at[word.length - 1] == '=';
        if (!dropping)
            fprintf(stream, "%.*s ", (int)word.length, word.at);
    }
    fputc('\n', stream);
}

static bool has_directive(const Netlist *deck, const char *head, const char *word) {
    const Block *block = &deck->blocks[BLOCK_COMMON];
    for (const Statement *statement = block->statements; statement < block->statements + block->count;
         statement++)
        if (statement->kind == PART_NONE && spice_card_starts(&statement->card, head) &&
            strcasestr(statement->card.text, word))
            return true;
    return false;
}

bool user_text_skips_operating_point(const Netlist *deck) {
    return has_directive(deck, ".tran", "uic");
}

bool user_text_needs_code_models(const Netlist *deck) {
    const Block *block = &deck->blocks[BLOCK_COMMON];
    for (size_t k = 0; k < block->count; k++)
        if (block->statements[k].kind == PART_OTHER && spice_card_starts(&block->statements[k].card, "a"))
            return true;
    return false;
}

static bool has_semiconductors(const Netlist *deck) {
    const Block *block = &deck->blocks[BLOCK_COMMON];
    for (size_t k = 0; k < block->count; k++)
        if (block->statements[k].kind == PART_DIODE || block->statements[k].kind == PART_TRANSISTOR)
            return true;
    return false;
}

void user_text_write_statement(FILE *stream, const Part *part) {
    const SpiceCard *card = &part->statement->card;
    if (spice_card_starts(card, ".opt"))
        write_options(stream, card);
    else if (spice_card_starts(card, ".tran"))
        fputc('\n', stream);
    else
        part_write(stream, part);
}

void user_text_write_analysis(FILE *stream, const Netlist *deck, const Transient *transient) {
    const double seconds = deck->scales.seconds_per_unit, reltol = transient->reltol;
    const bool uic = user_text_skips_operating_point(deck), semiconductors = has_semiconductors(deck);
    analysis_write_idle_source(stream, "hopspice_idle", transient, seconds, false);
    fprintf(stream, ".options reltol=%g trtol=1 vntol=%.0e abstol=%.0e%s\n", reltol,
            fmax(1e-14, reltol * 1e-2),
            fmax(semiconductors ? 1e-10 : 0, reltol * (semiconductors ? 1e-5 : 1e-8)),
            semiconductors && !has_directive(deck, ".opt", "method") ? " method=gear" : "");
    fprintf(stream, ".tran %.3g %.12g 0 %.3g%s\n.end\n", transient->first_step * seconds / (uic ? 100 : 1),
            job_analysis_end(transient->t_end * seconds), transient->longest_step * seconds,
            uic ? " uic" : "");
}
