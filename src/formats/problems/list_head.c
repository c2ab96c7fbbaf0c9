#include "formats/problems/list_head.h"

#include "base/bounds.h"
#include "base/number.h"

#include <ctype.h>
#include <string.h>
#include <sys/param.h>

/* What one pass over the entries shows. */
typedef struct {
    ListRow first;
    size_t others;     /* rows below the first */
    size_t widest;     /* of all rows, in cells */
    size_t highest;    /* node below the first row */
    bool first_recurs; /* one of its two ends is in another row too */
} Survey;

static bool begins_with_word(const ListRow *row, const char *word) {
    Span rest = row->text, first;
    return span_next_word(&rest, " \t,;\"", &first) && span_is(first, word);
}

static void drop_edge_mark(ListRow *row) {
    if (!begins_with_word(row, "e"))
        return;
    Span rest = row->text, mark;
    span_next_word(&rest, " \t,;\"", &mark);
    list_split_row(span_after(rest, span_starts(rest, "\"")), 0, row);
}

bool list_next_entry(Span *rest, const ListHead *head, ListRow *row) {
    while (list_next_row(rest, head->delimiter, row)) {
        if (row->number < head->first_line || row->number == head->size_line ||
            (!head->named && begins_with_word(row, "c")))
            continue;
        if (!head->named)
            drop_edge_mark(row);
        if (row->count)
            return true;
    }
    return false;
}

static bool is_value(Span cell) {
    return list_cell_is_number(cell) || span_starts(cell, "{");
}

static bool looks_like_entry(const ListRow *row) {
    return row->count == 2 || (row->count == 3 && is_value(row->cells[2]));
}

static bool is_p_line(const ListRow *row) {
    return row->count > 1 && span_is(row->cells[0], "p") &&
           (row->count > 3 || span_is(row->cells[1], "edge") || span_is(row->cells[1], "qubo"));
}

/* The count of nodes stands at `at`, and the counts of entries follow it up to `end`. */
static bool read_sizes(const ListRow *row, size_t at, size_t end, const char *path, ListHead *head,
                       Error *error) {
    bool ok = at + 1 < end && end <= MOST_CELLS && number_parse_count(row->cells[at], &head->n);
    for (size_t k = at + 1, count = 0; ok && k < end; k++, head->entries += count)
        ok = number_parse_count(row->cells[k], &count);
    head->size_line = row->number;
    return (ok ? weights_check_size(head->n, head->entries, error)
               : FAIL(error, "the sizes on this line are not whole numbers")) ||
           FAIL_AT(error, "%s:%ld", path, row->number);
}

static bool read_p_line(const ListRow *row, const ProblemRequest *request, ListHead *head, Error *error) {
    const bool is_qubo = span_is(row->cells[1], "qubo");
    head->is_p_line = true;
    if (request->kind == PROBLEM_GRAPH && is_qubo)
        return FAIL(error, "%s:%ld: this is a QUBO problem, not a graph; use make qubo", request->path,
                    row->number);
    if (request->kind != PROBLEM_GRAPH && (!is_qubo || row->count != 6))
        return FAIL(error,
                    "%s:%ld: in a QUBO file this line is 'p qubo 0 VARIABLES DIAGONAL_TERMS OTHER_TERMS'",
                    request->path, row->number);
    return read_sizes(row, is_qubo ? 3 : 2, row->count, request->path, head, error);
}

/* The nodes have names if most entries have one. A few names among numbers are titles or slips. */
static bool find_p_line_and_names(Span text, const ProblemRequest *request, ListHead *head, Error *error) {
    const size_t from = head->columns[COLUMN_FROM], to = head->columns[COLUMN_TO];
    size_t named = 0, numbered = 0;
    for (ListRow row = {0}; list_next_row(&text, head->delimiter, &row);) {
        if (row.number <= head->header_line)
            continue;
        if (!head->header_line && is_p_line(&row))
            return read_p_line(&row, request, head, error);
        if (!head->header_line && row.count > 2 && list_cell_is_number(row.cells[1]))
            drop_edge_mark(&row);
        if (row.count <= MAX(from, to))
            continue;
        if (list_cell_is_number(row.cells[from]) && list_cell_is_number(row.cells[to]))
            numbered++;
        else
            named += head->header_line || (looks_like_entry(&row) && (!begins_with_word(&row, "c") ||
                                                                      list_cell_is_number(row.cells[1])));
    }
    head->named = named > numbered || !numbered || (head->header_line && named > 1);
    return true;
}

/* Above numbered entries, a line that begins with a letter is a title. */
static bool skip_titles(Span text, const ProblemRequest *request, ListHead *head, Problem *problem,
                        Error *error) {
    ListRow row = {0}, doubtful = {0};
    while (list_next_row(&text, 0, &row)) {
        if (row.number == head->size_line || begins_with_word(&row, "c"))
            continue;
        if (begins_with_word(&row, "e") || !row.cells[0].length ||
            !isalpha((unsigned char)row.cells[0].at[0]))
            break;
        if (!looks_like_entry(&row))
            continue;
        if (request->options.header == ANSWER_NO) {
            head->named = !head->is_p_line;
            break;
        }
        if (doubtful.number)
            return FAIL(error,
                        "%s:%ld: '%.*s' could be a title, or an entry with names; begin a title with #, or "
                        "else add --header no",
                        request->path, doubtful.number, SPAN_SHOWN(doubtful.text));
        doubtful = row;
    }
    if (doubtful.number && request->options.header == ANSWER_AUTO && !head->is_p_line)
        problem_assume(problem, "line %ld, '%.*s', is taken for a title; if it is an entry, add --header no",
                       doubtful.number, SPAN_SHOWN(doubtful.text));
    head->first_line = row.number;
    return true;
}

/* Unlike span_equal, it minds the case. */
static bool is_same(Span first, Span second) {
    return first.length == second.length && memcmp(first.at, second.at, first.length) == 0;
}

static void survey_entries(Span text, const ListHead *head, Survey *survey) {
    const ListRow *first = &survey->first;
    for (ListRow row = {0}; list_next_entry(&text, head, &row);) {
        survey->widest = MAX(survey->widest, row.count);
        if (!first->number) {
            survey->first = row;
            continue;
        }
        survey->others++;
        for (size_t k = COLUMN_FROM, node; k <= COLUMN_TO && head->columns[k] < row.count; k++) {
            const Span end = row.cells[head->columns[k]];
            if (number_parse_count(end, &node))
                survey->highest = MAX(survey->highest, node);
            survey->first_recurs |=
                first->count > 1 && (is_same(end, first->cells[0]) || is_same(end, first->cells[1]));
        }
    }
}

/* Two numbers are the size, "NODES ENTRIES", if the entries have three. Otherwise they must agree with the
 * entries. A tag may follow them; if that is a number, ENTRIES must also be too large for a node. */
static bool read_size_line(const Survey *survey, const ProblemRequest *request, ListHead *head,
                           Problem *problem, Error *error) {
    const ListRow *row = &survey->first;
    size_t n, entries;
    if (row->count < 2 || !number_parse_count(row->cells[0], &n) ||
        !number_parse_count(row->cells[1], &entries) || (n < 2 && request->kind == PROBLEM_GRAPH) ||
        request->options.header == ANSWER_NO || (row->count > 2 && span_starts(row->cells[2], "{")))
        return true;
    size_t third;
    if (request->kind != PROBLEM_GRAPH && row->count == 3 && n > 1 && entries == n && survey->highest <= n &&
        number_parse_count(row->cells[2], &third) && third == survey->others &&
        request->layout == LAYOUT_AUTO)
        return FAIL(
            error,
            "%s:%ld: this could be a term, or the sizes as Matrix Market gives them; add --layout list, "
            "or else that format's first line",
            request->path, row->number);
    const bool agrees = entries == survey->others && survey->highest <= n;
    const bool could_be_entry = row->count == 2 ? survey->widest == 2 : looks_like_entry(row);
    if (row->count == 2 ? could_be_entry && !agrees : !agrees || (could_be_entry && entries <= n + 1))
        return true;
    if (could_be_entry && request->options.header == ANSWER_AUTO)
        problem_assume(problem, "line %ld is taken for the sizes; if it is an entry, add --header no",
                       row->number);
    return read_sizes(row, 0, 2, request->path, head, error);
}

/* Above named entries, words that no entry repeats may be the columns' names. */
static bool skip_unknown_header(const Survey *survey, const ProblemRequest *request, ListHead *head,
                                Error *error) {
    const ListRow *row = &survey->first;
    const bool may_be_header = survey->others && !survey->first_recurs && row->count == survey->widest &&
                               (row->count == 2 || (row->count == 3 && !is_value(row->cells[2])));
    if (request->options.header == ANSWER_AUTO && may_be_header && row->count == 2)
        return FAIL(error, "%s:%ld: '%.*s' could be a header or an edge; say which with --header yes or no",
                    request->path, row->number, SPAN_SHOWN(row->text));
    if (request->options.header == ANSWER_AUTO ? may_be_header : request->options.header == ANSWER_YES)
        head->first_line = row->number + 1;
    return true;
}

bool list_head_read(Span text, const ProblemRequest *request, ListHead *head, Problem *problem,
                    Error *error) {
    *head = (ListHead){.columns = {0, 1, 2}, .width = LIST_COLUMNS};
    if (!list_header_read(text, request, head, error) || !find_p_line_and_names(text, request, head, error))
        return false;
    head->first_line = head->header_line + 1;
    if (!head->header_line && !head->named && !skip_titles(text, request, head, problem, error))
        return false;
    if (head->is_p_line)
        return true;
    Survey survey = {0};
    survey_entries(text, head, &survey);
    if (!head->header_line && !read_size_line(&survey, request, head, problem, error))
        return false;
    if (head->named && !head->header_line && !head->size_line)
        return skip_unknown_header(&survey, request, head, error);
    /* Numbers beyond any neuron, such as a database's keys, are names too. */
    head->named |= !head->size_line && survey.highest > MAX_NEURONS;
    return true;
}
