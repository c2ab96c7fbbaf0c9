"""Analog Hopfield circuits: generated, simulated in ngspice, and checked.

Each command of hopspice is a function, and each of its options a keyword, with _ for -:

    result = hopspice.check([[0, 1], [1, 0]], v0=[0.2, -0.5], t_end=20)
    print(result.verdict, result.circuit_outputs[-1])
"""

from __future__ import annotations

import ctypes
import inspect
import os
import textwrap
from collections.abc import Callable, Sequence
from typing import Any, Protocol, TypeVar, Union

from numpy.typing import ArrayLike

from ._errors import Error, HopspiceWarning, InputError, SimulatorError
from ._job import Job
from ._library import decoded, library, options_of
from ._result import Record, Result

__all__ = [
    "check", "netlist", "run", "info", "plan", "montecarlo", "sweep", "solve", "make", "merge", "capacity",
    "Result", "Record", "Error", "InputError", "SimulatorError", "HopspiceWarning"
]
__version__ = decoded(library.hs_version())


class Sparse(Protocol):
    """Any of SciPy's sparse matrices and arrays."""

    def tocoo(self) -> Any:
        ...


File = Union[str, "os.PathLike[str]"]
Source = Union[File, ArrayLike, Sparse, Result]  # a file, a matrix, or what `make` gave
Value = Union[None, bool, float, File, ArrayLike, Sequence[File], Result]
_Function = TypeVar("_Function", bound=Callable[..., Result])


def _command(function: _Function) -> _Function:
    """Adds the library's options to the help and to the signature, where editors complete them from."""
    signature = inspect.signature(function)
    parameters, lines = list(signature.parameters.values())[:-1], []
    for keyword, row in options_of(function.__name__).items():
        keyword += "_" * (keyword == "yield")
        parameters.append(inspect.Parameter(keyword, inspect.Parameter.KEYWORD_ONLY, default=None))
        fallback = f" (default {decoded(row.fallback)})" if row.fallback else ""
        lines += [
            f"{keyword}: {decoded(row.value or b'True')}",
            textwrap.indent(textwrap.fill(decoded(row.help) + fallback), "    ")
        ]
    function.__doc__ = "\n".join([inspect.cleandoc(function.__doc__ or ""), "", *lines])
    setattr(function, "__signature__", signature.replace(parameters=parameters))
    return function


def _on_network(command: str, network: Source | None, options: dict[str, Value]) -> Result:
    job = Job(command, options)
    if network is not None:
        job.load(network)
    return job.perform()


def _on_files(command: str, words: Sequence[bytes], files: Sequence[Source], options: dict[str,
                                                                                           Value]) -> Result:
    job = Job(command, options)
    return job.perform(*words, (ctypes.c_char_p * len(files))(*map(job.file_of, files)), len(files))


@_command
def check(network: Source, /, **options: Value) -> Result:
    """Simulates the network's circuit, and holds it against the equations.

    The result has a `verdict`, and the arrays `t`, `circuit_outputs`, `reference_outputs` and `energies`.
    """
    return _on_network("check", network, options)


@_command
def netlist(network: Source | None = None, /, **options: Value) -> Result:
    """Gives the circuit's SPICE deck as `text`, or writes it to `output`."""
    return _on_network("netlist", network, options)


@_command
def run(network: Source, /, **options: Value) -> Result:
    """Gives one trajectory as the arrays `t`, `outputs` and `energies`."""
    return _on_network("run", network, {**options, "json": True})  # which saves writing them as text


@_command
def info(network: Source, /, **options: Value) -> Result:
    """Describes the network: its size, symmetry, eigenvalues and critical gain."""
    return _on_network("info", network, options)


@_command
def plan(network: Source, /, **options: Value) -> Result:
    """Lists what to record on a board so that every weight is tested."""
    return _on_network("plan", network, options)


@_command
def montecarlo(network: Source, /, **options: Value) -> Result:
    """Finds the share of circuits that work with their parts' tolerances, as `yield_`."""
    return _on_network("montecarlo", network, options)


@_command
def sweep(network: Source, /, **options: Value) -> Result:
    """Varies one setting, as in vary="gain=0.5:2:16". The result has `rows`."""
    return _on_network("sweep", network, options)


@_command
def solve(network: Source, /, **options: Value) -> Result:
    """Tries many starts, and gives the `best` answer and the `spread`."""
    return _on_network("solve", network, options)


@_command
def make(recipe: str, /, *problem: Source, **options: Value) -> Result:
    """Builds a network from a problem's files or arrays. The other functions take the result."""
    return _on_files("make", [recipe.encode()], problem, options)


@_command
def merge(*shards: File | Result, **options: Value) -> Result:
    """Joins the shards of a study, or reports the trials in its checkpoints."""
    return _on_files("merge", [], shards, options)


@_command
def capacity(**options: Value) -> Result:
    """Measures the Hebb rule's errors against the number of patterns."""
    return _on_network("capacity", None, options)
