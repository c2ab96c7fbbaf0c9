#include "diagnosis/causes.h"

#include "base/memory.h"

/* Those after the weights. Their terms count from n. */
static const Cause OTHER_CAUSES[] = {
    {FAULT_LEAK, .term = TERM_LEAK},
    {FAULT_BIAS, .term = TERM_BIAS, .loads_node = true},
    {FAULT_INPUT, .term = TERM_INPUT, .loads_node = true},
    {FAULT_CAPACITOR, .scales = true},
    {FAULT_GAIN, .scales = true},
};

size_t cause_count(const Regression *regression) {
    return regression->n + COUNT_OF(OTHER_CAUSES);
}

Cause cause_at(const Regression *regression, size_t index) {
    if (index < regression->n)
        return (Cause){FAULT_WEIGHT, .term = index, .loads_node = true};
    Cause cause = OTHER_CAUSES[index - regression->n];
    cause.term += regression->n;
    return cause;
}

double cause_direction(const Regression *regression, Cause cause, size_t term) {
    if (!cause.scales)
        return term == cause.term;
    return cause.kind == FAULT_GAIN && term == regression->n + TERM_LEAK ? 0 : regression->intended[term];
}

/* Every parameter is divided by C: it is T_ij/C, 1/(R C), I/C or 1/C. */
Fault cause_fault(const Network *network, size_t i, const Regression *regression, Cause cause,
                  double amount) {
    const double farads = network->capacitance[i], gain = network->transfer.gain;
    Fault fault = {
        .kind = cause.kind, .neuron = i + 1, .source = cause.kind == FAULT_WEIGHT ? cause.term + 1 : 0};
    if (cause.kind == FAULT_CAPACITOR) {
        fault.intended = farads, fault.measured = farads / (1 + amount);
    } else if (cause.kind == FAULT_GAIN) {
        fault.intended = gain, fault.measured = gain * (1 + amount);
    } else {
        const double parameter = regression->intended[cause.term];
        fault.intended = parameter * farads, fault.measured = (parameter + amount) * farads;
    }
    if (cause.kind == FAULT_LEAK) /* from a conductance to R */
        fault.intended = 1 / fault.intended, fault.measured = 1 / fault.measured;
    return fault;
}
