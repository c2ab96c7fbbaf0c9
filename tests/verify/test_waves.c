#include "base/random.h"
#include "support/support.h"

#define CHECK "hopspice check examples/two-neuron.xml "
#define SCOPE CHECK "--volts-per-unit 8 --tau 1m --waves w "

enum { ROWS = 2000 };
static double samples[ROWS][2];

/* From the oracle, at 100 samples a time unit. */
static void solve(const char *options) {
    Fixture fixture;
    fixture_load(&fixture, "examples/two-neuron.xml", options);
    for (size_t row = 0; row < ROWS; row++)
        oracle_solve(&fixture.network, 0.01 * (double)row, 1 + row / 10, samples[row]);
    fixture_free(&fixture);
}

/* `format` takes the time in `unit` seconds, and two voltages. */
static void put_scope(const char *preamble, const char *format, double unit, int first, int last, int stride,
                      double noise) {
    Random random = {7};
    FILE *stream = fopen("w", "w");
    require(stream, "cannot write");
    fputs(preamble, stream);
    for (int row = first; row < last; row += stride) {
        const double *v = samples[row < 0 ? 0 : row],
                     first_volts = 8 * (v[0] + noise * random_normal(&random));
        fprintf(stream, format, unit > 0 ? 1e-5 * row / unit : row - first, first_volts,
                8 * (v[1] + noise * random_normal(&random)));
    }
    fclose(stream);
}

TEST(ngspices_raw_files_pass_whole_and_not_when_cut) {
    assert_exit(0, "hopspice netlist examples/two-neuron.xml | sed 's/^.tran/.op\\n&/' >d.cir");
    for (size_t k = 0; k < 2; k++) {
        assert_exit(0, "SPICE_ASCIIRAWFILE=%zu ngspice -b -r w d.cir >/dev/null && " CHECK "--waves w --json",
                    k);
        assert_between(number_at("trajectory.max_error"), 1e-6, 2e-4);
        assert_exit(1, CHECK "--waves w --gain 1.42");
        assert_refused("head -c -9 w >cut && " CHECK "--waves cut", "cut short");
    }
}

TEST(one_step_of_a_simulator_across_a_short_pulse_is_not_coarse) {
    put_file("two", "0 1\n1 0\n");
    assert_exit(0,
                "O='two --v0 0.2,-0.5 --t-end 30 --pulses 1:20:20.001:2000'; hopspice netlist $O -o d.cir && "
                "ngspice -b -r w d.cir >/dev/null && hopspice check $O --waves w");
}

TEST(ltspices_raw_files_are_read_in_each_layout) {
    solve("");
    for (int by_variable = 0; by_variable < 2; by_variable++) {
        assert_exit(
            0,
            "printf 'Title: t\\nDate: d\\nPlotname: Transient Analysis\\nFlags: real forward%s\\nNo. "
            "Variables: 3\\n"
            "No. Points: %d\\nOffset: 0\\nCommand: Linear Technology Corporation LTspice XVII\\nVariables:\\n"
            "\\t0\\ttime\\ttime\\n\\t1\\tV(b)\\tvoltage\\n\\t2\\tV(a)\\tvoltage\\nBinary:\\n' | iconv -t "
            "UTF-16LE >w",
            by_variable ? " fastaccess" : "", ROWS);
        FILE *stream = fopen("w", "a");
        for (int k = 0; k < 3 * ROWS; k++) {
            const int row = by_variable ? k % ROWS : k / 3, column = by_variable ? k / ROWS : k % 3;
            if (column)
                fwrite(&(float){(float)(8 * samples[row][2 - column])}, 4, 1, stream);
            else
                fwrite(&(double){1e-5 * row * (row % 3 ? 1 : -1)}, 8, 1, stream);
        }
        fclose(stream);
        assert_exit(0, SCOPE "--nodes a,b --json");
        assert_at_most(number_at("trajectory.max_error"), 1e-4);
        assert_refused(SCOPE "--nodes a,c", "from V(b), V(a)");
    }
}

TEST(an_oscilloscopes_record_passes_with_preamble_noise_and_pretrigger) {
    static const struct {
        const char *preamble, *format;
        double unit;
    } forms[] = {
        {"Model,X1\nRecord Length,2200\nSample Interval,1e-5\n\nTIME,CH1,CH2\n", "%.6e,%.2f,%.2f\r\n", 1},
        {"x-axis,1,2\nsecond,Volt,Volt\n", "%+.5E,%+.3E,%+.3E\n", 1},
        {"X,CH1,CH2,Start,Increment,\nSequence,Volt,Volt,-2e-3,1e-5\n", "%.0f,%.2e,%.2e,\n", 0},
        {"Time;Channel A;Channel B\n(ms);(V);(V)\n\n", "%.3f;%.3f;%.3f\n", 1e-3},
    };
    solve("");
    for (size_t k = 0; k < COUNT_OF(forms); k++) {
        put_scope(forms[k].preamble, forms[k].format, forms[k].unit, -200, ROWS, 1, 0.01);
        assert_exit(0, SCOPE "--json");
        assert_at_most(number_at("trajectory.max_error"), 0.04);
    }
    put_scope("time\tV(n001)\tV(n002)\n", "%.9e\t%.7e\t%.7e\n", 1, 0, ROWS, 1, 0);
    assert_exit(0, SCOPE "--json");
    assert_true(number_at("tolerance") == 1e-3);
}

TEST(a_record_that_cannot_be_judged_says_so) {
    static const struct {
        int last, stride;
        double noise;
        const char *doubt;
    } cases[] = {{200, 1, 0, "short"}, {ROWS, 150, 0, "coarse"}, {ROWS, 1, 0.12, "noise"}};
    solve("");
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        put_scope("t,a,b\n", "%g,%g,%g\n", 1, 0, cases[k].last, cases[k].stride, cases[k].noise);
        assert_exit(1, SCOPE "--json --junit j.xml");
        assert_string_equal(string_at("doubt"), cases[k].doubt);
        assert_contains(get_file("j.xml"), "failures=\"1\"");
    }
    assert_refused("printf '0.02,1' >>w && " SCOPE, "w:2002: the file is cut short");
}

TEST(one_record_names_the_causes_that_it_cannot_tell_apart) {
    solve("bias=0,-0.4");
    put_scope("t,a,b\n", "%g,%g,%g\n", 1, -50, ROWS, 1, 0.005);
    assert_exit(1, SCOPE "--diagnose --json");
    assert_true(number_at("faults.0.neuron") == 2);
    assert_contains(string_at("faults.0.text"), "bias");
    assert_contains(string_at("faults.0.text"), "cannot");
}

TEST_MAIN(CASE(ngspices_raw_files_pass_whole_and_not_when_cut),
          CASE(one_step_of_a_simulator_across_a_short_pulse_is_not_coarse),
          CASE(ltspices_raw_files_are_read_in_each_layout),
          CASE(an_oscilloscopes_record_passes_with_preamble_noise_and_pretrigger),
          CASE(a_record_that_cannot_be_judged_says_so),
          CASE(one_record_names_the_causes_that_it_cannot_tell_apart))
