#include "base/random.h"
#include "support/support.h"

static void put_vector(FILE *stream, const char *name, size_t n, Random *random, double low, double high) {
    fprintf(stream, "<%s>", name);
    for (size_t i = 0; i < n; i++)
        fprintf(stream, " %.6g", random_uniform(random, low, high));
    fprintf(stream, "</%s>\n", name);
}

void put_random_network(const char *path, uint64_t seed, size_t most) {
    static const char *const transfers[] = {"arctan", "arctan", "tanh", "clip"};
    Random random = {seed * 7919};
    const size_t n = 1 + random_below(&random, most);
    const bool symmetric = random_below(&random, 2), unipolar = random_below(&random, 4) == 0;
    const double largest = random_uniform(&random, 0, 3); /* as a power of ten */
    double *weights;
    assert_ok(ALLOCATE(weights, n * n, &error));
    FILE *stream = fopen(path, "w");
    require(stream, "cannot write %s", path);
    fputs("<network format=\"1\"><weights>\n", stream);
    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; j < n; j++) {
            const double size = pow(10, random_uniform(&random, largest - 6, largest));
            weights[i * n + j] = symmetric && j < i         ? weights[j * n + i]
                                 : random_below(&random, 2) ? size
                                                            : -size;
            fprintf(stream, "%.6g%c", weights[i * n + j], j + 1 < n ? ' ' : '\n');
        }
    }
    fprintf(stream, "</weights><transfer>%s</transfer><range>%s</range>\n",
            transfers[random_below(&random, 4)], unipolar ? "unipolar" : "bipolar");
    put_vector(stream, "bias", n, &random, -0.5, 0.5);
    put_vector(stream, "resistance", n, &random, 0.5, 2);
    put_vector(stream, "capacitance", n, &random, 0.5, 2);
    put_vector(stream, "v0", n, &random, unipolar ? 0.1 : -0.8, 0.8);
    fputs("</network>\n", stream);
    fclose(stream);
    free(weights);
}

static double oracle_output(const Transfer *transfer, double u) {
    const double x = transfer->gain * u;
    const double g = transfer->shape == SHAPE_ARCTAN ? 2 / M_PI * atan(M_PI * x / 2)
                     : transfer->shape == SHAPE_TANH ? tanh(x)
                                                     : fmax(-1, fmin(1, x));
    return transfer->unipolar ? (1 + g) / 2 : g;
}

static void oracle_rates(const Network *network, const double *u, double *outputs, double *rates) {
    for (size_t i = 0; i < network->n; i++)
        outputs[i] = oracle_output(&network->transfer, u[i]);
    for (size_t i = 0; i < network->n; i++) {
        double current = network->bias[i] - u[i] / network->resistance[i];
        for (size_t j = 0; j < network->n; j++)
            current += weights_at(network->weights, i, j) * outputs[j];
        rates[i] = current / network->capacitance[i];
    }
}

void oracle_solve(const Network *network, double t_end, size_t steps, double *outputs) {
    static const double at[] = {0, 0.5, 0.5, 1}, share[] = {1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6};
    const size_t n = network->n;
    const double h = t_end / (double)steps;
    double *u;
    assert_ok(ALLOCATE(u, 4 * n, &error));
    double *next = u + n, *trial = u + 2 * n, *rates = u + 3 * n;
    memcpy(next, network->start, n * sizeof *u);
    for (size_t stage = 0; stage < 4 * steps; stage++) {
        if (stage % 4 == 0)
            memcpy(u, next, n * sizeof *u);
        for (size_t i = 0; i < n; i++)
            trial[i] = u[i] + at[stage % 4] * h * rates[i];
        oracle_rates(network, trial, outputs, rates);
        for (size_t i = 0; i < n; i++)
            next[i] += share[stage % 4] * h * rates[i];
    }
    oracle_rates(network, next, outputs, rates);
    free(u);
}
