"""A test's scratch folder, and the programs of the build folder that is the script's last argument."""
import json
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import numpy as np
from netlists import parts_of

BUILD = Path(sys.argv.pop()).resolve()
EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
TWO, LETTERS = EXAMPLES / "two-neuron.xml", EXAMPLES / "letters.xml"
FOUR = "four.xml"  # in the scratch folder
REAL, INTEGRATOR = ("--parts", "real"), ("--topology", "integrator")


class Workbench(unittest.TestCase):
    def setUp(self):
        self.folder = Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.folder)
        self.put(FOUR, "<network format='1'><weights>0 1 -2 .5\n1 0 1 -1\n-2 1 0 .7\n.5 -1 .7 0</weights>"
                       "<v0>0.2 -0.5 0.4 0.1</v0></network>")

    def put(self, name, text):
        (self.folder / name).write_text(str(text), encoding="utf-8")

    def get(self, name):
        return (self.folder / name).read_text(encoding="utf-8")

    def replace(self, name, old, new):
        self.assertEqual(self.get(name).count(old), 1, old)
        self.put(name, self.get(name).replace(old, new))

    def execute(self, *words, status=0):
        ran = subprocess.run(list(map(str, words)), cwd=self.folder, capture_output=True, encoding="utf-8")
        self.assertEqual(ran.returncode, status, f"{words}\n{ran.stdout[:3000]}{ran.stderr}")
        return ran

    def hopspice(self, *words, status=0):
        return self.execute(BUILD / "hopspice", *words, status=status)

    def check(self, *words, status=0):
        return json.loads(self.hopspice("check", *words, "--json", status=status).stdout)

    def solve(self, *words):
        return json.loads(self.hopspice("solve", *words, "--json").stdout)

    def rows(self, *words):
        """The table that `run` prints: the time, the outputs and the energy."""
        return np.loadtxt(self.hopspice("run", *words).stdout.splitlines(), delimiter=",", skiprows=1)

    def listing(self, name):
        """The parts of a schematic before any model is looked for."""
        return parts_of(self.execute(BUILD / "tests" / "list_schematic", name).stdout)

    def plain(self, name):
        """The parts of a deck or a schematic as ngspice gets them."""
        return parts_of(self.hopspice("netlist", "--deck", name).stdout.split("\n", 1)[1])

    def faults(self, network, name, *options):
        ran = self.hopspice("check", network, "--deck", name, "--diagnose", "--json", *options, status=1)
        return json.loads(ran.stdout)["faults"]

    def assert_refused(self, name, *parts):
        message = self.hopspice("netlist", "--deck", name, status=2).stderr
        for part in parts:
            self.assertIn(part, message)
