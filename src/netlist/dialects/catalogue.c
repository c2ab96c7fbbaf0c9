#include "netlist/dialects/catalogue.h"

#include "base/bounds.h"
#include "base/memory.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

static int by_key(const Entry *a, const Entry *b) {
    if (a->kind != b->kind)
        return a->kind < b->kind ? -1 : 1;
    if (a->owner != b->owner)
        return a->owner < b->owner ? -1 : 1;
    if (a->name.length != b->name.length)
        return a->name.length < b->name.length ? -1 : 1;
    return strncasecmp(a->name.at, b->name.at, a->name.length);
}

static int in_order(const void *first, const void *second) {
    const Entry *a = first, *b = second;
    const int order = by_key(a, b);
    return order ? order
                 : (a->card != b->card ? (a->card < b->card ? -1 : 1)
                                       : (a->name.at > b->name.at) - (a->name.at < b->name.at));
}

Entry *catalogue_find(const Catalogue *catalogue, EntryKind kind, size_t owner, Span name, size_t *count) {
    const Entry key = {kind, owner, .name = name};
    size_t low = 0;
    for (size_t high = catalogue->count; low < high;) {
        const size_t middle = low + (high - low) / 2;
        if (by_key(&catalogue->entries[middle], &key) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    for (*count = 0; low + *count < catalogue->count && by_key(&catalogue->entries[low + *count], &key) == 0;)
        ++*count;
    return *count ? &catalogue->entries[low] : NULL;
}

/* The first = outside brackets that is no part of a comparison; else the length. */
static size_t find_equals(Span text) {
    size_t depth = 0;
    char quote = 0;
    for (size_t k = 0; k < text.length; k++) {
        const char c = text.at[k];
        if (text_is_one_of(c, "'\"") && (!quote || quote == c))
            quote = (char)(quote ? 0 : c);
        depth += text_is_one_of(c, "({");
        depth -= depth && text_is_one_of(c, ")}");
        if (c == '=' && !depth && !quote && text.at[k + 1] != '=' &&
            !(k && text_is_one_of(text.at[k - 1], "=<>!")))
            return k;
    }
    return text.length;
}

/* Where the name before that = begins. */
static size_t start_of_name(Span text, size_t equals) {
    size_t k = equals;
    while (k && isblank((unsigned char)text.at[k - 1]))
        k--;
    for (const bool has_arguments = k && text.at[k - 1] == ')'; has_arguments && k && text.at[k] != '(';)
        k--;
    while (k && !text_is_one_of(text.at[k - 1], " \t,:)}'"))
        k--;
    return k;
}

bool assignment_next(Span *rest, Span *name, Span *value) {
    const size_t equals = find_equals(*rest);
    if (equals == rest->length)
        return false;
    const size_t start = start_of_name(*rest, equals);
    const Span after = span_after(*rest, equals + 1);
    const size_t next = find_equals(after), length = next == after.length ? next : start_of_name(after, next);
    *name = span_trim((Span){rest->at + start, equals - start});
    *value = span_trim((Span){after.at, length});
    while (value->length && value->at[value->length - 1] == ',')
        *value = span_trim((Span){value->at, value->length - 1});
    *rest = span_after(after, length);
    return true;
}

Span card_pins(const SpiceCard *card, Span *parameters) {
    static const char *const openings[] = {" params:", " param:", " optional:", " text:"};
    const Span name = spice_word(card, card->text[0] == '.');
    Span pins = span_of(name.at + name.length);
    const size_t equals = find_equals(pins);
    size_t length = equals == pins.length ? equals : start_of_name(pins, equals);
    for (size_t k = 0; k < COUNT_OF(openings); k++) {
        const char *found = strcasestr(pins.at, openings[k]);
        length = found && (size_t)(found - pins.at) < length ? (size_t)(found - pins.at) : length;
    }
    *parameters = span_after(pins, length);
    return span_trim((Span){pins.at, length});
}

bool card_opens_subcircuit(const SpiceCard *card) {
    return card->text[0] == '.' && spice_word_is_among(spice_word(card, 0), ".subckt|.macro");
}

/* ".end NAME" is a common slip. */
static bool closes_subcircuit(const SpiceCard *card) {
    return spice_card_starts(card, ".ends") || spice_card_starts(card, ".eom") ||
           (card->text[0] == '.' && span_is(spice_word(card, 0), ".end"));
}

/* A .subckt that stays open is forgotten when the stack is full, or when a name shows that one around it
 * ends. */
static void match_ends(Catalogue *catalogue) {
    const SpiceCard *cards = catalogue->text->cards;
    size_t open[MAX_NESTING], depth = 0;
    for (size_t k = 0; k < catalogue->text->count; k++) {
        catalogue->standings[k].end = NO_CARD;
        if (card_opens_subcircuit(&cards[k])) {
            if (depth == MAX_NESTING)
                memmove(open, open + 1, --depth * sizeof *open);
            open[depth++] = k;
        } else if (closes_subcircuit(&cards[k])) {
            size_t named = spice_word(&cards[k], 1).length ? depth : 0;
            while (named && !span_equal(spice_word(&cards[open[named - 1]], 1), spice_word(&cards[k], 1)))
                named--;
            depth = named ? named : depth;
            if (depth)
                catalogue->standings[open[--depth]].end = k;
            else if (catalogue->stray_end == NO_CARD && !span_is(spice_word(&cards[k], 0), ".end"))
                catalogue->stray_end = k;
        }
    }
}

static bool is_directive(const SpiceCard *card, const char *name) {
    return spice_card_starts(card, name) && !isalpha((unsigned char)card->text[strlen(name)]);
}

/* A .subckt without an end owns the cards up to the next .subckt. */
static void find_standings(Catalogue *catalogue) {
    Standing *all = catalogue->standings;
    size_t owner = NO_CARD, branch = NO_CARD;
    for (size_t k = 0; k < catalogue->text->count; k++) {
        const SpiceCard *card = &catalogue->text->cards[k];
        const bool continues =
            branch != NO_CARD && (is_directive(card, ".elseif") || is_directive(card, ".else"));
        if (owner != NO_CARD && all[owner].end == NO_CARD &&
            (card_opens_subcircuit(card) || card->path != card[-1].path ||
             (all[owner].owner != NO_CARD && all[all[owner].owner].end == k)))
            owner = all[owner].owner;
        all[k].owner = owner;
        all[k].earlier = continues ? branch : NO_CARD;
        all[k].branch = continues ? all[branch].branch : branch;
        if (continues || is_directive(card, ".if"))
            branch = k;
        else if (branch != NO_CARD && is_directive(card, ".endif"))
            branch = all[branch].branch;
        else if (card_opens_subcircuit(card))
            owner = k;
        else if (owner != NO_CARD && all[owner].end == k)
            branch = all[owner].branch, owner = all[owner].owner;
    }
}

static bool add(Catalogue *catalogue, Entry entry, Error *error) {
    if (!RESERVE(catalogue->entries, catalogue->capacity, catalogue->count + 1, error))
        return false;
    catalogue->entries[catalogue->count++] = entry;
    return true;
}

/* ngspice also defines functions with .param, and an .ic has the same form. */
static bool add_assignments(Catalogue *catalogue, Entry entry, Span rest, Error *error) {
    const EntryKind kind = entry.kind;
    bool ok = true;
    for (Span name; ok && assignment_next(&rest, &name, &entry.text);) {
        const char *open = memchr(name.at, '(', name.length);
        entry.name = name, entry.kind = kind;
        if (open && kind == ENTRY_START) {
            entry.name = span_trim((Span){open + 1, strcspn(open + 1, ")")});
        } else if (open) {
            entry.kind = ENTRY_FUNCTION;
            entry.name.length = (size_t)(open - name.at);
            entry.text = (Span){open, (size_t)(entry.text.at - open) + entry.text.length};
        }
        ok = add(catalogue, entry, error);
    }
    return ok;
}

static bool add_sensed_parts(Catalogue *catalogue, Entry entry, const SpiceCard *card, Error *error) {
    bool ok = true;
    entry.kind = ENTRY_SENSED;
    for (const char *open = card->text + 1; ok && (open = strchr(open + 1, '('));) {
        entry.name = span_trim((Span){open + 1, strcspn(open + 1, "()")});
        if (tolower((unsigned char)open[-1]) == 'i' && !isalnum((unsigned char)open[-2]))
            ok = add(catalogue, entry, error);
    }
    entry.name = spice_word(card, 3);
    return ok && (!text_is_one_of(card->text[0], "fFhHwW") || add(catalogue, entry, error));
}

static bool add_entries(Catalogue *catalogue, size_t k, Error *error) {
    const SpiceCard *card = &catalogue->text->cards[k];
    Entry entry = {ENTRY_PARAMETER, catalogue->standings[k].owner, .card = k};
    if (card->text[0] != '.')
        return !card->text[1] || (!strchr(card->text, '(') && !text_is_one_of(card->text[0], "fFhHwW")) ||
               add_sensed_parts(catalogue, entry, card, error);
    const Span head = spice_word(card, 0), second = spice_word(card, 1), rest = span_of(second.at);
    entry.name = (Span){second.at, strcspn(second.at, " \t(")};
    entry.text = span_after(rest, entry.name.length);
    if (card_opens_subcircuit(card)) {
        Span defaults;
        card_pins(card, &defaults);
        entry.kind = ENTRY_SUBCIRCUIT, entry.name = second;
        return add(catalogue, entry, error) &&
               add_assignments(catalogue, (Entry){ENTRY_PARAMETER, k, .card = k}, defaults, error);
    }
    if (spice_word_is_among(head, ".param|.params|.parameter")) /* LTspice can do without the = */
        return (strchr(rest.at, '=') ? add_assignments(catalogue, entry, rest, error)
                                     : add(catalogue, entry, error)) &&
               add_sensed_parts(catalogue, entry, card, error);
    if (span_is(head, ".ic"))
        return entry.kind = ENTRY_START, add_assignments(catalogue, entry, rest, error);
    if (spice_word_is_among(head, ".func|.function"))
        return entry.kind = ENTRY_FUNCTION,
               add(catalogue, entry, error) && add_sensed_parts(catalogue, entry, card, error);
    return !span_is(head, ".model") || (entry.kind = ENTRY_MODEL, add(catalogue, entry, error));
}

bool catalogue_make(const SpiceText *text, Catalogue *catalogue, Error *error) {
    *catalogue = (Catalogue){.text = text, .stray_end = NO_CARD};
    if (!ALLOCATE(catalogue->standings, text->count, error))
        return false;
    match_ends(catalogue);
    find_standings(catalogue);
    for (size_t k = 0; k < text->count; k++)
        if (!add_entries(catalogue, k, error))
            return false;
    if (catalogue->count)
        qsort(catalogue->entries, catalogue->count, sizeof *catalogue->entries, in_order);
    return true;
}

void catalogue_free(Catalogue *catalogue) {
    free(catalogue->standings);
    free(catalogue->entries);
    *catalogue = (Catalogue){0};
}
