"""What a command gives."""

from __future__ import annotations

import html
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

_VECTORS = ("final", "state")  # the JSON's keys that hold a number for each neuron


class Record(dict[str, Any]):
    """An object of the JSON, whose keys are attributes too. `yield` is spelt `yield_`."""

    def __getattr__(self, name: str) -> Any:
        try:
            value = self[name.removesuffix("_")]
        except KeyError:
            raise AttributeError(f"there is no {name!r}, but: {', '.join(self)}") from None
        return np.array(value, float) if name in _VECTORS and isinstance(value, list) else value

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self]


class Result:
    """Its attributes are the keys of the command's JSON and the names of its arrays, and these:

    ok       False for a check whose verdict is not "pass"
    text     what the command prints; for `make` the network file, and for `netlist` the deck
    json     the JSON as a dictionary
    arrays   the arrays by their names
    """

    def __init__(self, ok: bool, text: str, remarks: str, json: Record,
                 arrays: dict[str, NDArray[np.float64]]) -> None:
        self.ok, self.text, self.remarks, self.json, self.arrays = ok, text, remarks, json, arrays
        self._page: str | Callable[[], str | None] | None = None
        self._source: object = None

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        return self.arrays[name] if name in self.arrays else getattr(self.json, name)

    def __getitem__(self, key: str) -> Any:
        return self.json[key]

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self.json, *self.arrays]

    def __bool__(self) -> bool:
        return self.ok

    def __str__(self) -> str:
        return self.text.rstrip("\n")

    def __repr__(self) -> str:
        most = 40
        lines = (self.remarks or self.text).splitlines()
        return "\n".join(lines if len(lines) <= most else [*lines[:most // 4], "..."])

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_source": None, "_page": None if callable(self._page) else self._page}

    def html(self) -> str | None:
        """The page of `report`, or None for a command without one. A check is run once more to make it."""
        if callable(self._page):
            self._page = self._page()
        return self._page

    def _repr_html_(self) -> str | None:
        page = self.html()
        return page and (f'<iframe srcdoc="{html.escape(page)}" sandbox="allow-scripts allow-downloads" '
                         'style="width: 100%; height: 720px; border: 0"></iframe>')
