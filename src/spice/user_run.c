/* Simulating a user's deck, and tracing ngspice's errors back to its lines. */
#include "base/memory.h"
#include "spice/analysis.h"
#include "spice/flat.h"
#include "spice/settling.h"
#include "spice/solver.h"
#include "spice/user_deck.h"
#include "spice/user_text.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

typedef struct {
    const Netlist *netlist;
    DeckTraits traits;
    const Transient *transient;
} DeckRun;

/* Statement k goes on line k + 2, so that ngspice's line numbers lead back to it. */
static bool write_deck(FILE *stream, const void *subject, Error *error) {
    const DeckRun *run = subject;
    (void)error;
    fputs("the user's deck\n", stream);
    for (Part part = parts_of(run->netlist, BLOCK_COMMON, 0); part_next_statement(&part);)
        user_text_write_statement(stream, &part);
    user_text_write_analysis(stream, run->traits, run->netlist->scales.seconds_per_unit, run->transient);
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

static bool run_whole(const Netlist *netlist, const Transient *transient, Sink sink, const Monitor *monitor,
                      Simulation *simulation, Error *error) {
    const DeckRun whole = {netlist, user_text_traits(netlist), transient};
    char *text = text_written(write_deck, &whole, error);
    const bool ok = text && flat_run(netlist,
                                     (DeckText){text, !whole.traits.needs_code_models,
                                                netlist->blocks[BLOCK_COMMON].count >= PARTS_WORTH_KLU, true},
                                     transient, sink, monitor, simulation, error);
    free(text);
    return ok;
}

/* As if every line were a weight. */
static double most_cost_of_flat(const Netlist *netlist) {
    return solver_cost_of_flat((double)netlist->n, (double)netlist->blocks[BLOCK_COMMON].count,
                               (double)netlist->n);
}

bool user_deck_find_cut(const UserDeck *deck, const Transient *transient, DeckCut *cut, Error *error) {
    *cut = (DeckCut){0};
    return !solver_would_split(transient, most_cost_of_flat(&deck->netlist)) ||
           deck_cut_init(cut, &deck->netlist, transient->network, error);
}

static bool run(const Netlist *netlist, const DeckCut *cut, const Transient *transient, Sink sink,
                const Monitor *monitor, Simulation *simulation, Error *error) {
    const char *reason = cut->refusal;
    if (reason) {
        solver_tell_fallback(transient, most_cost_of_flat(netlist), reason, monitor);
    } else if (cut->cut.port_count && solver_would_split(transient, cut->cost_of_flat)) {
        const bool ok = solve_by_cut(&cut->cut, netlist, cut->cost_of_flat, transient, sink, monitor,
                                     simulation, &reason, error);
        if (!ok || !reason)
            return ok;
    }
    const bool ok = run_whole(netlist, transient, sink, monitor, simulation, error);
    simulation->fallback = reason;
    return ok;
}

bool user_deck_simulate(const UserDeck *deck, const Transient *transient, Sink sink, const Monitor *monitor,
                        Simulation *simulation, Error *error) {
    const Netlist *netlist = &deck->netlist;
    const bool settles = user_text_traits(netlist).skips_operating_point;
    Settling settling = {0};
    DeckCut cut = {0};
    const bool ok = (!settles || settling_init(&settling, transient,
                                               netlist->n * (transient->with_states ? 2 : 1), sink, error)) &&
                    (((deck->cut || user_deck_find_cut(deck, transient, &cut, error)) &&
                      run(netlist, deck->cut ? deck->cut : &cut, transient,
                          settles ? settling_sink(&settling) : sink, monitor, simulation, error)) ||
                     locate(deck, transient, error));
    deck_cut_free(&cut);
    free(settling.first);
    return ok;
}
