"""The ratios of docs/performance.md. Usage: bench.py BUILD_DIR [PART...]"""

import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
from scipy.integrate import solve_ivp

import crossbar
import networks
import starts
from measure import Timed, cores, largest_megabytes, peak_megabytes, report, timed

BUILD = Path(sys.argv[1]).resolve()
HOPSPICE = BUILD / "hopspice"
LETTERS = Path(__file__).parents[2] / "examples" / "letters.xml"
TWO = LETTERS.with_name("two-neuron.xml")


def transfer(u: np.ndarray) -> np.ndarray:
    return 2 / np.pi * np.arctan(np.pi * networks.GAIN / 2 * u)


def check(network: Path, *options: str, repeats: int = 3) -> Timed:
    return timed(HOPSPICE, "check", network, "--json", *options, repeats=repeats)


def scipy_solution(weights: np.ndarray, start: np.ndarray, method: str, rtol: float, times: np.ndarray) -> np.ndarray:
    solution = solve_ivp(
        lambda _, u: weights @ transfer(u) - u, (0, networks.T_END), start, method, times, rtol=rtol, atol=rtol / 10
    )
    return transfer(solution.y.T)


def circuits(work: Path) -> None:
    network, seconds = work / "net.xml", {}
    for n in (100, 200, 1000, 2000):
        networks.dense(network, n)
        seconds[n] = check(network).seconds
    report("MB for 2000 dense, all processes", peak_megabytes(HOPSPICE, "check", network), "at most 500", "PSS")
    for n in (1000, 2000):
        report(f"{n} dense over {n // 10}", seconds[n] / seconds[n // 10], "at most 120", f"{seconds[n]:.3g} s")
    for n in (1000, 10000):
        networks.sparse(network, n)
        seconds[n] = check(network).seconds
    report("10000 sparse over 1000", seconds[10000] / seconds[1000], "at most 15", f"{seconds[10000]:.3g} s")


def ten_thousand(work: Path) -> None:
    network, seconds = work / "net.xml", {}
    for n in (1000, 10000):
        networks.dense(network, n, in_file=True)
        seconds[n] = check(network, repeats=5 if n == 1000 else 1).seconds
    report("10000 dense over 1000", seconds[10000] / seconds[1000], "at most 120", f"{seconds[10000]:.3g} s")
    report("MB for 10000 dense, all processes", peak_megabytes(HOPSPICE, "check", network), "at most 2000", "PSS")


def stiffness(work: Path) -> None:
    none, spread = (check(TWO, "--capacitance", values, repeats=9).seconds for values in ("1,1", "1,1e-6"))
    report("an RC spread of 1e6 over none, 2 neurons", spread / none, "at most 10", f"{spread:.3g} s")
    network = work / "net.xml"
    for n in (30, 50, 200):
        networks.dense(network, n)
        none = check(network).seconds
        spreads = {"half of them fast": np.resize([1, 1e-6], n), "evenly spread": np.logspace(-6, 0, n)}
        for name, values in spreads.items():
            spread = check(network, "--capacitance", ",".join(map(str, values))).seconds
            report(f"the same, {n} dense, {name}", spread / none, "at most 10", f"{spread:.3g} s")


def deck_of(network: Path, path: Path, faults: Callable[[str], str] = str, *options: str) -> list[str]:
    """Writes the network's deck in disguise, and returns the options that check it."""
    scales = check(network, *options, repeats=1).json["circuit"]
    path.write_text(networks.disguised(faults(timed(HOPSPICE, "netlist", network, *options).out)))
    return ["--deck", str(path), "--tau", str(scales["seconds_per_unit"]), "--volts-per-unit", str(scales["volts_per_unit"])]


def decks(work: Path) -> None:
    network = work / "net.xml"
    networks.dense(network, 200)
    for parts in ("ideal", "real"):
        deck = deck_of(network, work / "deck.cir", str, "--parts", parts)
        own, foreign = (check(network, "--parts", parts, *words, repeats=5).seconds for words in ([], deck))
        report(f"a disguised deck over our circuit, 200 dense, {parts}", foreign / own, "at most 3", f"{foreign:.3g} s")
    for name, faults in (("sound", str), ("with three faults", networks.with_faults)):
        deck_of(network, work / "deck.cir", faults)
        gap = float(timed(BUILD / "tests" / "compare_solvers", network, work / "deck.cir").out)
        report(f"split against the whole deck, in tolerances, {name}", gap, "at most 0.2", "largest")


def judged(network: Path, *options: object) -> Timed:
    """A check that may fail."""
    return timed("sh", "-c", '"$@"; [ $? -le 1 ]', "sh", HOPSPICE, "check", network, "--json", *options)


def diagnosis(work: Path) -> None:
    """Release 1.0.0 is built from the project's history."""
    network, old = work / "net.xml", work / "old"
    build = 'git -C "$0" archive --prefix old/ 221ee8f | tar -x -C "$1" && cd "$1/old" && cmake . -DBUILD_TESTING=OFF && make -j'
    timed("sh", "-c", f"{build} {cores()}", Path(__file__).parents[2], work)
    networks.dense(network, 100)
    theirs, ours = timed(old / "hopspice", "check", network, "--diagnose").seconds, check(network, "--diagnose").seconds
    report("--diagnose of 1.0.0 over today's, 100 dense", theirs / ours, "at least 15", f"{ours:.3g} s")
    networks.dense(network, 500)
    run = judged(network, *deck_of(network, work / "deck.cir", networks.with_wrong_weight), "--diagnose")
    named = [(fault["kind"], fault["neuron"], fault["source"]) for fault in run.json["faults"]]
    report("a wrong weight is named alone, 500 dense in disguise", named == [("weight", 3, 5)], "1", f"{run.seconds:.3g} s")


def best_of(repeats: int, action: Callable[[], object]) -> float:
    seconds = []
    for _ in range(repeats):
        start = time.perf_counter()
        action()
        seconds.append(time.perf_counter() - start)
    return min(seconds)


def against_scipy(name: str, network: Path, weights: np.ndarray, start: np.ndarray, goal: str) -> None:
    """SciPy gets its faster method, at the loosest tolerance that comes within twice our error."""
    lines = timed(BUILD / "tests" / "time_reference", "solve", network).out.splitlines()
    ours, times = float(lines[0].split()[0]), np.linspace(0, networks.T_END, 201)
    exact = scipy_solution(weights, start, "DOP853", 1e-11, times)
    error = np.abs(np.array(lines[1:], float).reshape(exact.shape) - exact).max()
    results = []
    for method in ("RK45", "DOP853"):
        rtol = 1e-3
        while np.abs(scipy_solution(weights, start, method, rtol, times) - exact).max() > 2 * error:
            rtol /= 2
        results.append((best_of(15, lambda: scipy_solution(weights, start, method, rtol, times)), method))
    theirs, method = min(results)
    detail = f"{method} {1e3 * theirs:.3g} ms; {1e3 * ours:.3g} ms, error {error:.1g}"
    report(f"solve_ivp over the reference, {name}", theirs / ours, goal, detail)


def reference(work: Path) -> None:
    timed(HOPSPICE, "info", LETTERS, "--weights", work / "w.csv")
    start = np.array(LETTERS.read_text().split("<u0>")[1].split("</u0>")[0].split(), float)
    against_scipy("letters", LETTERS, np.loadtxt(work / "w.csv", delimiter=","), start, "at least 10")
    network = work / "net.xml"
    against_scipy("1000 dense", network, *networks.dense(network, 1000), "at least 1")
    networks.dense(network, 2000)
    euler, gemv = map(float, timed(BUILD / "tests" / "time_reference", "step", network).out.split())
    report("an Euler step over dgemv, 2000 dense", euler / gemv, "at most 1.2", f"{1e6 * euler:.0f} us")


def trials(work: Path) -> None:
    """The loop gets 100 of the trials' own decks, ready made, ten times each."""
    study = (HOPSPICE, "montecarlo", LETTERS, "--trials", 1000)
    one, two = (timed(*study, "--jobs", jobs).seconds for jobs in (1, 2))
    report("one job over two, 1000 trials of the letters", one / two, "at least 1.7", f"{two:.3g} s")
    for trial in range(1, 101):
        timed(HOPSPICE, "netlist", LETTERS, "--trial", trial, "-o", work / f"{trial}.cir")
    loop = 'cd "$0"; for _ in $(seq 10); do seq 100; done | xargs -P 2 -I K ngspice -b -r K.raw K.cir >/dev/null'
    theirs = timed("sh", "-c", loop, work).seconds
    report("a loop of ngspice -b over montecarlo, two cores each", theirs / two, "at least 3", f"{theirs:.3g} s")


def trial_memory(work: Path) -> None:
    """A rerun of a finished checkpoint simulates nothing, so its growth is that of the results alone."""
    running, results = {}, {}
    for count in (1000, 10000):
        study = (HOPSPICE, "montecarlo", TWO, "--trials", count, "--jobs", cores(), "--checkpoint", work / str(count))
        running[count], results[count] = peak_megabytes(*study), largest_megabytes(*study)
    aside = running[10000] - (results[10000] - results[1000])
    detail = f"{running[1000]:.3g} and {running[10000]:.3g} MB with them"
    report("memory for 10000 trials over 1000, the results aside", aside / running[1000], "at most 1.1", detail)


def page(work: Path) -> None:
    network = work / "net.xml"
    networks.dense(network, 1000)
    pairs = [(check(network, repeats=1), check(network, "--report", str(work / "report.html"), repeats=1)) for _ in range(9)]
    plain, reported = (min(run.seconds for run in runs) for runs in zip(*pairs))
    size = f"{(work / 'report.html').stat().st_size / 1e6:.2g} MB"
    report("1000 dense with a report over without", reported / plain, "below 1.2", size)


def reading(work: Path) -> None:
    """A refused start ends the command just after it has read the matrix."""
    seconds = {}
    for n in (632, 2000):
        np.savetxt(work / "w.csv", np.random.default_rng(1).normal(size=(n, n)), delimiter=",")
        seconds[n] = timed("sh", "-c", '"$0" run "$1" --v0 1,2 2>&1 | grep -e --v0', HOPSPICE, work / "w.csv", repeats=3).seconds
    theirs = best_of(3, lambda: np.loadtxt(work / "w.csv", delimiter=","))
    report("numpy.loadtxt over reading a 2000 by 2000 CSV", theirs / seconds[2000], "at least 1", f"{seconds[2000]:.3g} s")
    report("ten times the CSV", seconds[2000] / seconds[632], "at most 12", f"{seconds[632]:.3g} s")


def wires(work: Path) -> None:
    crossbar.measure(BUILD, work)


def solve(work: Path) -> None:
    starts.measure(BUILD, work)


def python(work: Path) -> None:
    """Both get the same matrix, the command as an .npy file."""
    sys.path.insert(0, str(BUILD / "python"))
    import hopspice

    pattern = np.random.default_rng(1).choice([-1.0, 1.0], (20, 1000))
    weights, start = pattern.T @ pattern / 1000, pattern[0] * np.where(np.arange(1000) < 100, -0.5, 0.5)
    np.save(work / "w.npy", weights)
    np.save(work / "v0.npy", start)
    command = HOPSPICE, "check", work / "w.npy", "--v0", work / "v0.npy", "--gain", 3, "--t-end", 10
    pairs = [(best_of(1, lambda: hopspice.check(weights, v0=start, gain=3, t_end=10)), timed(*command).seconds) for _ in range(15)]
    ours, theirs = map(min, zip(*pairs))
    report("1000 dense from Python over the command", ours / theirs, "at most 1", f"{ours:.3g} s")


PARTS = {part.__name__: part for part in (reference, circuits, ten_thousand, stiffness, decks, diagnosis, page, trials,
                                          trial_memory, reading, wires, solve, python)}

for part in sys.argv[2:] or PARTS:
    with tempfile.TemporaryDirectory() as folder:
        PARTS[part](Path(folder))
