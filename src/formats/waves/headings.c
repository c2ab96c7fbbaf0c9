#include "formats/waves/headings.h"

#include "base/memory.h"
#include "formats/waves/cells.h"

#include <string.h>

enum { MOST_LINES = 8 }; /* how far above the samples a heading may stand */

/* In a line of units these say nothing. Siglent writes "Second,Value", and Rigol "Sequence,Volt". */
static const char NO_UNITS[] = "value|sequence|-";

/* One line, laid over the table's columns. */
typedef struct {
    Span *cells; /* [width] */
    size_t count, used_columns;
    bool fits; /* it has a cell for each column that is used */
} Heading;

static bool is_rule(Span line) {
    for (size_t k = 0; k < line.length; k++)
        if (!text_is_one_of(line.at[k], "-=_*#,;|\" \t\f"))
            return false;
    return true;
}

bool line_is_remark(Span line) {
    line = span_trim(line);
    return is_rule(line) || text_is_one_of(line.at[0], "#%") || span_starts(line, "Step Information:");
}

/* The nearest first, without the sign of a comment. Returns how many there are. */
static size_t last_lines(Span text, Span *lines) {
    size_t count = 0;
    while (text.length && count < MOST_LINES) {
        const char *before = memrchr(text.at, '\n', text.length);
        Span line = span_after(text, before ? (size_t)(before - text.at) + 1 : 0);
        text.length -= line.length + (before != NULL);
        if (is_rule(line) || span_starts(line, "Step Information:"))
            continue;
        if (text_is_one_of(line.at[0], "#%") && !text_is_one_of(line.at[1], ",;\t"))
            line = span_after(line, 1);
        lines[count++] = line;
    }
    return count;
}

/* Between blanks, "Time (s)", "t / ms" and "t in ms" are one cell each. With `wide_gaps`, so are all words
 * that a single blank divides. */
static bool next_name(Cells *cells, bool wide_gaps, Span *name) {
    if (!cells_next(cells, name))
        return false;
    for (bool unit_is_due = false; cells->delimiter == ' ';) {
        Cells ahead = *cells;
        Span word;
        if (!cells_next(&ahead, &word) || !word.length)
            break;
        const char *end = name->at + name->length;
        const Dimension next = unit_read(cell_at(ahead.rest, ' ', 0)).dimension;
        const bool is_mark =
            span_is(word, "/") || (span_is(word, "in") && (next == UNIT_TIME || next == UNIT_VOLTAGE));
        const bool is_bracket =
            text_is_one_of(word.at[0], "([") && name->length && !text_is_one_of(name->at[0], "([");
        if (!unit_is_due && !is_mark && !is_bracket && !(wide_gaps && word.at == end + 1 && *end == ' '))
            break;
        name->length = (size_t)(word.at - name->at) + word.length;
        *cells = ahead, unit_is_due = is_mark;
    }
    return true;
}

static size_t count_names(Span line, char delimiter, bool wide_gaps) {
    Cells cells = cells_of(line, delimiter);
    size_t count = 0;
    for (Span name; next_name(&cells, wide_gaps, &name);)
        count += name.length > 0;
    return count;
}

/* A heading that was typed by hand need not have the delimiter of its rows. */
static char delimiter_of_heading(Span line, char of_rows, size_t used_columns) {
    if (count_names(line, of_rows, false) == used_columns)
        return of_rows;
    for (const char *other = ",;\t"; *other; other++)
        if (memchr(line.at, *other, line.length) && count_names(line, *other, false) == used_columns)
            return *other;
    const bool is_undivided =
        count_names(line, of_rows, false) == 1 && !memchr(line.at, of_rows, line.length);
    if (is_undivided && count_names(line, ' ', false) == used_columns &&
        label_read(cell_at(line, ' ', 0)).meaning == MEANS_TIME)
        return ' ';
    return of_rows;
}

/* With one name for each used column the names go to those in order; otherwise each stays in its place. */
static void lay_over(Span line, char of_rows, const WaveTable *table, Heading *heading) {
    const size_t used = heading->used_columns;
    const char delimiter = delimiter_of_heading(line, of_rows, used);
    const bool wide_gaps =
        count_names(line, delimiter, false) > used && count_names(line, delimiter, true) == used;
    heading->count = count_names(line, delimiter, wide_gaps);
    const bool in_order =
        heading->count == used && (delimiter != of_rows || text_is_one_of(delimiter, "\t "));
    Cells cells = cells_of(line, delimiter);
    heading->fits = delimiter != ' ' || heading->count == used;
    for (size_t column = 0; column < table->width; column++) {
        Span *cell = &heading->cells[column];
        bool found = false;
        if (!in_order || table->columns[column].is_used)
            while ((found = next_name(&cells, wide_gaps, cell)) && in_order && !cell->length)
                ;
        heading->fits &= found || !table->columns[column].is_used;
        *cell = found && table->columns[column].is_used ? *cell : (Span){"", 0};
    }
}

/* "Points:" or "timebase=2(ms)". */
static bool is_setting(Span cell) {
    const char *equals = memchr(cell.at, '=', cell.length);
    return equals ? starts_with_number(span_after(cell, (size_t)(equals - cell.at) + 1)) &&
                        !memchr(cell.at, '(', (size_t)(equals - cell.at))
                  : cell.length && cell.at[cell.length - 1] == ':' && label_read(cell).meaning != MEANS_TIME;
}

/* A channel may be called 3, but not 0.5, 10X or 12:00. */
static bool has_values(const Heading *heading, size_t width) {
    for (size_t column = 0; column < width; column++) {
        const Span cell = heading->cells[column];
        Span stem;
        size_t number;
        if (!column && is_setting(cell))
            return true;
        if (starts_with_number(cell) && !label_read(cell).unit_is_marked &&
            !(name_split_number(cell, &stem, &number) && !stem.length))
            return true;
    }
    return false;
}

/* "Second,Volt,Volt" and "(ms);(mV);(V)", but not "t,V" or "ms,v1,v2". */
static bool is_units(const Heading *heading, size_t width) {
    size_t units = 0, others = 0, volts = 0;
    for (size_t column = 0; column < width; column++) {
        const Span cell = heading->cells[column];
        const Dimension dimension = unit_read(cell).dimension;
        if (!cell.length || span_is_among(cell, NO_UNITS))
            continue;
        if (label_read(cell).meaning == MEANS_TIME)
            return false;
        *(dimension != UNIT_UNKNOWN || text_is_one_of(cell.at[0], "([") ? &units : &others) += 1;
        volts += dimension == UNIT_VOLTAGE;
    }
    return units && (!others || (volts && others == 1 && units > others));
}

/* Some keys of settings also head columns. As settings they have numbers after them, which a heading has not.
 */
static bool is_only_a_key(Span cell) {
    return preamble_is_key(cell) && !span_is_among(label_read(cell).name, "t0|dt|delta t|time step");
}

static bool names_the_time(const Heading *heading, size_t width) {
    if (is_only_a_key(heading->cells[0]))
        return false;
    for (size_t column = 0; column < width; column++) {
        const Label label = label_read(heading->cells[column]);
        const bool is_prose = !heading->fits && label.unit.dimension == UNIT_UNKNOWN && !label.unit_is_marked;
        if ((label.meaning == MEANS_TIME && !is_prose) ||
            (heading->fits && (label.meaning == MEANS_AXIS || label.meaning == MEANS_INDEX)))
            return true;
        if (!heading->fits)
            break;
    }
    return false;
}

/* R's write.table names every column but the first, which numbers the rows. */
static bool omits_the_index(const Heading *heading, const WaveTable *table) {
    return heading->count + 1 == table->width && !heading->fits && table->rows > 1 &&
           *table_cell(table, 0, 0) == 1 && *table_cell(table, table->rows - 1, 0) == (double)table->rows;
}

static void take_names(const Heading *heading, WaveTable *table) {
    const size_t shift = omits_the_index(heading, table);
    for (size_t column = shift; column < table->width; column++)
        table->columns[column].label = label_read(heading->cells[column - shift]);
}

static void take_units(const Heading *heading, WaveTable *table) {
    for (size_t column = 0; column < table->width; column++) {
        Label *label = &table->columns[column].label;
        const Span cell = heading->cells[column];
        if (span_is(cell, "sequence"))
            label->meaning = MEANS_INDEX;
        else if (cell.length && !span_is_among(cell, NO_UNITS))
            label->unit = unit_read(cell), label->unit_is_marked = true;
    }
}

/* The line of units is the one below the names, at lines[names], or else the one above. */
static void find_units(const Span *lines, size_t count, size_t names, char delimiter, Heading *heading,
                       WaveTable *table) {
    const size_t width = table->width;
    if (names) {
        lay_over(lines[names - 1], delimiter, table, heading);
        if (is_units(heading, width) || (names == 1 && heading->fits && !has_values(heading, width) &&
                                         delimiter != ' ' && !preamble_is_key(heading->cells[0])))
            take_units(heading, table);
    } else if (count > 1) {
        lay_over(lines[1], delimiter, table, heading);
        if (heading->fits && unit_read(heading->cells[0]).dimension == UNIT_TIME && is_units(heading, width))
            take_units(heading, table);
    }
}

/* The nearest line that names the time is the heading. Where no
 * line does, the nearest serves if it fits. */
static bool read_lines(const Span *lines, size_t count, char delimiter, Heading *heading, WaveTable *table,
                       Error *error) {
    const size_t width = table->width;
    for (size_t k = 0; k < count; k++) {
        lay_over(lines[k], delimiter, table, heading);
        if (has_values(heading, width) || is_units(heading, width) || !names_the_time(heading, width))
            continue;
        if (!heading->fits && heading->count > heading->used_columns)
            return FAIL(error, "the heading '%.*s' has %zu words for %zu columns; give each column one name",
                        SPAN_SHOWN(span_trim(lines[k])), heading->count, heading->used_columns);
        take_names(heading, table);
        find_units(lines, count, k, delimiter, heading, table);
        return true;
    }
    if (!count)
        return true;
    lay_over(lines[0], delimiter, table, heading);
    const bool has_units = is_units(heading, width);
    if (count > has_units) {
        lay_over(lines[has_units], delimiter, table, heading);
        if (heading->fits && !has_values(heading, width) && !is_only_a_key(heading->cells[0]))
            take_names(heading, table);
    }
    lay_over(lines[0], delimiter, table, heading);
    if (has_units)
        take_units(heading, table);
    return true;
}

static bool ends_the_preamble(Span line) {
    return span_starts(span_after(line, line.length && line.at[0] == '"'), "Waveform Data");
}

bool headings_read(const Preamble *above, WaveTable *table, Error *error) {
    Span lines[MOST_LINES];
    Heading heading = {0};
    size_t count = last_lines(above->text, lines);
    for (size_t k = 0; k < count; k++)
        count = ends_the_preamble(lines[k]) ? k : count;
    for (size_t column = 0; column < table->width; column++)
        heading.used_columns += table->columns[column].is_used;
    const bool ok = ALLOCATE(heading.cells, table->width, error) &&
                    read_lines(lines, count, above->delimiter, &heading, table, error);
    free(heading.cells);
    return ok;
}

bool headings_are_likely(const Preamble *above) {
    Span lines[MOST_LINES];
    const size_t count = last_lines(above->text, lines);
    for (size_t k = 0; k < count && k < 2; k++) {
        const Label first = label_read(cell_at(lines[k], above->delimiter, 0));
        if (first.meaning == MEANS_TIME || first.meaning == MEANS_AXIS || first.unit.dimension == UNIT_TIME ||
            span_is(first.text, "index") || ends_the_preamble(lines[k]))
            return true;
    }
    return false;
}
