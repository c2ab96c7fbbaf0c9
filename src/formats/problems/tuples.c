#include "formats/problems/tuples.h"

#include "base/memory.h"
#include "formats/problems/list_row.h"

#include <ctype.h>
#include <string.h>

typedef struct {
    ListRow row;
    Span value; /* after the tuple, or empty */
    char bracket;
} Tuple;

typedef struct {
    Span rest;
    bool enclosed; /* in a list or a dictionary. Otherwise each tuple has its own line. */
} TupleScanner;

/* Blanks, and comments. */
static Span skip_gap(Span text) {
    Span line;
    for (text = span_trim(text); span_starts(text, "#"); text = span_trim(text))
        span_next_line(&text, &line);
    return text;
}

static bool take(Span *text, const char *set) {
    const bool found = text->length && text_is_one_of(text->at[0], set);
    *text = found ? skip_gap(span_after(*text, 1)) : *text;
    return found;
}

static Span skip_name(Span text) {
    while (text.length && (isalnum((unsigned char)text.at[0]) || text.at[0] == '_'))
        text = span_after(text, 1);
    return skip_gap(text);
}

/* Passes over "Q =", the name of a container, and the outer bracket. */
static TupleScanner find_first(Span text) {
    static const char *const containers[] = {"EdgeView(", "EdgeDataView(", "defaultdict(<class 'int'>, ",
                                             "defaultdict(<class 'float'>, "};
    text = skip_gap(text);
    Span rest = skip_name(text);
    text = take(&rest, "=") ? rest : text;
    for (size_t k = 0; k < COUNT_OF(containers); k++)
        text = span_after(text, span_starts(text, containers[k]) ? strlen(containers[k]) : 0);
    const bool enclosed = take(&text, "[{");
    return (TupleScanner){text, enclosed};
}

static bool next_tuple(TupleScanner *scanner, Tuple *tuple) {
    Span rest = scanner->rest, inside;
    if (!rest.length || !text_is_one_of(rest.at[0], "([") || !list_cut_brackets(&rest, &inside))
        return false;
    tuple->bracket = scanner->rest.at[0];
    list_split_row(inside, ',', &tuple->row);
    rest = span_after(rest, span_starts(rest, ":"));
    tuple->value = (Span){rest.at, 0};
    while (tuple->value.length < rest.length &&
           !text_is_one_of(rest.at[tuple->value.length], scanner->enclosed ? ",]}#\n" : "#\n"))
        tuple->value.length++;
    rest = skip_gap(span_after(rest, tuple->value.length));
    tuple->value = span_trim(tuple->value);
    if (tuple->value.length ? tuple->row.count != 2 || !list_cell_is_number(tuple->value)
                            : tuple->row.count != 2 && tuple->row.count != 3)
        return false;
    take(&rest, ",");
    scanner->rest = rest;
    return true;
}

static bool write_lines(FILE *stream, const void *subject, Error *error) {
    TupleScanner scanner = *(const TupleScanner *)subject;
    (void)error;
    for (Tuple tuple; next_tuple(&scanner, &tuple);) {
        for (size_t k = 0; k < tuple.row.count; k++) {
            const Span cell = tuple.row.cells[k];
            if (cell.length > 1 && cell.at[0] == '\'')
                fprintf(stream, "\"%.*s\"\t", (int)cell.length - 2, cell.at + 1);
            else
                fprintf(stream, "%.*s\t", (int)cell.length, cell.at);
        }
        fprintf(stream, "%.*s\n", (int)tuple.value.length, tuple.value.at);
    }
    return true;
}

bool tuples_unpack(Span text, Tuples *tuples, Error *error) {
    const TupleScanner start = find_first(text);
    TupleScanner scanner = start;
    size_t count = 0;
    bool may_be_rows = false;
    *tuples = (Tuples){0};
    for (Tuple tuple; next_tuple(&scanner, &tuple);) {
        may_be_rows = ++count <= tuple.row.count && tuple.bracket == '[';
        tuples->keyed |= tuple.value.length > 0;
    }
    const bool closed = !start.enclosed || take(&scanner.rest, "]}");
    take(&scanner.rest, ")");
    if (!count || may_be_rows || !closed || scanner.rest.length)
        return true;
    tuples->lines = text_written(write_lines, &start, error);
    return tuples->lines != NULL;
}
