#include "verify/windows.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

static const double LONGEST_MOVE = 0.3;

/* Beyond this |g| the output says too little about u. */
static const double READABLE = 0.88;

static size_t stride(const Windows *windows) {
    return 2 + QUANTITIES * windows->network->n;
}

static double *bank(double *window, size_t n, Quantity quantity) {
    return window + 2 + quantity * n;
}

double windows_start(const Windows *windows, size_t k) {
    return windows->data[k * stride(windows)];
}

double windows_end(const Windows *windows, size_t k) {
    return windows->data[k * stride(windows) + 1];
}

double windows_value(const Windows *windows, size_t k, Quantity quantity, size_t i) {
    return bank(windows->data + k * stride(windows), windows->network->n, quantity)[i];
}

bool windows_init(Windows *windows, const Network *network, bool has_states, double longest, Error *error) {
    *windows = (Windows){.network = network, .has_states = has_states, .longest = longest};
    return ALLOCATE(windows->open, stride(windows), error) && ALLOCATE(windows->last, 4 * network->n, error);
}

void windows_free(Windows *windows) {
    free(windows->data);
    free(windows->open);
    free(windows->last);
    *windows = (Windows){0};
}

static double bipolar(const Transfer *transfer, double output) {
    return (output - transfer_centre(transfer)) / transfer_swing(transfer);
}

static double input_of(const Transfer *transfer, double output) {
    return transfer_input(transfer, transfer_centre(transfer) +
                                        transfer_swing(transfer) *
                                            fmax(-0.999, fmin(0.999, bipolar(transfer, output))));
}

static void open_window(Windows *windows, double time) {
    const size_t n = windows->network->n;
    memset(windows->open, 0, stride(windows) * sizeof(double));
    windows->open[0] = windows->open[1] = time;
    memcpy(bank(windows->open, n, FIRST_STATE), windows->last + n, n * sizeof(double));
    memcpy(windows->last + 3 * n, windows->last, n * sizeof(double));
    for (size_t i = 0; i < n; i++)
        bank(windows->open, n, PEAK_OUTPUT)[i] = fabs(bipolar(&windows->network->transfer, windows->last[i]));
}

/* The trapezoidal rule, as in the simulator: its own error then cancels. */
static bool accept_point(void *context, double time, const double *values, Error *error) {
    Windows *windows = context;
    const Network *network = windows->network;
    const Transfer transfer = network_transfer_at(network, time);
    const size_t n = network->n;
    const double half_step = (time - windows->open[1]) / 2;
    for (size_t i = 0; i < n; i++) {
        const double now[] = {values[i], windows->has_states ? values[n + i] : input_of(&transfer, values[i]),
                              network_bias_at(network, i, time) - network->bias[i]};
        for (Quantity quantity = SUM_OUTPUT; quantity <= SUM_INPUT; quantity++) {
            bank(windows->open, n, quantity)[i] +=
                half_step * (now[quantity] + windows->last[quantity * n + i]);
            windows->last[quantity * n + i] = now[quantity];
        }
        bank(windows->open, n, LAST_OUTPUT)[i] = now[SUM_OUTPUT];
        bank(windows->open, n, LAST_STATE)[i] = now[SUM_STATE];
        bank(windows->open, n, PEAK_OUTPUT)[i] =
            fmax(bank(windows->open, n, PEAK_OUTPUT)[i], fabs(bipolar(&transfer, values[i])));
    }
    windows->open[1] = time;
    if (windows->running && time - windows->open[0] < windows->longest &&
        largest_difference(n, values, windows->last + 3 * n) < LONGEST_MOVE * transfer_swing(&transfer))
        return true;
    if (windows->running) {
        if (!RESERVE(windows->data, windows->capacity, (windows->count + 1) * stride(windows), error))
            return false;
        memcpy(windows->data + windows->count++ * stride(windows), windows->open,
               stride(windows) * sizeof(double));
    }
    windows->running = true;
    open_window(windows, time);
    return true;
}

Sink windows_sink(Windows *windows) {
    windows->running = false;
    return (Sink){accept_point, windows, NULL};
}

/* u = scale * x + shift, from the outputs in the amplifier's straight part. */
static void calibrate(const Windows *windows, size_t i, double *scale, double *shift) {
    double count = 0, x = 0, u = 0, xx = 0, xu = 0;
    for (size_t k = 0; windows->has_states && k < windows->count; k++) {
        const Transfer transfer = network_transfer_at(windows->network, windows_end(windows, k));
        const double output = windows_value(windows, k, LAST_OUTPUT, i),
                     state = windows_value(windows, k, LAST_STATE, i);
        const double weight = pow(fmax(0, READABLE * READABLE - pow(bipolar(&transfer, output), 2)), 3),
                     input = input_of(&transfer, output);
        count += weight, x += weight * state, u += weight * input, xx += weight * state * state,
            xu += weight * state * input;
    }
    *scale = windows->has_states ? (count * xu - x * u) / (count * xx - x * x) : 1;
    *shift = windows->has_states ? (u - *scale * x) / count : 0;
}

bool windows_regression(const Windows *windows, size_t i, Regression *regression, Error *error) {
    const Network *network = windows->network;
    const size_t n = network->n, terms = n + EXTRA_TERMS;
    const double per_farad = 1 / network->capacitance[i];
    double scale, shift;
    *regression = (Regression){.terms = terms};
    if (!ALLOCATE(regression->matrix, windows->count * (terms + 2) + terms, error))
        return false;
    regression->side = regression->matrix + windows->count * terms;
    regression->times = regression->side + windows->count;
    regression->intended = regression->times + windows->count;
    for (size_t j = 0; j < n; j++)
        regression->intended[j] = weights_at(network->weights, i, j) * per_farad;
    regression->intended[n + TERM_LEAK] = per_farad / network->resistance[i];
    regression->intended[n + TERM_BIAS] = per_farad * network->bias[i];
    for (size_t k = 0; k < windows->count; k++) /* without a changing input, there is no such term */
        if (windows_value(windows, k, SUM_INPUT, i) != 0)
            regression->intended[n + TERM_INPUT] = per_farad;
    calibrate(windows, i, &scale, &shift);
    regression->state_volts = windows->has_states ? 1 / fabs(scale) : 0;
    for (size_t k = 0; isfinite(scale) && k < windows->count; k++) {
        const double peak = windows_value(windows, k, PEAK_OUTPUT, i),
                     span = windows_end(windows, k) - windows_start(windows, k);
        const double slope = network->transfer.gain * transfer_swing(&network->transfer);
        const double weight = windows->has_states ? slope : slope * pow(cos(M_PI_2 * peak), 2);
        if (!windows->has_states && peak > READABLE)
            continue;
        double *row = regression->matrix + regression->rows * terms;
        for (size_t j = 0; j < n; j++)
            row[j] = weight * windows_value(windows, k, SUM_OUTPUT, j);
        row[n + TERM_LEAK] = -weight * (scale * windows_value(windows, k, SUM_STATE, i) + shift * span);
        row[n + TERM_BIAS] = weight * span;
        row[n + TERM_INPUT] = weight * windows_value(windows, k, SUM_INPUT, i);
        regression->times[regression->rows] = windows_start(windows, k);
        regression->side[regression->rows++] =
            weight * scale *
            (windows_value(windows, k, LAST_STATE, i) - windows_value(windows, k, FIRST_STATE, i));
    }
    return true;
}

double regression_residual(const Regression *regression, size_t row, const double *parameters) {
    double residual = regression->side[row];
    for (size_t k = 0; k < regression->terms; k++)
        residual -= regression->matrix[row * regression->terms + k] * parameters[k];
    return residual;
}
