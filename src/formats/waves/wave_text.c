/* Waveforms as text: simulators' exports and oscilloscopes' CSV. The samples are the table at the end of the
 * file. Above it stand a preamble, the channels' names, and perhaps their units. */
#include "base/memory.h"
#include "base/number.h"
#include "formats/waves/readers.h"

#include <math.h>
#include <string.h>

enum { MOST_HEADERS = 3 };

static const double OVER_RANGE = 9e37; /* SCPI writes 9.9e37 for infinity */

typedef struct {
    const char *path;
    char delimiter;             /* ' ' for runs of blanks */
    size_t skipped;             /* columns at the left that hold the preamble, as Tektronix writes it */
    Span headers[MOST_HEADERS]; /* the lines above the samples, the nearest first */
} WaveLayout;

static bool next_cell(Span *line, char delimiter, Span *cell) {
    if (delimiter == ' ')
        return span_next_word(line, " \t", cell);
    if (!line->length)
        return false;
    const char *end = memchr(line->at, delimiter, line->length);
    *cell = span_trim((Span){line->at, end ? (size_t)(end - line->at) : line->length});
    *line = span_after(*line, end ? (size_t)(end - line->at) + 1 : line->length);
    if (cell->length >= 2 && cell->at[0] == '"')
        *cell = (Span){cell->at + 1, cell->length - 2};
    return true;
}

static Span cell_at(Span line, const WaveLayout *layout, size_t column) {
    Span cell = {"", 0};
    for (size_t k = 0; k <= layout->skipped + column; k++)
        if (!next_cell(&line, layout->delimiter, &cell))
            return (Span){"", 0};
    return cell;
}

static bool parse_cell(Span cell, double *value) {
    return number_parse(cell, '.', value) || number_parse(cell, ',', value);
}

/* How many numbers the line has; 0 if it has anything else. Stores up to `room`. */
static size_t parse_row(Span line, const WaveLayout *layout, double *values, size_t room) {
    size_t count = 0, gaps = 0;
    Span cell;
    for (size_t k = 0; next_cell(&line, layout->delimiter, &cell); k++) {
        double value;
        gaps += k >= layout->skipped && !cell.length;
        if (k < layout->skipped || !cell.length)
            continue;
        if (gaps || !parse_cell(cell, &value))
            return 0;
        if (count++ < room)
            values[count - 1] = value;
    }
    return count;
}

/* By a line near the end, since the very last may be cut. */
static size_t find_layout(Span text, WaveLayout *layout) {
    Span recent[3] = {{"", 0}, {"", 0}, {"", 0}}, cell;
    for (Span line; span_next_line(&text, &line);)
        if (span_trim(line).length)
            recent[2] = recent[1], recent[1] = recent[0], recent[0] = line;
    Span line = recent[1];
    layout->delimiter = ' ';
    for (const char *candidate = ",\t;"; *candidate; candidate++)
        if (memchr(line.at, *candidate, line.length) &&
            (*candidate != '\t' || layout->delimiter != ',' || !memchr(line.at, '.', line.length)))
            layout->delimiter = *candidate;
    while (next_cell(&line, layout->delimiter, &cell) && !cell.length)
        layout->skipped++;
    return parse_row(recent[1], layout, NULL, 0);
}

/* "ms", "(mV)", "Time [us]", "Volt": the factor to SI, or 0 if the text gives no such unit. */
static double unit_factor(Span text, char unit) {
    for (size_t k = text.length; k-- > 0;)
        if (text.at[k] == '(' || text.at[k] == '[')
            text = (Span){text.at + k + 1, text.length - k - 1 - (text.length - k > 1)}, k = 0;
    if (span_starts(text, unit == 's' ? "sec" : "volt"))
        return 1;
    char quantity[8];
    double factor;
    snprintf(quantity, sizeof quantity, "1%.*s", (int)(text.length < 5 ? text.length : 5), text.at);
    return text.length && text.length <= 3 && (text.at[text.length - 1] | 0x20) == (unit | 0x20) &&
                   !strchr("0123456789", text.at[0]) && number_parse_quantity(span_of(quantity), &factor)
               ? factor
               : 0;
}

static bool is_unit_line(Span line, const WaveLayout *layout) {
    const Span first = cell_at(line, layout, 1);
    return unit_factor(first, 'V') > 0 && (first.length <= 5 && !span_starts(first, "v("));
}

static void scale_column(Record *record, size_t column, double offset, double factor) {
    for (size_t row = 0; row < record->rows; row++)
        record->values[row * record->columns + column] =
            offset + factor * record->values[row * record->columns + column];
}

static bool apply_headers(const WaveLayout *layout, Record *record, Error *error) {
    const bool has_units = is_unit_line(layout->headers[0], layout);
    const Span names = layout->skipped ? span_of("") : layout->headers[has_units],
               units = layout->skipped ? names : layout->headers[0];
    for (size_t column = 0; column < record->columns; column++) {
        const Span name = cell_at(names, layout, column);
        const double factor =
            span_starts(name, "v(") ? 0 : unit_factor(cell_at(units, layout, column), column ? 'V' : 's');
        record->names[column] = name.length ? span_copy(name, error) : text_format(error, "%zu", column);
        if (!record->names[column])
            return false;
        if (factor > 0)
            scale_column(record, column, 0, factor);
    }
    /* Rigol numbers the samples, and gives the time under two more headings. */
    double start, increment;
    if (span_is(cell_at(names, layout, record->columns), "Start") &&
        parse_cell(cell_at(units, layout, record->columns), &start) &&
        parse_cell(cell_at(units, layout, record->columns + 1), &increment))
        scale_column(record, 0, start, increment);
    record->simulated = span_starts(span_of(record->names[1]), "v(");
    return true;
}

static bool read_rows(Span text, WaveLayout *layout, Record *record, Error *error) {
    const size_t columns = record->columns;
    long number = 1;
    for (Span line; span_next_line(&text, &line); number++) {
        if (!span_trim(line).length)
            continue;
        if (!RESERVE(record->values, record->capacity, (record->rows + 1) * columns, error) ||
            !record->values)
            return false;
        const size_t count = parse_row(line, layout, record->values + record->rows * columns, columns);
        const bool unended = line.at[line.length] != '\n';
        for (size_t k = 1; count == columns && k < columns; k++)
            if (fabs(record->values[record->rows * columns + k]) > OVER_RANGE)
                return FAIL(
                    error,
                    "%s:%ld: channel %zu is marked as over its range; record it again with a wider one",
                    layout->path, number, k);
        if (count == columns) {
            record->rows += !unended; /* its last number may have lost digits */
        } else if (record->rows > 2) {
            return FAIL(
                error,
                span_trim(text).length
                    ? "%s:%ld: this line is not a time and %zu values like those above"
                    : "%s:%ld: the file is cut short in a row of a time and %zu values; save it again",
                layout->path, number, columns - 1);
        } else {
            record->rows = 0;
            memmove(layout->headers + 1, layout->headers, (MOST_HEADERS - 1) * sizeof(Span));
            layout->headers[0] = line;
        }
    }
    return true;
}

bool wave_text_read(const Bytes *bytes, const char *path, Record *record, Error *error) {
    const Span text = {bytes->data, bytes->length};
    WaveLayout layout = {.path = path, .headers = {{"", 0}, {"", 0}, {"", 0}}};
    const size_t columns = find_layout(text, &layout);
    if (columns < 2)
        return FAIL(error,
                    "%s: there are no waveforms here; the file should end in rows of a time and voltages",
                    path);
    return record_set_columns(record, columns, error) && read_rows(text, &layout, record, error) &&
           apply_headers(&layout, record, error);
}
