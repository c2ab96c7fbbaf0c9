#include "verify/faults.h"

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

const char *fault_kind_name(FaultKind kind) {
    static const char *const names[] = {"weight",      "leak",     "bias",    "input",     "capacitor",
                                        "gain",        "inverter", "dead",    "saturated", "clipping",
                                        "oscillation", "start",    "equation"};
    return names[kind];
}
