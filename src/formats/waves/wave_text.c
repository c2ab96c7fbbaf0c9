/* Waveforms as text: simulators' exports and oscilloscopes' CSV. A file is one or more tables of numbers.
 * Above each stand a preamble, the channels' names, and perhaps their units. */
#include "formats/waves/cells.h"
#include "formats/waves/columns.h"
#include "formats/waves/headings.h"
#include "formats/waves/readers.h"
#include "formats/waves/rows.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    FEWEST_ROWS = 3,  /* fewer lines of numbers, with other lines after them, are part of the preamble */
    MARGIN_LINES = 40 /* settings beside the samples end within so many rows */
};

typedef struct {
    Reading *reading;
    RowFormat format;
    Row row;
    WaveTable table;
    size_t tables;       /* that have been delivered */
    Span above, beside;  /* the lines above the table, and its first rows */
    const char *gap;     /* where the lines after the table's last row begin */
    long line, gap_line; /* gap_line: the first of these that is no remark, or 0 */
} TextReader;

static Preamble preamble_of(const TextReader *reader, Span text) {
    return (Preamble){text, reader->format.delimiter, false};
}

/* ngspice's wrdata writes " 0.00000000e+00  2.00000000e-01 ": a blank before the row, and one after it. */
static bool is_written_as_wrdata(Span rows) {
    Span line;
    if (!span_next_line(&rows, &line) || line.length < strlen(" 0.0e+00 "))
        return false;
    line.length -= line.at[line.length - 1] == '\r';
    return line.at[0] == ' ' && line.at[2] == '.' && line.at[line.length - 1] == ' ' &&
           line.at[line.length - 5] == 'e';
}

/* Simulators are known by names such as V(out). wrdata may have no names, but repeats the time between
 * blanks. */
static bool is_simulated(const TextReader *reader) {
    const WaveTable *table = &reader->table;
    size_t unnamed_times = 0;
    for (size_t column = 0; column < table->width; column++) {
        if (table->columns[column].label.meaning == MEANS_NODE)
            return true;
        unnamed_times +=
            table->columns[column].role == ROLE_TIME && !table->columns[column].label.text.length;
    }
    return reader->format.delimiter == ' ' &&
           (is_written_as_wrdata(reader->beside) ||
            (unnamed_times > 1 && 2 * unnamed_times == table->width && !reader->above.length));
}

static bool deliver(TextReader *reader, Error *error) {
    Reading *reading = reader->reading;
    WaveTable *table = &reader->table;
    const Preamble above = preamble_of(reader, reader->above),
                   margin = {reader->beside, above.delimiter, true};
    Span guessed = {0};
    if (!headings_read(&above, table, error) ||
        !columns_assign(reader->format.block_width ? &margin : &above, table, &guessed, error))
        return FAIL_AT(error, "%s:%ld", reading->path, table->lines[0] - (table->lines[0] > 1));
    if (guessed.length && !reading->record->remark) {
        reading->record->remark =
            text_format(error,
                        "%s: the column '%.*s' is taken for the time in seconds; if it is, "
                        "head it 'time (s)'",
                        reading->path, SPAN_SHOWN(guessed));
        if (!reading->record->remark)
            return false;
    }
    reading->simulated = is_simulated(reader) && (reading->simulated || !reader->tables);
    reader->tables++;
    const bool ok = table_deliver(table, table_names_hash(table), reading, error);
    table_free(table);
    return ok;
}

static bool refuse_line(const TextReader *reader, long line, bool is_last, Error *error) {
    const char *path = reader->reading->path;
    const Span text = reader->row.first_text;
    size_t used = 0;
    for (size_t column = 0; column < reader->table.width; column++)
        used += reader->table.columns[column].is_used;
    if (is_last)
        return FAIL(error, "%s:%ld: the file is cut short in a row of %zu numbers; save it again", path, line,
                    used);
    if (text.length)
        return FAIL(
            error, "%s:%ld: '%.*s' is not a number; a row has plain numbers, with their units in the heading",
            path, line, SPAN_SHOWN(text));
    return FAIL(error,
                "%s:%ld: this line is not a row of %zu numbers like those above; correct it or delete it",
                path, line, used);
}

static bool ends_with(Span text, Span tail) {
    text = span_trim(text), tail = span_trim(tail);
    return tail.length <= text.length && span_equal(span_after(text, text.length - tail.length), tail);
}

static bool starts_again(const Row *row, const WaveTable *table) {
    for (size_t column = 0; column < row->used && column < table->width; column++)
        if (!isnan(row->values[column]))
            return row->values[column] <= *table_cell(table, 0, column);
    return false;
}

static bool open_table(TextReader *reader, Span line, Error *error) {
    reader->above.length = (size_t)(line.at - reader->above.at);
    reader->beside = line;
    table_free(&reader->table);
    return table_init(&reader->table, reader->row.cells, error);
}

/* Decides whether the row goes on with the table, or opens another. Lines between two rows may repeat the
 * heading, be remarks, or divide two runs. Any others are refused, lest half a record be judged as the whole.
 */
static bool find_table(TextReader *reader, Span line, bool is_last, Error *error) {
    const WaveTable *table = &reader->table;
    if (!table->rows)
        return open_table(reader, line, error);
    const Span gap = {reader->gap, (size_t)(line.at - reader->gap)};
    const Preamble between = preamble_of(reader, gap);
    const bool fits = row_fits(&reader->row, table);
    const bool is_repeat = ends_with(reader->above, gap);
    const bool opens_block =
        reader->format.block_width && cell_at(line, between.delimiter, 0).length &&
        span_equal(cell_at(line, between.delimiter, 0), cell_at(reader->beside, between.delimiter, 0));
    if (table->rows < FEWEST_ROWS && !reader->tables && (!fits || (reader->gap_line && !is_repeat)) &&
        !headings_are_likely(&(Preamble){reader->above, between.delimiter, false}))
        return open_table(reader, line, error);
    if (opens_block || (!is_repeat && headings_are_likely(&between))) {
        if (!deliver(reader, error))
            return false;
        reader->above = gap;
        return open_table(reader, line, error);
    }
    if (reader->gap_line && !is_repeat && !starts_again(&reader->row, table))
        return refuse_line(reader, reader->gap_line, false, error);
    return fits || refuse_line(reader, reader->line, is_last, error);
}

/* pandas heads the columns of a plain array 0, 1, 2. */
static bool numbers_the_columns(const TextReader *reader, Span line) {
    const Row *row = &reader->row;
    if (line.at != reader->above.at || row->numbers < 3 || row->has_point)
        return false;
    for (size_t k = 0; k < row->numbers; k++)
        if (row->values[row->used - row->numbers + k] != (double)k)
            return false;
    return true;
}

/* A line that begins with a number is a damaged row if it follows rows, or a heading. */
static bool take_other_line(TextReader *reader, Span line, bool is_last, Error *error) {
    const Preamble before =
        preamble_of(reader, (Span){reader->above.at, (size_t)(line.at - reader->above.at)});
    const bool is_among_rows =
        reader->table.rows >= FEWEST_ROWS
            ? !reader->gap_line || is_last
            : reader->row.numbers && cell_is_number(cell_at(line, before.delimiter, 0)) &&
                  headings_are_likely(
                      &(Preamble){reader->table.rows ? reader->above : before.text, before.delimiter, false});
    if (is_among_rows && starts_with_number(line) && !reader->format.block_width)
        return refuse_line(reader, reader->line, is_last && line.at[line.length] != '\n', error);
    if (!reader->gap_line && !line_is_remark(line))
        reader->gap_line = reader->line;
    return true;
}

static bool take_line(TextReader *reader, Span line, bool is_last, Error *error) {
    const char *path = reader->reading->path;
    if (!row_parse(line, &reader->format, &reader->row, error))
        return FAIL_AT(error, "%s:%ld", path, reader->line);
    if (!reader->row.numbers && !reader->row.first_text.length)
        return true;
    if (reader->row.first_text.length || numbers_the_columns(reader, line))
        return take_other_line(reader, line, is_last, error);
    if (!find_table(reader, line, is_last, error))
        return false;
    reader->gap = line.at + line.length, reader->gap_line = 0;
    if (reader->table.rows < MARGIN_LINES)
        reader->beside.length = (size_t)(reader->gap - reader->beside.at);
    if (line.at[line.length] != '\n') /* its last number may have lost digits */
        return true;
    return row_append(&reader->row, reader->line, &reader->format, &reader->table, error) ||
           FAIL_AT(error, "%s:%ld", path, reader->line);
}

/* Words may follow the last table, as in "End of Xyce(TM) Simulation"; samples that we cannot read may not.
 */
static bool check_ending(TextReader *reader, Span ending, long line, Error *error) {
    for (Span text; span_next_line(&ending, &text); line++) {
        if (!starts_with_number(text))
            continue;
        return row_parse(text, &reader->format, &reader->row, error) &&
               (!reader->row.first_text.length || refuse_line(reader, line, false, error));
    }
    return true;
}

bool wave_text_read(const Bytes *text, Reading *reading, Error *error) {
    Span rest = {text->data, text->length};
    TextReader reader = {.reading = reading, .format = row_format_find(rest), .above = rest, .gap = rest.at};
    bool ok = true;
    long last_row_line = 1;
    for (Span line; ok && span_next_line(&rest, &line);) {
        reader.line++;
        ok = take_line(&reader, line, !span_trim(rest).length, error);
        last_row_line = reader.gap == line.at + line.length ? reader.line : last_row_line;
    }
    ok = ok && check_ending(&reader, span_of(reader.gap), last_row_line, error) &&
         (reader.table.rows > 1 ||
          FAIL(error, "%s: there are no waveforms here; a record has rows of a time and voltages",
               reading->path)) &&
         deliver(&reader, error);
    table_free(&reader.table);
    free(reader.row.values);
    return ok;
}
