"""The schematics that hopspice writes are its deck's circuit. Usage: writing.py BUILD_DIR"""
import base64
import itertools
import re
import unittest

from netlists import assert_same_circuit, number
from workbench import FOUR, INTEGRATOR, LETTERS, REAL, TWO, Workbench

ENDINGS = ".asc", ".kicad_sch"
MATRIX = "0 1 -2 .5\n-1 0 1 -1\n-2 1 .3 0\n.5 0 0 0\n"
CHANGING = "--bias", "0.2,-0.3,0,0.1", "--pulses", "1:1:2:1", "--gain-to", 3, "--ramp-time", 2, "--t-end", 4
CIRCUITS = [
    ("w",), ("w", *INTEGRATOR), ("w", *REAL), ("w", *INTEGRATOR, *REAL, "--range", "unipolar"),
    ("w", *CHANGING, "--transfer", "tanh"), ("w", *CHANGING, *REAL), ("w", *REAL, "--series", "E12"),
    ("w", "--cell", "pair", "--supply", 5, "--single-supply"), ("w", *REAL, "--opamp", "LM741"),
    ("one", *REAL), ("none",), (LETTERS,), (LETTERS, *INTEGRATOR, *REAL)]


def circuitjs_parts(text):
    """The resistors and capacitors as (letter, value, labels at one end, labels at the other)."""
    rows = [line.split() for line in text.splitlines()]
    nets = {}

    def join(first, second):
        first, second = (nets.setdefault(key, {key}) for key in (first, second))
        assert first is not second, f"CircuitJS stops at a loop of wires: {first}"
        first |= second
        nets.update(dict.fromkeys(second, first))

    def labels(*point):
        return {key for key in nets.get(point, ()) if isinstance(key, str)}

    for row in rows:
        if row[0] in ("w", "g", "207"):
            join((*row[1:3],), (*row[3:5],) if row[0] == "w" else row[6] if row[0] == "207" else "0")
    return [(row[0], float(row[6]), labels(*row[1:3]), labels(*row[3:5])) for row in rows if row[0] in "rc"]


class Writing(Workbench):
    def setUp(self):
        super().setUp()
        for name, text in ("w", MATRIX), ("one", "-1\n"), ("none", "0 0\n0 0\n"):
            self.put(name, text)

    def write(self, name, *circuit):
        self.hopspice("netlist", *circuit, "--schematic", name, "-o", "deck.cir")

    def test_what_is_read_back_has_the_decks_parts_and_connections(self):
        for circuit, ending in itertools.product(CIRCUITS, ENDINGS):
            with self.subTest(circuit=circuit, ending=ending):
                self.write("s" + ending, *circuit)
                assert_same_circuit(self, self.plain("s" + ending), self.plain("deck.cir"))

    def test_circuitjs_has_the_decks_resistors_and_capacitors_between_its_nodes(self):
        for circuit in CIRCUITS:
            with self.subTest(circuit=circuit):
                self.write("s.circuitjs", *circuit)
                drawn = circuitjs_parts(self.get("s.circuitjs"))
                for name, (nodes, words) in self.plain("deck.cir").items():
                    if name[0] not in "rc" or name.startswith(("cd", "cb")):  # those across the supply
                        continue
                    found = [part for part in drawn if part[0] == name[0]
                             and abs(part[1] / number(words[0]) - 1) < 1e-9
                             and any(all(ends == {node} or not ends for ends, node in zip(part[2:], order))
                                     for order in (nodes, nodes[::-1]))]
                    self.assertTrue(found, name)
                    drawn.remove(max(found, key=lambda part: len(part[2] | part[3])))

    def test_it_passes_as_it_is_and_without_a_warning(self):
        for options, ending in itertools.product([(), REAL, INTEGRATOR], ENDINGS):
            with self.subTest(options=options, ending=ending):
                self.write("s" + ending, TWO, *options)
                self.assertEqual(self.hopspice("check", TWO, "--deck", "s" + ending, "--diagnose").stderr, "")

    def edit(self, name, reference, change):
        """Gives a part another reference and value."""
        pattern = (rf"(InstName ){reference}(\nSYMATTR Value )(\S+)" if name.endswith(".asc") else
                   rf'("Reference" "){reference}(".*\n.*"Value" ")([^"]+)')
        new, factor = change
        text, count = re.subn(pattern, lambda m: f"{m[1]}{new}{m[2]}{number(m[3].lower()) * factor:g}",
                              self.get(name))
        self.assertEqual(count, 1)
        self.put(name, text.replace(f'(reference "{reference}")', f'(reference "{new}")'))

    def test_an_edited_value_is_found(self):
        cases = [(FOUR, (), "Rw2_3"), (FOUR, INTEGRATOR, "C3"), (FOUR, REAL, "Rw4_1"), (LETTERS, (), "Rw3_7")]
        for (network, options, reference), ending in itertools.product(cases, ENDINGS):
            with self.subTest(reference=reference, ending=ending):
                self.write("s" + ending, network, *options)
                self.edit("s" + ending, reference, (reference, 1.5))
                self.assertEqual([fault["parts"] for fault in self.faults(network, "s" + ending)],
                                 [[reference]])

    def test_a_fault_is_named_by_a_reference_that_was_changed(self):
        for ending in ENDINGS:
            self.write("s" + ending, FOUR)
            self.edit("s" + ending, "Rw2_3", ("R17", 2))
            self.assertEqual([fault["parts"] for fault in self.faults(FOUR, "s" + ending)], [["R17"]])

    def test_references_that_were_numbered_anew_do_not_mislead(self):
        self.write("s.asc", FOUR)
        self.edit("s.asc", "Rw2_3", ("spare", 2))
        self.edit("s.asc", "Rw2_1", ("Rw2_3", 1))
        self.edit("s.asc", "spare", ("Rw2_1", 1))
        self.assertEqual([fault["parts"] for fault in self.faults(FOUR, "s.asc")], [["Rw2_1"]])

    def test_an_opamp_is_named_as_a_unit_of_its_package(self):
        """Its + input is the ground that is drawn next."""
        self.write("s.kicad_sch", TWO, *REAL)
        text, count = re.subn(
            r'(?s)(reference "U2"\) \(unit 2.*?)\(symbol \(lib_id "hopspice:GND".*?\(unit 1\)\)\)\)\)', r"\1",
            self.get("s.kicad_sch"))
        self.put("s.kicad_sch", text)
        self.assertEqual((count, self.faults(TWO, "s.kicad_sch")[0]["parts"]), (1, ["U2B"]))

    def test_a_wire_that_is_cut_between_parts_is_found(self):
        """A shaper's two outermost branches stay joined to each other, and this start never needs them."""
        self.write("s.asc", FOUR, *REAL)
        last = max(re.findall(r"Rp3_(\d)", self.get("deck.cir")))
        self.put("cut.cir", re.sub(rf"(?m)^(R[pm]3_{last} .*)v3\b", r"\1N001", self.get("deck.cir")))
        self.assertEqual(sorted(fault["parts"] for fault in self.faults(FOUR, "cut.cir")),
                         [[f"Rm3_{last}"], [f"Rp3_{last}"]])

    def test_a_mirrored_opamp_is_one_fault(self):
        self.write("s.asc", TWO, *REAL)
        self.put("mirrored.cir", re.sub(r"(?m)^Xa1 .*", "Xa1 s1 0 vee vcc un1 hs_opamp",
                                        self.get("deck.cir")))
        self.assertEqual([fault["parts"] for fault in self.faults(TWO, "mirrored.cir")], [["Xa1"]])

    def test_another_name_on_an_opamp_is_warned_of(self):
        self.write("s.kicad_sch", TWO, *REAL)
        self.put("s.kicad_sch", self.get("s.kicad_sch").replace('"Value" "TL072"', '"Value" "LM741"'))
        self.assertIn("U1 is marked LM741, but its model is still that of the TL072",
                      self.hopspice("check", TWO, "--deck", "s.kicad_sch").stderr)

    def test_a_sound_circuit_with_weak_neurons_and_one_input_has_no_fault(self):
        """Neuron 2's preamplifier would clip on the starts that suit the others."""
        self.put("weak", "0 1.2 -0.7\n0.5 0 0\n0 0 0\n")
        for options in ("--bias", "0.1,0,-0.2"), ("--transfer", "clip"), ("--pwl", "3:0=0:2=1:4=0"):
            circuit = "weak", "--v0", "0.2,-0.5,0.3", *options
            self.write("s.asc", *circuit, *REAL)
            self.assertEqual(self.hopspice("check", *circuit, "--deck", "s.asc", "--diagnose").stderr, "")

    def test_a_networks_name_stays_text(self):
        name = '.include x\\n!.tran "); + ${VALUE} \u00e9'
        self.put("n.xml", TWO.read_text().replace("Two neurons", name.replace('"', "&quot;")))
        for ending in ENDINGS:
            self.write("s" + ending, "n.xml")
            assert_same_circuit(self, self.plain("s" + ending), self.plain("deck.cir"))
        self.write("s.circuitjs", "n.xml")
        self.assertEqual(self.get("s.circuitjs").split("\n")[1].split()[7:],
                         ['Network:\\s.include\\sx/n!.tran\\s");\\s\\p\\s${VALUE}\\s?'])

    def test_past_its_size_it_is_refused_and_the_old_file_stays(self):
        for ending, most in (".asc", 100), (".kicad_sch", 100), (".circuitjs", 32):
            self.put("big", "\n".join(" ".join("1" if abs(i - j) == 1 else "0" for j in range(most + 1))
                                      for i in range(most + 1)))
            self.put("s" + ending, "old")
            ran = self.hopspice("netlist", "big", "--schematic", "s" + ending, status=2)
            self.assertIn(f"may have {most} neurons", ran.stderr)
            self.assertEqual(self.get("s" + ending), "old")

    def test_the_report_offers_the_three_files_and_a_link_that_is_short_enough(self):
        for network, has_link in (TWO, True), (LETTERS, False):
            self.hopspice("check", network, "--report", "r.html", "--schematic", "s.circuitjs", "--t-end", 1)
            page = self.get("r.html")
            for name, data in re.findall(r'download="(circuit\.\w+)" href="[^,]*,([^"]*)', page):
                (self.folder / name).write_bytes(base64.b64decode(data))
            for ending in ENDINGS:
                assert_same_circuit(self, self.plain("circuit" + ending), self.plain("circuit.cir"))
            self.assertEqual(self.get("circuit.circuitjs"), self.get("s.circuitjs"))
            self.assertEqual("circuitjs.html?ctz=" in page, has_link)


unittest.main()
