"""solve with its defaults on public problems. Each answer is computed again from its state.

Usage: optimisation.py BUILD_DIR FOLDER
The folder holds Ye's Gset as G1.txt and so on, Biq Mac's .sparse files, and TSPLIB's .tsp files.
"""
import json
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

HOPSPICE, FOLDER = Path(sys.argv[1]) / "hopspice", Path(sys.argv[2])


def cut(path, x):
    i, j, w = np.loadtxt(path, skiprows=1, dtype=int).T
    return (w * (x[:, i - 1] != x[:, j - 1])).sum(axis=1)


def value(path, x):
    i, j, q = np.loadtxt(path, skiprows=1, dtype=int).T
    return (np.where(i == j, q, 2 * q) * x[:, i - 1] * x[:, j - 1]).sum(axis=1)


def length(path, x):
    """On TSPLIB's globe."""
    degrees = np.loadtxt(path.read_text().split("NODE_COORD_SECTION")[1].split("EOF")[0].splitlines())[:, 1:]
    north, east = (3.141592 * (np.trunc(degrees) + 5 * np.modf(degrees)[0] / 3) / 180).T
    q1, q2, q3 = np.cos(east[:, None] - east), np.cos(north[:, None] - north), np.cos(north[:, None] + north)
    distances = np.floor(6378.388 * np.arccos(np.minimum(1, ((1 + q1) * q2 - (1 - q1) * q3) / 2)) + 1)
    squares = x.reshape(len(x), len(north), -1)
    orders = squares.argmax(axis=1)
    valid = (squares.sum(axis=1) == 1).all(axis=1) & (squares.sum(axis=2) == 1).all(axis=1)
    return np.where(valid, distances[orders, np.roll(orders, 1, axis=1)].sum(axis=1), np.nan)


# The best known answer, and the share by which ours may miss it.
PROBLEMS = [("G1.txt", 11624, 0), ("G11.txt", 564, 0.008), ("G14.txt", 3064, 0.008),
            ("G22.txt", 13359, 0.008), ("G43.txt", 6660, 0.008), ("bqp50-1.sparse", -2098, 0),
            ("gka1a.sparse", -3414, 0), ("burma14.tsp", 3323, 0), ("ulysses16.tsp", 6859, 0.02),
            ("ulysses22.tsp", 7013, 0.05)]
KINDS = {
    ".txt": ("maxcut", cut, np.max),
    ".sparse": ("qubo", value, np.min),
    ".tsp": ("tsp", length, np.nanmin)
}

for name, known, allowed in PROBLEMS:
    path = FOLDER / name
    recipe, score, choose = KINDS[path.suffix]
    with tempfile.NamedTemporaryFile(suffix=".xml") as network:
        subprocess.run([HOPSPICE, "make", recipe, path, "-o", network.name], check=True, capture_output=True)
        found = json.loads(subprocess.check_output([HOPSPICE, "solve", network.name, "--json"]))
    scores = score(path, np.array([list(start["bits"]) for start in found["results"]], int))
    np.testing.assert_equal(
        scores, np.array([start[found["best"]["objective"]] for start in found["results"]], float))
    best, valid = choose(scores), np.isfinite(scores).sum()
    print(f"{name:15} best {best:g} of {known}, found {(scores == best).sum()} times; "
          f"mean {np.nanmean(scores):.6g}; {valid} valid")
    assert abs(best / known -
               1) <= allowed and valid >= 95 and best == found["best"][found["best"]["objective"]]
