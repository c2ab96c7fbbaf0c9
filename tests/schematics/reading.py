"""Reading schematics that hopspice did not write. Usage: reading.py BUILD_DIR"""
import itertools
import unittest

from drawn import BLOCK, BLOCK_PINS, SCALES, START, STUDENT, Asc, KiCad, crossings, nested
from netlists import number
from workbench import FOUR, TWO, Workbench

ENDINGS = {"s.asc": Asc, "s.kicad_sch": KiCad}


def changed(reference, value):
    return [(name, value if name == reference else old, nets) for name, old, nets in STUDENT]


def nets(parts):
    return {name: " ".join(nodes) for name, (nodes, _) in parts.items()}


class Both(Workbench):
    def test_a_symbol_has_its_pins_however_it_is_turned(self):
        parts = [(f"R{k}", "1k", f"a{k} b{k}") for k in range(1, 13)]
        for name, editor in ENDINGS.items():
            self.put(name, editor(parts))
            self.assertEqual(nets(self.listing(name)), {ref.lower(): pins for ref, _, pins in parts})

    def test_a_students_circuit_passes(self):
        for name, editor in ENDINGS.items():
            self.put(name, editor(STUDENT, START))
            self.assertEqual(self.hopspice("check", TWO, "--deck", name, "--diagnose", *SCALES).stderr, "")

    def test_a_fault_is_named_by_the_schematics_reference(self):
        """A neuron with one weight and a larger capacitor behaves like one with a weaker weight."""
        cases = [("R3", "100k", {"R3"}), ("R2", "100k", {"R2"}), ("C2", "220n", {"C2", "R3"})]
        for (name, editor), (reference, value, named) in itertools.product(ENDINGS.items(), cases):
            with self.subTest(name=name, reference=reference):
                self.put(name, editor(changed(reference, value), START))
                fault, = self.faults(TWO, name, *SCALES)
                self.assertEqual(set(fault["parts"]), named)

    def test_parts_are_found_by_their_connections_in_a_circuit_of_opamps(self):
        """Four integrators with inverters and biases. The references say nothing of a part's job."""
        weights, biases = [[0, 1, -2, .5], [1, 0, 1, -1], [-2, 1, 0, .7], [.5, -1, .7, 0]], [.3, -.4, .5, .6]
        network = FOUR, "--bias", ",".join(map(str, biases))
        jobs = {"plus": ("V", 1, "plus 0"), "minus": ("V", -1, "minus 0")}
        for i, (row, bias) in enumerate(zip(weights, biases), 1):
            jobs.update({("weight", i, j): ("R", 1e5 / abs(value), f"s{i} {'out' if value > 0 else 'not'}{j}")
                         for j, value in enumerate(row, 1) if value})
            jobs.update({
                ("bias", i): ("R", 1e5 / abs(bias), f"{'plus' if bias > 0 else 'minus'} s{i}"),
                ("leak", i): ("R", 1e5, f"n{i} s{i}"),
                ("capacitor", i): ("C", 1e-7, f"n{i} s{i}"),
                ("integrator", i): ("E", 1e7, f"n{i} 0 0 s{i}"),
                ("gain", i): ("B", f"V=-2/pi*atan(0.7*pi*v(n{i}))", f"out{i} 0"),
                ("input", i): ("R", 1e4, f"out{i} z{i}"),
                ("feedback", i): ("R", 1e4, f"z{i} not{i}"),
                ("inverter", i): ("E", 1e7, f"not{i} 0 0 z{i}")
            })
        references = {job: f"{letter}{k}" for k, (job, (letter, _, _)) in enumerate(jobs.items(), 1)}
        for wrong in ("weight", 1, 2), ("weight", 3, 1), ("bias", 2), ("leak", 4), ("capacitor", 3):
            with self.subTest(wrong=wrong):
                parts = [(references[job],
                          f"{value * 1.5 if job == wrong else value}" + " ic=0.1" * (letter == "C"), pins)
                         for job, (letter, value, pins) in jobs.items()]
                self.put("s.asc", Asc(parts, ".tran 0.1"))
                faults = self.faults(network[0], "s.asc", *network[1:], *SCALES)
                self.assertEqual([fault["parts"] for fault in faults], [[references[wrong]]])

    def test_an_open_pin_is_named_with_its_place(self):
        for (name, editor), place in zip(ENDINGS.items(), ("(16, 96)", "(25.4, 29.21) mm")):
            self.put(name, editor([("R1", "1k", "a -"), ("R2", "1k", "a 0")]))
            line = 1 + next(k for k, text in enumerate(self.get(name).split("\n"))
                            if text.startswith(("SYMBOL", '(symbol (lib_id')))
            self.assertIn(f"{name}:{line}: pin 2 of R1, at {place}, is not connected",
                          self.hopspice("netlist", "--deck", name).stderr)

    def test_an_open_pin_never_passes(self):
        for name, editor in ENDINGS.items():
            self.put(name, editor([("R1", "200k", "out2 -")] + STUDENT[1:], START))
            self.assertEqual(self.faults(TWO, name, *SCALES)[0]["neuron"], 1)

    def test_a_mistyped_label_names_its_resistor(self):
        for name, editor in ENDINGS.items():
            self.put(name, editor([("R1", "200k", "ou2 a")] + STUDENT[1:], START))
            self.assertIn("R1", self.faults(TWO, name, *SCALES)[0]["parts"])

    def test_a_circuit_without_ground_is_refused(self):
        for name, editor in ENDINGS.items():
            self.put(name, editor([("R1", "1k", "a COM"), ("V1", "1", "a COM")]))
            self.assert_refused(name, f"{name}: it has no ground")

    def test_a_reference_that_is_used_twice_is_refused(self):
        for name, editor in ENDINGS.items():
            self.put(name, editor([("R1", "1k", "a 0")] * 2))
            self.assert_refused(name, f"{name}:{14 if editor is Asc else 13}: R1 is ")

    def test_a_forgotten_start_is_not_taken_for_dead_amplifiers(self):
        for name, editor in ENDINGS.items():
            self.put(name, editor(STUDENT, ".tran 1m 0.1"))
            faults = self.faults(TWO, name, *SCALES, "--v0", "0.2,-0.5")
            self.assertEqual([fault["kind"] for fault in faults], ["start", "start"])

    def test_an_ic_for_no_node_is_warned_of(self):
        self.put("s.kicad_sch", KiCad(STUDENT, START.replace("v(b)", "v(/b)")))
        ran = self.hopspice("check", TWO, "--deck", "s.kicad_sch", *SCALES, "--v0", "0.2,-0.5", status=1)
        self.assertIn("there is no node /b", ran.stderr)

    def test_a_bad_value_is_refused_at_its_symbol(self):
        for name, editor in ENDINGS.items():
            self.put(name, editor([("R1", "1k", "a 0"), ("R2", "{none}", "a 0")]))
            lines = [k + 1 for k, text in enumerate(self.get(name).split("\n"))
                     if text.startswith(("SYMBOL", '(symbol (lib_id'))]
            self.assert_refused(name, f"{name}:{lines[1]}:", "none")

    def test_a_schematic_runs_no_command(self):
        for name, editor in ENDINGS.items():
            self.put(name, editor(STUDENT, START + "\n.control\nshell touch ran\n.endc"))
            self.hopspice("check", TWO, "--deck", name, *SCALES)
            self.assertFalse((self.folder / "ran").exists())

    def test_a_file_that_is_cut_short_is_refused(self):
        self.put("s.kicad_sch", str(KiCad(STUDENT))[:-40])
        self.assert_refused("s.kicad_sch", "s.kicad_sch:")
        self.put("s.asc", str(Asc(STUDENT)) + "WIRE 0 0 16")
        self.assert_refused("s.asc", "s.asc:59: hopspice cannot read this WIRE line")


class LTspice(Workbench):
    def test_wires_join_at_their_ends_and_not_where_they_cross(self):
        sheet = Asc().add("WIRE 0 0 900 0", "FLAG 0 0 long", "WIRE 216 0 216 16", "WIRE 416 -64 416 16")
        for k, y in enumerate((0, 0, -16), 1):
            sheet.add(f"SYMBOL res {200 * k} {y} R0", f"SYMATTR InstName R{k}",
                      f"FLAG {200 * k + 16} {y + 96} 0")
        self.put("s.asc", sheet)
        self.assertEqual(nets(self.listing("s.asc")), {"r1": "long 0", "r2": "n001 0", "r3": "long 0"})

    def test_its_encodings_and_line_ends_are_read(self):
        text = str(Asc([("C1", "4.7\u00b5", "a 0")])).replace("\n", "\r\n")
        for encoding in ("utf-16-le", "utf-16", "latin-1", "utf-8-sig"):
            (self.folder / "s.asc").write_bytes(text.encode(encoding))
            self.assertAlmostEqual(number(self.plain("s.asc")["c1"][1][0]), 4.7e-6, delta=1e-15)

    def test_an_unknown_symbol_is_named_with_its_line(self):
        self.put("s.asc", Asc().add("SYMBOL Opamps\\\\LT1001 0 0 R0", "SYMATTR InstName U1"))
        self.assert_refused("s.asc", "s.asc:3:", "LT1001.asy beside")

    def test_a_symbol_beside_the_schematic_brings_its_model(self):
        self.put("Pad.asy", BLOCK.replace("BLOCK", "CELL") + "SYMATTR Prefix X\nSYMATTR Value pad\n"
                 "SYMATTR ModelFile pad.lib\n")
        self.put("pad.lib", ".subckt pad a b\nR1 a b 47\n.ends\n")
        self.put("s.asc", Asc().part("U1", "", "x 0", "mine\\\\pad", BLOCK_PINS))
        self.assertEqual(self.plain("s.asc"), {"xu1": (["x", "0"], ["pad"])})

    def test_a_block_is_its_own_schematic(self):
        self.put("cell.asy", BLOCK)
        self.put("cell.asc", Asc([("R1", "{leak}", "in $G_low"), ("C1", "100n", "in 0"),
                                  ("B1", "V=2/pi*atan(1.4*pi*v(in))", "out 0")], ".param leak=1"))
        sheet = Asc([STUDENT[0], STUDENT[3], ("V1", "0", "$G_low 0")], START)
        for k, node in enumerate("ab", 1):
            sheet.part(f"X{k}", "", f"{node} out{k}", "cell", BLOCK_PINS).add("SYMATTR SpiceLine leak=200k")
        self.put("s.asc", sheet)
        self.hopspice("check", TWO, "--deck", "s.asc", *SCALES)

    def test_a_block_that_holds_itself_is_refused(self):
        self.put("cell.asy", BLOCK)
        self.put("cell.asc", Asc().part("X1", "", "in out", "cell", BLOCK_PINS))
        self.assert_refused("cell.asc", "cell.asc:")

    def draw_integrators(self, amplifier="2/pi*atan(0.7*pi*v(n{}))", **changes):
        """Each change is a part's new value and nets, or None."""
        parts = {}
        for k, node, volts in (1, "a", 0.14775), (2, "b", -0.454728):
            parts.update({f"R{k}": ("100k", f"out{3 - k} {node}"), f"R{k + 2}": ("100k", f"{node} n{k}"),
                          f"C{k}": (f"100n ic={volts}", f"{node} n{k}"), f"U{k}": ("", f"{node} 0 n{k}"),
                          f"B{k}": ("V=-" + amplifier.format(k), f"out{k} 0")})
        self.put("s.asc",
                 Asc([(name, *part) for name, part in {
                     **parts,
                     **changes
                 }.items() if part], ".tran 0.1"))

    def test_an_opamp_is_named_without_spices_letter(self):
        self.draw_integrators(U1=("", "0 a n1"))
        self.assertEqual(self.faults(TWO, "s.asc", *SCALES, "--tol", 0.01)[0]["parts"], ["U1"])

    def test_an_open_input_fails_even_where_the_simulation_works(self):
        self.draw_integrators(U9=("", "- - -"))
        self.hopspice("check", TWO, "--deck", "s.asc", *SCALES, "--tol", 0.01)
        self.draw_integrators(U2=("", "b - n2"))
        ran = self.hopspice("check", TWO, "--deck", "s.asc", *SCALES, "--tol", 0.01, status=1)
        self.assertIn("nothing is joined to the + input of U2", ran.stdout)

    def test_two_summing_nodes_that_are_one_are_one_fault(self):
        self.draw_integrators(R2=("100k", "out1 a"), R4=("100k", "a n2"), C2=("100n ic=-0.45", "a n2"),
                              U2=("", "a 0 n2"))
        fault, = self.faults(TWO, "s.asc", *SCALES, "--tol", 0.01, "--v0", "0.2,-0.5")
        self.assertEqual((fault["kind"], fault["neuron"]), ("short", 1))

    def test_a_straight_amplifier_does_not_hide_the_leak_or_the_capacitor(self):
        """There a weight on itself would act as the leak does."""
        for changes, kind in ({"R4": None}, "leak"), ({"C2": ("1u ic=-0.4", "b n2")}, "capacitor"):
            self.draw_integrators("max(-1,min(1,1.4*v(n{})))", **changes)
            faults = self.faults(TWO, "s.asc", *SCALES, "--tol", 0.01, "--transfer", "clip")
            self.assertEqual([(fault["neuron"], "C2" in fault["parts"]) for fault in faults],
                             [(2, kind == "capacitor")])

    def test_a_bus_is_refused(self):
        self.put("s.asc", Asc([("R1", "1k", "d[0:3] 0")]))
        self.assert_refused("s.asc", "s.asc:4: d[0:3] is a bus")


class KiCadSheets(Workbench):
    def test_only_a_junction_or_a_label_joins_the_middle_of_a_wire(self):
        sheet, joined = crossings()
        self.put("s.kicad_sch", sheet)
        parts = self.listing("s.kicad_sch")
        self.assertEqual({name for name, (nodes, _) in parts.items() if nodes == ["vcc", "0"]}, joined)

    def test_each_use_of_a_sheet_has_its_own_references_and_nets(self):
        for name, sheet in nested().items():
            self.put(name, sheet)
        self.assertEqual(nets(self.listing("top.kicad_sch")), {
            "r9": "/x 0", "r8": "/z 0", "r101": "/x /first/inside", "c101": "/first/inside /y",
            "r102": "/y /second/inside", "c102": "/second/inside /z"})
        (self.folder / "inner.kicad_sch").unlink()
        self.assert_refused("top.kicad_sch", "top.kicad_sch:", "'inner.kicad_sch' is not here")

    def test_a_sheet_that_holds_itself_is_refused(self):
        self.put("s.kicad_sch", KiCad().sheet(KiCad(), "s.kicad_sch", "again", {}))
        self.assert_refused("s.kicad_sch", "nest too deeply")

    def test_values_mean_what_they_do_in_kicad(self):
        values = {"1M": 1e6, "1m": 1e-3, "4k7": 4700, "1,5k": 1500, "10 k\u03a9": 1e4, "2.2Meg": 2.2e6,
                  "10k 1%": 1e4, "470R": 470}
        self.put("s.kicad_sch", KiCad([(f"R{k}", text, "a 0") for k, text in enumerate(values, 1)]))
        found = [number(words[0]) for _, words in self.plain("s.kicad_sch").values()]
        self.assertEqual(found, list(values.values()))

    def test_the_simulators_fields_count_before_the_value(self):
        self.put(
            "s.kicad_sch",
            KiCad([("R1", "1k", "a 0", {
                "Sim.Device": "R",
                "Sim.Params": "r=2k"
            }), ("R2", "1k", "a 0", {
                "Sim.Enable": "0"
            }), ("D1", "1N4148", "a 0", {
                "Sim.Device": "D",
                "Sim.Pins": "1=K 2=A"
            }), ("V1", "VSIN", "a 0", {
                "Sim.Device": "V",
                "Sim.Type": "SIN",
                "Sim.Params": "ampl=2 f=1k"
            }),
                   ("V2", "old", "a b", {
                       "Spice_Primitive": "V",
                       "Spice_Model": "dc 5",
                       "Spice_Node_Sequence": "2 1"
                   })]))
        self.assertEqual(self.listing("s.kicad_sch"), {
            "r1": (["a", "0"], ["2000"]), "d1": (["0", "a"], ["model_of_d1"]),
            "v1": (["a", "0"], ["sin(", "0", "2", "1000)"]), "v2": (["b", "a"], ["dc", "5"])})

    def test_outputs_are_found_at_local_labels(self):
        parts = [(name, value.replace("v(", "v(/"), pins) for name, value, pins in STUDENT]
        self.put("s.kicad_sch", KiCad(parts, START.replace("v(", "v(/"), "label"))
        self.hopspice("check", TWO, "--deck", "s.kicad_sch", *SCALES)

    def test_references_must_be_given(self):
        self.put("s.kicad_sch", KiCad([("R?", "1k", "a 0")]))
        self.assert_refused("s.kicad_sch", "s.kicad_sch:8:", "annotate")

    def test_a_chip_without_a_model_is_refused_and_a_connector_left_out(self):
        self.put("s.kicad_sch", KiCad([("R1", "1k", "a 0"), ("J1", "header", "a 0")]))
        self.assertEqual(list(self.plain("s.kicad_sch")), ["r1"])
        self.put("s.kicad_sch", KiCad([("R1", "1k", "a 0"), ("U1", "TL072", "a 0")]))
        self.assert_refused("s.kicad_sch", "s.kicad_sch:13: U1 has no model")

    def test_a_missing_symbol_or_model_is_named_with_its_line(self):
        self.put("s.kicad_sch", KiCad().symbol("U1", "TL072", 0, 0, kind="gone"))
        self.assert_refused("s.kicad_sch", "s.kicad_sch:4:", "own:gone of U1")
        self.put("s.kicad_sch", KiCad([("U1", "x", "a 0", {"Sim.Library": "C:/m/tl.lib", "Sim.Name": "x"})]))
        self.assert_refused("s.kicad_sch", "s.kicad_sch:8:", "U1", "tl.lib")
        self.put("tl.lib", ".subckt x p q\nR1 p q 1\n.ends\n")
        self.assertEqual(self.plain("s.kicad_sch"), {"xu1": (["a", "0"], ["x"])})


unittest.main()
