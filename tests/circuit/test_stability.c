/* Each stage's phase margin, by an AC analysis in ngspice with 10 pF more at its input. */
#include "support/support.h"

/* Keeps the common parts and the first cell, whose op-amp `name` gets a model with a test source before its
 * inverting input. No current flows there, so the loop gain is exact. */
static const char OPEN_THE_LOOP[] =
    "/^.subckt hs_opamp/, /^.ends/ { copy = copy $0 \"\\n\" }\n"
    "/Neuron 2:/ { exit }\n"
    "$1 == name { $NF = \"tested\"; print; print \"Cstray\", $3, \"0 10p\"; plus = $2; minus = $3; next }\n"
    "$1 == \"Vhold\" { print \"Vhold hold 0\", 1 - run; next }\n"
    "$1 == \"Vrun\" { print \"Vrun run 0\", run; next }\n"
    "$1 == \"Vs1\" { $4 = start }\n"
    "{ print }\n"
    "END {\n"
    "  sub(/hs_opamp/, \"tested\", copy); sub(/v\\(inp,inn\\)/, \"v(inp,test)\", copy)\n"
    "  sub(/[.]ends/, \"Vtest test inn 0 ac 1\\n.ends\", copy); print copy\n"
    "  print \"Eloop loop 0\", minus, plus, 1\n"
    "  print \".ac dec 50 100 1g\\n.print ac vr(loop) vi(loop)\\n.end\"\n"
    "}\n";

/* The difference d between the inputs comes back as -T (d + 1). The margin is taken where |T| last falls
 * through 1. */
static double phase_margin(const char *name, bool is_running, double start_volts) {
    double margin = NAN, size_before = 0;
    put_file("open.awk", OPEN_THE_LOOP);
    assert_exit(0,
                "awk -v name=%s -v run=%d -v start=%g -f open.awk d.cir >ac.cir && ngspice -b ac.cir | awk "
                "'BEGIN { print } /^[0-9]+\t/ { print $3 \",\" $4 }'",
                name, is_running, start_volts);
    for (size_t row = 0; row < 350; row++) {
        const double real = csv_at(row, 0), imaginary = csv_at(row, 1),
                     size = hypot(real, imaginary) / hypot(real + 1, imaginary);
        if (size_before >= 1 && size < 1)
            margin = remainder(atan2(imaginary, real) - atan2(imaginary, real + 1), 2 * M_PI) * 180 / M_PI;
        size_before = size;
    }
    return margin;
}

/* While it runs, and while it is held. The shaper is held at eight states, from the end of its range down by
 * factors of 3. */
static double least_margin(const char *design) {
    char names[200];
    double least = INFINITY;
    assert_exit(0, "hopspice netlist %s -o d.cir --json", design);
    const double range = number_at("circuit.shaper.range"),
                 end_volts = range * strtod(strstr(get_file("d.cir"), "u = 1 is ") + 9, NULL);
    assert_exit(0, "awk '/Neuron 2:/ { exit } /^X.* hs_opamp$/ { print $1 }' d.cir");
    snprintf(names, sizeof names, "%s", ran.out);
    for (char *rest = names, *name; (name = strsep(&rest, "\n")) && name[0];) {
        for (int state = 0; state < (name[1] == 's' ? 9 : 2); state++) {
            const double margin = phase_margin(name, state == 0, end_volts * pow(3, 1 - state));
            require(margin > 0, "%s of %s has a margin of %g", name, design, margin);
            least = fmin(least, margin);
        }
    }
    return least;
}

TEST(a_follower_alone_has_the_margin_that_is_asked_for) {
    assert_exit(0, "hopspice netlist examples/two-neuron.xml --supply 20 --single-supply --opamp-margin 40 "
                   "--opamp-rout 1 -o d.cir");
    assert_near(phase_margin("Xm", false, 0), 40, 1.5);
}

TEST(a_stage_without_its_capacitor_is_seen_to_be_near_to_oscillating) {
    assert_exit(0, "hopspice netlist examples/two-neuron.xml --parts real | sed '/^Cg1 /d' >d.cir");
    assert_between(phase_margin("Xa1", false, 0), 0, 15);
}

TEST(each_stage_of_each_default_design_has_45_degrees) {
    static const char *const designs[] = {"two-neuron.xml --parts real",
                                          "two-neuron.xml --cell pair --supply 5 --single-supply --bias 0.1",
                                          "xor.xml --parts real",
                                          "letters.xml --parts real",
                                          "adc.xml --parts real",
                                          "qubo.xml --parts real",
                                          "maxcut.xml --parts real",
                                          "ring.xml --parts real",
                                          "latch.xml --parts real",
                                          "three-neuron.xml --parts real",
                                          "four-attractors.xml --parts real",
                                          "self-connection.xml --parts real",
                                          "slow-opamps.xml --parts real",
                                          "mixture.xml --parts real",
                                          "damaged-letter.xml --parts real",
                                          "letters-from-noise.xml --parts real",
                                          "stereo.xml --parts real",
                                          "two-neuron.xml --cell pair",
                                          "two-neuron.xml --supply 2.5",
                                          "slow-opamps.xml --opamp LM741",
                                          "slow-opamps.xml --opamp LM358",
                                          "slow-opamps.xml --opamp OP07",
                                          "letters.xml --opamp OP07"};
    double least = INFINITY;
    for (size_t k = 0; k < 2 * quick_or_full(3, COUNT_OF(designs)); k++) {
        char design[200];
        snprintf(design, sizeof design, "examples/%s --topology %s", designs[k / 2],
                 k % 2 ? "integrator" : "hopfield");
        const double margin = least_margin(design);
        print_message("%s: %.0f\n", design, margin);
        least = fmin(least, margin);
    }
    assert_between(least, 45, 90);
}

TEST_MAIN(CASE(a_follower_alone_has_the_margin_that_is_asked_for),
          CASE(a_stage_without_its_capacitor_is_seen_to_be_near_to_oscillating),
          CASE(each_stage_of_each_default_design_has_45_degrees))
