#include "netlist/dialects/translation.h"

#include "base/memory.h"
#include "netlist/dialects/plain.h"

#include <search.h>
#include <stdarg.h>
#include <string.h>

/* Work is counted in characters read or written. The first limit grows with the file. */
enum { MOST_WORK = 100000000, WORK_PER_BYTE = 40, DEEPEST = 200, LONGEST_TEXT = 1000000 };

void refuse(Translation *t, const char *format, ...) {
    char cause[600];
    va_list arguments;
    if (t->failed)
        return;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    text_make_plain(cause);
    t->failed = true;
    error_set(t->error, HS_BAD_INPUT, "%s:%ld: %s", t->card->path, t->card->line, cause);
}

static int by_text(const void *first, const void *second) {
    return strcasecmp(first, second);
}

bool is_first_time(Translation *t, const char *text) {
    if (t->failed || tfind(text, &t->said, by_text))
        return false;
    char *copy = text_copy(text, t->error);
    if (copy && tsearch(copy, &t->said, by_text))
        return true;
    free(copy);
    t->failed = !memory_exhausted(t->error);
    return false;
}

void note(Translation *t, const char *format, ...) {
    char words[400];
    va_list arguments;
    if (!is_first_time(t, format))
        return;
    va_start(arguments, format);
    vsnprintf(words, sizeof words, format, arguments);
    va_end(arguments);
    monitor_warn(t->monitor, "%s:%ld: %s", t->card->path, t->card->line, words);
}

void note_dropped(Translation *t, Span attribute) {
    const size_t used = strlen(t->dropped);
    if (t->card->is_ours || !is_first_time(t, scratch(t, "attribute %.*s", SPAN_SHOWN(attribute))))
        return;
    t->first_dropped = used ? t->first_dropped : t->card;
    snprintf(t->dropped + used, sizeof t->dropped - used, "%s%.*s", used ? ", " : "", SPAN_SHOWN(attribute));
}

bool spend(Translation *t, size_t work) {
    t->work += work;
    if (t->work > MOST_WORK + WORK_PER_BYTE * t->catalogue->text->bytes)
        refuse(t, "the circuit grows too large as its functions and subcircuits are written out");
    return !t->failed;
}

bool descend(Translation *t) {
    if (t->depth >= DEEPEST)
        refuse(t, "this nests too deeply; does a parameter, a function or a subcircuit contain itself?");
    t->depth += spend(t, 10);
    return !t->failed;
}

void ascend(Translation *t) {
    t->depth--;
}

static char *format_text(Translation *t, const char *format, va_list arguments) {
    char *text = NULL;
    const int length = t->failed ? 0 : vasprintf(&text, format, arguments);
    if (length < 0) {
        t->failed = !memory_exhausted(t->error);
        return NULL;
    }
    if (length > LONGEST_TEXT + (int)strnlen(t->card->text, (size_t)length))
        refuse(t, "this formula grows by more than %d characters as it is written out", LONGEST_TEXT);
    if (spend(t, (size_t)length))
        return text;
    free(text);
    return NULL;
}

const char *scratch(Translation *t, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *text = format_text(t, format, arguments);
    va_end(arguments);
    if (text && RESERVE(t->scratch, t->scratch_capacity, t->scratch_count + 1, t->error))
        return t->scratch[t->scratch_count++] = text;
    free(text);
    t->failed = true;
    return "";
}

void scratch_release(Translation *t, size_t count) {
    while (t->scratch_count > count)
        free(t->scratch[--t->scratch_count]);
}

static void add_card(Translation *t, Cards *cards, char *text, bool is_helper) {
    if (text && RESERVE(cards->items, cards->capacity, cards->count + 1, t->error)) {
        cards->items[cards->count] =
            (SpiceCard){text, t->card->path, t->card->line, .is_ours = is_helper || t->card->is_ours,
                        .has_added_letter = t->card->has_added_letter};
        t->failed = !spice_card_is_harmless(&cards->items[cards->count++], t->error);
        return;
    }
    free(text);
    t->failed = true;
}

void emit(Translation *t, Cards *cards, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    add_card(t, cards, format_text(t, format, arguments), false);
    va_end(arguments);
}

void emit_copy(Translation *t, Cards *cards, Span text) {
    add_card(t, cards, spend(t, text.length) ? span_copy(text, t->error) : NULL, false);
}

void emit_helper(Translation *t, Cards *cards, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    add_card(t, cards, format_text(t, format, arguments), true);
    va_end(arguments);
}

void cards_move(Translation *t, Cards *to, Cards *from, int depth) {
    t->failed = t->failed || !RESERVE(to->items, to->capacity, to->count + from->count, t->error);
    for (size_t k = 0; !t->failed && k < from->count; k++) {
        to->items[to->count] = from->items[k];
        to->items[to->count++].depth += depth;
        from->items[k].text = NULL;
    }
    cards_free(from);
}

void cards_free(Cards *cards) {
    for (size_t k = 0; k < cards->count; k++)
        free(cards->items[k].text);
    free(cards->items);
    *cards = (Cards){0};
}

const char *plain_name(Translation *t, Span name) {
    char plain[LONGEST_PLAIN_NAME + 1];
    if (!name_make_plain(name, plain))
        refuse(t, "the name '%.*s' is too long", SPAN_SHOWN(name));
    return scratch(t, "%s", plain);
}

/* In LTspice and PSpice, a node whose name begins with $G_ is the same in all subcircuits. */
const char *plain_node(Translation *t, const Instance *instance, Span name) {
    if (span_is(name, "gnd"))
        return instance->has_ground_pin ? "gnd_pin" : "0";
    const char *node = plain_name(t, name);
    if (span_starts(name, "$G_") && is_first_time(t, node))
        emit_helper(t, &t->definitions, ".global %s", node);
    return node;
}
