#include "support/support.h"

TEST(every_example_passes_under_both_solvers) {
    assert_exit(0, "for f in examples/*.xml; do hopspice check $f && case $f in *stereo* | *damaged*) ;; *) "
                   "hopspice check $f --solver flat && hopspice check $f --solver split --topology "
                   "integrator;; esac || exit 1; done");
}

TEST(the_made_examples_are_current) {
    assert_exit(0, "mkdir -p made && examples/problems/remake made && for f in made/*; do cmp $f "
                   "examples/${f#made/} || exit 1; done");
}

TEST(a_self_connection_forgets_integrates_or_latches) {
    assert_exit(0, "hopspice run examples/self-connection.xml --engine spice --samples 21");
    assert_near(csv_at(2, 1), 0.6 * (1 - exp(-0.5)), 1e-3);
    assert_near(csv_at(20, 1), 0, 1e-3);
    assert_near(csv_at(5, 2), 0.3, 1e-3);
    assert_near(csv_at(20, 2), 0.6, 1e-3);
    assert_near(csv_at(20, 3), 1, 1e-9);
}

TEST(each_quadrant_has_its_attractor) {
    for (int k = 0; k < 4; k++) {
        const double x = k % 2 ? 1 : -1, y = k / 2 ? 1 : -1;
        assert_exit(0, "hopspice run examples/four-attractors.xml --v0 %g,%g --json", 0.1 * x, 0.2 * y);
        assert_true(number_at("final.0") == x && number_at("final.1") == y);
    }
}

TEST(pulses_flip_the_latch_and_the_energy_is_judged_between_them) {
    assert_exit(0, "hopspice run examples/latch.xml --engine spice --samples 26");
    assert_true(csv_at(4, 1) > 0.99 && csv_at(14, 1) < -0.99 && csv_at(14, 2) > 0.99 && csv_at(25, 1) > 0.99);
    assert_exit(0, "hopspice check examples/latch.xml --json");
    assert_true(number_at("energy.applies") && number_at("energy.partly") && number_at("energy.monotone"));
}

TEST(three_neurons_put_any_one_sign_right) {
    static const char *const starts[] = {"-0.5,0.5,-0.5", "0.5,-0.5,-0.5", "0.5,0.5,0.5"};
    for (size_t k = 0; k < COUNT_OF(starts); k++) {
        assert_exit(0, "hopspice run examples/three-neuron.xml --v0 %s --json", starts[k]);
        assert_true(number_at("final.0") == 1 && number_at("final.1") == 1 && number_at("final.2") == -1);
    }
}

TEST(the_letters_are_recalled_and_the_mixture_is_spurious) {
    assert_exit(0, "hopspice check examples/letters.xml");
    assert_contains(ran.out, "recalls the inverse of P");
    assert_exit(0, "hopspice check examples/letters-from-noise.xml --json");
    assert_string_equal(string_at("readout.pattern"), "P");
    assert_false(number_at("readout.inverted"));
    assert_exit(0, "hopspice run examples/mixture.xml --t-end 100 --json");
    assert_true(number_at("readout.spurious"));
    assert_near(number_at("readout.overlap"), 0.5, 0.15);
    assert_exit(0, "hopspice run examples/mixture.xml --transfer arctan --gain 0.1 --t-end 300 --json");
    assert_false(number_at("readout.spurious"));
}

/* A tenth of the 81 pixels start inverted. */
TEST(the_demo_restores_a_letter_and_tells_of_the_solvers_only_when_asked) {
    assert_exit(0, "hopspice check examples/damaged-letter.xml");
    assert_contains(ran.out, "recalls A, and corrects 8 wrong pixels");
    assert_contains(ran.out, "  ##.######   #########\n");
    assert_lacks(ran.out, "solver");
    assert_exit(0, "hopspice check examples/damaged-letter.xml --verbose");
    assert_contains(ran.out, "split solver");
    assert_contains(ran.out, "linear associator");
}

TEST(the_asymmetric_network_computes_xor) {
    assert_exit(0, "hopspice run examples/xor.xml --engine spice --samples 41");
    for (size_t k = 0; k < 4; k++)
        assert_near(csv_at(10 * k + 9, 5), k == 1 || k == 2, 0.01);
}

TEST(each_recipes_example_gives_its_answer) {
    assert_exit(0, "hopspice run examples/ring.xml --engine spice --json");
    assert_near(number_at("readout.angle"), 120, 0.5);
    assert_exit(0, "hopspice run examples/ring.xml --u0 angle:300 --gain 0.4 --t-end 60 --json");
    assert_true(json_is_null(json_at(ran.json, "readout.angle")));
    assert_exit(0, "hopspice run examples/adc.xml --engine spice");
    assert_contains(ran.err, "code 10: 1010");
    assert_exit(0, "hopspice run examples/maxcut.xml --engine spice --json");
    assert_true(number_at("readout.cut") == 12);
    assert_exit(0, "hopspice run examples/qubo.xml --engine spice --json");
    assert_true(number_at("readout.value") == -21);
}

TEST_MAIN(CASE(the_demo_restores_a_letter_and_tells_of_the_solvers_only_when_asked),
          CASE(every_example_passes_under_both_solvers), CASE(the_made_examples_are_current),
          CASE(a_self_connection_forgets_integrates_or_latches), CASE(each_quadrant_has_its_attractor),
          CASE(pulses_flip_the_latch_and_the_energy_is_judged_between_them),
          CASE(three_neurons_put_any_one_sign_right),
          CASE(the_letters_are_recalled_and_the_mixture_is_spurious),
          CASE(the_asymmetric_network_computes_xor), CASE(each_recipes_example_gives_its_answer))
