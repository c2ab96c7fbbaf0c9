#include "support/support.h"
#include "verify/budget.h"

TEST(every_cause_is_measured_in_circuits_with_a_high_gain) {
    static const char *const networks[] = {"adc.xml", "letters.xml"};
    for (size_t k = 0; k < COUNT_OF(networks); k++) {
        shell("hopspice check examples/%s --parts real --topology integrator --budget --json", networks[k]);
        for (size_t cause = 0; cause < 10; cause++)
            assert_between(number_at("budget.%zu.max_error", cause), 0, 0.2);
    }
}

static void count_warning(void *count, const char *message) {
    assert_contains(message, "--budget: the run with");
    ++*(int *)count;
}

TEST(a_run_that_fails_leaves_its_cause_unknown_and_last) {
    Fixture fixture;
    Plan plan;
    Verdict verdict;
    Budget budget;
    int warnings = 0;
    fixture_load(&fixture, "examples/two-neuron.xml", "parts=real");
    fixture_build(&fixture);
    assert_ok(
        fixture_plan(&fixture, &plan) &&
        check_subject(&fixture.network, &plan, subject_of_circuit(&fixture.circuit), NULL, &verdict, &error));
    plan.transient.timeout_seconds = 1e-9;
    assert_ok(budget_measure(&fixture.network, &fixture.circuit, &plan, &verdict, 1e-5,
                             &(Monitor){.warning = count_warning, .user = &warnings}, &budget, &error));
    assert_int_equal(warnings, 2); /* without the baseline, no other run is of use */
    assert_int_equal(budget.count, 10);
    assert_string_equal(budget.causes[0].name, "euler");
    assert_true(isnan(budget.causes[1].max_error));
    verdict_free(&verdict);
    plan_free(&plan);
    fixture_free(&fixture);
}

TEST_MAIN(CASE(every_cause_is_measured_in_circuits_with_a_high_gain),
          CASE(a_run_that_fails_leaves_its_cause_unknown_and_last))
