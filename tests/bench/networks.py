"""The Hebbian networks of the benchmarks, each started from a noisy cue."""

import re
from pathlib import Path

import numpy as np

T_END = 10
GAIN = 1.4


def _cue(rng: np.random.Generator, pattern: np.ndarray) -> np.ndarray:
    """u(0): the pattern at a size of about 0.3, with a fifth of its signs wrong."""
    flips = np.where(rng.random(pattern.size) < 0.2, -1, 1)
    return np.round(pattern * flips * rng.uniform(0.2, 0.4, pattern.size), 4)


def _write(path: Path, attributes: str, lines: str, start: np.ndarray) -> None:
    path.write_text(
        f'<network format="1"><weights{attributes}>\n{lines}\n</weights>\n'
        f'<u0>{" ".join(map(str, start))}</u0><t-end>{T_END}</t-end></network>\n'
    )


def dense(path: Path, n: int, in_file: bool = False) -> tuple[np.ndarray, np.ndarray]:
    """Five patterns with weights of 2/n each. Returns the weights and u(0)."""
    rng = np.random.default_rng(n)
    patterns = rng.choice([-1, 1], (5, n))
    weights = patterns.T @ patterns * 2 / n
    np.fill_diagonal(weights, 0)
    start = _cue(rng, patterns[0])
    if in_file:
        np.save(path.with_name("weights.npy"), weights)
        _write(path, ' file="weights.npy"', "", start)
    else:
        _write(path, "", "\n".join(" ".join(map(str, row)) for row in weights.tolist()), start)
    return weights, start


def sparse(path: Path, n: int) -> None:
    """Three patterns on a graph in which each neuron has 24 neighbours, near and far."""
    rng = np.random.default_rng(n)
    patterns = rng.choice([-1, 1], (3, n))
    offsets = rng.choice(np.arange(1, n // 2), 12, replace=False)
    lines = []
    for offset in np.concatenate([offsets, -offsets]):
        others = (np.arange(n) + offset) % n
        values = (patterns * patterns[:, others]).sum(axis=0) / 8
        lines += [f"{i + 1} {j + 1} {value}" for i, (j, value) in enumerate(zip(others, values))]
    _write(path, f' layout="sparse" neurons="{n}"', "\n".join(lines), _cue(rng, patterns[0]))


def disguised(deck: str) -> str:
    """Without its comments, and with the resistors outside subcircuits renamed and shuffled."""
    resistors, others, inside = [], [], False
    for line in deck.splitlines()[1:-1]:
        inside = line.startswith(".subckt") or (inside and not line.startswith(".ends"))
        if line.startswith("R") and not inside:
            resistors.append(line.split(maxsplit=1)[1])
        elif not line.startswith("*"):
            others.append(line)
    renamed = [f"R{k} {resistors[place]}" for k, place in enumerate(np.random.default_rng(1).permutation(len(resistors)))]
    return "\n".join(["a deck", *renamed, *others, ".end\n"])


def with_wrong_weight(deck: str) -> str:
    return re.sub(r"(?m)^(Rw3_5 +\S+ +\S+ +)(\S+)", lambda line: f"{line[1]}{float(line[2]) / 2}", deck)


def with_faults(deck: str) -> str:
    """Also a stray resistor, and a solder bridge between two neurons far apart."""
    return with_wrong_weight(deck).replace("\n.tran", "\nRstray v7 u20 100k\nRbridge u11 u190 1\n.tran")
