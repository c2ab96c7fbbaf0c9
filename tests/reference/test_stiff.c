/* Equations whose time constants lie far apart. */
#include "base/linalg.h"
#include "base/random.h"
#include "reference/reference.h"
#include "support/support.h"

enum { SAMPLES = 41 };

static Reference solve(const Network *network, double t_end, double target, Trace *trace) {
    Reference reference;
    assert_ok(trace_init(trace, network->n, SAMPLES, t_end, &error) &&
              reference_solve(network, t_end, target, (Deadline){0}, NULL, trace, NULL, &reference, &error));
    assert_at_most(reference.error_estimate, target);
    return reference;
}

/* Within the clip's straight part, u' = A u with A = (T - 1) / C. */
TEST(two_linear_neurons_follow_their_closed_form_at_any_spread) {
    put_file("w", "0 0.5\n0.5 0");
    for (int decades = 4; decades <= 10; decades += 2) {
        const double fast = pow(10, decades), sum = -1 - fast, product = 0.75 * fast;
        const double quick = (sum - sqrt(sum * sum - 4 * product)) / 2, slow = product / quick;
        const double of_quick = (-0.8 + 0.5 * -0.3 - slow * 0.8) / (quick - slow);
        char options[100];
        Fixture fixture;
        Trace trace;
        snprintf(options, sizeof options, "transfer=clip gain=1 u0=0.8,-0.3 capacitance=1,%g", 1 / fast);
        fixture_load(&fixture, "w", options);
        assert_at_most((double)solve(&fixture.network, 4, 1e-5, &trace).evaluations, 20000);
        for (size_t row = 1; row < SAMPLES; row++) {
            const double first = (0.8 - of_quick) * exp(slow * trace.times[row]);
            assert_near(trace_row(&trace, row)[0], first, 1e-5);
            assert_near(trace_row(&trace, row)[1], 2 * (1 + slow) * first, 1e-5);
        }
        trace_free(&trace);
        fixture_free(&fixture);
    }
}

/* Every third neuron is slow. The others drive each other too, but too weakly to oscillate by themselves. */
static void put_stiff_network(uint64_t seed, size_t n, double spread) {
    Random random = {seed};
    FILE *stream = fopen("n.xml", "w");
    require(stream, "cannot write");
    fputs("<network format=\"1\"><bias>0.1</bias><spread>0.8</spread><capacitance>", stream);
    for (size_t i = 0; i < n; i++)
        fprintf(stream, "%g ", i % 3 ? pow(spread, -random_uniform(&random, 0.5, 1)) : 1);
    fputs("</capacitance><weights>\n", stream);
    for (size_t k = 0; k < n * n; k++)
        fprintf(stream, "%g%c",
                (k / n % 3 && k % n % 3 ? 0.5 : 1.2) * random_normal(&random) / sqrt((double)n),
                (k + 1) % n ? ' ' : '\n');
    fputs("</weights>", stream);
    fputs(seed % 2 ? "</network>" : "<pwl>2:0=0:1=0:1.5=1:2.03=-1</pwl></network>", stream);
    fclose(stream);
}

TEST(random_stiff_networks_agree_with_the_oracle) {
    for (uint64_t seed = 1; seed <= quick_or_full(6, 100); seed++) {
        Fixture fixture;
        Trace trace;
        double exact[ORACLE_NEURONS];
        put_stiff_network(seed, 2 + seed * 3 % 11, 3e4);
        fixture_load(&fixture, "n.xml", seed % 3 ? "" : "transfer=tanh");
        solve(&fixture.network, 4, 1e-5, &trace);
        Oracle oracle = oracle_start(&fixture.network);
        for (size_t row = 1; row < SAMPLES; row++) {
            oracle_advance(&oracle, trace.times[row], exact);
            assert_at_most(largest_difference(trace.n, trace_row(&trace, row), exact), 1e-5);
        }
        trace_free(&trace);
        fixture_free(&fixture);
    }
}

/* Explicit steps would need some ten million evaluations. */
TEST(the_work_hardly_grows_with_the_spread) {
    for (uint64_t seed = 1; seed <= 4; seed++) {
        Fixture fixture;
        Trace trace;
        put_stiff_network(seed, 12, 1e7);
        fixture_load(&fixture, "n.xml", seed > 2 ? "gain-to=1.8 ramp-time=4" : "");
        assert_at_most((double)solve(&fixture.network, 4, 1e-4, &trace).evaluations, 50000);
        trace_free(&trace);
        fixture_free(&fixture);
    }
}

TEST(a_stiff_network_at_rest_is_surveyed_in_few_steps) {
    Fixture fixture;
    Stepper stepper;
    fixture_load(&fixture, "examples/two-neuron.xml", "u0=0 gain=0.5 capacitance=1,1e-7");
    assert_ok(stepper_init(&stepper, &fixture.network, 1e-5, 1e-6, 10, &error));
    while (stepper_time(&stepper) < 10 && stepper.steps < 2000)
        assert_ok(stepper_advance(&stepper, &error));
    assert_near(stepper_time(&stepper), 10, 0);
    stepper_free(&stepper);
    fixture_free(&fixture);
}

TEST(a_stiff_circuit_passes_and_a_wrong_one_fails) {
    assert_exit(0, "hopspice netlist examples/two-neuron.xml --capacitance 1,1e-6 -o d.cir");
    assert_exit(0, "hopspice check examples/two-neuron.xml --capacitance 1,1e-6 --deck d.cir");
    assert_exit(0, "awk '$1 == \"Rw2_1\" {$4 *= 2} {print}' d.cir >wrong.cir");
    assert_exit(1, "hopspice check examples/two-neuron.xml --capacitance 1,1e-6 --deck wrong.cir");
}

TEST(a_factored_matrix_solves_what_needs_pivots) {
    double matrix[] = {0, 2, 1, 1, 0, 3, 4, 1, 0}, side[] = {7, 10, 6};
    int pivots[3];
    assert_ok(linalg_factor(3, matrix, pivots, &error));
    linalg_solve(3, matrix, pivots, side);
    for (size_t k = 0; k < 3; k++)
        assert_near(side[k], (double)k + 1, 1e-14);
}

TEST(several_products_in_one_pass_equal_single_ones) {
    enum { N = 2003, COUNT = 5 };
    const size_t n = N;
    Random random = {1};
    double *matrix;
    assert_ok(ALLOCATE(matrix, n * (n + 2 * (size_t)COUNT), &error));
    double *x = matrix + n * n, *y = x + COUNT * n;
    for (size_t k = 0; k < n * (n + COUNT); k++)
        matrix[k] = random_uniform(&random, -1, 1);
    linalg_multiply(n, matrix, false, COUNT, x, y);
    for (size_t k = 0; k < COUNT * n; k++)
        assert_near(y[k], linalg_dot(n, matrix + k % n * n, x + k / n * n), 1e-11);
    free(matrix);
}

TEST_MAIN(CASE(a_stiff_network_at_rest_is_surveyed_in_few_steps),
          CASE(two_linear_neurons_follow_their_closed_form_at_any_spread),
          CASE(random_stiff_networks_agree_with_the_oracle), CASE(the_work_hardly_grows_with_the_spread),
          CASE(a_stiff_circuit_passes_and_a_wrong_one_fails),
          CASE(a_factored_matrix_solves_what_needs_pivots),
          CASE(several_products_in_one_pass_equal_single_ones))
