#include "base/random.h"
#include "spice/solver.h"
#include "support/support.h"
#include "verify/plan.h"

enum { SAMPLES = 41 };

static Simulation solve(const Fixture *fixture, Solver solver, Trace *trace) {
    Plan plan;
    Simulation simulation;
    assert_ok(fixture_plan(fixture, &plan) &&
              trace_init(trace, fixture->network.n, SAMPLES, plan.transient.t_end, &error));
    plan.transient.solver = solver;
    assert_ok(solve_samples(&fixture->circuit, &plan.transient, NULL, trace, &simulation, &error));
    plan_free(&plan);
    return simulation;
}

/* As a share of the tolerance. */
static double disagreement(const Fixture *fixture, double *last_output) {
    Trace flat, split;
    const Simulation whole = solve(fixture, SOLVER_FLAT, &flat),
                     parted = solve(fixture, SOLVER_SPLIT, &split);
    assert_string_equal(whole.solver, "flat");
    assert_string_equal(parted.solver, "split");
    assert_near(parted.mean_watts, whole.mean_watts, 2e-3 * whole.mean_watts);
    const double largest = largest_difference(SAMPLES * flat.n, flat.outputs, split.outputs);
    *last_output = trace_row(&split, SAMPLES - 1)[0];
    trace_free(&flat);
    trace_free(&split);
    return largest / criteria_of(&fixture->options, fixture->options.parts, false).tolerance;
}

static const char *const VARIANTS[] = {"t-end=3", "t-end=3 topology=integrator", "t-end=3 parts=real",
                                       "t-end=3 parts=real topology=integrator"};

static void assert_agree(const char *path, const char *options) {
    Fixture fixture;
    double last;
    fixture_load(&fixture, path, options);
    fixture_build(&fixture);
    const double share = disagreement(&fixture, &last);
    require(share <= 0.2, "%s %s: the solvers differ by %g of the tolerance", path, options, share);
    fixture_free(&fixture);
}

TEST(split_and_flat_agree_on_the_examples) {
    for (size_t k = 0; k < 2 * COUNT_OF(VARIANTS); k++)
        assert_agree(k % 2 ? "examples/letters.xml" : "examples/two-neuron.xml", VARIANTS[k / 2]);
}

static void put_gaussian_network(uint64_t seed, size_t n, size_t each) {
    Random random = {seed};
    FILE *stream = fopen("n.xml", "w");
    require(stream, "cannot write");
    fprintf(stream,
            "<network format=\"1\"><bias>%g</bias><seed>%d</seed><spread>0.8</spread>"
            "<weights layout=\"sparse\" neurons=\"%zu\">\n",
            0.2 * random_normal(&random), (int)seed, n);
    for (size_t i = 0; i < n; i++)
        for (size_t k = 0; k < each; k++)
            fprintf(stream, "%zu %zu %g\n", i + 1, (i + k) % n + 1,
                    1.5 * random_normal(&random) / sqrt((double)each));
    fputs("</weights></network>", stream);
    fclose(stream);
}

TEST(split_and_flat_agree_on_random_networks) {
    for (uint64_t seed = 1; seed <= quick_or_full(8, 400); seed++) {
        put_gaussian_network(seed, 1 + seed * 5 % 16, 1 + seed * 5 % 16);
        assert_agree("n.xml", VARIANTS[seed % COUNT_OF(VARIANTS)]);
    }
    put_gaussian_network(88, 9, 9); /* magnifies errors in one direction only */
    assert_agree("n.xml", "t-end=3");
    put_gaussian_network(1, 700, 3); /* sparse, and in four workers */
    assert_agree("n.xml", "t-end=1");
}

TEST(split_and_flat_agree_where_op_amps_reach_their_limits) {
    for (size_t k = 0; k < 3; k++) {
        static const char *const limits[] = {"slew_current", "headroom", "current_limit"};
        static const double values[] = {1e-5, 13.5, 1e-5};
        Fixture fixture;
        double free_run, limited;
        fixture_load(&fixture, "examples/two-neuron.xml", "t-end=3 parts=real");
        fixture_build(&fixture);
        disagreement(&fixture, &free_run);
        Netlist *netlist = &fixture.circuit.netlist;
        for (size_t name = 0; name < netlist->vocabulary_count; name++)
            if (strcmp(netlist->vocabulary[name].name, limits[k]) == 0)
                netlist->shared[netlist->vocabulary[name].index] = values[k];
        assert_at_most(disagreement(&fixture, &limited), 0.2);
        require(fabs(limited - free_run) > 0.03, "%s is not reached", limits[k]);
        fixture_free(&fixture);
    }
}

TEST(a_wrong_resistor_shows_the_same_in_both) {
    for (size_t k = 0; k < COUNT_OF(VARIANTS); k++) {
        Fixture fixture;
        double sound, faulty;
        fixture_load(&fixture, "examples/two-neuron.xml", VARIANTS[k]);
        fixture_build(&fixture);
        disagreement(&fixture, &sound);
        weights_edit_row(&fixture.circuit.netlist.array, 0)[1] *= 3;
        assert_at_most(disagreement(&fixture, &faulty), 0.2);
        assert_true(fabs(faulty - sound) > 0.1);
        fixture_free(&fixture);
    }
}

TEST(a_broken_inverter_shows_in_the_split_solver) {
    assert_exit(0, "mkdir -p own && echo 'En{i} {inverted} 0 v{i} 0 -0.9' >own/ideal-inverter.cir");
    assert_exit(1, "hopspice check examples/letters.xml --templates own --solver flat --json");
    const double flat = number_at("trajectory.max_error");
    assert_exit(1, "hopspice check examples/letters.xml --templates own --solver split --json");
    assert_string_equal(string_at("circuit.solver"), "split");
    assert_near(number_at("trajectory.max_error"), flat, 0.01 * flat);
}

TEST(a_stiff_network_falls_back_to_the_whole_deck_and_says_so) {
    put_file("w", "-3000");
    assert_exit(0, "hopspice check w --v0 0.5 --bias 100 --t-end 5 --solver split --json");
    assert_string_equal(string_at("circuit.solver"), "flat");
    assert_contains(string_at("circuit.fallback"), "too many steps");
    assert_contains(ran.err, "falls back");
}

TEST(a_worker_on_standby_takes_the_next_run_of_either_solver) {
    Fixture fixture;
    Plan plan;
    Trace trace;
    Simulation simulation;
    Standby standby = {0};
    fixture_load(&fixture, "examples/letters.xml", "");
    fixture_build(&fixture);
    assert_ok(fixture_plan(&fixture, &plan) &&
              trace_init(&trace, fixture.network.n, SAMPLES, plan.transient.t_end, &error));
    plan.transient.standby = &standby;
    for (size_t run = 1; run <= 4; run++) {
        plan.transient.solver = run % 2 ? SOLVER_SPLIT : SOLVER_FLAT;
        trace.rows = 0;
        assert_ok(solve_samples(&fixture.circuit, &plan.transient, NULL, &trace, &simulation, &error));
        assert_true(standby.count == 1 && standby.places[0].jobs == run);
    }
    standby_free(&standby);
    trace_free(&trace);
    plan_free(&plan);
    fixture_free(&fixture);
}

TEST(auto_splits_only_what_is_large) {
    assert_exit(0, "hopspice check examples/two-neuron.xml --json");
    assert_string_equal(string_at("circuit.solver"), "flat");
    put_gaussian_network(2, 450, 100); /* dense enough for BLAS */
    assert_exit(0, "hopspice check n.xml --t-end 2 --json");
    assert_string_equal(string_at("circuit.solver"), "split");
    assert_between(number_at("circuit.coupling_error"), 1e-9, 1e-4);
}

TEST_MAIN(CASE(split_and_flat_agree_where_op_amps_reach_their_limits),
          CASE(a_worker_on_standby_takes_the_next_run_of_either_solver),
          CASE(split_and_flat_agree_on_the_examples), CASE(split_and_flat_agree_on_random_networks),
          CASE(a_wrong_resistor_shows_the_same_in_both), CASE(a_broken_inverter_shows_in_the_split_solver),
          CASE(a_stiff_network_falls_back_to_the_whole_deck_and_says_so),
          CASE(auto_splits_only_what_is_large))
