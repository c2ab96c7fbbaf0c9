#include "formats/waves/cells.h"

#include "base/number.h"
#include "formats/waves/units.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

static const double OVER_RANGE = 9e37; /* SCPI writes 9.9e37 for infinity */
enum { TRIED_ROWS = 16, LONGEST_BRACKET = 100 };

Cells cells_of(Span line, char delimiter) {
    return (Cells){line, delimiter, false};
}

static bool is_delimiter(char c, char delimiter) {
    return c == delimiter || (delimiter == ' ' && c == '\t');
}

/* The position of the quote or bracket that closes the one at `at`; `at` itself if there is none. */
static size_t closing(Span text, size_t at) {
    const char closer = (char)(text.at[at] == '(' ? ')' : text.at[at] == '[' ? ']' : '"');
    const size_t left = text.length - at - 1;
    const char *found =
        memchr(text.at + at + 1, closer, closer == '"' || left < LONGEST_BRACKET ? left : LONGEST_BRACKET);
    return found ? (size_t)(found - text.at) : at;
}

bool cells_next(Cells *cells, Span *cell) {
    while (cells->delimiter == ' ' && cells->rest.length && isspace((unsigned char)cells->rest.at[0]))
        cells->rest = span_after(cells->rest, 1);
    const Span rest = cells->rest;
    if (cells->ended || (cells->delimiter == ' ' && !rest.length))
        return false;
    size_t end = 0;
    for (; end < rest.length && !is_delimiter(rest.at[end], cells->delimiter); end++)
        if (rest.at[end] == '"' || rest.at[end] == '(' || rest.at[end] == '[')
            end = closing(rest, end);
    cells->ended = end == rest.length;
    cells->rest = span_after(rest, end + !cells->ended);
    *cell = span_trim((Span){rest.at, end});
    if (cell->length >= 2 && (cell->at[0] == '"' || cell->at[0] == '\'') &&
        cell->at[cell->length - 1] == cell->at[0])
        *cell = span_trim((Span){cell->at + 1, cell->length - 2});
    return true;
}

Span cell_at(Span line, char delimiter, size_t column) {
    Cells cells = cells_of(line, delimiter);
    Span cell = {"", 0};
    for (size_t k = 0; k <= column; k++)
        if (!cells_next(&cells, &cell))
            return (Span){"", 0};
    return cell;
}

bool sample_parse(Span cell, double *value) {
    if (number_parse(cell, '.', value) || number_parse(cell, ',', value)) {
        *value = fabs(*value) > OVER_RANGE ? INFINITY : *value;
        return true;
    }
    const bool is_over = span_is_among(cell, "\u221E|+\u221E|-\u221E"); /* PicoScope */
    *value = is_over ? INFINITY : NAN;
    return is_over || !cell.length || span_is_among(cell, "NA|N/A|#N/A");
}

bool cell_is_number(Span cell) {
    double value;
    return sample_parse(cell, &value) && isfinite(value);
}

bool starts_with_number(Span text) {
    size_t at = 0;
    while (at < text.length && text_is_one_of(text.at[at], " \t\"',;|"))
        at++;
    at += at < text.length && text_is_one_of(text.at[at], "+-");
    at += at < text.length && text.at[at] == '.';
    return at < text.length && isdigit((unsigned char)text.at[at]);
}

/* 3 for a row of several numbers, 2 for a single number, 1 for numbers among other cells. */
static size_t score_row(Span line, char delimiter) {
    size_t numbers = 0, others = 0;
    Cells cells = cells_of(line, delimiter);
    double value;
    for (Span cell; cells_next(&cells, &cell);)
        *(sample_parse(cell, &value) ? &numbers : &others) += cell.length > 0;
    return others ? numbers > 0 : numbers > 1 ? 3 : 2 * numbers;
}

char delimiter_find(Span text) {
    static const char candidates[] = ";\t,| "; /* the first wins a tie */
    size_t scores[sizeof candidates] = {0}, best = 0;
    for (size_t tried = 0; text.length && tried < TRIED_ROWS;) {
        const char *before = memrchr(text.at, '\n', text.length);
        const Span line = span_after(text, before ? (size_t)(before - text.at) + 1 : 0);
        text.length -= line.length + (before != NULL);
        if (!starts_with_number(line))
            continue;
        tried++;
        for (size_t k = 0; candidates[k]; k++)
            scores[k] += score_row(line, candidates[k]);
    }
    for (size_t k = 0; candidates[k]; k++)
        best = scores[k] > scores[best] ? k : best;
    return candidates[best];
}
