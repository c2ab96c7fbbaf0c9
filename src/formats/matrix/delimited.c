#include "base/number.h"
#include "formats/matrix/cells.h"

#include <string.h>

typedef struct {
    CellReader cells;
    char delimiter; /* ' ' for runs of blanks */
} Splitter;

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static bool is_blank(char c) {
    return c == ' ' || c == '\t';
}

/* Without a remark at its end, and without the semicolons that end MATLAB's rows or pad a spreadsheet's. */
static Span content_of(Span line) {
    if (is_comment_line(line))
        return (Span){line.at, 0};
    for (const char *marker = "#%"; *marker; marker++) {
        const char *remark = memchr(line.at, *marker, line.length);
        if (remark && remark > line.at && is_blank(remark[-1]) && remark + 1 < line.at + line.length &&
            !is_digit(remark[1]) && !memchr(line.at, '"', line.length))
            line.length = (size_t)(remark - line.at);
    }
    while (line.length && (is_blank(line.at[line.length - 1]) || line.at[line.length - 1] == ';'))
        line.length--;
    return line;
}

/* Titles and headers stand above the data, so the last line with a digit is the one to judge by. */
static Span last_data_line(Span text) {
    while (text.length) {
        const char *newline = memrchr(text.at, '\n', text.length);
        const size_t start = newline ? (size_t)(newline - text.at) + 1 : 0;
        const Span line = span_trim(content_of(span_after(text, start)));
        for (size_t k = 0; k < line.length; k++)
            if (is_digit(line.at[k]))
                return line;
        text.length = start ? start - 1 : 0;
    }
    return text;
}

static char detect_delimiter(Span line, char decimal) {
    bool seen[256] = {false}, quoted = false, comma_then_blank = false, spaced_numbers = false;
    char previous = '\0'; /* the last character that was not a space */
    for (size_t k = 0; k < line.length; k++) {
        const char c = line.at[k];
        quoted ^= c == '"';
        if (quoted || c == ' ')
            continue;
        const bool after_blank = k && is_blank(line.at[k - 1]);
        seen[(unsigned char)c] = true;
        comma_then_blank |= previous == ',' && (after_blank || c == '\t');
        spaced_numbers |=
            (after_blank && (is_digit(previous) || previous == '.') && strchr("0123456789+-.", c)) ||
            (c == '\t' && previous == '\t');
        previous = c;
    }
    if (seen[';'] || seen['|'])
        return seen[';'] ? ';' : '|';
    if (comma_then_blank && decimal != ',')
        return ',';
    if (spaced_numbers)
        return ' ';
    if (seen['\t'])
        return '\t';
    return seen[','] && (decimal != ',' || memchr(line.at, '"', line.length)) ? ',' : ' ';
}

static bool add_cell(Splitter *splitter, Grid *grid, Span cell, Error *error) {
    double value = 0;
    const bool in_title = splitter->delimiter == ' ' && grid->open.texts[0][0] && grid->row_count == 0;
    const CellKind kind = cell_parse(&splitter->cells, cell, in_title, &value);
    if (kind == CELL_TEXT && (span_is(cell, "...") || span_is(cell, "\u2026")))
        return FAIL(error, "%s:%ld: '...' marks a print-out that leaves values out; save the whole array",
                    grid->path, splitter->cells.line);
    return grid_add(grid, kind, value, cell, error);
}

/* Cuts one cell, and the delimiter after it, off the line. */
static Span next_cell(Span *line, char delimiter) {
    size_t at = 0;
    while (at < line->length && is_blank(line->at[at]) && (line->at[at] != '\t' || delimiter != '\t'))
        at++;
    const size_t start = at;
    const char quote =
        (char)(at < line->length && (line->at[at] == '"' || line->at[at] == '\'') ? line->at[at] : 0);
    if (!quote && delimiter != ' ') { /* the usual case, and much the quickest */
        const char *end = memchr(line->at + at, delimiter, line->length - at);
        at = end ? (size_t)(end - line->at) : line->length;
    }
    for (bool inside = false; at < line->length; at++) {
        const char c = line->at[at];
        inside ^= c == quote;
        if (!inside && (c == delimiter || (delimiter == ' ' && c == '\t')))
            break;
    }
    Span cell = span_trim((Span){line->at + start, at - start});
    if (quote && cell.length >= 2 && cell.at[cell.length - 1] == quote)
        cell = span_trim((Span){cell.at + 1, cell.length - 2});
    *line = span_after(*line, at + (at < line->length));
    return cell;
}

/* MATLAB prints a common factor above a matrix, as "1.0e-03 *". */
static bool is_common_factor(Span line, double *factor) {
    return line.length && line.at[line.length - 1] == '*' &&
           number_parse(span_trim((Span){line.at, line.length - 1}), '.', factor);
}

bool delimited_parse(const Source *source, const ReadOptions *options, Grid *grid, Error *error) {
    Splitter splitter = {.cells = {.options = options, .line = source->first_line}};
    splitter.delimiter = detect_delimiter(last_data_line(source->text), options->decimal);
    for (Span rest = source->text, line; span_next_line(&rest, &line); splitter.cells.line++) {
        line = content_of(line);
        if (grid->factor == 0 && is_common_factor(line, &grid->factor))
            continue;
        while (line.length)
            if (!add_cell(&splitter, grid, next_cell(&line, splitter.delimiter), error))
                return false;
        if (!grid_end_row(grid, splitter.cells.line, error))
            return false;
    }
    return cells_check_marks(&splitter.cells, splitter.delimiter == ';' ? '.' : ',', source->path, error);
}
