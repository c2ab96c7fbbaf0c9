"""The Python package. Usage: package.py BUILD_DIR"""
import gc
import inspect
import json
import os
import pickle
import signal
import sys
import threading
import time
import unittest
import warnings
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
from scipy import sparse
from workbench import BUILD, EXAMPLES, TWO, Workbench

sys.path.insert(0, str(BUILD / "python"))
import hopspice  # noqa: E402

WEIGHTS, START = np.array([[0, 1, -2], [0.5, 0, 0], [0.25, -1, 0]]), np.array([0.2, -0.5, 1 / 3])


def children():
    return "".join(path.read_text() for path in Path("/proc/self/task").glob("*/children")).split()


class Package(Workbench):
    def setUp(self):
        super().setUp()
        os.environ["XDG_CACHE_HOME"] = str(self.folder)
        warnings.simplefilter("error")

    def test_the_two_neurons_follow_scipy(self):
        import two_neurons
        self.assertLess(two_neurons.apart, 2e-4)

    def test_every_kind_of_matrix_gives_the_commands_result(self):
        np.savetxt(self.folder / "weights", WEIGHTS)
        expected = self.check("weights", "--v0", ",".join(map(str, START)), "--t-end", 3)
        for weights in (WEIGHTS, WEIGHTS.tolist(), np.asfortranarray(WEIGHTS, np.float32), WEIGHTS.T.copy().T,
                        sparse.csr_matrix(WEIGHTS), sparse.dok_array(WEIGHTS), self.folder / "weights"):
            result = hopspice.check(weights, v0=START, t_end=3)
            self.assertEqual(result.json, expected)
        np.testing.assert_allclose(result.circuit_outputs[[0, -1]], [START, result.circuit.final], atol=1e-9)
        np.testing.assert_allclose(result.reference_outputs[-1], result.reference.final)
        self.assertEqual((result.t[-1], result.energies.shape), (3, result.t.shape))

    def test_a_run_gives_the_table_of_the_command(self):
        result = hopspice.run(TWO, samples=7, gain=np.float64(2), seed=np.int64(10**14))
        np.testing.assert_allclose(np.c_[result.t, result.outputs, result.energies],
                                   self.rows(TWO, "--samples", 7, "--gain", 2),
                                   atol=1e-14)

    def test_an_array_outlives_its_result(self):
        outputs = hopspice.run(TWO).outputs[-1]
        gc.collect()
        hopspice.run(TWO, gain=0.5)
        np.testing.assert_allclose(outputs, -0.573, atol=1e-3)

    def test_each_command_is_a_function_with_the_options_of_its_help(self):
        commands = [
            line.split()[0] for line in self.hopspice("--help").stdout.splitlines() if line.startswith("  ")
        ]
        self.assertEqual(len(commands), 11)
        for command in commands:
            options = {
                line.split()[0][2:]
                for line in self.hopspice(command, "--help").stdout.splitlines() if line.startswith("  --")
            }
            parameters = inspect.signature(getattr(hopspice, command)).parameters.values()
            self.assertEqual(
                {
                    each.name.rstrip("_").replace("_", "-")
                    for each in parameters if each.kind == each.KEYWORD_ONLY
                }, options)

    def test_results_and_arrays_stand_for_files(self):
        ring = sparse.diags([1, 1], [1, -5], (6, 6))
        network = hopspice.make("maxcut", ring)
        self.assertEqual(hopspice.solve(network).best.cut, 6)
        shards = [hopspice.solve(network, shard=f"{k}/2") for k in (1, 2)]
        self.assertEqual(hopspice.merge(*shards).json, hopspice.solve(network).json)
        self.assertEqual(
            hopspice.solve(hopspice.make("tsp", [[0, 0], [3, 4], [3, 0], [0, 4]])).best.length, 14)
        self.assertTrue(hopspice.check(TWO, deck=hopspice.netlist(TWO), nodes=["v1", "v2"]))
        self.assertFalse(hopspice.check(TWO, deck=hopspice.netlist(TWO, gain=2)))
        self.assertEqual(hopspice.run(TWO, transfer=[[-1, -1], [1, 1]], gain=3).final.tolist(), [-1, -1])
        self.assertEqual(hopspice.montecarlo(TWO, trials=2, resistor_tol="1%").yield_, 1)
        self.assertEqual(len(hopspice.capacity(neurons=30, loads=[0.1, 0.2]).rows), 2)

    def test_errors_are_exceptions_and_warnings_are_warnings(self):
        for weights, options, words in [([[1, 2]], {}, "must be square"), ([[1j]], {}, "real number"),
                                        ([[np.nan]], {}, "finite"), ([[0, 1], [1]], {}, "no array"),
                                        (WEIGHTS, {
                                            "v0": [0, 0]
                                        }, "2 values for 3 neurons"), (WEIGHTS, {
                                            "gain": np.inf
                                        }, "--gain"), (WEIGHTS, {
                                            "parts": "fine"
                                        }, "choose from"), (sparse.coo_matrix([[np.inf]]), {}, "finite"),
                                        ("absent.csv", {}, "absent.csv: cannot open")]:
            with self.assertRaisesRegex(hopspice.InputError, words):
                hopspice.check(weights, **options)
        with self.assertRaisesRegex(hopspice.InputError, "^array.npy: "):
            hopspice.make("tsp", [[0, 0]] * 3)
        with self.assertRaisesRegex(TypeError, "no option 'trails'"):
            hopspice.montecarlo(TWO, trails=3)
        with self.assertRaisesRegex(hopspice.SimulatorError, "time limit"):
            hopspice.check(TWO, timeout=1e-9)
        with self.assertWarnsRegex(hopspice.HopspiceWarning, "--threshold has no effect") as caught:
            hopspice.run(TWO, threshold=1)
        self.assertEqual(caught.filename, __file__)

    def test_a_result_shows_its_own_report_and_writes_nothing_again(self):
        weights, parts = WEIGHTS.copy(), self.folder / "parts.csv"
        result = hopspice.check(weights, v0=START, t_end=3, bom=parts)
        weights[:] = 0
        parts.unlink()
        self.assertIn("PASS: the circuit follows", result._repr_html_())
        self.assertIn(f"{result.energy.final:.6g}", result.html())
        self.assertFalse(parts.exists())
        self.assertIn("Best answer", hopspice.solve(EXAMPLES / "maxcut.xml").html())
        self.assertIsNone(hopspice.info(TWO)._repr_html_())
        copy = pickle.loads(pickle.dumps(hopspice.check(TWO)))
        self.assertEqual((copy.verdict, copy.t[0], json.loads(json.dumps(copy.json))["neurons"]),
                         ("pass", 0, 2))

    def test_ctrl_c_stops_each_kind_of_work_while_other_threads_run(self):
        """Each would take hours. The thread that interrupts could not if the library held Python's lock."""
        ring = [[0, -2, 0], [0, 0, -2], [-2, 0, 0]]
        self.hopspice("netlist", TWO, "-o", "deck.cir")
        self.replace("deck.cir", ".end",
                     "Vfast fast 0 SIN(0 1 1e5)\nRfast fast slow 1k\nCfast slow 0 1n\n.end")
        for work in (
                lambda: hopspice.run(ring, v0=START, gain=3, dt=1e-3, t_end=9e5, samples=2),
                lambda: hopspice.check(TWO, deck=self.folder / "deck.cir", t_end=1e5, timeout=1e6),
                lambda: hopspice.montecarlo(TWO, trials=10**6),
                lambda: hopspice.solve(EXAMPLES / "maxcut.xml", effort=1e6, output=self.folder / "out.csv")):
            threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
            with self.assertRaises(KeyboardInterrupt):
                work()
            self.assertEqual(children(), [])
        self.assertFalse((self.folder / "out.csv").exists())
        self.assertTrue(hopspice.check(TWO))

    def test_ctrl_c_counts_whichever_thread_receives_it(self):
        threading.Timer(0.3, signal.raise_signal, (signal.SIGINT,)).start()
        with self.assertRaises(KeyboardInterrupt):
            hopspice.montecarlo(TWO, trials=10**6)

    def test_threads_check_side_by_side(self):
        def final(gain):
            return hopspice.check(TWO, gain=gain).circuit["final"]
        gains = [1.2, 1.5, 2, 3] * 2
        with ThreadPoolExecutor(4) as pool:
            self.assertEqual(list(pool.map(final, gains)), list(map(final, gains)))

    def test_many_checks_leave_memory_and_descriptors_flat(self):
        def usage(checks):
            for _ in range(checks):
                hopspice.check(WEIGHTS, v0=START, t_end=3)
            time.sleep(0.05)  # for the last thread to end
            gc.collect()
            return np.array([
                int(Path("/proc/self/statm").read_text().split()[1]) * 4,
                len(os.listdir("/proc/self/fd")),
                threading.active_count()
            ])
        before = usage(40)
        kilobytes, descriptors, threads = usage(1000 if os.environ.get("HOPSPICE_FULL") else 150) - before
        print(f"{kilobytes} kB more")
        self.assertEqual((descriptors, threads), (0, 0))
        self.assertLess(kilobytes, 1000)


unittest.main()
