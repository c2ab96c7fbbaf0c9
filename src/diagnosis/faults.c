#include "diagnosis/faults.h"

#include "base/memory.h"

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

const FaultTraits fault_kinds[FAULT_KIND_COUNT] = {
    [FAULT_WEIGHT] = {"weight", ROLE_WEIGHT, false},
    [FAULT_LEAK] = {"leak", ROLE_LEAK, false},
    [FAULT_BIAS] = {"bias", ROLE_BIAS, false},
    [FAULT_INPUT] = {"input", ROLE_SIGNAL, false},
    [FAULT_CAPACITOR] = {"capacitor", ROLE_CAPACITOR, false},
    [FAULT_GAIN] = {"gain", ROLE_GAIN, false},
    [FAULT_INVERTER] = {"inverter", ROLE_INVERTER, false},
    [FAULT_DEAD] = {"dead", ROLE_AMPLIFIER, true},
    [FAULT_SATURATED] = {"saturated", ROLE_AMPLIFIER, true},
    [FAULT_CLIPPING] = {"clipping", ROLE_AMPLIFIER, true},
    [FAULT_OSCILLATION] = {"oscillation", ROLE_NONE, false},
    [FAULT_START] = {"start", ROLE_NONE, false},
    [FAULT_EQUATION] = {"equation", ROLE_NONE, false},
};
