"""The command solve. Usage: starts.py BUILD_DIR"""
import csv
import json
import unittest

import numpy as np
from workbench import EXAMPLES, FOUR, LETTERS, Workbench

PETERSEN = EXAMPLES / "maxcut.xml"


def bits(outputs, centre=0):
    return "".join("01"[v > centre] for v in outputs)


class Starts(Workbench):
    def noisy_graph(self):
        random = np.random.default_rng(5)
        edges = [(i, j) for i in range(1, 41) for j in range(1, i) if random.random() < 0.3]
        self.put("graph", "".join(f"{i} {j}\n" for i, j in edges))
        self.hopspice("make", "maxcut", "graph", "--effort", 1, "-o", "graph.xml")
        return "graph.xml"

    def test_a_start_ends_where_the_reference_ends_whatever_the_equations(self):
        self.put("g.txt", "-2 -1\n-0.5 -0.6\n0 0\n1 0.7\n4 1\n")
        for more in [(),
                     ("--transfer", "tanh", "--range", "unipolar", "--bias", "0.3,-0.6,0.2,-0.1", "--gain",
                      4), ("--transfer", "clip", "--resistance", "1,2,3,1", "--capacitance", "0.1,1,2,3"),
                     ("--transfer", "g.txt", "--pulses", "2:1:2:4"), ("--noise", 0.5, "--gain-to", 5)]:
            network = FOUR, "--u0", "random", "--spread", 1, "--t-end", 4, *more
            fine = ("--dt", 0.002) if "--noise" in more else ()  # noise would excuse coarse steps
            for start in self.solve(*network, "--starts", 6, *fine)["results"]:
                exact = json.loads(
                    self.hopspice("run", *network, "--starts", 6, "--trial", start["start"], "--json").stdout)
                with self.subTest(more=more, start=start["start"]):
                    self.assertAlmostEqual(start["energy"], exact["energy"], delta=0.05)
                    for bit, v in zip(start["bits"], np.subtract(exact["final"], 0.5 * ("unipolar" in more))):
                        self.assertGreater(v if bit == "1" else -v, -0.05)

    def test_a_dt_above_its_own_longest_step_is_warned_of(self):
        self.assertIn("--dt: steps above 0.2 may swing",
                      self.hopspice("solve", FOUR, "--u0", "random", "--dt", 3).stderr)
        self.assertEqual(self.hopspice("solve", FOUR, "--u0", "random", "--dt", 0.2).stderr, "")

    def test_with_dt_it_takes_the_steps_of_plain_euler(self):
        for shape in "arctan", "tanh":
            network = FOUR, "--u0", "random", "--spread", 1, "--t-end", 3, "--dt", 0.25, "--transfer", shape
            start = self.solve(*network, "--starts", 1)["results"][0]
            self.assertEqual(start["steps"], 12)
            self.assertAlmostEqual(start["energy"],
                                   self.rows(*network, "--trial", 1)[-1, -1],
                                   delta=1e-4)

    def test_the_noise_of_a_start_has_its_strength(self):
        """A lone neuron with a bias of one standard deviation is on with the normal probability."""
        np.savetxt(self.folder / "lone", np.zeros((100, 100)))
        results = self.solve("lone", "--noise", 0.3, "--bias", 0.3, "--t-end", 10, "--starts", 200)["results"]
        self.assertAlmostEqual("".join(start["bits"] for start in results).count("1") / 20000,
                               0.8413,
                               delta=0.01)

    def test_a_stiff_graph_does_not_oscillate(self):
        """The complete graph's fastest mode is 59 times its slowest. Any even split is its best cut."""
        np.savetxt(self.folder / "complete", 1 - np.eye(60))
        self.hopspice("make", "maxcut", "complete", "--effort", 1, "-o", "complete.xml")
        self.assertEqual(self.solve("complete.xml", "--starts", 16)["spread"]["min"], 900)

    def test_the_results_are_the_same_for_any_jobs_for_shards_and_when_resumed(self):
        study = self.noisy_graph(), "--starts", 50
        whole = self.solve(*study, "--jobs", 1, "--checkpoint", "saved")
        self.assertGreater(len(whole["outcomes"]), 1)
        self.assertEqual(self.solve(*study, "--jobs", 3), whole)
        for k in 1, 2, 3:
            self.hopspice("solve", *study, "--shard", f"{k}/3", "-o", f"{k}.json")
        self.assertEqual(json.loads(self.hopspice("merge", "3.json", "1.json", "2.json", "--json").stdout),
                         whole)
        self.assertEqual(
            self.hopspice("merge", "1.json", "2.json", "3.json").stdout,
            self.hopspice("solve", *study).stdout)
        self.put("saved", "".join(self.get("saved").splitlines(True)[:22]))
        self.assertIn("21 saved starts", self.hopspice("merge", "saved").stdout)
        ran = self.hopspice("solve", *study, "--checkpoint", "saved", "--json")
        self.assertIn("resuming: 21 of 50", ran.stderr)
        self.assertEqual(json.loads(ran.stdout), whole)
        self.hopspice("solve", *study, "--effort", 2, "--shard", "1/3", "-o", "1.json")
        self.assertIn("another study", self.hopspice("merge", "1.json", "2.json", "3.json", status=2).stderr)

    def test_the_circuit_runs_the_same_starts_and_check_replays_one(self):
        of_equations, of_circuit = (self.solve(PETERSEN, "--starts", 3, "--engine", engine)["results"]
                                    for engine in ("euler", "spice"))
        self.assertEqual([start["bits"] for start in of_circuit], [start["bits"] for start in of_equations])
        self.assertGreater(len({start["bits"] for start in of_circuit}), 1)
        verdict = self.check(PETERSEN, "--trial", 3)
        self.assertEqual((bits(verdict["circuit"]["final"]), verdict["tolerance"]),
                         (of_circuit[2]["bits"], 1e-3))
        drawn = self.hopspice("netlist", PETERSEN, "--trial", 3, "--resistor-tol", "1%").stdout
        self.assertIn("drawn = yes", drawn)

    def test_effort_stretches_the_schedule_and_a_files_is_only_for_solve(self):
        self.put("slow.xml", PETERSEN.read_text().replace("<starts>", "<effort>3</effort><starts>"))
        self.assertEqual(
            [self.rows("slow.xml", *more)[-1, 0] for more in ((), ("--trial", 1), ("--effort", 2))],
            [45, 135, 90])
        self.assertEqual(self.solve("slow.xml", "--dt", 0.5, "--starts", 1)["results"][0]["steps"], 270)

    def test_a_memory_gives_the_share_of_each_pattern(self):
        found = self.solve(LETTERS, "--u0", "random", "--starts", 300, "--figures", "f", "-o", "starts.csv")
        shares = {item["outcome"]: item["count"] for item in found["outcomes"]}
        self.assertEqual(set(shares), {"a spurious state"}
                         | {f"recalls {a}{b}"
                            for a in ("", "the inverse of ") for b in "TIP"})
        self.assertEqual(
            shares["recalls T"],
            sum(start["pattern"] == "T" and not start["inverted"]
                for start in found["results"]))
        self.assertIsNone(found["best"])
        self.assertIn("recalls the inverse of T", self.get("f/outcomes.svg"))
        rows = list(csv.DictReader(self.get("starts.csv").splitlines()))
        self.assertEqual([row["bits"][1:] for row in rows], [start["bits"] for start in found["results"]])

    def test_what_cannot_be_solved_is_refused(self):
        self.assertIn("every start would be the same", self.hopspice("solve", LETTERS, status=2).stderr)
        self.assertIn("--wire has no effect without --engine spice",
                      self.hopspice("solve", PETERSEN, "--wire", 1).stderr)
        self.assertIn("time limit",
                      self.hopspice("solve", PETERSEN, "--effort", 1e6, "--timeout", 0.01, status=3).stderr)


unittest.main()
