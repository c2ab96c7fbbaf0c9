/* The split solver on decks that it knows only by their structure. The whole deck in ngspice is the peer. */
#include "base/random.h"
#include "spice/user_deck.h"
#include "support/decks.h"

enum { NEURONS = 24 };

static void put_dense_network(uint64_t seed, size_t n) {
    Random random = {seed};
    FILE *stream = fopen("n.xml", "w");
    require(stream, "cannot write");
    fputs("<network format=\"1\"><bias>0.1</bias><spread>0.8</spread><t-end>3</t-end><weights>\n", stream);
    for (size_t k = 0; k < n * n; k++)
        fprintf(stream, "%g%c", random_normal(&random) / sqrt((double)n), (k + 1) % n ? ' ' : '\n');
    fputs("</weights></network>", stream);
    fclose(stream);
}

/* Returns how far the deck is from sound.cir. */
static double assert_agree(const char *deck, const char *design) {
    Trace flat, split, sound;
    Simulation whole, parted;
    const double tolerance = deck_sample("n.xml", deck, design, SOLVER_FLAT, &flat, &whole);
    deck_sample("n.xml", deck, design, SOLVER_SPLIT, &split, &parted);
    require(!parted.fallback, "%s: %s", design, parted.fallback);
    assert_string_equal(parted.solver, "split");
    assert_at_most(largest_difference(flat.rows * flat.n, flat.outputs, split.outputs), tolerance / 5);
    deck_sample("n.xml", "sound.cir", design, SOLVER_SPLIT, &sound, &whole);
    const double change = largest_difference(flat.rows * flat.n, sound.outputs, split.outputs);
    trace_free(&flat);
    trace_free(&split);
    trace_free(&sound);
    return change;
}

static void put_sound_deck(const char *design) {
    assert_exit(0, "hopspice netlist n.xml $(printf -- '--%%s ' %s) -o sound.cir", design);
}

/* No comment and no header is left, and the resistors outside subcircuits get numbers, in another order. */
static void disguise(const char *edit) {
    assert_exit(0,
                "LC_ALL=C awk '%s {print}' sound.cir | LC_ALL=C awk 'NR == 1 {print \"a deck\"; next}"
                "/^\\*/ || /^\\.end$/ {next} /^\\.subckt/ {inside = 1} /^\\.ends/ {inside = 0}"
                "/^R/ && !inside {line[n++] = $2 \" \" $3 \" \" $4; next} {print}"
                "END {for (k = 0; k < n; k++) print \"R\" k, line[k * 1000003 %% n]; print \".end\"}' >d.cir",
                edit);
}

static const char *const DESIGNS[] = {"topology=hopfield", "topology=integrator", "parts=real",
                                      "parts=real topology=integrator",
                                      "parts=real single-supply=true supply=5"};

TEST(the_network_is_found_whatever_the_names_and_the_order) {
    for (size_t k = 0; k < COUNT_OF(DESIGNS); k++) {
        put_dense_network(k, k < 2 ? NEURONS : 13);
        put_sound_deck(DESIGNS[k]);
        disguise("");
        assert_at_most(assert_agree("d.cir", DESIGNS[k]), k < 2 ? 2e-4 : 2e-2);
    }
}

TEST(planted_faults_show_as_in_the_whole_deck) {
    static const char *const faults[] = {
        "$1 == \"Rw3_5\" {$4 = 1e5}",
        "/^\\.tran/ {print \"Rstray u2 v7 30k\"}",
        "/^\\.tran/ {print \"Rbridge u2 u7 0.1\"}",
        "/^\\.tran/ {print \"Rbridge v4 u9 10\"}",
        "/^\\.tran/ {print \"Ra u2 star 100k\\nRb v5 star 50k\\nRc u9 star 200k\"}",
        "/^\\.tran/ {for (k = 1; k < 7; k++) print \"Rbus\" k, (k % 2 ? \"u\" : \"v\") k, \"bus 10k\"}",
        "/^\\.tran/ {print \"Cstray v2 u7 200n\"}",
        "/^\\.tran/ {print \"Vread v2 r 0\\nRread r 0 1k\\nFleak u7 0 Vread 0.01\"}",
    };
    put_dense_network(7, NEURONS);
    put_sound_deck(DESIGNS[0]);
    for (size_t k = 0; k < COUNT_OF(faults); k++) {
        disguise(faults[k]);
        require(assert_agree("d.cir", DESIGNS[0]) > 0.01, "%s does not show", faults[k]);
    }
}

TEST(what_joins_two_neurons_keeps_them_in_one_worker) {
    put_dense_network(3, 120);
    put_sound_deck(DESIGNS[0]);
    disguise(
        "/^\\.tran/ {print \"Rbridge u2 u119 1\\nCstray v3 u118 20n\\nVrail rail 0 1\\nRa rail u1 100k\\n"
        "Rb rail u120 100k\\nVread v4 r 0\\nRread r 0 1k\\nFleak u117 0 Vread 0.01\"}");
    assert_true(assert_agree("d.cir", DESIGNS[0]) > 0.01);
}

TEST(resistors_in_series_and_in_subcircuits_are_part_of_the_network) {
    static const char *const rewritings[] = {
        "/^Rw/ {$4 = sprintf(\"%.9g m=2\", 2 * $4); sub(/^R/, \" R\")}",
        "/^\\.ic/ {box = box $0 \"\\n\"; next} /^[RC]/ {box = box $0 \"\\n\"; pins[$2]; pins[$3]; next} "
        "/^\\.tran/ {delete pins[0];"
        "for (p in pins) all = all \" \" p; print \".subckt array\" all \"\\n\" box \".ends\\nXarray\" all "
        "\" array\"}",
        "/^Rw/ {print $1, $2, \"m\" NR, $4 / 4; $1 = $1 \"b\"; $2 = \"m\" NR; $4 = sprintf(\"%.9g\", $4 * "
        "0.75)}",
        "/^Rw/ {$0 = \"X\" $1 \" \" $2 \" \" $3 \" weight r=\" $4}"
        "/^\\.tran/ {print \".subckt weight a b r=1\\nR1 a m {r/2}\\nR2 m b {r/2}\\n.ends\"}",
        "/^Rw/ {box = box $0 \"\\n\"; pins[$2]; pins[$3]; next} /^\\.tran/ {for (p in pins) all = all \" \" "
        "p;"
        "print \".subckt array\" all \"\\n\" box \"Cidle u1 0 1f\\n.ends\\nXarray\" all \" array\"}",
    };
    put_dense_network(5, NEURONS);
    put_sound_deck(DESIGNS[0]);
    for (size_t k = 0; k < COUNT_OF(rewritings); k++) {
        disguise(rewritings[k]);
        assert_at_most(assert_agree("d.cir", DESIGNS[0]), 2e-4);
    }
}

static OpAmpModel model_found_in(const char *path) {
    Fixture fixture;
    UserDeck deck;
    DeckCut cut;
    fixture_load(&fixture, "n.xml", "");
    assert_ok(user_deck_load(path, fixture.network.n, &fixture.options, NULL, &deck, &error));
    deck.netlist.scales = (Scales){.seconds_per_unit = 1, .volts_per_unit = 1};
    assert_ok(deck_cut_init(&cut, &deck.netlist, &fixture.network, &error));
    const OpAmpModel model = cut.cut.opamp;
    deck_cut_free(&cut);
    user_deck_free(&deck);
    fixture_free(&fixture);
    return model;
}

TEST(our_op_amp_model_is_known_in_a_deck_and_keeps_its_limits) {
    static const char *const opamps[] = {"TL072", "LM741", "LM358", "OP07",
                                         "MCP6002 --single-supply --supply 5"};
    put_dense_network(2, 8);
    for (size_t k = 0; k < COUNT_OF(opamps); k++) {
        assert_exit(0, "hopspice netlist n.xml --parts real --opamp %s -o d.cir", opamps[k]);
        require(model_found_in("d.cir").output_ohms > 0, "the %s is not known", opamps[k]);
    }
    put_sound_deck("parts=real");
    disguise("/^Bswing/ {sub(/vcc\\)\\+1.5/, \"vcc)+2\")}");
    assert_true(model_found_in("d.cir").output_ohms == 0);
    disguise("$1 == \"Vcc\" {$4 = \"PWL(0 15 1 5)\"}");
    assert_true(model_found_in("d.cir").output_ohms == 0);
    disguise("/^Bswing/ {gsub(/1\\.5/, \"12\")}");
    assert_near(model_found_in("d.cir").headroom_volts, 12, 0);
    assert_true(assert_agree("d.cir", "parts=real") > 0.1);
}

static void assert_falls_back(int status, const char *edit, const char *reason) {
    assert_exit(0, "LC_ALL=C awk '%s {print}' sound.cir >d.cir", edit);
    assert_exit(status, "hopspice check n.xml --deck d.cir --solver split --json");
    assert_string_equal(string_at("circuit.solver"), "flat");
    assert_contains(string_at("circuit.fallback"), reason);
    assert_contains(ran.err, reason);
}

TEST(where_it_cannot_split_it_says_why_and_runs_the_whole_deck) {
    put_dense_network(5, NEURONS);
    put_sound_deck(DESIGNS[0]);
    assert_falls_back(0, "/^Rw/ {$0 = \"G\" $1 \" \" $2 \" \" $3 \" \" $2 \" \" $3 \" \" 1 / $4}",
                      "no network of plain resistors");
    assert_falls_back(1, "/^\\.ic/ {next}", "no initial condition holds the start");
}

TEST(a_large_deck_splits_by_itself_and_its_errors_keep_their_lines) {
    put_dense_network(5, 40);
    put_sound_deck(DESIGNS[0]);
    assert_exit(0, "hopspice check n.xml --deck sound.cir --json");
    assert_string_equal(string_at("circuit.solver"), "split");
    assert_refused("hopspice check n.xml --deck sound.cir --nodes out%d", "the circuit has no node out1");
    assert_exit(0, "sed '/^C1 /i Vone v1 0 1\\nVtwo v1 0 2' sound.cir >d.cir");
    assert_exit(3, "hopspice check n.xml --deck d.cir");
    assert_contains(ran.err, "d.cir:");
}

TEST(the_diagnosis_of_a_split_deck_names_the_weight_on_any_number_of_cores) {
    put_dense_network(9, 40);
    put_sound_deck(DESIGNS[0]);
    disguise("$1 == \"Rw3_5\" {$4 = 1e5}");
    assert_exit(1, "hopspice check n.xml --deck d.cir --tau 0.01 --volts-per-unit 1 --diagnose --json "
                   ">all.json; cat all.json; exit 1");
    assert_string_equal(string_at("circuit.solver"), "split");
    assert_string_equal(string_at("faults.0.kind"), "weight");
    assert_true(number_at("faults.0.neuron") == 3 && number_at("faults.0.source") == 5);
    assert_exit(0, "taskset -c $(taskset -cp $$ | grep -o '[0-9]*$') "
                   "hopspice check n.xml --deck d.cir --tau 0.01 --volts-per-unit 1 --diagnose --json "
                   "| cmp - all.json");
}

TEST(a_deck_that_ngspice_refuses_does_not_pass_for_being_split) {
    put_dense_network(5, 40);
    put_sound_deck(DESIGNS[0]);
    assert_exit(3, "sed 's/^Rw11_1 /Rw1_11 /' sound.cir >d.cir && hopspice check n.xml --deck d.cir");
    assert_contains(ran.err, "rw1_11");
}

TEST(a_floating_node_gets_its_aid_in_the_split_solver_too) {
    put_dense_network(5, 70);
    put_sound_deck(DESIGNS[0]);
    assert_exit(
        0, "sed '/^C1 /i Cstray u3 nowhere 1p' sound.cir >d.cir && hopspice check n.xml --deck d.cir --json");
    assert_string_equal(string_at("circuit.solver"), "split");
    assert_contains(ran.err, "from each node to ground");
}

TEST_MAIN(CASE(a_deck_that_ngspice_refuses_does_not_pass_for_being_split),
          CASE(a_floating_node_gets_its_aid_in_the_split_solver_too),
          CASE(our_op_amp_model_is_known_in_a_deck_and_keeps_its_limits),
          CASE(the_diagnosis_of_a_split_deck_names_the_weight_on_any_number_of_cores),
          CASE(the_network_is_found_whatever_the_names_and_the_order),
          CASE(planted_faults_show_as_in_the_whole_deck),
          CASE(what_joins_two_neurons_keeps_them_in_one_worker),
          CASE(resistors_in_series_and_in_subcircuits_are_part_of_the_network),
          CASE(where_it_cannot_split_it_says_why_and_runs_the_whole_deck),
          CASE(a_large_deck_splits_by_itself_and_its_errors_keep_their_lines))
