/* What the error comes from, as bar charts. */
#include "report/check_figures.h"
#include "svg/bars.h"

bool figure_budget(FILE *stream, const void *report, Error *error) {
    const Budget *budget = ((const CheckReport *)report)->budget;
    Bar bars[MOST_CAUSES];
    (void)error;
    for (size_t k = 0; k < budget->count; k++) {
        snprintf(bars[k].name, sizeof bars[k].name, "%s", budget->causes[k].name);
        bars[k].value = budget->causes[k].max_error;
    }
    bars_draw(stream, "The error budget", "largest change of an output, in model units", bars, budget->count);
    return true;
}

bool figure_sensitivity(FILE *stream, const void *report, Error *error) {
    const Sensitivity *sensitivity = ((const CheckReport *)report)->building->sensitivity;
    const size_t count = sensitivity->count < MOST_BARS ? sensitivity->count : MOST_BARS;
    Bar bars[MOST_BARS];
    (void)error;
    for (size_t k = 0; k < count; k++) {
        const Influence *item = &sensitivity->items[k];
        snprintf(bars[k].name, sizeof bars[k].name, "%.12s %.12s", item->name, influence_change(item).text);
        bars[k].value = item->effect;
    }
    bars_draw(stream, "The parts' effects", "largest change of an output, in model units", bars, count);
    return true;
}
