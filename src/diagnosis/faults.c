#include "diagnosis/faults.h"

#include "base/memory.h"

#include <math.h>

const FaultTraits fault_kinds[FAULT_KIND_COUNT] = {
    [FAULT_WEIGHT] = {"weight", false},
    [FAULT_LEAK] = {"leak", false},
    [FAULT_BIAS] = {"bias", false},
    [FAULT_INPUT] = {"input", false},
    [FAULT_CAPACITOR] = {"capacitor", false},
    [FAULT_GAIN] = {"gain", false},
    [FAULT_INVERTER] = {"inverter", false},
    [FAULT_DEAD] = {"dead", true},
    [FAULT_SATURATED] = {"saturated", true},
    [FAULT_CLIPPING] = {"clipping", true},
    [FAULT_OSCILLATION] = {"oscillation", false},
    [FAULT_START] = {"start", false},
    [FAULT_EQUATION] = {"equation", false},
    [FAULT_SUPPLY] = {"supply", false},
    [FAULT_SHORT] = {"short", false},
    [FAULT_AMPLIFIER] = {"amplifier", false},
    [FAULT_SHAPER] = {"shaper", false},
    [FAULT_WIRING] = {"wiring", false},
    [FAULT_UNEXPLAINED] = {"unexplained", false},
};

bool faults_add(Faults *faults, Fault fault, Error *error) {
    if (!RESERVE(faults->items, faults->capacity, faults->count + 1, error))
        return false;
    faults->items[faults->count++] = fault;
    return true;
}

static int likeliest_first(const void *first, const void *second) {
    const Fault *a = first, *b = second;
    if (a->evidence != b->evidence)
        return a->evidence > b->evidence ? -1 : 1;
    return (a->neuron > b->neuron) - (a->neuron < b->neuron);
}

void faults_sort(Faults *faults) {
    if (faults->count)
        qsort(faults->items, faults->count, sizeof *faults->items, likeliest_first);
}

void faults_free(Faults *faults) {
    free(faults->items);
    free(faults->reach.untested);
    *faults = (Faults){0};
}

bool faults_touch(const Faults *faults, size_t neuron) {
    for (size_t k = 0; k < faults->count; k++)
        if (faults->items[k].neuron == neuron)
            return true;
    return false;
}

void fault_add_rival(Fault *fault, Suspect rival) {
    for (size_t k = 0; k < fault->rival_count; k++)
        if (suspect_is(fault->rivals[k], rival))
            return;
    if (suspect_is(fault_suspect(fault), rival))
        return;
    if (fault->rival_count < MOST_RIVALS)
        fault->rivals[fault->rival_count++] = rival;
    else
        fault->has_more_rivals = true;
}

ShortName short_name(Span text) {
    ShortName name;
    snprintf(name.text, sizeof name.text, "%.*s", SPAN_SHOWN(text));
    text_make_plain(name.text);
    return name;
}

void fault_add_part(Fault *fault, Span name) {
    const ShortName part = short_name(name);
    for (size_t k = 0; k < fault->part_count; k++)
        if (span_is(span_of(part.text), fault->parts[k].text))
            return;
    if (fault->part_count < MOST_PARTS)
        fault->parts[fault->part_count++] = part;
}

bool reach_add(Reach *reach, Suspect value, double its_reach, Error *error) {
    if (its_reach <= FARTHEST_REACH) {
        reach->of_kind[value.kind] = fmax(reach->of_kind[value.kind], its_reach);
        return true;
    }
    if (!RESERVE(reach->untested, reach->untested_capacity, reach->untested_count + 1, error))
        return false;
    reach->untested[reach->untested_count++] = value;
    return true;
}
