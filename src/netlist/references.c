#include "netlist/references.h"

#include <ctype.h>
#include <string.h>

static char letter_of(const Statement *statement) {
    return (char)tolower((unsigned char)statement->card.text[0]);
}

/* How many words after the pins are names of parts. */
static size_t named_parts(const Statement *statement) {
    const char letter = letter_of(statement);
    return letter == 'k' ? 2 : text_is_one_of(letter, "fhw");
}

bool references_are_known(const Statement *statement) {
    const bool has_pins = statement->kind != PART_OTHER || statement->pin_count || named_parts(statement);
    return has_pins && !strchr(statement->card.text, '@') && !strcasestr(statement->card.text, " poly(");
}

References references_of(const Statement *statement) {
    const char *text = statement->card.text;
    return (References){.statement = statement, .rest = span_of(text + strcspn(text, " \t"))};
}

static bool open_next_term(References *walk) {
    for (const char *open; (open = memchr(walk->rest.at, '(', walk->rest.length));) {
        const char letter = (char)tolower((unsigned char)open[-1]);
        walk->rest = span_after(walk->rest, (size_t)(open + 1 - walk->rest.at));
        if (text_is_one_of(letter, "vi") && open - 1 > walk->statement->card.text &&
            !isalnum((unsigned char)open[-2]) && open[-2] != '_') {
            walk->inside = letter;
            return true;
        }
    }
    return false;
}

bool references_next(References *walk, Reference *reference) {
    const size_t pins = walk->statement->pin_count;
    if (walk->words < pins + named_parts(walk->statement)) {
        const bool is_pin = walk->words++ < pins;
        *reference = (Reference){.is_part = !is_pin, .is_pin = is_pin};
        return span_next_word(&walk->rest, " \t", &reference->name);
    }
    if (!walk->inside && !open_next_term(walk))
        return false;
    const Span argument = {walk->rest.at, strcspn(walk->rest.at, ",)")};
    *reference = (Reference){.name = span_trim(argument), .is_part = walk->inside == 'i'};
    if (argument.at[argument.length] != ',')
        walk->inside = 0;
    walk->rest = span_after(walk->rest, argument.length + (walk->inside != 0));
    return true;
}

bool references_next_start(const Statement *statement, const char **rest, Span *node, Field *value) {
    const char *open = strchr(*rest, '('), *equals = open ? strchr(open, '=') : NULL;
    if (!equals)
        return false;
    *node = span_trim((Span){open + 1, strcspn(open + 1, ")")});
    *value = statement_term(statement, equals + 1);
    *rest = statement->card.text + value->offset + value->length;
    return true;
}
