#include "diagnosis/causes.h"

#include "base/memory.h"

/* Those after the weights. Their terms count from n. */
static const Cause OTHER_CAUSES[] = {
    {FAULT_LEAK, .term = TERM_LEAK},   {FAULT_BIAS, .term = TERM_BIAS}, {FAULT_INPUT, .term = TERM_INPUT},
    {FAULT_CAPACITOR, .scales = true}, {FAULT_GAIN, .scales = true},
};

size_t cause_count(const Regression *regression) {
    return regression->n + COUNT_OF(OTHER_CAUSES);
}

Cause cause_at(const Regression *regression, size_t index) {
    if (index < regression->n)
        return (Cause){FAULT_WEIGHT, .term = index};
    Cause cause = OTHER_CAUSES[index - regression->n];
    cause.term += regression->n;
    return cause;
}

double cause_direction(const Regression *regression, Cause cause, size_t term) {
    if (!cause.scales)
        return term == cause.term;
    return cause.kind == FAULT_GAIN && term == regression->n + TERM_LEAK ? 0 : regression->intended[term];
}
