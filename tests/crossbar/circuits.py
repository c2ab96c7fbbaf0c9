"""Circuits with a crossbar, through the command. Usage: circuits.py BUILD_DIR"""
import io
import itertools
import json
import os
import unittest

import numpy as np
from netlists import number, parts_of
from workbench import EXAMPLES, FOUR, INTEGRATOR, REAL, TWO, Workbench

TOLERANCE = 1e-3
SIZES = (16, 32) if os.environ.get("HOPSPICE_FULL") else (16,)


def conductances_of(deck):
    """The nodal matrix of the deck's crossbar, and the number of each node."""
    resistors = [
        part for name, part in parts_of(deck).items() if name[:3] in "rwp rwn rdp rdn rsp rsn".split()
    ]
    nodes = {node: k for k, node in enumerate(sorted({node for pins, _ in resistors for node in pins}))}
    matrix = np.zeros((len(nodes), len(nodes)))
    for pins, (ohms,) in resistors:
        ends = [nodes[pin] for pin in pins]
        matrix[np.ix_(ends, ends)] += np.array([[1, -1], [-1, 1]]) / number(ohms)
    return matrix, nodes


def between_terminals(deck, names):
    matrix, nodes = conductances_of(deck)
    outer = [nodes[name] for name in names]
    inner = sorted(set(nodes.values()) - set(outer))
    border = matrix[np.ix_(inner, outer)]
    return matrix[np.ix_(outer, outer)] - border.T @ np.linalg.solve(matrix[np.ix_(inner, inner)], border)


class Crossbars(Workbench):
    def table(self, name):
        return np.loadtxt(self.folder / name, delimiter=",")

    def memory(self, n):
        random = np.random.default_rng(n)
        patterns = random.choice([-1, 1], (3, n))
        np.savetxt(self.folder / "memory", patterns.T @ patterns / n - 3 / n * np.eye(n))
        return "memory", "--gain", 3, "--t-end", 3, "--v0", ",".join(map(str, random.uniform(-.5, .5, n)))

    def read_raw(self, name, neurons):
        head, body = (self.folder / name).read_bytes().split(b"Binary:\n")
        names = [line.split()[1] for line in head.decode().split("Variables:\n")[-1].splitlines()]
        rows = np.frombuffer(body).reshape(-1, len(names))
        return rows[:, 0], rows[:, [names.index(f"v(v{i + 1})") for i in range(neurons)]]

    def test_split_agrees_with_ngspice_on_the_full_deck(self):
        for n, topology in itertools.product(SIZES, ((), INTEGRATOR)):
            with self.subTest(n=n, topology=topology):
                circuit = *self.memory(n), *topology, "--wire", 5000 / n**2, "--tile", 12, "--tau", 0.01
                self.hopspice("netlist", *circuit, "-o", "deck.cir")
                self.execute("ngspice", "-b", "-r", "whole.raw", "deck.cir")
                seconds, whole = self.read_raw("whole.raw", n)
                ran = self.hopspice("run", *circuit, "--engine", "spice", "--solver", "split", "--samples",
                                    1501)
                self.assertEqual(ran.stderr, "")
                split = np.loadtxt(io.StringIO(ran.stdout), delimiter=",", skiprows=1)
                apart = max(
                    np.abs(np.interp(seconds / 0.01, split[:, 0], split[:, 1 + i]) - whole[:, i]).max()
                    for i in range(n))
                print(f"{n} neurons {' '.join(topology)}: {apart:.1e} apart")
                self.assertLess(apart, TOLERANCE / 5)
                self.assertGreater(self.check(*circuit, status=1)["trajectory"]["max_error"], 10 * TOLERANCE)

    def test_with_real_parts_split_agrees_with_the_whole_deck(self):
        finals = [self.check(FOUR, *REAL, "--wire", 300, "--g-on", "20u", "--solver", solver, "--tol", 1)
                  for solver in ("flat", "split")]
        self.assertEqual([final["circuit"]["solver"] for final in finals], ["flat", "split"])
        np.testing.assert_allclose(*(final["circuit"]["final"] for final in finals), atol=2e-4)

    def test_without_flaws_it_follows_the_equations(self):
        for topology in (), INTEGRATOR:
            for more in (), ("--g-off", 0, "--bias", "0.3,-0.2,0,1", "--resistance", "1,2,3,0.5", "--tile",
                             3):
                found = self.check(FOUR, "--array", "crossbar", *topology, *more)
                self.assertTrue(found["energy"]["applies"] and found["array"]["symmetric"])
                self.assertLess(found["array"]["max_error"], 1e-12)

    def test_the_effective_weights_and_the_power_are_those_of_the_decks_resistors(self):
        """The start is at rest, so the mean power is that of the final state."""
        names = [f"{prefix}{i}" for prefix in ("v", "vn", "u") for i in range(1, 5)]
        circuit = FOUR, "--wire", 200, "--tile", 3, "--program-error", "3%", "--tol", 2
        self.hopspice("netlist", *circuit, "-o", "deck.cir", "--effective", "e.csv")
        found = self.check(*circuit, "--t-end", 4000)
        terminals = between_terminals(self.get("deck.cir"), names)
        np.testing.assert_allclose(self.table("e.csv") * found["array"]["siemens_per_weight"],
                                   terminals[8:, 4:8] - terminals[8:, :4], atol=1e-13)
        outputs = np.array(found["circuit"]["final"])
        leaks = [1 / number(parts_of(self.get("deck.cir"))[f"rl{i}"][1][0]) for i in range(1, 5)]
        volts = np.r_[outputs, -outputs]
        volts = np.r_[volts, np.linalg.solve(terminals[8:, 8:] + np.diag(leaks), -terminals[8:, :8] @ volts)]
        self.assertAlmostEqual(found["array"]["power"] / (volts @ terminals @ volts), 1, delta=2e-3)

    def test_its_equations_know_the_wires_between_passive_nodes(self):
        errors = []
        for engine in "spice", "euler":
            ran = self.hopspice("sweep", FOUR, "--vary", "wire=500:2000:2", "--compensate", "--engine",
                                engine, "--json", "--checkpoint", engine)
            errors.append([row["final"] for row in json.loads(ran.stdout)["results"]])
        np.testing.assert_allclose(*errors, atol=1e-5)

    def test_the_energy_is_that_of_the_effective_weights(self):
        """The wires leave too little gain, so the outputs fade, and climb the intended energy."""
        found = self.check(TWO, *INTEGRATOR, "--wire", 3000, "--v0", "0.57,0.57", status=1)
        self.assertTrue(found["energy"]["applies"] and found["energy"]["monotone"])
        self.assertLess(max(found["circuit"]["final"]), 0.1)
        self.assertFalse(self.check(TWO, "--program-error", "1%")["energy"]["applies"])

    def test_the_verdict_and_the_budget_name_the_cause(self):
        cases = [("array: wires", "--wire", 300, "--levels", 1000),
                 ("array: levels", "--wire", 0.1, "--levels", 3),
                 ("array: stuck cells", "--stuck", 0.3, "--program-error", "0.1%"),
                 ("array: programming error", "--program-error", "10%", "--wire", 1),
                 ("array: drift", "--device", "pcm", "--age", 1e7),
                 ("array: load", *REAL, "--g-on", "3m", "--opamp-limit", 1, "--tol", 0.1),
                 ("value rounding", "--series", "E12", "--wire", 0.001)]
        for cause, *options in cases:
            with self.subTest(cause=cause):
                found = self.check(FOUR,
                                   *options,
                                   "--budget",
                                   *["--tol", 0.01] * ("--tol" not in options),
                                   status=1)
                self.assertEqual((found["cause"], found["budget"][0]["cause"]), (cause, cause))

    def test_the_conductances_are_written_once_and_then_read(self):
        self.put("w", "0 2\n-0.7 0.4\n")
        circuit = "w", "--g-on", "50u", "--g-off", "10u", "--levels", 5, "--conductances", "g.csv"
        self.hopspice("netlist", *circuit, "--program-error", "10%")
        np.testing.assert_allclose(self.table("g.csv") * 1e6, [[10, 50], [10, 20], [10, 10], [20, 10]])
        self.assertIn("programmed to 1%", self.hopspice("check", *circuit, "--program-error", "1%").stdout)
        self.put("g.csv", "1e-5,3e-5\n1e-5,1e-5\n2e-5,1e-5\n5e-5,1e-5\n")
        ran = self.hopspice("info", *circuit, "--effective", "e.csv")
        self.assertIn("g.csv exists, so the cells have its values", ran.stderr)
        np.testing.assert_allclose(self.table("e.csv"), [[-0.5, 1], [-2, 0]], atol=1e-12)
        self.assertEqual(self.check(*circuit, status=1)["cause"], "array: measured cells")
        self.assertIn("their errors already",
                      self.hopspice("check", *circuit, "--stuck", 0.1, status=2).stderr)
        self.assertEqual(self.table("g.csv")[0, 1], 3e-5)

    def test_the_budget_does_not_blame_measured_cells_for_their_compensation(self):
        circuit = FOUR, *INTEGRATOR, "--wire", 300, "--compensate", "--conductances", "g.csv"
        self.hopspice("netlist", *circuit)
        np.savetxt(self.folder / "g.csv", self.table("g.csv") * 1.0001, delimiter=",")
        budget = {line["cause"]: line["max_error"] for line in self.check(*circuit, "--budget")["budget"]}
        self.assertTrue(1e-5 < budget["array: measured cells"] < 1e-3, budget)

    def test_a_file_that_holds_no_conductances_is_refused(self):
        self.put("w", "0 2\n-0.7 0.4\n")
        circuit = "w", "--conductances", "g.csv"
        for text, words in (("10,30\n10,10\n20,10\n50,10\n", "row 1, column 1 is 10; give siemens"),
                            ("1e-5,1e-5\n1e-5,1e-5\n", "2 rows, but 4 are needed")):
            self.put("g.csv", text)
            self.assertIn(words, self.hopspice("check", *circuit, status=2).stderr)

    def test_each_trial_draws_its_own_cells_and_can_be_repeated(self):
        drawn = FOUR, "--device", "rram", "--resistor-tol", 0, "--capacitor-tol", 0, "--tol", 1
        ran = self.hopspice("montecarlo", *drawn, "--trials", 3, "--json", "--checkpoint", "trials")
        errors = [trial["max_error"] for trial in json.loads(ran.stdout)["results"]]
        self.assertEqual(len(set(errors)), 3)
        self.assertAlmostEqual(self.check(*drawn, "--trial", 2)["trajectory"]["max_error"],
                               errors[1],
                               places=6)

    def test_recall_is_lost_near_rho_n_squared_of_ten_and_regained(self):
        """Recall is an overlap of the signs of 0.95, and of the outputs themselves of 0.5."""
        self.hopspice("make", "hebb", EXAMPLES / "problems" / "random-64.txt", "--scale", 1 / 64,
                      "--transfer", "tanh", "--gain", 5, *INTEGRATOR, "--v0", "pattern:A", "--flip", 0.1,
                      "--t-end", 20, "-o", "m.xml")
        rows = (EXAMPLES / "problems" / "random-64.txt").read_text().split()[1:9]
        pattern = np.array([1 if pixel == "#" else -1 for pixel in "".join(rows)])
        ohms = [rho_n_squared / 64**2 / 100e-6 for rho_n_squared in (7, 18)]
        for cure, expected in ((), [1, 0]), (("--compensate",), [1, 1]), (("--tile", 16), [1, 1]):
            ran = self.hopspice("sweep", "m.xml", "--vary", "wire={}:{}:2".format(*ohms), "--trials", 5,
                                *cure, "--json", "--checkpoint", f"trials{len(cure)}")
            finals = np.array([trial["final"]
                               for trial in json.loads(ran.stdout)["results"]]).reshape(2, 5, 64)
            recalled = (np.sign(finals) @ pattern >= 0.95 * 64) & (finals @ pattern >= 0.5 * 64)
            self.assertEqual(recalled.mean(axis=1).tolist(), expected, cure)

    def test_wires_scale_and_bend_the_weights_of_a_memory_as_in_another_solver(self):
        """The figures are means over random memories of 64 neurons, from a solver written in NumPy."""
        for rho, *expected in (1e-3, 0.55, 0.22, 0.37), (3e-3, 0.27, 0.53, 0.12):
            found = []
            for seed in range(16):
                random = np.random.default_rng(seed).choice([-1, 1], (4, 64))
                np.savetxt(self.folder / "memory", random.T @ random / 64 - 4 / 64 * np.eye(64))
                circuit = "memory", *INTEGRATOR, "--wire", rho / 100e-6, "--t-end", 0.01, "--tol", 0.02
                plain, cured = (self.check(*circuit, *more)["array"] for more in ((), ("--compensate",)))
                signal = cured["siemens_per_weight"] / plain["siemens_per_weight"]
                found.append([plain["scale"], plain["misfit"], signal, cured["misfit"]])
            *means, left = np.mean(found, axis=0)
            np.testing.assert_allclose(means, expected, rtol=0.06)
            self.assertLess(left, 1.5e-3)  # it has 1e-3 at most, to one digit

    def test_its_deck_is_checked_and_its_report_shows_the_weights(self):
        self.hopspice("netlist", FOUR, "--wire", 0.01, "-o", "deck.cir", "--bom", "parts.csv", "--schematic",
                      "s.svg")
        self.assertEqual(self.hopspice("check", FOUR, "--deck", "deck.cir", "--diagnose").stderr, "")
        self.assertIn("1,crossbar,2 x 4 x 4,", self.get("parts.csv"))
        self.hopspice("check", FOUR, "--wire", 0.01, "--figures", "f", "--report", "r.html")
        self.assertLessEqual({"weights.svg", "effective.svg", "weight-errors.svg"},
                             set(os.listdir(self.folder / "f")))

    def test_its_report_does_without_the_whole_deck_where_that_is_slow(self):
        ran = self.hopspice("check",
                            *self.memory(36),
                            "--wire",
                            50,
                            "--report",
                            "r.html",
                            "--timeout",
                            20,
                            "--json",
                            status=1)
        self.assertEqual((json.loads(ran.stdout)["circuit"]["solver"], ran.stderr), ("split", ""))
        self.assertEqual(
            self.hopspice("netlist", *self.memory(36), "--wire", 1e-4, "--timeout", 20).stderr, "")

    def test_what_cannot_be_built_is_refused_and_what_is_idle_is_said(self):
        for options, words in [(("--g-off", "100u"), "--g-off: 100 \u00b5S is not below"),
                               (("--device", "pcm", "--g-on", "30u"), "--g-on: the PCM model holds up to 25"),
                               (("--device", "rram", "--age", 1e6), "--age: the RRAM model rests on"),
                               (("--wire", 1, "--schematic", "s.asc"), "a crossbar is not drawn")]:
            self.assertIn(words, self.hopspice("check", TWO, *options, status=2).stderr)
        self.assertIn("--age has no effect without --device", self.hopspice("check", TWO, "--age", 9).stderr)
        self.assertIn("--wire has no effect without --array crossbar",
                      self.hopspice("check", TWO, "--array", "resistors", "--wire", 9).stderr)


unittest.main()
