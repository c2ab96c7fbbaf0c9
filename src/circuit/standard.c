#include "circuit/standard.h"

#include <math.h>

enum { CAPACITOR_CHOICES = 6, SCALE_CHOICES = 47, MOST_SAMPLES = 48 };
static const double SCALE_SPAN = 1.6;
static const double TOO_LARGE = 1e-3; /* passing a limit counts as much as rounding errors of 3% */

/* Some of the group's R_i |T_ij| and R_i |I_i|, spread over its rows and columns. */
typedef struct {
    double sizes[MOST_SAMPLES];
    size_t count;
    double first_load; /* the sum of them all in the first row */
} Sample;

static Sample sample_of(const Network *network, ScaleGroup group) {
    Sample sample = {.first_load = network_drive(network, group.first)};
    const size_t rows = group.last - group.first, wanted = rows == 1 ? MOST_SAMPLES / 4 : MOST_SAMPLES;
    for (size_t turn = 0; turn < 20 * wanted && sample.count < wanted; turn++) {
        const size_t i = group.first + turn % rows;
        const WeightRow row = weights_row(network->weights, i);
        const size_t k = (turn / rows + i) * 7919 % (row.count + 1);
        const double size = network->resistance[i] * fabs(k < row.count ? row.values[k] : network->bias[i]);
        if (size > 0)
            sample.sizes[sample.count++] = size;
    }
    return sample;
}

static double miss(Series series, double ohms) {
    return ohms / series_round(series, ohms) - 1;
}

/* The mean square of the relative errors in the neuron's drive, leak and gain. */
static double roughness(const Sample *sample, NeuronScale scale, const Circuit *circuit) {
    double squares = 0, total = 1e-300;
    for (size_t k = 0; k < sample->count; k++) {
        const double size = sample->sizes[k];
        squares += pow(size * miss(circuit->spec.series, scale.state_scale * scale.ohms / size), 2);
        total += size * size;
    }
    const Topology *topology = circuit->spec.topology;
    const double leak_share = 1 - topology->summing_share * sample->first_load / scale.state_scale;
    const double leak = series_round(circuit->spec.series, scale.ohms / leak_share);
    /* A preamplifier has a ratio of two standard values, which is about a standard value itself. */
    const double ratio = circuit->shaper.amps_per_unit * leak * scale.state_scale / circuit->volts_per_unit;
    const double gain_miss =
        circuit->spec.cell->real && topology->leak_feeds_amplifier ? miss(circuit->spec.series, ratio) : 0;
    return squares / total + pow(scale.ohms / leak - leak_share, 2) + gain_miss * gain_miss;
}

NeuronScale standard_scale(const Network *network, ScaleGroup group, NeuronScale least, ScaleLimits limits,
                           double tied_ohms, const Circuit *circuit) {
    const Series series = circuit->spec.series;
    if (series == SERIES_EXACT)
        return least;
    const Sample sample = sample_of(network, group);
    const double seconds =
        circuit->seconds_per_unit * network->resistance[group.first] * network->capacitance[group.first];
    const int first_place =
        series_round(SERIES_E12, seconds / least.ohms) > seconds / least.ohms * (1 + 1e-9) ? -1 : 0;
    NeuronScale best = least;
    double best_roughness = INFINITY;
    for (int c = 0; c < CAPACITOR_CHOICES; c++) {
        for (int s = 0; s < SCALE_CHOICES; s++) {
            NeuronScale scale = {least.state_scale * pow(SCALE_SPAN, (double)s / SCALE_CHOICES),
                                 seconds / series_step(SERIES_E12, seconds / least.ohms, first_place - c)};
            if (tied_ohms > 0) {
                const double tied = series_round(series, tied_ohms / scale.state_scale);
                scale.state_scale =
                    tied_ohms / (tied > tied_ohms / least.state_scale ? series_step(series, tied, -1) : tied);
            }
            const bool is_too_large =
                scale.ohms > limits.ohms || scale.ohms * scale.state_scale > limits.product;
            const double found = roughness(&sample, scale, circuit) + (is_too_large ? TOO_LARGE : 0);
            if (found < 0.8 * best_roughness) /* a small gain is not worth moving further */
                best = scale, best_roughness = found;
        }
    }
    return best;
}

double standard_resistor(const Circuit *circuit, double single, double exact) {
    const double most = circuit->spec.refinement.most_rounding;
    if (most == 0 || !(fabs(single / exact - 1) > most / 2))
        return single;
    const ValuePair pair = series_pair(circuit->spec.series, exact);
    return pair.first + pair.second;
}

void standard_apply(const Network *network, size_t i, NeuronScale scale, Circuit *circuit) {
    const Series series = circuit->spec.series;
    double *values = netlist_edit_row(&circuit->netlist, i);
    scale = circuit->spec.array->build_row(network, i, scale, circuit);
    scale_apply(network, i, scale, circuit);
    values[VALUE_BIAS] =
        standard_resistor(circuit, series_round(series, values[VALUE_BIAS]), values[VALUE_BIAS]);
    const double signal = series_round(series, values[VALUE_SIGNAL]);
    values[VALUE_WAVEFORM] *= signal / values[VALUE_SIGNAL]; /* a generator can be set to anything */
    values[VALUE_SIGNAL] = signal;
    values[VALUE_CAPACITOR] =
        series_round(series == SERIES_EXACT ? series : SERIES_E12, values[VALUE_CAPACITOR]);
    scale_set_leak(i, scale.ohms, circuit);
    values[VALUE_LEAK] =
        standard_resistor(circuit, series_round(series, values[VALUE_LEAK]), values[VALUE_LEAK]);
}

ScaleGroup standard_group(const Network *network, size_t first, bool alike_loads) {
    bool alike = alike_loads && first == 0;
    for (size_t i = 1; alike && i < network->n; i++)
        alike = network->resistance[i] == network->resistance[0] &&
                network->capacitance[i] == network->capacitance[0];
    return (ScaleGroup){first, alike ? network->n : first + 1};
}
