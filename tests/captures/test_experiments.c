#include "support/scope.h"

#define TWO "hopspice check examples/two-neuron.xml "
#define FOUR "w --bias 0.3,-0.2,0.1,-0.4 "
#define START "--v0 0.5,-0.4,-0.6,0.3 "
#define SCALES "--tau 10m --volts-per-unit 10 "

static const double OUTPUTS[] = {0.5, -0.4, -0.6, 0.3};

/* A board of four neurons with 1% resistors, and this awk rule on its deck. */
static void put_board(const char *edit) {
    put_file("w", "0 -1 1 0.5\n-1 0 -1 1\n1 -1 0 -0.5\n0.5 1 -0.5 0\n");
    assert_exit(0,
                "hopspice netlist " FOUR START
                "--parts real --tau 10m --trial 1 --quiet | LC_ALL=C awk '%s 1' >d.cir",
                edit);
}

static void capture(const double *outputs, const size_t *neurons, size_t channels, double release_seconds,
                    const char *path) {
    static Random random = {3};
    scope_capture((Scope){0.01, 10, 0.1, release_seconds, USUAL_TRANSFER}, "d.cir", outputs, 4, neurons,
                  channels, &random, path);
}

TEST(neurons_may_go_unrecorded) {
    put_board("");
    capture(OUTPUTS, (size_t[]){1, 3}, 2, 0, "a.csv");
    assert_exit(0,
                "hopspice check " FOUR START SCALES "--waves a.csv --nodes CH1,-,CH2 --json --report r.html");
    assert_true(number_at("record.channels.1.neuron") == 3 &&
                json_is_null(json_at(ran.json, "circuit.final.1")));
    assert_true(json_is_false(json_at(ran.json, "energy.applies")));
    assert_exit(1, "hopspice check " FOUR START SCALES "--waves a.csv --nodes CH1,CH2");
    assert_contains(ran.out, "has 2 of the 4 neurons");
    assert_refused("hopspice check " FOUR SCALES "--waves a.csv --nodes CH1,-,CH2",
                   "give that with --v0 or --u0");
    assert_refused("hopspice check " FOUR START SCALES "--waves a.csv --nodes -,-", "names no channel");
}

TEST(files_of_one_start_may_each_have_their_own_trigger) {
    put_board("");
    capture(OUTPUTS, (size_t[]){1, 2}, 2, 0.012, "a.csv");
    capture(OUTPUTS, (size_t[]){3, 4}, 2, 0.031, "b.csv");
    assert_exit(0, "hopspice check " FOUR START
                   "--waves a.csv --waves b.csv --t-zero auto --tau auto --volts-per-unit auto --json");
    assert_near(number_at("record.captures.0.t_zero"), 0.012, 3e-4);
    assert_near(number_at("record.captures.1.t_zero"), 0.031, 3e-4);
    assert_near(number_at("circuit.seconds_per_unit"), 0.01, 0.0005);
    assert_near(number_at("circuit.volts_per_unit"), 10, 0.4);
    assert_refused("hopspice netlist w --tau auto", "needs check with --waves");
}

TEST(a_misfit_of_the_scales_is_never_blamed_on_a_part) {
    static const char *const misfits[] = {SCALES "--t-zero 17m", "--tau 7m --volts-per-unit 10 --t-zero 20m",
                                          "--tau 10m --volts-per-unit 100 --t-zero 20m", SCALES};
    put_board("");
    capture(OUTPUTS, (size_t[]){1, 2, 3, 4}, 4, 0.02, "a.csv");
    for (size_t k = 0; k < COUNT_OF(misfits); k++) {
        assert_exit(1, "hopspice check " FOUR START "--waves a.csv %s --diagnose --json", misfits[k]);
        assert_string_equal(string_at("doubt"), "scales");
        assert_null(json_at(ran.json, "faults.0"));
        assert_near(number_at("record.fitted.t_zero"), 0.02, 3e-4);
        assert_near(number_at("record.fitted.tau"), 0.01, 0.0005);
    }
}

TEST(whole_records_of_other_starts_join_and_the_worst_decides) {
    static const double starts[][4] = {{0.7, -0.7, -0.7, 0.7}, {-0.7, -0.7, 0.7, 0.7}, {0.7, 0.7, 0.7, -0.7}};
    put_board("$1 == \"Rw2_4\" { next }");
    for (size_t k = 0; k < COUNT_OF(starts); k++)
        capture(starts[k], (size_t[]){1, 2, 3, 4}, 4, 0, (const char *[]){"a.csv", "b.csv", "c.csv"}[k]);
    assert_exit(1,
                "hopspice check " FOUR SCALES "--waves a.csv --waves b.csv --waves c.csv --diagnose --json");
    assert_string_equal(string_at("faults.0.part"), "Rw2_4");
    assert_near(number_at("faults.0.measured"), 0, 0.1);
    assert_true(number_at("trajectory.max_error") == fmax(number_at("record.captures.0.max_error"),
                                                          fmax(number_at("record.captures.1.max_error"),
                                                               number_at("record.captures.2.max_error"))));
}

TEST(faults_of_a_board_beyond_its_values_are_not_blamed_on_a_weight) {
    static const char *const cases[][2] = {{"$1 == \"Ri3\" { next }", "dead"},
                                           {"$1 == \".tran\" { print \"Rsolder u1 u2 0.1\" }", "short"},
                                           {"$1 ~ /^V(cc|ee)$/ { $4 *= 0.7 }", "supply"}};
    put_board("");
    assert_exit(0, "hopspice plan " FOUR "--tau 10m -o plan.csv --json");
    json_t *plan = json_incref(ran.json);
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        put_board(cases[k][0]);
        scope_follow_plan(plan, "d.cir", USUAL_TRANSFER, &(Random){k});
        assert_exit(1, "hopspice check " FOUR SCALES "--plan plan.csv --t-zero auto --diagnose --json");
        assert_string_equal(string_at("faults.0.kind"), cases[k][1]);
    }
    json_decref(plan);
}

/* The breadboard's scales: 7 mV of hum is 1.6% of V = 1. */
TEST(mains_hum_is_no_rise_of_the_energy) {
    for (int hertz = 50; hertz <= 60; hertz += 10)
        assert_exit(0,
                    "hopspice run examples/two-neuron.xml --t-end 16 --samples 8001 | LC_ALL=C awk -F, 'NR "
                    "== 1 { print \"t,a,b\"; next } "
                    "{ h = 0.007 * sin(3.14159265 * %d * $1); print $1 / 2 \",\" 0.45 * $2 + h \",\" 0.45 * "
                    "$3 + h }' >w.csv && " TWO "--waves w.csv --tau 0.5 --volts-per-unit 0.45",
                    hertz);
}

TEST(a_large_networks_record_names_the_neuron_that_breaks_first) {
    assert_exit(
        1,
        "hopspice make ring --neurons 40 -o ring.xml >log && hopspice run ring.xml --samples 2001 --t-end 10 "
        "--pulses 7:0:10:0.5 >w.csv && hopspice check ring.xml --waves w.csv --tau 1 --volts-per-unit 1 "
        "--diagnose --json");
    assert_string_equal(string_at("faults.0.kind"), "equation");
    assert_true(number_at("faults.0.neuron") == 7);
}

TEST(a_plan_is_read_as_a_spreadsheet_saves_it_or_refused_with_its_line) {
    static const char *const cases[][2] = {
        {"file,CH1,V1\n", "p.csv:1: the plan is for 1 neurons"},
        {"name,CH1,V1,V2\n", "p.csv:1: the headings"},
        {"file,CH1,V1,V2\n", "no captures"},
        {"file,CH1,V1,V2\n\nw.csv,3,0,0\n", "p.csv:3: CH1: '3' is no neuron"},
        {"file,CH1,CH2,V1,V2\nw.csv,1,1,0,0\n", "already on CH1"},
        {"file,CH1,V1,V2\nw.csv,1,7,0\n", "not in volts"},
        {"file,CH1,V1,V2\nw.csv,1,0\n", "V2: '' is no output"},
        {"file,CH1,V1,V2\nw.csv,1,0,0,0\n", "more cells"},
        {"file,CH1,V1,V2\nlost.csv,1,0,0\n", "lost.csv"}};
    assert_exit(
        0, "mkdir -p lab && hopspice run examples/two-neuron.xml --samples 500 | tee w.csv >'lab/a;b.csv'");
    put_file("lab/p.csv", "\xEF\xBB\xBF"
                          "file;CH1;CH2;V1;V2;note\r\n\"a;b.csv\";1;2;0,2;-0,5;again\r\n;;;;\r\n");
    assert_exit(0, TWO "--plan lab/p.csv --tau 1 --volts-per-unit 1");
    assert_refused(TWO "--plan lab/p.csv --tau 1 --volts-per-unit 1 --report 'lab/a;b.csv'", "is an input");
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        put_file("p.csv", cases[k][0]);
        assert_refused(TWO "--plan p.csv", cases[k][1]);
    }
}

TEST(a_slip_in_taking_the_captures_is_not_blamed_on_a_part) {
    static const char *const cases[][3] = {
        {"plan.csv", "NR == 2 { $7 = -$7 }", "in capture 1 it does not start where it should"},
        {"capture-2.csv", "NR > 1 { $3 += 1.5 }", "in capture 2 its channel seems to have a wrong offset"}};
    put_board("");
    assert_exit(0, "hopspice plan " FOUR "--tau 10m -o plan.csv --json");
    json_t *plan = json_incref(ran.json);
    scope_follow_plan(plan, "d.cir", USUAL_TRANSFER, &(Random){1});
    json_decref(plan);
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        assert_exit(1,
                    "rm -rf slip && mkdir slip && cp plan.csv capture-*.csv slip && LC_ALL=C awk -F, -v "
                    "OFS=, '%s 1' %s >slip/%s && "
                    "hopspice check " FOUR SCALES "--plan slip/plan.csv --t-zero auto --diagnose --json",
                    cases[k][1], cases[k][0], cases[k][0]);
        assert_contains(string_at("faults.0.text"), cases[k][2]);
        assert_true(number_at("faults.0.neuron") == 2 && !json_at(ran.json, "faults.0.parts.0") &&
                    !json_at(ran.json, "faults.1"));
    }
}

TEST_MAIN(CASE(a_slip_in_taking_the_captures_is_not_blamed_on_a_part), CASE(neurons_may_go_unrecorded),
          CASE(files_of_one_start_may_each_have_their_own_trigger),
          CASE(a_misfit_of_the_scales_is_never_blamed_on_a_part),
          CASE(whole_records_of_other_starts_join_and_the_worst_decides),
          CASE(faults_of_a_board_beyond_its_values_are_not_blamed_on_a_weight),
          CASE(mains_hum_is_no_rise_of_the_energy),
          CASE(a_large_networks_record_names_the_neuron_that_breaks_first),
          CASE(a_plan_is_read_as_a_spreadsheet_saves_it_or_refused_with_its_line))
