/* Finding the numbers that set a deck's start, so that the diagnosis can choose its own. */
#include "base/memory.h"
#include "spice/user_deck.h"

#include <string.h>

typedef struct {
    UserDeck *deck;
    size_t count; /* found so far; only the first n are kept */
} Search;

static void note(Search *search, size_t card, const char *value, Span node) {
    UserDeck *deck = search->deck;
    value += strspn(value, " ");
    if (search->count < deck->n) {
        deck->knobs[search->count] =
            (Knob){card, (size_t)(value - deck->text.cards[card].text), strcspn(value, " "), 0};
        snprintf(deck->probes[deck->n + search->count].text, sizeof(Probe), "%.*s", SPAN_SHOWN(node));
    }
    search->count++;
}

/* An integrator's virtual ground is given a start too, but always 0. */
static void in_ic_cards(Search *search, size_t first_card, bool skip_grounds) {
    const UserDeck *deck = search->deck;
    for (size_t k = first_card; k < deck->text.count; k++) {
        const SpiceCard *card = &deck->text.cards[k];
        if (card->depth || !span_is(spice_word(card, 0), ".ic"))
            continue;
        for (const char *open = card->text, *equals;
             (open = strchr(open, '(')) && (equals = strchr(open, '=')); open = equals) {
            const Span node = span_trim((Span){open + 1, strcspn(open + 1, ")")});
            const bool is_ground = deck->header.ours ? span_starts(node, "s") : strtod(equals + 1, NULL) == 0;
            if (!skip_grounds || !is_ground)
                note(search, k, equals + 1, node);
        }
    }
}

/* Our start sources, or capacitors with ic=. */
static void in_elements(Search *search, bool sources) {
    const UserDeck *deck = search->deck;
    for (size_t k = 0; k < deck->text.count; k++) {
        const SpiceCard *card = &deck->text.cards[k];
        const Span name = spice_word(card, 0);
        const char *ic = strcasestr(card->text, " ic");
        char node[40];
        snprintf(node, sizeof node, "%s%.*s", deck->header.topology == TOPOLOGY_HOPFIELD ? "u" : "un",
                 SPAN_SHOWN(span_after(name, name.length > 2 ? 2 : 0)));
        if (!card->depth && sources && span_starts(name, "Vs") && spice_word(card, 3).length)
            note(search, k, spice_word(card, 3).at, span_of(node));
        else if (!card->depth && !sources && span_starts(name, "C") && ic && strchr(ic, '='))
            note(search, k, strchr(ic, '=') + 1, span_of(""));
    }
}

static Probe own_state_node(const UserDeck *deck, size_t i) {
    Probe node;
    snprintf(node.text, sizeof node.text, "%s%zu", deck->header.topology == TOPOLOGY_HOPFIELD ? "u" : "un",
             i + 1);
    return node;
}

typedef struct {
    const UserDeck *deck;
    const Options *options;
} Named;

/* For the nodes of --state-nodes, or else those of a deck of ours. */
static bool write_ic(FILE *stream, const void *subject, Error *error) {
    const Named *named = subject;
    const UserDeck *deck = named->deck;
    const bool given = option_is_set(named->options, OPT_state_nodes);
    fputs(".ic", stream);
    for (size_t i = 0; i < deck->n; i++) {
        Probe node = own_state_node(deck, i);
        if (given && !node_name(named->options, OPT_state_nodes, i, deck->n, &node, error))
            return false;
        if (!given && deck->header.topology == TOPOLOGY_INTEGRATOR)
            fprintf(stream, " v(s%zu)=0", i + 1);
        text_make_plain(node.text);
        fprintf(stream, " v(%s)=0", node.text);
    }
    return true;
}

static bool add_own_card(UserDeck *deck, const Options *options, Error *error) {
    SpiceText *text = &deck->text;
    if (!RESERVE(text->cards, text->capacity, text->count + 1, error))
        return false;
    char *card = text_written(write_ic, &(Named){deck, options}, error);
    if (!card)
        return false;
    text->cards[text->count++] = (SpiceCard){card, "--state-nodes", 1, 0};
    in_ic_cards(&(Search){deck, 0}, text->count - 1, !option_is_set(options, OPT_state_nodes));
    deck->last_card_probes = deck->has_states = true;
    return true;
}

static bool are_own_state_nodes(const UserDeck *deck) {
    for (size_t i = 0; i < deck->n; i++)
        if (!span_is(span_of(deck->probes[deck->n + i].text), own_state_node(deck, i).text))
            return false;
    return true;
}

bool knobs_find(UserDeck *deck, const Options *options, Error *error) {
    enum { EVERY_IC, MOVED_IC, SOURCES, CAPACITORS, WAYS };
    if (!ALLOCATE(deck->knobs, deck->n, error))
        return false;
    if (option_is_set(options, OPT_state_nodes))
        return add_own_card(deck, options, error);
    for (int way = 0; way < WAYS; way++) {
        Search search = {deck, 0};
        if (way < SOURCES)
            in_ic_cards(&search, 0, way == MOVED_IC);
        else if (way == CAPACITORS || deck->header.ours)
            in_elements(&search, way == SOURCES);
        deck->has_states = deck->header.ours && way != CAPACITORS; /* else their order is a guess */
        if (search.count == deck->n && (!deck->has_states || are_own_state_nodes(deck)))
            return true;
    }
    if (deck->header.ours && !deck->header.real &&
        !option_is_set(options, OPT_nodes)) /* it has lost an .ic, or their order */
        return add_own_card(deck, options, error);
    free(deck->knobs);
    deck->knobs = NULL;
    deck->has_states = false;
    return true;
}
