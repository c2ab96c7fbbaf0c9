/* Strings. */
#pragma once

#include "base/error.h"
#include "base/text_utf8.h"

#include <stdint.h>

/* A piece of a longer string; not terminated. */
typedef struct {
    const char *at;
    size_t length;
} Span;

/* The arguments of "%.*s" for a span, cut to a length that suits a message. */
#define SPAN_SHOWN(span) (int)((span).length < 40 ? (span).length : 40), (span).at

Span span_of(const char *text);
Span span_trim(Span span);
bool span_is(Span span, const char *word);     /* ignores case */
bool span_equal(Span first, Span second);      /* ignores case */
bool span_starts(Span span, const char *head); /* ignores case */
Span span_after(Span span, size_t count);

/* Cuts the next line, without its '\n', off the front of `rest`. False when nothing is left. */
bool span_next_line(Span *rest, Span *line);

/* Cuts off the next run of characters that are not in `separators`. False when there is none. */
bool span_next_word(Span *rest, const char *separators, Span *word);

/* Never true of NUL. */
bool text_is_one_of(char c, const char *set);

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
