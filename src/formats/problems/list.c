/* The entries of a list: Gset, DIMACS and networkx for graphs; qbsolv, Biq Mac and dimod's COO for QUBO. */
#include "base/bounds.h"
#include "base/memory.h"
#include "base/number.h"
#include "formats/matrix/cells.h"
#include "formats/problems/list_head.h"
#include "formats/problems/names.h"
#include "formats/problems/readers.h"

#include <math.h>
#include <string.h>
#include <sys/param.h>

typedef struct {
    const ProblemRequest *request;
    ListHead head;
    Vartype vartype;
    Names names;
    CellReader cells;
    size_t least, most;   /* of the nodes' numbers */
    bool has_value;       /* some entry has one */
    long bare_line;       /* the first entry without a value, or 0 */
    bool has_attribute;   /* some dictionary holds the weight */
    Span other_attribute; /* a number under another key */
} ListReader;

static const char *entry_form(const ListReader *reader) {
    return reader->request->kind == PROBLEM_GRAPH ? "an edge is a line 'i j' or 'i j weight'"
                                                  : "a term is a line 'i j value'";
}

/* qbsolv and dimod count from 0. Others count from 1, unless a node is 0. */
static bool counts_from_zero(const ListReader *reader) {
    return reader->request->kind != PROBLEM_GRAPH && (reader->head.is_p_line || reader->vartype);
}

/* Not the "--" of "0 -- 1", the "0:" that begins a line of neighbours, or the attributes that follow a single
 * node in networkx's multiline format. An open quote or bracket has swallowed the cells after it. */
static bool may_be_name(Span cell) {
    if (span_is(cell, "--") || span_is(cell, "-") || span_is(cell, "->") || span_is(cell, "<->") ||
        span_is(cell, "=") || span_is(cell, "..."))
        return false;
    Span inside;
    for (Span rest = cell; rest.length;)
        if (!text_is_one_of(rest.at[0], "(["))
            rest = span_after(rest, 1);
        else if (!list_cut_brackets(&rest, &inside))
            return false;
    return !cell.length || (!text_is_one_of(cell.at[0], "\"{") && cell.at[cell.length - 1] != ':');
}

static bool read_node(ListReader *reader, Span cell, size_t *node, Error *error) {
    if (reader->head.named)
        return may_be_name(cell) ? names_number(&reader->names, cell, node, error)
                                 : FAIL(error, "'%.*s' is no name; %s", SPAN_SHOWN(cell), entry_form(reader));
    const size_t highest = (reader->head.size_line ? reader->head.n : MAX_NEURONS) - counts_from_zero(reader);
    if (!number_parse_count(cell, node) || *node > highest)
        return FAIL(error, "'%.*s' is not a whole number from 0 to %zu", SPAN_SHOWN(cell), highest);
    reader->least = MIN(reader->least, *node);
    reader->most = MAX(reader->most, *node);
    return true;
}

/* Narrows networkx's {'weight': 2} down to the 2, or to nothing. */
static bool pick_attribute(ListReader *reader, Span *cell, Error *error) {
    const char *wanted = reader->request->options.select ? reader->request->options.select : "weight";
    Span rest = *cell, key, value;
    *cell = span_of("");
    while (list_next_attribute(&rest, &key, &value)) {
        if (span_is(key, wanted))
            *cell = value, reader->has_attribute = true;
        else if (list_cell_is_number(value))
            reader->other_attribute = key;
    }
    return (rest.length && span_is(span_trim(span_after(rest, !span_starts(rest, "}"))), "}")) ||
           FAIL(error, "the attributes are damaged or cut short; write them as {'weight': 2}");
}

static bool read_value(ListReader *reader, const ListRow *row, double *value, Error *error) {
    const size_t column = reader->head.columns[COLUMN_VALUE];
    Span cell = column < row->count ? row->cells[column] : span_of("");
    if (span_starts(cell, "{") && !pick_attribute(reader, &cell, error))
        return false;
    *value = 1;
    reader->cells.line = row->number;
    const CellKind kind = cell_parse(&reader->cells, cell, false, value);
    reader->has_value |= kind != CELL_EMPTY;
    if (kind == CELL_EMPTY && !reader->bare_line)
        reader->bare_line = row->number;
    if (kind == CELL_EMPTY && reader->request->kind != PROBLEM_GRAPH)
        return FAIL(error, "the value is missing; %s", entry_form(reader));
    return (kind != CELL_TEXT && isfinite(*value)) ||
           FAIL(error, "'%.*s' is not a finite number; %s%s", SPAN_SHOWN(cell), entry_form(reader),
                reader->head.named ? ". Put commas between names with blanks, and # before a title" : "");
}

/* Without a header, empty cells were dropped, so a value may have moved into a node's place. */
static bool lacks_a_node(const ListRow *row, const ListHead *head) {
    const Span text = row->text;
    return !row->cells[head->columns[COLUMN_FROM]].length || !row->cells[head->columns[COLUMN_TO]].length ||
           (row->count == 2 &&
            (memmem(text.at, text.length, ",,", 2) || memmem(text.at, text.length, ";;", 2)));
}

static bool read_entry(ListReader *reader, const ListRow *row, WeightList *terms, Error *error) {
    const ListHead *head = &reader->head;
    size_t from, to;
    double value;
    if (row->count <= MAX(head->columns[COLUMN_FROM], head->columns[COLUMN_TO]))
        return FAIL(error, "'%.*s' is too short; %s", SPAN_SHOWN(row->text), entry_form(reader));
    if (row->count > MIN(head->width, MOST_CELLS))
        return FAIL(error, "'%.*s' has %zu cells; %s%s", SPAN_SHOWN(row->text), row->count,
                    entry_form(reader),
                    head->named ? ". Put commas between names with blanks, and # before a title" : "");
    if (row->count == 2 && span_starts(row->cells[0], "(") && list_cell_is_number(row->cells[1]))
        return FAIL(error, "'%.*s' is a pair and its value, but other lines are not; leave those out",
                    SPAN_SHOWN(row->text));
    if (lacks_a_node(row, head))
        return FAIL(error, "'%.*s' has an empty cell; %s", SPAN_SHOWN(row->text), entry_form(reader));
    return read_node(reader, row->cells[head->columns[COLUMN_FROM]], &from, error) &&
           read_node(reader, row->cells[head->columns[COLUMN_TO]], &to, error) &&
           read_value(reader, row, &value, error) && weights_check_size(1, terms->count + 1, error) &&
           weight_list_add(terms, from, to, value, error);
}

static bool read_entries(ListReader *reader, Span text, Problem *problem, Error *error) {
    const ListHead *head = &reader->head;
    const char *path = reader->request->path, *select = reader->request->options.select;
    for (ListRow row = {0}; list_next_entry(&text, head, &row);)
        if (!read_entry(reader, &row, &problem->terms, error))
            return FAIL_AT(error, "%s:%ld", path, row.number);
    if (head->size_line && head->entries != problem->terms.count)
        return FAIL(error, "%s:%ld: this line promises %zu entries, but the file has %zu", path,
                    head->size_line, head->entries, problem->terms.count);
    if (!problem->terms.count && !(head->is_p_line && reader->request->kind != PROBLEM_GRAPH))
        return FAIL(error, "%s:1: there are no entries here; %s", path, entry_form(reader));
    if (select && !head->header_line && !reader->has_attribute)
        return FAIL(error, "%s: no edge has an attribute '%.60s'; check --select", path, select);
    if (!reader->has_attribute && reader->other_attribute.length)
        problem_assume(problem, "no edge has a 'weight', so each counts 1; to weigh them, add --select %.*s",
                       SPAN_SHOWN(reader->other_attribute));
    if ((reader->has_value || head->has_value_column) && reader->bare_line)
        problem_assume(problem, "an edge without a weight, as on line %ld, counts 1", reader->bare_line);
    if (head->guessed_column.length)
        problem_assume(problem, "the column '%.*s' is taken for the values",
                       SPAN_SHOWN(head->guessed_column));
    return cells_check_marks(&reader->cells, ',', path, error);
}

static size_t base_of(const ListReader *reader) {
    return !counts_from_zero(reader) && reader->least > 0;
}

static bool number_nodes(ListReader *reader, Problem *problem, Error *error) {
    const ListHead *head = &reader->head;
    const size_t base = head->named ? 0 : base_of(reader),
                 found = head->named ? reader->names.count : reader->most + 1 - base;
    if (head->size_line && found > head->n)
        return FAIL(error, "%s:%ld: this line promises %zu nodes, but the entries need %zu",
                    reader->request->path, head->size_line, head->n, found);
    problem->n = head->size_line ? head->n : found;
    if (head->named)
        names_hand_over(&reader->names, problem);
    for (size_t k = 0; k < problem->terms.count; k++)
        problem->terms.items[k].row -= (uint32_t)base, problem->terms.items[k].column -= (uint32_t)base;
    return true;
}

/* Only a list as short as a row of it can be mistaken for a matrix, so the search is short too. */
static bool is_tidy(const ListReader *reader, const Problem *problem) {
    const bool is_graph = reader->request->kind == PROBLEM_GRAPH;
    const WeightEntry *items = problem->terms.items;
    uint64_t used = 0; /* a bit for each variable */
    for (size_t k = 0; k < problem->terms.count && k < LIST_COLUMNS; k++) {
        if (items[k].value == 0 || (is_graph && items[k].row == items[k].column))
            return false;
        for (size_t other = 0; other < k && !is_graph; other++)
            if (items[other].row == items[k].row && items[other].column == items[k].column)
                return false;
        used |= UINT64_C(1) << items[k].row % 64 | UINT64_C(1) << items[k].column % 64;
    }
    return is_graph || reader->head.size_line || (problem->n < 64 && used + 1 == UINT64_C(1) << problem->n);
}

static bool settle_terms(const ListReader *reader, Problem *problem, Error *error) {
    const ProblemRequest *request = reader->request;
    const bool is_open = request->layout == LAYOUT_AUTO && !reader->head.is_p_line && !reader->vartype;
    problem->vartype = reader->head.is_p_line && !reader->vartype ? VARTYPE_BINARY : reader->vartype;
    if (request->kind == PROBLEM_SPINS)
        return true;
    if (request->layout == LAYOUT_BIQ_MAC || (is_open && reader->head.size_line))
        return list_count_pairs_as_biq_mac(request, base_of(reader), problem, error);
    if (is_open)
        problem_assume(problem,
                       "the variables are taken to be 0 or 1, and each term counts once; for -1 or 1, "
                       "begin the file with '# vartype=SPIN'");
    return true;
}

bool list_read(Span text, const ProblemRequest *request, Problem *problem, ListFacts *facts, Error *error) {
    ListReader reader = {.request = request, .cells = {.options = &request->options}, .least = SIZE_MAX};
    bool ok = list_find_vartype(text, request->path, &reader.vartype, error);
    *facts = (ListFacts){.is_declared = !ok || reader.vartype};
    if (ok && reader.vartype && request->kind == PROBLEM_GRAPH)
        return FAIL(error, "%s: a file with a vartype is dimod's model, not a graph; use make qubo",
                    request->path);
    ok = ok && list_head_read(text, request, &reader.head, problem, error) &&
         read_entries(&reader, text, problem, error) && number_nodes(&reader, problem, error);
    facts->is_declared |= reader.head.is_p_line || reader.head.header_is_telling;
    facts->entries = problem->terms.count;
    facts->is_tidy = ok && is_tidy(&reader, problem);
    names_free(&reader.names);
    return ok && (request->kind == PROBLEM_GRAPH || settle_terms(&reader, problem, error));
}
