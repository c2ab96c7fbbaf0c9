#include "report/test_plan.h"

#include "base/number.h"
#include "report/faults.h"

/* The margins let a board be slow, and show its start. */
static double seconds_before(const TestPlan *plan) {
    return number_round_digits(plan->response_time / 2 * plan->kind.scales.seconds_per_unit, 2);
}

static double seconds_after(const TestPlan *plan) {
    return number_round_digits(
        (1.2 * plan->horizon + 0.8 * plan->response_time) * plan->kind.scales.seconds_per_unit, 2);
}

static double volts_of(const TestPlan *plan, double output) {
    return output * plan->kind.scales.volts_per_unit;
}

bool test_plan_write_text(FILE *stream, const void *subject, Error *error) {
    const TestPlan *plan = subject;
    const CaptureList *list = &plan->captures;
    (void)error;
    fprintf(stream, "%zu capture%s of %zu channel%s, for %g%% resistors and %g%% capacitors.\n", list->count,
            text_plural(list->count), list->channels, text_plural(list->channels),
            100 * plan->kind.tolerances.resistor, 100 * plan->kind.tolerances.capacitor);
    fprintf(stream,
            "For each, set the outputs with a meter, and record from %s before the release until %s after "
            "it.\n\n  %-16s",
            number_with_unit(seconds_before(plan), "s").text, number_with_unit(seconds_after(plan), "s").text,
            "save as");
    for (size_t k = 0; k < list->channels; k++)
        fprintf(stream, " CH%-2zu", k + 1);
    fprintf(stream, "  volts at the start, of v1 to v%zu%s\n", list->n,
            plan->kind.scales.zero_volts != 0 ? ", from the mid-rail" : "");
    for (const PlannedCapture *capture = list->items; capture < list->items + list->count; capture++) {
        fprintf(stream, "  %-16s", capture->file);
        for (size_t k = 0; k < list->channels; k++)
            fprintf(stream, " v%-3zu", capture->neurons[k] + 1);
        for (size_t i = 0; i < list->n; i++)
            fprintf(stream, " %+6.3g", volts_of(plan, capture->outputs[i]));
        fputc('\n', stream);
    }
    fputc('\n', stream);
    reach_write(stream, &plan->reach);
    return true;
}

static json_t *capture_json(const TestPlan *plan, const PlannedCapture *capture) {
    json_t *neurons = json_array(), *volts = json_array();
    for (size_t k = 0; k < plan->captures.channels; k++)
        neurons = json_appended(neurons, json_integer((json_int_t)capture->neurons[k] + 1));
    for (size_t i = 0; i < plan->captures.n; i++)
        volts = json_appended(volts, json_number(volts_of(plan, capture->outputs[i])));
    return json_pack("{s:s, s:o, s:o, s:o}", "file", capture->file, "neurons", neurons, "v0",
                     json_vector(plan->captures.n, capture->outputs), "volts", volts);
}

json_t *test_plan_json(const TestPlan *plan) {
    json_t *captures = json_array();
    for (size_t k = 0; k < plan->captures.count; k++)
        captures = json_appended(captures, capture_json(plan, &plan->captures.items[k]));
    return json_pack("{s:i, s:o, s:f, s:f, s:f, s:f, s:o}", "format", 1, "captures", captures,
                     "seconds_before", seconds_before(plan), "seconds_after", seconds_after(plan),
                     "seconds_per_unit", plan->kind.scales.seconds_per_unit, "volts_per_unit",
                     plan->kind.scales.volts_per_unit, "reach",
                     reach_json(&plan->reach, plan->kind.tolerances));
}
