#include "report/faults.h"

#include "base/text.h"

#include <math.h>

enum { MOST_LISTED = 10 };

/* What has happened to a resistor whose conductance is `ratio` times what it should be. */
static void explain_resistor(const Fault *fault, char *text, size_t size) {
    const char *part = fault->part[0] ? fault->part : "its resistor";
    const double ratio = fault->measured / fault->intended;
    if (fault->intended == 0)
        snprintf(text, size, "there is a stray resistor");
    else if (fabs(ratio) < 0.05)
        snprintf(text, size, "%s is open or missing", part);
    else if (ratio < 0)
        snprintf(text, size, "%s is on the wrong %s", part,
                 fault->kind == FAULT_WEIGHT ? "output" : "reference");
    else if (ratio > 1000)
        snprintf(text, size, "%s is shorted or far too small", part);
    else
        snprintf(text, size, "%s has %.3g times its value%s", part, 1 / ratio,
                 ratio > 1 ? ", or a stray one in parallel" : "");
}

FaultText fault_text(const Fault *fault) {
    static const char *const formats[] = {
        [FAULT_LEAK] = "its resistance R measures %.3g, intended %.3g",
        [FAULT_BIAS] = "its bias measures %+.3g, intended %+.3g",
        [FAULT_INPUT] = "its changing input measures %.3g times its size",
        [FAULT_CAPACITOR] = "its capacitance measures %.3g, intended %.3g",
        [FAULT_GAIN] = "its gain measures %.3g, intended %.3g",
        [FAULT_INVERTER] = "its inverter has a gain of %+.2f, intended %+.0f",
        [FAULT_DEAD] = "its amplifier is dead: the output stays at %.2f",
        [FAULT_SATURATED] = "its amplifier is saturated: the output stays at %.2f",
        [FAULT_CLIPPING] = "its output clips at %.2f",
        [FAULT_OSCILLATION] = "its output oscillates; if all values are right, the amplifiers are too slow",
        [FAULT_START] = "its output starts at %.3g, intended %.3g; its initial condition is wrong or missing",
    };
    char finding[300], cause[120] = "";
    FaultText out;
    if (fault->kind == FAULT_WEIGHT)
        snprintf(finding, sizeof finding, "the weight from neuron %zu measures %+.3g, intended %+.3g",
                 fault->source, round(fault->measured * 1e6) / 1e6 + 0.0, fault->intended);
    else if (fault->kind == FAULT_EQUATION)
        snprintf(finding, sizeof finding, "its equation is the first to break, %s", fault->remark);
    else
        snprintf(finding, sizeof finding, formats[fault->kind], fault->measured, fault->intended);
    if (fault->kind == FAULT_WEIGHT || fault->kind == FAULT_BIAS)
        explain_resistor(fault, cause, sizeof cause);
    else if (fault->part[0])
        snprintf(cause, sizeof cause, "check %s", fault->part);
    snprintf(out.text, sizeof out.text, "neuron %zu: %s%s%s", fault->neuron, finding, cause[0] ? "; " : "",
             cause);
    return out;
}

void faults_write(FILE *stream, const Faults *faults) {
    for (size_t k = 0; k < faults->count && k < MOST_LISTED; k++)
        fprintf(stream, "  fault      %s\n", fault_text(&faults->items[k]).text);
    if (faults->count > MOST_LISTED)
        fprintf(stream, "  fault      and %zu more, which --json lists\n", faults->count - MOST_LISTED);
    if (!faults->probes)
        fputs("  diagnosis  from one trajectory alone, which shows only the parts that it exercises\n",
              stream);
    else if (!faults->count)
        fprintf(stream, "  diagnosis  no fault found in %zu runs from other starts\n", faults->probes);
    if (faults->unseen)
        fprintf(stream,
                "  diagnosis  %zu neuron%s saturated too soon to be measured; name the state nodes with "
                "--state-nodes\n",
                faults->unseen, text_plural(faults->unseen));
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

json_t *faults_json(const Faults *faults) {
    json_t *list = json_array();
    for (size_t k = 0; k < faults->count; k++) {
        const Fault *fault = &faults->items[k];
        list = json_appended(
            list, json_pack("{s:I, s:o, s:s, s:o, s:o, s:s?, s:s}", "neuron", (json_int_t)fault->neuron,
                            "source", fault->source ? json_integer((json_int_t)fault->source) : json_null(),
                            "kind", fault_kinds[fault->kind].name, "intended", json_number(fault->intended),
                            "measured", json_number(fault->measured), "part",
                            fault->part[0] ? fault->part : NULL, "text", fault_text(fault).text));
    }
    return list;
}

json_t *budget_json(const Budget *budget) {
    json_t *list = json_array();
    for (size_t k = 0; k < budget->count; k++)
        list = json_appended(list, json_pack("{s:s, s:o}", "cause", budget->causes[k].name, "max_error",
                                             json_number(budget->causes[k].max_error)));
    return list;
}
