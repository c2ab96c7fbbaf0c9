#include "report/verdict.h"

#include <math.h>

static json_t *final_of(const Trace *trace) {
    return json_vector(trace->n, trace_row(trace, trace->rows - 1));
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
    return json_pack(
        "{s:o, s:o, s:o*}", "final", final_of(&verdict->findings.expected), "error_estimate",
        json_number(verdict->reference.error_estimate), "plain_euler",
        report->dt > 0 ? json_pack("{s:f, s:f}", "dt", report->dt, "max_error", report->euler_error) : NULL);
}

static json_t *circuit_json(const CheckReport *report) {
    const Verdict *verdict = report->verdict;
    const Circuit *circuit = report->circuit;
    return json_pack("{s:o, s:f, s:f, s:s, s:o, s:s, s:f, s:I}", "final",
                     final_of(&verdict->findings.observed), "seconds_per_unit", circuit->seconds_per_unit,
                     "volts_per_unit", circuit->volts_per_unit, "solver", verdict->simulation.solver,
                     "settling_time", json_number(verdict->settling_time), "topology",
                     circuit_topology_name(circuit), "reltol", verdict->simulation.reltol, "points",
                     (json_int_t)verdict->simulation.points);
}

static json_t *energy_json(const Descent *descent) {
    return json_pack("{s:b, s:b, s:o, s:o, s:o}", "applies", descent->applies, "monotone", descent->monotone,
                     "largest_rise", json_number(descent->largest_rise), "initial",
                     json_number(descent->initial), "final", json_number(descent->final));
}

json_t *verdict_json(const CheckReport *report) {
    static const char *const doubts[] = {
        [DOUBT_SENSITIVE] = "sensitive", [DOUBT_REFERENCE] = "reference", [DOUBT_SIMULATOR] = "simulator"};
    const Verdict *verdict = report->verdict;
    return json_pack("{s:i, s:s, s:s*, s:s, s:I, s:f, s:f, s:b, s:o, s:o, s:o, s:o}", "format", 1, "verdict",
                     verdict_word(verdict), "doubt", doubts[verdict->doubt], "name", report->network->name,
                     "neurons", (json_int_t)verdict->n, "tolerance", verdict->tolerance, "t_end",
                     verdict->t_end, "default_start", report->default_start, "trajectory",
                     trajectory_json(verdict), "reference", reference_json(report), "circuit",
                     circuit_json(report), "energy", energy_json(&verdict->findings.descent));
}
