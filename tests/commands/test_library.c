#include "support/support.h"

#include <locale.h>

static hs_job *two_neurons(void) {
    hs_job *job = hs_job_new();
    assert_int_equal(hs_job_set_weights(job, 2, (double[]){0, 1, 1, 0}), HS_OK);
    assert_int_equal(hs_job_set(job, "v0", "0.2,-0.5"), HS_OK);
    return job;
}

TEST(a_decimal_comma_locale_changes_nothing) {
    char half[8];
    setenv("LOCPATH", LOCALE_DIR, 1);
    assert_non_null(setlocale(LC_ALL, "de_DE.UTF-8"));
    hs_job *job = two_neurons();
    hs_result *check, *deck;
    assert_int_equal(hs_check(job, &check), HS_OK);
    assert_int_equal(hs_netlist(job, &deck), HS_OK);
    FILE *stream = fopen("out", "w");
    assert_true(hs_result_print(deck, stream) && hs_result_print_json(check, stream));
    fclose(stream);
    snprintf(half, sizeof half, "%.1f", 0.5);
    setlocale(LC_ALL, "C");
    assert_string_equal(half, "0,5"); /* the caller's locale was in force, and is left alone */
    assert_true(hs_result_passed(check));
    assert_near(hs_result_number(check, "circuit.final.1"), -0.57287, 1e-3);
    assert_contains(get_file("out"), "seconds_per_unit = 0.01");
    assert_contains(get_file("out"), "\"tolerance\": 0.001");
    hs_result_free(check);
    hs_result_free(deck);
    hs_job_free(job);
}

TEST(a_failure_leaves_a_message_and_no_result) {
    hs_job *job = two_neurons();
    hs_result *result;
    assert_int_equal(hs_job_set(job, "gian", "2"), HS_BAD_INPUT);
    assert_contains(hs_job_error(job), "gian");
    assert_int_equal(hs_job_set_weights(job, 1, (double[]){NAN}), HS_BAD_INPUT);
    assert_int_equal(hs_check(job, &result), HS_BAD_INPUT);
    assert_contains(hs_job_error(job), "no network");
    assert_null(result);
    hs_job_free(job);
}

static void keep_warning(void *text, const char *message) {
    snprintf(text, 200, "%s", message);
}

TEST(an_option_of_another_command_is_refused_unless_that_command_has_had_it) {
    hs_job *job = two_neurons();
    hs_result *result;
    char warning[200] = "";
    hs_job_watch(job, keep_warning, NULL, warning);
    assert_int_equal(hs_job_set(job, "jobs", "2"), HS_OK);
    assert_int_equal(hs_check(job, &result), HS_BAD_INPUT);
    assert_contains(hs_job_error(job), "--jobs: this option is not for check");
    assert_int_equal(hs_montecarlo(job, &result), HS_OK);
    hs_result_free(result);
    assert_int_equal(hs_check(job, &result), HS_OK);
    assert_string_equal(warning, "--jobs has no effect on check");
    hs_result_free(result);
    assert_int_equal(hs_job_set(job, "jobs", "3"), HS_OK);
    assert_int_equal(hs_check(job, &result), HS_BAD_INPUT);
    hs_job_free(job);
}

TEST(a_result_outlives_its_job) {
    hs_job *job = two_neurons();
    hs_result *result;
    assert_int_equal(hs_info(job, &result), HS_OK);
    hs_job_free(job);
    assert_true(hs_result_number(result, "neurons") == 2 && hs_result_number(result, "symmetric") == 1);
    assert_true(isnan(hs_result_number(result, "no.such.key")));
    assert_null(hs_result_string(result, "neurons"));
    hs_result_free(result);
}

TEST_MAIN(CASE(a_decimal_comma_locale_changes_nothing), CASE(a_failure_leaves_a_message_and_no_result),
          CASE(an_option_of_another_command_is_refused_unless_that_command_has_had_it),
          CASE(a_result_outlives_its_job))
