#include "support/support.h"

#define LINEAR "w --transfer clip --u0 0 "

TEST(a_ramp_input_gives_its_closed_form_in_equations_and_circuit) {
    static const char *const engines[] = {"euler", "spice --solver flat", "spice --solver split",
                                          "spice --parts real"};
    put_file("w", "0");
    for (size_t k = 0; k < COUNT_OF(engines); k++) {
        assert_exit(0, "hopspice run " LINEAR "--gain 1 --pwl 1:1=0:3=0.6 --t-end 4 --samples 5 --engine %s",
                    engines[k]);
        const double at_corner = 0.3 * (1 + exp(-2)), margin = k == 0 ? 1e-8 : k < 3 ? 1e-4 : 1e-2;
        assert_near(csv_at(3, 1), at_corner, margin);
        assert_near(csv_at(4, 1), 0.6 + (at_corner - 0.6) * exp(-1), margin);
    }
}

TEST(a_gain_ramp_is_geometric_in_equations_and_circuit) {
    put_file("w", "0");
    for (size_t k = 0; k < 2; k++) {
        assert_exit(
            0,
            "hopspice run w --transfer clip --u0 0.1 --bias 0.1 --gain 1 --gain-to 9 --ramp-time 2 --t-end 3 "
            "--samples 4 --engine %s",
            k ? "spice" : "euler");
        assert_near(csv_at(1, 1), 0.3, 1e-6);
        assert_near(csv_at(3, 1), 0.9, 1e-6);
    }
    assert_exit(0, "hopspice check w --u0 0.1 --gain-to 9 --t-end 3");
    assert_contains(ran.out, "needs constant inputs and gain");
}

TEST(a_short_late_pulse_is_not_stepped_over) {
    put_file("w", "0");
    assert_exit(0, "hopspice check " LINEAR "--gain 1 --pulses 1:300:300.01:50 --json");
    assert_true(number_at("t_end") > 305 && number_at("circuit.settling_time") > 300);
    assert_exit(0, "mkdir -p own && grep -v '^Ru' '" SOURCE_DIR
                   "/templates/ideal-integrator.cir' >own/ideal-integrator.cir");
    assert_exit(1, "hopspice check " LINEAR
                   "--gain 1 --pulses 1:300:300.01:50 --topology integrator --templates own --json");
    assert_near(number_at("trajectory.max_error"), 50 * (1 - exp(-0.01)), 0.002);
}

/* A pulse of width w and height q/w leaves a linear neuron at q (1 - exp(-w))/w. */
TEST(a_pulse_of_a_millionth_of_the_run_brings_its_charge_and_no_false_rise_of_the_energy) {
    put_file("w", "0");
    assert_exit(0, "hopspice check " LINEAR "--gain 1 --pulses 1:29:29.00003:20000 --t-end 30 --json");
    assert_near(number_at("circuit.final.0"), 0.6 * exp(-1), 1e-4);
    assert_exit(0, "hopspice check examples/two-neuron.xml --t-end 30 --pulses 1:20:20.001:2000 --json");
    assert_true(number_at("energy.applies") && number_at("energy.partly") && number_at("energy.monotone"));
}

TEST(the_first_step_on_a_steep_edge_is_as_accurate_as_the_rest) {
    static const char options[] = LINEAR "--gain 1 --pulses 1:29:29.00003:20000 --t-end 30";
    put_file("w", "0");
    assert_exit(0, "hopspice check %s --tol 1e-6", options);
    assert_exit(0, "hopspice netlist %s -o d.cir && hopspice check %s --deck d.cir --tol 1e-6", options,
                options);
}

TEST(a_bad_schedule_is_named) {
    assert_refused("hopspice run examples/two-neuron.xml --pulses 3:1:2:1", "from 1 to 2");
    assert_refused("hopspice run examples/two-neuron.xml --pulses 1:2:1:1", "ends after");
    assert_refused("hopspice run examples/two-neuron.xml --pwl 1:2=1:1=0", "rise");
    assert_refused("hopspice run examples/two-neuron.xml --gain-to 5", "--ramp-time");
}

TEST_MAIN(CASE(the_first_step_on_a_steep_edge_is_as_accurate_as_the_rest),
          CASE(a_pulse_of_a_millionth_of_the_run_brings_its_charge_and_no_false_rise_of_the_energy),
          CASE(a_ramp_input_gives_its_closed_form_in_equations_and_circuit),
          CASE(a_gain_ramp_is_geometric_in_equations_and_circuit),
          CASE(a_short_late_pulse_is_not_stepped_over), CASE(a_bad_schedule_is_named))
