/* [[0, 1], [1, 0]]   array([[0., 1.], ...])   T = [0 1; 1 0];   {{0, 1}, {1, 0}}   {"weights": [[...]]} */
#include "base/number.h"
#include "formats/matrix/calculation.h"
#include "formats/matrix/table.h"

#include <string.h>

/* R prints its row labels as [1,]. */
static bool is_row_label(Span text) {
    size_t at = 1;
    while (at < text.length && text_is_one_of(text.at[at], "0123456789"))
        at++;
    return span_starts(span_after(text, at), ",]");
}

static bool opens_numbers(Span text) {
    size_t at = 0;
    while (at < text.length && text_is_one_of(text.at[at], "[{ \t\n"))
        at++;
    text = span_after(text, at);
    return text.length && (text_is_one_of(text.at[0], "0123456789+-.") || span_starts(text, "nan") ||
                           span_starts(text, "inf"));
}

/* The offset of a bracket that starts a line or a value and holds numbers, or the text's length. */
static size_t find_array(Span text, size_t lines_to_search) {
    for (Span rest = text, line; lines_to_search && span_next_line(&rest, &line);) {
        if (is_comment_line(line))
            continue;
        lines_to_search--;
        char previous = '=';
        for (size_t k = 0; k < line.length; k++) {
            const size_t offset = (size_t)(line.at - text.at) + k;
            const char c = line.at[k];
            if ((c == '[' || c == '{') && text_is_one_of(previous, "=(:") &&
                !is_row_label(span_after(text, offset)) && opens_numbers(span_after(text, offset)))
                return offset;
            previous = (char)(c == ' ' || c == '\t' ? previous : c);
        }
    }
    return text.length;
}

enum { LINES_BEFORE_ARRAY = 40 };

bool bracketed_detect(Span text) {
    return (memchr(text.at, '[', text.length) || memchr(text.at, '{', text.length)) &&
           find_array(text, LINES_BEFORE_ARRAY) < text.length;
}

typedef struct {
    Span rest;
    long line;
    int depth;
    bool nested;      /* rows have brackets of their own, so line ends mean nothing */
    bool wrapped;     /* nor do they in a flat list that runs over several lines */
    bool after_comma; /* no value since the last comma */
} Scanner;

static void skip_to_line_end(Scanner *scanner) {
    const char *end = memchr(scanner->rest.at, '\n', scanner->rest.length);
    scanner->rest = span_after(scanner->rest, end ? (size_t)(end - scanner->rest.at) : scanner->rest.length);
}

static bool scan_value(Scanner *scanner, Grid *grid, Error *error) {
    Span word;
    double value;
    span_next_word(&scanner->rest, "[]{},; \t\n", &word);
    if (span_is(word, "...") || span_is(word, "\u2026")) {
        if (scanner->nested || !span_starts(scanner->rest, "\n"))
            return FAIL(error,
                        "%s:%ld: '...' marks a print-out that leaves values out; save the whole array, "
                        "with numpy.savetxt or numpy.save",
                        grid->path, scanner->line);
        scanner->rest = span_after(scanner->rest, 1); /* MATLAB's continuation */
        scanner->line++;
        return true;
    }
    if (!number_parse(word, '.', &value))
        return FAIL(error, "%s:%ld: '%.*s' is not a number", grid->path, scanner->line, SPAN_SHOWN(word));
    scanner->after_comma = false;
    return grid_add(grid, CELL_DECIMAL, value, word, error);
}

static bool scan_step(Scanner *scanner, Grid *grid, Error *error) {
    const char c = scanner->rest.at[0];
    if (c == '#' || c == '%') {
        skip_to_line_end(scanner);
        return true;
    }
    if (!text_is_one_of(c, "[]{},; \t\n"))
        return scan_value(scanner, grid, error);
    scanner->rest = span_after(scanner->rest, 1);
    if (c == ',' && scanner->after_comma)
        return FAIL(error, "%s:%ld: a value is missing between two commas", grid->path, scanner->line);
    scanner->after_comma = c == ',' || (scanner->after_comma && text_is_one_of(c, " \t\n"));
    scanner->depth += text_is_one_of(c, "[{") - text_is_one_of(c, "]}");
    scanner->nested |= scanner->depth > 1;
    if (scanner->depth > 2)
        return FAIL(error, "%s:%ld: the array has more than two dimensions", grid->path, scanner->line);
    const long line = scanner->line;
    scanner->line += c == '\n';
    return !(text_is_one_of(c, "]};") || (c == '\n' && !scanner->nested && !scanner->wrapped)) ||
           grid_end_row(grid, line, error);
}

/* In MATLAB's brackets a line end begins a row. It does not where another bracket follows with the next row,
 * or where a vector's first line is full or ends with a comma. */
static bool is_wrapped_list(Span array, Want want) {
    enum { FULL_LINE = 50 }; /* NumPy wraps at 75 columns, and a number takes up to 25 */
    const char *close = memchr(array.at, ']', array.length);
    Span line;
    if (!close)
        return false;
    const Span rest = span_after(array, (size_t)(close - array.at) + 1);
    if (span_starts(span_trim(span_after(rest, span_starts(rest, ","))), "["))
        return true;
    span_next_line(&array, &line);
    line = span_trim(line);
    return want.kind == WANT_VECTOR && (line.length >= FULL_LINE || line.at[line.length - 1] == ',');
}

bool bracketed_parse(const Source *source, Want want, Grid *grid, Error *error) {
    const size_t start = find_array(source->text, LINES_BEFORE_ARRAY);
    Scanner scanner = {.rest = span_after(source->text, start), .line = source->first_line};
    scanner.wrapped = is_wrapped_list(scanner.rest, want);
    for (size_t k = 0; k < start; k++)
        scanner.line += source->text.at[k] == '\n';
    for (;;) {
        if (!scanner.rest.length)
            return FAIL(error, "%s:%ld: a bracket is never closed; the file may be cut short", grid->path,
                        scanner.line);
        if (!scan_step(&scanner, grid, error))
            return false;
        if (scanner.depth > 0)
            continue;
        /* One bracket a row, with none around them all, goes on. */
        const Span next = span_trim(span_after(scanner.rest, span_starts(scanner.rest, ",")));
        if (scanner.nested || !span_starts(next, "["))
            break;
    }
    const Span tail = span_trim(scanner.rest);
    if (find_array(tail, SIZE_MAX) < tail.length)
        return FAIL(error, "%s:%ld: another array follows this one; keep one array in a file", grid->path,
                    scanner.line);
    return calculation_is_absent(source, start, source->text.length - scanner.rest.length, grid, error);
}
