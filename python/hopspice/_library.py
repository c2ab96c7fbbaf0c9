"""The functions of hopspice.h."""

import ctypes
from ctypes import POINTER, c_bool, c_char_p, c_int, c_size_t, c_void_p
from pathlib import Path
from typing import Any

FOLDER = Path(__file__).parent
OK, BAD_INPUT = 0, 2


class Option(ctypes.Structure):
    _fields_ = [(name, c_char_p) for name in ("name", "value", "fallback", "group", "commands", "help")]


class Array(ctypes.Structure):
    _fields_ = [("name", c_char_p), ("rows", c_size_t), ("columns", c_size_t), ("values", c_void_p)]


WarningFunction = ctypes.CFUNCTYPE(None, c_void_p, c_char_p)

_RESULT = POINTER(c_void_p)
_SIGNATURES: dict[str, list[Any]] = {
    "hs_job_new": [c_void_p],
    "hs_job_free": [None, c_void_p],
    "hs_job_load": [c_int, c_void_p, c_char_p],
    "hs_job_set_weights": [c_int, c_void_p, c_size_t, c_void_p],
    "hs_job_set_sparse_weights": [c_int, c_void_p, c_size_t, c_size_t, c_void_p, c_void_p, c_void_p],
    "hs_job_set": [c_int, c_void_p, c_char_p, c_char_p],
    "hs_job_add": [c_int, c_void_p, c_char_p, c_char_p],
    "hs_job_set_vector": [c_int, c_void_p, c_char_p, c_size_t, c_void_p],
    "hs_job_error": [c_char_p, c_void_p],
    "hs_job_cancel": [None, c_void_p],
    "hs_job_watch": [None, c_void_p, WarningFunction, c_void_p, c_void_p],
    "hs_make": [c_int, c_void_p, c_char_p, POINTER(c_char_p), c_size_t, _RESULT],
    "hs_merge": [c_int, c_void_p, POINTER(c_char_p), c_size_t, _RESULT],
    **{f"hs_{command}": [c_int, c_void_p, _RESULT]
       for command in "check run netlist info plan montecarlo sweep solve capacity".split()},
    "hs_result_passed": [c_bool, c_void_p],
    "hs_result_text": [c_char_p, c_void_p],
    "hs_result_json": [c_char_p, c_void_p],
    "hs_result_remarks": [c_char_p, c_void_p],
    "hs_result_array": [POINTER(Array), c_void_p, c_size_t],
    "hs_result_free": [None, c_void_p],
    "hs_option_at": [POINTER(Option), c_size_t],
    "hs_version": [c_char_p],
}

library = ctypes.CDLL(str(FOLDER / "libhopspice.so"))
for _name, (_returned, *_arguments) in _SIGNATURES.items():
    getattr(library, _name).restype = _returned
    getattr(library, _name).argtypes = _arguments


def decoded(text: bytes) -> str:
    return text.decode(errors="replace")


def _read_options() -> dict[str, Option]:
    options: dict[str, Option] = {}
    while row := library.hs_option_at(len(options)):
        options[decoded(row.contents.name).replace("-", "_")] = row.contents
    return options


OPTIONS = _read_options()  # by their keywords


def options_of(command: str) -> dict[str, Option]:
    return {keyword: row for keyword, row in OPTIONS.items() if command.encode() in row.commands.split()}
