"""A noise current into each neuron. Usage: noise.py BUILD_DIR"""
import json
import unittest

import numpy as np
from workbench import FOUR, INTEGRATOR, REAL, Workbench

LONE = "lone", "--transfer", "clip", "--gain", 0.01, "--v0", 0  # so that V is u / 100


class Noise(Workbench):
    def states(self, neurons, *options):
        np.savetxt(self.folder / "lone", np.zeros((neurons, neurons)))
        return 100 * self.rows(*LONE, *options)[:, 1:-1]

    def test_a_lone_neuron_is_an_ornstein_uhlenbeck_process_with_the_stated_spread(self):
        for resistance, capacitance in (1, 1), (3, 0.7):
            u = self.states(200, "--noise", 0.3, "--resistance", resistance, "--capacitance", capacitance,
                            "--t-end", 200 * resistance * capacitance, "--samples", 201)[5:]
            self.assertAlmostEqual(u.std() / 0.3, 1, delta=0.03)
            near, far = ((u[lag:] * u[:-lag]).mean() for lag in (1, 2))
            self.assertAlmostEqual(far / near, np.exp(-1), delta=0.03)
            self.assertAlmostEqual((u**4).mean() / u.var()**2, 3, delta=0.15)
            self.assertAlmostEqual((u[:, 1:] * u[:, :-1]).mean() / u.var(), 0, delta=0.03)

    def test_a_ramp_is_a_straight_line_and_a_network_settles_when_the_noise_has_ended(self):
        u = self.states(400, "--noise", 1, "--noise-to", 0, "--ramp-time", 40, "--t-end", 60, "--samples", 61)
        late = 40.5 - np.arange(61)  # the variance follows with half a time constant
        self.assertAlmostEqual((u[5:35] / (late[5:35, None] / 40)).std(), 1, delta=0.03)
        self.assertLess(np.abs(u[-1]).max(), 1e-6)
        self.assertIsNotNone(self.check(FOUR, "--noise", 1, "--noise-to", 0)["circuit"]["settling_time"])

    def test_the_circuit_gets_the_same_samples_and_its_energy_is_not_judged(self):
        noisy = FOUR, "--noise", 0.3, "--t-end", 4
        for more in (), (*INTEGRATOR, "--solver", "split"), REAL:
            self.assertFalse(self.check(*noisy, *more)["energy"]["applies"])
        self.hopspice("netlist", *noisy, "-o", "deck.cir")
        self.check(*noisy, "--deck", "deck.cir")
        self.assertGreater(
            self.check(*noisy, "--deck", "deck.cir", "--seed", 2, status=1)["trajectory"]["max_error"], 0.1)

    def test_each_trial_has_its_own_noise_and_can_be_replayed(self):
        noisy = FOUR, "--noise", 0.3, "--t-end", 2, "--resistor-tol", 0, "--capacitor-tol", 0
        trials = json.loads(self.hopspice("montecarlo", *noisy, "--trials", 2, "--json").stdout)["results"]
        self.assertGreater(np.abs(np.subtract(trials[0]["final"], trials[1]["final"])).max(), 0.05)
        self.assertLess(trials[1]["max_error"], 0.01)
        np.testing.assert_allclose(self.check(*noisy, "--trial", 2)["circuit"]["final"],
                                   trials[1]["final"],
                                   atol=1e-9)

    def test_what_noise_cannot_do_is_refused(self):
        for more, words in (("--t-end", 1e7), "shorten --t-end"), (("--engine", "discrete"),
                                                                   "two-state neurons"):
            self.assertIn(words, self.hopspice("run", FOUR, "--noise", 1, *more, status=2).stderr)


unittest.main()
