#include "spice/coupling.h"

#include "base/linalg.h"
#include "base/memory.h"

#include <math.h>
#include <string.h>

/* A step cannot be taken back, so none may carry a state across the transfer's knee unseen: it moves u by
 * at most this share of 1/gain + |u|. */
static const double LONGEST_MOVE = 0.3;

/* Measured: at this ratio the coupling's error is below ngspice's own. */
static const double STEP_TOLERANCE_PER_RELTOL = 2;

VECTORISED static double dense_row_current(size_t n, const double *siemens, const double *outputs,
                                           const double *inverted) {
    double amps = 0;
#pragma omp simd reduction(+ : amps)
    for (size_t j = 0; j < n; j++) {
        const double plain = outputs[j], negated = -inverted[j];
        amps += siemens[j] * (siemens[j] > 0 ? plain : negated);
    }
    return amps;
}

static bool inverters_are_exact(const Circuit *circuit, const double *volts) {
    for (size_t j = 0; j < circuit->n; j++)
        if (circuit->cells[j].inverted &&
            fabs(volts[BANK_OUTPUT * circuit->n + j] + volts[BANK_INVERTED * circuit->n + j]) > 1e-14)
            return false;
    return true;
}

/* The Norton currents for the voltages in `volts`. */
static void find_currents(const Coupling *coupling, double *currents) {
    const Weights *array = &coupling->circuit->array;
    const size_t n = array->n;
    const double *volts = coupling->volts, *summing = volts + BANK_SUMMING * n;
    const bool outputs_too = coupling->first_fed == BANK_OUTPUT;
    double *into_summing = currents + BANK_SUMMING * n;
    if (!outputs_too && inverters_are_exact(coupling->circuit, volts)) {
        weights_multiply(array, 1, volts + BANK_OUTPUT * n, into_summing);
        return;
    }
    memset(currents, 0, BANK_STATE * n * sizeof *currents);
    for (size_t i = 0; i < n; i++) {
        const WeightRow row = weights_row(array, i);
        if (!row.columns)
            into_summing[i] =
                dense_row_current(n, row.values, volts + BANK_OUTPUT * n, volts + BANK_INVERTED * n);
        for (size_t k = 0; (row.columns || outputs_too) && k < row.count; k++) {
            const size_t far = (row.values[k] > 0 ? BANK_OUTPUT : BANK_INVERTED) * n + weight_column(row, k);
            if (row.columns)
                into_summing[i] += fabs(row.values[k]) * volts[far];
            currents[far] += fabs(row.values[k]) * summing[i];
        }
    }
}

/* The operating point needs currents before any output is known. The start holds the states whatever
 * flows, so the nominal outputs will do; they spare the op-amps a jolt when the true currents set in. */
static void guess_start(Coupling *coupling) {
    const Circuit *circuit = coupling->circuit;
    const size_t n = circuit->n;
    for (size_t i = 0; i < n; i++) {
        const double start = circuit->cells[i].values[VALUE_START];
        const double output = circuit->volts_per_unit *
                              transfer_output(&circuit->transfer, start / circuit->cells[i].state_volts);
        coupling->volts[BANK_OUTPUT * n + i] = output;
        coupling->volts[BANK_INVERTED * n + i] = -output;
        coupling->volts[BANK_SUMMING * n + i] = circuit->spec.topology == TOPOLOGY_HOPFIELD ? start : 0;
    }
    find_currents(coupling, coupling->differences[0]);
}

bool coupling_init(Coupling *coupling, const Circuit *circuit, const Transient *transient, Error *error) {
    const size_t n = circuit->n, terminals = BANK_STATE * n;
    *coupling =
        (Coupling){.circuit = circuit,
                   .first_fed = circuit->spec.real || circuit->spec.templates ? BANK_OUTPUT : BANK_SUMMING,
                   .step_tolerance = STEP_TOLERANCE_PER_RELTOL * transient->reltol};
    if (!ALLOCATE(coupling->siemens, (COUPLING_HISTORY + 4) * terminals, error))
        return false;
    coupling->currents = coupling->siemens + terminals;
    for (size_t k = 0; k < COUPLING_HISTORY; k++)
        coupling->differences[k] = coupling->currents + (k + 1) * terminals;
    coupling->volts = coupling->differences[COUPLING_HISTORY - 1] + terminals;
    coupling->drift = coupling->volts + BANK_COUNT * n;
    coupling->last_states = coupling->drift + n;
    /* With 1 V on every terminal, each one's Norton current is the sum of its conductances. */
    for (size_t k = 0; k < terminals; k++)
        coupling->volts[k] = 1;
    find_currents(coupling, coupling->siemens);
    guess_start(coupling);
    return true;
}

void coupling_free(Coupling *coupling) {
    free(coupling->siemens);
    *coupling = (Coupling){0};
}

size_t coupling_sources(const Coupling *coupling, size_t first, size_t last) {
    return (BANK_STATE - coupling->first_fed) * (last - first);
}

/* A "dc" value before "external" would crash ngspice 39, and 36 needs a number after it. */
void coupling_write(FILE *stream, const Coupling *coupling, size_t first, size_t last) {
    size_t source = 0;
    for (Bank bank = coupling->first_fed; bank < BANK_STATE; bank++) {
        for (size_t i = first; i < last; i++, source++) {
            const double siemens = coupling->siemens[bank * coupling->circuit->n + i];
            const Probe node = probe_of(coupling->circuit, bank, i);
            if (siemens > 0)
                fprintf(stream, "Rz%zu %s 0 %.15g\nIz%zu 0 %s external 0\n", source, node.text, 1 / siemens,
                        source, node.text);
        }
    }
}

void coupling_drive(const Coupling *coupling, size_t first, size_t last, Drive *drive) {
    size_t source = 0;
    drive->times[0] = coupling->times[0];
    drive->times[1] = coupling->times[1];
    for (Bank bank = coupling->first_fed; bank < BANK_STATE; bank++)
        for (size_t i = first; i < last; i++, source++)
            for (size_t k = 0; k < COUPLING_HISTORY; k++)
                drive->differences[source][k] = coupling->differences[k][bank * coupling->circuit->n + i];
}

void coupling_add(Coupling *coupling, const Probes *probes, const double *values) {
    const size_t count = probes->last - probes->first;
    for (Bank bank = 0; bank < BANK_COUNT; bank++)
        memcpy(coupling->volts + bank * coupling->circuit->n + probes->first, values + bank * count,
               count * sizeof *values);
}

/* The current that the prediction missed is charge that the capacitor lacks. That displacement adds up, and
 * leaks away with the neuron's time constant; what it does to the output is the error estimate. */
static double judge_step(Coupling *coupling, double seconds) {
    const Circuit *circuit = coupling->circuit;
    const double step = seconds - coupling->times[0], *states = coupling->volts + BANK_STATE * circuit->n;
    double *const *differences = coupling->differences;
    const Transfer steepest = circuit_steepest_transfer(circuit), *transfer = &steepest;
    double worst = 1e-30, fastest = 1e-30;
    for (size_t i = 0; i < circuit->n; i++) {
        const Cell *cell = &circuit->cells[i];
        const double farads = cell->values[VALUE_CAPACITOR], per_volt = 1 / cell->state_volts;
        const double u = states[i] * per_volt, knee = 1 / transfer->gain;
        const size_t k = BANK_SUMMING * circuit->n + i;
        const double predicted =
            differences[0][k] +
            step * (differences[1][k] + (seconds - coupling->times[1]) * differences[2][k]);
        const double missed = (coupling->currents[k] - predicted) * step / farads * fabs(per_volt);
        const double siemens = 1 / cell->values[VALUE_LEAK] +
                               (circuit->spec.topology == TOPOLOGY_HOPFIELD ? coupling->siemens[k] : 0);
        const double size = fabs(missed) / (knee + 0.25 * fabs(u)),
                     move = fabs(u - coupling->last_states[i] * per_volt) / (knee + fabs(u));
        worst = size > worst ? size : worst;
        fastest = move > fastest ? move : fastest;
        coupling->drift[i] = coupling->drift[i] / (1 + step * siemens / farads) + missed;
        if (fabs(coupling->drift[i]) >
            knee * coupling->error_estimate) /* else it cannot raise the estimate */
            coupling->error_estimate =
                fmax(coupling->error_estimate,
                     fabs(transfer_output(transfer, u + coupling->drift[i]) - transfer_output(transfer, u)));
    }
    const double by_error = 0.9 * pow(coupling->step_tolerance / worst, 1.0 / (double)(coupling->known + 1));
    return step * fmax(0.2, fmin(by_error, LONGEST_MOVE / fastest));
}

double coupling_advance(Coupling *coupling, double seconds) {
    const size_t n = coupling->circuit->n;
    if (coupling->known && seconds <= coupling->times[0])
        return INFINITY;
    find_currents(coupling, coupling->currents);
    const double longest = coupling->known ? judge_step(coupling, seconds) : INFINITY;
    double *const *differences = coupling->differences;
    const double per_step = coupling->known > 0 ? 1 / (seconds - coupling->times[0]) : 0;
    const double per_two_steps = coupling->known > 1 ? 1 / (seconds - coupling->times[1]) : 0;
    for (size_t k = coupling->first_fed * n; k < BANK_STATE * n; k++) {
        const double slope = (coupling->currents[k] - differences[0][k]) * per_step;
        differences[2][k] = (slope - differences[1][k]) * per_two_steps;
        differences[1][k] = slope;
        differences[0][k] = coupling->currents[k];
    }
    memcpy(coupling->last_states, coupling->volts + BANK_STATE * n, n * sizeof *coupling->volts);
    coupling->times[1] = coupling->times[0];
    coupling->times[0] = seconds;
    coupling->known += coupling->known < COUPLING_HISTORY;
    return longest;
}
