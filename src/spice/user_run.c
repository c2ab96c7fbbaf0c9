/* Simulating a user's deck, and tracing ngspice's errors back to its lines. */
#include "base/memory.h"
#include "netlist/writer.h"
#include "spice/analysis.h"
#include "spice/flat.h"
#include "spice/settling.h"
#include "spice/user_deck.h"

#include <ctype.h>
#include <math.h>
#include <string.h>
#include <strings.h>

typedef struct {
    const Netlist *netlist;
    const Transient *transient;
    bool uic;
} DeckRun;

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

static bool skips_operating_point(const Netlist *netlist) {
    for (Part part = parts_of(netlist, BLOCK_COMMON, 0); part_next_statement(&part);)
        if (spice_card_starts(&part.statement->card, ".tran") && strcasestr(part.statement->card.text, "uic"))
            return true;
    return false;
}

/* Statement k goes on line k + 2, so that ngspice's line numbers lead back to it. */
static bool write_deck(FILE *stream, const void *subject, Error *error) {
    const DeckRun *run = subject;
    const double seconds = run->netlist->scales.seconds_per_unit, reltol = run->transient->reltol;
    const bool uic = run->uic;
    bool semiconductors = false, has_method = false;
    (void)error;
    fputs("the user's deck\n", stream);
    for (Part part = parts_of(run->netlist, BLOCK_COMMON, 0); part_next_statement(&part);) {
        const SpiceCard *card = &part.statement->card;
        semiconductors |= part.statement->kind == PART_DIODE || part.statement->kind == PART_TRANSISTOR;
        if (spice_card_starts(card, ".opt")) {
            write_options(stream, card);
            has_method |= strcasestr(card->text, "method") != NULL;
        } else if (spice_card_starts(card, ".tran")) {
            fputc('\n', stream);
        } else {
            part_write(stream, &part);
        }
    }
    analysis_write_idle_source(stream, "hopspice_idle", run->transient, seconds, false);
    fprintf(stream, ".options reltol=%g trtol=1 vntol=%.0e abstol=%.0e%s\n", reltol,
            fmax(1e-14, reltol * 1e-2),
            fmax(semiconductors ? 1e-10 : 0, reltol * (semiconductors ? 1e-5 : 1e-8)),
            semiconductors && !has_method ? " method=gear" : "");
    fprintf(stream, ".tran %.3g %.12g 0 %.3g%s\n.end\n",
            run->transient->first_step * seconds / (uic ? 100 : 1),
            job_analysis_end(run->transient->t_end * seconds), run->transient->longest_step * seconds,
            uic ? " uic" : "");
    return true;
}

/* The first element that the message names, or else the card on the line that it gives. */
static const SpiceCard *blamed_card(const UserDeck *deck, const char *message) {
    const char *line = strcasestr(message, "line ");
    const Block *block = &deck->netlist.blocks[BLOCK_COMMON];
    const SpiceCard *found = NULL;
    for (Span rest = span_of(message), word; !found && span_next_word(&rest, " :,'\"#", &word);) {
        for (size_t k = 0; !found && k < block->count && isalpha((unsigned char)word.at[0]); k++) {
            const Span name = spice_word(&block->statements[k].card, 0);
            if (name.length == word.length && strncasecmp(name.at, word.at, word.length) == 0)
                found = &block->statements[k].card;
        }
    }
    const size_t number = line ? strtoul(line + strcspn(line, "0123456789"), NULL, 10) : 0;
    return found                                      ? found
           : number >= 2 && number - 2 < block->count ? &block->statements[number - 2].card
                                                      : NULL;
}

/* ngspice's line numbers are those of the text that it was given, and its last words say nothing new. */
static void trim_message(char *message) {
    static const char *const endings[] = {" Error: no circuit loaded", " Error: circuit not parsed",
                                          " Error: there aren't any", " Error: ngspice.dll"};
    static const char OWN_LINE[] = " on line ", SUBSTITUTE[] = " or its substitute";
    for (size_t k = 0; k < COUNT_OF(endings); k++) {
        char *ending = strcasestr(message, endings[k]);
        if (ending)
            *ending = '\0';
    }
    for (char *at; (at = strstr(message, OWN_LINE));) {
        const char *rest = at + strlen(OWN_LINE) + strspn(at + strlen(OWN_LINE), "0123456789");
        rest += span_starts(span_of(rest), SUBSTITUTE) ? strlen(SUBSTITUTE) : 0;
        memmove(at, rest, strlen(rest) + 1);
    }
}

static bool locate(const UserDeck *deck, const Transient *transient, Error *error) {
    const char *cause = strstr(error->message, NGSPICE_SAYS);
    const SpiceCard *card = error->status == HS_SIMULATOR_FAILED && cause
                                ? blamed_card(deck, cause + strlen(NGSPICE_SAYS))
                                : NULL;
    if (error->status == HS_BAD_INPUT && strstr(error->message, "has no node")) {
        const Error missing = *error;
        return FAIL(error, "%s: %s; %s", deck->path, missing.message,
                    transient->with_states ? "name the nodes that hold the state with --state-nodes"
                                           : "name the outputs with --nodes");
    }
    trim_message(error->message);
    return card ? FAIL_AT(error, "%s:%ld", card->path, card->line) : FAIL_AT(error, "%s", deck->path);
}

static bool needs_code_models(const char *text) {
    return strcasestr(text, "\na") != NULL;
}

bool user_deck_simulate(const UserDeck *deck, const Transient *transient, Sink sink, const Monitor *monitor,
                        Simulation *simulation, Error *error) {
    const Netlist *netlist = &deck->netlist;
    Transient alone = *transient;
    alone.standby = NULL; /* a user's text could leave anything behind in a worker */
    const bool settles = skips_operating_point(netlist);
    char *text = text_written(write_deck, &(DeckRun){netlist, transient, settles}, error);
    Settling settling = {0};
    const bool ok =
        text &&
        (!settles ||
         settling_init(&settling, transient, netlist->n * (transient->with_states ? 2 : 1), sink, error)) &&
        (flat_run(netlist,
                  (DeckText){text, !needs_code_models(text),
                             netlist->blocks[BLOCK_COMMON].count >= PARTS_WORTH_KLU, true},
                  &alone, settles ? settling_sink(&settling) : sink, monitor, simulation, error) ||
         locate(deck, transient, error));
    free(settling.first);
    free(text);
    return ok;
}
