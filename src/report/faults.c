#include "report/faults.h"

#include "base/text.h"

#include <math.h>

enum { MOST_LISTED = 10, MOST_UNTESTED_LISTED = 3 };

/* Rounded up, so that it never claims too much. */
static double reach_percent(double reach) {
    return ceil(100 * reach);
}

void reach_write(FILE *stream, const Reach *reach) {
    size_t listed = 0;
    for (FaultKind kind = 0; kind < (FaultKind)VALUE_KINDS; kind++)
        if (reach->of_kind[kind] > 0)
            fprintf(stream, "%s%s %g%%",
                    listed++ ? ", " : "  reach      the least fault that is sure to show: ",
                    fault_kinds[kind].name, reach_percent(reach->of_kind[kind]));
    fputs(listed ? "\n  untested   " : "  untested   ", stream);
    for (size_t k = 0; k < reach->untested_count && k < MOST_UNTESTED_LISTED; k++)
        fprintf(stream, "%s, ", suspect_phrase(reach->untested[k], 0).text);
    if (reach->untested_count > MOST_UNTESTED_LISTED)
        fprintf(stream, "%zu more values that --json lists, ", reach->untested_count - MOST_UNTESTED_LISTED);
    fprintf(stream, "%sand parts that act only on speed or stability\n",
            reach->has_wiring ? "small errors of a curve, "
                              : "wiring that leaves the outputs within the tolerance, ");
}

static void write_basis(FILE *stream, const Faults *faults) {
    const PartTolerances *tolerances = &faults->tolerances;
    const size_t count = faults->probes ? faults->probes : faults->captures;
    fprintf(stream, "  diagnosis  %s %zu %s%s%s", faults->count ? "from" : "no fault found in", count,
            faults->probes ? "run" : "capture", text_plural(count),
            faults->probes ? " from other starts" : "");
    if (tolerances->resistor + tolerances->capacitor > 0)
        fprintf(stream, ", allowing for %g%% resistors and %g%% capacitors\n", 100 * tolerances->resistor,
                100 * tolerances->capacitor);
    else
        fputs(", taking the values as exact; --resistor-tol and --capacitor-tol allow more\n", stream);
}

void faults_write(FILE *stream, const Faults *faults) {
    for (size_t k = 0; k < faults->count && k < MOST_LISTED; k++)
        fprintf(stream, "  fault      %s\n", fault_text(&faults->items[k]).text);
    if (faults->count > MOST_LISTED)
        fprintf(stream, "  fault      and %zu more, which --json lists\n", faults->count - MOST_LISTED);
    if (!faults->probes && !faults->captures) {
        fputs(faults->count && faults->items[0].evidence == EVIDENCE_OF_NETLIST
                  ? "  untested   the parts' values; mend the above, and check again with --diagnose\n"
                  : "  diagnosis  from one trajectory alone, which shows only the parts that it exercises\n",
              stream);
        return;
    }
    write_basis(stream, faults);
    if (faults->unseen)
        fprintf(stream,
                "  diagnosis  %zu neuron%s saturated too soon to be measured; name the state nodes with "
                "--state-nodes\n",
                faults->unseen, text_plural(faults->unseen));
    reach_write(stream, &faults->reach);
}

void budget_write(FILE *stream, const Budget *budget) {
    for (size_t k = 0; k < budget->count; k++) {
        const BudgetLine *cause = &budget->causes[k];
        fprintf(stream, "  %-10s ", k ? "" : "budget");
        if (isnan(cause->max_error))
            fprintf(stream, "unknown  %s, whose run failed\n", cause->name);
        else
            fprintf(stream, "%.1e  %s\n", cause->max_error, cause->name);
    }
}

static json_t *count_or_null(size_t count) {
    return count ? json_integer((json_int_t)count) : json_null();
}

static json_t *suspect_json(Suspect value) {
    return json_pack("{s:o, s:o, s:s}", "neuron", count_or_null(value.neuron), "source",
                     count_or_null(value.source), "kind", fault_kinds[value.kind].name);
}

static json_t *suspects_json(const Suspect *values, size_t count) {
    json_t *list = json_array();
    for (size_t k = 0; k < count; k++)
        list = json_appended(list, suspect_json(values[k]));
    return list;
}

static json_t *names_json(const ShortName *names, size_t count) {
    json_t *list = json_array();
    for (size_t k = 0; k < count; k++)
        list = json_appended(list, json_string(names[k].text));
    return list;
}

static json_t *fault_json(const Fault *fault) {
    const FaultText measurement = fault_measurement(fault);
    return json_merged(suspect_json(fault_suspect(fault)),
                       json_pack("{s:o, s:o, s:s?, s:o, s:o, s:o, s:s?, s:s}", "intended",
                                 json_number(fault->intended), "measured", json_number(fault->measured),
                                 "part", fault->part_count ? fault->parts[0].text : NULL, "parts",
                                 names_json(fault->parts, fault->part_count), "nodes",
                                 names_json(fault->nodes, fault->nodes[0].text[0] ? 2 : 0), "rivals",
                                 suspects_json(fault->rivals, fault->rival_count), "measurement",
                                 measurement.text[0] ? measurement.text : NULL, "text",
                                 fault_text(fault).text));
}

json_t *faults_json(const Faults *faults) {
    json_t *list = json_array();
    for (size_t k = 0; k < faults->count; k++)
        list = json_appended(list, fault_json(&faults->items[k]));
    return list;
}

json_t *reach_json(const Reach *reach, PartTolerances tolerances) {
    json_t *json = json_pack("{s:f, s:f, s:b, s:o}", "resistor_tol", tolerances.resistor, "capacitor_tol",
                             tolerances.capacitor, "wiring", reach->has_wiring, "untested",
                             suspects_json(reach->untested, reach->untested_count));
    for (FaultKind kind = 0; kind < (FaultKind)VALUE_KINDS; kind++)
        json = json_merged(
            json, json_pack("{s:o}", fault_kinds[kind].name,
                            json_number(reach->of_kind[kind] > 0 ? reach_percent(reach->of_kind[kind]) / 100
                                                                 : NAN)));
    return json;
}

json_t *budget_json(const Budget *budget) {
    json_t *list = json_array();
    for (size_t k = 0; k < budget->count; k++)
        list = json_appended(list, json_pack("{s:s, s:o}", "cause", budget->causes[k].name, "max_error",
                                             json_number(budget->causes[k].max_error)));
    return list;
}
