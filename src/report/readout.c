#include "report/readout.h"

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
