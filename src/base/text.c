#include "base/text.h"

#include "base/memory.h"

#include <stdarg.h>
#include <string.h>

static bool is_blank(char c) {
    return c == ' ' || (c >= '\t' && c <= '\r');
}

Span span_trim(Span span) {
    while (span.length && is_blank(span.at[0]))
        span = span_after(span, 1);
    while (span.length && is_blank(span.at[span.length - 1]))
        span.length--;
    return span;
}

bool span_next_line(Span *rest, Span *line) {
    if (!rest->length)
        return false;
    const char *end = memchr(rest->at, '\n', rest->length);
    *line = (Span){rest->at, end ? (size_t)(end - rest->at) : rest->length};
    *rest = span_after(*rest, line->length + (end != NULL));
    return true;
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

typedef struct {
    char *text; /* with room for a NUL after it */
    size_t length, capacity;
    bool incomplete;
} GrowingText;

static ssize_t append(void *cookie, const char *data, size_t length) {
    GrowingText *growing = cookie;
    Error ignored;
    if (!RESERVE(growing->text, growing->capacity, growing->length + length + 1, &ignored)) {
        growing->incomplete = true;
        return 0;
    }
    memcpy(growing->text + growing->length, data, length);
    growing->length += length;
    return (ssize_t)length;
}

/* glibc's open_memstream will not do: when its buffer cannot grow, it drops the text and reports no error. */
char *text_written(Writer *writer, const void *subject, Error *error) {
    GrowingText growing = {0};
    if (!RESERVE(growing.text, growing.capacity, 1, error))
        return NULL;
    FILE *stream = fopencookie(&growing, "w", (cookie_io_functions_t){.write = append});
    bool ok = stream ? writer(stream, subject, error) : memory_exhausted(error);
    if (stream && (fclose(stream) != 0 || growing.incomplete) && ok)
        ok = memory_exhausted(error);
    if (!ok) {
        free(growing.text);
        return NULL;
    }
    growing.text[growing.length] = '\0';
    return growing.text;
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
