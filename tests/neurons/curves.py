"""Transfer functions from a table. Usage: curves.py BUILD_DIR"""
import json
import unittest

import numpy as np
from workbench import FOUR, INTEGRATOR, REAL, Workbench

WEIGHTS = np.array([[0, 1, -2, .5], [1, 0, 1, -1], [-2, 1, 0, .7], [.5, -1, .7, 0]])
START, GAIN = np.array([0.2, -0.5, 0.4, 0.1]), 1.4


def lopsided(x):
    """Gompertz's curve, from -1 to 1, through 0 with slope 1. It is not odd."""
    return 2 * 2**-np.exp(-x / np.log(2)) - 1


def lopsided_inverse(v):
    return -np.log(2) * np.log(-np.log2((v + 1) / 2))


class Curves(Workbench):
    def tabulate(self, name, inputs, outputs):
        np.savetxt(self.folder / name, np.c_[inputs, outputs], delimiter=",", header="in,out", comments="")
        return "--transfer", name

    def amplifier(self):
        """The lopsided curve as an inverting amplifier would have it, in volts."""
        x = np.linspace(-3, 12, 751)
        return self.tabulate("volts.csv", 1.2 + x / 20, 2 - 1.5 * lopsided(x))

    def test_a_table_of_tanh_gives_its_trajectory_and_its_energy(self):
        x = np.linspace(-9, 9, 901)
        for more in (), ("--range", "unipolar", "--v0", "0.6,0.3,0.7,0.55"):
            table = self.tabulate("t.csv", x, (1 + np.tanh(x)) / 2 if more else np.tanh(x))
            found, expected = (self.rows(FOUR, *g, *more, "--t-end", 8)
                               for g in (table, ("--transfer", "tanh")))
            np.testing.assert_allclose(found, expected, atol=5e-4)

    def test_a_curve_that_is_not_odd_follows_runge_kutta_and_the_integral_of_its_inverse(self):
        rows = self.rows(FOUR, *self.amplifier(), "--t-end", 5, "--samples", 501)
        u, step = lopsided_inverse(START) / GAIN, 0.01

        def rate(u):
            return WEIGHTS @ lopsided(GAIN * u) - u
        for _, *outputs, energy in rows:
            v = lopsided(GAIN * u)
            np.testing.assert_allclose(outputs, v, atol=3e-4)
            x = np.linspace(0, GAIN * u, 400)  # by parts, which has no pole
            area = ((lopsided(x[1:]) + lopsided(x[:-1])) / 2 * np.diff(x, axis=0)).sum(axis=0)
            self.assertAlmostEqual(energy, -v @ WEIGHTS @ v / 2 + (u * v - area / GAIN).sum(), delta=5e-4)
            a = rate(u)
            b = rate(u + step / 2 * a)
            c = rate(u + step / 2 * b)
            u = u + step / 6 * (a + 2 * b + 2 * c + rate(u + step * c))

    def test_the_circuit_follows_the_table_and_its_deck_no_other_curve(self):
        table = self.amplifier()
        for more in ("--solver", "split"), INTEGRATOR:
            verdict = self.check(FOUR, *table, *more)
            self.assertTrue(verdict["energy"]["applies"])
            self.assertLess(verdict["trajectory"]["max_error"], 1e-4)
        self.hopspice("netlist", FOUR, *table, "-o", "deck.cir", "--schematic", "deck.asc")
        self.execute("ngspice", "-b", "deck.cir")
        for deck in "deck.cir", "deck.asc":
            self.check(FOUR, *table, "--deck", deck)
        self.check(FOUR, "--transfer", "tanh", "--deck", "deck.cir", status=1)

    def test_a_network_file_finds_its_table_and_a_study_knows_it_by_its_content(self):
        (self.folder / "far").mkdir()
        self.put("far/net.xml", self.get(FOUR).replace("<v0>", "<transfer>g.csv</transfer><v0>"))
        self.put("far/g.csv", "-1,-1\n0,0\n2,1\n")
        self.put("same.csv", "-1 -1\n0 0\n2 1\n")
        self.put("other.csv", "-1 -1\n0 0\n3 1\n")
        study = "montecarlo", "far/net.xml", "--trials", 2, "--engine", "euler", "--shard", "1/2", "--json"
        own, same, other = (json.loads(self.hopspice(*study, *g).stdout)["fingerprint"]
                            for g in ((), ("--transfer", "same.csv"), ("--transfer", "other.csv")))
        self.assertEqual(own, same)
        self.assertNotEqual(own, other)

    def test_a_curve_that_does_not_rise_steadily_is_refused_with_the_place(self):
        for table, words in [("0 0\n1 2\n2 1.5\n3 4\n", "point 3, at the input 2: the curve does not rise"),
                             ("0 4\n1 2\n2 2\n3 0\n", "point 3, at the input 2: the curve does not fall"),
                             ("0 0\n2 1\n1 2\n3 4\n", "point 3, at the input 1: the inputs must rise"),
                             ("in,out\nn/a,0\n1,1\n2,3\n", "n/a"),
                             ("0 2\n1 2\n2 2\n", "the output hardly changes from 2"),
                             ("0 1 2\n1 2 3\n2 3 4\n", "2 are needed")]:
            self.put("g.txt", table)
            message = self.hopspice("run", FOUR, "--transfer", "g.txt", status=2).stderr
            self.assertTrue(message.startswith("g.txt") and words in message, message)

    def test_what_a_table_cannot_do_is_refused(self):
        self.put("g.txt", "-1 -.8\n0 0\n1 .9\n")
        for more, words in [(REAL, "a table needs --parts ideal"), (("--v0", -0.85), "between -0.8 and 0.9"),
                            (("--report", "g.txt"), "also the file of --transfer")]:
            self.assertIn(words, self.hopspice("check", FOUR, "--transfer", "g.txt", *more, status=2).stderr)
        self.assertIn("choose from", self.hopspice("check", FOUR, "--transfer", "tahn", status=2).stderr)


unittest.main()
