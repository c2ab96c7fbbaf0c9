#include "circuit/library.h"

#include "base/guess.h"
#include "base/memory.h"
#include "netlist/dialects/plain.h"
#include "netlist/pins.h"

enum { MOST_LISTED = 8 };

static bool is_definition(const Catalogue *library, size_t card) {
    return library->standings[card].owner == NO_CARD && card_opens_subcircuit(&library->text->cards[card]);
}

static size_t count_pins(const SpiceCard *head) {
    size_t count = 0;
    Span parameters;
    for (Span rest = card_pins(head, &parameters), pin; span_next_word(&rest, " \t,()", &pin);)
        count++;
    return count;
}

/* The pins that a subcircuit must have to be taken. */
typedef struct {
    size_t least, most;
} PinRange;

static bool is_candidate(const Catalogue *library, size_t card, PinRange range) {
    const size_t pins = is_definition(library, card) ? count_pins(&library->text->cards[card]) : 0;
    return pins >= range.least && pins <= range.most;
}

/* Only another candidate counts: a dual is built of singles. */
static bool is_part_of_another(const Catalogue *library, Span name, PinRange range) {
    for (size_t k = 0; k < library->text->count; k++) {
        const SpiceCard *card = &library->text->cards[k];
        const size_t owner = library->standings[k].owner;
        if (spice_card_starts(card, "x") && owner != NO_CARD &&
            span_equal(spice_word(card, spice_plain_words(card) - 1), name) &&
            is_candidate(library, owner, range))
            return true;
    }
    return false;
}

typedef struct {
    size_t count, card; /* the count stops beyond MOST_LISTED */
    char names[(MOST_LISTED + 1) * (LONGEST_NAME + 2)];
} Candidates;

/* Those with as many pins as --pins names; else with more; else op-amps without rails; else any. */
static Candidates list_candidates(const Catalogue *library, size_t pins) {
    const PinRange ranges[] = {
        {pins, pins}, {OPAMP_PINS, SIZE_MAX}, {PINS_WITHOUT_RAILS, PINS_WITHOUT_RAILS}, {1, SIZE_MAX}};
    Candidates found = {0};
    for (size_t r = 0; !found.count && r < COUNT_OF(ranges); r++) {
        for (size_t k = 0; k < library->text->count && found.count <= MOST_LISTED; k++) {
            const Span name = spice_word(&library->text->cards[k], 1);
            if (!is_candidate(library, k, ranges[r]) || is_part_of_another(library, name, ranges[r]) ||
                (found.count && span_equal(name, spice_word(&library->text->cards[found.card], 1))))
                continue;
            const size_t used = strlen(found.names);
            snprintf(found.names + used, sizeof found.names - used, "%s%.*s", used ? ", " : "",
                     SPAN_SHOWN(found.count < MOST_LISTED ? name : span_of("...")));
            found.count++, found.card = k;
        }
    }
    return found;
}

/* Makers add their own mark to a part's name, as in LM358/NS, so a name that only lacks an ending is nearest.
 */
static Span nearest_name(const Catalogue *library, const char *wanted) {
    Guess guess = {0};
    Span nearest = {0};
    for (size_t k = 0; k < library->text->count; k++) {
        const Span name = spice_word(&library->text->cards[k], 1);
        char text[LONGEST_NAME + 1];
        if (!is_definition(library, k))
            continue;
        if (span_starts(name, wanted) && !isalnum((unsigned char)name.at[strlen(wanted)]))
            return name;
        snprintf(text, sizeof text, "%.*s", SPAN_SHOWN(name));
        nearest = guess_consider(&guess, wanted, text) ? name : nearest;
    }
    return nearest;
}

static bool choose(const Catalogue *library, const LibraryRequest *request, size_t *card, Error *error) {
    const char *path = library->text->paths[0], *wanted = request->name;
    size_t count;
    const Entry *named =
        wanted ? catalogue_find(library, ENTRY_SUBCIRCUIT, NO_CARD, span_of(wanted), &count) : NULL;
    if (named)
        return *card = named->card, true;
    const Candidates found = list_candidates(library, request->pins);
    const Span nearest = wanted ? nearest_name(library, wanted) : (Span){0};
    *card = found.card;
    if (!found.count)
        return FAIL(error, "%s: there is no .subckt in it, so it is no %s's model%s%s", path, request->what,
                    library->text->missing[0] ? "; these included files are not here: " : "",
                    library->text->missing);
    if (nearest.length)
        return FAIL(error, "%s: there is no .subckt %.60s; did you mean %.*s?", path, wanted,
                    SPAN_SHOWN(nearest));
    if (wanted)
        return FAIL(error, "%s: there is no .subckt %.60s; choose from %s", path, wanted, found.names);
    return found.count == 1 ||
           FAIL(error, "%s: several subcircuits could be the %s; choose with --subckt from %s", path,
                request->what, found.names);
}

/* The cards that release 1.0.0 took from a library, whose text is in its studies' fingerprints. */
static bool write_definitions(FILE *stream, const void *subject, Error *error) {
    static const char ANYWHERE[] =
        ".subckt|.ends|.macro|.eom|.model|.param|.params|.func|.if|.elseif|.else|.endif|.global";
    const Catalogue *library = subject;
    (void)error;
    for (size_t k = 0; k < library->text->count; k++) {
        const SpiceCard *card = &library->text->cards[k];
        const Span head = spice_word(card, 0);
        if (head.at[0] != '.' || spice_word_is_among(head, ".ic|.nodeset")
                ? library->standings[k].owner != NO_CARD
                : spice_word_is_among(head, ANYWHERE) || span_starts(head, ".if(") ||
                      span_starts(head, ".elseif("))
            fprintf(stream, "%s\n", card->text);
    }
    return true;
}

static bool find(const SpiceText *text, const LibraryRequest *request, size_t *card, Subcircuit *found,
                 Error *error) {
    Catalogue library;
    char *source = NULL;
    const bool ok = catalogue_make(text, &library, error) && choose(&library, request, card, error) &&
                    (source = text_written(write_definitions, &library, error));
    for (size_t k = 0; ok && request->note && k < text->count; k++)
        if (library.standings[k].owner == NO_CARD)
            request->note(request->context, &text->cards[k]);
    if (ok) {
        snprintf(found->name, sizeof found->name, "%.*s", SPAN_SHOWN(spice_word(&text->cards[*card], 1)));
        text_make_plain(found->name);
        found->source_hash = text_hash(span_of(source));
    }
    free(source);
    catalogue_free(&library);
    return ok;
}

static bool write_cards(FILE *stream, const void *subject, Error *error) {
    const SpiceText *text = subject;
    (void)error;
    for (size_t k = 0; k < text->count; k++)
        fprintf(stream, "%s\n", text->cards[k].text);
    return true;
}

/* The chosen subcircuit is the last in the plain text, since what it needs comes before it. */
static bool adopt(const SpiceText *plain, const LibraryRequest *request, Subcircuit *found, Error *error) {
    const SpiceCard *head = &plain->cards[plain->count - 1];
    while (!card_opens_subcircuit(head))
        head--;
    found->plain_name = span_copy(spice_word(head, 1), error);
    found->model = text_written(write_cards, plain, error);
    return found->plain_name && found->model && request->fit(request->context, head, error);
}

bool library_load(const LibraryRequest *request, const Monitor *monitor, Subcircuit *found, Error *error) {
    SpiceText text;
    size_t card;
    *found = (Subcircuit){0};
    const bool ok = spice_text_read(request->path, NULL, SPICE_LIBRARY, monitor, &text, error) &&
                    find(&text, request, &card, found, error) &&
                    plain_subcircuit(&text, card, monitor, error) && adopt(&text, request, found, error);
    spice_text_free(&text);
    return ok;
}

void subcircuit_free(Subcircuit *subcircuit) {
    free(subcircuit->model);
    free(subcircuit->plain_name);
    *subcircuit = (Subcircuit){0};
}
