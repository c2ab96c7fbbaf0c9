/* From the channels of a record to the verdict. The two neurons have no weights, so each follows
 * u = I + (u0 - I) exp(-t), with V = tanh u. */
#include "support/support.h"
#include "verify/alignment.h"

#define CHECK "hopspice check n.xml --tau 1 --volts-per-unit 1 --tol 0.01 "
#define STARTED CHECK "--u0 1,-0.5 "

static const double START[] = {1, -0.5}, BIAS[] = {-0.5, 1}, END_SECONDS = 12;

typedef struct {
    const char *heading;
    const char *neurons; /* of the columns: "21" has neuron 2 first */
    double from_seconds, interval_seconds;
    double slowness; /* the share by which the capacitors are too large */
} Sampling;

static void append_record(const char *path, Sampling sampling) {
    put_file("n.xml", "<network format='1'><weights>0 0\n0 0</weights><bias>-0.5 1</bias>"
                      "<transfer>tanh</transfer><gain>1</gain></network>");
    FILE *stream = fopen(path, "a");
    require(stream, "cannot write");
    fprintf(stream, "%s\n", sampling.heading);
    for (int row = 0; row * sampling.interval_seconds <= END_SECONDS; row++) {
        const double time = sampling.from_seconds + row * sampling.interval_seconds;
        fprintf(stream, "%.6f", time);
        for (const char *neuron = sampling.neurons; *neuron; neuron++) {
            const int i = *neuron - '1';
            fprintf(stream, ",%.9f",
                    tanh(BIAS[i] + (START[i] - BIAS[i]) * exp(-time / (1 + sampling.slowness))));
        }
        fputc('\n', stream);
    }
    fclose(stream);
}

static void put_record(const char *path, Sampling sampling) {
    remove(path);
    append_record(path, sampling);
}

TEST(the_output_says_which_column_was_taken_for_which_neuron) {
    put_record("w", (Sampling){"time (s),V(out2),V(out1)", "21", 0, 0.02});
    assert_exit(0, STARTED "--waves w");
    assert_contains(ran.out, "neuron 1 is V(out1), column 3; its time is column 1, in units of 1 s\n");
    assert_contains(ran.out, "neuron 2 is V(out2), column 2;");
    assert_exit(1, STARTED "--waves w --nodes out2,out1 --json");
    assert_string_equal(string_at("record.channels.0.name"), "V(out2)");
    assert_true(number_at("record.channels.0.column") == 2 && number_at("record.channels.1.column") == 3);
    assert_near(number_at("trajectory.max_error"), tanh(1) + tanh(0.5), 1e-3);
}

TEST(a_channel_that_is_in_doubt_is_refused) {
    put_record("w", (Sampling){"time,a,b,c (div)", "121", 0, 0.02});
    assert_exit(0, STARTED "--waves w --nodes a,b");
    assert_refused(STARTED "--waves w", "with --nodes from a, b, c (div)");
    assert_refused(STARTED "--waves w --nodes c,b", "column 4 is in 'div'");
    put_record("w", (Sampling){"time,a,a,b", "122", 0, 0.02});
    assert_refused(STARTED "--waves w --nodes a,b", "two channels are called a");
}

TEST(a_late_record_keeps_its_times) {
    put_record("w", (Sampling){"t,a,b", "12", 0.5, 0.02});
    assert_exit(0, STARTED "--waves w --json --diagnose --report r.html");
    assert_true(number_at("record.first_seconds") == 0.5);
    assert_at_most(number_at("trajectory.max_error"), 1e-3);
    assert_exit(1, STARTED "--waves w --t-zero 0.5");
    assert_exit(0, CHECK "--waves w");
    assert_contains(ran.out, "starts late, 500 ms after the release");
    put_record("w", (Sampling){"t,a,b", "12", 100, 0.02});
    assert_refused(STARTED "--waves w", "the record starts late, at t = 100");
}

/* By t = 4, capacitors that are 7% too large leave an error of 0.007, though it was 0.037 at t = 1. */
TEST(a_record_that_misses_most_of_the_movement_cannot_pass) {
    put_record("w", (Sampling){"t,a,b", "12", 0, 0.02, .slowness = 0.07});
    assert_exit(1, STARTED "--waves w --json");
    assert_string_equal(string_at("doubt"), "scales");
    assert_near(number_at("record.fitted.tau"), 1.07 * number_at("circuit.seconds_per_unit"),
                0.01 * number_at("circuit.seconds_per_unit"));
    put_record("w", (Sampling){"t,a,b", "12", 1, 0.02}); /* a movement of 0.88 is missed, 0.51 seen */
    assert_exit(0, STARTED "--waves w");
    put_record("w", (Sampling){"t,a,b", "12", 1.5, 0.02}); /* 1.04 and 0.30 */
    assert_exit(1, STARTED "--waves w --json");
    assert_string_equal(string_at("doubt"), "late");
    put_record("w", (Sampling){"t,a,b", "12", 4, 0.02, .slowness = 0.07});
    assert_exit(1, STARTED "--waves w --json");
    assert_string_equal(string_at("doubt"), "late");
    put_record("w", (Sampling){"t,a,b", "12", 4, 0.02, .slowness = 1});
    assert_exit(1, STARTED "--waves w --json");
    assert_string_equal(string_at("verdict"), "fail");
}

TEST(each_run_is_judged_by_itself) {
    put_record("w", (Sampling){"t,a,b", "12", 0, 0.02});
    append_record("w", (Sampling){"t,a,b", "12", 0, 0.02, .slowness = 1});
    assert_refused(STARTED "--waves w", "choose one with --run K, from 1 to 2");
    assert_exit(0, STARTED "--waves w --run 1");
    assert_contains(ran.out, "1 of 2; the others are not judged");
    assert_exit(1, STARTED "--waves w --run 2");
}

TEST(files_with_times_of_their_own_are_judged_together) {
    put_record("a", (Sampling){"t,CH1", "1", 0, 0.02});
    put_record("b", (Sampling){"t,CH2", "2", -0.003, 0.013});
    assert_exit(0, STARTED "--waves b --waves a");
    assert_contains(ran.out, "neuron 2 is CH2, column 2 of b;");
    assert_contains(ran.out, "interpolated");
    assert_refused(STARTED "--waves a --waves ./a", "given twice");
    assert_refused(STARTED "--waves a --waves b --report b", "b is also the file of");
    assert_exit(1, "head -n 100 b >short && " STARTED "--waves a --waves short --json");
    assert_string_equal(string_at("doubt"), "short");
    assert_exit(1, "sed 20,200d b >holed && " STARTED "--waves a --waves holed --json");
    assert_string_equal(string_at("doubt"), "coarse");
}

TEST(a_missing_sample_is_left_out_but_one_over_range_is_refused) {
    put_record("w", (Sampling){"t,a,b", "12", -0.1, 0.02});
    assert_exit(0, "sed '50s/[^,]*$//; 3s/[^,]*$/9.9e37/' w >gap && " STARTED "--waves gap --json");
    assert_true(number_at("record.left_out") == 1);
    assert_refused("sed '50s/[^,]*$/9.9e37/' w >over && " STARTED "--waves over",
                   "over:50: b is marked as over its range");
    assert_refused("sed '50s/^[^,]*/inf/' w >timeless && " STARTED "--waves timeless",
                   "timeless:50: a has a value but no finite time");
}

TEST(a_straight_line_is_read_exactly_between_its_samples) {
    const double sparse_times[] = {0, 1, 2, 3}, sparse_volts[] = {7, 8, 9, 10},
                 dense_times[] = {-0.25, 0.5, 1.25, 1.5, 2.25, 2.5},
                 dense_volts[] = {-0.5, 1, 2.5, 3, 4.5, 5}; /* 2 t */
    const Channel sparse = {.samples = 4, .stride = 1, .seconds = sparse_times, .volts = sparse_volts},
                  dense = {.samples = 6, .stride = 1, .seconds = dense_times, .volts = dense_volts};
    Trace trace = {0};
    Alignment alignment;
    assert_ok(channels_align((const Channel *[]){&dense, &sparse}, 2, 0, false, &trace, &alignment, &error));
    assert_int_equal(trace.rows, 3); /* nothing is extrapolated to t = 3 */
    for (size_t row = 0; row < trace.rows; row++) {
        assert_true(trace.times[row] == (double)row && trace_row(&trace, row)[1] == 7 + (double)row);
        assert_near(trace_row(&trace, row)[0], 2 * (double)row, 1e-15);
    }
    trace_free(&trace);
}

/* Five vectors do not fit the width of ngspice's page. */
TEST(what_ngspice_itself_prints_and_writes_has_the_samples_of_its_raw_file) {
    static const char *const commands[] = {"print $V >w", "wrdata w $V",
                                           "set wr_singlescale\\nset wr_vecnames\\nwrdata w $V"};
    put_file("five", "0 .1 0 0 0\n.1 0 .1 0 0\n0 .1 0 .1 0\n0 0 .1 0 .1\n0 0 0 .1 0\n");
#define FIVE "five --v0 0.2,-0.5,0.3,0.6,-0.1 "
    assert_exit(0, "hopspice netlist " FIVE "-o d.cir && ngspice -b -r raw d.cir >/dev/null && "
                   "hopspice check " FIVE "--waves raw --json");
    const double expected = number_at("trajectory.max_error");
    for (size_t k = 0; k <= COUNT_OF(commands); k++) {
        if (k == COUNT_OF(commands))
            assert_exit(0, "ngspice -b d.cir >w");
        else
            assert_exit(
                0,
                "V='v(v1) v(v2) v(v3) v(v4) v(v5)'; rm -f w; "
                "sed \"s/^.end$/.control\\nrun\\n%s\\nquit\\n.endc\\n&/\" d.cir >c.cir && ngspice -b c.cir",
                commands[k]);
        assert_exit(0, "hopspice check " FIVE "--waves w --json");
        assert_true(number_at("tolerance") == 1e-3);
        assert_near(number_at("trajectory.max_error"), expected, 1e-5);
    }
}

TEST_MAIN(CASE(the_output_says_which_column_was_taken_for_which_neuron),
          CASE(a_channel_that_is_in_doubt_is_refused), CASE(a_late_record_keeps_its_times),
          CASE(a_record_that_misses_most_of_the_movement_cannot_pass), CASE(each_run_is_judged_by_itself),
          CASE(files_with_times_of_their_own_are_judged_together),
          CASE(a_missing_sample_is_left_out_but_one_over_range_is_refused),
          CASE(a_straight_line_is_read_exactly_between_its_samples),
          CASE(what_ngspice_itself_prints_and_writes_has_the_samples_of_its_raw_file))
