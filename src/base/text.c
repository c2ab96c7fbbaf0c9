#include "base/text.h"

#include "base/memory.h"

#include <stdarg.h>
#include <string.h>
#include <strings.h>

static bool is_blank(char c) {
    return c == ' ' || (c >= '\t' && c <= '\r');
}

Span span_of(const char *text) {
    return (Span){text, strlen(text)};
}

Span span_after(Span span, size_t count) {
    return (Span){span.at + count, span.length - count};
}

Span span_trim(Span span) {
    while (span.length && is_blank(span.at[0]))
        span = span_after(span, 1);
    while (span.length && is_blank(span.at[span.length - 1]))
        span.length--;
    return span;
}

bool span_starts(Span span, const char *head) {
    const size_t length = strlen(head);
    return span.length >= length && strncasecmp(span.at, head, length) == 0;
}

bool span_is(Span span, const char *word) {
    return span.length == strlen(word) && span_starts(span, word);
}

bool span_next_line(Span *rest, Span *line) {
    if (!rest->length)
        return false;
    const char *end = memchr(rest->at, '\n', rest->length);
    *line = (Span){rest->at, end ? (size_t)(end - rest->at) : rest->length};
    *rest = span_after(*rest, line->length + (end != NULL));
    return true;
}

bool span_next_word(Span *rest, const char *separators, Span *word) {
    while (rest->length && strchr(separators, rest->at[0]))
        *rest = span_after(*rest, 1);
    size_t length = 0;
    while (length < rest->length && !strchr(separators, rest->at[length]))
        length++;
    *word = (Span){rest->at, length};
    *rest = span_after(*rest, length);
    return length > 0;
}

bool text_is_one_of(char c, const char *set) {
    return c && strchr(set, c);
}

uint64_t text_hash(Span span) {
    uint64_t hash = 0xCBF29CE484222325U;
    for (size_t k = 0; k < span.length; k++)
        hash = (hash ^ (unsigned char)span.at[k]) * 0x100000001B3U;
    return hash;
}

char *span_copy(Span span, Error *error) {
    char *copy = memory_array(span.length + 1, 1, error);
    if (copy && span.length)
        memcpy(copy, span.at, span.length);
    return copy;
}

char *text_copy(const char *text, Error *error) {
    return span_copy(span_of(text), error);
}

char *text_format(Error *error, const char *format, ...) {
    char *text;
    va_list arguments;
    va_start(arguments, format);
    const int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    if (length >= 0)
        return text;
    memory_exhausted(error);
    return NULL;
}

int text_choice(const char *choices, const char *word) {
    Span rest = span_of(choices), choice;
    for (int index = 0; span_next_word(&rest, "|", &choice); index++)
        if (span_is(choice, word))
            return index;
    return -1;
}

char *text_written(Writer *writer, const void *subject, Error *error) {
    char *text = NULL;
    size_t length;
    FILE *stream = open_memstream(&text, &length);
    if (!stream) {
        memory_exhausted(error);
        return NULL;
    }
    bool ok = writer(stream, subject, error);
    const bool whole = !ferror(stream);
    if ((fclose(stream) != 0 || !whole || !text) && ok)
        ok = memory_exhausted(error);
    if (ok)
        return text;
    free(text);
    return NULL;
}

const char *text_plural(size_t count) {
    return count == 1 ? "" : "s";
}

void text_write_shell_word(FILE *stream, const char *text) {
    const bool plain =
        text[0] &&
        !text[strspn(text, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_+-.,/:=%")];
    fputs(plain ? "" : "'", stream);
    for (; *text; text++) {
        if (*text == '\'')
            fputs("'\\''", stream);
        else
            fputc(*text, stream);
    }
    fputs(plain ? "" : "'", stream);
}
