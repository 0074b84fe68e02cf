"""Helpers for results that never change once built."""

import zlib
from collections.abc import Callable, Iterable
from dataclasses import fields
from functools import wraps
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

Floats = NDArray[np.floating]
Integers = NDArray[np.integer]
Owner = TypeVar("Owner")
Result = TypeVar("Result")


class PickledByFields:
    """A base for a dataclass with cached properties. They are left out when it is sent to another process."""

    def __getstate__(self: Any) -> dict[str, Any]:
        return {field.name: getattr(self, field.name) for field in fields(self)}


def freeze(*values: object) -> None:
    """Makes writing to any array or sparse matrix among `values` an error."""
    for value in values:
        if isinstance(value, np.ndarray):
            value.flags.writeable = False
        elif isinstance(value, sparse.csr_array):
            value.sum_duplicates()  # which scipy would otherwise do in place, later
            freeze(value.data, value.indices, value.indptr)


def forget(owner: object, function: Callable[[Any], object]) -> None:
    """Lets go of what a function under `once` has kept for this value."""
    vars(owner).pop(_name_of(function), None)


def _name_of(function: Callable[[Any], object]) -> str:
    return f"{function.__module__}.{function.__qualname__}"


def once(function: Callable[[Owner], Result]) -> Callable[[Owner], Result]:
    """For a function of one immutable value: keeps the result for as long as that value lives."""
    name = _name_of(function)

    @wraps(function)
    def remembered(owner: Owner) -> Result:
        kept: dict[str, Any] = vars(owner)
        if name not in kept:
            kept[name] = function(owner)
        return kept[name]

    return remembered


def shuffled(texts: Iterable[str]) -> list[str]:
    """The distinct texts in an order that favours none, and is the same in every process."""
    return sorted(set(texts), key=lambda text: (zlib.crc32(text.encode()), text))
