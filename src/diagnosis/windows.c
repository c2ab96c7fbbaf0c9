#include "diagnosis/windows.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

/* A window ends once an output has moved by this share of its swing. A fast transient says most about the
 * parameters, and so gives several equations. */
static const double LONGEST_MOVE = 0.3;

/* Beyond this |g| the transfer is so flat that the output says too little about u. */
static const double READABLE = 0.88;

/* A circuit's |g| may reach 1, where the inverse of the transfer is infinite; it is cut to this. */
static const double LARGEST_INVERTIBLE = 0.999;

/* The places of a window's two times, which come before its quantities. */
enum { START_TIME, END_TIME, TIMES };

static size_t stride(const Windows *windows) {
    return TIMES + QUANTITIES * windows->network->n;
}

/* One quantity of all n neurons. */
static double *bank(double *window, size_t n, Quantity quantity) {
    return window + TIMES + quantity * n;
}

double windows_start(const Windows *windows, size_t k) {
    return windows->data[k * stride(windows) + START_TIME];
}

double windows_end(const Windows *windows, size_t k) {
    return windows->data[k * stride(windows) + END_TIME];
}

double windows_value(const Windows *windows, size_t k, Quantity quantity, size_t i) {
    return bank(windows->data + k * stride(windows), windows->network->n, quantity)[i];
}

bool windows_init(Windows *windows, const Network *network, bool has_states, double longest, Error *error) {
    *windows = (Windows){.network = network, .has_states = has_states, .longest = longest};
    return ALLOCATE(windows->open, stride(windows), error) &&
           ALLOCATE(windows->first_outputs, network->n, error) && ALLOCATE(windows->last, network->n, error);
}

void windows_free(Windows *windows) {
    free(windows->data);
    free(windows->open);
    free(windows->first_outputs);
    free(windows->last);
    *windows = (Windows){0};
}

static double bipolar(const Transfer *transfer, double output) {
    return (output - transfer_centre(transfer)) / transfer_swing(transfer);
}

static double input_of(const Transfer *transfer, double output) {
    const double g = fmax(-LARGEST_INVERTIBLE, fmin(LARGEST_INVERTIBLE, bipolar(transfer, output)));
    return transfer_input(transfer, transfer_centre(transfer) + transfer_swing(transfer) * g);
}

static void open_window(Windows *windows, double time) {
    const size_t n = windows->network->n;
    memset(windows->open, 0, stride(windows) * sizeof(double));
    windows->open[START_TIME] = windows->open[END_TIME] = time;
    for (size_t i = 0; i < n; i++) {
        const NeuronPoint first = windows->last[i];
        windows->first_outputs[i] = first.output;
        bank(windows->open, n, FIRST_STATE)[i] = first.state;
        bank(windows->open, n, PEAK_OUTPUT)[i] = fabs(bipolar(&windows->network->transfer, first.output));
    }
}

/* Integrates by the trapezoidal rule, as the simulator does: its own error then cancels. */
static void extend_window(Windows *windows, const Transfer *transfer, double time, const double *values) {
    const Network *network = windows->network;
    const size_t n = network->n;
    double *window = windows->open, *peaks = bank(window, n, PEAK_OUTPUT);
    const double half_step = (time - window[END_TIME]) / 2;
    for (size_t i = 0; i < n; i++) {
        const NeuronPoint before = windows->last[i];
        const NeuronPoint now = {.output = values[i],
                                 .state = windows->has_states ? values[n + i] : input_of(transfer, values[i]),
                                 .input = network_bias_at(network, i, time) - network->bias[i]};
        bank(window, n, SUM_OUTPUT)[i] += half_step * (now.output + before.output);
        bank(window, n, SUM_STATE)[i] += half_step * (now.state + before.state);
        bank(window, n, SUM_INPUT)[i] += half_step * (now.input + before.input);
        bank(window, n, LAST_OUTPUT)[i] = now.output;
        bank(window, n, LAST_STATE)[i] = now.state;
        peaks[i] = fmax(peaks[i], fabs(bipolar(transfer, now.output)));
        windows->last[i] = now;
    }
    window[END_TIME] = time;
}

static bool accept_point(void *context, double time, const double *values, Error *error) {
    Windows *windows = context;
    const Transfer transfer = network_transfer_at(windows->network, time);
    extend_window(windows, &transfer, time, values);
    if (windows->running && time - windows->open[START_TIME] < windows->longest &&
        largest_difference(windows->network->n, values, windows->first_outputs) <
            LONGEST_MOVE * transfer_swing(&transfer))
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

bool windows_take_over(Windows *windows, Windows *run, Error *error) {
    if (!RESERVE(windows->data, windows->capacity, (windows->count + run->count) * stride(windows), error))
        return false;
    if (run->count)
        memcpy(windows->data + windows->count * stride(windows), run->data,
               run->count * stride(run) * sizeof(double));
    windows->count += run->count;
    windows_free(run);
    return true;
}

static bool start_again(void *context, Error *error) {
    Windows *windows = context;
    (void)error;
    windows->count = 0;
    windows->running = false;
    return true;
}

Sink windows_sink(Windows *windows) {

    return (Sink){accept_point, windows, start_again};
}

/* A state node's volts x are u in unknown units. This fits the line u = scale * x + shift by weighted least
 * squares, with u as read from the output at each window's end. The weight (READABLE^2 - g^2)^3 favours the
 * amplifier's straight part, and falls smoothly to 0 where it saturates. */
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

static double curve_error(const Windows *windows, size_t i, double scale, double shift) {
    double largest = 0;
    for (size_t k = 0; windows->has_states && k < windows->count; k++) {
        const Transfer transfer = network_transfer_at(windows->network, windows_end(windows, k));
        const double u = scale * windows_value(windows, k, LAST_STATE, i) + shift;
        largest =
            fmax(largest, fabs(windows_value(windows, k, LAST_OUTPUT, i) - transfer_output(&transfer, u)));
    }
    return largest;
}

/* The slope dV/du, which turns a residual in u into one in V. Where u is read from the output, its error
 * grows as the transfer flattens, so the slope is taken at the window's peak. It is that of the arctan,
 *
 *     dg/du = gain * cos^2(pi g / 2)
 *
 * which stands in for every shape. */
static double row_weight(const Windows *windows, double peak) {
    const double slope = windows->network->transfer.gain * transfer_swing(&windows->network->transfer);
    return windows->has_states ? slope : slope * pow(cos(M_PI_2 * peak), 2);
}

bool windows_regression(const Windows *windows, size_t i, Regression *regression, Error *error) {
    const Network *network = windows->network;
    const size_t n = network->n, terms = n + EXTRA_TERMS;
    const double per_farad = 1 / network->capacitance[i];
    double scale, shift;
    *regression = (Regression){.n = n, .terms = terms};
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
    regression->shift = shift;
    regression->curve_error = curve_error(windows, i, scale, shift);
    for (size_t k = 0; isfinite(scale) && k < windows->count; k++) {
        const double peak = windows_value(windows, k, PEAK_OUTPUT, i),
                     span = windows_end(windows, k) - windows_start(windows, k);
        const double weight = row_weight(windows, peak);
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
#pragma omp simd reduction(+ : residual)
    for (size_t k = 0; k < regression->terms; k++)
        residual -= regression->matrix[row * regression->terms + k] * parameters[k];
    return residual;
}
