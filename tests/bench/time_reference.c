/* Times the reference inside one process, for bench.py.
 *
 *     time_reference solve NET   the seconds of a solution with its error estimate, then its 201 samples
 *     time_reference step NET    the seconds of one Euler step, and of a bare dgemv on the same weights
 */
#include "reference/euler.h"
#include "reference/reference.h"
#include "support/support.h"

#include <cblas.h>

enum { REPEATS = 15, STEPS = 50, SAMPLES = 201 };
static const double T_END = 10, TARGET = 1e-4;

static void time_solution(const Network *network) {
    Trace trace;
    Reference reference;
    double best = INFINITY;
    assert_ok(trace_init(&trace, network->n, SAMPLES, T_END, &error));
    for (int repeat = 0; repeat < REPEATS; repeat++) {
        const double start = monitor_clock();
        assert_ok(
            reference_solve(network, T_END, TARGET, (Deadline){0}, NULL, &trace, NULL, &reference, &error));
        best = fmin(best, monitor_clock() - start);
    }
    printf("%g %zu\n", best, reference.evaluations);
    for (size_t k = 0; k < SAMPLES * network->n; k++)
        printf("%.12g\n", trace.outputs[k]);
    trace_free(&trace);
}

static void time_step(const Network *network) {
    const int n = (int)network->n;
    double euler = INFINITY, gemv = INFINITY;
    for (int repeat = 0; repeat < REPEATS; repeat++) {
        Trace trace;
        assert_ok(trace_init(&trace, network->n, 2, 0.01 * STEPS, &error));
        const double start = monitor_clock();
        assert_ok(euler_run(network, 0.01, NULL, (Deadline){0}, NULL, &trace, &error));
        const double middle = monitor_clock();
        for (int step = 0; step < STEPS; step++)
            cblas_dgemv(CblasRowMajor, CblasNoTrans, n, n, 1, network->weights->values, n, network->start, 1,
                        0, trace.outputs, 1);
        euler = fmin(euler, middle - start);
        gemv = fmin(gemv, monitor_clock() - middle);
        trace_free(&trace);
    }
    printf("%g %g\n", euler / STEPS, gemv / STEPS);
}

int main(int argc, char **argv) {
    Fixture fixture;
    if (argc != 3)
        return 2;
    fixture_load(&fixture, argv[2], "");
    (strcmp(argv[1], "step") == 0 ? time_step : time_solution)(&fixture.network);
    fixture_free(&fixture);
    return 0;
}
