#include "netlist/reader.h"
#include "netlist/subcircuits.h"
#include "netlist/writer.h"
#include "support/support.h"

TEST(a_part_has_its_kind_its_pins_and_its_value) {
    static const struct {
        const char *line;
        PartKind kind;
        size_t pins;
        const char *value;
    } cases[] = {
        {"R1 a b 4.7k tc1=1m", PART_RESISTOR, 2, "4.7k"},
        {"r1 a b R = { 2 * x } m=2", PART_RESISTOR, 2, "{ 2 * x }"},
        {"R1 a b rload", PART_RESISTOR, 2, "rload"},
        {"C1 a b 'c + 1n' ic=2", PART_CAPACITOR, 2, "'c + 1n'"},
        {"V1 a 0 DC 5", PART_VOLTAGE_SOURCE, 2, "5"},
        {"D1 a k 1N4148", PART_DIODE, 2, "1N4148"},
        {"Q1 c b e 2N3904", PART_TRANSISTOR, 3, "2N3904"},
        {"Q1 c b e s npn 3 off", PART_TRANSISTOR, 4, "npn"},
        {"M1 d g s b nch W = 1u", PART_TRANSISTOR, 4, "nch"},
        {"E1 o 0 p n 1e5", PART_VOLTAGE_AMPLIFIER, 4, "1e5"},
        {"E1 o 0 vol n 2", PART_VOLTAGE_AMPLIFIER, 4, "2"},
        {"G1 o 0 value={v(a)}", PART_TRANSCONDUCTOR, 2, "value={v(a)}"},
        {"X1 a b c box params: r=1", PART_SUBCIRCUIT, 3, "box"},
        {"X1 p n vcc vee o hs_opamp", PART_OPAMP, 5, "hs_opamp"},
        {"K1 L1 L2 0.9", PART_OTHER, 0, "L1"},
        {"R1 a", PART_RESISTOR, 1, ""},
    };
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        Netlist netlist = {0};
        const SpiceCard card = {strdup(cases[k].line), "d", .line = 2};
        assert_ok(netlist_append(&netlist, BLOCK_COMMON, card, false, &error) &&
                  subcircuits_find_opamps(&netlist, &error));
        Part part = parts_of(&netlist, BLOCK_COMMON, 0);
        require(part_next(&part) && part.statement->kind == cases[k].kind &&
                    part.statement->pin_count == cases[k].pins,
                "%s", cases[k].line);
        assert_string_equal(part_field(&part, part.statement->value).text, cases[k].value);
        netlist_free(&netlist);
    }
}

TEST(a_number_means_what_it_does_to_ngspice) {
    static const char *const values[] = {"1M", "2Meg", "3mil", "4.7kOhm", "1e3",
                                         "2e", "1.5F", ".5u",  "7T",      "10R"};
    for (size_t k = 0; k < COUNT_OF(values); k++) {
        assert_exit(0,
                    "printf 't\\nV1 a 0 %s\\n.tran 1 2\\n.print tran v(a)\\n' >n.cir && ngspice -b n.cir | "
                    "awk '$1 == \"0\" {print $3}'",
                    values[k]);
        assert_near(spice_number(span_of(values[k])) / strtod(ran.out, NULL), 1, 1e-6);
    }
    assert_true(isnan(spice_number(span_of("2*x"))) && isnan(spice_number(span_of("k"))));
}

TEST(a_template_keeps_its_lines_and_loses_only_those_that_name_something_absent) {
    assert_exit(0, "mkdir own");
    put_file("w", "0 -1\n1 0\n");
    put_file("own/ideal-inverter.cir", "* Of {i}.\nBn{i} {inverted} 0 ; negated\n* between\n+ V=-v(v{i})\n"
                                       "Bk{i} k{i} 0 V=1\n+ +0*{bias}\n+ +2\nRf{i} k{i} 0 {feedback}\n");
    assert_exit(0, "hopspice netlist w --templates own");
    assert_contains(ran.out,
                    "\n* Of 2.\nBn2       vn2    0\n+ V=-v(v2)\nBk2       k2     0      V=1\n+ +2\n\n");
    assert_lacks(ran.out, "V=-v(v1)");
    put_file("own/ideal-inverter.cir", "* fine\n\n.include other.cir\n");
    assert_refused("hopspice netlist w --templates own", "ideal-inverter.cir:3: a template holds only");
}

TEST(faults_and_power_follow_a_templates_own_names) {
    assert_exit(0, "mkdir cells && sed 's/^Rl{i} \\(.*\\){leak}/Rdrain{i} \\1\"2*{leak}\"/' '" SOURCE_DIR
                   "/templates/ideal-integrator.cir' | tr '\"' \"'\" >cells/ideal-integrator.cir");
    assert_exit(
        1,
        "hopspice check examples/two-neuron.xml --topology integrator --templates cells --diagnose --json");
    assert_contains(string_at("faults.0.part"), "Rdrain");
    assert_exit(0, "hopspice check examples/two-neuron.xml --parts real --json");
    const double watts = number_at("circuit.power");
    assert_exit(0, "sed 's/^Vcc vcc 0 .*/Vplus vcc 0 DC 15/; s/^Vee vee 0 -/Vminus 0 vee /' '" SOURCE_DIR
                   "/templates/real-common.cir' >cells/real-common.cir && "
                   "hopspice check examples/two-neuron.xml --parts real --templates cells --json");
    assert_near(number_at("circuit.power") / watts, 1, 1e-3);
}

TEST_MAIN(CASE(a_part_has_its_kind_its_pins_and_its_value), CASE(a_number_means_what_it_does_to_ngspice),
          CASE(a_template_keeps_its_lines_and_loses_only_those_that_name_something_absent),
          CASE(faults_and_power_follow_a_templates_own_names))
