/* Solvers of the equations that share no code with the product's. */
#include "base/files.h"
#include "support/support.h"

static double oracle_output(const Network *network, double time, double u) {
    const Transfer *transfer = &network->transfer;
    const Ramp *ramp = &network->ramp;
    const double share = ramp->duration > 0 ? fmin(1, time / ramp->duration) : 0;
    const double x = u * (share > 0 ? transfer->gain * exp(share * log(ramp->final_gain / transfer->gain))
                                    : transfer->gain);
    const double g = transfer->shape == SHAPE_ARCTAN ? 2 / M_PI * atan(M_PI * x / 2)
                     : transfer->shape == SHAPE_TANH ? tanh(x)
                                                     : fmax(-1, fmin(1, x));
    return transfer->unipolar ? (1 + g) / 2 : g;
}

static double oracle_input(const Waveform *input, double time) {
    double value = input->count ? input->corners[0].value : 0;
    for (size_t k = 1; k < input->count; k++) {
        const Corner from = input->corners[k - 1], to = input->corners[k];
        if (time > from.time)
            value = time >= to.time
                        ? to.value
                        : from.value + (to.value - from.value) * (time - from.time) / (to.time - from.time);
    }
    return value;
}

static void oracle_rates(const Network *network, double time, const double *u, double *outputs,
                         double *rates) {
    for (size_t i = 0; i < network->n; i++)
        outputs[i] = oracle_output(network, time, u[i]);
    for (size_t i = 0; i < network->n; i++) {
        double current = network->bias[i] - u[i] / network->resistance[i] +
                         (network->inputs ? oracle_input(&network->inputs[i], time) : 0);
        for (size_t j = 0; j < network->n; j++)
            current += weights_at(network->weights, i, j) * outputs[j];
        rates[i] = current / network->capacitance[i];
    }
}

/* One step of classical Runge-Kutta. */
static void runge_kutta(const Network *network, double time, double h, double *u) {
    static const double at[] = {0, 0.5, 0.5, 1}, share[] = {1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6};
    double from[ORACLE_NEURONS], trial[ORACLE_NEURONS], outputs[ORACLE_NEURONS], rates[ORACLE_NEURONS] = {0};
    memcpy(from, u, network->n * sizeof *u);
    for (size_t stage = 0; stage < 4; stage++) {
        for (size_t i = 0; i < network->n; i++)
            trial[i] = from[i] + at[stage] * h * rates[i];
        oracle_rates(network, time + at[stage] * h, trial, outputs, rates);
        for (size_t i = 0; i < network->n; i++)
            u[i] += share[stage] * h * rates[i];
    }
}

Oracle oracle_start(const Network *network) {
    Oracle oracle = {network, .step = 1e-9};
    require(network->n <= ORACLE_NEURONS, "too many neurons for the oracle");
    memcpy(oracle.u, network->start, network->n * sizeof *oracle.u);
    return oracle;
}

void oracle_solve(const Network *network, double t_end, size_t steps, double *outputs) {
    Oracle oracle = oracle_start(network);
    const double h = t_end / (double)steps;
    for (size_t step = 0; step < steps; step++)
        runge_kutta(network, h * (double)step, h, oracle.u);
    for (size_t i = 0; i < network->n; i++)
        outputs[i] = oracle_output(network, t_end, oracle.u[i]);
}

/* A step is kept if two of half its length end within 1e-11 of it. None crosses a corner of an input. */
void oracle_advance(Oracle *oracle, double time, double *outputs) {
    const Network *network = oracle->network;
    while (oracle->time < time) {
        const double stop = fmin(time, network_next_break(network, oracle->time));
        const double h = fmin(oracle->step, stop - oracle->time);
        Oracle whole = *oracle, halves = *oracle;
        double miss = 0;
        runge_kutta(network, oracle->time, h, whole.u);
        runge_kutta(network, oracle->time, h / 2, halves.u);
        runge_kutta(network, oracle->time + h / 2, h / 2, halves.u);
        for (size_t i = 0; i < network->n; i++)
            miss = fmax(miss, fabs(whole.u[i] - halves.u[i]) /
                                  (1 / network_peak_gain(network) + fabs(halves.u[i])));
        if (miss <= 1e-11) {
            halves.time = h == stop - oracle->time ? stop : oracle->time + h;
            *oracle = halves;
        }
        if (miss > 1e-11 || h == oracle->step)
            oracle->step = h * fmin(2, fmax(0.2, 0.8 * pow(1e-11 / miss, 0.2)));
    }
    for (size_t i = 0; i < network->n; i++)
        outputs[i] = oracle_output(network, time, oracle->u[i]);
}

static size_t number_after(const char *text, const char *label) {
    const char *at = strstr(text, label);
    require(at, "no %s", label);
    return strtoul(at + strlen(label), NULL, 10);
}

double oracle_raw_error(const Network *network, const char *path, double seconds_per_unit) {
    Bytes raw;
    size_t columns[ORACLE_NEURONS] = {0};
    Oracle oracle = oracle_start(network);
    assert_ok(file_read(path, &raw, &error));
    const size_t variables = number_after(raw.data, "No. Variables:"),
                 points = number_after(raw.data, "No. Points:");
    const char *data = strstr(raw.data, "Binary:\n") + 8;
    assert_true(points > 40);
    for (size_t i = 0; i < network->n; i++) {
        char name[32];
        snprintf(name, sizeof name, "\tv(v%zu)\t", i + 1);
        const char *at = strstr(raw.data, name);
        require(at, "no %s", name);
        while (at[-1] != '\t')
            at--;
        columns[i] = strtoul(at, NULL, 10);
    }
    double largest = 0, seconds, volts, exact[ORACLE_NEURONS];
    for (size_t point = 0; point < points; point++) {
        memcpy(&seconds, data + 8 * point * variables, 8);
        oracle_advance(&oracle, seconds / seconds_per_unit, exact);
        for (size_t i = 0; i < network->n; i++) {
            memcpy(&volts, data + 8 * (point * variables + columns[i]), 8);
            largest = fmax(largest, fabs(volts - exact[i]));
        }
    }
    free(raw.data);
    return largest;
}

double oracle_amplification(const Network *network, double nudge, const double *times, size_t count) {
    Oracle runs[ORACLE_NEURONS + 1];
    double largest = 1;
    for (size_t j = 0; j <= network->n; j++) {
        runs[j] = oracle_start(network);
        if (j < network->n)
            runs[j].u[j] += nudge / network->transfer.gain;
    }
    for (size_t k = 0; k < count; k++) {
        double plain[ORACLE_NEURONS] = {0}, moved[ORACLE_NEURONS] = {0}, squares[ORACLE_NEURONS] = {0};
        oracle_advance(&runs[network->n], times[k], plain);
        for (size_t j = 0; j < network->n; j++) {
            oracle_advance(&runs[j], times[k], moved);
            for (size_t i = 0; i < network->n; i++)
                largest = fmax(largest, squares[i] += pow((moved[i] - plain[i]) / nudge, 2));
        }
    }
    return sqrt(largest);
}
