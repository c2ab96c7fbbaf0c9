/* What ngspice prints for .print and for the command print: tables among the lines of its log.
 *
 *     Index   time            v(a)            v(b)
 *     ------------------------------------------------
 *     0       0.000000e+00    2.000000e-01    -5.00000e-01
 *
 * The heading comes again on every page. Vectors that do not fit the page's width follow in further tables,
 * each with the time, and each from index 0. */
#include "formats/waves/cells.h"
#include "formats/waves/readers.h"
#include "formats/waves/rows.h"

#include <stdlib.h>

typedef struct {
    Reading *reading;
    RowFormat format;
    Row row;
    Span heading; /* the latest, if it is of a transient analysis */
    WaveTable table;
    long line;
} PrintReader;

static bool is_heading(Span line, Span rest) {
    return span_starts(line, "Index ") && span_starts(rest, "--------");
}

bool printed_detect(const Bytes *text) {
    for (Span rest = {text->data, text->length}, line; span_next_line(&rest, &line);)
        if (is_heading(line, rest))
            return true;
    return false;
}

static bool deliver(PrintReader *reader, Error *error) {
    WaveTable *table = &reader->table;
    const bool ok = !table->rows || table_deliver(table, table_names_hash(table), reader->reading, error);
    table_free(table);
    return ok;
}

static bool open_table(PrintReader *reader, Error *error) {
    WaveTable *table = &reader->table;
    size_t width = 0;
    Span rest = reader->heading, name;
    while (span_next_word(&rest, " \t", &name))
        width++;
    if (!deliver(reader, error))
        return false;
    if (!table_init(table, width, error))
        return FAIL_AT(error, "%s:%ld", reader->reading->path, reader->line);
    rest = reader->heading;
    for (size_t column = 0; span_next_word(&rest, " \t", &name); column++)
        table->columns[column] =
            (WaveColumn){label_of_variable(name, label_read(name).meaning == MEANS_CURRENT),
                         !column                 ? ROLE_NONE
                         : span_is(name, "time") ? ROLE_TIME
                                                 : ROLE_CHANNEL,
                         true};
    table->columns[1].label.unit = unit_read(span_of("s"));
    return true;
}

/* A row is an index, a tab, and numbers. The log has other lines that begin with a digit. */
static bool is_row(Span line) {
    size_t digits = 0;
    while (digits < line.length && text_is_one_of(line.at[digits], "0123456789"))
        digits++;
    return digits && (digits == line.length || (text_is_one_of(line.at[digits], " \t") &&
                                                starts_with_number(span_after(line, digits))));
}

static bool take_row(PrintReader *reader, Span line, Error *error) {
    const char *path = reader->reading->path;
    const Row *row = &reader->row;
    if (!row_parse(line, &reader->format, &reader->row, error))
        return FAIL_AT(error, "%s:%ld", path, reader->line);
    const bool has_index_0 = row->values && row->values[0] == 0;
    if ((has_index_0 || !reader->table.rows) && !open_table(reader, error))
        return false;
    if (line.at[line.length] != '\n')
        return FAIL(error, "%s:%ld: the file is cut short in a row; simulate again", path, reader->line);
    if (row->first_text.length || row->cells != reader->table.width)
        return FAIL(error,
                    "%s:%ld: this line is not a row of %zu numbers; let ngspice write a raw file with -r",
                    path, reader->line, reader->table.width);
    return row_append(row, reader->line, &reader->format, &reader->table, error) ||
           FAIL_AT(error, "%s:%ld", path, reader->line);
}

bool printed_read(const Bytes *text, Reading *reading, Error *error) {
    PrintReader reader = {.reading = reading, .format = {.delimiter = ' '}};
    bool ok = true;
    reading->simulated = true;
    for (Span rest = {text->data, text->length}, line; ok && span_next_line(&rest, &line);) {
        reader.line++;
        if (is_heading(line, rest)) {
            ok = span_equal(line, reader.heading) || deliver(&reader, error);
            reader.heading = span_is(cell_at(line, ' ', 1), "time") ? line : (Span){"", 0};
        } else if (reader.heading.length && is_row(line)) {
            ok = take_row(&reader, line, error);
        }
    }
    ok = ok && deliver(&reader, error) &&
         (reading->runs ||
          FAIL(error, "%s: no table here has a time column; print a transient analysis, with .print tran",
               reading->path));
    table_free(&reader.table);
    free(reader.row.values);
    return ok;
}
