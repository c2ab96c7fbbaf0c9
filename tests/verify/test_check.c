#include "support/support.h"
#include "verify/equations.h"

static const char *const TOPOLOGIES[] = {"hopfield", "integrator"};

static bool check_fixture(Fixture *fixture, Subject subject, Verdict *verdict) {
    Plan plan;
    assert_ok(fixture_plan(fixture, &plan));
    const bool ok = check_subject(&fixture->network, &plan, subject, NULL, verdict, &error);
    plan_free(&plan);
    return ok;
}

static void check_own_circuit(Fixture *fixture, Verdict *verdict) {
    Plan plan;
    assert_ok(fixture_plan(fixture, &plan) &&
              check_circuit(&fixture->network, &plan, &fixture->circuit, NULL, verdict, &error));
    plan_free(&plan);
}

TEST(the_examples_pass_in_both_topologies) {
    static const char *const networks[] = {"examples/letters.xml", "weights.csv --v0 0.2,-0.5"};
    put_file("weights.csv", "0,1\n1,0\n");
    for (size_t k = 0; k < 4; k++) {
        assert_exit(0, "hopspice check %s --topology %s --json", networks[k / 2], TOPOLOGIES[k % 2]);
        assert_string_equal(string_at("verdict"), "pass");
        assert_between(number_at("trajectory.max_error"), number_at("trajectory.rms_error"), 2e-4);
        assert_at_most(number_at("reference.error_estimate"), 1e-4);
        assert_true(number_at("energy.applies") && number_at("energy.monotone") &&
                    !number_at("trajectory.sensitive"));
        assert_near(number_at("energy.final"), k / 2 ? -0.0530098 : -244.693, 1e-3);
    }
}

TEST(a_decay_settles_when_the_exponential_says) {
    put_file("w", "0");
    assert_exit(0, "hopspice check w --transfer clip --gain 1 --v0 0.5 --capacitance 2 --t-end 40 --json");
    assert_near(number_at("circuit.settling_time"), 2 * log(0.5 / 0.01), 0.02);
}

TEST(a_resistor_that_is_one_percent_off_fails) {
    for (size_t k = 0; k < 2; k++) {
        Fixture fixture;
        Verdict verdict;
        fixture_load(&fixture, "examples/two-neuron.xml", k ? "topology=integrator" : "");
        fixture_build(&fixture);
        weights_edit_row(&fixture.circuit.netlist.array, 1)[0] *= 1.01;
        check_own_circuit(&fixture, &verdict);
        assert_int_equal(verdict.outcome, OUTCOME_FAIL);
        assert_int_equal(verdict.findings.deviation.first_neuron, 1);
        verdict_free(&verdict);
        fixture_free(&fixture);
    }
}

/* The simulator is made to err, by an amplifier whose slope the circuit's equations know nothing of. */
TEST(a_steady_error_that_the_values_do_not_explain_is_no_failure_and_no_pass) {
    Fixture fixture;
    Verdict verdict;
    fixture_load(&fixture, "examples/two-neuron.xml", "");
    fixture_build(&fixture);
    netlist_edit_row(&fixture.circuit.netlist, 0)[column_named(&fixture.circuit, "slope")] *= 1.01;
    check_own_circuit(&fixture, &verdict);
    assert_true(verdict.outcome == OUTCOME_INCONCLUSIVE && verdict.doubt == DOUBT_SIMULATOR);
    verdict_free(&verdict);
    fixture_free(&fixture);
}

TEST(a_dropped_inverter_fails) {
    assert_exit(0, "mkdir -p own");
    put_file("own/ideal-inverter.cir", "Vn{i} {inverted} v{i} 0\n");
    for (size_t k = 0; k < 2; k++) {
        assert_exit(1, "hopspice check examples/letters.xml --templates own --topology %s --json",
                    TOPOLOGIES[k]);
        assert_string_equal(string_at("verdict"), "fail");
    }
}

static bool play_half(const void *circuit, const Transient *transient, Sink sink, const Monitor *monitor,
                      Simulation *simulation, Error *failure) {
    Transient half = *transient;
    half.t_end /= 2;
    return solve_circuit(circuit, &half, sink, monitor, simulation, failure);
}

TEST(a_run_cut_short_gives_no_verdict) {
    Fixture fixture;
    Verdict verdict;
    fixture_load(&fixture, "examples/two-neuron.xml", "");
    fixture_build(&fixture);
    assert_fails(check_fixture(&fixture, (Subject){play_half, &fixture.circuit}, &verdict), "stopped early");
    assert_int_equal(error.status, HS_SIMULATOR_FAILED);
    verdict_free(&verdict);
    fixture_free(&fixture);
}

static double tightest_reltol;

static bool play_up_to_a_limit(const void *circuit, const Transient *transient, Sink sink,
                               const Monitor *monitor, Simulation *simulation, Error *failure) {
    return transient->reltol >= tightest_reltol
               ? solve_circuit(circuit, transient, sink, monitor, simulation, failure)
               : GIVE_UP(failure, "timestep too small");
}

TEST(a_simulator_that_gives_up_at_fine_steps_still_leads_to_a_verdict) {
    for (int reachable = 0; reachable < 2; reachable++) {
        Fixture fixture;
        Verdict verdict;
        tightest_reltol = reachable ? 1e-10 : 1e-8;
        fixture_load(&fixture, "examples/two-neuron.xml", "tol=1e-6");
        fixture_build(&fixture);
        assert_ok(check_fixture(&fixture, (Subject){play_up_to_a_limit, &fixture.circuit}, &verdict));
        assert_int_equal(verdict.doubt, reachable ? DOUBT_NONE : DOUBT_SIMULATOR);
        assert_int_equal(verdict.outcome, reachable ? OUTCOME_PASS : OUTCOME_INCONCLUSIVE);
        verdict_free(&verdict);
        fixture_free(&fixture);
    }
}

/* Starts on the attractor and creeps uphill, without ever leaving the tolerance. */
static bool play_creep(const void *context, const Transient *transient, Sink sink, const Monitor *monitor,
                       Simulation *simulation, Error *failure) {
    (void)context, (void)monitor, (void)simulation;
    for (int k = 0; k <= 1000; k++) {
        const double v = 0.572873 + 8e-7 * k;
        if (!sink.accept(sink.context, transient->t_end * k / 1000, (double[]){v, v}, failure))
            return false;
    }
    return true;
}

TEST(a_slow_rise_of_the_energy_fails_by_itself) {
    Fixture fixture;
    Verdict verdict;
    fixture_load(&fixture, "examples/two-neuron.xml", "v0=0.572873");
    assert_ok(check_fixture(&fixture, (Subject){play_creep, NULL}, &verdict));
    assert_near(verdict.findings.deviation.max, 8e-4, 1e-5);
    assert_near(verdict.findings.deviation.rms, 8e-4 / sqrt(3), 1e-5);
    assert_false(verdict.findings.descent.monotone);
    assert_int_equal(verdict.outcome, OUTCOME_FAIL);
    verdict_free(&verdict);
    fixture_free(&fixture);
}

TEST(an_oscillator_passes_without_the_energy_theorem) {
    put_file("w", "2 -2\n2 2\n");
    assert_exit(0, "hopspice check w --v0 0.5,0 --t-end 20 --json");
    assert_false(number_at("energy.applies") || number_at("energy.monotone"));
    assert_true(json_is_null(json_at(ran.json, "circuit.settling_time")));
}

TEST(a_start_on_the_ridge_is_sensitive_and_never_a_failure) {
    shell("hopspice check examples/two-neuron.xml --v0 0.5,-0.5 --json");
    assert_true(number_at("trajectory.sensitive"));
    assert_string_not_equal(string_at("verdict"), "fail");
    assert_exit(0, "hopspice check examples/two-neuron.xml --v0 0.5,-0.499 --json");
    assert_false(number_at("trajectory.sensitive"));
}

TEST(a_sensitive_start_does_not_excuse_a_wrong_resistor) {
    Fixture fixture;
    Verdict verdict;
    fixture_load(&fixture, "examples/two-neuron.xml", "v0=0.5,-0.5");
    fixture_build(&fixture);
    weights_edit_row(&fixture.circuit.netlist.array, 0)[1] *= 1.1;
    assert_ok(check_fixture(&fixture, subject_of_circuit(&fixture.circuit), &verdict));
    assert_true(isfinite(verdict.sensitive_from));
    assert_int_equal(verdict.outcome, OUTCOME_FAIL);
    verdict_free(&verdict);
    fixture_free(&fixture);
}

TEST(the_simulators_own_error_is_never_blamed_on_the_circuit) {
    put_file("spiral", "1 -2\n2 1\n");
    assert_exit(0, "hopspice check spiral --t-end 100 --tol 1e-4");
    assert_exit(0, "hopspice check examples/two-neuron.xml --tol 1e-6");
    assert_exit(0, "hopspice check examples/two-neuron.xml --resistance 10M --capacitance 1u");
}

/* The state is a hundred-millionth of the outputs' scale, so the virtual ground must be very still. */
TEST(the_ideal_opamp_is_ideal_at_huge_weights) {
    put_file("w", "0 1e7\n1e7 0\n");
    assert_exit(0, "hopspice check w --u0 0.3,-0.5 --t-end 1 --topology integrator --tol 1e-6");
}

TEST(the_default_duration_does_not_end_on_a_saddle) {
    shell("hopspice check examples/two-neuron.xml --v0 0.3,-0.29999 --json");
    assert_near(number_at("reference.final.0"), 0.57287, 1e-3);
}

TEST_MAIN(CASE(a_simulator_that_gives_up_at_fine_steps_still_leads_to_a_verdict),
          CASE(a_steady_error_that_the_values_do_not_explain_is_no_failure_and_no_pass),
          CASE(the_ideal_opamp_is_ideal_at_huge_weights), CASE(the_examples_pass_in_both_topologies),
          CASE(a_decay_settles_when_the_exponential_says), CASE(a_resistor_that_is_one_percent_off_fails),
          CASE(a_dropped_inverter_fails), CASE(a_run_cut_short_gives_no_verdict),
          CASE(a_slow_rise_of_the_energy_fails_by_itself),
          CASE(an_oscillator_passes_without_the_energy_theorem),
          CASE(a_start_on_the_ridge_is_sensitive_and_never_a_failure),
          CASE(a_sensitive_start_does_not_excuse_a_wrong_resistor),
          CASE(the_simulators_own_error_is_never_blamed_on_the_circuit),
          CASE(the_default_duration_does_not_end_on_a_saddle))
