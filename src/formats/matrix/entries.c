#include "formats/matrix/entries.h"

#include "base/number.h"

#include <math.h>

static const char SEPARATORS[] = " \t,;\"";

static bool parse_place(Span *line, const EntryFormat *format, size_t *place, Error *error) {
    Span word;
    if (!span_next_word(line, SEPARATORS, &word))
        return FAIL(error, "the line is too short; an entry is 'row column value'");
    if (!number_parse_count(word, place) || *place < format->base || *place - format->base >= format->n)
        return FAIL(error, "'%.*s' is not a whole number from %zu to %zu", SPAN_SHOWN(word), format->base,
                    format->base + format->n - 1);
    *place -= format->base;
    return true;
}

static bool parse_entry(Span line, const EntryFormat *format, WeightList *list, Error *error) {
    size_t row, column;
    double value = 1;
    Span word;
    if (!parse_place(&line, format, &row, error) || !parse_place(&line, format, &column, error))
        return false;
    if (span_next_word(&line, SEPARATORS, &word)) {
        if (!number_parse(word, '.', &value) || !isfinite(value))
            return FAIL(error, "the entry (%zu,%zu) is '%.*s', not a finite number", row + format->base,
                        column + format->base, SPAN_SHOWN(word));
    } else if (!format->optional_value) {
        return FAIL(error, "the value is missing; an entry is 'row column value'");
    }
    if (span_next_word(&line, SEPARATORS, &word) && !is_comment_line(word))
        return FAIL(error, "'%.*s' follows the entry; an entry is 'row column value', with a decimal point",
                    SPAN_SHOWN(word));
    return weight_list_add(list, row, column, value, error);
}

bool entries_parse(const Source *source, const EntryFormat *format, WeightList *list, Error *error) {
    long number = source->first_line;
    for (Span rest = source->text, line, word; span_next_line(&rest, &line); number++) {
        Span probe = line;
        if (span_next_word(&probe, SEPARATORS, &word) && !is_comment_line(word) &&
            !parse_entry(line, format, list, error))
            return FAIL_AT(error, "%s:%ld", source->path, number);
    }
    return true;
}

bool entries_parse_matrix(const Source *source, size_t rows, size_t columns, bool optional_value,
                          WeightList *list, Error *error) {
    if (!entries_parse(source, &(EntryFormat){rows > columns ? rows : columns, 1, optional_value}, list,
                       error))
        return false;
    for (size_t k = 0; k < list->count; k++)
        if (list->items[k].row >= rows || list->items[k].column >= columns)
            return FAIL(error, "the entry (%u,%u) lies outside the matrix", list->items[k].row + 1,
                        list->items[k].column + 1);
    return true;
}
