"""solve against as many of the same steps in NumPy and SciPy, and against the size of the graph."""

import multiprocessing
import os
import time
import xml.etree.ElementTree as ET
from pathlib import Path

import numpy as np
from scipy import sparse

from measure import cores, report, timed

STARTS, EFFORT, SPACING = 100, 20, 0.2


def random_graph(path: Path, nodes: int, edges: int) -> None:
    random = np.random.default_rng(nodes)
    pairs = np.unique(np.sort(random.integers(1, nodes + 1, (2 * edges, 2))), axis=0)
    np.savetxt(path, random.permutation(pairs[pairs[:, 0] != pairs[:, 1]])[:edges], "%d")


def numpy_starts(network: Path, starts: int, steps: int) -> float:
    """The seconds of the steps alone: in single precision and in place, with no control of their length."""
    root = ET.parse(network).getroot()
    gain, gain_to, noise = (float(root.findtext(name, "")) for name in ("gain", "gain-to", "noise"))
    i, j, w = np.loadtxt(root.findtext("weights", "").splitlines()).T
    weights = sparse.csr_matrix((SPACING * w, (i.astype(int) - 1, j.astype(int) - 1)), dtype=np.float32)
    random = np.random.Generator(np.random.SFC64(starts))
    u = random.standard_normal((weights.shape[0], starts), np.float32)
    work = np.empty_like(u)
    begin = time.perf_counter()
    for share in np.minimum(1, np.arange(steps) / steps * 45 / 40):
        np.multiply(u, np.float32(gain * (gain_to / gain)**share), out=work)
        u *= np.float32(1 - SPACING)
        u += weights @ np.tanh(work, out=work)
        if share < 1:
            random.standard_normal(dtype=np.float32, out=work)
            work *= np.float32(noise * (1 - share) * np.sqrt(2 * SPACING))
            u += work
    return time.perf_counter() - begin


def measure(build: Path, work: Path) -> None:
    """HOPSPICE_GRAPH names a graph such as Gset's G1. The random one has its size."""
    def solved(graph: object) -> tuple[float, int]:
        timed(build / "hopspice", "make", "maxcut", graph, "--effort", EFFORT, "-o", work / "net.xml")
        ran = timed(build / "hopspice", "solve", work / "net.xml", "--json", repeats=3)
        return ran.seconds, sum(start["steps"] for start in ran.json["results"]) // STARTS

    random_graph(work / "graph", 800, 19176)
    ours, steps = solved(os.environ.get("HOPSPICE_GRAPH", work / "graph"))
    with multiprocessing.Pool(cores()) as pool:
        theirs = min(
            max(pool.starmap(numpy_starts, [(work / "net.xml", -(-STARTS // cores()), steps)] * cores()))
            for _ in range(3))
    report("NumPy and SciPy over solve, 800 nodes", theirs / ours, "at least 3",
           f"{ours:.3g} s for {steps} steps")
    for what, nodes in ("as many", 800), ("ten times the", 8000):
        random_graph(work / "graph", nodes, 191760)
        seconds, _ = solved(work / "graph")
        report(f"solve with ten times the edges and {what} nodes", seconds / ours, "at most 12",
               f"{seconds:.3g} s")
