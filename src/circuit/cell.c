#include "circuit/cell.h"

#include "base/files.h"
#include "base/memory.h"
#include "base/number.h"
#include "base/templates.h"
#include "formats/decode.h"

#include <math.h>
#include <string.h>
#include <sys/stat.h>

enum { LONGEST_PATTERN = 200, MOST_NAMES = 20 }; /* together they fit LONGEST_CELL_LINE */

static const char *const value_names[VALUE_COUNT] = {
    [VALUE_CAPACITOR] = "capacitor", [VALUE_LEAK] = "leak",   [VALUE_BIAS] = "bias",
    [VALUE_START] = "start",         [VALUE_SLOPE] = "slope", [VALUE_HEIGHT] = "height",
};

typedef enum { FILLED, ABSENT, UNKNOWN } Filling;

static Filling look_up(const Circuit *circuit, size_t neuron, Span name, NumberText *out, ValueId *value) {
    const Cell *cell = &circuit->cells[neuron];
    const size_t size = sizeof out->text;
    out->text[0] = '\0';
    if (span_is(name, "i")) {
        snprintf(out->text, size, "%zu", neuron + 1);
    } else if (span_is(name, "state")) {
        snprintf(out->text, size, "%s%zu", circuit_state_node(circuit), neuron + 1);
    } else if (span_is(name, "inverted")) {
        snprintf(out->text, size, "vn%zu", neuron + 1);
        return cell->inverted ? FILLED : ABSENT;
    } else if (span_is(name, "reference")) {
        snprintf(out->text, size, "%s", cell->negative_bias ? "refn" : "ref");
        return isnan(cell->values[VALUE_BIAS]) ? ABSENT : FILLED;
    } else if (span_is(name, "offset")) {
        if (circuit->transfer.unipolar)
            snprintf(out->text, size, "%.10g+", circuit->volts_per_unit / 2);
    } else {
        ValueId id = 0;
        while (id < VALUE_COUNT && !span_is(name, value_names[id]))
            id++;
        if (id == VALUE_COUNT)
            return UNKNOWN;
        *value = *value == VALUE_COUNT ? id : *value;
        snprintf(out->text, size, "%.10g", cell->values[id] == 0 ? 0 : cell->values[id]);
        return isnan(cell->values[id]) ? ABSENT : FILLED;
    }
    return FILLED;
}

/* Cuts the text before the next {name}, and that name, off the pattern. False when no name is left. */
static bool next_name(Span *pattern, Span *before, Span *name) {
    const char *open = memchr(pattern->at, '{', pattern->length);
    const char *close = open ? memchr(open, '}', pattern->length - (size_t)(open - pattern->at)) : NULL;
    if (!close)
        return false;
    *before = (Span){pattern->at, (size_t)(open - pattern->at)};
    *name = (Span){open + 1, (size_t)(close - open) - 1};
    *pattern = span_after(*pattern, before->length + name->length + 2);
    return true;
}

bool cell_fill(const Circuit *circuit, size_t neuron, Span pattern, CellLine *line) {
    char *end = line->text;
    line->value = VALUE_COUNT;
    for (Span before, name; next_name(&pattern, &before, &name);) {
        NumberText filling;
        if (look_up(circuit, neuron, name, &filling, &line->value) != FILLED)
            return false;
        end = mempcpy(mempcpy(end, before.at, before.length), filling.text, strlen(filling.text));
    }
    *(char *)mempcpy(end, pattern.at, pattern.length) = '\0';
    return true;
}

CellReader cell_reader(const Circuit *circuit, size_t neuron) {
    return (CellReader){circuit, neuron, span_of(circuit->cell_template), 0};
}

bool cell_next_line(CellReader *reader, CellLine *line) {
    const char *comment = reader->rest.at;
    for (Span pattern; span_next_line(&reader->rest, &pattern);) {
        if (pattern.at[0] == '*')
            continue;
        line->place = reader->place++;
        line->comment = (Span){comment, (size_t)(pattern.at - comment)};
        if (cell_fill(reader->circuit, reader->neuron, pattern, line))
            return true;
        comment = reader->rest.at;
    }
    return false;
}

static bool check_line(const Circuit *circuit, Span pattern, Error *error) {
    size_t names = 0;
    if (pattern.length > LONGEST_PATTERN)
        return FAIL(error, "the line is longer than %d characters; continue it on a line that starts with +",
                    LONGEST_PATTERN);
    if (span_starts(pattern, "*#") || pattern.at[0] == '{' || span_starts(pattern, "*{") ||
        (pattern.at[0] == '.' && !span_starts(pattern, ".ic ") && !span_starts(pattern, ".nodeset ") &&
         !span_starts(pattern, ".model ")))
        return FAIL(error,
                    "a cell holds only elements, comments, .ic, .nodeset and .model; remove this line");
    for (Span before, name; next_name(&pattern, &before, &name);) {
        NumberText filling;
        ValueId value = VALUE_COUNT;
        if (look_up(circuit, 0, name, &filling, &value) == UNKNOWN)
            return FAIL(error, "{%.*s} is not a name that templates can use", SPAN_SHOWN(name));
        if (++names > MOST_NAMES)
            return FAIL(error, "the line has more than %d names", MOST_NAMES);
    }
    return true;
}

static bool append_checked(const Circuit *circuit, const char *text, const char *path, FILE *stream,
                           Error *error) {
    long number = 1;
    for (Span rest = span_of(text), line; span_next_line(&rest, &line); number++) {
        line = span_trim(line);
        if (line.length && !check_line(circuit, line, error))
            return FAIL_AT(error, "%s:%ld", path, number);
        if (line.length)
            fprintf(stream, "%.*s\n", (int)line.length, line.at);
    }
    return true;
}

static bool append(const Circuit *circuit, const char *folder, const char *piece, FILE *stream,
                   size_t *replaced, Error *error) {
    char name[64];
    struct stat status;
    snprintf(name, sizeof name, "ideal-%s.cir", piece);
    char *path = text_format(error, "%s/%s", folder ? folder : "", name);
    Bytes own = {0};
    bool ok = path != NULL;
    if (ok && folder && stat(path, &status) == 0) {
        ok = decode_file(path, &own, error) && append_checked(circuit, own.data, path, stream, error);
        ++*replaced;
    } else if (ok) {
        ok = append_checked(circuit, template_built_in(name), name, stream, error);
    }
    free(own.data);
    free(path);
    return ok;
}

typedef struct {
    const Circuit *circuit;
    const char *folder;
} TemplateSource;

static bool write_pieces(FILE *stream, const void *subject, Error *error) {
    const TemplateSource *source = subject;
    const Circuit *circuit = source->circuit;
    const char *const pieces[] = {circuit_topology_name(circuit), transfer_name(&circuit->transfer),
                                  "inverter"};
    size_t replaced = 0;
    for (size_t k = 0; k < COUNT_OF(pieces); k++)
        if (!append(circuit, source->folder, pieces[k], stream, &replaced, error))
            return false;
    return !source->folder || replaced ||
           FAIL(error, "--templates: %s holds no template of this circuit, such as ideal-%s.cir",
                source->folder, pieces[0]);
}

bool cell_template_load(Circuit *circuit, const char *folder, Error *error) {
    circuit->cell_template = text_written(write_pieces, &(TemplateSource){circuit, folder}, error);
    return circuit->cell_template != NULL;
}
