"""check against stand-alone ngspice at its best. Usage: peer.py BUILD_DIR [NEURONS[:real]...]

ngspice gets the deck that netlist writes, with KLU, and the loosest options that still give a stated error.
"""

import functools
import math
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from scipy.integrate import solve_ivp

import networks
from measure import timed

HOPSPICE = Path(sys.argv[1]).resolve() / "hopspice"
FIRST_WITH_KLU = 42
TOLERANCE_KEYS = "reltol|vntol|abstol"

# Options are tried from loose to tight, as (reltol, the fewest steps), until one is accurate enough.
LADDER = [(1e-1, 10), (1e-2, 10), (3e-3, 10), (1e-3, 10), (3e-4, 10), (1e-4, 10), (3e-5, 20), (1e-5, 20),
          (3e-6, 50), (1e-6, 50), (5e-7, 50), (2e-7, 50), (1e-7, 50)]
LONG_SECONDS = 10  # a longer run is not repeated
last_rungs = {}  # a larger network's search begins where the last one ended


def transfer(u):
    return 2 / np.pi * np.arctan(np.pi * networks.GAIN / 2 * u)


def raw_error(path, exact, neurons, scales):
    """The largest distance of ngspice's raw file from the equations."""
    head, body = path.read_bytes().split(b"Binary:\n", 1)
    names = [line.split()[1] for line in head.decode().split("Variables:\n")[-1].splitlines()]
    data = np.frombuffer(body).reshape(-1, len(names))
    outputs = data[:, [names.index(f"v(v{i + 1})") for i in range(neurons)]] / scales["volts_per_unit"]
    return float(np.abs(outputs - transfer(exact(data[:, 0] / scales["seconds_per_unit"]).T)).max())


def with_options(deck, reltol, steps):
    """The absolute tolerances keep their ratio to reltol."""
    factor = reltol / float(re.search(r"reltol=(\S+)", deck)[1])
    deck = re.sub(rf"({TOLERANCE_KEYS})=(\S+)", lambda key: f"{key[1]}={float(key[2]) * factor:.1e}", deck)
    first, stop = map(float, re.search(r"^\.tran (\S+) (\S+)", deck, re.M).groups())
    tran = f".tran {first * factor ** 0.5:.2g} {stop} 0 {stop / steps}"
    return re.sub(r"^\.tran .*", tran, deck, flags=re.M)


def compare(work, neurons, parts):
    network, path, raw = work / "net.xml", work / "deck.cir", work / "out.raw"
    weights, start = networks.dense(network, neurons)
    exact = solve_ivp(lambda _, u: weights @ transfer(u) - u, (0, networks.T_END), start, "DOP853",
                      rtol=1e-10, atol=1e-11, dense_output=True).sol
    ours = timed(HOPSPICE, "check", network, "--parts", parts, "--json", repeats=9)
    deck = timed(HOPSPICE, "netlist", network, "--parts", parts).out
    our_error = ours.json["trajectory"]["max_error"]
    print(f"{neurons} dense, {parts} parts: check takes {ours.seconds:.3g} s, error {our_error:.2g}")
    aims = {"the tolerance": ours.json["tolerance"], "equal accuracy": 1.25 * our_error}

    @functools.cache
    def attempt(rung):
        path.write_text(with_options(deck, *LADDER[rung]))
        command = ("ngspice", "-n", "-b", "-r", raw, path)
        try:
            seconds = timed(*command).seconds
        except subprocess.CalledProcessError:
            return math.inf, math.inf
        seconds = min(seconds, timed(*command, repeats=2).seconds) if seconds < LONG_SECONDS else seconds
        return seconds, raw_error(raw, exact, neurons, ours.json["circuit"])

    for aim, allowed in aims.items():
        rung = last_rungs.get((parts, aim), 0)
        while rung and attempt(rung - 1)[1] <= allowed:
            rung -= 1
        while attempt(rung)[1] > allowed:
            rung += 1
            if rung == len(LADDER):
                sys.exit(f"no options gave {aim}")
        last_rungs[parts, aim] = rung
        seconds, error = attempt(rung)
        print(f"  at {aim:<15} {seconds / ours.seconds:>5.3g} times faster "
              f"(reltol {LADDER[rung][0]:g}: {seconds:.3g} s, error {error:.2g})", flush=True)


version = int(re.search(r"ngspice-(\d+)", timed("ngspice", "--version").out)[1])
print(f"ngspice {version}" + ("" if version >= FIRST_WITH_KLU else " has no KLU, which flatters check"))
for case in sys.argv[2:] or ["200", "200:real", "1000"]:
    with tempfile.TemporaryDirectory() as folder:
        compare(Path(folder), int(case.split(":")[0]), "real" if case.endswith(":real") else "ideal")
