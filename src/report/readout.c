#include "report/readout.h"

#include <math.h>

static const double LARGEST_COUNT = 1e15; /* a double holds every whole number up to here */

static json_t *field_json(const ReadoutMember *field) {
    const double value = field->value;
    if (field->kind == FIELD_NAME)
        return field->name ? json_string(field->name) : json_null();
    if (field->kind == FIELD_FLAG)
        return json_boolean(value != 0);
    const bool whole = field->kind == FIELD_COUNT && value == floor(value) && fabs(value) < LARGEST_COUNT;
    return whole ? json_integer((json_int_t)value) : json_number(value);
}

json_t *readout_json(const Readout *readout) {
    json_t *json = readout->fields[0].key ? json_object() : json_null();
    for (size_t k = 0; k < MOST_FIELDS && readout->fields[k].key; k++)
        json = json_merged(json, json_pack("{s:o}", readout->fields[k].key, field_json(&readout->fields[k])));
    return json;
}

static FinalState state_of(const ReadoutReport *report) {
    return (FinalState){report->network, report->recipe, report->outputs};
}

void readout_write_line(FILE *stream, const ReadoutReport *report) {
    const RecipeType *type = recipe_type(report->recipe->kind);
    const FinalState state = state_of(report);
    if (report->recipe->kind == RECIPE_NONE)
        return;
    fprintf(stream, "  readout    %s", report->readout.text);
    if (type->remark)
        type->remark(stream, &state);
    fputc('\n', stream);
}

bool readout_draw(FILE *stream, const ReadoutReport *report, Error *error) {
    const RecipeType *type = recipe_type(report->recipe->kind);
    const FinalState state = state_of(report);
    return !type->draw_text || type->draw_text(stream, &state, report->verbose, error);
}

bool readout_write_text(FILE *stream, const void *report, Error *error) {
    readout_write_line(stream, report);
    return readout_draw(stream, report, error);
}
