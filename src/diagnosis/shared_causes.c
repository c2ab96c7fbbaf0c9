#include "diagnosis/shared_causes.h"

#include <math.h>

/* The values that one part feeds: a column of the ratios, where the intended value has one sign. */
typedef struct {
    const Network *network;
    const double *ratios;
    size_t column; /* n for the biases */
    double sign;
} Feeder;

/* NaN for a neuron that it does not feed. */
static double ratio_of(const Feeder *feeder, size_t i) {
    const Network *network = feeder->network;
    const double intended =
        feeder->column < network->n ? weights_at(network->weights, i, feeder->column) : network->bias[i];
    return intended * feeder->sign > 0 ? feeder->ratios[i * (network->n + 1) + feeder->column] : NAN;
}

static bool is_fed(const Feeder *feeder, const Fault *fault) {
    return (feeder->column < feeder->network->n
                ? fault->kind == FAULT_WEIGHT && fault->source == feeder->column + 1
                : fault->kind == FAULT_BIAS) &&
           fault->intended * feeder->sign > 0;
}

typedef struct {
    size_t fed, alike;
    double mean; /* of the ratios that are alike */
} Agreement;

/* Two ratios are alike if their own resistors, and those that gave each neuron's scale, can explain the
 * difference. */
static bool are_alike(double first, double second, const Allowance *allowance) {
    return fabs(first - second) <=
           2.5 * allowance_for_resistor(allowance) * fmax(0.5, fabs(first + second) / 2);
}

static Agreement agreement_with(const Feeder *feeder, double ratio, const Allowance *allowance) {
    Agreement agreement = {0};
    for (size_t i = 0; i < feeder->network->n; i++) {
        const double other = ratio_of(feeder, i);
        agreement.fed += isnan(other) ? 0 : 1;
        if (are_alike(ratio, other, allowance))
            agreement.mean += (other - agreement.mean) / (double)++agreement.alike;
    }
    return agreement;
}

static Fault fault_of(const Feeder *feeder, double ratio, double evidence) {
    if (feeder->column < feeder->network->n)
        return (Fault){FAULT_INVERTER, feeder->column + 1, 0, -1, -ratio, .evidence = evidence};
    Fault fault = {FAULT_SUPPLY, 0, 0, feeder->sign, feeder->sign * ratio, .evidence = evidence};
    snprintf(fault.remark, sizeof fault.remark,
             "the reference for V = %+.0f, which feeds the biases, measures %+.2f", fault.intended,
             fault.measured);
    return fault;
}

/* The feeder is to blame if most of what it feeds is off alike. Where that is one value, or two of which only
 * one is beyond its tolerance, the two causes cannot be told apart. */
static bool merge(const Feeder *feeder, const Allowance *allowance, Faults *faults, Error *error) {
    Agreement best = {0};
    Fault *leader = NULL;
    for (Fault *fault = faults->items; fault < faults->items + faults->count; fault++) {
        const Agreement next = is_fed(feeder, fault)
                                   ? agreement_with(feeder, fault->measured / fault->intended, allowance)
                                   : (Agreement){0};
        if (next.alike > best.alike)
            best = next, leader = fault;
    }
    if (!leader || 4 * best.alike < 3 * best.fed)
        return true;
    size_t blamed = 0, kept = 0;
    double evidence = 0;
    for (const Fault *fault = faults->items; fault < faults->items + faults->count; fault++)
        if (is_fed(feeder, fault) && are_alike(best.mean, fault->measured / fault->intended, allowance))
            blamed++, evidence += fault->evidence;
    const Fault shared = fault_of(feeder, best.mean, evidence);
    if (blamed < 2) {
        fault_add_rival(leader, fault_suspect(&shared));
        return true;
    }
    for (const Fault *fault = faults->items; fault < faults->items + faults->count; fault++)
        if (!is_fed(feeder, fault) || !are_alike(best.mean, fault->measured / fault->intended, allowance))
            faults->items[kept++] = *fault;
    faults->count = kept;
    return faults_add(faults, shared, error);
}

bool shared_causes_merge(const Network *network, const Allowance *allowance, const double *ratios,
                         Faults *faults, Error *error) {
    bool ok = merge(&(Feeder){network, ratios, network->n, 1}, allowance, faults, error);
    for (size_t column = 0; ok && column <= network->n; column++)
        ok = merge(&(Feeder){network, ratios, column, -1}, allowance, faults, error);
    return ok;
}
