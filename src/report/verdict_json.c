#include "report/crossbar.h"
#include "report/design.h"
#include "report/recording.h"
#include "report/verdict.h"

#include <math.h>

static json_t *final_of(const Trace *trace) {
    return json_vector(trace->n, trace_last(trace));
}

/* Null for a neuron that was not recorded. */
static json_t *observed_final(const CheckReport *report) {
    json_t *final = final_of(&report->verdict->findings.observed);
    for (size_t i = 0; final && report->measurement && i < report->verdict->n; i++)
        if (!measurement_worst(report->measurement)->recording.channels[i])
            json_array_set_new(final, i, json_null());
    return final;
}

static json_t *trajectory_json(const Verdict *verdict) {
    const Deviation *deviation = &verdict->findings.deviation;
    return json_pack("{s:o, s:o, s:o, s:I, s:o, s:b, s:o}", "max_error", json_number(deviation->max),
                     "rms_error", json_number(deviation->rms), "final_error", json_number(deviation->final),
                     "worst_neuron", (json_int_t)deviation->worst_neuron + 1, "worst_time",
                     json_number(deviation->worst_time), "sensitive", isfinite(verdict->sensitive_from) != 0,
                     "amplification", json_number(verdict->amplification));
}

static json_t *reference_json(const CheckReport *report) {
    const Verdict *verdict = report->verdict;
    json_t *json =
        json_pack("{s:o, s:o, s:o, s:o}", "readout", readout_json(&report->expected_answer), "final",
                  final_of(&verdict->findings.expected), "error_estimate",
                  json_number(verdict->reference.error_estimate), "plain_euler",
                  report->dt > 0 ? json_pack("{s:f, s:f}", "dt", report->dt, "max_error", report->euler_error)
                                 : json_null());
    return json_without_nulls(json, "plain_euler");
}

static json_t *circuit_json(const CheckReport *report) {
    const Verdict *verdict = report->verdict;
    const Simulation *simulation = &verdict->simulation;
    json_t *json = json_merged(
        report->source ? json_pack("{s:f, s:f}", "seconds_per_unit", report->seconds_per_unit,
                                   "volts_per_unit", report->volts_per_unit)
                       : design_json(report->circuit),
        json_pack("{s:s, s:s?, s:o, s:f, s:I, s:o, s:o}", "solver", simulation->solver, "fallback",
                  simulation->fallback, "coupling_error", json_number(simulation->coupling_error), "reltol",
                  simulation->reltol, "points", (json_int_t)simulation->points, "settling_time",
                  json_number(verdict->settling_time), "final", observed_final(report)));
    json = json_without_nulls(json, "fallback");
    if (!report->source && report->circuit->spec.own.shape)
        return json_merged(json, json_pack("{s:o}", "power", json_number(simulation->mean_watts)));
    if (report->source || !report->circuit->spec.cell->real)
        return json;
    return json_merged(json, json_pack("{s:o, s:o, s:o, s:s}", "power", json_number(simulation->mean_watts),
                                       "peak_power", json_number(simulation->peak_watts), "rail_margin",
                                       json_number(simulation->rail_margin_volts), "rail_node",
                                       simulation->rail_node));
}

static json_t *energy_json(const Descent *descent) {
    return json_pack("{s:b, s:b, s:b, s:o, s:o, s:o}", "applies", descent->applies, "partly", descent->partly,
                     "monotone", descent->monotone, "largest_rise", json_number(descent->largest_rise),
                     "initial", json_number(descent->initial), "final", json_number(descent->final));
}

json_t *verdict_json(const CheckReport *report) {
    static const char *const doubts[] = {
        [DOUBT_SENSITIVE] = "sensitive", [DOUBT_REFERENCE] = "reference", [DOUBT_TOLERANCE] = "tolerance",
        [DOUBT_SHORT] = "short",         [DOUBT_COARSE] = "coarse",       [DOUBT_NOISE] = "noise",
        [DOUBT_STILL] = "still",         [DOUBT_SIMULATOR] = "simulator", [DOUBT_LATE] = "late",
        [DOUBT_SCALES] = "scales",       [DOUBT_JOINED] = "joined"};
    const Verdict *verdict = report->verdict;
    json_t *json = json_pack(
        "{s:i, s:s, s:s?, s:s, s:I, s:f, s:f, s:b, s:o, s:o, s:o, s:o, s:o, s:o, s:o, s:o}", "format", 1,
        "verdict", verdict_word(verdict), "doubt", doubts[verdict->doubt], "name", report->network->name,
        "neurons", (json_int_t)verdict->n, "tolerance", verdict->tolerance, "t_end", verdict->t_end,
        "default_start", report->default_start, "trajectory", trajectory_json(verdict), "reference",
        reference_json(report), "circuit", circuit_json(report), "energy",
        energy_json(&verdict->findings.descent), "readout", readout_json(&report->answer.readout), "faults",
        report->faults ? faults_json(report->faults) : json_null(), "budget",
        report->budget ? budget_json(report->budget) : json_null(), "record",
        report->measurement ? measurement_json(report->measurement) : json_null());
    json = json_merged(json, json_pack("{s:o, s:o}", "reach",
                                       report->faults
                                           ? reach_json(&report->faults->reach, report->faults->tolerances)
                                           : json_null(),
                                       "mended", report->is_broken ? json_true() : json_null()));
    if (report->effective)
        json = json_merged(json, json_pack("{s:o}", "array", crossbar_json(report)));
    return json_merged(json_without_nulls(json, "doubt faults reach mended budget record"),
                       building_json(report->building));
}
