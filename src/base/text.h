/* Strings. */
#pragma once

#include "base/error.h"
#include "base/text_utf8.h"

#include <stdint.h>
#include <string.h>

/* A piece of a longer string; not terminated. */
typedef struct {
    const char *at;
    size_t length;
} Span;

/* The arguments of "%.*s" for a span, cut to a length that suits a message. */
#define SPAN_SHOWN(span) (int)((span).length < 40 ? (span).length : 40), (span).at

/* The small ones are inline: a reader calls them for every character of a large deck. */
static inline Span span_of(const char *text) {
    return (Span){text, strlen(text)};
}

static inline Span span_after(Span span, size_t count) {
    return (Span){span.at + count, span.length - count};
}

/* Of ASCII, in any locale. */
static inline char text_lower(char c) {
    return (char)(c >= 'A' && c <= 'Z' ? c + ('a' - 'A') : c);
}

/* These three ignore case. */
static inline bool span_equal(Span first, Span second) {
    if (first.length != second.length)
        return false;
    for (size_t k = 0; k < first.length; k++)
        if (first.at[k] != second.at[k] && text_lower(first.at[k]) != text_lower(second.at[k]))
            return false;
    return true;
}

static inline bool span_is(Span span, const char *word) {
    return span_equal(span, span_of(word));
}

static inline bool span_starts(Span span, const char *head) {
    const Span start = span_of(head);
    return span.length >= start.length && span_equal((Span){span.at, start.length}, start);
}

/* Never true of NUL. */
static inline bool text_is_one_of(char c, const char *set) {
    const size_t count = strlen(set);
    bool found = false;
    for (size_t k = 0; k < count; k++)
        found |= set[k] == c;
    return found;
}

/* Cuts off the next run of characters that are not in `separators`. False when there is none. */
static inline bool span_next_word(Span *rest, const char *separators, Span *word) {
    const char *at = rest->at, *const end = at + rest->length;
    while (at < end && (!*at || text_is_one_of(*at, separators)))
        at++;
    const char *const start = at;
    while (at < end && *at && !text_is_one_of(*at, separators))
        at++;
    *word = (Span){start, (size_t)(at - start)};
    *rest = (Span){at, (size_t)(end - at)};
    return at > start;
}

Span span_trim(Span span);

/* Cuts the next line, without its '\n', off the front of `rest`. False when nothing is left. */
bool span_next_line(Span *rest, Span *line);

/* FNV-1a. */
uint64_t text_hash(Span span);

char *span_copy(Span span, Error *error);
char *text_copy(const char *text, Error *error);
char *text_format(Error *error, const char *format, ...) PRINTF_LIKE(2, 3);

/* The position of `word` in "a|b|c", ignoring case, or -1. */
int text_choice(const char *choices, const char *word);

typedef bool Writer(FILE *stream, const void *subject, Error *error);

/* What the writer writes, for the caller to free; NULL on failure. */
char *text_written(Writer *writer, const void *subject, Error *error);

/* As one word of a POSIX shell. */
void text_write_shell_word(FILE *stream, const char *text);

const char *text_plural(size_t count);
