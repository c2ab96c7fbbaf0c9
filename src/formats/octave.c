/* The text that Octave's plain `save` writes: for each variable, lines such as "# type: matrix", then
 * numbers. */
#include "base/number.h"
#include "formats/choice.h"
#include "formats/entries.h"
#include "formats/stored.h"

#include <math.h>
#include <string.h>

static const char NAME[] = "# name: ";

typedef enum { ORDER_UNKNOWN, ORDER_ROWS, ORDER_COLUMNS, ORDER_DIAGONAL, ORDER_SPARSE, ORDER_RANGE } Order;

typedef struct {
    char name[64];
    Order order;
    size_t rows, columns, nonzeros;
    double base, step; /* of a range */
    Source body;
} Variable;

bool octave_detect(Span text) {
    Span line;
    if (span_starts(text, "# Created by Octave"))
        span_next_line(&text, &line);
    return span_starts(text, NAME) && span_next_line(&text, &line) && span_starts(text, "# type: ");
}

static bool has_word(Span text, const char *wanted) {
    for (Span word; span_next_word(&text, " _", &word);)
        if (span_is(word, wanted))
            return true;
    return false;
}

static Order order_of(Span type) {
    if (has_word(type, "complex") || has_word(type, "permutation") || has_word(type, "struct"))
        return ORDER_UNKNOWN;
    return has_word(type, "range")                                                          ? ORDER_RANGE
           : has_word(type, "sparse")                                                       ? ORDER_SPARSE
           : has_word(type, "diagonal")                                                     ? ORDER_DIAGONAL
           : has_word(type, "matrix") || has_word(type, "scalar") || has_word(type, "bool") ? ORDER_ROWS
                                                                                            : ORDER_UNKNOWN;
}

static bool next_number(Span *text, double *value) {
    Span word;
    return span_next_word(text, " \n", &word) && number_parse(word, '.', value);
}

static Span next_line(Source *source) {
    Span line = {"", 0};
    source->first_line += span_next_line(&source->text, &line);
    return line;
}

/* Integers, and whatever is not flat, have their sizes on a line of their own and go by columns. */
static void read_dimensions(Source *source, Variable *variable) {
    Span line = next_line(source), rows, columns;
    const bool flat = span_next_word(&line, " ", &rows) && span_next_word(&line, " ", &columns) &&
                      !span_trim(line).length && number_parse_count(rows, &variable->rows) &&
                      number_parse_count(columns, &variable->columns);
    variable->order = flat && variable->order == ORDER_ROWS ? ORDER_COLUMNS : ORDER_UNKNOWN;
}

static void read_range(Variable *variable) {
    Span rest = variable->body.text;
    double limit, steps = -1;
    if (next_number(&rest, &variable->base) && next_number(&rest, &limit) &&
        next_number(&rest, &variable->step))
        steps = floor((limit - variable->base) / variable->step + 1e-9);
    if (steps >= 0 && steps < 1e15)
        variable->columns = (size_t)steps + 1;
    else
        variable->order = ORDER_UNKNOWN;
}

/* The fields of structs and the items of cells come as variables of their own. */
static bool next_variable(Source *source, Variable *variable) {
    if (!span_starts(source->text, NAME))
        return false;
    const Span name = span_trim(span_after(next_line(source), strlen(NAME)));
    *variable = (Variable){.order = order_of(next_line(source)), .rows = 1, .columns = 1};
    snprintf(variable->name, sizeof variable->name, "%.*s", (int)(name.length < 63 ? name.length : 63),
             name.at);
    while (span_starts(source->text, "#") && !span_starts(source->text, NAME)) {
        Span line = next_line(source), key = line;
        span_next_word(&line, "#: ", &key);
        size_t *size = span_is(key, "rows")      ? &variable->rows
                       : span_is(key, "columns") ? &variable->columns
                       : span_is(key, "nnz")     ? &variable->nonzeros
                                                 : NULL;
        if (size && !number_parse_count(span_after(line, span_starts(line, ":")), size))
            variable->order = ORDER_UNKNOWN;
        if (span_is(key, "ndims"))
            read_dimensions(source, variable);
    }
    variable->body = *source;
    while (source->text.length && !span_starts(source->text, NAME))
        next_line(source);
    variable->body.text.length -= source->text.length;
    if (variable->order == ORDER_RANGE)
        read_range(variable);
    return true;
}

static bool read_sparse(const Variable *variable, WeightList *list, Error *error) {
    const size_t rows = variable->rows, columns = variable->columns;
    bool ok = entries_parse(&variable->body, &(EntryFormat){rows > columns ? rows : columns, 1, false}, list,
                            error);
    for (size_t k = 0; ok && k < list->count; k++)
        ok = (list->items[k].row < rows && list->items[k].column < columns) ||
             FAIL(error, "an entry of %s lies outside it", variable->name);
    return ok && (list->count == variable->nonzeros || FAIL(error, "%s should have %zu entries, but has %zu",
                                                            variable->name, variable->nonzeros, list->count));
}

static bool read_values(const Variable *variable, size_t count, WeightList *list, Error *error) {
    const Order order = variable->order;
    Span rest = variable->body.text;
    for (size_t k = 0; k < count; k++) {
        double value = variable->base + (double)k * variable->step;
        if (order != ORDER_RANGE && !next_number(&rest, &value))
            return FAIL(error, "%s:%ld: value %zu of %s is missing, or is not a number", variable->body.path,
                        variable->body.first_line, k + 1, variable->name);
        const size_t row = order == ORDER_DIAGONAL  ? k
                           : order == ORDER_COLUMNS ? k % variable->rows
                                                    : k / variable->columns,
                     column = order == ORDER_DIAGONAL  ? k
                              : order == ORDER_COLUMNS ? k / variable->rows
                                                       : k % variable->columns;
        if (value != 0 && !weight_list_add(list, row, column, value, error))
            return false;
    }
    return order == ORDER_RANGE || !span_trim(rest).length ||
           FAIL(error, "%s:%ld: %s has more values than its size promises", variable->body.path,
                variable->body.first_line, variable->name);
}

static bool take(const Variable *variable, const Request *request, Stored *stored, Error *error) {
    const size_t rows = variable->rows, columns = variable->columns;
    const size_t count = variable->order == ORDER_SPARSE     ? variable->nonzeros
                         : variable->order == ORDER_DIAGONAL ? (rows < columns ? rows : columns)
                                                             : rows * columns;
    if (variable->order == ORDER_UNKNOWN)
        return FAIL(error, "%s is not a plain real matrix", variable->name);
    return stored_set_shape(request, rows, columns, count, stored, error) &&
           (variable->order == ORDER_SPARSE ? read_sparse(variable, &stored->list, error)
                                            : read_values(variable, count, &stored->list, error));
}

bool octave_read(Span text, const Request *request, Stored *stored, Error *error) {
    Source source = {text, request->path, 1};
    Choice choice = {.wanted = request->options->select};
    Variable variable, chosen = {0};
    if (!span_starts(text, NAME))
        next_line(&source);
    if (text.at[text.length - 1] != '\n')
        return FAIL(error, "the file is cut short");
    for (size_t index = 0; next_variable(&source, &variable); index++) {
        if (choice.found && choice.wanted && strcmp(variable.name, choice.wanted) == 0)
            return FAIL(error, "%s stands twice, as a variable or a struct's field; save it alone",
                        variable.name);
        choice_offer(&choice, index, variable.name,
                     variable.order != ORDER_UNKNOWN &&
                         shape_suits(request->want, variable.rows, variable.columns));
        if (choice.found && choice.index == index)
            chosen = variable;
    }
    return choice_settle(&choice, "variable", error) && take(&chosen, request, stored, error);
}
