#include "spice/coupling.h"

#include "base/linalg.h"
#include "base/memory.h"
#include "circuit/scale.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* A step cannot be taken back, so none may carry a state across the transfer's knee unseen: it moves u by
 * at most this share of 1/gain + |u|. */
static const double LONGEST_MOVE = 0.3;

/* Measured: at this ratio the coupling's error is below ngspice's own. */
static const double STEP_TOLERANCE_PER_RELTOL = 2;

/* A state's error counts against 1/gain + this share of |u|, since a saturated neuron hides it. */
static const double SHARE_OF_STATE = 0.25;

/* The next step aims at this share of the tolerated one, and is never shorter than that share of the last. */
static const double STEP_SAFETY = 0.9, LEAST_STEP_RATIO = 0.2;

/* Ideal inverters are exact to rounding, and then the signed matrix times the outputs gives the currents. */
static const double ROUNDING_VOLTS = 1e-14;

static const NeuronNode ALL_NODES[] = {NODE_OUTPUT, NODE_INVERTED, NODE_SUMMING, NODE_STATE};
static const NeuronNode TERMINALS[] = {NODE_OUTPUT, NODE_INVERTED, NODE_SUMMING};
static const NeuronNode SUMMING_ONLY[] = {NODE_SUMMING};

NodeList coupling_probed_nodes(void) {
    return (NodeList){ALL_NODES, COUNT_OF(ALL_NODES)};
}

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
        if (!isnan(netlist_row(&circuit->netlist, j)[VALUE_INVERTED]) &&
            fabs(volts[NODE_OUTPUT * circuit->n + j] + volts[NODE_INVERTED * circuit->n + j]) >
                ROUNDING_VOLTS)
            return false;
    return true;
}

/* The Norton currents for the voltages in `volts`. */
static void find_currents(const Coupling *coupling, double *currents) {
    const Weights *array = &coupling->circuit->netlist.array;
    const size_t n = array->n;
    const double *volts = coupling->volts, *summing = volts + NODE_SUMMING * n;
    const bool outputs_too = coupling->fed.items == TERMINALS;
    double *into_summing = currents + NODE_SUMMING * n;
    if (!outputs_too && inverters_are_exact(coupling->circuit, volts)) {
        weights_multiply(array, 1, volts + NODE_OUTPUT * n, into_summing);
        return;
    }
    memset(currents, 0, NODE_COUNT * n * sizeof *currents);
    for (size_t i = 0; i < n; i++) {
        const WeightRow row = weights_row(array, i);
        if (!row.columns)
            into_summing[i] =
                dense_row_current(n, row.values, volts + NODE_OUTPUT * n, volts + NODE_INVERTED * n);
        for (size_t k = 0; (row.columns || outputs_too) && k < row.count; k++) {
            const size_t far = (row.values[k] > 0 ? NODE_OUTPUT : NODE_INVERTED) * n + weight_column(row, k);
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
        const double *values = netlist_row(&circuit->netlist, i), start = values[VALUE_START];
        const double output =
            circuit->volts_per_unit * transfer_output(&circuit->transfer, start / values[VALUE_STATE_VOLTS]);
        coupling->volts[NODE_OUTPUT * n + i] = output;
        coupling->volts[NODE_INVERTED * n + i] = -output;
        coupling->volts[NODE_SUMMING * n + i] = circuit->spec.topology->summing_share * start;
    }
    find_currents(coupling, coupling->differences[0]);
}

bool coupling_init(Coupling *coupling, const Circuit *circuit, const Transient *transient, Error *error) {
    const size_t n = circuit->n, nodes = NODE_COUNT * n;
    const bool outputs_are_stiff = !circuit->spec.cell->real && !circuit->spec.templates;
    *coupling = (Coupling){.circuit = circuit,
                           .fed = outputs_are_stiff ? (NodeList){SUMMING_ONLY, COUNT_OF(SUMMING_ONLY)}
                                                    : (NodeList){TERMINALS, COUNT_OF(TERMINALS)},
                           .step_tolerance = STEP_TOLERANCE_PER_RELTOL * transient->reltol};
    if (!ALLOCATE(coupling->siemens, (3 + COUPLING_HISTORY) * nodes + 3 * n, error))
        return false;
    coupling->volts = coupling->siemens + nodes;
    coupling->currents = coupling->volts + nodes;
    for (size_t k = 0; k < COUPLING_HISTORY; k++)
        coupling->differences[k] = coupling->currents + (k + 1) * nodes;
    coupling->leaks = coupling->differences[COUPLING_HISTORY - 1] + nodes;
    coupling->drift = coupling->leaks + n;
    coupling->last_states = coupling->drift + n;
    for (size_t i = 0; i < n; i++)
        coupling->leaks[i] = scale_leak_siemens(circuit, i);
    /* With 1 V on every terminal, each one's Norton current is the sum of its conductances. */
    for (size_t k = 0; k < nodes; k++)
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
    return coupling->fed.count * (last - first);
}

/* A "dc" value before "external" would crash ngspice 39, and 36 needs a number after it. */
void coupling_write(FILE *stream, const Coupling *coupling, size_t first, size_t last) {
    const char *zero = netlist_zero_node(&coupling->circuit->netlist);
    size_t source = 0;
    for (const NeuronNode *node = coupling->fed.items; node < coupling->fed.items + coupling->fed.count;
         node++) {
        for (size_t i = first; i < last; i++, source++) {
            const double siemens = coupling->siemens[*node * coupling->circuit->n + i];
            const Probe net = probe_of(&coupling->circuit->netlist, *node, i);
            if (siemens > 0)
                fprintf(stream, "Rz%zu %s %s %.15g\nIz%zu %s %s external 0\n", source, net.text, zero,
                        1 / siemens, source, zero, net.text);
        }
    }
}

void coupling_drive(const Coupling *coupling, size_t first, size_t last, Drive *drive) {
    size_t source = 0;
    drive->times[0] = coupling->times[0];
    drive->times[1] = coupling->times[1];
    for (const NeuronNode *node = coupling->fed.items; node < coupling->fed.items + coupling->fed.count;
         node++)
        for (size_t i = first; i < last; i++, source++)
            for (size_t k = 0; k < COUPLING_HISTORY; k++)
                drive->differences[source][k] = coupling->differences[k][*node * coupling->circuit->n + i];
}

void coupling_add(Coupling *coupling, const Probes *probes, const double *values) {
    const size_t count = probes->last - probes->first;
    for (size_t k = 0; k < probes->nodes.count; k++)
        for (size_t i = 0; i < count; i++)
            coupling->volts[probes->nodes.items[k] * coupling->circuit->n + probes->first + i] =
                probes_volts(probes, values, k, i);
}

/* The current that the prediction missed is charge that the capacitor lacks. Over a step h it moves the state
 * by
 *
 *     missed = (I - predicted I) h / C.
 *
 * These errors add up, and leak away with the neuron's conductance G. By a backward Euler step,
 *
 *     drift = drift / (1 + h G / C) + missed.
 *
 * What the drift does to the output is the error estimate. A prediction from p points misses by a multiple of
 * h^(p + 1), which gives the next step. */
static double judge_step(Coupling *coupling, double seconds) {
    const Circuit *circuit = coupling->circuit;
    const double step = seconds - coupling->times[0], *states = coupling->volts + NODE_STATE * circuit->n;
    double *const *differences = coupling->differences;
    const Transfer steepest = circuit_steepest_transfer(circuit), *transfer = &steepest;
    double worst = DBL_MIN, fastest = DBL_MIN;
    for (size_t i = 0; i < circuit->n; i++) {
        const double *values = netlist_row(&circuit->netlist, i);
        const double farads = values[VALUE_CAPACITOR], per_volt = 1 / values[VALUE_STATE_VOLTS];
        const double u = states[i] * per_volt, knee = 1 / transfer->gain;
        const size_t k = NODE_SUMMING * circuit->n + i;
        const double predicted =
            differences[0][k] +
            step * (differences[1][k] + (seconds - coupling->times[1]) * differences[2][k]);
        const double missed = (coupling->currents[k] - predicted) * step / farads * fabs(per_volt);
        const double size = fabs(missed) / (knee + SHARE_OF_STATE * fabs(u)),
                     move = fabs(u - coupling->last_states[i] * per_volt) / (knee + fabs(u));
        worst = size > worst ? size : worst;
        fastest = move > fastest ? move : fastest;
        coupling->drift[i] = coupling->drift[i] / (1 + step * coupling->leaks[i] / farads) + missed;
        if (fabs(coupling->drift[i]) >
            knee * coupling->error_estimate) /* else it cannot raise the estimate */
            coupling->error_estimate =
                fmax(coupling->error_estimate,
                     fabs(transfer_output(transfer, u + coupling->drift[i]) - transfer_output(transfer, u)));
    }
    const double by_error =
        STEP_SAFETY * pow(coupling->step_tolerance / worst, 1.0 / (double)(coupling->known + 1));
    return step * fmax(LEAST_STEP_RATIO, fmin(by_error, LONGEST_MOVE / fastest));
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
    for (const NeuronNode *node = coupling->fed.items; node < coupling->fed.items + coupling->fed.count;
         node++) {
        for (size_t k = *node * n; k < (*node + 1) * n; k++) {
            const double slope = (coupling->currents[k] - differences[0][k]) * per_step;
            differences[2][k] = (slope - differences[1][k]) * per_two_steps;
            differences[1][k] = slope;
            differences[0][k] = coupling->currents[k];
        }
    }
    memcpy(coupling->last_states, coupling->volts + NODE_STATE * n, n * sizeof *coupling->volts);
    coupling->times[1] = coupling->times[0];
    coupling->times[0] = seconds;
    coupling->known += coupling->known < COUPLING_HISTORY;
    return longest;
}
