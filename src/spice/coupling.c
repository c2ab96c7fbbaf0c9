#include "spice/coupling.h"

#include "base/memory.h"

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

bool coupling_init(Coupling *coupling, const Cut *cut, size_t n, double reltol, Error *error) {
    const size_t ports = cut->port_count;
    *coupling = (Coupling){.cut = cut, .n = n, .step_tolerance = STEP_TOLERANCE_PER_RELTOL * reltol};
    if (!ALLOCATE(coupling->volts, (3 + COUPLING_HISTORY) * ports + 2 * n, error))
        return false;
    coupling->currents = coupling->volts + ports;
    for (size_t k = 0; k < COUPLING_HISTORY; k++)
        coupling->differences[k] = coupling->currents + (k + 1) * ports;
    coupling->drift = coupling->differences[COUPLING_HISTORY - 1] + ports;
    coupling->states = coupling->drift + ports;
    coupling->last_states = coupling->states + n;
    cut->currents(cut, cut->start_volts, coupling->differences[0]);
    return true;
}

void coupling_free(Coupling *coupling) {
    free(coupling->volts);
    *coupling = (Coupling){0};
}

void coupling_drive(const Coupling *coupling, const Share *share, Drive *drive) {
    drive->times[0] = coupling->times[0];
    drive->times[1] = coupling->times[1];
    for (size_t source = 0; source < share->fed; source++)
        for (size_t k = 0; k < COUPLING_HISTORY; k++)
            drive->differences[source][k] = coupling->differences[k][share->first_port + source];
}

double coupling_correct_start(Coupling *coupling) {
    const Cut *cut = coupling->cut;
    double worst = 0;
    cut->currents(cut, coupling->volts, coupling->currents);
    for (size_t p = 0; p < cut->port_count; p++) {
        if (cut->ports[p].siemens > 0)
            worst = fmax(worst,
                         fabs(coupling->currents[p] - coupling->differences[0][p]) / cut->ports[p].siemens);
        coupling->differences[0][p] = coupling->currents[p];
    }
    return worst;
}

/* The current that the prediction missed is charge that the capacitor lacks. Over a step h it moves the state
 * by
 *
 *     missed = (I - predicted I) h / (C + h G),
 *
 * where G is the neuron's conductance. These errors add up, and leak away. By a backward Euler step,
 *
 *     drift = drift / (1 + h G / C) + missed.
 *
 * What the drift does to the output is the error estimate. A prediction from p points misses by a multiple of
 * h^(p + 1), which gives the next step. */
static double judge_step(Coupling *coupling, double seconds) {
    const Cut *cut = coupling->cut;
    const Transfer *transfer = &cut->transfer;
    const double step = seconds - coupling->times[0], knee = 1 / transfer->gain;
    double *const *differences = coupling->differences;
    double worst = DBL_MIN, fastest = DBL_MIN;
    for (size_t p = 0; p < cut->port_count; p++) {
        const Port *port = &cut->ports[p];
        if (port->per_coulomb == 0)
            continue;
        const double u = coupling->states[port->neuron];
        const double predicted =
            differences[0][p] +
            step * (differences[1][p] + (seconds - coupling->times[1]) * differences[2][p]);
        const double missed =
            (coupling->currents[p] - predicted) * step * port->per_coulomb / (1 + step * port->leak_rate);
        const double size = fabs(missed) / (knee + SHARE_OF_STATE * fabs(u)),
                     move = fabs(u - coupling->last_states[port->neuron]) / (knee + fabs(u));
        worst = size > worst ? size : worst;
        fastest = move > fastest ? move : fastest;
        coupling->drift[p] = coupling->drift[p] / (1 + step * port->leak_rate) + missed;
        if (fabs(coupling->drift[p]) >
            knee * coupling->error_estimate) /* else it cannot raise the estimate */
            coupling->error_estimate =
                fmax(coupling->error_estimate,
                     fabs(transfer_output(transfer, u + coupling->drift[p]) - transfer_output(transfer, u)));
    }
    const double by_error =
        STEP_SAFETY * pow(coupling->step_tolerance / worst, 1.0 / (double)(coupling->known + 1));
    return step * fmax(LEAST_STEP_RATIO, fmin(by_error, LONGEST_MOVE / fastest));
}

double coupling_advance(Coupling *coupling, double seconds, const double *outputs) {
    const Cut *cut = coupling->cut;
    if (coupling->known && seconds <= coupling->times[0])
        return INFINITY;
    cut->currents(cut, coupling->volts, coupling->currents);
    cut->states(cut, coupling->volts, outputs, coupling->states);
    const double longest = coupling->known ? judge_step(coupling, seconds) : INFINITY;
    double *const *differences = coupling->differences;
    const double per_step = coupling->known > 0 ? 1 / (seconds - coupling->times[0]) : 0;
    const double per_two_steps = coupling->known > 1 ? 1 / (seconds - coupling->times[1]) : 0;
    for (size_t p = 0; p < cut->port_count; p++) {
        const double slope = (coupling->currents[p] - differences[0][p]) * per_step;
        differences[2][p] = (slope - differences[1][p]) * per_two_steps;
        differences[1][p] = slope;
        differences[0][p] = coupling->currents[p];
    }
    memcpy(coupling->last_states, coupling->states, coupling->n * sizeof *coupling->states);
    coupling->times[1] = coupling->times[0];
    coupling->times[0] = seconds;
    coupling->known += coupling->known < COUPLING_HISTORY;
    return longest;
}
