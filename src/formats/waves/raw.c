/* SPICE raw files. ngspice writes plots one after another, in doubles or text. LTspice writes its header in
 * UTF-16, and the values as floats unless flagged "double"; it may set the sign bit of a time, and with
 * "fastaccess" it stores each variable whole. */
#include "base/memory.h"
#include "base/number.h"
#include "formats/waves/readers.h"

#include <math.h>
#include <string.h>

typedef struct {
    size_t variables, points;
    bool transient, complex, ltspice, doubles, by_variable, stepped, binary;
    double offset_seconds;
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

static bool read_names(Lines *lines, const RawPlot *plot, Record *record, Error *error) {
    if (plot->variables > lines->rest.length / 4)
        return FAIL(error, "the file is cut short in its header");
    if (!record_set_columns(record, plot->variables, error))
        return false;
    for (size_t k = 0; k < plot->variables; k++) {
        Span line, name;
        if (!next_line(lines, &line) || !span_next_word(&line, " \t", &name) ||
            !span_next_word(&line, " \t", &name))
            return FAIL(error, "the file is cut short in its header");
        record->names[k] = span_copy(name, error);
        if (!record->names[k])
            return false;
    }
    return true;
}

static bool read_header(Lines *lines, RawPlot *plot, Record *record, Error *error) {
    *plot = (RawPlot){.ltspice = lines->wide};
    bool named = false;
    for (Span line, value; next_line(lines, &line);) {
        if (field(line, "Plotname:", &value)) {
            plot->transient = span_starts(value, "Transient");
        } else if (field(line, "Flags:", &value)) {
            plot->complex = strstr(value.at, "complex");
            plot->doubles = strstr(value.at, "double");
            plot->stepped = strstr(value.at, "stepped");
            plot->by_variable = strcasestr(value.at, "fastaccess");
        } else if (field(line, "No. Variables:", &value) && !named) {
            number_parse_count(value, &plot->variables);
        } else if (field(line, "No. Points:", &value)) {
            number_parse_count(value, &plot->points);
        } else if (field(line, "Offset:", &value)) {
            number_parse(value, '.', &plot->offset_seconds);
        } else if (field(line, "Command:", &value)) {
            plot->ltspice |= strcasestr(value.at, "LTspice") != NULL;
        } else if (span_is(line, "Variables:")) {
            if (!(named = read_names(lines, plot, record, error)))
                return false;
        } else if (span_is(line, "Binary:") || span_is(line, "Values:")) {
            plot->binary = span_is(line, "Binary:");
            return named || FAIL(error, "the header names no variables");
        }
    }
    return FAIL(error, "the file has no transient analysis, or is cut short in its header");
}

static bool cut_short(const RawPlot *plot, size_t found, Error *error) {
    return FAIL(error, "the file is cut short: it promises %zu points and holds %zu; simulate again",
                plot->points, found);
}

static bool read_binary(Lines *lines, const RawPlot *plot, Record *record, Error *error) {
    const size_t width = plot->complex ? 16 : plot->ltspice && !plot->doubles ? 4 : 8;
    const size_t row_bytes = (plot->complex ? 16 : 8) + width * (plot->variables - 1);
    if (row_bytes < 8 || plot->points > lines->rest.length / row_bytes)
        return cut_short(plot, row_bytes < 8 ? 0 : lines->rest.length / row_bytes, error);
    if (plot->transient && !ALLOCATE(record->values, plot->points * plot->variables, error))
        return false;
    for (size_t k = 0; plot->transient && k < plot->points * plot->variables; k++) {
        const size_t row = k / plot->variables, column = k % plot->variables, size = column ? width : 8;
        const size_t before = column ? 8 + width * (column - 1) : 0;
        const char *at = lines->rest.at +
                         (plot->by_variable ? before * plot->points + row * size : row * row_bytes + before);
        float narrow;
        memcpy(size == 4 ? (void *)&narrow : (void *)&record->values[k], at, size == 4 ? 4 : 8);
        record->values[k] = size == 4 ? narrow : record->values[k];
    }
    lines->rest = span_after(lines->rest, plot->points * row_bytes);
    return true;
}

/* Each point is its number and then its values. A last value without a line end may have lost digits. */
static bool read_values(Lines *lines, const RawPlot *plot, Record *record, Error *error) {
    Span line = {"", 0}, word;
    for (size_t row = 0; row < plot->points; row++) {
        if (plot->transient && !RESERVE(record->values, record->capacity, (row + 1) * plot->variables, error))
            return false;
        for (size_t k = 0; k <= plot->variables; k++) {
            while (!span_next_word(&line, " \t", &word))
                if (!next_line(lines, &line) || !strchr(lines->line, '\n'))
                    return cut_short(plot, row, error);
            if (k && plot->transient &&
                !number_parse(word, '.', &record->values[row * plot->variables + k - 1]))
                return FAIL(error, "'%.*s' in point %zu is not a number", SPAN_SHOWN(word), row);
        }
    }
    return true;
}

bool raw_read(const Bytes *bytes, const char *path, Record *record, Error *error) {
    Lines lines = {{bytes->data, bytes->length}, is_wide(bytes), ""};
    RawPlot plot = {0};
    while (!plot.transient)
        if (!read_header(&lines, &plot, record, error) ||
            !(plot.binary ? read_binary : read_values)(&lines, &plot, record, error))
            return FAIL_AT(error, "%s", path);
    if (plot.stepped || plot.complex)
        return FAIL(error,
                    "%s: the file holds several runs of a .step, or complex values; save one transient run",
                    path);
    if (!plot.points)
        return FAIL(
            error, "%s: the header counts no points, so the simulation never finished; simulate again", path);
    record->rows = plot.points;
    record->simulated = true;
    for (size_t row = 0; plot.ltspice && row < record->rows; row++)
        record->values[row * record->columns] =
            fabs(record->values[row * record->columns]) + plot.offset_seconds;
    return true;
}
