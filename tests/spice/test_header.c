#include "spice/header.h"
#include "support/support.h"

#define OLD_DECKS SOURCE_DIR "/tests/compatibility/format-1/decks/"
#define MISLEADING_NAME                                                                                      \
    "x topology, real parts (E12 values) Hopfield circuit of 9 * parts = real * The values are those of "    \
    "Monte Carlo trial * seconds_per_unit = 5"

static DeckHeader header_in(const char *path) {
    DeckHeader header;
    SpiceHead head = {.line = 1};
    snprintf(head.text, sizeof head.text, "%s", get_file(path));
    assert_ok(header_read(&head, path, &header, &error));
    return header;
}

TEST(the_facts_read_back_from_new_and_old_decks) {
    assert_exit(
        0,
        "hopspice netlist examples/two-neuron.xml --topology integrator --series E24 --tau 1 -o new && "
        "(echo; sed 's/ = /=/; s/$/\\r/; 1a * my own note' new | sed '/^. parts/a * and another') >edited");
    static const char *const paths[] = {"new", "edited", OLD_DECKS "rounded.cir"};
    for (size_t k = 0; k < COUNT_OF(paths); k++) {
        const DeckHeader header = header_in(paths[k]);
        assert_true(header.ours && header.parts == CELL_IDEAL && !header.drawn && header.neurons == 2);
        assert_true(header.topology == TOPOLOGY_INTEGRATOR && header.series == SERIES_E24);
        assert_true(header.seconds_per_unit == 1 && header.volts_per_unit == 1);
        assert_int_equal(header.start_checksum, header_in("new").start_checksum);
    }
    assert_exit(0, "hopspice netlist examples/two-neuron.xml --parts real --trial 2 -o new");
    assert_true(header_in("new").parts == CELL_REAL && header_in("new").drawn);
    assert_true(header_in(OLD_DECKS "real.cir").parts == CELL_REAL && header_in(OLD_DECKS "trial.cir").drawn);
}

TEST(neither_a_name_nor_a_later_comment_loosens_the_tolerance) {
    put_file("n.xml", "<network format=\"1\" name=\"" MISLEADING_NAME
                      "\"><weights>0 1\n1 0</weights><v0>0.2 -0.5</v0></network>");
    assert_exit(0, "hopspice netlist n.xml -o new && sed 's/^\\* network: .*/* network: \"" MISLEADING_NAME
                   "\"/' '" OLD_DECKS "ideal.cir' >old");
    for (int old = 0; old < 2; old++) {
        assert_exit(1,
                    "LC_ALL=C awk '$1 == \"Rw1_2\" { $4 *= 1.2 } /Neuron 1/ { print \"* parts = real\" } 1' "
                    "%s >wrong && "
                    "hopspice check n.xml --deck wrong --json",
                    old ? "old" : "new");
        assert_string_equal(string_at("verdict"), "fail");
        assert_true(number_at("tolerance") == 1e-3 && number_at("circuit.seconds_per_unit") == 0.01);
    }
}

TEST(a_damaged_fact_is_refused_with_its_line) {
    assert_refused("hopspice netlist examples/two-neuron.xml | sed 's/parts = ideal/parts = rael/' >d && "
                   "hopspice check examples/two-neuron.xml --deck d",
                   "d:5: parts: 'rael' is unknown");
    assert_refused("hopspice netlist examples/two-neuron.xml | sed '/^. series/a * parts = real' >d && "
                   "hopspice check examples/two-neuron.xml --deck d",
                   "d:7: parts: the header states this twice");
    assert_refused("hopspice netlist examples/two-neuron.xml | sed '/^. volts_per_unit/d' >d && "
                   "hopspice check examples/two-neuron.xml --deck d",
                   "d:2: the header lacks volts_per_unit");
}

TEST_MAIN(CASE(the_facts_read_back_from_new_and_old_decks),
          CASE(neither_a_name_nor_a_later_comment_loosens_the_tolerance),
          CASE(a_damaged_fact_is_refused_with_its_line))
