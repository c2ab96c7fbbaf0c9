#include "circuit/parts.h"

#include "base/number.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

bool part_of_line(const char *line, Part *part) {
    Span rest = span_of(line);
    if (!isalpha((unsigned char)line[0]) || !span_next_word(&rest, " \t", &part->name))
        return false;
    const int kind = toupper((unsigned char)line[0]);
    const int nodes = kind == 'X' ? 5 : strchr("EGS", kind) ? 4 : 2;
    for (int k = 0; k < nodes; k++)
        span_next_word(&rest, " \t", &part->output);
    part->value = span_trim(rest);
    if (!number_parse(part->value, '.', &part->number))
        part->number = NAN;
    return true;
}

bool parts_visit_section(const Circuit *circuit, Section section, size_t neuron, PartVisitor *visit,
                         void *context, Error *error) {
    CellLine line;
    Part part;
    bool in_subcircuit = false;
    for (CellReader reader = cell_reader(circuit, section, neuron); cell_next_line(&reader, &line);) {
        const Span text = span_of(line.text);
        in_subcircuit = (in_subcircuit || span_starts(text, ".subckt")) && !span_starts(text, ".ends");
        if (!in_subcircuit && part_of_line(line.text, &part) && !visit(context, &part, error))
            return false;
    }
    return true;
}

bool parts_visit(const Circuit *circuit, PartVisitor *visit, void *context, Error *error) {
    bool ok = parts_visit_section(circuit, SECTION_COMMON, 0, visit, context, error);
    for (size_t i = 0; ok && i < circuit->n; i++)
        ok = parts_visit_section(circuit, SECTION_CELL, i, visit, context, error);
    for (size_t i = 0; ok && i < circuit->n; i++) {
        const WeightRow row = weights_row(&circuit->array, i);
        for (size_t k = 0; ok && k < row.count; k++) {
            CellLine line;
            Part part;
            if (row.values[k] == 0)
                continue;
            cell_weight_line(circuit, i, weight_column(row, k), row.values[k], &line);
            ok = !part_of_line(line.text, &part) || visit(context, &part, error);
        }
    }
    return ok;
}
