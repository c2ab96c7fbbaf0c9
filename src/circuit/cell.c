#include "circuit/cell.h"

#include "circuit/names.h"

#include <math.h>
#include <string.h>

bool cell_next_name(Span *pattern, Span *before, Span *name) {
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
    for (Span before, name; cell_next_name(&pattern, &before, &name);) {
        NumberText filling;
        ValueId value;
        if (name_look_up(circuit, neuron, name, &filling, &value) != NAME_FILLED)
            return false;
        line->value = line->value == VALUE_COUNT ? value : line->value;
        end = mempcpy(mempcpy(end, before.at, before.length), filling.text, strlen(filling.text));
    }
    *(char *)mempcpy(end, pattern.at, pattern.length) = '\0';
    return true;
}

CellReader cell_reader(const Circuit *circuit, Section section, size_t neuron) {
    return (CellReader){circuit, neuron, span_of(circuit->sections[section]), 0};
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

void cell_weight_line(const Circuit *circuit, size_t i, size_t j, double siemens, CellLine *line) {
    snprintf(line->text, sizeof line->text, "Rw%zu_%zu %s%zu %s%zu %.10g", i + 1, j + 1,
             siemens < 0 ? "vn" : "v", j + 1, circuit_summing_node(circuit), i + 1, 1 / fabs(siemens));
}
