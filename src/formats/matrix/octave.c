/* The text that Octave's plain `save` writes.
 * Each variable has lines such as "# type: matrix", and then its numbers. */
#include "base/number.h"
#include "formats/matrix/choice.h"
#include "formats/matrix/entries.h"
#include "formats/matrix/stored_readers.h"

#include <math.h>
#include <string.h>

static const char NAME[] = "# name: ";

typedef enum {
    ORDER_UNKNOWN,
    ORDER_ROWS,
    ORDER_COLUMNS,
    ORDER_DIAGONAL,
    ORDER_PERMUTATION,
    ORDER_SPARSE,
    ORDER_RANGE
} Order;

typedef struct {
    char name[64];
    Order order;
    size_t rows, columns, nonzeros;
    size_t members;    /* of a struct or a cell; they follow it as variables */
    bool by_rows;      /* of a permutation */
    double base, step; /* of a range */
    Source body;
} Variable;

bool octave_detect(const Bytes *bytes) {
    Span text = {bytes->data, bytes->length}, line;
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
    if (has_word(type, "complex") || has_word(type, "struct"))
        return ORDER_UNKNOWN;
    return has_word(type, "range")         ? ORDER_RANGE
           : has_word(type, "permutation") ? ORDER_PERMUTATION
           : has_word(type, "sparse")      ? ORDER_SPARSE
           : has_word(type, "diagonal")    ? ORDER_DIAGONAL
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
static void read_dimensions(Span line, Variable *variable) {
    size_t count = 0, size;
    for (Span word; span_next_word(&line, " ", &word) && number_parse_count(word, &size); count++)
        *(count ? &variable->columns : &variable->rows) *= size;
    variable->order = count == 2 && variable->order == ORDER_ROWS ? ORDER_COLUMNS : ORDER_UNKNOWN;
}

static void read_property(Source *source, Variable *variable) {
    Span line = next_line(source), key = line;
    span_next_word(&line, "#: ", &key);
    line = span_trim(span_after(line, span_starts(line, ":")));
    size_t *size = span_is(key, "rows") || span_is(key, "size") ? &variable->rows
                   : span_is(key, "columns")                    ? &variable->columns
                   : span_is(key, "nnz")                        ? &variable->nonzeros
                   : span_is(key, "length")                     ? &variable->members
                                                                : NULL;
    if (size && !number_parse_count(line, size))
        variable->order = ORDER_UNKNOWN;
    if (span_is(key, "size"))
        variable->columns = variable->rows;
    variable->by_rows |= span_is(key, "orient") && span_is(line, "r");
    if (span_is(key, "ndims"))
        read_dimensions(next_line(source), variable);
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

static bool next_variable(Source *source, Variable *variable) {
    if (!span_starts(source->text, NAME))
        return false;
    const Span name = span_trim(span_after(next_line(source), strlen(NAME))), type = next_line(source);
    *variable = (Variable){.order = order_of(type), .rows = 1, .columns = 1};
    snprintf(variable->name, sizeof variable->name, "%.*s", (int)(name.length < 63 ? name.length : 63),
             name.at);
    while (span_starts(source->text, "#") && !span_starts(source->text, NAME))
        read_property(source, variable);
    if (!has_word(type, "struct") && !has_word(type, "class"))
        variable->members = has_word(type, "cell") ? variable->rows * variable->columns : 0;
    variable->body = *source;
    while (source->text.length && !span_starts(source->text, NAME))
        next_line(source);
    variable->body.text.length -= source->text.length;
    if (variable->order == ORDER_RANGE)
        read_range(variable);
    return true;
}

static bool read_sparse(const Variable *variable, WeightList *list, Error *error) {
    return entries_parse_matrix(&variable->body, variable->rows, variable->columns, false, list, error) &&
           (list->count == variable->nonzeros || FAIL(error, "%s should have %zu entries, but has %zu",
                                                      variable->name, variable->nonzeros, list->count));
}

static bool read_permutation(const Variable *variable, WeightList *list, Error *error) {
    Span rest = variable->body.text, word;
    for (size_t k = 0, place; k < variable->rows; k++) {
        if (!span_next_word(&rest, " \n", &word) || !number_parse_count(word, &place) ||
            place - 1 >= variable->rows)
            return FAIL(error, "the permutation %s is damaged or cut short", variable->name);
        if (!weight_list_add(list, variable->by_rows ? k : place - 1, variable->by_rows ? place - 1 : k, 1,
                             error))
            return false;
    }
    return true;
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
    const size_t count = variable->order == ORDER_SPARSE ? variable->nonzeros
                         : variable->order == ORDER_DIAGONAL || variable->order == ORDER_PERMUTATION
                             ? (rows < columns ? rows : columns)
                             : rows * columns;
    if (variable->order == ORDER_UNKNOWN)
        return FAIL(error, "%s is not a plain real matrix", variable->name);
    if (variable->order == ORDER_PERMUTATION && rows != columns)
        return FAIL(error, "the permutation %s is not square", variable->name);
    return stored_set_shape(request, rows, columns, count, stored, error) &&
           (variable->order == ORDER_SPARSE        ? read_sparse(variable, &stored->list, error)
            : variable->order == ORDER_PERMUTATION ? read_permutation(variable, &stored->list, error)
                                                   : read_values(variable, count, &stored->list, error));
}

bool octave_read(const Bytes *bytes, const Request *request, Stored *stored, Error *error) {
    const Span text = {bytes->data, bytes->length};
    Source source = {text, request->path, 1};
    Choice choice = {.wanted = request->options->select};
    Variable variable, chosen = {0};
    if (!span_starts(text, NAME))
        next_line(&source);
    if (text.at[text.length - 1] != '\n')
        return FAIL(error, "the file is cut short");
    for (size_t index = 0, members = 0; next_variable(&source, &variable); index++) {
        const bool is_member = members > 0;
        members = members - is_member + variable.members;
        if (is_member)
            continue;
        if (choice.found && choice.wanted && strcmp(variable.name, choice.wanted) == 0)
            return FAIL(error, "%s stands twice; save it once", variable.name);
        choice_offer(&choice, index, variable.name,
                     variable.order != ORDER_UNKNOWN &&
                         shape_suits(request->want, variable.rows, variable.columns));
        if (choice.found && choice.index == index)
            chosen = variable;
    }
    return choice_settle(&choice, "variable", error) && take(&chosen, request, stored, error);
}
