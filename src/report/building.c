#include "report/building.h"

enum { MOST_LISTED = 10 };

/* Below this yield, a class would see more failures than it can take for slips of its own. */
static const double BUILDABLE_YIELD = 0.5, GOOD_YIELD = 0.95;

/* A circuit that is too slow or badly fitted fails whatever its tolerances are. */
static bool is_too_sensitive(const Forecast *forecast) {
    return forecast->yield < BUILDABLE_YIELD &&
           (forecast->cause == CAUSE_OFFSET || forecast->cause == CAUSE_TEMPERATURE ||
            forecast->cause >= CAUSE_RESISTORS);
}

static void write_forecast(FILE *stream, const Forecast *forecast) {
    const CauseWords *cause = &cause_words[forecast->cause];
    fprintf(stream,
            "  as built   %sabout %.0f%% of builds would pass, and %.0f%% end in the right state\n%13swith ",
            is_too_sensitive(forecast) ? "TOO SENSITIVE: " : "", 100 * forecast->yield,
            100 * forecast->same_state, "");
    tolerances_write(stream, &forecast->tolerances);
    if (forecast->yield < GOOD_YIELD)
        fprintf(stream, "\n%13sthe limit is %s; %s\n", "", cause->words, cause->remedy);
    else
        fprintf(stream, "; most error comes from %s\n", cause->words);
}

NumberText influence_change(const Influence *item) {
    NumberText text;
    if (item->kind == OF_OFFSET)
        snprintf(text.text, sizeof text.text, "+%.40s",
                 number_with_unit(number_round_digits(item->tolerance, 2), "V").text);
    else if (item->kind == OF_TEMPERATURE)
        snprintf(text.text, sizeof text.text, "+%g \u00B0C", item->tolerance);
    else
        snprintf(text.text, sizeof text.text, "+%g%%", 100 * item->tolerance);
    return text;
}

static void write_sensitivity(FILE *stream, const Sensitivity *sensitivity, double tolerance) {
    for (size_t k = 0; k < sensitivity->count && k < MOST_LISTED; k++) {
        const Influence *item = &sensitivity->items[k];
        fprintf(stream, "  %-10s %.1e  %s %s\n", k ? "" : "effects", item->effect, item->name,
                influence_change(item).text);
    }
    fprintf(stream,
            "  corner     with all %zu at the worst ends of their tolerances, the error is %.3g, %s the "
            "tolerance\n",
            sensitivity->count, sensitivity->worst_error,
            sensitivity->worst_error <= tolerance ? "within" : "beyond");
}

static void write_grades(FILE *stream, const Grades *grades, const CircuitSpec *spec) {
    fprintf(stream, "  yield      %g%% %s the %s, %g%% resistors in %s and %g%% capacitors",
            100 * grades->target, grades->is_reached ? "is reached with" : "is NOT reached even with",
            spec->opamp.name, 100 * spec->resistor_tol, series_name(spec->series), 100 * spec->capacitor_tol);
    if (grades->is_reached)
        fprintf(stream, ": %.0f of %zu trials in ngspice pass\n", grades->yield * (double)grades->trials,
                grades->trials);
    else
        fprintf(stream, ": about %.0f%% pass\n%13sthe limit is %s%s\n", 100 * grades->yield, "",
                cause_words[grades->cause].words,
                grades->passes_by_state ? "" : "; --pass-if final asks only for the right state");
}

bool building_write(FILE *stream, const void *subject, Error *error) {
    const Building *building = subject;
    (void)error;
    if (building->cause != CAUSE_NONE)
        fprintf(stream, "  cause      most likely %s; %s\n", cause_words[building->cause].words,
                cause_words[building->cause].remedy);
    if (building->forecast)
        write_forecast(stream, building->forecast);
    if (building->grades)
        write_grades(stream, building->grades, &building->circuit->spec);
    if (building->sensitivity)
        write_sensitivity(stream, building->sensitivity, building->tolerance);
    return true;
}

static json_t *forecast_json(const Forecast *forecast) {
    return json_pack("{s:f, s:s, s:f, s:b, s:I, s:o}", "yield", forecast->yield, "cause",
                     cause_words[forecast->cause].name, "same_state", forecast->same_state, "too_sensitive",
                     is_too_sensitive(forecast), "trials", (json_int_t)forecast->trials, "tolerances",
                     tolerances_json(&forecast->tolerances));
}

static json_t *sensitivity_json(const Sensitivity *sensitivity) {
    json_t *list = json_array();
    for (const Influence *item = sensitivity->items; item < sensitivity->items + sensitivity->count; item++)
        list = json_appended(list, json_pack("{s:s, s:o, s:f}", "part", item->name, "effect",
                                             json_number(item->effect), "change", item->tolerance));
    return list;
}

static json_t *grades_json(const Grades *grades, const CircuitSpec *spec) {
    return json_pack("{s:f, s:b, s:s, s:s, s:f, s:f, s:f, s:I, s:s?}", "target", grades->target, "reached",
                     grades->is_reached, "opamp", spec->opamp.name, "series", series_name(spec->series),
                     "resistor_tol", spec->resistor_tol, "capacitor_tol", spec->capacitor_tol, "yield",
                     grades->yield, "trials", (json_int_t)grades->trials, "cause",
                     grades->is_reached ? NULL : cause_words[grades->cause].name);
}

json_t *building_json(const Building *building) {
    const Sensitivity *sensitivity = building->sensitivity;
    return json_without_nulls(
        json_pack("{s:s?, s:o, s:o, s:o, s:o}", "cause", cause_words[building->cause].name, "as_built",
                  building->forecast ? forecast_json(building->forecast) : json_null(), "grades",
                  building->grades ? grades_json(building->grades, &building->circuit->spec) : json_null(),
                  "sensitivity", sensitivity ? sensitivity_json(sensitivity) : json_null(), "worst_case",
                  sensitivity ? json_pack("{s:o}", "max_error", json_number(sensitivity->worst_error))
                              : json_null()),
        "cause as_built grades sensitivity worst_case");
}
