"""The schematic's geometry gives the deck's connections. Usage: connections.py HOPSPICE"""
import re
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from read_svg import read_schematic

HOPSPICE = sys.argv.pop()
ROOT = Path(__file__).parents[2]
REAL = ["--parts", "real", "--series", "E96"]  # one resistor for each value
EVERYTHING = ["--range", "unipolar", "--bias", "0.2,-0.3,0,0.1", "--pulses", "1:1:2:1"]


def deck_parts(deck):
    """The words of each line outside the subcircuits, by the part's name."""
    deck = re.sub(r"(?ms)^\.subckt.*?^\.ends", "", deck.split("\n", 1)[1])
    lines = [line.split() for line in deck.splitlines() if line[:1].isalpha()]
    return {words[0]: words[1:] for words in lines}


def expected_nets(name, kind, words):
    """What the symbol's pins must be on. Pins that it does not show must be on ground."""
    letter = name[0]
    hidden = {"S": [3], "E": [1, 3], "G": [1], "B": [1]}.get(letter, [])
    if kind == "box" and letter == "B":
        return words[:2] + re.findall(r"v\((\w+)\)", words[2])[:1]
    if kind == "box":
        return words[:-1] if letter in "XQ" else words[:4 if letter in "SEG" else 2]
    assert all(words[k] == "0" for k in hidden), name
    if letter == "B":
        return [words[0], re.search(r"v\((\w+)\)", words[2])[1]]
    order = {"X": range(5), "S": [0, 1, 2], "E": [0, 2], "G": [3, 2, 0]}.get(letter, [0, 1])
    return [words[k] for k in order]


class Connections(unittest.TestCase):
    def setUp(self):
        self.folder = Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.folder)
        (self.folder / "w").write_text("0 1 -2 .5\n-1 0 1 -1\n-2 1 .3 0\n.5 0 0 0\n")
        (self.folder / "own").mkdir()

    def run_netlist(self, *options):
        return subprocess.run([HOPSPICE, "netlist", "w", "--schematic", "s.svg", *options], cwd=self.folder,
                              capture_output=True, text=True)

    def draw(self, *options):
        ran = self.run_netlist(*options)
        self.assertEqual(ran.returncode, 0, ran.stderr)
        return (self.folder / "s.svg").read_text(), ran.stdout

    def assert_same(self, svg, deck):
        drawn, names = read_schematic(svg)
        wanted = deck_parts(deck)
        neuron = re.search(r"The cell of neuron (\d+)", svg)[1]
        sections = re.split(r"\n\* ---- ", deck)
        shown = [text for text in sections if text.startswith(("Common", "Weights", f"Neuron {neuron}:"))]
        self.assertEqual(sorted(part["name"] for part in drawn if part["kind"] != "neuron"),
                         sorted(name for text in shown for name in deck_parts(text)))
        summing = "j" if "\nSr1 " in deck else "s" if "topology = integrator" in deck else "u"
        for part in drawn:
            name, nets = part["name"], part["nets"]
            if part["kind"] == "neuron":
                inverted = [f"vn{name}"] if re.search(rf" vn{name} ", deck) else []
                self.assertEqual(nets, [f"v{name}", summing + name] + inverted)
                continue
            expected = expected_nets(name, part["kind"], wanted[name])
            if name[0] in "RCS":  # these two ends are alike
                nets, expected = (sorted(map(str, pins[:2])) + pins[2:] for pins in (nets, expected))
            self.assertEqual(nets, expected, name)
            if name[0] in "RCV" and name[:2] != "Cd" and re.fullmatch(r"[-+.e\d]+", wanted[name][2]):
                self.assertAlmostEqual(part["value"], float(wanted[name][2]), delta=6e-4 * abs(part["value"]))
        return drawn, names

    def test_every_built_in_circuit_is_drawn_as_its_deck_is_wired(self):
        for topology in ("hopfield", "integrator"):
            for options in ([], EVERYTHING, ["--transfer", "tanh"], ["--transfer", "clip"],
                            REAL, [*REAL, "--breakpoints", "8", *EVERYTHING],
                            [*REAL, "--cell=pair", "--single-supply", "--gain-to=2", "--t-end=9",
                             *EVERYTHING]):
                with self.subTest(topology=topology, options=options):
                    drawn, names = self.assert_same(*self.draw("--topology", topology, *options))
                    # The nets within a stage are wires, not a heap of names. Only a box is joined by name.
                    for net in (net for part in drawn if part["kind"] == "box" for net in part["nets"]):
                        names.remove(net)
                    inner = [name for name in names if re.match(r"(x|z|h|p|m|st|in)\d", name)]
                    self.assertEqual(len(inner), len(set(inner)))
                    self.assertLessEqual(sum(bool(re.match(r"u\d", name)) for name in names), 6)
                    if "real" in options:
                        self.assertGreaterEqual(sum(part["kind"] == "diode" for part in drawn), 2)

    def test_a_diode_or_a_rail_drawn_the_wrong_way_is_noticed(self):
        svg, deck = self.draw(*REAL)
        for right, wrong in (("M23 -8v16l14 -8zM37 -8v16", "M37 -8v16l-14 -8zM23 -8v16"), (">vcc<", ">vee<"),
                             ('class="junction"', 'class="speck"')):
            self.assertIn(right, svg)
            with self.assertRaises(AssertionError):
                self.assert_same(svg.replace(right, wrong, 1 if "class" not in right else -1), deck)

    def test_a_template_that_is_wired_otherwise_is_drawn_otherwise(self):
        for name, old, new in (("real-branch", "Dp{i}_{k} p{i}_{k} x{i}", "Dp{i}_{k} x{i} p{i}_{k}"),
                               ("real-branch", "p{i}_{k} {vee}", "p{i}_{k} vcc"),
                               ("real-shaper", "{mid} x{i} vcc {vee}", "x{i} 0 vee vcc"),
                               ("real-shaper", "Rf{i} 330 -60", "Rf{i} 40 0"),
                               ("real-inverter", "Ry{i} z{i}", "Ry{i} v{i}")):
            with self.subTest(new=new):
                text = (ROOT / "templates" / f"{name}.cir").read_text()
                self.assertIn(old, text)
                path = self.folder / "own" / f"{name}.cir"
                path.write_text(text.replace(old, new))
                self.assert_same(*self.draw(*REAL, "--templates", "own"))
                path.unlink()

    def test_templates_without_places_are_drawn_with_names(self):
        old = ROOT / "tests" / "compatibility" / "format-1" / "templates"
        for parts in ("ideal", "real"):
            self.assert_same(*self.draw("--parts", parts, "--topology", "integrator",
                                        "--templates", old, *EVERYTHING))
        (self.folder / "own" / "real-inverter.cir").write_text(
            "Q{i} {inverted} v{i} e{i} npn\nRe{i} e{i} vee 10000\nRc{i} vcc {inverted} 10000\n"
            "Ed{i} d{i} e{i} v{i} 0 2\n")
        drawn, _ = self.assert_same(*self.draw(*REAL, "--templates", "own"))
        self.assertEqual(sum(part["kind"] == "box" for part in drawn), 2)

    def test_other_comments_are_no_placements_and_a_missing_place_is_noted(self):
        (self.folder / "own" / "ideal-inverter.cir").write_text(
            "*@ see page 3\nBn{i} {inverted} 0 I=v(v{i})\nRn{i} {inverted} 0 1\n*@ part Rn{i} 0 0 down\n")
        svg, deck = self.draw("--templates", "own")
        self.assert_same(svg, deck)
        self.assertIn("*@ see page 3", deck)
        self.assertRegex(svg, r"Bn\d has no place")
        self.assertIn(">g(u)<", svg)

    def test_a_wrong_placement_is_refused_with_its_line(self):
        for line, cause in (("*@ part En{i} 1 2 sideways", "right|down|left|up"),
                            ("*@ in v{i} 1e9 0", "whole pixels")):
            (self.folder / "own" / "ideal-inverter.cir").write_text("En{i} {inverted} 0 v{i} 0 -1\n" + line)
            ran = self.run_netlist("--templates", "own")
            self.assertEqual(ran.returncode, 2)
            self.assertIn("ideal-inverter.cir:2: ", ran.stderr)
            self.assertIn(cause, ran.stderr)


unittest.main()
