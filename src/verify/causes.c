#include "verify/causes.h"

double cause_direction(const Regression *regression, size_t cause, size_t term) {
    const size_t terms = regression->terms, leak = terms - EXTRA_TERMS + TERM_LEAK;
    return cause < terms                        ? cause == term
           : cause == terms + 1 && term == leak ? 0
                                                : regression->intended[term];
}

Fault cause_fault(const Network *network, size_t i, const Regression *regression, size_t cause,
                  double amount) {
    const size_t n = network->n;
    const double farads = network->capacitance[i],
                 value = cause < regression->terms ? regression->intended[cause] : 1;
    Fault fault = {cause < n ? FAULT_WEIGHT : (FaultKind)(FAULT_LEAK + cause - n), i + 1,
                   cause < n ? cause + 1 : 0, .intended = value * farads,
                   .measured = (value + amount) * farads};
    if (fault.kind == FAULT_LEAK)
        fault.intended = 1 / fault.intended, fault.measured = 1 / fault.measured;
    if (fault.kind == FAULT_CAPACITOR)
        fault.measured = farads / (1 + amount);
    if (fault.kind == FAULT_GAIN)
        fault.intended = network->transfer.gain, fault.measured = fault.intended * (1 + amount);
    return fault;
}
