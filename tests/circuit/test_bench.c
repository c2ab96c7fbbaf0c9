/* What a class needs of a real circuit: few parts, a low supply, a start, and a list to order from. */
#include "support/support.h"

#define TWO "examples/two-neuron.xml "
#define LAB TWO "--cell pair --opamp MCP6002 --series E24 --single-supply "

static const char *const TOPOLOGIES[] = {"hopfield", "integrator"};
static const double MEMORY = -0.5729; /* V = g(V) at a gain of 1.4 */

TEST(the_pair_passes_on_5_and_3_3_volts_with_at_most_24_parts) {
    for (size_t k = 0; k < 4; k++) {
        const char *supply = k / 2 ? "3.3" : "5", *topology = TOPOLOGIES[k % 2];
        assert_exit(0, "hopspice check " LAB "--supply %s --topology %s --tol 0.05 --bom b.csv --json",
                    supply, topology);
        assert_string_equal(ran.err, "");
        assert_near(number_at("circuit.final.0"), MEMORY, 0.02);
        assert_exit(0,
                    "awk -F, '$2 ~ /resistor|diode|transistor|trimmer/ { n += $1 } END { print n }' b.csv");
        assert_between(strtod(ran.out, NULL), 18, 24);
    }
}

TEST(its_builds_end_in_the_right_state_with_cheap_parts_in_any_room) {
    for (size_t k = 0; k < quick_or_full(1, 2); k++) {
        assert_exit(0,
                    "hopspice montecarlo " LAB
                    "--supply %s --resistor-tol 5%% --capacitor-tol 10%% --temperature 25 --temperature-tol "
                    "10 --pass-if final --trials 200 --json",
                    k ? "5" : "3.3");
        assert_between(number_at("yield"), 0.95, 1);
        assert_true(number_at("tolerances.temperature") == 25 &&
                    number_at("tolerances.temperature_tol") == 10);
    }
}

TEST(a_single_supply_has_one_source_and_a_mid_rail_that_outputs_are_measured_from) {
    assert_exit(0, "hopspice netlist " LAB
                   "--supply 5 --bias 0.1,-0.1 -o d.cir && grep -c '^V[cer][cee]' d.cir");
    assert_string_equal(ran.out, "1\n");
    assert_exit(
        0, "hopspice netlist " LAB
           "--supply 5 -o d.cir && ngspice -b d.cir | awk '/^[0-9]+\t/ { last = $3 } END { print last }'");
    assert_near(strtod(ran.out, NULL), 2.5 + 0.45 * MEMORY, 0.02);
    /* The mid-rail moves by a quarter of V = 1, and the outputs move with it. */
    assert_exit(0,
                "sed -i '/^Rdl /s/10k/11k/' d.cir && hopspice check " TWO "--deck d.cir --diagnose --json");
    assert_near(number_at("circuit.final.0"), MEMORY, 0.02);
    assert_exit(0, "hopspice netlist " LAB
                   "--supply 5 -o d.cir && ngspice -b -r out.raw d.cir >/dev/null && hopspice check " LAB
                   "--supply 5 --waves out.raw --quiet");
}

TEST(the_split_solver_follows_the_mid_rail) {
    for (size_t k = 0; k < 2; k++) {
        assert_exit(0,
                    "hopspice check examples/three-neuron.xml --supply 5 --single-supply --bias 0.2 --trial "
                    "3 --resistor-tol 5%% --tol 0.5 --solver %s --json",
                    k ? "split" : "flat");
        static double flat;
        assert_string_equal(string_at("circuit.solver"), k ? "split" : "flat");
        flat = k ? flat : number_at("circuit.final.2");
        assert_near(number_at("circuit.final.2"), flat, 1e-3);
    }
}

TEST(the_default_opamp_suits_the_supply_and_a_named_one_must) {
    static const char *const cases[][2] = {{"2.5", "MCP6002"},
                                           {"1.65", "MCP6002"},
                                           {"4", "LM358"},
                                           {"9 --single-supply", "LM358"},
                                           {"5", "TL072"}};
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        assert_exit(0, "hopspice check " TWO "--supply %s --json", cases[k][0]);
        assert_string_equal(string_at("circuit.opamp"), cases[k][1]);
        assert_near(number_at("circuit.final.0"), MEMORY, 0.02);
    }
    assert_refused("hopspice netlist " TWO "--opamp TL072 --supply 4",
                   "rated for +-5 V at least; raise the supply, or choose --opamp LM358");
    assert_refused("hopspice netlist " TWO "--opamp MCP6002 --supply 9 --single-supply",
                   "rated for 6 V at most");
}

/* On ±6 V an LM741's inputs must stay within ±3 V, and a TL072's above -5 V on ±9 V. */
TEST(followers_keep_within_the_common_mode_range) {
    assert_exit(0, "hopspice netlist " TWO "--opamp LM741 --supply 6 --range unipolar --v0 0.3 --json");
    assert_true(number_at("circuit.volts_per_unit") == 3);
    assert_exit(0, "hopspice netlist " TWO "--supply 9 --bias -0.1");
    assert_contains(ran.out, "\nVrefn ");
    assert_exit(0, "hopspice netlist " TWO "--supply 15 --bias -0.1");
    assert_contains(ran.out, "\nXrn ");
    assert_lacks(ran.out, "\nVrefn ");
}

/* A neuron that is held saturated shows the diode's own drift, (V - 1.11 V - 3 kT/q) / T for each degree. */
TEST(the_temperature_acts_and_the_verdict_states_the_drift) {
    double volts[2];
    put_file("w", "0");
    for (int warm = 0; warm < 2; warm++) {
        shell("hopspice check w --bias 30 --u0 30 --t-end 1 --cell pair --temperature %d --json",
              warm ? 32 : 22);
        volts[warm] = number_at("circuit.final.0") * number_at("circuit.volts_per_unit");
    }
    const double drift = ((volts[0] + volts[1]) / 2 - 1.11 - 3 * 0.02587) / 300.15;
    assert_near((volts[1] - volts[0]) / 10, drift, 0.1 * -drift);
    assert_between(number_at("circuit.shaper.drift") * number_at("circuit.volts_per_unit"), 0.9 * -drift,
                   1.3 * -drift);
    assert_exit(1, "hopspice check " LAB "--supply 5 --temperature 50 --budget --json");
    assert_string_equal(string_at("cause"), "temperature");
    assert_string_equal(string_at("budget.0.cause"), "temperature");
    assert_exit(0, "hopspice netlist " LAB "--supply 5 --temperature 50");
    assert_contains(ran.out, "\n.temp 50\n");
}

TEST(trials_draw_the_supply_and_the_temperature) {
    double least = INFINITY, most = 0;
    for (int trial = 1; trial <= 12; trial++) {
        assert_exit(0,
                    "hopspice netlist " TWO "--supply-tol 5%% --temperature-tol 10 --trial %d | awk '/^Vcc/ "
                    "{ v = $4 } /^.temp/ { print \"\"; print v \",\" $2 }'",
                    trial);
        assert_near(csv_at(0, 0), 15, 0.75);
        assert_near(csv_at(0, 1), 27, 10);
        least = fmin(least, csv_at(0, 0)), most = fmax(most, csv_at(0, 0));
    }
    assert_between(most - least, 0.75, 1.5);
}

TEST(a_gain_ramp_can_be_built) {
    for (size_t k = 0; k < 2; k++) {
        assert_exit(
            0, "hopspice check " TWO "--gain %s --ramp-time 8 --t-end 12 --parts real --topology %s --json",
            k ? "3 --gain-to 0.5" : "0.5 --gain-to 3", TOPOLOGIES[k]);
        assert_at_most(number_at("trajectory.max_error"), 0.05);
    }
    assert_exit(0, "hopspice check examples/maxcut.xml --parts real --json");
    assert_true(number_at("readout.cut") == 12);
}

/* 1 MΩ beside 1 kΩ takes a thousandth. */
TEST(a_probe_on_an_output_or_a_state_changes_nothing) {
    assert_exit(0,
                "hopspice netlist " TWO "--parts real -o d.cir && hopspice check " TWO "--deck d.cir --json");
    const double alone = number_at("circuit.final.0");
    assert_exit(0, "sed -i 's/^.end$/Rp1 tp1 0 1Meg\\nCp1 tp1 0 200p\\nRp2 un2 0 1Meg\\n.end/' d.cir && "
                   "hopspice check " TWO "--deck d.cir --nodes tp1,tp2 --json");
    assert_near(number_at("circuit.final.0"), alone * 0.999, 2e-4);
}

TEST(the_parts_list_counts_packages_and_names_the_capacitors) {
    assert_exit(0, "hopspice netlist " TWO
                   "--opamp LM741 --resistor-tol 2%% --capacitor-tol 10%% --bom b.csv -o d.cir && cat b.csv");
    assert_string_equal(ran.err, "");
    static const char *const rows[] = {"\n4,op-amp package,LM741,",
                                       "\n8,capacitor,1e-07,100 nF X7R ceramic,",
                                       "10 \u00B5F electrolytic,Cbp Cbn\n",
                                       "10 pF C0G ceramic,",
                                       "F 10% film,C1 C2\n",
                                       "\u03A9 2%,Rw1_2 Rw2_1\n",
                                       "1,trimmer,",
                                       "\n4,switch,"};
    for (size_t k = 0; k < COUNT_OF(rows); k++)
        assert_contains(ran.out, rows[k]);
}

TEST(no_resistor_of_a_small_example_is_above_2_2_megohms) {
    static const char *const examples[] = {"two-neuron", "three-neuron", "four-attractors", "ring"};
    for (size_t k = 0; k < 2 * COUNT_OF(examples); k++)
        assert_exit(0,
                    "hopspice netlist examples/%s.xml --parts real --topology %s --bom b.csv >/dev/null && "
                    "awk -F, '$2 == \"resistor\" && $3 > 2.2e6 && $3 !~ /k/ { print; exit 1 }' b.csv",
                    examples[k / 2], TOPOLOGIES[k % 2]);
}

TEST(a_sound_board_that_rests_beyond_the_memory_is_not_failed_on_its_energy) {
    assert_exit(0, "hopspice netlist " LAB
                   "--supply 5 --temperature 20 -o d.cir && ngspice -b -r out.raw d.cir >/dev/null");
    assert_exit(0, "hopspice check " LAB "--supply 5 --waves out.raw --json");
    assert_between(number_at("energy.largest_rise"), 1e-3, 1e-2);
    assert_exit(0, "hopspice check " TWO "--deck d.cir");
    /* Ringing of the same size is no such rest. */
    assert_exit(0, "hopspice netlist " TWO
                   "--parts real | sed 's/^Vrun.*/&\\nVring ring v1 SIN(0 0.6 200)/' >d.cir");
    assert_exit(1, "hopspice check " TWO "--deck d.cir --nodes ring,v2");
    assert_contains(ran.out, "within the tolerance, but its energy rises");
}

TEST(a_deck_from_elsewhere_is_measured_from_its_mid_rail_too) {
    assert_exit(0, "hopspice netlist " LAB "--supply 5 | sed '2,$s/^[*].*//; /^Rdl /s/10k/11k/' >d.cir");
#define FOREIGN                                                                                              \
    "hopspice check " TWO "--deck d.cir --tau 10m --volts-per-unit 0.45 --supply 5 --single-supply "
    assert_exit(0, FOREIGN "--json");
    assert_near(number_at("circuit.final.0"), MEMORY, 0.02);
    assert_exit(1, FOREIGN "--zero-volts 2.5");
}

TEST_MAIN(CASE(a_deck_from_elsewhere_is_measured_from_its_mid_rail_too),
          CASE(a_sound_board_that_rests_beyond_the_memory_is_not_failed_on_its_energy),
          CASE(the_pair_passes_on_5_and_3_3_volts_with_at_most_24_parts),
          CASE(its_builds_end_in_the_right_state_with_cheap_parts_in_any_room),
          CASE(a_single_supply_has_one_source_and_a_mid_rail_that_outputs_are_measured_from),
          CASE(the_split_solver_follows_the_mid_rail),
          CASE(the_default_opamp_suits_the_supply_and_a_named_one_must),
          CASE(followers_keep_within_the_common_mode_range),
          CASE(the_temperature_acts_and_the_verdict_states_the_drift),
          CASE(trials_draw_the_supply_and_the_temperature), CASE(a_gain_ramp_can_be_built),
          CASE(a_probe_on_an_output_or_a_state_changes_nothing),
          CASE(the_parts_list_counts_packages_and_names_the_capacitors),
          CASE(no_resistor_of_a_small_example_is_above_2_2_megohms))
