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

DeckTraits user_text_traits(const Netlist *deck) {
    const Block *block = &deck->blocks[BLOCK_COMMON];
    DeckTraits traits = {0};
    for (const Statement *statement = block->statements; statement < block->statements + block->count;
         statement++) {
        const SpiceCard *card = &statement->card;
        const bool is_directive = statement->kind == PART_NONE;
        traits.skips_operating_point |=
            is_directive && spice_card_starts(card, ".tran") && strcasestr(card->text, "uic");
        traits.names_a_method |=
            is_directive && spice_card_starts(card, ".opt") && strcasestr(card->text, "method");
        traits.needs_code_models |= statement->kind == PART_OTHER && spice_card_starts(card, "a");
        traits.has_semiconductors |= statement->kind == PART_DIODE || statement->kind == PART_TRANSISTOR;
    }
    return traits;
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

void user_text_write_analysis(FILE *stream, DeckTraits traits, double seconds_per_unit,
                              const Transient *transient) {
    const double seconds = seconds_per_unit, reltol = transient->reltol;
    const bool uic = traits.skips_operating_point, semiconductors = traits.has_semiconductors;
    analysis_write_idle_source(stream, "hopspice_idle", transient, seconds, false);
    fprintf(stream, ".options reltol=%g trtol=1 vntol=%.0e abstol=%.0e%s\n", reltol,
            fmax(1e-14, reltol * 1e-2),
            fmax(semiconductors ? 1e-10 : 0, reltol * (semiconductors ? 1e-5 : 1e-8)),
            semiconductors && !traits.names_a_method ? " method=gear" : "");
    fprintf(stream, ".tran %.3g %.12g 0 %.3g%s\n.end\n", transient->first_step * seconds / (uic ? 100 : 1),
            job_analysis_end(transient->t_end * seconds), transient->longest_step * seconds,
            uic ? " uic" : "");
}
