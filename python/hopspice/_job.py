"""One hs_job: from Python's values to it, and from its result back."""

from __future__ import annotations

import ctypes
import json
import os
import re
import shutil
import tempfile
import threading
import warnings
import weakref
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import Error, HopspiceWarning, InputError, SimulatorError
from ._library import BAD_INPUT, OK, OPTIONS, WarningFunction, decoded, library, options_of
from ._result import Record, Result


def _numbers(values: Any, what: str) -> NDArray[np.float64]:
    try:
        if not np.iscomplexobj(values) and not (isinstance(values, np.ma.MaskedArray) and values.mask.any()):
            return np.asarray(values, np.float64, order="C")
    except (TypeError, ValueError) as cause:
        raise InputError(f"{what}: this is no array of numbers: {cause}") from None
    raise InputError(f"{what}: every value must be a real number")


def _encoded(text: str | os.PathLike[str]) -> bytes:
    encoded = os.fsencode(text)
    if b"\0" in encoded:
        raise InputError(f"{text!r}: a text cannot hold the character 0")
    return encoded


def _is_text(value: Any) -> bool:
    return isinstance(value, (str, os.PathLike))


def _size(shape: tuple[int, ...]) -> int:
    if len(shape) != 2 or shape[0] != shape[1]:
        raise InputError(f"weights: the matrix must be square, but its shape is {shape}")
    return shape[0]


def _remove(folder: str, owner: int) -> None:
    if os.getpid() == owner:  # and not a fork of it
        shutil.rmtree(folder, ignore_errors=True)


class Job:
    def __init__(self, command: str, options: dict[str, Any]) -> None:
        self._command, self._options = command, options
        self._folder: str | None = None
        self._warnings = messages = list[bytes]()
        self._on_warning = WarningFunction(lambda _, message: messages.append(message))
        self._job = library.hs_job_new()
        if not self._job:
            raise MemoryError
        weakref.finalize(self, library.hs_job_free, self._job).atexit = False  # a thread may still use it
        library.hs_job_watch(self._job, self._on_warning, None, None)
        self._keywords = options_of(command)
        for keyword, value in options.items():
            self._set(keyword.removesuffix("_"), value)

    def _spoken(self, message: bytes) -> str:
        """A scratch file goes by its bare name, since the caller never saw its folder."""
        text = decoded(message)
        return re.sub(re.escape(self._folder) + r"/\w+/", "", text) if self._folder else text

    def _check(self, status: int) -> None:
        if status != OK:
            raise (InputError if status == BAD_INPUT else SimulatorError)(self._spoken(
                library.hs_job_error(self._job)))

    def _scratch(self, name: str) -> Path:
        if not self._folder:
            self._folder = tempfile.mkdtemp(prefix="hopspice-")
            weakref.finalize(self, _remove, self._folder, os.getpid())
        return Path(tempfile.mkdtemp(dir=self._folder), name)

    def file_of(self, value: Any) -> bytes:
        """A path as it is. An array or a result is written to a file that lives as long as the job."""
        if _is_text(value):
            return _encoded(value)
        if isinstance(value, Result):
            path = self._scratch("result")
            path.write_text(json.dumps(value.json) if "shard" in value.json else value.text, "utf-8")
        elif hasattr(value, "tocoo"):
            path, matrix = self._scratch("array.npz"), value.tocoo()
            np.savez(path,
                     format=b"coo",
                     shape=matrix.shape,
                     row=matrix.row,
                     col=matrix.col,
                     data=_numbers(matrix.data, "array"))
        else:
            path = self._scratch("array.npy")
            np.save(path, _numbers(value, "array"))
        return _encoded(path)

    def _set(self, keyword: str, value: Any) -> None:
        if keyword not in self._keywords:
            raise TypeError(
                f"{self._command}() has no option {keyword!r}; help(hopspice.{self._command}) lists them")
        name = OPTIONS[keyword].name
        if value is None:
            return
        if isinstance(value, (bool, np.bool_)):
            self._check(library.hs_job_set(self._job, name, b"yes" if value else b"no"))
        elif _is_text(value) or isinstance(value, Result):
            self._check(library.hs_job_set(self._job, name, self.file_of(value)))
        elif isinstance(value, (list, tuple)) and value and all(map(_is_text, value)):
            for text in value if keyword == "waves" else [",".join(map(str, value))]:
                self._check(library.hs_job_add(self._job, name, _encoded(text)))
        elif (numbers := _numbers(value, keyword)).ndim > 1 and OPTIONS[keyword].value.endswith(b"FILE"):
            self._check(library.hs_job_set(self._job, name, self.file_of(numbers)))
        else:
            self._check(library.hs_job_set_vector(self._job, name, numbers.size, numbers.ctypes.data))

    def load(self, network: Any) -> None:
        if _is_text(network) or isinstance(network, Result):
            self._check(library.hs_job_load(self._job, self.file_of(network)))
        elif hasattr(network, "tocoo"):
            matrix = network.tocoo()
            entries = matrix.row.astype(np.uintp), matrix.col.astype(np.uintp), _numbers(
                matrix.data, "weights")
            self._check(
                library.hs_job_set_sparse_weights(self._job, _size(matrix.shape), len(matrix.data),
                                                  *(array.ctypes.data for array in entries)))
        else:
            weights = _numbers(network, "weights")
            self._check(library.hs_job_set_weights(self._job, _size(weights.shape), weights.ctypes.data))

    def _interruptibly(self, call: Callable[[], None]) -> None:
        """Python handles Ctrl-C only between its own statements, so the library gets a thread of its own."""
        done = threading.Event()

        def work() -> None:
            try:
                call()
            finally:
                done.set()

        def wait() -> None:
            """In short turns, because a signal that another thread receives does not wake this one."""
            while not done.wait(0.1) and thread.is_alive():
                pass

        thread = threading.Thread(target=work, name="hopspice", daemon=True)
        try:
            thread.start()
            wait()
        except BaseException:
            library.hs_job_cancel(self._job)
            wait()
            raise

    def _call(self, operands: Iterable[Any]) -> Result:
        outcome: list[Any] = []

        def call() -> None:
            handle = ctypes.c_void_p()
            try:
                self._check(
                    getattr(library, f"hs_{self._command}")(self._job, *operands, ctypes.byref(handle)))
                weakref.finalize(handle, library.hs_result_free, handle.value).atexit = False
                outcome.append(_take(handle))
            except Exception as error:
                outcome.append(error)

        self._interruptibly(call)
        if isinstance(outcome[0], Result):
            return outcome[0]
        raise outcome.pop()

    def _ask_for_page(self) -> Path:
        path = self._scratch("report.html")
        self._set("report", path)
        return path

    def _check_again(self, first: Record) -> str | None:
        """Nothing else is written a second time. If a file has changed meanwhile, there is no page."""
        for keyword, row in self._keywords.items():
            if row.group == b"output" and keyword != "conductances":
                library.hs_job_set(self._job, row.name, None)
        path = self._ask_for_page()
        try:
            return path.read_text("utf-8") if self._call(()).json == first else None
        except InputError:
            return None

    def _warn(self) -> None:
        for message in () if self._options.get("quiet") else self._warnings:
            warnings.warn(self._spoken(message), HopspiceWarning, stacklevel=5)

    def perform(self, *operands: Any) -> Result:
        """A check's page costs further simulations, so it waits until it is wanted."""
        page = self._options.get("report")
        if not page and "report" in self._keywords and self._command != "check":
            page = self._ask_for_page()
        try:
            result = self._call(operands)
        except Error:
            self._warn()
            raise
        self._warn()
        result._source = self if self._command == "make" else None  # its network may name the job's files
        first = result.json
        if page:
            result._page = Path(page).read_text("utf-8") if Path(page).is_file() else None
        elif self._command == "check":
            result._page = lambda: self._check_again(first)
        return result


class _Memory:
    def __init__(self, owner: object, address: int, shape: tuple[int, ...]) -> None:
        self.owner = owner
        self.__array_interface__ = {
            "version": 3,
            "typestr": np.dtype(float).str,
            "shape": shape,
            "data": (address, False)
        }


def _take(handle: ctypes.c_void_p) -> Result:
    """The arrays are not copied. Each keeps the handle, and so the library's result, alive."""
    text = library.hs_result_json(handle)
    if text is None:
        raise MemoryError
    arrays: dict[str, NDArray[np.float64]] = {}
    while found := library.hs_result_array(handle, len(arrays)):
        array = found.contents
        shape = (array.rows, array.columns) if array.columns else (array.rows,)
        arrays[decoded(array.name)] = np.asarray(_Memory(handle, array.values, shape))
    return Result(library.hs_result_passed(handle), decoded(library.hs_result_text(handle)),
                  decoded(library.hs_result_remarks(handle)), json.loads(text, object_pairs_hook=Record),
                  arrays)
