"""The user's subcircuit as the amplifier. Usage: cells.py BUILD_DIR"""
import itertools
import unittest

import numpy as np
from workbench import EXAMPLES, FOUR, INTEGRATOR, TWO, Workbench

INVERTER, PAIR = (("--cell", EXAMPLES / "cells" / f"{name}.cir")
                  for name in ("inverter", "differential-pair"))
MEASURED = "--transfer", "measured"

# A tanh of slope 10 about 1.5 V, from 1 V to 3 V. It has 2 kOhm and 3 ns at its output.
KNOWN = """.subckt known o i p n
Cin i n 2p
Rin i n 10G
B1 x n V=2+tanh(10*(v(i,n)-1.5))
Rout x o 2k
Cout o n 1.5p
Rsupply p n 1k
.ends
"""
BSIM = """.subckt inv a y vdd gnd
Mp y a vdd vdd p w=2u l=0.35u
Mn y a gnd gnd n w=1u l=0.35u
.ends
.model n nmos {0} vth0=0.55 k1=0.5 k2=0
.model p pmos {0} vth0=-0.7 k1=0.5 k2=0
"""


class Cells(Workbench):
    def cell(self, text):
        self.put("cell.lib", text)
        return "--cell", "cell.lib"

    def test_the_examples_pass_against_their_curves_and_fail_against_the_arctan(self):
        for cell, (network, *more) in itertools.product(
                (INVERTER, PAIR), ((TWO,), (FOUR, *INTEGRATOR), (EXAMPLES / "damaged-letter.xml",))):
            with self.subTest(cell=cell, network=network):
                verdict = self.check(network, *cell, *more, *MEASURED)
                self.assertLess(verdict["trajectory"]["max_error"], 0.005)
                self.assertTrue(verdict["energy"]["applies"])
                self.assertEqual(self.check(network, *cell, *more, status=1)["cause"], "cell: curve")

    def test_a_known_cell_is_measured_as_it_was_written_and_is_a_tanh(self):
        cell = *self.cell(KNOWN), "--pins", "out,in,v+,v-"
        circuit = self.check(FOUR, *cell, "--transfer", "tanh", "--tol", 0.002)["circuit"]
        expected = {
            "input_centre": 1.5,
            "output_centre": 2,
            "swing": 1,
            "slope": 10,
            "output_resistance": 2e3,
            "input_capacitance": 2e-12,
            "input_current": 3.3e-10,
            "lag": 3e-9
        }
        for key, value in expected.items():
            self.assertAlmostEqual(circuit["amplifier"][key] / value, 1, delta=0.02, msg=key)
        self.assertAlmostEqual(circuit["power"], 4 * 3.3**2 / 1e3, delta=1e-5)

    def test_the_inverter_switches_where_the_square_law_says(self):
        v = np.linspace(1, 2, 100001)
        excess = 110e-6 * 2 * (v - 0.6)**2 * (1 + 0.1 * 1.65) - 45e-6 * 5 * (2.6 - v)**2 * (1 + 0.12 * 1.65)
        found = self.check(TWO, *INVERTER, *MEASURED)["circuit"]["amplifier"]
        self.assertAlmostEqual(found["input_centre"], v[np.abs(excess).argmin()], delta=1e-4)
        self.assertFalse(found["buffered"])

    def test_bsim_models_work_and_pins_are_known_by_their_names(self):
        for model in "level=8 version=3.3.0", "level=54":
            ran = self.hopspice("check", TWO, *self.cell(BSIM.format(model)), *MEASURED, "--tol", 0.005)
            self.assertEqual(ran.stderr, "")

    def test_the_files_temperature_and_scale_count_and_its_other_parts_are_named(self):
        plain = (EXAMPLES / "cells" / "inverter.cir").read_text()

        def measured(text, *options):
            found = self.check(TWO, *self.cell(text), *MEASURED, *options)["circuit"]["amplifier"]
            return [found[key] for key in ("slope", "output_resistance")]
        scaled = ".option scale=1e-6\n" + plain.replace("u l=1u", " l=1")
        np.testing.assert_allclose(measured(scaled), measured(plain), rtol=1e-3)
        hot = measured(plain + ".temp 125\n")
        self.assertLess(hot[0] / measured(plain)[0], 0.9)  # the thresholds fall
        self.assertEqual(hot, measured(plain, "--temperature", 125))
        self.assertIn("cell.lib:1: Vb is outside the subcircuit",
                      self.hopspice("check", TWO, *self.cell("Vb b 0 1\n" + plain), *MEASURED).stderr)

    def test_a_pin_called_gnd_is_ground_beside_a_lower_rail(self):
        cell = self.cell(".subckt c in out vcc vee gnd\nB1 out gnd V=tanh(4*v(in,gnd))\n.ends\n")
        found = self.check(TWO, *cell, "--supply", 5, *MEASURED)["circuit"]["amplifier"]
        np.testing.assert_allclose([found["input_centre"], found["output_centre"]], 0, atol=1e-5)

    def test_its_deck_runs_alone_and_a_wrong_weight_in_it_is_named(self):
        self.hopspice("netlist", FOUR, *INVERTER, *MEASURED, "-o", "deck.cir")
        self.execute("ngspice", "-b", "deck.cir")
        ran = self.hopspice("check", FOUR, *INVERTER, *MEASURED, "--deck", "deck.cir", "--diagnose")
        self.assertEqual(ran.stderr, "")
        line = next(line for line in self.get("deck.cir").splitlines() if line.startswith("Rw2_3"))
        self.replace("deck.cir", line, f"{' '.join(line.split()[:3])} {1.5 * float(line.split()[3])}")
        self.assertEqual(self.faults(FOUR, "deck.cir", *INVERTER, *MEASURED)[0]["part"], "Rw2_3")

    def test_the_budget_tells_the_arrays_load_from_the_cells_curve(self):
        verdict = self.check(FOUR, *INVERTER, *MEASURED, "--wire", 1, "--budget", status=1)
        budget = {line["cause"]: line["max_error"] for line in verdict["budget"]}
        self.assertGreater(budget.pop("array: load"), 0.1)
        self.assertLess(max(budget.values()), 0.002)
        self.check(FOUR, *INVERTER, *MEASURED, "--wire", 1, "--g-on", "10n")

    def test_a_cell_that_is_no_graded_neuron_is_refused_with_the_place(self):
        for body, words in [("B1 out 0 V=v(in)+0.8*sin(2*v(in))", "at an input of 1.12"),
                            ("B1 out 0 V=1.2", "its output stays at 1.2 V"),
                            ("B1 x 0 V=tanh(5*(v(in)-1.6)+3*v(out))\nR1 x out 1k\nC1 out 0 1n",
                             "on the way down")]:
            cell = self.cell(f".subckt c in out vdd vss\n{body}\n.ends\n")
            message = self.hopspice("check", TWO, *cell, status=2).stderr
            self.assertTrue(
                message.startswith("cell.lib: c, between 0 V and 3.3 V") and words in message, message)

    def test_options_that_do_not_fit_are_refused_or_said_to_be_idle(self):
        for options, words in [(MEASURED, "give it with --cell FILE"),
                               ((*PAIR, "--pins", "in,out"), "names 2 pins"),
                               ((*PAIR, "--parts", "real"), "leave out --parts real")]:
            self.assertIn(words, self.hopspice("check", TWO, *options, status=2).stderr)
        self.assertIn("only ngspice does",
                      self.hopspice("montecarlo", TWO, *PAIR, "--engine", "euler", status=2).stderr)
        self.assertIn("--opamp has no effect with --cell FILE",
                      self.hopspice("check", TWO, *PAIR, *MEASURED, "--opamp", "OP07").stderr)


unittest.main()
