"""KiCad's own kicad-cli as the judge of what hopspice writes and reads. Usage: in_kicad.py BUILD_DIR"""
import itertools
import json
import math
import re
import unittest
import xml.etree.ElementTree as ElementTree
from pathlib import Path

from drawn import SCALES, START, STUDENT, KiCad, crossings, nested
from netlists import assert_same_circuit, nets_of, parts_of
from workbench import FOUR, INTEGRATOR, LETTERS, REAL, TWO, Workbench

FOOTPRINTS = Path("/usr/share/kicad/footprints")
SIX_DIGITS = 5e-6  # all that KiCad writes of a value
SVG = "{http://www.w3.org/2000/svg}"
CIRCUITS = [(network, *topology, *parts) for network in (TWO, FOUR, LETTERS) for topology in ((), INTEGRATOR)
            for parts in ((), REAL)] + [(FOUR, "--cell", "pair", "--supply", 5, "--single-supply"),
                                        (FOUR, *REAL, "--opamp", "LM741", "--series", "E12"),
                                        (FOUR, "--bias", "0.2,-0.3,0,0.1", "--pulses", "1:1:2:1", "--gain-to",
                                         2, "--ramp-time", 2, "--t-end", 4),
                                        (FOUR, "--bias", "0.2,-0.3,0,0.1", "--pulses", "1:1:2:1",
                                         "--gain-to", 2, "--ramp-time", 2, "--t-end", 4, *REAL)]


def points_of(path):
    numbers = list(map(float, re.findall(r"-?[\d.]+", path.get("d"))))
    return list(zip(numbers[::2], numbers[1::2]))


def box_of(points):
    return [function(point[axis] for point in points) for function in (min, max) for axis in (0, 1)]


def clashes(picture):
    """The texts of KiCad's drawing whose strokes reach into another text, or into a wire or a symbol."""
    root = ElementTree.parse(picture).getroot()
    groups = [group for group in root.iter(SVG + "g") if group.get("class") == "stroked-text"]
    strokes = {path for group in groups for path in group.iter(SVG + "path")}
    texts = {(group.findtext(SVG + "desc"),
              *box_of([p for path in group.iter(SVG + "path") for p in points_of(path)]))
             for group in groups if group.find(SVG + "path") is not None}
    lines = {("a line", *box_of(ends))
             for path in root.iter(SVG + "path") if path not in strokes and "A" not in path.get("d")
             for ends in itertools.pairwise(points_of(path))
             if ends[0][0] == ends[1][0] or ends[0][1] == ends[1][1]}
    assert len(texts) > 5 and len(lines) > 5
    squares = {}
    for item in texts | lines:
        for square in itertools.product(*(range(math.floor(item[k] / 10), math.floor(item[k + 2] / 10) + 1)
                                          for k in (1, 2))):
            squares.setdefault(square, []).append(item)
    return sorted({(a[0], b[0], a[1], a[2])
                   for items in squares.values() for a, b in itertools.permutations(items, 2)
                   if a in texts and a[1] < b[3] and b[1] < a[3] and a[2] < b[4] and b[2] < a[4]})


class InKiCad(Workbench):
    def export(self, name):
        self.execute("kicad-cli", "sch", "export", "netlist", "--format", "spice", "-o", "theirs.cir", name)
        return parts_of(self.get("theirs.cir"))

    def test_our_schematics_keep_its_rules_and_simulate(self):
        for number, circuit in enumerate(CIRCUITS):
            with self.subTest(circuit=circuit):
                name = f"s{number}.kicad_sch"
                self.hopspice("netlist", *circuit, "--schematic", name, "-o", "deck.cir")
                self.execute("kicad-cli", "sch", "erc", "--format", "json", "-o", "erc.json", name)
                found = {(item["severity"], item["type"])
                         for sheet in json.loads(self.get("erc.json"))["sheets"]
                         for item in sheet["violations"]}
                # It warns that the symbols are in none of its libraries, which a new user has yet to set up.
                self.assertLessEqual(found, {("warning", "lib_symbol_issues"),
                                             ("warning", "footprint_link_issues")})
                self.export(name)
                assert_same_circuit(self, self.plain("theirs.cir"), self.plain("deck.cir"), SIX_DIGITS)
                self.hopspice("check", *circuit, "--deck", "theirs.cir")
                self.execute("kicad-cli", "sch", "export", "svg", "-e", "-o", f"svg{number}", name)
                for picture in (self.folder / f"svg{number}").iterdir():
                    self.assertEqual(clashes(picture), [], picture.name)

    def test_its_netlist_runs_in_ngspice_as_it_is(self):
        for circuit in CIRCUITS[:4]:
            self.hopspice("netlist", *circuit, "--schematic", "s.kicad_sch", "-o", "deck.cir")
            self.export("s.kicad_sch")
            self.execute("ngspice", "-b", "-r", "waves.raw", "theirs.cir")
            self.hopspice("check", *circuit, "--waves", "waves.raw")

    def test_each_pin_of_a_board_has_a_pad_in_a_standard_footprint(self):
        for circuit in CIRCUITS[-4], CIRCUITS[-3], (FOUR, *REAL):
            self.hopspice("netlist", *circuit, "--schematic", "s.kicad_sch")
            self.execute("kicad-cli", "sch", "export", "netlist", "--format", "kicadxml", "-o", "s.xml",
                         "s.kicad_sch")
            board = ElementTree.parse(self.folder / "s.xml")
            self.assertIn("U1", [part.get("ref") for part in board.iter("comp")])
            for part in board.iter("comp"):
                library, footprint = part.findtext("footprint").split(":")
                pads = re.findall(r'\(pad "(\w+)"',
                                  (FOOTPRINTS / f"{library}.pretty/{footprint}.kicad_mod").read_text())
                pins = {node.get("pin") for node in board.iter("node") if node.get("ref") == part.get("ref")}
                self.assertTrue(pins and pins <= set(pads), part.get("ref"))

    def test_a_value_edited_in_its_netlist_is_found(self):
        self.hopspice("netlist", FOUR, *REAL, "--schematic", "s.kicad_sch")
        self.export("s.kicad_sch")
        self.put("theirs.cir", re.sub(r"(?m)^(Rw2_3 \S+ \S+) .*", r"\1 100k", self.get("theirs.cir")))
        self.assertEqual([fault["parts"] for fault in self.faults(FOUR, "theirs.cir")], [["Rw2_3"]])

    def test_it_finds_the_same_nets_in_other_schematics(self):
        """Without Sim.Pins, KiCad 9.0.2 takes a part's two pins in the order in which the file lists them."""
        source = {"Sim.Device": "V", "Sim.Type": "DC", "Sim.Pins": "1=+ 2=-"}
        turned = KiCad([(f"V{k}", "1", f"a{k} a{k + 1}", source) for k in range(1, 13)])
        for files in {"a.kicad_sch": crossings()[0]}, nested(), {"b.kicad_sch": turned}:
            for name, sheet in files.items():
                self.put(name, sheet)
            name = next(iter(files))
            ours = {part: pins for part, pins in self.listing(name).items() if not part.startswith("rwire_")}
            self.assertEqual(nets_of(ours, "rc"), nets_of(self.export(name), "rc"))

    def test_its_netlist_of_a_students_circuit_passes_too(self):
        self.put("s.kicad_sch", KiCad(STUDENT, START))
        self.export("s.kicad_sch")
        self.hopspice("check", TWO, "--deck", "theirs.cir", *SCALES)


unittest.main()
