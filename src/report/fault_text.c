#include "report/fault_text.h"

#include <math.h>
#include <stdarg.h>
#include <string.h>

static void append(FaultText *out, const char *format, ...) PRINTF_LIKE(2, 3);
static void append(FaultText *out, const char *format, ...) {
    const size_t used = strlen(out->text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(out->text + used, sizeof out->text - used, format, arguments);
    va_end(arguments);
}

Phrase suspect_phrase(Suspect value, size_t neuron) {
    const char *name = fault_kinds[value.kind].name;
    Phrase phrase;
    if (value.kind == FAULT_SUPPLY)
        snprintf(phrase.text, sizeof phrase.text, "the reference or the supply");
    else if (value.kind == FAULT_START)
        snprintf(phrase.text, sizeof phrase.text, "the probe or the start of neuron %zu", value.neuron);
    else if (value.kind == FAULT_WEIGHT && value.neuron == neuron)
        snprintf(phrase.text, sizeof phrase.text, "its weight from neuron %zu", value.source);
    else if (value.kind == FAULT_WEIGHT)
        snprintf(phrase.text, sizeof phrase.text, "the weight from neuron %zu into %zu", value.source,
                 value.neuron);
    else if (value.neuron == neuron)
        snprintf(phrase.text, sizeof phrase.text, "its %s", name);
    else
        snprintf(phrase.text, sizeof phrase.text, "neuron %zu's %s", value.neuron, name);
    return phrase;
}

/* What has happened to a resistor whose conductance is `ratio` times what it should be. */
static void explain_resistor(const Fault *fault, FaultText *out) {
    const char *part = fault->part_count ? fault->parts[0].text : "its resistor";
    const double ratio = fault->measured / fault->intended;
    if (fault->intended == 0)
        append(out, "; there is a stray resistor");
    else if (fabs(ratio) < 0.05)
        append(out, "; %s is open or missing", part);
    else if (ratio < 0)
        append(out, "; %s is on the wrong %s", part, fault->kind == FAULT_WEIGHT ? "output" : "reference");
    else if (ratio > 1000)
        append(out, "; %s is shorted or far too small", part);
    else
        append(out, "; %s has %.3g times its value%s", part, 1 / ratio,
               ratio > 1 ? ", or a stray one in parallel" : "");
}

static void append_parts(const Fault *fault, FaultText *out) {
    for (size_t k = 0; k < fault->part_count; k++)
        append(out, "%s%s", !k ? "" : k + 1 < fault->part_count ? ", " : " and ", fault->parts[k].text);
}

FaultText fault_measurement(const Fault *fault) {
    FaultText out = {""};
    if (fault->remark[0] || (!fault->rival_count && fault->part_count < 2))
        return out;
    if (fault->intended == 0) {
        append(&out, "to decide, look at the neuron's summing node for a resistor that the parts list lacks");
        return out;
    }
    append(&out, "to decide, test ");
    append_parts(fault, &out);
    append(&out, "%s out of the circuit, against the parts list",
           fault->part_count ? "" : "the parts that set these");
    for (size_t k = 0; k < fault->rival_count; k++)
        if (fault->rivals[k].kind == FAULT_SUPPLY)
            append(&out, "; and measure the rails and the references");
    return out;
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
    const FaultText measurement = fault_measurement(fault);
    FaultText out = {""};
    if (fault->neuron)
        append(&out, "neuron %zu: ", fault->neuron);
    if (fault->remark[0]) {
        append(&out, "%s%s", fault->kind == FAULT_UNEXPLAINED ? "unexplained; " : "", fault->remark);
        return out;
    }
    if (fault->kind == FAULT_WEIGHT)
        append(&out, "the weight from neuron %zu measures %+.3g, intended %+.3g", fault->source,
               round(fault->measured * 1e6) / 1e6 + 0.0, fault->intended);
    else if (fault->kind == FAULT_LEAK && fabs(fault->measured) > 100 * fault->intended)
        append(&out, "it has no leak; that resistor is open or missing");
    else
        append(&out, formats[fault->kind], fault->measured, fault->intended);
    if (fault->kind == FAULT_WEIGHT || fault->kind == FAULT_BIAS)
        explain_resistor(fault, &out);
    else if (fault->part_count == 1)
        append(&out, "; check %s", fault->parts[0].text);
    for (size_t k = 0; k < fault->rival_count; k++)
        append(&out, "%s%s", k ? ", or " : "; the data cannot tell that from a fault in ",
               suspect_phrase(fault->rivals[k], fault->neuron).text);
    append(&out, "%s%s%s", fault->has_more_rivals ? ", or others" : "", measurement.text[0] ? "; " : "",
           measurement.text);
    return out;
}
