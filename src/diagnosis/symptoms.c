#include "diagnosis/diagnosis.h"

#include <math.h>

static const double STUCK = 0.02; /* of the swing */

typedef struct {
    double low, high;
} Range;

static void stretch(Range *range, double value) {
    *range = (Range){fmin(range->low, value), fmax(range->high, value)};
}

/* Sample k of neuron i: the check's own rows, then the ends of the probes' windows. */
static double sample(const Windows *windows, const Trace *trace, size_t k, size_t i) {
    return k < trace->rows ? trace_row(trace, k)[i] : windows_value(windows, k - trace->rows, LAST_OUTPUT, i);
}

/* Turns of more than `size`. */
static size_t count_reversals(const Trace *trace, size_t i, double size) {
    double extreme = trace->outputs[i], sign = 0;
    size_t reversals = 0;
    for (size_t row = 1; row < trace->rows; row++) {
        const double change = trace_row(trace, row)[i] - extreme;
        const bool turns = change * sign <= 0 && fabs(change) > size;
        reversals += turns && sign != 0;
        sign = turns ? change : sign;
        extreme += change * sign > 0 ? change : 0;
    }
    return reversals;
}

/* Many runs that end on one level, which by the state node a sound amplifier would pass. From the outputs
 * alone, that cannot be told from settling too low. */
static bool is_clipping(const Windows *windows, const Transfer *transfer, size_t i, double level) {
    const double near = 3e-3 * transfer_swing(transfer), size = fabs(level - transfer_centre(transfer));
    Range states = {INFINITY, -INFINITY};
    size_t flat = 0;
    for (size_t k = 0; windows && windows->has_states && k < windows->count; k++) {
        if (fabs(windows_value(windows, k, LAST_OUTPUT, i) - level) > near)
            continue;
        flat++;
        stretch(&states, fabs(windows_value(windows, k, LAST_STATE, i)));
    }
    return flat >= 5 && size > 10 * near && size < 0.85 * transfer_swing(transfer) &&
           states.high > 1.5 * states.low;
}

/* A sound circuit that has no start stays in the middle. */
static bool never_leaves_the_middle(const Network *network, const Trace *observed) {
    for (size_t k = 0; k < observed->rows * observed->n; k++)
        if (fabs(observed->outputs[k] - transfer_centre(&network->transfer)) >
            STUCK * transfer_swing(&network->transfer))
            return false;
    return true;
}

bool symptoms_find(const Network *network, const Windows *windows, const Verdict *verdict, Faults *faults,
                   Error *error) {
    const Trace *observed = &verdict->findings.observed, *expected = &verdict->findings.expected;
    const double centre = transfer_centre(&network->transfer), swing = transfer_swing(&network->transfer);
    if (!windows && never_leaves_the_middle(network, observed))
        return true;
    for (size_t i = 0; i < network->n; i++) {
        Range seen = {INFINITY, -INFINITY}, meant = seen;
        for (size_t k = 0; k < observed->rows + (windows ? windows->count : 0); k++)
            stretch(&seen, sample(windows, observed, k, i));
        for (size_t row = 0; row < expected->rows; row++)
            stretch(&meant, trace_row(expected, row)[i]);
        Fault fault = {
            .neuron = i + 1, .intended = NAN, .measured = seen.high, .evidence = EVIDENCE_OF_SYMPTOM};
        const bool stuck =
            seen.high - seen.low < STUCK * swing && (windows || meant.high - meant.low > 0.1 * swing);
        const bool high = is_clipping(windows, &network->transfer, i, seen.high);
        const double ripple = fmax(verdict->tolerance / 2, 0.01) + 8 * verdict->noise;
        if (stuck)
            fault.kind = fabs(seen.high) < 0.5 * swing || fabs(seen.high - centre) < 0.5 * swing
                             ? FAULT_DEAD
                             : FAULT_SATURATED;
        else if (high || is_clipping(windows, &network->transfer, i, seen.low))
            fault.kind = FAULT_CLIPPING, fault.measured = high ? seen.high : seen.low;
        else if (verdict->outcome == OUTCOME_FAIL &&
                 count_reversals(observed, i, ripple) >= 2 * count_reversals(expected, i, ripple / 2) + 4)
            fault = (Fault){FAULT_OSCILLATION, i + 1, .intended = NAN, .measured = NAN, .evidence = 1};
        else
            continue;
        if (!faults_add(faults, fault, error))
            return false;
    }
    return true;
}
