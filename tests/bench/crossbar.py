"""The reduction of a crossbar's wires against SciPy's sparse LU, and the memory of a large check."""

import time
from pathlib import Path

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

import networks
from measure import peak_megabytes, report, timed

LINES, OHMS = 256, 1.0


def nodal_matrix(cells: np.ndarray) -> sparse.csc_matrix:
    """Node 2 (i n + j) is on word line j at bit line i, and the next is on that bit line."""
    n = len(cells)
    line = sparse.diags([-np.ones(n - 1), np.r_[np.full(n - 1, 2), 1], -np.ones(n - 1)], [-1, 0, 1]) / OHMS
    words, bits = sparse.kron(line, sparse.eye(n)), sparse.kron(sparse.eye(n), line)
    return (sparse.kron(words, [[1, 0], [0, 0]]) + sparse.kron(bits, [[0, 0], [0, 1]])
            + sparse.kron(sparse.diags(cells.ravel()), [[1, -1], [-1, 1]])).tocsc()


def dissected(places: np.ndarray) -> list[int]:
    """The nodes of a block of cells, with those that join its two halves last."""
    rows, columns = places.shape[:2]
    if rows * columns <= 4:
        return [node for node in places.ravel() if node >= 0]
    if rows < columns:
        return dissected(places.transpose(1, 0, 2)[:, :, ::-1])
    seam = [node for node in places[rows // 2 - 1, :, 0] if node >= 0]
    first = places[:rows // 2].copy()
    first[-1, :, 0] = -1
    return dissected(first) + dissected(places[rows // 2:]) + seam


def scipy_reduction(cells: np.ndarray, is_dissected: bool) -> tuple[float, float, np.ndarray]:
    """The seconds of the factors and of the solutions, and the effective conductances."""
    n, matrix = len(cells), nodal_matrix(cells)
    order = np.array(dissected(np.arange(2 * n * n).reshape(n, n, 2))) if is_dissected else np.arange(2 * n *
                                                                                                      n)
    matrix, place = matrix[order][:, order].tocsc(), np.argsort(order)
    matrix.eliminate_zeros()
    drives = np.zeros((2 * n * n, n), order="F")
    drives[place[2 * np.arange(n)], np.arange(n)] = 1 / OHMS
    start = time.perf_counter()
    factors = splu(matrix, "NATURAL" if is_dissected else "MMD_AT_PLUS_A", 0, options={"SymmetricMode": True})
    middle = time.perf_counter()
    effective = factors.solve(drives)[place[2 * n * np.arange(n) + 1]] / OHMS
    return middle - start, time.perf_counter() - middle, effective


def measure(build: Path, work: Path) -> None:
    cells = np.random.default_rng(1).uniform(10e-6, 100e-6, (LINES, LINES))
    cells.tofile(work / "cells")
    ours = float(timed(build / "tests" / "time_tile", LINES, OHMS, work / "cells", work / "reduced").out)
    found = np.fromfile(work / "reduced").reshape(2 * LINES, 2 * LINES)[LINES:, :LINES]
    runs = [scipy_reduction(cells, is_dissected) for is_dissected in (False, True, False, True)]
    factoring, solving, expected = min(runs, key=lambda run: run[0] + run[1])
    apart = np.abs(found / expected - 1).max()
    report("a tile of 256 lines over SciPy's sparse LU", ours / (factoring + solving), "at most 0.2",
           f"{ours:.3g} s against {factoring:.3g} + {solving:.3g} s, {apart:.0e} apart")
    networks.dense(work / "net.xml", 512)
    check = build / "hopspice", "check", work / "net.xml", "--wire", 0.1
    megabytes = peak_megabytes("sh", "-c", '"$@"; [ $? -le 1 ]', "sh", *check)
    seconds = timed("sh", "-c", '"$@"; [ $? -le 1 ]', "sh", *check).seconds
    report("MB for 512 neurons with wires, all processes", megabytes, "at most 1000", f"{seconds:.3g} s")
