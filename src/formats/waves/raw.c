/* SPICE raw files. ngspice writes plots one after another, in doubles or text. LTspice writes its header in
 * UTF-16, and the values as floats unless flagged "double"; it may set the sign bit of a time, and with
 * "fastaccess" it stores each variable whole. The steps of a .step follow each other in one plot, except that
 * Xyce gives each a plot of its own. In a complex plot, only QSPICE keeps the frequency real. */
#include "base/memory.h"
#include "base/number.h"
#include "formats/waves/readers.h"

#include <math.h>
#include <string.h>

typedef struct {
    size_t variables, points;
    bool transient, complex, ltspice, qspice, doubles, by_variable, binary;
    double offset_seconds;
    char **names; /* [variables] */
    WaveTable table;
} RawPlot;

typedef struct {
    Span rest;
    bool wide; /* UTF-16LE */
    char line[300];
} Lines;

static bool is_wide(const Bytes *bytes) {
    return bytes->length > 4 && bytes->data[3] == '\0';
}

/* Leaves the line in ASCII, which is all that a header needs. */
static bool next_line(Lines *lines, Span *line) {
    const size_t unit = lines->wide ? 2 : 1;
    size_t length = 0;
    if (lines->rest.length < unit)
        return false;
    for (char c = 0; c != '\n' && lines->rest.length >= unit; lines->rest = span_after(lines->rest, unit)) {
        c = (char)(lines->wide && lines->rest.at[1] ? '?' : lines->rest.at[0]);
        if (length + 1 < sizeof lines->line && c)
            lines->line[length++] = c;
    }
    lines->line[length] = '\0';
    *line = span_trim((Span){lines->line, length});
    return true;
}

bool raw_detect(const Bytes *bytes) {
    Lines lines = {{bytes->data, bytes->length}, is_wide(bytes), ""};
    Span line;
    for (int k = 0; k < 8 && next_line(&lines, &line); k++)
        if (span_starts(line, "Plotname:"))
            return true;
    return false;
}

static bool field(Span line, const char *name, Span *value) {
    if (!span_starts(line, name))
        return false;
    *value = span_trim(span_after(line, strlen(name)));
    return true;
}

static void plot_free(RawPlot *plot) {
    for (size_t k = 0; plot->names && k < plot->variables; k++)
        free(plot->names[k]);
    free(plot->names);
    table_free(&plot->table);
}

/* Each line is a number, a name and a type. */
static bool read_names(Lines *lines, RawPlot *plot, Error *error) {
    if (plot->variables > lines->rest.length / 4)
        return FAIL(error, "the file is cut short in its header");
    if (!table_init(&plot->table, plot->variables, error) || !ALLOCATE(plot->names, plot->variables, error))
        return false;
    for (size_t k = 0; k < plot->variables; k++) {
        Span line, name;
        if (!next_line(lines, &line) || !span_next_word(&line, " \t", &name) ||
            !span_next_word(&line, " \t", &name))
            return FAIL(error, "the file is cut short in its header");
        plot->names[k] = span_copy(name, error);
        if (!plot->names[k])
            return false;
        WaveColumn *column = &plot->table.columns[k];
        column->label =
            label_of_variable(span_of(plot->names[k]), memmem(line.at, line.length, "current", 7));
        column->role = k ? ROLE_CHANNEL : ROLE_TIME;
    }
    plot->table.columns[0].label.unit = unit_read(span_of("s"));
    plot->transient &= !plot->complex; /* the spectrum of a transient */
    return true;
}

static bool read_header(Lines *lines, RawPlot *plot, Error *error) {
    for (Span line, value; next_line(lines, &line);) {
        if (field(line, "Plotname:", &value)) {
            plot->transient = span_starts(value, "Transient") || strstr(value.at, "Transient Analysis");
        } else if (field(line, "Flags:", &value)) {
            plot->complex = strstr(value.at, "complex");
            plot->doubles = strstr(value.at, "double");
            plot->by_variable = strcasestr(value.at, "fastaccess");
        } else if (field(line, "No. Variables:", &value) && !plot->names) {
            number_parse_count(value, &plot->variables);
        } else if (field(line, "No. Points:", &value)) {
            number_parse_count(value, &plot->points);
        } else if (field(line, "Offset:", &value)) {
            number_parse(value, '.', &plot->offset_seconds);
        } else if (field(line, "Command:", &value)) {
            plot->ltspice |= strcasestr(value.at, "LTspice") != NULL;
            plot->qspice |= strcasestr(value.at, "QSPICE") != NULL;
        } else if (span_is(line, "Variables:") && !plot->names) {
            if (!read_names(lines, plot, error))
                return false;
        } else if (span_is(line, "Binary:") || span_is(line, "Values:")) {
            plot->binary = span_is(line, "Binary:");
            return (plot->names && plot->variables) || FAIL(error, "the header names no variables");
        }
    }
    return FAIL(error, "the file is cut short in its header");
}

static bool cut_short(const RawPlot *plot, size_t found, Error *error) {
    return FAIL(error, "the file is cut short: it promises %zu points and holds %zu; simulate again",
                plot->points, found);
}

static bool read_binary(Lines *lines, RawPlot *plot, Error *error) {
    const size_t width = plot->complex ? 16 : plot->ltspice && !plot->doubles ? 4 : 8;
    const size_t row_bytes = (plot->complex && !plot->qspice ? 16 : 8) + width * (plot->variables - 1);
    if (row_bytes < 8 || plot->points > lines->rest.length / row_bytes)
        return cut_short(plot, row_bytes < 8 ? 0 : lines->rest.length / row_bytes, error);
    for (size_t row = 0; plot->transient && row < plot->points; row++) {
        double *values = table_add_row(&plot->table, 0, error);
        if (!values)
            return false;
        for (size_t column = 0; column < plot->variables; column++) {
            const size_t size = column ? width : 8, before = column ? 8 + width * (column - 1) : 0;
            const char *at = lines->rest.at + (plot->by_variable ? before * plot->points + row * size
                                                                 : row * row_bytes + before);
            float narrow;
            memcpy(size == 4 ? (void *)&narrow : (void *)&values[column], at, size == 4 ? 4 : 8);
            values[column] = size == 4 ? narrow : values[column];
        }
    }
    lines->rest = span_after(lines->rest, plot->points * row_bytes);
    return true;
}

/* Each point is its number and then its values. A last value without a line end may have lost digits. */
static bool read_values(Lines *lines, RawPlot *plot, Error *error) {
    Span line = {"", 0}, word;
    for (size_t row = 0; row < plot->points; row++) {
        double *values = plot->transient ? table_add_row(&plot->table, 0, error) : NULL;
        if (plot->transient && !values)
            return false;
        for (size_t k = 0; k <= plot->variables; k++) {
            while (!span_next_word(&line, " \t", &word))
                if (!next_line(lines, &line) || !strchr(lines->line, '\n'))
                    return cut_short(plot, row, error);
            if (k && values && !number_parse(word, '.', &values[k - 1]))
                return FAIL(error, "'%.*s' in point %zu is not a number", SPAN_SHOWN(word), row);
        }
    }
    return true;
}

/* Passes over whatever follows a plot, such as the sensitivities that Xyce appends. */
static bool find_next_plot(Lines *lines) {
    Span line;
    for (Span before = lines->rest; next_line(lines, &line); before = lines->rest) {
        if (span_starts(line, "Title:") || span_starts(line, "Plotname:")) {
            lines->rest = before;
            return true;
        }
    }
    return false;
}

static bool deliver(RawPlot *plot, Reading *reading, Error *error) {
    if (!plot->points)
        return FAIL(error,
                    "%s: the header counts no points, so the simulation never finished; simulate again",
                    reading->path);
    if (plot->variables < 2)
        return FAIL(error, "%s: the file holds only the time; save the outputs too", reading->path);
    for (size_t row = 0; plot->ltspice && row < plot->points; row++)
        *table_cell(&plot->table, row, 0) = fabs(*table_cell(&plot->table, row, 0)) + plot->offset_seconds;
    return table_deliver(&plot->table, 0, reading, error);
}

bool raw_read(const Bytes *bytes, Reading *reading, Error *error) {
    Lines lines = {{bytes->data, bytes->length}, is_wide(bytes), ""};
    bool ok = true;
    reading->simulated = true;
    do {
        RawPlot plot = {.ltspice = lines.wide};
        const bool whole = read_header(&lines, &plot, error) &&
                           (plot.binary ? read_binary : read_values)(&lines, &plot, error);
        ok = whole ? !plot.transient || deliver(&plot, reading, error) : FAIL_AT(error, "%s", reading->path);
        plot_free(&plot);
    } while (ok && find_next_plot(&lines));
    return ok && (reading->runs ||
                  FAIL(error, "%s: the file has no transient analysis; simulate with .tran", reading->path));
}
