"""Running and timing commands for the benchmarks."""

import json
import os
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any


@dataclass
class Timed:
    seconds: float
    out: str

    @property
    def json(self) -> Any:
        return json.loads(self.out)


def timed(*command: object, repeats: int = 1) -> Timed:
    """The best wall time of the whole command, which must succeed."""
    runs = []
    for _ in range(repeats):
        start = time.perf_counter()
        done = subprocess.run(list(map(str, command)), capture_output=True, text=True, check=True)
        runs.append(Timed(time.perf_counter() - start, done.stdout))
    return min(runs, key=lambda run: run.seconds)


def _family(pid: int) -> list[int]:
    children = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
    return [pid] + [member for child in children for member in _family(int(child))]


def peak_megabytes(*command: object) -> float:
    """The largest sum of the proportional set sizes of the command and its workers, sampled every 20 ms."""
    peak = 0
    with subprocess.Popen(list(map(str, command)), stdout=subprocess.DEVNULL) as process:
        while process.poll() is None:
            try:
                rollups = [Path(f"/proc/{pid}/smaps_rollup").read_text() for pid in _family(process.pid)]
                peak = max(peak, sum(int(text.split("Pss:")[1].split()[0]) for text in rollups))
            except (OSError, IndexError):  # a process has just ended
                pass
            time.sleep(0.02)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, str(command))
    return peak / 1000


def largest_megabytes(*command: object) -> float:
    """The peak resident size of the command's largest process, by GNU time."""
    words = ["/usr/bin/time", "-f", "%M", *map(str, command)]
    return int(subprocess.run(words, capture_output=True, text=True, check=True).stderr.split()[-1]) / 1000


def report(what: str, figure: float, goal: str, detail: str) -> None:
    print(f"{what:<58} {figure:>7.3g}  ({goal}; {detail})", flush=True)


def cores() -> int:
    return len(os.sched_getaffinity(0))
