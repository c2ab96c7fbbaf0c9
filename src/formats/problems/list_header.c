/* A line that names the columns of a list, as pandas, R and Gephi write it: ",source,target,weight". */
#include "base/number.h"
#include "formats/problems/list_head.h"

#include <string.h>

enum { MOST_TITLES = 64 };

static const char *const ENDS[] = {
    [COLUMN_FROM] = "source|from|src|node1|node_1|var1|row|u|i",
    [COLUMN_TO] = "target|to|dst|dest|destination|node2|node_2|var2|col|column|v|j",
};
static const char INDEX[] = "index|Unnamed: 0";
static const char NO_VALUES[] = "id|key|type|label|timeset"; /* of Gephi, and of networkx's multigraphs */
static const char VALUES[] = "w|weights|value|bias|coefficient|q";

static bool is_one_of(Span cell, const char *choices) {
    char word[41];
    snprintf(word, sizeof word, "%.*s", SPAN_SHOWN(cell));
    return text_choice(choices, word) >= 0;
}

/* The row's count if there is none. */
static size_t find_column(const ListRow *header, const char *choices) {
    size_t column = 0;
    while (column < header->count && !is_one_of(header->cells[column], choices))
        column++;
    return column;
}

static bool has_only_words(const ListRow *row) {
    if (row->count < 2 || row->count > MOST_CELLS)
        return false;
    for (size_t k = 0; k < row->count; k++)
        if (list_cell_is_number(row->cells[k]) || span_starts(row->cells[k], "{"))
            return false;
    return true;
}

/* Whether each row below has `width` cells or more, the first of them a whole number that rises. */
static bool has_index(Span rest, char delimiter, size_t width) {
    size_t rows = 0, last = 0, index;
    for (ListRow row = {0}; list_next_row(&rest, delimiter, &row); rows++, last = index)
        if (row.count < width || !number_parse_count(row.cells[0], &index) || (rows && index <= last))
            return false;
    return rows > 0;
}

/* "u v" may also be an edge between the nodes u and v. */
static bool is_edge_of_letters(const ListRow *header, size_t rows_above, Span rest) {
    if (header->count > 2 || header->cells[0].length > 1)
        return false;
    ListRow below = {0};
    return rows_above || (list_next_row(&rest, 0, &below) && !list_cell_is_number(below.cells[0]));
}

/* The one that --select names, or "weight", or the only one that is left. */
static bool find_values(const ListRow *header, const char *select, ListHead *head, Error *error) {
    size_t others = 0, *column = &head->columns[COLUMN_VALUE];
    const size_t named = find_column(header, select ? select : "weight");
    *column = header->count;
    for (size_t k = 0; k < header->count; k++)
        if (k != head->columns[COLUMN_FROM] && k != head->columns[COLUMN_TO] && header->cells[k].length &&
            !is_one_of(header->cells[k], INDEX) && !is_one_of(header->cells[k], NO_VALUES))
            *column = k, others++;
    if (named < header->count)
        *column = named;
    else if (select)
        return FAIL(error, "no column is called '%.60s'; check --select", select);
    else if (others > 1)
        return FAIL(error, "no column is called 'weight'; choose the values with --select NAME, or keep only "
                           "the two columns of nodes");
    else if (others && !is_one_of(header->cells[*column], VALUES))
        head->guessed_column = header->cells[*column];
    head->has_value_column = *column < header->count;
    head->width = header->count + !head->has_value_column;
    return true;
}

/* R and pandas' print-outs leave the index without a cell in the header. Two names above three columns may
 * also lack the weight's, so there the quotes of R or the indent of pandas must vouch for it. */
static bool lacks_index_cell(const ListRow *header, Answer index, Span rest) {
    if (!header->cells[0].length || is_one_of(header->cells[0], INDEX))
        return false;
    if (index != ANSWER_AUTO)
        return index == ANSWER_YES;
    return (header->count > 2 || text_is_one_of(header->text.at[0], " \"")) &&
           has_index(rest, header->delimiter, header->count + 1);
}

static bool names_columns(const ListRow *row, size_t rows_above, Span rest, size_t *columns) {
    const size_t from = find_column(row, ENDS[COLUMN_FROM]), to = find_column(row, ENDS[COLUMN_TO]);
    const bool known = from < row->count && to < row->count;
    columns[COLUMN_FROM] = known ? from : 1;
    columns[COLUMN_TO] = known ? to : 2;
    if (known)
        return !is_edge_of_letters(row, rows_above, rest);
    /* pandas' blank corner shows a header, whatever its words. */
    return !row->cells[0].length && (row->count == 3 || row->count == 4) && row->cells[1].length &&
           has_index(rest, row->delimiter, 3);
}

bool list_header_read(Span text, const ProblemRequest *request, ListHead *head, Error *error) {
    ListRow row = {0};
    size_t columns[2];
    for (size_t above = 0; above < MOST_TITLES && list_next_row(&text, 0, &row); above++) {
        if (list_cell_is_number(row.cells[0]) || span_is(row.cells[0], "p") ||
            (row.count > 2 && span_is(row.cells[0], "e")) || request->options.header == ANSWER_NO)
            return true;
        for (const char *mark = ";\t,"; *mark && row.cells[0].length; mark++)
            if (row.delimiter == *mark || memchr(row.text.at, *mark, row.text.length)) {
                list_split_row(row.text, *mark, &row);
                break;
            }
        if (span_is(row.cells[0], "c") || !has_only_words(&row) || !names_columns(&row, above, text, columns))
            continue;
        head->header_line = row.number;
        head->header_is_telling = is_one_of(row.cells[columns[COLUMN_FROM]], "source|from|src|row");
        head->delimiter = row.delimiter;
        memcpy(head->columns, columns, sizeof columns);
        if (!find_values(&row, request->options.select, head, error))
            return FAIL_AT(error, "%s:%ld", request->path, row.number);
        if (lacks_index_cell(&row, request->options.index, text)) {
            for (size_t k = 0; k < LIST_COLUMNS; k++)
                head->columns[k]++;
            head->width++;
        }
        break;
    }
    return true;
}
