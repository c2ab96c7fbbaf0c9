#include "support/support.h"

static const char *const TOPOLOGIES[] = {"hopfield", "integrator"};

TEST(the_decks_in_netlists_are_current) {
    assert_exit(
        0, "for deck in '" SOURCE_DIR "'/netlists/*.cir; do name=${deck##*/}; parts=ideal; "
           "case $name in *.real.cir) parts=real;; esac; "
           "hopspice netlist examples/${name%%%%.*}.xml --parts $parts | diff \"$deck\" - || exit 1; done");
}

static double header_value(const char *text, const char *label) {
    const char *at = strstr(text, label);
    require(at, "no %s", label);
    return strtod(at + strlen(label), NULL);
}

TEST(a_deck_runs_unchanged_in_ngspice_and_gives_the_same_trajectory) {
    static const char *const examples[] = {"examples/two-neuron.xml", "examples/letters.xml"};
    for (size_t k = 0; k < 4; k++) {
        Fixture fixture;
        fixture_load(&fixture, examples[k / 2], "");
        assert_exit(0, "hopspice netlist %s --topology %s -o deck.cir && ngspice -b deck.cir",
                    examples[k / 2], TOPOLOGIES[k % 2]);
        assert_contains(ran.out, "v(v2)");
        assert_lacks(ran.err, "arning");
        assert_exit(0, "ngspice -b -r out.raw deck.cir");
        assert_at_most(oracle_raw_error(&fixture.network, "out.raw",
                                        header_value(get_file("deck.cir"), "seconds_per_unit =")),
                       2e-4);
        fixture_free(&fixture);
    }
}

/* With KLU and its default pivots, ngspice 42 to 46 give up on this circuit once an amplifier saturates. */
#define SATURATING "w --transfer tanh --gain 60 --topology integrator --u0 0.002,-0.005 --t-end 1"

TEST(an_integrator_that_saturates_runs_with_klu_and_falls_back_without_its_pivots) {
    put_file("w", "2 -2\n2 2\n");
    assert_exit(0, "hopspice netlist " SATURATING
                   " -o d.cir && grep '^.options klu' d.cir && ngspice -b -r out.raw d.cir");
    assert_exit(0, "(grep -v -e pivrel -e '^.end' d.cir; seq 2000 | sed 's/.*/Rpad& pad 0 1/') >large.cir && "
                   "hopspice check " SATURATING " --deck large.cir");
}

TEST(the_spice_engine_lands_on_its_samples) {
    assert_exit(0, "hopspice run examples/two-neuron.xml --engine spice --t-end 5 --samples 6");
    assert_near(csv_at(0, 1), 0.2, 1e-8);
    assert_near(csv_at(1, 1), -0.2190109, 1e-4);
    assert_near(csv_at(5, 2), -0.4981310, 1e-4);
}

TEST(a_name_stays_a_comment) {
    put_file("n.xml",
             "<network format=\"1\" name=\"a&#10;.control&#10;shell x\\\\\"><weights>1</weights></network>");
    assert_exit(0, "hopspice netlist n.xml");
    assert_contains(ran.out, "\n* network: \"a .control shell x\\\\\"\n");
}

TEST_MAIN(CASE(an_integrator_that_saturates_runs_with_klu_and_falls_back_without_its_pivots),
          CASE(the_decks_in_netlists_are_current),
          CASE(a_deck_runs_unchanged_in_ngspice_and_gives_the_same_trajectory),
          CASE(the_spice_engine_lands_on_its_samples), CASE(a_name_stays_a_comment))
