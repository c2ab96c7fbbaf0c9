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
